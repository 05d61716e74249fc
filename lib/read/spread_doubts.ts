/** Edits can hide each other, so on a sheet that was followed, one doubt may give cause for more. */
import { axisBetween } from "../align/captions.ts";
import type { Followed } from "../align/follow.ts";
import type { Layout } from "../align/layout.ts";
import { groupBy, itemAt } from "../base/collections.ts";
import { type Problem, warning } from "../base/errors.ts";
import {
  across,
  address,
  AXES,
  cellKey,
  type Position,
  positionOn,
  stepped,
} from "../grid/address.ts";
import { cellAt } from "../grid/sheet.ts";
import { isAnswer, isBlank } from "../guide/labels.ts";
import type { Field } from "../guide/model.ts";

/** A single field or a list, and where it was read. */
interface Part {
  path: string;
  /** The field, or the list's first. */
  field: Field;
  place: Position;
}

// So many lines may have been inserted before an answer's cell without a trace.
const FURTHEST = 3;

/** Doubts about the parts that `problems` do not yet point at. */
export function spreadDoubts(followed: Followed, problems: readonly Problem[]): Problem[] {
  const { guide, form, singles, areas } = followed;
  const fields = guide.singles.flatMap((field, at): Part[] => {
    const place = singles[at];
    return place ? [{ path: field.key, field, place }] : [];
  });
  const lists = areas.map(({ area, first, offsets }): Part => ({
    path: area.key,
    field: itemAt(area.fields, 0),
    place: positionOn(area.axis, first, offsets[0] ?? 1),
  }));
  const pointedAt = new Set(problems.map(({ path }) => path));
  const doubtOf = ({ path, place }: Part, reason: string): Problem[] =>
    pointedAt.has(path)
      ? []
      : [warning("doubtful-answer", reason, { sheet: form.name, cell: address(place), path })];

  if (isTangled(followed, problems)) {
    const reason = "parts of this sheet were moved, and not all of them are clear, " +
      "so this may answer something else; check it, or copy the answers into a blank form";
    const moved = [...fields, ...lists].filter(({ field, place }) =>
      cellKey(field) !== cellKey(place)
    );
    return moved.flatMap((part) => doubtOf(part, reason));
  }
  const fieldAt = groupBy(fields, ({ place }) => cellKey(place));
  const isInDoubt = (at: Position): boolean =>
    isAnswer(cellAt(form.rows, at)) &&
    (fieldAt.get(cellKey(at)) ?? []).some(({ field }) => isMislabelled(followed, field));
  const astray = new Set(followed.strays.cells.map(cellKey));
  return fields.filter(({ place }) => isBlank(cellAt(form.rows, place))).flatMap((part) => {
    const next = AXES.map((axis) => stepped(part.place, axis, 1));
    const other = next.find(isInDoubt) ?? strayAfter(followed, part, astray);
    return other ? doubtOf(part, `it is empty, but its answer may be in ${address(other)}`) : [];
  });
}

/**
 * A stray beside one of the blank cells after an empty field, where no style tells which of those
 * is the field's.
 *
 *     Region
 *     [empty]
 *                  North      <- a row was inserted, and the answer typed beside its cell
 */
function strayAfter(
  { form: { rows }, layout: { evidence } }: Followed,
  { field, place }: Part,
  astray: ReadonlySet<number>,
): Position | undefined {
  const [caption] = evidence.clues.captionsOf(field);
  if (!caption || evidence.compareDress(field, place)) return undefined;
  const axis = axisBetween(caption, field);
  for (let step = 1; step <= FURTHEST; step++) {
    const blank = stepped(place, axis, step);
    const isBlankAt = (side: number): boolean =>
      isBlank(cellAt(rows, stepped(blank, across(axis), side)));
    if (!isBlankAt(-1) || !isBlankAt(0)) break;
    const beside = stepped(blank, across(axis), 1);
    if (astray.has(cellKey(beside)) && isBlankAt(2)) return beside;
  }
  return undefined;
}

/** Whether parts have changed their order, and a label or a list's line seems to be in the wrong one. */
function isTangled(followed: Followed, problems: readonly Problem[]): boolean {
  const { guide, layout } = followed;
  if (!isReordered(layout)) return false;
  const ofLists = new Set(
    guide.areas.flatMap(({ key, fields }) => [key, ...fields.map(({ key }) => key)]),
  );
  return problems.some(({ code, path = "" }) => code.startsWith("doubtful") && ofLists.has(path)) ||
    guide.singles.some((field) => isMislabelled(followed, field));
}

/** Whether a single field's label is in doubt, or was found where the field was not. */
function isMislabelled({ layout, captions }: Followed, field: Field): boolean {
  const labels = layout.evidence.clues.captionsOf(field);
  const place = layout.locate(field);
  if (!place) return labels.some((label) => layout.find(label));
  return captions.doubt(field, place, labels) !== undefined;
}

function isReordered({ sheet, moved }: Layout): boolean {
  return moved.size > 0 || AXES.some((axis) => {
    const lines = [...sheet[axis].matches.values()].flatMap(({ to }) => to ?? []);
    return lines.some((line, at) => line < (lines[at - 1] ?? 0));
  });
}
