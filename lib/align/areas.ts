/** Finds each list's lines: those between the cells that the layout has placed around it. */
import { groupBy, itemAt } from "../base/collections.ts";
import { type Problem, quoted, warning } from "../base/errors.ts";
import {
  across,
  address,
  type Axis,
  LAST_LINE,
  type Position,
  positionOn,
} from "../grid/address.ts";
import { ascending, indexAfter } from "../grid/lines.ts";
import { cellAt } from "../grid/sheet.ts";
import type { Cell } from "../grid/workbook.ts";
import type { Clue } from "../guide/clues.ts";
import { isLike } from "../guide/find_labels.ts";
import { headOf } from "../guide/heads.ts";
import { constantOf, isAnswer } from "../guide/labels.ts";
import { type Area, type Field, isOpenEnded, rangeOf } from "../guide/model.ts";
import { RangeIndex } from "../guide/range_index.ts";
import type { LineMap } from "./frame.ts";
import type { Layout } from "./layout.ts";
import { type PlacedArea, placedArea } from "./placed_area.ts";

// A line that looks like an item still is one after so many blank lines past the room.
const WIDEST_GAP = 6;

/** Places all areas of a sheet. In a translation, labels in other words are still labels. */
export function placeAreas(
  layout: Layout,
  isTranslated: boolean,
): { areas: PlacedArea[]; problems: Problem[] } {
  const { guide, clues } = layout.evidence;
  const finders = guide.areas.map((area) => new AreaFinder(layout, area, isTranslated));
  const rooms = new RangeIndex(
    guide.areas.flatMap((value) => value.fields.map((field) => ({ range: rangeOf(field), value }))),
  );
  // A field sheet may give a list's cells a second key.
  const isApart = ({ row, column, area }: Field): boolean =>
    rooms.along("row", [row, row], column).every(({ value }) => value === area);
  // No list runs into a label, a single field or another list, wherever those have moved.
  const fixed = [
    ...[...clues.labels.values()].flat().flatMap((label) => layout.find(label) ?? []),
    ...guide.singles.filter(isApart).flatMap((field) => layout.locate(field) ?? []),
    ...finders.filter(({ area }) => area.fields.every(isApart)).flatMap((finder) =>
      finder.placesOn(finder.start)
    ),
  ];
  const walls = { row: wallsOn("row", fixed), column: wallsOn("column", fixed) };
  const areas = finders.map((finder) => finder.placeBefore(walls[finder.area.axis]));
  return { areas, problems: finders.flatMap(({ problems }) => problems) };
}

function wallsOn(axis: Axis, places: readonly Position[]): Map<number, number[]> {
  const strips = [...groupBy(places, (place) => place[across(axis)])];
  return new Map(strips.map(([at, all]) => [at, ascending(all.map((place) => place[axis]))]));
}

/** Seeks one area's lines. Its start is known at once, as that ends the lists before it. */
class AreaFinder {
  readonly problems: Problem[] = [];
  /** The first line to read. */
  readonly start: number;
  #first: number;
  #offsets: (number | undefined)[];
  #lines: LineMap;
  #skipped = new Set<number>();

