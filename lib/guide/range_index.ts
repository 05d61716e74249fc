import { getOrMake, itemAt } from "../base/collections.ts";
import {
  across,
  type Axis,
  contains,
  type Position,
  type Range,
  type Span,
  within,
} from "../grid/address.ts";
import { search } from "../grid/search.ts";
import type { Sheet } from "../grid/sheet.ts";

/** Something that covers a range. */
export interface Covering<Value> {
  range: Range;
  value: Value;
}

/** The coverings that cross one column or row, by where they start. */
interface Strip<Value> {
  coverings: Covering<Value>[];
  /** For each, the last line that it or an earlier one reaches. */
  reaches: number[];
}

// To pass over so few is quicker than to sort them into strips.
const FEW = 32;

/** Finds what covers a cell without passing over all of a sheet's ranges for each. */
export class RangeIndex<Value> {
  readonly all: readonly Covering<Value>[];
  #strips = { row: new Map<number, Strip<Value>>(), column: new Map<number, Strip<Value>>() };

  constructor(coverings: readonly Covering<Value>[]) {
    this.all = coverings;
  }

  /** What covers a cell. */
  at(position: Position): Value | undefined {
    if (this.all.length <= FEW) {
      for (const { range, value } of this.all) if (contains(range, position)) return value;
      return undefined;
    }
    const { row, column } = position;
    const { coverings, reaches } = this.#strip("row", column);
    const found = coverings[search(reaches.length, (at) => itemAt(reaches, at) >= row)];
    return found && within(found.range.row, row) ? found.value : undefined;
  }

  /** What covers any of some lines of `axis`, in the column or row at `offset`. */
  along(axis: Axis, [first, last]: Span, offset: number): Covering<Value>[] {
    const { coverings, reaches } = this.#strip(axis, offset);
    const start = search(reaches.length, (at) => itemAt(reaches, at) >= first);
    const end = search(reaches.length, (at) => itemAt(coverings, at).range[axis][0] > last);
    return coverings.slice(start, end).filter(({ range }) => range[axis][1] >= first);
  }

  #strip(axis: Axis, offset: number): Strip<Value> {
    return getOrMake(this.#strips[axis], offset, () => {
      const coverings = this.all.filter(({ range }) => within(range[across(axis)], offset));
      coverings.sort((a, b) => a.range[axis][0] - b.range[axis][0]);
      let reach = 0;
      const reaches = coverings.map(({ range }) => reach = Math.max(reach, range[axis][1]));
      return { coverings, reaches };
    });
  }
}

const mergeIndexes = new WeakMap<Sheet["merges"], RangeIndex<Range>>();

/** A sheet's merges. */
export function mergesOf({ merges }: Sheet): RangeIndex<Range> {
  return getOrMake(
    mergeIndexes,
    merges,
    () => new RangeIndex(merges.map((range) => ({ range, value: range }))),
  );
}
