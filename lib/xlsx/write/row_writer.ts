/** Writes the rows of a sheet: those that it has, and those that the edits add between them. */
import { columnName, MAX_ROW, within } from "../../address.ts";
import { offsetReference, spell } from "../../formula.ts";
import type { Block, CellEdit, SheetEdits, Value } from "../../workbook.ts";
import { escapeText } from "../../xml/escape.ts";
import { openTag, type Scope, serializeIn } from "../../xml/serialize.ts";
import { isTrue } from "../schema.ts";
import { encodeEscapes } from "../strings.ts";
import { CellSpeller } from "./cell_xml.ts";
import type { RowCell, RowModel } from "./guide_row.ts";
import type { Job } from "./job.ts";
import { type Copy, copyDown, copyRight, sourceLine } from "./new_lines.ts";

/** A block's next item. */
interface Cursor {
  block: Block;
  batch: Value[][];
  at: number;
  index: number;
  /** The item's row, or Infinity when there are no more. */
  row: number;
}

/** A cell of a row that is ready to be written, for any number of rows. */
interface Slot {
  column: number;
  /** The cell up to its row's number. */
  start: string;
  /** What follows the number when no block has a value for the cell. Empty if there is no cell. */
  rest: string;
  filled: RowCell["filled"];
  style: number;
  cursor: Cursor | undefined;
  field: number;
}

interface Template {
  /** What follows the row's number in its start tag. */
  tag: string;
  slots: Slot[];
}

export interface RowContext {
  prefix: string;
  scope: Scope;
  copies: readonly Copy[];
  columnStyle(column: number): number;
}

const CHUNK_LENGTH = 1 << 18;

export class RowWriter {
  #job: Job;
  #context: RowContext;
  #speller: CellSpeller;
  #cursors: Cursor[];
  #downCopies: Copy[];
  /** Cell edits and highlights by row. An undefined value only highlights. */
  #edits = new Map<number, (Omit<CellEdit, "value"> & { value?: Value })[]>();
  /** The rows that have those, descending. */
  #editedRows: number[];
  #remembered = new Map<number, RowModel | undefined>();
  #templates = new Map<string, Template>();
  #written = 0;

