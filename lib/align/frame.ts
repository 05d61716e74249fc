/** The best placement of some clues that keeps them on whole rows and columns. */
import { groupBy, itemAt } from "../base/collections.ts";
import { across, type Axis, positionOn } from "../grid/address.ts";
import { ascending, indexAfter } from "../grid/lines.ts";
import type { Clue } from "../guide/clues.ts";
import { type Area, isOpenEnded } from "../guide/model.ts";
import type { Evidence, IsTaken, View } from "./evidence.ts";
import { type Line, lineUp, type Match } from "./line_up.ts";

/** A placement that beats the runner-up by this much is certain. */
export const SURE = 4.5;

/** Where the guide's rows, or its columns, are in a form. */
export class LineMap {
  #origins: Map<number, number>;
  #from: number[];
  #to: number[];

  constructor(readonly matches = new Map<number, Match>(), readonly score = 0) {
    this.#origins = new Map([...matches].flatMap(([from, { to }]) => to ? [[to, from]] : []));
    this.#from = ascending(this.#origins.values());
    this.#to = ascending(this.#origins.keys());
  }

  /** Where a line is. One without clues goes with the line before it. */
  find = (line: number): number | undefined => {
    const match = this.matches.get(line);
    return match ? match.to : this.guess(line);
  };

  /** Where a line is, or would be if it were not gone. */
  guess(line: number): number {
    const near = this.#from[indexAfter(this.#from, line) - 1];
    return near === undefined ? line : line + (this.matches.get(near)?.to ?? near) - near;
  }

  /** The guide's line for one of the form's, unless it was inserted. */
  origin = (line: number): number | undefined => {
    const near = this.#to[indexAfter(this.#to, line) - 1] ?? 0;
    const origin = this.#origins.get(line) ?? line - near + (this.#origins.get(near) ?? 0);
    return this.find(origin) === line ? origin : undefined;
  };
}

/** Where rows and columns are. */
export type Frame = Record<Axis, LineMap>;

const RAREST = 3;
const MOST_TURNS = 5;
const MOST_WEIGHED = 16;

/** What a fit starts from. */
interface Start {
  /** The axis to line up first. */
  axis: Axis;
  /** How far the clues are thought to have moved. A whole sheet's rows start from its edge. */
  shift: { row?: number; column: number };
  isTaken: IsTaken;
}

/** Lines up each axis in turn, by what the other has shown, until nothing changes. */
export function fitFrame(evidence: Evidence, clues: readonly Clue[], start: Start): Frame {
  const { shift, isTaken } = start;
  const isBlock = shift.row !== undefined;
  const frame: Frame = { row: new LineMap(), column: new LineMap() };
  const areas = [...new Set(clues.flatMap(({ field }) => field?.area ?? []))];
  for (let turn = 0; turn < MOST_TURNS; turn++) {
    const axis = turn % 2 ? across(start.axis) : start.axis;
    const cross = across(axis);
    const offsetOf = turn ? frame[cross].find : (at: number) => at + (shift[cross] ?? 0);
    const own = areas.filter((area) => area.axis === axis);
    const lines = linesOf(evidence, clues, own, { axis, offsetOf, isTaken });
    const ends = {
      shift: isBlock ? shift[axis] : undefined,
      endsOpen: isBlock || own.some(isOpenEnded),
    };
    const { matches, score } = lineUp(lines, evidence.filled[axis], ends);
    settleRivals(lines.flatMap(({ at, isSpare }) => isSpare ? [] : matches.get(at) ?? []));
    const isSettled = turn > 1 && [...matches].every(([at, { to }]) => frame[axis].find(at) === to);
    frame[axis] = new LineMap(matches, score);
    if (isSettled) break;
  }
  return frame;
}

/** Whether a line has nothing but what lists repeat along it. */
export function isSpareLine(clues: readonly Clue[], axis: Axis): boolean {
  return clues.every(({ kind, field }) => kind === "other" || field?.area?.axis === axis);
}

/** The clues of a line that are weighed: enough of each kind, spread over its length. */
export function sampleOf(clues: readonly Clue[]): Clue[] {
  return [...groupBy(clues, ({ kind }) => kind).values()].flatMap((same) =>
    same.filter((_, at) => at % Math.ceil(same.length / MOST_WEIGHED) === 0)
  );
}

function linesOf(
  evidence: Evidence,
  clues: readonly Clue[],
  areas: readonly Area[],
  view: View,
): Line[] {
  const { axis, offsetOf } = view;
  const rarest = (sightings: number[][]): number[][] =>
    sightings.filter(({ length }) => length).sort((a, b) => a.length - b.length).slice(0, RAREST);
  const linesInPlace = (label: Clue): number[] =>
    evidence.linesWith(axis, label).filter((line) =>
      evidence.keyAt(positionOn(axis, line, offsetOf(label[across(axis)]) ?? 0)) === label.key
    );
  const waiting = areas.toSorted((a, b) => b.first - a.first);
  let roomEnd = -1;
  let previous = 0;
  return [...groupBy(clues, (clue) => clue[axis])].sort(([a], [b]) => a - b).map(([at, all]) => {
    const followsRoom = previous <= roomEnd;
    while (waiting.length && itemAt(waiting, -1).first <= at) {
      roomEnd = Math.max(roomEnd, waiting.pop()?.roomEnd ?? 0);
    }
    const isSpare = at <= roomEnd && isSpareLine(all, axis);
    const roomGap = isSpare || at > roomEnd ? "room's end" : "room";
    const labels = all.filter(({ kind }) => kind === "label");
    const sample = sampleOf(all);
    previous = at;
    return {
      at,
      gap: followsRoom || at <= roomEnd ? roomGap : "fixed",
      isSpare,
      sightings: rarest(labels.map((label) => evidence.linesWith(axis, label))),
      unique: rarest(labels.filter((label) => evidence.clues.isUnique(label)).map(linesInPlace)),
      weigh: (to) => evidence.weigh(sample, to, view),
    };
  });
}

/** Of lines that claim the same place, only one that is clearly surer than the rest keeps it. */
function settleRivals(matches: readonly Match[]): void {
  for (const rivals of groupBy(matches, ({ to }) => to).values()) {
    const [first, second] = rivals.sort((a, b) => b.margin - a.margin);
    if (!first || !second) continue;
    for (const loser of rivals.slice(first.margin - second.margin < 1 ? 0 : 1)) {
      loser.to = undefined;
    }
  }
}
