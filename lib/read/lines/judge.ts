/** Judges the lines of a list: item, skipped, or doubtful. It knows no words of any language. */
import type { PlacedArea } from "../../align/placed_area.ts";
import type { Placement } from "../../align/placement.ts";
import { itemAt } from "../../base/collections.ts";
import { type Problem, quoted, warning } from "../../base/errors.ts";
import { guideLineOf } from "../../check/guide_lines.ts";
import { across, address, positionOn, within } from "../../grid/address.ts";
import { cellAt, isFormula, lookAt, type Sheet } from "../../grid/sheet.ts";
import type { Cell, Row } from "../../grid/workbook.ts";
import { isLabel } from "../../guide/find_labels.ts";
import { type Head, headerOver } from "../../guide/heads.ts";
import { takesNoText } from "../../guide/inputs.ts";
import { isAnswer, isBlank } from "../../guide/labels.ts";
import { positionOnLine } from "../../guide/model.ts";
import { mergesOf } from "../../guide/range_index.ts";
import { mayBeOdd, oddityOf, type Signs } from "./oddities.ts";
import { couldBeHeader } from "./screen.ts";
import { Tally } from "./tally.ts";
import { ownLinesIn } from "./totals.ts";
import { type Cells, visitLines } from "./visit_lines.ts";

/** A line that may turn out to be unlike the others, once those are known. */
interface Suspect extends Pick<Signs, "cells" | "sums" | "index" | "isApart"> {
  line: number;
}

const MOST_SUSPECTS = 200;
const MOST_HEAD_LINES = 2;
const MOST_REPORTED = 100;
const NO_SUMS: readonly number[] = [];

/** Takes an area's lines in batches, in memory that does not grow with them. */
export class LineJudge {
  /** The lines that are no items. */
  readonly skipped: Set<number>;
  #problems: Problem[] = [];
  #reported = 0;
  #tallies: Tally[];
  #suspects: Suspect[] = [];
  #header: Head["header"];
  #count = 0;
  #headLines = 0;
  /** How many items have just one value, and the last item's cells. */
  #thin = 0;
  #lastCells: (Cell | undefined)[] = [];
  #last = 0;
  /** A line that is no suspect. */
  #usual: number | undefined;

  constructor(readonly placement: Placement, readonly placed: PlacedArea) {
    this.skipped = new Set(placed.skipped);
    this.#tallies = placed.offsets.map(() => new Tally());
    this.#header = headerOver(placement.guide, placed.area);
  }

