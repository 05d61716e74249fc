/** Finds the values that no field, label or formula of the guide accounts for. */
import { itemAt } from "../base/collections.ts";
import { listed, type Problem, warning } from "../base/errors.ts";
import { formulaShape } from "../formula/references.ts";
import {
  across,
  address,
  contains,
  type Position,
  positionOn,
  rangeOn,
  within,
} from "../grid/address.ts";
import { spansOf } from "../grid/row_builder.ts";
import { cellAt, isFormula } from "../grid/sheet.ts";
import type { Cell, Row } from "../grid/workbook.ts";
import { constantOf, isBlank } from "../guide/labels.ts";
import type { SheetModel } from "../guide/model.ts";
import { type Covering, RangeIndex } from "../guide/range_index.ts";
import type { PlacedArea } from "./placed_area.ts";

/** What accounts for the cells of a form's sheet. */
export interface Accounts {
  guide: SheetModel;
  areas: PlacedArea[];
  /** Whether the guide accounts for a cell of the form that is in no list. */
  explains(place: Position, cell: Cell): boolean;
}

const MOST_KEPT = 1000;

function columnsOf(value: PlacedArea): Covering<PlacedArea>[] {
  const { area, lines, offsets } = value;
  return spansOf(offsets).map((span) => ({ range: rangeOn(area.axis, lines, span), value }));
}

/** Whether a cell is in place of an input of the guide's, or of a formula and still is one. */
export function isGuides(guide: SheetModel, origin: Position | undefined, cell: Cell): boolean {
  if (!origin) return false;
  if (isFormula(cell) && isFormula(cellAt(guide.cells?.rows ?? [], origin))) return true;
  return guide.isInput(origin);
}

/** Counts strays in batches of ascending rows, in memory that does not grow with them. */
export class Strays {
  count = 0;
  /** The first of them. */
  readonly cells: Position[] = [];
  /** The cells of the lists. */
  readonly lists: RangeIndex<PlacedArea>;
  #shapes: Set<string> | undefined;
  /** By column: the row up to which a DOWN list covers it, and whether it has the guide's formulas. */
  #coveredTo: number[] = [];
  #hasFormulas: boolean[] = [];

  /** It stops looking once it has `enough`. */
  constructor(readonly placement: Accounts, readonly enough = Infinity) {
    this.lists = new RangeIndex(placement.areas.flatMap(columnsOf));
  }

  /** Looks through more rows. Every form takes this path, so this is a hot loop. */
  add(rows: readonly Row[]): this {
    // Lists cover all of these columns up to this row, and most rows have those of the one before.
    let coveredColumns: Row["columns"] | undefined;
    let coveredTo = 0;
    for (const row of rows) {
      const { columns, lastColumns, cells, last } = row;
      if (columns === coveredColumns && last <= coveredTo) continue;
      coveredColumns = columns === lastColumns ? columns : undefined;
      coveredTo = Infinity;
      for (let at = 0; at < columns.length && this.count < this.enough; at++) {
        for (let column = columns[at]!; column <= lastColumns[at]!; column++) {
          if (last > (this.#coveredTo[column] ?? 0)) this.#addRun(cells[at]!, row, column);
          coveredTo = Math.min(coveredTo, this.#coveredTo[column] ?? 0);
        }
      }
    }
    return this;
  }

  /** The warning, if there are any. */
  problems(sheet: string): Problem[] {
    const [first] = this.cells;
    const names = listed(this.cells.slice(0, 20).map(address), 20, this.count);
    const message = this.count === 1
      ? `${names} holds a value that belongs to no field, so it was not read`
      : `${names} hold values that belong to no field, so they were not read`;
    return first ? [warning("stray-answer", message, { sheet, cell: address(first) })] : [];
  }

  #addRun(cell: Cell, { first, last }: Row, column: number): void {
    const isCalculated = isFormula(cell) && constantOf(cell) === undefined;
    if (isCalculated && this.#hasFormulas[column]) return;
    // A picture in a cell is stored as an error value.
    if (isBlank(cell) || (typeof cell === "object" && cell.kind === "error")) return;
    for (let row = first; row <= last; row++) {
      const place = { row, column };
      const list = this.lists.at(place);
      if (list?.area.axis === "row") row = this.#coveredTo[column] = list.lines[1];
      if (list || this.placement.explains(place, cell)) continue;
      if (this.placement.areas.some((placed) => this.#isAddedInput(placed, place))) continue;
      if (isCalculated && this.#isCopiedFormula(cell.text, place)) {
        this.#hasFormulas[column] = true;
        return;
      }
      if (this.cells.length === MOST_KEPT) {
        this.count += last - row + 1;
        return;
      }
      this.count = this.cells.push(place);
    }
  }

  /** A list that has grown has its unmapped input columns on the added lines too. */
  #isAddedInput({ area, lines, offsets, gained }: PlacedArea, place: Position): boolean {
    const { axis, first, roomEnd, fields } = area;
    if (!gained || !within(lines, place[axis])) return false;
    const own = fields.map((field) => field[across(axis)]);
    const shift = (offsets[0] ?? NaN) - itemAt(own, 0);
    if (own.some((offset, at) => offset + shift !== offsets[at])) return false;
    const cells = [first, roomEnd].map((at) => positionOn(axis, at, place[across(axis)] - shift));
    return cells.every((cell) => this.placement.guide.isInput(cell));
  }

  #isCopiedFormula(text: string, place: Position): boolean {
    const { formulas } = this.placement.guide;
    this.#shapes ??= new Set(formulas.map(({ shape }) => shape));
    return formulas.some(({ range }) => contains(range, place)) ||
      (formulas.length > 0 && this.#shapes.has(formulaShape(text)));
  }
}
