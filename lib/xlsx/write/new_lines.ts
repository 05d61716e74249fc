/** Gives a list's new lines, and inserted lines, the formats and formulas of the lines before. */
import { across, type Axis, LAST_LINE, type Span, within } from "../../address.ts";
import type { Shift } from "../../shift.ts";
import type { RowCell, RowModel } from "./guide_row.ts";

/** Lines that take after earlier ones. All positions are those after the insertions. */
export interface Copy {
  axis: Axis;
  /** The lines that are copied, in turn. */
  source: Span;
  /** The lines that get them. A streamed list's end is not known until it has come. */
  readonly target: Span;
  breadth: Span;
  /** For a list, its first line, whose styles stand in where the source has none, and its cells. */
  list?: { first: number; offsets: number[] };
}

/** Lists come before insertions, which fill in only what no list has claimed. */
export function copiesOf(shift: Shift): Copy[] {
  const lists = shift.growth.map((growth): Copy => {
    const { axis, pattern, breadth, first, offsets } = growth, cross = across(axis);
    const source = shift.span(axis, pattern), [low, high] = shift.span(cross, breadth);
    const list = {
      first: shift.line(axis, first),
      offsets: offsets.map((offset) => shift.line(cross, offset)),
    };
    return {
      ...{ axis, source, breadth: [low, high], list },
      get target(): Span {
        return [
          source[1] + 1,
          Math.max(growth.end, growth.inserted && shift.withInserted(axis, growth.roomEnd)),
        ];
      },
    };
  });
  const insertions = shift.growth.filter(({ inserted }) => inserted).map(
    ({ axis, roomEnd }): Copy => {
      const line = shift.line(axis, roomEnd);
      return {
        axis,
        source: [line, line],
        target: [line + 1, shift.withInserted(axis, roomEnd)],
        breadth: [1, LAST_LINE[across(axis)]],
      };
    },
  );
  return [...lists, ...insertions];
}

/** The line that a copy takes for one of its target's. */
export function sourceLine({ source: [first, last] }: Copy, line: number): number {
  return first + (line - last - 1) % (last - first + 1);
}

/** Fills a row from earlier rows. */
export function copyDown(
  row: RowModel,
  copies: readonly Copy[],
  earlier: (row: number) => RowModel | undefined,
): void {
  const claimed: Span[] = [];
  for (const copy of copies) {
    if (copy.axis !== "row" || !within(copy.target, row.number)) continue;
    const source = earlier(sourceLine(copy, row.number));
    for (const [column, cell] of source?.cells ?? []) {
      if (within(copy.breadth, column) && !claimed.some((span) => within(span, column))) {
        merge(row, column, cell, "row");
      }
    }
    for (const column of copy.list?.offsets ?? []) {
      merge(
        row,
        column,
        { style: earlier(copy.list!.first)?.cells.get(column)?.style ?? 0 },
        "row",
      );
    }
    if (source?.element && !row.element) {
      row.element = source.element.clone().set("hidden", undefined).set("collapsed", undefined);
    } else if (
      source?.element?.get("ht") && !/1|true/.test(row.element!.get("customHeight") ?? "") &&
      !claimed.length
    ) {
      row.element!.set("ht", source.element.get("ht")).set(
        "customHeight",
        source.element.get("customHeight"),
      );
    }
    claimed.push(copy.breadth);
  }
}

/** Fills a row's new columns from its earlier ones. */
export function copyRight(row: RowModel, copies: readonly Copy[]): void {
  const claimed: Span[] = [];
  for (const copy of copies) {
    if (copy.axis !== "column" || !within(copy.breadth, row.number)) continue;
    const { target, list } = copy;
    const marker = list?.offsets.includes(row.number) ? row.cells.get(list.first) : undefined;
    for (let column = target[0]; column <= target[1] && row.cells.size; column++) {
      if (claimed.some((span) => within(span, column))) continue;
      const source = row.cells.get(sourceLine(copy, column));
      if (source) merge(row, column, source, "column");
      if (marker) merge(row, column, { style: marker.style }, "column");
    }
    claimed.push(target);
  }
}

/** A cell keeps the style and content that the guide gave it. */
function merge({ cells }: RowModel, column: number, source: RowCell, axis: Axis): void {
  const own = cells.get(column), filled = source.filled?.repeats[axis] ? source.filled : undefined;
  if (own?.element?.children.length || own?.filled) return;
  const style = own?.style || source.style;
  if (style || filled) cells.set(column, { style, filled });
}
