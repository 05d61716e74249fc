/** Places the fields of a sheet that has changed. `docs/layout.md` describes the method. */
import { formError, quoted } from "../base/errors.ts";
import { address, AXES, cellKey } from "../grid/address.ts";
import { cellAt, type Sheet } from "../grid/sheet.ts";
import { withCells } from "../grid/with_cells.ts";
import { isRewording } from "../guide/find_labels.ts";
import { constantOf, isBlank } from "../guide/labels.ts";
import { fieldsOf, type SheetModel } from "../guide/model.ts";
import { AnswerJudge } from "./answers.ts";
import { placeAreas } from "./areas.ts";
import { CaptionJudge } from "./captions.ts";
import { changedLabels, changeWarnings, describeMoves } from "./changes.ts";
import { Evidence } from "./evidence.ts";
import { findLayout, Layout } from "./layout.ts";
import type { ChangedLabel, Placement } from "./placement.ts";
import { isGuides, Strays } from "./strays.ts";

/** A placement, with what it was made from. */
export type Followed = Placement & { layout: Layout; strays: Strays; captions: CaptionJudge };

/** Places a sheet. `styled` is the form's sheet with its looks, if those are known. */
export function follow(guide: SheetModel, form: Sheet, styled: Sheet | undefined): Followed {
  const evidence = new Evidence(guide, form, styled);
  const best = findLayout(evidence);
  const { length: labelCount } = guide.landmarks.filter(({ value }) => value !== undefined);
  const unknown = changedLabels(best).filter(({ label, place }) =>
    !place || !isRewording(cellAt(form.rows, place), label)
  );
  const hasNone = labelCount > 0 && unknown.length === labelCount;
  const isMostlyUnknown = unknown.length * 2 > labelCount;
  const isTranslated = hasNone || (isMostlyUnknown && isTranslation(form, unknown));
  const layout = hasNone ? new Layout(evidence) : best;
  const changed = changedLabels(layout);

  const { areas, problems } = placeAreas(layout, isTranslated);
  const places = [...guide.landmarks, ...guide.singles].flatMap((at) => layout.locate(at) ?? []);
  const points = new Set(places.map(cellKey));
  const explains: Placement["explains"] = (place, cell) =>
    points.has(cellKey(place)) || isGuides(guide, layout.origin(place), cell);
  const astray = new Strays({ guide, areas, explains }).add(form.rows);
  if (isMostlyUnknown && !hasShape(evidence, changed, astray.count, hasNone)) {
    throw wrongForm(form, unknown);
  }

  const replaced = isTranslated ? [] : unknown.flatMap(({ place }) => place ?? []);
  const unsure = [...astray.cells, ...layout.loneLabels(), ...replaced];
  const loose = new Set(unsure.filter((at) => evidence.keyAt(at) !== undefined).map(cellKey));
  const captions = new CaptionJudge(layout, loose, astray.lists, isTranslated);
  const judge = new AnswerJudge(layout, loose, captions);
  const verdicts = guide.singles.map((field) => judge.single(field));
  for (const { place } of verdicts) if (place) points.add(cellKey(place));
  const strays = astray.count ? new Strays(astray.placement).add(form.rows) : astray;
  const typed = verdicts.flatMap(({ typedInLabel }) => typedInLabel ?? []);
  const moves = describeMoves(layout);
  return {
    guide,
    form: { ...form, rows: withCells(form.rows, typed) },
    singles: verdicts.map(({ place }) => place),
    areas,
    locate: (position) => layout.locate(position),
    explains,
    problems: [
      ...problems,
      ...verdicts.flatMap(({ problem }) => problem ?? []),
      ...areas.flatMap((area) => judge.columns(area)),
      ...changeWarnings(form, astray.lists, { moves, changed, hasNone }),
      ...strays.problems(form.name),
    ],
    changed,
    moves,
    strays,
    layout,
    captions,
  };
}

/** Whether text stands in place of all missing labels, which are more than one line's. */
function isTranslation(form: Sheet, unknown: readonly ChangedLabel[]): boolean {
  return AXES.every((axis) => new Set(unknown.map(({ label }) => label[axis])).size > 1) &&
    unknown.every(({ place }) => place && typeof cellAt(form.rows, place) === "string");
}

/** Whether a sheet that lacks most labels still has the form's shape, as a translation has. */
function hasShape(
  { guide, form }: Evidence,
  changed: readonly ChangedLabel[],
  strays: number,
  hasNone: boolean,
): boolean {
  if (!hasNone) return strays <= fieldsOf(guide).length * 2;
  const now = changed.flatMap(({ label, place }) => {
    const cell = place && constantOf(cellAt(form.rows, place));
    return cell === undefined ? [] : [{ label, cell }];
  });
  const texts = now.filter(({ label }) => typeof label.value === "string");
  if (texts.some(({ cell }) => typeof cell !== "string")) return false;
  if (!now.length) return !strays;
  // With the labels' column deleted, the answers stand in its place and their own cells are empty.
  const isUnanswered = guide.singles.length > 0 &&
    guide.singles.every((field) => isBlank(cellAt(form.rows, field)));
  if (isUnanswered && (now.length < changed.length || !guide.areas.length)) return false;
  return !strays && now.length * 2 >= changed.length;
}

/** The error for a sheet that is not the guide's. */
export function wrongForm(form: Sheet, [first]: readonly ChangedLabel[]): Error {
  const sample = first && `${quoted(first.label.value)} in ${address(first.label)}`;
  const such = sample ? `, which has labels such as ${sample}` : "";
  const message = `Cannot read sheet "${form.name}": it does not look like this form${such}`;
  return formError("wrong-form", message, { sheet: form.name });
}
