/** What a guide's sheet offers to find its cells by, once a form has changed. */
import { defined, getOrMake, groupBy, itemAt } from "../base/collections.ts";
import { across, AXES, type Axis, byPosition, cellKey, type Position } from "../grid/address.ts";
import { search } from "../grid/search.ts";
import { cellsIn } from "../grid/sheet.ts";
import { headOf } from "./heads.ts";
import { cellLabelKey, type Plain } from "./labels.ts";
import { fieldIndexOf } from "./landmarks.ts";
import { type Area, type Field, isOpenEnded, type SheetModel } from "./model.ts";

/** A cell of the guide that may be recognised in a form. */
export interface Clue extends Position {
  /** An `answer` is a single field, an `item` a list's cell, and `other` a formula or an input. */
  kind: "label" | "answer" | "item" | "other";
  /** The key of what it holds, for a label, a default or a formula. */
  key?: string;
  /** A label's value, unless it is a formula. */
  value?: Plain;
  field?: Field;
}

// So many of a list's first lines show where its columns are.
const SAMPLE_LINES = 3;
// So many of a line's cells speak for it, which keeps the cost linear.
const SAMPLE_CELLS = 32;
const LONGEST_RUN = 64;
const known = new WeakMap<SheetModel, Clues>();

/** The clues of a sheet. They are worked out once. */
export function cluesOf(guide: SheetModel): Clues {
  return getOrMake(known, guide, () => new Clues(guide));
}

/** A sheet's clues, and which of them belong together. */
export class Clues {
  /** By position. */
  readonly all: Clue[];
  /** The labels that have each key. */
  readonly labels: Map<string | undefined, Clue[]>;
  #guide: SheetModel;
  #byCell: Map<number, Clue>;
  #lines: Record<Axis, Map<number, Clue[]>>;
  #captions = new Map<number, Clue[]>();
  /** The area under each header cell. */
  #headers = new Map<number, Area>();

  constructor(guide: SheetModel) {
    this.#guide = guide;
    this.#byCell = gather(guide);
    this.all = [...this.#byCell.values()].sort(byPosition);
    this.labels = groupBy(this.all.filter(({ kind }) => kind === "label"), ({ key }) => key);
    this.#lines = {
      row: groupBy(this.all, ({ row }) => row),
      column: groupBy(this.all, ({ column }) => column),
    };
    for (const area of guide.areas) {
      for (const label of headOf(guide, area).header) {
        if (label) this.#headers.set(cellKey(label), area);
      }
    }
  }

  /** The clue in a cell. */
  at(position: Position): Clue | undefined {
    return this.#byCell.get(cellKey(position));
  }

  /** The clues on a row or column. */
  on(axis: Axis, line: number): Clue[] {
    return this.#lines[axis].get(line) ?? [];
  }

  /** The first labels on a row or column. */
  labelsOn(axis: Axis, line: number): Clue[] {
    return this.on(axis, line).slice(0, SAMPLE_CELLS).filter(({ value }) => value !== undefined);
  }

  /** The first single fields on a row or column. */
  answersOn(axis: Axis, line: number): Clue[] {
    return this.on(axis, line).slice(0, SAMPLE_CELLS).filter(({ kind }) => kind === "answer");
  }

  /** The nearest clue before or after a cell, along an axis. */
  next(axis: Axis, from: Position, step: 1 | -1): Clue | undefined {
    const strip = this.on(across(axis), from[across(axis)]);
    const line = step > 0 ? from[axis] + 1 : from[axis];
    const index = search(strip.length, (at) => itemAt(strip, at)[axis] >= line);
    return strip[step > 0 ? index : index - 1];
  }

  /** Whether a clue is a text that the sheet has just once as a label. */
  isUnique({ key, value }: Pick<Clue, "key" | "value">): boolean {
    return typeof value === "string" && this.labels.get(key)?.length === 1;
  }

  /**
   * The labels that name a cell: those that only other clues part from it, or else the nearest.
   *
   *              Planned   Spent       <- "Spent" names C2 and C3
   *     Staff    [B2]      [C2]
   *     Travel   [B3]      [C3]        <- names B3 and C3
   */
  captionsOf(cell: Position): Clue[] {
    return getOrMake(this.#captions, cellKey(cell), () => {
      const nearest = AXES.toReversed().flatMap((axis) => this.#labelBefore(axis, cell) ?? []);
      const unbroken = nearest.filter(({ isUnbroken }) => isUnbroken);
      return (unbroken.length ? unbroken : nearest.slice(0, 1)).map(({ label }) => label);
    });
  }

  /**
   * The labels that a clue is moved with: its header or its captions. A repeated label has them too.
   *
   *     Income         Spending
   *     Item   Sum     Item   Sum      <- "Sum" goes with "Item", and that with its title
   */
  leadersOf(clue: Clue): Clue[] {
    const { field } = clue;
    if (field?.area) {
      const { header } = headOf(this.#guide, field.area);
      const label = header[field.area.fields.indexOf(field)] ?? header.find(Boolean);
      return label ? [defined(this.at(label))] : this.captionsOf(field);
    }
    if (clue.kind !== "label") return this.captionsOf(clue);
    const near = this.isUnique(clue) ? [] : this.captionsOf(clue);
    // The columns of a list may change places, so one's own header leads no other.
    const area = this.#headers.get(cellKey(clue));
    const siblings = near.filter((label) => area && this.#headers.get(cellKey(label)) === area);
    const unique = near.filter((label) => this.isUnique(label) && !siblings.includes(label));
    return unique.length ? unique : siblings.filter((label) => !this.isUnique(label));
  }

  #labelBefore(axis: Axis, cell: Position): { label: Clue; isUnbroken: boolean } | undefined {
    let clue = this.next(axis, cell, -1);
    for (let passed = 1; clue && passed <= LONGEST_RUN; passed++) {
      const isUnbroken = cell[axis] - clue[axis] === passed;
      if (clue.value !== undefined) return { label: clue, isUnbroken };
      clue = this.next(axis, clue, -1);
    }
    return undefined;
  }
}

function gather(guide: SheetModel): Map<number, Clue> {
  const clues = new Map<number, Clue>();
  const add = ({ row, column }: Position, facts: Omit<Clue, Axis>): void => {
    const at = cellKey({ row, column });
    const { kind, key = clues.get(at)?.key, value, field } = facts;
    clues.set(at, { row, column, kind, key, value, field });
  };
  const fields = fieldIndexOf(guide);
  for (const placed of cellsIn(guide.cells?.looks ?? [], undefined, LONGEST_RUN)) {
    if (guide.isInput(placed) && !fields.at(placed)) add(placed, { kind: "other" });
  }
  for (const placed of cellsIn(guide.cells?.rows ?? [], undefined, LONGEST_RUN)) {
    const field = fields.at(placed);
    const key = cellLabelKey(placed.cell);
    if (key === undefined || (field && !field.isMapped)) continue;
    add(placed, { kind: field ? "item" : "other", key, field });
  }
  for (const area of guide.areas) {
    const { axis, first, roomEnd } = area;
    const lines = Array.from({ length: SAMPLE_LINES }, (_, at) => Math.min(first + at, roomEnd));
    for (const field of area.fields) {
      const last = field.isMapped && !isOpenEnded(area) ? [roomEnd] : [];
      for (const line of [...lines, ...last]) {
        add({ ...field, [axis]: line }, { kind: "item", field });
      }
    }
  }
  for (const field of guide.singles) add(field, { kind: "answer", field });
  for (const label of guide.landmarks) add(label, { ...label, kind: "label" });
  return clues;
}
