/**
 * Lines up the guide's rows, or its columns, with a form's, as `diff` does with lines of text.
 * A placement scores the evidence on its lines, less the cost of the edits that it takes.
 */
import { itemAt } from "../base/collections.ts";
import { ascending, hasLine, indexAfter } from "../grid/lines.ts";

/** A line of the guide that has clues. */
export interface Line {
  at: number;
  /** What comes between it and the line before: a list's room, maybe with its end, or neither. */
  gap: "fixed" | "room" | "room's end";
  /** Whether it is only a list's line, which people delete freely. */
  isSpare: boolean;
  /** For each of its rarest labels, the form's lines that have it. */
  sightings: readonly (readonly number[])[];
  /** Those of labels that the guide has only here. One that the form has once is an anchor. */
  unique: readonly (readonly number[])[];
  /** The evidence that it is this line of the form. */
  weigh(to: number): number;
}

/** Where a line is, where else it might be, and how much worse that scores. Undefined is gone. */
export interface Match {
  to: number | undefined;
  runnerUp: number | undefined;
  margin: number;
}

/** One choice for a line. */
interface Choice {
  /** The form's line for the last line, this or earlier, that is kept. */
  to: number;
  /** How far the lines after it have moved, if nothing more is edited. */
  shift: number;
  /** The widest gap since that line. */
  gap: Line["gap"];
  /** The score of its own line, and the best scores up to and with it, and after it. */
  own: number;
  before: number;
  ahead: number;
  /** The choices for the line before that it can follow, and at what cost. */
  steps: { last: Choice; cost: number }[];
  isGone: boolean;
}

const COST = { edit: 3, growth: 1, perLine: 0.05, filled: 1.5, gone: 4, spare: 0.2, move: 5 };
const MOST_COUNTED = 3;
const CHOICES_KEPT = 10;
const NEARBY = [0, 1, -1, 2, -2, 3, 4];
const UNSCORED = { gap: "fixed", own: 0, before: 0, ahead: -Infinity, isGone: false } as const;

/**
 * `filled` are the form's lines that hold anything. A block starts from a `shift`, and a sheet from
 * its edge. Past an open end, one line counts.
 */
export function lineUp(
  lines: readonly Line[],
  filled: readonly number[],
  { shift, endsOpen }: { shift: number | undefined; endsOpen: boolean },
): { matches: Map<number, Match>; score: number } {
  const to = shift === undefined ? 0 : (lines[0]?.at ?? 1) + shift - 1;
  const start: Choice = { ...UNSCORED, to, shift: shift ?? 0, steps: [] };
  const anchors = ascending(
    lines.flatMap(({ unique }) => unique.find(({ length }) => length === 1) ?? []),
  );
  const shiftsAhead = shiftsOfNextAnchors(lines);
  let previous = [start];
  const layers = lines.map((line, index) => {
    const places = placesToTry(line, previous, filled, itemAt(shiftsAhead, index));
    const kept = best(
      places.map((to) => withLine(previous, line, to, filled, anchors)),
      CHOICES_KEPT,
    );
    const gone = best(previous.map((last) => withoutLine(last, line)), CHOICES_KEPT / 2);
    previous = best([...kept, ...gone]);
    return { at: line.at, choices: previous };
  });
  const reach = lines.at(-1)?.isSpare ? 1 : 2;
  for (const last of previous) {
    last.ahead = -costBetween(filled, last.to, endsOpen ? last.to + reach : Infinity);
  }
  for (const { ahead, own, steps } of layers.flatMap(({ choices }) => choices).reverse()) {
    for (const { last, cost } of steps) last.ahead = Math.max(last.ahead, ahead + own - cost);
  }
  const matches = new Map(layers.map(({ at, choices }) => [at, matchOf(choices)]));
  return { matches, score: start.ahead };
}