  /** Whether the form's looks could settle anything. */
  get wantsLooks(): boolean {
    return this.#allSuspects().some((suspect) =>
      this.#mayStandOut(suspect) && this.#oddity(suspect, true) && !this.#oddity(suspect, false)
    );
  }

  #mayStandOut({ line }: Suspect): boolean {
    if (this.#usual === undefined) return false;
    const emphases = this.placed.area.axis === "row" ? this.placement.form.emphases : undefined;
    return emphases?.[line] === undefined || emphases[line] !== emphases[this.#usual];
  }

  /** Takes more of the sheet's rows. A list that runs right needs them all at once. */
  add(rows: readonly Row[]): void {
    visitLines(this.placed, rows, (line, cells) => this.#judge(line, cells));
  }

  /** What was found, once all lines are in. `styled` is the sheet with its looks, if they are known. */
  problems(styled?: Sheet): Problem[] {
    for (const suspect of this.#allSuspects()) {
      const oddity = this.#oddity(suspect, !!styled && this.#standsOut(suspect, styled));
      if (oddity) this.#warn("doubtful-item", suspect.line, suspect.cells, `seems to be ${oddity}`);
    }
    const last = this.#problems.at(-1);
    const more = this.#reported - MOST_REPORTED;
    if (last && more > 0) {
      last.message += `; ${more} more lines of the list are skipped or doubtful`;
    }
    return this.#problems;
  }

  /** The last line is always a suspect. */
  #allSuspects(): Suspect[] {
    const line = this.#last;
    const cells = this.#lastCells;
    const index = this.#count - 1;
    const isLeftOut = index > 0 && this.#suspects.at(-1)?.line !== line &&
      cells.some((cell) => typeof cell === "number");
    if (!isLeftOut || this.#isGuides(line, cells)) return this.#suspects;
    return [...this.#suspects, { line, cells, index, sums: NO_SUMS, isApart: false }];
  }

  #judge(line: number, cells: Cells): void {
    let values = 0;
    let texts = 0;
    let formulas = 0;
    for (const cell of cells) {
      if (typeof cell === "string") texts += isBlank(cell) ? 0 : 1;
      else if (isFormula(cell)) formulas++;
      else if (!isBlank(cell)) values++;
    }
    if (!(values + texts + formulas) || (this.skipped.size && this.skipped.has(line))) return;
    const role = formulas ? this.#roleOfFormulas(line, cells) : undefined;
    const isHeader = !values && texts > 1 && this.#repeatsHeader(cells);
    if (isHeader || (role === "total" && !values)) {
      this.skipped.add(line);
      for (const tally of this.#tallies) tally.startPart();
      return this.#warn(
        "line-skipped",
        line,
        cells,
        isHeader ? "repeats the header" : "adds up other lines",
      );
    }
    if (formulas && !cells.some(isAnswer)) return;
    if (this.placement.form.struck.length && this.#isStruck(line, values + texts)) {
      this.#warn("doubtful-item", line, cells, "is struck through");
    }
    // Headers in several languages are one header, and do not say what an item has.
    const isHead = !values && this.#count === this.#headLines && couldBeHeader(cells);
    if (isHead && this.#count < MOST_HEAD_LINES) this.#headLines++;
    const found = isHead && this.#count > 0 ? NO_SUMS : this.#tally(cells);
    const sums = role && !found.length ? [0] : found;
    // Sums are rare and matter most, so many lines of text do not crowd them out.
    const hasRoom = this.#suspects.length < MOST_SUSPECTS * (sums.length ? 2 : 1);
    if ((sums.length || (!values && texts)) && hasRoom && !this.#isGuides(line, cells)) {
      const isApart = this.#count > 0 && line > this.#last + 1;
      this.#suspects.push({ line, cells: [...cells], sums, index: this.#count, isApart });
    }
    if (values + texts === 1) this.#thin++;
    else if (!sums.length && (values || (this.#count > 0 && !isHead))) this.#usual ??= line;
    this.#count++;
    this.#last = line;
  }

  /** Counts a line in, and gives those of its numbers that are sums of two or more before them. */
  #tally(cells: Cells): readonly number[] {
    let sums = NO_SUMS;
    for (let at = 0; at < cells.length; at++) {
      const cell = cells[at];
      this.#lastCells[at] = cell;
      const sum = cell === undefined ? undefined : this.#tallies[at]?.add(cell);
      if (sum !== undefined) sums = [...sums, sum];
    }
    return sums;
  }

  /** Whether formulas that the guide lacks add up the list's other lines, or only draw on them. */
  #roleOfFormulas(line: number, cells: Cells): "total" | "derived" | undefined {
    let role: "derived" | undefined;
    for (let at = 0; at < cells.length; at++) {
      const cell = cells[at];
      if (!isFormula(cell) || isFormula(this.#guideCell(line, at))) continue;
      const own = ownLinesIn(cell.text, this.placed, line);
      if (own === "total") return own;
      role ??= own;
    }
    return role;
  }

  #guideCell(line: number, at: number): Cell | undefined {
    const field = this.placed.area.fields[at];
    const origin = field?.isMapped && guideLineOf(this.placed, line);
    if (!origin || !this.placement.guide.cells) return undefined;
    return cellAt(this.placement.guide.cells.rows, positionOnLine(field, origin));
  }

  /** Whether a line has words of the guide's own, such as a heading or a default. */
  #isGuides(line: number, cells: Cells): boolean {
    const { fields } = this.placed.area;
    const texts = cells.flatMap((cell, at) => typeof cell === "string" ? [{ cell, at }] : []);
    const isOwn = ({ cell, at }: typeof texts[number]): boolean =>
      cell === fields[at]?.prefill?.value || cell === this.#guideCell(line, at);
    return texts.length > 0 && texts.every(isOwn);
  }

  #repeatsHeader(cells: Cells): boolean {
    return this.#header.filter(Boolean).length > 1 && cells.every((cell, at) => {
      const label = this.#header[at];
      return label && this.placed.offsets[at] ? isLabel(cell, label) : typeof cell !== "string";
    });
  }

  #isStruck(line: number, filled: number): boolean {
    const { area, offsets } = this.placed;
    const struck = offsets.filter((at) =>
      at && cellAt(this.placement.form.struck, positionOn(area.axis, line, at))
    );
    return struck.length > 0 && struck.length * 2 >= filled;
  }

  /** Whether a line is bold, italic or shaded where a usual one is not. */
  #standsOut({ line, cells }: Suspect, styled: Sheet): boolean {
    const { area, offsets } = this.placed;
    return offsets.some((offset, at) => {
      if (!offset || isBlank(cells[at]) || !this.#usual) return false;
      const own = lookAt(styled, positionOn(area.axis, line, offset));
      const usual = lookAt(styled, positionOn(area.axis, this.#usual, offset));
      return own.isBold > usual.isBold || own.isItalic > usual.isItalic ||
        (!!own.fill && own.fill !== usual.fill);
    });
  }

  #oddity(suspect: Suspect, standsOut: boolean): string | undefined {
    const { area: { axis, fields }, offsets, gained, lines } = this.placed;
    const { line, cells, sums, index, isApart } = suspect;
    const isThin = cells.filter(isAnswer).length === 1;
    if (!mayBeOdd(cells, sums, isThin, standsOut)) return undefined;
    // Lines with one value may all be headings, so they do not say what an item has.
    const others = Math.max(this.#count - this.#thin - (isThin ? 0 : 1), 0);
    const start = offsets[cells.findIndex(isAnswer)] ?? 1;
    const merge = mergesOf(this.placement.form).at(positionOn(axis, line, start));
    const isAmidEdits = line < this.#last && showsEdits(this.placement);
    return oddityOf({
      cells,
      sums,
      index,
      isApart,
      count: this.#count,
      shares: this.#tallies.map(({ filled }) => others && filled / others),
      isTyped: this.#tallies.map(({ filled, texts }, at) =>
        filled > 2 * texts || (isAmidEdits && texts === 1 && filled > 1) ||
        takesNoText(itemAt(fields, at))
      ),
      isChecked: fields.some((field) => takesNoText(field) && (field.rule || field.type)),
      isPutIn: line < this.#last
        ? gained > 0 || this.placement.moves.length > 0
        : gained > 0 && line < lines[1] - gained,
      isAmidEdits,
      isWide: offsets.filter((at) => merge && at && within(merge[across(axis)], at)).length > 1,
      standsOut,
    });
  }

  #warn(code: "line-skipped" | "doubtful-item", line: number, cells: Cells, reason: string): void {
    if (++this.#reported > MOST_REPORTED) return;
    const { area, offsets, sheet } = this.placed;
    const at = Math.max(cells.findIndex((cell) => !isBlank(cell)), 0);
    const name = typeof cells[at] === "string" ? `the line ${quoted(cells[at])}` : "this line";
    const outcome = code === "line-skipped"
      ? "so it was not read as an item"
      : "but was read as an item; delete it if it is none";
    const cell = address(positionOn(area.axis, line, offsets[at] ?? 1));
    this.#problems.push(
      warning(code, `${name} ${reason}, ${outcome}`, { sheet, cell, path: area.key }),
    );
  }
}

/** Whether a person has done more to a sheet than to answer it. */
function showsEdits({ guide, form, areas, problems, changed }: Placement): boolean {
  const hasNewMerges = form.merges.length > (guide.cells?.merges.length ?? Infinity);
  return problems.length > 0 || changed.length > 0 || form.struck.length > 0 || hasNewMerges ||
    areas.some(({ gained }) => gained > 0);
}
