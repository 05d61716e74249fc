/** Finds where each field of a guide's sheet is in a form's. `docs/layout.md` gives the rules. */
import { across, address, AXES, cellKey, type Position, within } from "../../address.ts";
import { FormError, type Problem, quoted, warning } from "../../errors.ts";
import { constantOf, isBlank } from "../../guide/labels.ts";
import { type Field, fieldsOf, type Landmark, type SheetModel } from "../../guide/model.ts";
import { cellAt, type Sheet } from "../../sheet.ts";
import type { PlacedList } from "../list_reader.ts";
import {
  type ChangedLabel,
  changedWarning,
  describeMoves,
  movedWarning,
  strayWarning,
} from "./changes.ts";
import { findHits, isLandmark } from "./hits.ts";
import { findEnd } from "./list_end.ts";
import { findOffsets, findStart } from "./list_start.ts";
import { lostField } from "./lost_field.ts";
import { pinReworded } from "./reworded.ts";
import { findStrays, type Strays } from "./strays.ts";
import { Survey } from "./survey.ts";
import { pinUnlabelled } from "./unlabelled.ts";

export interface Placement {
  guide: SheetModel;
  form: Sheet;
  /** The cell of each single value. */
  singles: Position[];
  lists: PlacedList[];
  problems: Problem[];
  changed: ChangedLabel[];
  moves: string[];
  strays: Strays;
}

const pointsOf = new WeakMap<SheetModel, Set<number>>();

export function placeFixed(guide: SheetModel, form: Sheet): Placement {
  return placeFields(new Survey(guide, form));
}

export function placeByLabels(guide: SheetModel, form: Sheet): Placement {
  if (guide.landmarks.every((landmark) => isLandmark(cellAt(form.rows, landmark), landmark))) {
    const survey = new Survey(guide, form), placement = placeFields(survey);
    if (!pointsOf.has(guide)) {
      pointsOf.set(guide, new Set([...guide.landmarks, ...guide.singles].map(cellKey)));
    }
    if (!findStrays(survey, pointsOf.get(guide)!, placement.lists).count) return placement;
  }
  const labels = guide.landmarks.filter(({ value }) => value !== undefined);
  const hits = findHits(guide.landmarks, form.rows),
    missing = labels.filter(({ key }) => !hits.has(key));
  const hasNone = missing.length === labels.length && labels.length > 0;
  const survey = new Survey(guide, form, hasNone ? undefined : hits);
  const isMostlyMissing = missing.length * 2 > labels.length;
  survey.isTranslated = hasNone ||
    (isMostlyMissing && isTranslation(guide, form, missing));
  if (!hasNone) {
    for (const axis of AXES) pinReworded(survey, axis);
    for (const axis of AXES) pinUnlabelled(survey, axis);
  }
  const placement = placeFields(survey), { problems, lists } = placement;
  const places = guide.landmarks.map((landmark) =>
    survey.place(landmark) ?? exactGuess(survey, landmark)
  );
  const claimed = [...places.filter((place) => place !== undefined), ...placement.singles];
  const isInList = (place: Position | undefined): boolean =>
    !!place && lists.some((list) => covers(list, place));
  const changed = guide.landmarks.map((label, at) => ({ label, place: places[at] }))
    .filter(({ label, place }) =>
      label.value !== undefined && !(place && isLandmark(cellAt(form.rows, place), label))
    );
  const strays = findStrays(survey, new Set(claimed.map(cellKey)), lists);
  if (isMostlyMissing && !hasShape(survey, changed, strays)) throw wrongForm(survey, missing[0]!);
  guide.singles.forEach((field, at) =>
    checkSingle(survey, field, placement.singles[at]!, changed, strays, isInList)
  );
  const moves = describeMoves(survey, lists);
  if (moves.length) problems.push(movedWarning(form.name, moves));
  const reworded = changed.filter(({ label, place }) =>
    !isInList(place) &&
    !(place && hits.has(label.key) && survey.isSomeLandmark(cellAt(form.rows, place)))
  );
  if (hasNone) {
    const message = `none of the sheet's labels, such as ${
      quoted(labels[0]!.value)
    }, was found, so it was read by fixed coordinates`;
    problems.push(warning("labels-missing", message, { sheet: form.name }));
  } else if (reworded.length) problems.push(changedWarning(survey, reworded));
  if (strays.count) problems.push(strayWarning(form.name, strays));
  return { ...placement, changed, moves, strays };
}