/** To go back, or to or past another line's anchor, takes a label of the line's own. */
function withLine(
  previous: readonly Choice[],
  line: Line,
  to: number,
  filled: readonly number[],
  anchors: readonly number[],
): Choice {
  const isLabelled = line.sightings.some((lines) => hasLine(lines, to));
  const isUnique = line.unique.some((lines) => hasLine(lines, to));
  const anchorBefore = isLabelled ? 0 : anchors[indexAfter(anchors, to) - 1] ?? 0;
  const steps: Choice["steps"] = [];
  for (const last of previous) {
    if (last.to > to && isUnique) steps.push({ last, cost: COST.move });
    if (last.to >= to || (anchorBefore && last.to < anchorBefore)) continue;
    steps.push({ last, cost: editCost(last, line, to, filled) });
  }
  const own = steps.length ? line.weigh(to) : 0;
  const before = own + Math.max(...steps.map(({ last, cost }) => last.before - cost));
  return { ...UNSCORED, to, shift: to - line.at, own, before, steps };
}

function withoutLine(last: Choice, line: Line): Choice {
  // Lines that are next to each other go in one edit.
  const isFurther = last.isGone && last.own < -COST.spare;
  const own = line.isSpare ? -COST.spare : -COST.gone / (isFurther ? 4 : 1);
  const gap = last.gap === "room's end" || line.gap === "fixed" ? last.gap : line.gap;
  const scores = { own, before: last.before + own, steps: [{ last, cost: 0 }] };
  return { ...UNSCORED, to: last.to, shift: last.shift - 1, gap, isGone: true, ...scores };
}

function best(choices: Choice[], count = Infinity): Choice[] {
  const possible = choices.filter(({ before }) => before > -Infinity);
  return possible.sort((a, b) => b.before - a.before).slice(0, count);
}

/** The cost of the edits between two lines that are kept in order. */
function editCost(last: Choice, line: Line, to: number, filled: readonly number[]): number {
  const gained = to - line.at - last.shift;
  const isRoom = line.gap !== "fixed" || last.gap !== "fixed";
  const unexplained = isRoom ? 0 : costBetween(filled, last.to, to);
  if (!gained) return unexplained;
  if (line.gap === "room's end" || last.gap === "room's end") return unexplained + COST.growth;
  return unexplained + COST.edit + Math.min(Math.abs(gained) * COST.perLine, 1);
}

/** The cost of the form's lines between two, which hold values that nothing explains. */
function costBetween(filled: readonly number[], after: number, before: number): number {
  const count = indexAfter(filled, before - 1) - indexAfter(filled, after);
  return COST.filled * Math.min(count, MOST_COUNTED);
}

/** Only a few places are worth weighing, which keeps the cost linear. `previous` is best first. */
function placesToTry(
  { at, sightings }: Line,
  previous: readonly Choice[],
  filled: readonly number[],
  shiftAhead: number,
): number[] {
  const places = new Set([at + shiftAhead, ...sightings.map((lines) => itemAt(lines, -1))]);
  for (const { shift } of previous) places.add(at + shift);
  for (const { to, shift } of previous.slice(0, MOST_COUNTED)) {
    for (const step of NEARBY) places.add(at + shift + step);
    for (const lines of [filled, ...sightings]) {
      for (const next of [indexAfter(lines, to), indexAfter(lines, at + shift)]) {
        for (const place of lines.slice(Math.max(next - 1, 0), next + 2)) places.add(place);
      }
    }
  }
  return [...places].filter((place) => place >= 1);
}

/** For each line, how far the next one has moved whose label the form has just once. */
function shiftsOfNextAnchors(lines: readonly Line[]): number[] {
  let shift = 0;
  return lines.toReversed().map(({ at, sightings: [rarest] }) => {
    if (rarest?.length === 1) shift = itemAt(rarest, 0) - at;
    return shift;
  }).reverse();
}

function matchOf(choices: readonly Choice[]): Match {
  const total = (choice: Choice): number => choice.before + choice.ahead;
  const placeOf = (choice: Choice): number | undefined => choice.isGone ? undefined : choice.to;
  // Of places that tie, the last is taken each time, so that all lines follow one placement.
  const ranked = choices.toSorted((a, b) => Math.round((total(b) - total(a)) * 1e6) || b.to - a.to);
  const winner = itemAt(ranked, 0);
  const second = ranked.find((choice) => placeOf(choice) !== placeOf(winner));
  const margin = second ? total(winner) - total(second) : Infinity;
  return { to: placeOf(winner), runnerUp: second && placeOf(second), margin };
}
