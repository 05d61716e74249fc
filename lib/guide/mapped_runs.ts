/** How the cells of a list's fields are shared out among its items. */
import { itemAt } from "../base/collections.ts";
import {
  across,
  AXES,
  type Axis,
  LAST_LINE,
  overlap,
  rangeName,
  rangeOn,
} from "../grid/address.ts";
import type { Patch } from "./cell_names.ts";

/** A field's cells for some items in a row: those of the first, which the others have a line further on. */
export interface Run {
  patches: Patch[];
  axis: Axis;
  /** How many items. Infinity for an open end. */
  length: number;
}

/** How many lines a patch has along an axis. */
export function lengthOf({ range }: Patch, axis: Axis): number {
  const [first, last] = range[axis];
  return last === LAST_LINE[axis] && first < last ? Infinity : last - first + 1;
}

/** Whether a patch has more than one row and more than one column. */
export function isGrid(patch: Patch): boolean {
  return AXES.every((axis) => lengthOf(patch, axis) > 1);
}

/** How many items some runs hold. */
export function countOf(runs: readonly Run[]): number {
  return runs.reduce((count, { length }) => count + length, 0);
}

/** A cell per item, for a field of the item itself. */
export function runsOfCells(patches: readonly Patch[]): Run[] {
  return patches.map((patch) => {
    const axis = lengthOf(patch, "column") > 1 ? "column" : "row";
    return { patches: [firstLineOf(patch, axis)], axis, length: lengthOf(patch, axis) };
  });
}

/**
 * A line per item, for a list that lies across the lines of the list that it is in.
 *
 *     Staff    [C5] [D5] [E5]       C5:E6, or C5:C6,D5:D6,E5:E6
 *     Travel   [C6] [D6] [E6]
 *
 * Cells that are named again, as headings over all lines are (C4:E4,C4:E4), belong to the next item.
 */
export function runsOfLines(patches: readonly Patch[], axis: Axis): Run[] | undefined {
  const runs: Run[] = [];
  for (const patch of patches) {
    const line = firstLineOf(patch, axis);
    const length = lengthOf(patch, axis);
    const last = runs.at(-1);
    const isBeside = last?.length === length &&
      itemAt(last.patches, 0).range[axis][0] === line.range[axis][0] &&
      !last.patches.some(({ sheet, range }) => sheet === line.sheet && overlap(range, line.range));
    if (isBeside) last.patches.push(line);
    else runs.push({ patches: [line], axis, length });
  }
  const isList = ({ patches }: Run): boolean => {
    const width = patches.reduce((sum, patch) => sum + lengthOf(patch, across(axis)), 0);
    return width > 1 && width < Infinity;
  };
  return runs.every(isList) ? runs : undefined;
}

/**
 * As many areas for each item, for a list inside repeated blocks.
 *
 *     Project [B1]                  A3:A4,A8:A9
 *       [A3]
 *       [A4]
 *     Project [B6]
 *       [A8]
 *       [A9]
 */
export function runsOfBlocks(patches: readonly Patch[], count: number): Run[] | undefined {
  const each = patches.length / count;
  if (!Number.isInteger(each) || !each) return undefined;
  return Array.from({ length: count }, (_, block): Run => {
    return { patches: patches.slice(block * each, (block + 1) * each), axis: "row", length: 1 };
  });
}

/** Cuts the runs of a list's fields wherever any of them ends. Each cut has a run of each field. */
export function cutAlike(fields: readonly (readonly Run[])[]): Run[][] {
  const waiting = fields.map((runs) => runs.toReversed());
  const cuts: Run[][] = [];
  while (waiting.every((runs) => runs.length)) {
    const length = waiting.reduce(
      (least, runs) => Math.min(least, itemAt(runs, -1).length),
      Infinity,
    );
    cuts.push(waiting.map((runs) => {
      const run = itemAt(runs.splice(-1), 0);
      if (run.length > length) runs.push(withoutFirst(run, length));
      return { ...run, length };
    }));
  }
  return cuts;
}

/**
 * Whether an item of several fields has them in the columns of a longer cut, and so is one more
 * line of that table.
 *
 *     Staff    [B2] [C2]      <- B2,B4:B5 and C2,C4:C5
 *     Travel
 *              [B4] [C4]
 *              [B5] [C5]
 */
export function isInColumnsOf(item: readonly Run[], table: readonly Run[]): boolean {
  const cross = across(itemAt(table, 0).axis);
  const columnOf = ({ patches }: Run): string =>
    patches.map(({ sheet, range }) => `${sheet} ${range[cross]}`).join();
  return item.length > 1 && item.every((run, at) => columnOf(run) === columnOf(itemAt(table, at)));
}

/** Each cell of some patches that are one line wide. */
export function cellsOf(patches: readonly Patch[]): Patch[] {
  return runsOfCells(patches).flatMap((run) =>
    Array.from({ length: run.length }, (_, at) => itemAt(withoutFirst(run, at).patches, 0))
  );
}

/** Patches as a message shows them. */
export function spellPatches(patches: readonly Patch[]): string {
  const shown = patches.slice(0, 3).map(({ range }) => rangeName(range));
  return shown.join(",") + (patches.length > shown.length ? ",..." : "");
}

function firstLineOf({ sheet, range }: Patch, axis: Axis): Patch {
  const [first] = range[axis];
  return { sheet, range: rangeOn(axis, [first, first], range[across(axis)]) };
}

function withoutFirst({ patches, axis, length }: Run, count: number): Run {
  const moved = patches.map(({ sheet, range }): Patch => {
    const line = range[axis][0] + count;
    return { sheet, range: rangeOn(axis, [line, line], range[across(axis)]) };
  });
  return { patches: moved, axis, length: length - count };
}
