/** What alignment gives the reader, and the placements that need no search. */
import type { Problem } from "../base/errors.ts";
import { cellKey, type Position } from "../grid/address.ts";
import { cellAt, type Sheet } from "../grid/sheet.ts";
import { isLabel } from "../guide/find_labels.ts";
import { isBlank } from "../guide/labels.ts";
import { type Landmark, offsetsOf, type SheetModel } from "../guide/model.ts";
import { hasMoved, outlineOf } from "../guide/outline.ts";
import { placedArea } from "./placed_area.ts";
import { type Accounts, isGuides, Strays } from "./strays.ts";

/** A label that is not in its place, and that place if it can be told. */
export interface ChangedLabel {
  label: Landmark;
  place: Position | undefined;
}

/** Where the fields of a guide's sheet are in a form's. */
export interface Placement extends Accounts {
  /** The form's sheet. A merged value is in each of its items, and one from a label in its field. */
  form: Sheet;
  /** The cell of each of the guide's singles. Undefined if it is lost. */
  singles: (Position | undefined)[];
  /** Where any other cell of the guide is, if that can be told. */
  locate(position: Position): Position | undefined;
  problems: Problem[];
  changed: ChangedLabel[];
  moves: string[];
  /** The values that nothing accounts for. */
  strays: Pick<Strays, "count" | "cells">;
}

/** The guide's own coordinates. */
export function placeFixed(guide: SheetModel, form: Sheet): Placement {
  const { points } = outlineOf(guide);
  return {
    guide,
    form,
    singles: guide.singles,
    areas: guide.areas.map((area) =>
      placedArea(form, area, [area.first, area.roomEnd], area.first, offsetsOf(area))
    ),
    locate: (position) => position,
    explains: (place, cell) => points.has(cellKey(place)) || isGuides(guide, place, cell),
    problems: [],
    changed: [],
    moves: [],
    strays: { count: 0, cells: [] },
  };
}

/** The guide's own coordinates, if every label is in place and no value is astray. */
export function placeUnchanged(guide: SheetModel, form: Sheet): Placement | undefined {
  if (!guide.landmarks.every((label) => isLabel(cellAt(form.rows, label), label))) return undefined;
  const { points, trailing, isTrailing, tails } = outlineOf(guide);
  if (tails.some((tail) => hasMoved(tail, form))) return undefined;
  const placement = placeFixed(guide, form);
  const empty = trailing.filter((field) => isBlank(cellAt(form.rows, field)));
  // With the answers' column deleted, a list that runs right closes the gap unseen.
  const isInList = ({ column }: Position): boolean =>
    guide.areas.some(({ axis, first }) => axis === "column" && first <= column);
  if (empty.length === trailing.length && empty.some(isInList)) return undefined;
  // An empty field's answer may have been pushed into an input cell that has no field.
  const explains: Placement["explains"] = (place, cell) =>
    empty.length && isTrailing(place) && typeof cell !== "object"
      ? points.has(cellKey(place)) || cell === cellAt(guide.cells?.rows ?? [], place)
      : placement.explains(place, cell);
  return new Strays({ ...placement, explains }, 1).add(form.rows).count ? undefined : placement;
}
