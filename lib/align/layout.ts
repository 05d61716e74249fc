/** Gives the sheet a frame, and each block that has moved by itself one of its own. */
import { groupBy, itemAt } from "../base/collections.ts";
import { AXES, cellKey, type Position } from "../grid/address.ts";
import type { Clue } from "../guide/clues.ts";
import { isOpenEnded } from "../guide/model.ts";
import type { Evidence, IsTaken } from "./evidence.ts";
import { fitFrame, type Frame, LineMap, sampleOf, SURE } from "./frame.ts";

/** Where the cells of a guide's sheet are in a form. */
export class Layout {
  /** `moved` has the frames of the clues that are not in the sheet's. */
  constructor(
    readonly evidence: Evidence,
    readonly sheet: Frame = { row: new LineMap(), column: new LineMap() },
    readonly moved: ReadonlyMap<number, Frame> = new Map(),
  ) {}

  /** The frame that a cell of the guide goes with. */
  frameOf(at: Position): Frame {
    return this.moved.get(cellKey(at)) ?? this.sheet;
  }

  /** Where a cell of the guide is, unless it is gone. */
  locate(at: Position): Position | undefined {
    const frame = this.frameOf(at);
    const row = frame.row.find(at.row);
    const column = frame.column.find(at.column);
    return row && column ? { row, column } : undefined;
  }

  /** The guide's cell for one of the form's, unless that was inserted or went with a block. */
  origin(place: Position): Position | undefined {
    const row = this.sheet.row.origin(place.row);
    const column = this.sheet.column.origin(place.column);
    return row && column && !this.moved.has(cellKey({ row, column })) ? { row, column } : undefined;
  }

  /** Where the labels are that seem to have moved with no other label. */
  loneLabels(): Position[] {
    const moved = this.evidence.guide.landmarks.filter((label) => this.moved.has(cellKey(label)));
    const blocks = [...groupBy(moved, (label) => this.frameOf(label)).values()];
    const found = blocks.map((labels) => labels.flatMap((label) => this.find(label) ?? []));
    return found.filter(({ length }) => length === 1).flat();
  }

  /** Where a label is, if that cell still has it. */
  find(label: Position & { key?: string }): Position | undefined {
    const place = this.locate(label);
    return place && this.evidence.keyAt(place) === label.key ? place : undefined;
  }
}

const MOST_ROUNDS = 3;
const MOST_SHIFTS = 4;
const LONGEST_RUN = 64;

/** Finds the best layout. Each time that blocks leave the sheet, it is fitted again without them. */
export function findLayout(evidence: Evidence): Layout {
  let layout = new Layout(evidence);
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const { moved } = layout;
    const stayed = evidence.clues.all.filter((clue) => !moved.has(cellKey(clue)));
    const left = evidence.clues.all.filter((clue) => moved.has(cellKey(clue)));
    const taken = new Set(left.flatMap((clue) => layout.locate(clue) ?? []).map(cellKey));
    const isTaken: IsTaken = (place) => taken.has(cellKey(place));
    const shift = { column: usualShift(evidence, stayed) };
    const sheet = fitFrame(evidence, stayed, { axis: "row", shift, isTaken });
    const more = movedBlocks(new Layout(evidence, sheet, moved));
    layout = new Layout(evidence, sheet, new Map([...moved, ...more]));
    if (!more.size) break;
  }
  return layout;
}

/** How far to the side most labels have moved. Each votes for every column that has it. */
function usualShift(evidence: Evidence, clues: readonly Clue[]): number {
  const votes = new Map([[0, 0.5]]);
  for (const label of clues.filter(({ value }) => value !== undefined)) {
    const columns = evidence.linesWith("column", label);
    for (const shift of columns.slice(0, MOST_SHIFTS).map((column) => column - label.column)) {
      votes.set(shift, (votes.get(shift) ?? 0) + 1 / columns.length);
    }
  }
  return itemAt([...votes].sort(([, a], [, b]) => b - a), 0)[0];
}