  constructor(job: Job, edits: SheetEdits, context: RowContext) {
    this.#job = job;
    this.#context = context;
    this.#speller = new CellSpeller(context.prefix, job.styles, job.layout.is1904);
    this.#cursors = edits.blocks.map((block) => ({
      block,
      batch: [],
      at: 0,
      index: 0,
      row: block.rowOf(0),
    }));
    this.#downCopies = context.copies.filter(({ axis }) => axis === "row");
    for (const edit of [...edits.cells, ...edits.highlights]) {
      if (!this.#edits.get(edit.row)?.push(edit)) this.#edits.set(edit.row, [edit]);
    }
    this.#editedRows = [...this.#edits.keys()].sort((a, b) => b - a);
    for (const { row } of this.#cursors) this.#remembered.set(row, undefined);
    for (const { source } of this.#downCopies) {
      for (let row = source[0]; row <= source[1]; row++) this.#remembered.set(row, undefined);
    }
  }

  /** The XML of the added rows before one of the sheet's own, and of that; or without it, of all the rest. */
  async *upTo(own?: RowModel): AsyncGenerator<string> {
    const last = own?.number ?? MAX_ROW;
    for (let isDone = false; !isDone;) {
      for (const cursor of this.#cursors) {
        if (cursor.at === cursor.batch.length) await refill(cursor);
      }
      let xml = "";
      while (xml.length < CHUNK_LENGTH && this.#cursors.every(hasItemOrNone)) {
        const row = Math.min(this.#nextAdded(), own ? last : Infinity);
        if (row <= last) xml += this.#row(row, row === last ? own : undefined);
        if ((isDone = row >= last)) break;
      }
      yield xml;
      if (!own || !isDone) await this.#job.layout.container.budget.checkpoint?.();
    }
    // A list that ends on the sheet's last row must still be seen to end.
    if (!own) { for (const cursor of this.#cursors) await refill(cursor); }
  }

  #nextAdded(): number {
    let next = this.#editedRows.at(-1) ?? Infinity;
    for (const { row } of this.#cursors) next = Math.min(next, row);
    for (const { target } of this.#downCopies) {
      if (target[1] > this.#written && target[0] <= target[1]) {
        next = Math.min(next, Math.max(target[0], this.#written + 1));
      }
    }
    return next;
  }

  #row(row: number, own: RowModel | undefined): string {
    const isEdited = this.#editedRows.at(-1) === row && this.#editedRows.pop();
    const { tag, slots } = own || isEdited || this.#remembered.has(row)
      ? this.#template(row, own)
      : this.#sharedTemplate(row);
    const { prefix } = this.#context, number = String(row);
    let xml = "<" + prefix + 'row r="' + number + tag;
    for (const slot of slots) {
      const { cursor } = slot;
      if (cursor !== undefined && cursor.row === row) {
        const value = cursor.batch[cursor.at]![slot.field]!;
        if (value !== null || slot.style) {
          xml += slot.start + number + this.#speller.rest(slot.style, value);
        }
      } else if (slot.filled) xml += slot.start + number + this.#formula(slot, row);
      else if (slot.rest) xml += slot.start + number + slot.rest;
    }
    for (const cursor of this.#cursors) {
      if (cursor.row !== row) continue;
      cursor.at++;
      cursor.row = cursor.block.rowOf(++cursor.index);
    }
    this.#written = row;
    return xml + "</" + prefix + "row>";
  }

  /** Rows that copy the same rows, and have values of the same blocks, are made alike. */
  #sharedTemplate(row: number): Template {
    let key = "";
    for (const copy of this.#downCopies) {
      key += within(copy.target, row) ? sourceLine(copy, row) + " " : " ";
    }
    for (const cursor of this.#cursors) key += cursor.row === row ? "+" : "-";
    if (!this.#templates.has(key)) this.#templates.set(key, this.#template(row, undefined));
    return this.#templates.get(key)!;
  }

  #template(row: number, own: RowModel | undefined): Template {
    const { copies, scope, columnStyle } = this.#context,
      model = own ?? { number: row, element: undefined, cells: new Map() };
    if (copies.length) {
      copyRight(model, copies);
      copyDown(model, copies, (row) => this.#remembered.get(row));
    }
    if (this.#remembered.has(row)) this.#remembered.set(row, model);
    const { cells, element } = model, slots = new Map<number, Slot>();
    const rowStyle = isTrue(element?.get("customFormat")) ? Number(element!.get("s")) || 0 : 0;
    const slotAt = (column: number, marker?: RowCell): Slot => {
      const cell = cells.get(column),
        style = cell?.style || marker?.style || (cell ? 0 : rowStyle || columnStyle(column));
      const start = this.#speller.start + columnName(column);
      const slot: Slot = {
        column,
        start,
        rest: "",
        filled: undefined,
        style,
        cursor: undefined,
        field: 0,
      };
      slots.set(column, slot);
      return slot;
    };
    const keep = (slot: Slot, cell: RowCell | undefined): void => {
      if (cell?.filled && !cell.element) slot.filled = cell.filled;
      else {slot.rest = this.#speller.afterAddress(slot.style) +
          (cell?.element ? ownXml(cell, scope) : "/>");}
    };
    for (const [column, cell] of cells) keep(slotAt(column), cell);
    for (const { column, value, styleColumn } of this.#edits.get(row) ?? []) {
      const slot = slotAt(column, cells.get(styleColumn!));
      if (value !== undefined) {
        slot.rest = value === null && !slot.style ? "" : this.#speller.rest(slot.style, value);
      } else {keep(
          Object.assign(slot, { style: this.#job.styles.variant(slot.style, "faulty") }),
          cells.get(column),
        );}
    }
    for (const cursor of this.#cursors) {
      const markers = cursor.row === row
        ? this.#remembered.get(cursor.block.rowOf(0))?.cells
        : undefined;
      if (markers) {
        cursor.block.columns.forEach((column, field) =>
          Object.assign(slotAt(column, markers.get(column)), { cursor, field })
        );
      }
    }
    const tag = `"${element ? openTag(element, scope).attributes : ""}>`;
    return { tag, slots: [...slots.values()].sort((a, b) => a.column - b.column) };
  }

  #formula({ filled, column, style }: Slot, row: number): string {
    const { tokens, at, isArray } = filled!,
      by = { row: row - at.row, column: column - at.column },
      { prefix } = this.#context;
    let text = "";
    for (const token of tokens) {
      text += typeof token === "string" ? token : spell(offsetReference(token, by));
    }
    const array = isArray ? ` t="array" ref="${columnName(column)}${row}"` : "";
    return `${this.#speller.afterAddress(style)}><${prefix}f${array}>${
      escapeText(encodeEscapes(text))
    }</${prefix}f></${prefix}c>`;
  }
}

function hasItemOrNone({ at, batch, row }: Cursor): boolean {
  return at < batch.length || row === Infinity;
}

async function refill(cursor: Cursor): Promise<void> {
  if (cursor.row === Infinity) return;
  const next = await cursor.block.items.next();
  Object.assign(cursor, next.done ? { row: Infinity } : { batch: next.value, at: 0 });
}

/** A cell's own XML from after its name. Its address and style are written apart. */
function ownXml({ element }: RowCell, scope: Scope): string {
  if (!element!.children.length && !element!.attributes.size) return "/>";
  const xml = serializeIn(element!, scope);
  return xml.slice(xml.search(/[ />]/));
}
