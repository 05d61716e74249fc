/**
 * The hot loop of reading. It takes rows and cells straight from their bytes, for as long as they are
 * spelt as spreadsheet programs spell them:
 *
 *     <row r="5" …><c r="A5" s="1"/><c r="B5" s="2" t="s"><v>7</v></c></row>
 *
 * At anything else it gives way to the tokenizer, which knows all of XML.
 */
import { nextTag, startsWith, wordOf } from "../../codecs/xml/byte_search.ts";
import type { Tokenizer } from "../../codecs/xml/tokenizer.ts";
import type { Window } from "../../codecs/xml/window.ts";
import { MAX_COLUMN, MAX_ROW } from "../../grid/address.ts";
import type { Formula } from "../../grid/workbook.ts";
import { shortDecimal, shortInteger } from "./cell_values.ts";
import type { SheetBuilder } from "./sheet_builder.ts";
import { decodeEscapes, textStart } from "./strings.ts";

/** What each step gives, in place of the offset after its bytes, if they are not as usual. */
const UNUSUAL = -1;

const ROW = wordOf("<row");
const ADDRESS = wordOf(' r="');
const CELL = wordOf("<c r");
const STYLE = wordOf(' s="');
const TYPE = wordOf(' t="');
const VALUE_END = wordOf("</v>");
const EMPTY_VALUE = wordOf("<v/>");
const CELL_END = wordOf("</c>");
const FORMULA_END = wordOf("</f>");
const INLINE = wordOf("<is>");
const INLINE_END = wordOf("</is");
const TEXT = wordOf("<t");
const TEXT_END = wordOf("</t>");
const EMPTY_END = wordOf("/>");
const ROW_END = wordOf("</ro");

const QUOTE = 34;
const SLASH = 47;
const LESS_THAN = 60;
const GREATER_THAN = 62;
const LETTER_F = 102;
const LETTER_S = 115;
const LETTER_V = 118;

const TYPES = ["n", "str", "b", "e"];
const INLINE_TYPE = ["inli", "neSt", 'r"'].map(wordOf);

/** Reads the usual rows of one worksheet. */
export class UsualRows {
  readonly #sheet: SheetBuilder;
  // What the last step has read.
  #number = 0;
  #value: Formula["result"];
  #sharedIndex = -1;
  #formula = "";

  constructor(sheet: SheetBuilder) {
    this.#sheet = sheet;
  }

  /** Takes the rows that come next. The tokenizer must stand between two. */
  readRows(xml: Tokenizer): void {
    const { input } = xml;
    const { view } = input;
    for (;;) {
      const start = xml.offset;
      const content = this.#rowTag(input, start);
      if (content === UNUSUAL) return;
      const isEmpty = view.getUint8(content - 2) === SLASH;
      const end = isEmpty ? content : endOfBlankCells(view, content) ?? this.#cells(input, content);
      if (isEmpty) xml.offset = end;
      else if (view.getInt32(end, true) === ROW_END && startsWith(view, end + 4, "w>")) {
        xml.offset = end + 6;
      } else return xml.enter(start, end);
      this.#sheet.endRow();
    }
  }

  /** Takes the cells that come next. The tokenizer must stand in a row, and between two. */
  readCells(xml: Tokenizer): void {
    xml.offset = this.#cells(xml.input, xml.offset);
  }

  #rowTag(input: Window, start: number): number {
    const { view } = input;
    if (view.getInt32(start, true) !== ROW || view.getInt32(start + 4, true) !== ADDRESS) {
      return UNUSUAL;
    }
    const at = this.#digits(view, start + 8);
    if (at === UNUSUAL || this.#number < 1 || this.#number > MAX_ROW) return UNUSUAL;
    const end = nextTag(view, at);
    if (view.getUint8(end - 1) !== GREATER_THAN || end >= input.end) return UNUSUAL;
    this.#sheet.row = this.#number;
    this.#sheet.column = 0;
    return end;
  }