/** Frames for the labels that are missing, and what goes with them, where that is clearly better. */
function movedBlocks(layout: Layout): Map<number, Frame> {
  const { evidence } = layout;
  const { clues, sightings } = evidence;
  const frames = new Map<number, Frame>();
  const labels = [...clues.labels.values()].flat();
  const taken = new Set(labels.flatMap((label) => layout.find(label) ?? []).map(cellKey));
  const isTaken: IsTaken = (place) => taken.has(cellKey(place));
  const missing = new Set(labels.filter((label) => !layout.find(label)).map(cellKey));
  if (!missing.size) return frames;
  const free = new Map([...sightings].map(([key, all]) => [key, all.filter((at) => !isTaken(at))]));
  const isSeed = (clue: Clue): boolean =>
    typeof clue.value === "string" && missing.has(cellKey(clue)) && !!free.get(clue.key)?.length;
  if (!labels.some(isSeed)) return frames;

  for (const block of blocksOf(evidence, missing)) {
    const shifts = shiftsOf(block.filter(isSeed), free, isTaken);
    if (!shifts.length) continue;
    const own = block.filter(({ kind }) => kind === "label");
    for (const at of own.flatMap((label) => layout.find(label) ?? [])) taken.delete(cellKey(at));
    let toBeat = scoreAsItIs(layout, block, isTaken);
    let winner = layout;
    for (const start of shifts.flatMap((shift) => AXES.map((axis) => ({ axis, shift, isTaken })))) {
      const frame = fitFrame(evidence, block, start);
      if (frame.row.score <= toBeat + SURE) continue;
      toBeat = frame.row.score;
      winner = new Layout(evidence, frame);
      for (const clue of block) frames.set(cellKey(clue), frame);
    }
    for (const place of own.flatMap((label) => winner.find(label) ?? [])) taken.add(cellKey(place));
  }
  return frames;
}

/** How far a block may have moved, by where its rarest missing labels are. */
function shiftsOf(
  seeds: readonly Clue[],
  free: ReadonlyMap<string | undefined, Position[]>,
  isTaken: IsTaken,
): Position[] {
  const placesOf = ({ key }: Clue): Position[] => free.get(key) ?? [];
  const shifts = new Map<string, Position>();
  for (const seed of seeds.toSorted((a, b) => placesOf(a).length - placesOf(b).length)) {
    for (const place of placesOf(seed).slice(0, LONGEST_RUN).filter((at) => !isTaken(at))) {
      const shift = { row: place.row - seed.row, column: place.column - seed.column };
      shifts.set(`${shift.row} ${shift.column}`, shift);
    }
  }
  return [...shifts.values()].slice(0, MOST_SHIFTS);
}

function scoreAsItIs(layout: Layout, block: readonly Clue[], isTaken: IsTaken): number {
  let score = 0;
  for (const [{ row, column }, clues] of groupBy(block, (clue) => layout.frameOf(clue))) {
    for (const [line, onRow] of groupBy(clues, (clue) => clue.row)) {
      const to = row.find(line);
      const view = { axis: "row", offsetOf: column.find, isTaken } as const;
      if (to) score += layout.evidence.weigh(sampleOf(onRow), to, view);
    }
  }
  return score;
}

/** The missing labels and all that they lead, parted where a row has none of those. */
function blocksOf({ clues }: Evidence, missing: ReadonlySet<number>): Clue[][] {
  const displaced = new Set(missing);
  const blocks: Clue[][] = [];
  let reach = -Infinity;
  // Leaders come before what they lead.
  for (const clue of clues.all) {
    const isLed = clues.leadersOf(clue).some((leader) => displaced.has(cellKey(leader)));
    if (!isLed && !missing.has(cellKey(clue))) continue;
    displaced.add(cellKey(clue));
    if (clue.row > reach + 1) blocks.push([]);
    itemAt(blocks, -1).push(clue);
    const area = clue.field?.area;
    reach = Math.max(reach, area?.axis === "row" && !isOpenEnded(area) ? area.roomEnd : clue.row);
  }
  return blocks;
}
