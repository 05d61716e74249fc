/** How well a line of a form bears out the clues on a line of the guide. */
import { addTo, getOrMake } from "../base/collections.ts";
import { across, type Axis, cellKey, type Position, positionOn, stepped } from "../grid/address.ts";
import { ascending } from "../grid/lines.ts";
import { cellAt, type Sheet } from "../grid/sheet.ts";
import type { Cell, Row } from "../grid/workbook.ts";
import { type Clue, type Clues, cluesOf } from "../guide/clues.ts";
import { dressAt, UNLOCKED } from "../guide/dress.ts";
import { findLabels, findRewordings, isRewording } from "../guide/find_labels.ts";
import { takesNoText } from "../guide/inputs.ts";
import { cellLabelKey, isBlank } from "../guide/labels.ts";
import type { Field, SheetModel } from "../guide/model.ts";

/** What a label's cell may hold, and what that counts. */
const LABEL = { unique: 10, repeated: 6, number: 3, reworded: 5, text: 0.5, other: -4.5 };
// A line's labels are lost together, so more of them say little more.
const WORST_LABELS = -7;
const ANSWER = 3.5;
const CONTENT = 4;
const DRESS = 6;
const LONGEST_RUN = 64;

/** Whether a cell of the form is spoken for by another block. */
export type IsTaken = (place: Position) => boolean;

/** Which lines are weighed, and what is known of those across them. */
export interface View {
  axis: Axis;
  offsetOf(offset: number): number | undefined;
  isTaken: IsTaken;
}

/** A guide's sheet beside a form's. It only answers questions. */
export class Evidence {
  readonly clues: Clues;
  /** Where the form has each of the guide's labels, by key. */
  readonly sightings: Map<string | undefined, Position[]>;
  /** The form's lines that hold anything, ascending. */
  readonly filled: Record<Axis, number[]>;
  #lines = { row: new Map<unknown, number[]>(), column: new Map<unknown, number[]>() };
  #keys = new Map<Cell, string | undefined>();
  #reworded = new Map<number, string>();
  #styled: Sheet | undefined;

  /** `styled` is the form with its looks, if those are known. */
  constructor(readonly guide: SheetModel, readonly form: Sheet, styled: Sheet | undefined) {
    const sightings = findLabels(guide.landmarks, form.rows);
    for (const [key, place] of findRewordings(guide.landmarks, sightings, form.rows)) {
      addTo(sightings, key, place);
      this.#reworded.set(cellKey(place), key);
    }
    this.clues = cluesOf(guide);
    this.sightings = sightings;
    this.filled = filledLines(form.rows);
    // A program that drops all styles has not thereby moved anything.
    if (styled?.looks.length) this.#styled = styled;
  }

  /** The form's lines that have a label, ascending. */
  linesWith(axis: Axis, { key }: Pick<Clue, "key">): number[] {
    const find = (): number[] => ascending((this.sightings.get(key) ?? []).map((at) => at[axis]));
    return getOrMake(this.#lines[axis], key, find);
  }

  /** The label key of the form's cell. */
  keyAt(place: Position): string | undefined {
    const cell = cellAt(this.form.rows, place);
    if (cell === undefined) return undefined;
    return this.#reworded.get(cellKey(place)) ??
      getOrMake(this.#keys, cell, () => cellLabelKey(cell));
  }

  /** How a form's cell is dressed, against a guide's. Undefined if that one is plain, or unknown. */
  compareDress(at: Position, place: Position): "same" | "other" | "plain" | undefined {
    const wanted = this.#styled && this.guide.cells && dressAt(this.guide.cells, at);
    if (!wanted || !this.#styled) return undefined;
    const found = dressAt(this.#styled, place);
    if (found === wanted) return "same";
    // Some programs drop locks.
    return found || wanted === UNLOCKED ? "other" : "plain";
  }

  /** The evidence that some clues are on a line. */
  weigh(clues: readonly Clue[], line: number, { axis, offsetOf, isTaken }: View): number {
    const sum = { found: 0, missed: 0, answers: 0, kept: 0, contents: 0, dress: 0, dressed: 0 };
    for (const clue of clues) {
      const offset = offsetOf(clue[across(axis)]);
      if (offset === undefined) continue;
      const place = positionOn(axis, line, offset);
      const key = this.keyAt(place);
      if (key !== undefined && isTaken(place)) {
        sum.missed += LABEL.other;
        continue;
      }
      if (clue.kind === "label") {
        const score = this.#weighLabel(clue, place, key);
        sum[score > 0 ? "found" : "missed"] += score;
      } else if (key !== undefined && key === clue.key) sum.kept++;
      else if (key !== undefined && clue.field && clue.field.area?.axis !== axis) {
        sum.answers += this.#weighAnswer(clue.field, place, key);
      }
      if (clue.kind !== "label" && clue.key !== undefined) sum.contents++;
      const dress = this.#weighDress(clue, axis, place);
      sum.dress += dress;
      if (dress) sum.dressed++;
    }
    return sum.found + Math.max(sum.missed, WORST_LABELS) + dampened(sum.answers, ANSWER) +
      dampened(sum.kept, CONTENT * sum.kept / (sum.contents || 1)) +
      DRESS * sum.dress / (sum.dressed || 1);
  }

  #weighLabel(clue: Clue, place: Position, key: string | undefined): number {
    if (key === clue.key && this.clues.isUnique(clue)) return LABEL.unique;
    if (key === clue.key) return typeof clue.value === "string" ? LABEL.repeated : LABEL.number;
    if (key === undefined || this.clues.labels.has(key)) return LABEL.other;
    const cell = cellAt(this.form.rows, place);
    if (isRewording(cell, clue)) return LABEL.reworded;
    return typeof cell === typeof clue.value || clue.value === undefined ? LABEL.text : LABEL.other;
  }

  /** A value counts for less if it is one of the labels, or is text where none is asked for. */
  #weighAnswer(field: Field, place: Position, key: string): number {
    if (this.clues.labels.has(key) && !Number.isFinite(Number(key))) return 0.1;
    return takesNoText(field) && typeof cellAt(this.form.rows, place) === "string" ? 0.3 : 1;
  }

  /** An inserted line is dressed as the one before it, so the first of such a run is the guide's. */
  #weighDress(clue: Clue, axis: Axis, place: Position): number {
    const likeness = this.compareDress(clue, place);
    if (likeness !== "same") return likeness ? { other: -0.2, plain: -0.8 }[likeness] : 0;
    const startsRun = (sheet: Sheet | undefined, at: Position): boolean =>
      !sheet || at[axis] === 1 || dressAt(sheet, stepped(at, axis, -1)) !== dressAt(sheet, at);
    return startsRun(this.guide.cells, clue) && !startsRun(this.#styled, place) ? 0.5 : 1;
  }
}

/** Cells of one line move together, so each further one says less than the first. */
function dampened(count: number, first: number): number {
  return count < 1 ? count * first : first + Math.log(count);
}

function filledLines(rows: readonly Row[]): Record<Axis, number[]> {
  const filled = { row: new Set<number>(), column: new Set<number>() };
  for (const { first, last, columns, cells } of rows) {
    if (cells.every(isBlank)) continue;
    for (let row = first; row <= Math.min(last, first + LONGEST_RUN); row++) filled.row.add(row);
    for (const column of columns) filled.column.add(column);
  }
  return { row: [...filled.row], column: ascending(filled.column) };
}