  /** Gives the offset after the last usual cell. */
  #cells(input: Window, start: number): number {
    const { view } = input;
    const sheet = this.#sheet;
    let at = start;
    while (view.getInt32(at, true) === CELL) {
      const columnBefore = sheet.column;
      const end = this.#cell(input, at);
      if (end === UNUSUAL) {
        sheet.column = columnBefore;
        break;
      }
      sheet.addStyle();
      at = end;
    }
    return at;
  }

  #cell(input: Window, start: number): number {
    const { view } = input;
    const sheet = this.#sheet;
    if (view.getInt32(start + 2, true) !== ADDRESS) return UNUSUAL;
    let at = start + 6;
    let column = 0;
    for (let byte = view.getUint8(at); byte >= 65 && byte <= 90; byte = view.getUint8(++at)) {
      column = column * 26 + byte - 64;
      if (column > MAX_COLUMN) return UNUSUAL;
    }
    at = this.#digits(view, at);
    if (at === UNUSUAL || this.#number !== sheet.row || column === 0) return UNUSUAL;
    sheet.column = column;
    sheet.style = 0;
    if (view.getInt32(at, true) === STYLE) {
      at = this.#digits(view, at + 4);
      if (at === UNUSUAL) return UNUSUAL;
      sheet.style = this.#number;
    }
    let type: string | undefined = "n";
    if (view.getInt32(at, true) === TYPE) {
      type = typeAt(view, at + 4);
      if (type === undefined) return UNUSUAL;
      at += type.length + 5;
    }
    if (view.getUint8(at) === GREATER_THAN) return this.#content(input, at + 1, type);
    return view.getUint8(at) === SLASH && view.getUint8(at + 1) === GREATER_THAN ? at + 2 : UNUSUAL;
  }

  #content(input: Window, start: number, type: string): number {
    const { view } = input;
    if (view.getUint8(start) !== LESS_THAN) return UNUSUAL;
    const hasFormula = view.getUint8(start + 1) === LETTER_F;
    let at = hasFormula ? this.#formulaAt(input, start + 2) : start;
    if (at === UNUSUAL) return UNUSUAL;
    this.#value = undefined;
    const next = view.getInt32(at, true);
    if (next === INLINE) at = this.#inlineAt(input, at + 4);
    else if (next === EMPTY_VALUE) {
      this.#value = this.#sheet.value(type, "");
      at += 4;
    } else if (next !== CELL_END) at = this.#valueAt(input, at, type);
    if (at === UNUSUAL || view.getInt32(at, true) !== CELL_END) return UNUSUAL;
    if (hasFormula) this.#sheet.addFormula(this.#formula, this.#sharedIndex, this.#value);
    else this.#sheet.addValue(this.#value);
    return at + 4;
  }

  #valueAt(input: Window, start: number, type: string): number {
    const { view, bytes } = input;
    if (view.getUint8(start) !== LESS_THAN || view.getUint8(start + 1) !== LETTER_V) return UNUSUAL;
    const from = textStart(view, start + 2);
    if (from === UNUSUAL) return UNUSUAL;
    const to = nextTag(view, from);
    if (view.getInt32(to, true) !== VALUE_END) return UNUSUAL;
    const whole = shortInteger(bytes, from, to);
    if (type === "s" && whole >= 0) this.#value = this.#sheet.sharedString(whole);
    else {
      const number = whole >= 0 ? whole : shortDecimal(bytes, from, to);
      this.#value = type === "n" && !Number.isNaN(number)
        ? this.#sheet.number(number)
        : this.#sheet.value(type, input.text(from, to));
    }
    return to + 4;
  }

  #inlineAt(input: Window, start: number): number {
    const { view } = input;
    const from = view.getUint16(start, true) === TEXT ? textStart(view, start + 2) : UNUSUAL;
    if (from === UNUSUAL) return UNUSUAL;
    const to = nextTag(view, from);
    if (view.getInt32(to, true) !== TEXT_END) return UNUSUAL;
    if (view.getInt32(to + 4, true) !== INLINE_END || view.getUint8(to + 8) !== GREATER_THAN) {
      return UNUSUAL;
    }
    this.#value = decodeEscapes(input.text(from, to));
    return to + 9;
  }

  /** Plain and shared formulas. `start` is after the `<f`. */
  #formulaAt(input: Window, start: number): number {
    const { view } = input;
    let at = startsWith(view, start, ' aca="false"') ? start + 12 : start;
    this.#sharedIndex = -1;
    this.#formula = "";
    if (startsWith(view, at, ' t="shared" si="')) {
      at = this.#digits(view, at + 16);
      this.#sharedIndex = this.#number;
      return at !== UNUSUAL && startsWith(view, at, "/>") ? at + 2 : UNUSUAL;
    }
    if (view.getUint8(at++) !== GREATER_THAN) return UNUSUAL;
    const end = nextTag(view, at);
    if (view.getInt32(end, true) !== FORMULA_END) return UNUSUAL;
    this.#formula = decodeEscapes(input.text(at, end));
    return end + 4;
  }

  /** A whole number that ends an attribute. */
  #digits(view: DataView, start: number): number {
    let at = start;
    let number = 0;
    let byte = view.getUint8(at);
    for (; byte >= 48 && byte <= 57 && at - start < 8; byte = view.getUint8(++at)) {
      number = number * 10 + byte - 48;
    }
    this.#number = number;
    return byte === QUOTE && at > start ? at + 1 : UNUSUAL;
  }
}

/** Where a row's end tag is, if all its cells are empty elements. Most of a form's rows are so. */
function endOfBlankCells(view: DataView, start: number): number | undefined {
  let at = start;
  while (view.getInt32(at, true) === CELL) {
    at = nextTag(view, at + 4);
    if (view.getUint16(at - 2, true) !== EMPTY_END) return undefined;
  }
  return view.getInt32(at, true) === ROW_END ? at : undefined;
}

function typeAt(view: DataView, at: number): string | undefined {
  if (view.getUint8(at) === LETTER_S && view.getUint8(at + 1) === QUOTE) return "s";
  const isInline = view.getInt32(at, true) === INLINE_TYPE[0] &&
    view.getInt32(at + 4, true) === INLINE_TYPE[1] &&
    view.getUint16(at + 8, true) === INLINE_TYPE[2];
  if (isInline) return "inlineStr";
  for (const type of TYPES) {
    if (startsWith(view, at, type) && view.getUint8(at + type.length) === QUOTE) return type;
  }
  return undefined;
}