  constructor(readonly layout: Layout, readonly area: Area, readonly isTranslated: boolean) {
    const { axis, fields } = area;
    const cross = across(axis);
    this.#offsets = fields.map((field) => layout.frameOf(field)[cross].find(field[cross]));
    const leading = itemAt(fields, Math.max(this.#offsets.findIndex(Boolean), 0));
    this.#lines = layout.frameOf(leading)[axis];
    this.#first = this.#lines.find(area.first) ?? this.#lines.guess(area.first - 1) + 1;
    this.start = this.#findStart();
  }

  /** The area's cells on a line of the form. */
  placesOn(line: number): Position[] {
    return this.#offsets.flatMap((offset) =>
      offset ? positionOn(this.area.axis, line, offset) : []
    );
  }

  /** The area, given for each column the lines that belong to something else. */
  placeBefore(walls: ReadonlyMap<number, readonly number[]>): PlacedArea {
    const { area, start } = this;
    const limit = Math.min(...this.#offsets.map((offset = 0) => {
      const lines = walls.get(offset) ?? [];
      const wall = lines[indexAfter(lines, Math.max(start, ...this.#skipped))];
      return wall ? wall - 1 : LAST_LINE[area.axis];
    }));
    const end = isOpenEnded(area) ? limit : this.#findEnd(limit);
    const isCut = end === limit && !this.#neighbours(area.roomEnd, 1)
      .some((clue) => this.layout.locate(clue)?.[area.axis] === limit + 1);
    const { form } = this.layout.evidence;
    const placed = placedArea(form, area, [start, end], this.#first, this.#offsets);
    const guideLine = itemAt(area.fields, 0).isMapped ? this.#lines.origin : undefined;
    return { ...placed, skipped: this.#skipped.size ? this.#skipped : undefined, guideLine, isCut };
  }

  /** A list starts right after its head, as blank lines between them may have been deleted. */
  #findStart(): number {
    const { layout, area: { axis, first } } = this;
    const { header, example } = headOf(layout.evidence.guide, this.area);
    const labels = header.flatMap((label) => label ?? []);
    const head = labels.find((label) => layout.find(label)) ?? labels[0];
    const top = head && layout.frameOf(head)[axis].find(head[axis]);
    const sample = example.find(Boolean);
    const [above] = this.#neighbours(sample?.[axis] ?? first, -1);
    if (!head || !top) {
      if (head && !this.#lines.find(first)) this.#offsets.fill(undefined);
      if (above?.field?.area) return this.#first;
      return Math.min(this.#lines.guess(first - 1) + 1, this.#first);
    }
    const floor = Math.max(top, above && this.#lines.find(above[axis]) || 0);
    const sampleLine = sample && this.#lines.find(sample[axis]) || 0;
    if (sampleLine > top && !this.#isTypedOver(example, sampleLine)) this.#skipped.add(sampleLine);
    if (sample) this.#first = Math.max(sampleLine, floor) + first - sample[axis];
    else this.#first = floor + first - (above ?? head)[axis];
    return floor + 1;
  }

  /**
   * An example line that holds other values is an item.
   *
   *     Store           Quantity
   *     Example: Yard   2            typed over with   Workshop   4
   */
  #isTypedOver(example: readonly (Partial<Clue> | undefined)[], line: number): boolean {
    const cells = this.#cellsOn(line);
    const kept = cells.filter((cell, at) => isLike(cell, example[at] ?? {}));
    const typed = cells.filter((cell) => constantOf(cell) !== undefined && !kept.includes(cell));
    if (!typed.length || this.isTranslated) return false;
    if (kept.length >= typed.length || typed.every((cell) => typeof cell === "string")) {
      this.#warn(
        line,
        "the form's own line was changed, and is read as an item; check that it is one",
      );
    }
    return true;
  }

  /** The last line to read. `limit` is the last before anything else that is placed. */
  #findEnd(limit: number): number {
    const { layout, area: { axis, first, roomEnd, fields } } = this;
    const { isMapped } = itemAt(fields, 0);
    const lastLine = isMapped && this.#lines.find(roomEnd) || 0;
    const asLong = Math.min(limit, Math.max(this.#first + roomEnd - first, lastLine));
    let bounds = this.#neighbours(roomEnd, 1);
    // A marker's room may end at a label that is merged into its columns, or at a table's totals.
    if (!isMapped && bounds[0]?.[axis] !== roomEnd + 1) {
      bounds = layout.evidence.clues.on(axis, roomEnd + 1);
    }
    const own = bounds.filter((clue) => layout.frameOf(clue)[axis] === this.#lines);
    const bound = own.find(({ value }) => value !== undefined) ?? own[0] ?? bounds[0];
    const line = bound && own.length && this.#lines.find(bound[axis]) || 0;
    if (bound && line >= this.start && !this.#isOverrun(own, line)) {
      const roomy = Math.max(line - (bound[axis] - roomEnd), this.start - 1);
      return this.#runOn(Math.min(limit, roomy), Math.min(limit, line - 1));
    }
    if (bound?.kind !== "label" || bound[axis] > roomEnd + 1 || layout.find(bound)) {
      return isMapped ? this.#runOn(asLong, limit) : limit;
    }
    const what = bound.value === undefined ? "the line" : `the label ${quoted(bound.value)}`;
    const message = `${what} that ends the list ${line ? "was typed over" : "is gone"}, ` +
      "so the list was read on; check its last items";
    this.#warn(Math.min(line || limit, asLong + 1), message, "list-overrun");
    return limit;
  }

  /** A room goes on over lines that are dressed like it, follow its items, or look like items. */
  #runOn(end: number, limit: number): number {
    const { evidence } = this.layout;
    const { axis, roomEnd, fields } = this.area;
    const last = { ...itemAt(fields, 0), [axis]: roomEnd };
    const countOn = (line: number): number => this.#cellsOn(line).filter(isAnswer).length;
    const reach = Math.min(limit, evidence.filled[axis].at(-1) ?? 0);
    for (let line = end + 1; line <= Math.min(reach, end + 1 + WIDEST_GAP); line++) {
      const least = countOn(line - 1) ? 1 : Math.min(fields.length, 2);
      const dress = evidence.compareDress(last, positionOn(axis, line, this.#offsets[0] ?? 1));
      if (countOn(line) >= least || (dress === "same" && line === end + 1)) end = line;
    }
    return end;
  }

  /**
   * Whether items were typed over the labels that end a list.
   *
   *     Seeds   40
   *     Spade   12       <- was "Total"
   */
  #isOverrun(bounds: readonly Clue[], line: number): boolean {
    const { layout } = this;
    const isIntact = (clue: Clue): boolean =>
      !!layout.find(clue) ||
      isLike(cellAt(layout.evidence.form.rows, layout.locate(clue) ?? clue), clue);
    const labels = bounds.filter(({ kind }) => kind === "label");
    if (this.isTranslated || !labels.length || labels.some(isIntact)) return false;
    const values = this.#cellsOn(line).filter((cell) => constantOf(cell) !== undefined);
    const isItem = values.length > bounds.length || this.#cellsOn(line - 1).some(isAnswer) ||
      values.some((cell) => typeof cell !== "string");
    if (!values.length || isItem) return true;
    this.#warn(line, `${quoted(values[0])} is taken for the label that ends the list, not an item`);
    return false;
  }

  /** The clues on the nearest line before or after one of the guide's, in the area's own columns. */
  #neighbours(from: number, step: 1 | -1): Clue[] {
    const { axis, fields } = this.area;
    const { clues } = this.layout.evidence;
    const near = fields.flatMap((field) =>
      clues.next(axis, { ...field, [axis]: from }, step) ?? []
    );
    const line = step * Math.min(...near.map((clue) => step * clue[axis]));
    return near.filter((clue) => clue[axis] === line);
  }

  #cellsOn(line: number): (Cell | undefined)[] {
    const { rows } = this.layout.evidence.form;
    return this.#offsets.map((offset = 0) =>
      cellAt(rows, positionOn(this.area.axis, line, offset))
    );
  }

  #warn(line: number, message: string, code?: "list-overrun"): void {
    const cell = address(this.placesOn(line)[0] ?? positionOn(this.area.axis, line, 1));
    const where = { sheet: this.layout.evidence.form.name, cell, path: this.area.key };
    this.problems.push(warning(code ?? "doubtful-item", message, where));
  }
}
