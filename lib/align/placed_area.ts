import { LAST_LINE, positionOn, type Span } from "../grid/address.ts";
import { cellAt, type Sheet } from "../grid/sheet.ts";
import { isBlank } from "../guide/labels.ts";
import type { Area } from "../guide/model.ts";

/** Where an area of a list is in a form. */
export interface PlacedArea {
  area: Area;
  /** The form's name for the sheet. */
  sheet: string;
  /** The lines to read. */
  lines: Span;
  /** The line that was the area's first. */
  first: number;
  /** For each field, its column (or row, for a list that runs right). Undefined if it is lost. */
  offsets: readonly (number | undefined)[];
  /** How many lines its room has gained. */
  gained: number;
  /** Whether its pre-fill ends sooner than the guide's, as it does when lines were deleted. */
  isShort: boolean;
  /** Whether it ends at something else than it does in the guide. */
  isCut?: boolean;
  /** The lines that are no items, whatever they hold. */
  skipped?: ReadonlySet<number>;
  /**
   * The guide's line for one of the form's, or undefined for an inserted one. Without this, a line
   * is as far from the first as in the guide.
   */
  guideLine?(line: number): number | undefined;
}

/** An area on some lines of a form. */
export function placedArea(
  form: Sheet,
  area: Area,
  lines: Span,
  first: number,
  offsets: PlacedArea["offsets"],
): PlacedArea {
  const [, end] = lines;
  const isEmpty = (line: number): boolean =>
    offsets.every((at = 0) => isBlank(cellAt(form.rows, positionOn(area.axis, line, at))));
  const isShort = area.fields.some(({ prefill }) => {
    const last = prefill && first + prefill.last - area.first;
    return last && (last > end || isEmpty(last));
  });
  const growth = end === LAST_LINE[area.axis] ? 0 : end - first - (area.roomEnd - area.first);
  return { area, sheet: form.name, lines, first, offsets, gained: Math.max(growth, 0), isShort };
}