function placeFields(survey: Survey): Placement {
  const { guide, form } = survey, problems: Problem[] = [];
  const singles = guide.singles.map((field) => {
    const place = survey.place(field);
    if (place) return place;
    throw lostField(survey, field, survey.find("row", field.row) ? "column" : "row");
  });
  const lists = guide.lists.map((list): PlacedList => {
    const offsets = findOffsets(survey, list), { first, start } = findStart(survey, list, offsets);
    const end = findEnd(survey, list, offsets, start, problems), after = list.roomEnd + 1;
    const gained = Math.max(survey.lines[list.axis].guess(after) - after - (first - list.first), 0);
    return { list, sheet: form.name, lines: [start, end], first, offsets, gained };
  });
  return {
    guide,
    form,
    singles,
    lists,
    problems,
    changed: [],
    moves: [],
    strays: { count: 0, cells: [] },
  };
}

/** Whether text stands in place of all missing labels, which are more than one list's header. */
function isTranslation(
  { lists }: SheetModel,
  { rows }: Sheet,
  missing: readonly Landmark[],
): boolean {
  const isOneHeader = lists.some(({ axis }) =>
    missing.every((label) => label[axis] === missing[0]![axis])
  );
  return !isOneHeader && missing.every((label) => typeof cellAt(rows, label) === "string");
}

/** A label that repeats has no certain place, but is no stray where it was. */
function exactGuess(survey: Survey, landmark: Landmark): Position | undefined {
  const place = survey.guess(landmark);
  return isLandmark(cellAt(survey.form.rows, place), landmark) ? place : undefined;
}

function covers({ list: { axis }, lines, offsets }: PlacedList, place: Position): boolean {
  return within(lines, place[axis]) && offsets.includes(place[across(axis)]);
}

/** Whether a sheet that lacks most labels has text just where they were, as a translation has. */
function hasShape(
  { form, guide }: Survey,
  changed: readonly ChangedLabel[],
  strays: Strays,
): boolean {
  const now = changed.map(({ place }) => place && constantOf(cellAt(form.rows, place)));
  const filled = now.filter((value) => value !== undefined).length;
  if (
    changed.some(({ label }, at) =>
      typeof label.value === "string" && now[at] !== undefined && typeof now[at] !== "string"
    )
  ) return false;
  // With the labels' column deleted, the answers stand in its place and their own cells are empty.
  const isEmpty = (field: Field): boolean => isBlank(cellAt(form.rows, field));
  if (
    filled && guide.singles.length && guide.singles.every(isEmpty) &&
    (filled < changed.length || !guide.lists.length)
  ) {
    return false;
  }
  if (!strays.count) return filled === 0 || filled * 2 >= changed.length;
  const places = new Set(changed.flatMap(({ place }) => place ? cellKey(place) : []));
  const isBesideLabel = ({ row, column }: Position): boolean =>
    [-1, 1].some((step) =>
      places.has(cellKey({ row: row + step, column })) ||
      places.has(cellKey({ row, column: column + step }))
    );
  return filled === changed.length && strays.count <= fieldsOf(guide).length &&
    !strays.cells.some(isBesideLabel);
}

export function wrongForm({ form }: Pick<Survey, "form">, label: Landmark): FormError {
  const message = `Cannot read sheet "${form.name}": it does not look like this form, ` +
    `which has labels such as ${quoted(label.value)} in ${address(label)}`;
  return new FormError("wrong-form", message, { sheet: form.name });
}

/** Whole lines were followed, so a value whose cells moved by themselves would be misread. */
function checkSingle(
  survey: Survey,
  field: Field,
  place: Position,
  changed: readonly ChangedLabel[],
  strays: Strays,
  isInList: (place: Position) => boolean,
): void {
  if (!survey.hits) return;
  if (isInList(place)) throw lostField(survey, field, "row");
  const { rows } = survey.form, isEmpty = isBlank(cellAt(rows, place));
  for (const axis of AXES) {
    const label = survey.labelBefore(axis, field),
      change = changed.find((change) => change.label === label);
    // A label further off may be another field's.
    if (
      !label ||
      fieldsOf(survey.guide).some((other) =>
        other[across(axis)] === field[across(axis)] &&
        within([label[axis], field[axis] - 1], other[axis])
      )
    ) continue;
    if (change) {
      const isElsewhere = strays.cells.some((stray) => isLandmark(cellAt(rows, stray), label));
      const isReplaced = change.place && survey.isSomeLandmark(cellAt(rows, change.place));
      const isErased = isEmpty && label[axis] === field[axis] - 1 &&
        !(change.place && !isBlank(cellAt(rows, change.place)));
      if (isElsewhere || isReplaced || isErased) {
        throw lostField(survey, field, across(axis), label);
      }
    }
    const beside = { ...place, [axis]: survey.guess(label)[axis] + field[axis] - label[axis] };
    if (isEmpty && strays.cells.some((stray) => cellKey(stray) === cellKey(beside))) {
      throw lostField(survey, field, axis, label);
    }
  }
}
