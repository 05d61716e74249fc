/** Finds every field of a guide in a form. `docs/layout.md` describes the method. */
import { placeFixed, type Placement, placeUnchanged } from "../align/placement.ts";
import { formError, MissingWorksheetError } from "../base/errors.ts";
import { readSheet, type Sheet } from "../grid/sheet.ts";
import type { Workbook } from "../grid/workbook.ts";
import type { Model, SheetModel } from "../guide/model.ts";

/** The options of reading that bear on the layout. */
export interface LayoutOptions {
  missingSheet?: "error" | "skip";
  missingField?: "error" | "skip";
  layout?: "follow" | "fixed";
}

/** A form's sheets, read when they are asked for. */
export interface FormSheets {
  book: Workbook;
  load(name: string, guide?: SheetModel): Promise<Sheet>;
}

// The looks of a longer sheet would cost more time and memory than their evidence is worth.
const MOST_STYLED_ROWS = 20_000;

/** Places each of the guide's sheets that the form has. */
export async function placeForm(
  model: Model,
  sheets: FormSheets,
  options: LayoutOptions,
): Promise<Placement[]> {
  const { book, load } = sheets;
  const follows = model.knowsLayout && options.layout !== "fixed";
  const matches = await findSheets(model, sheets, follows, options);
  const placements: Placement[] = [];
  for (const [guide, name] of matches) {
    const form = await load(name, guide);
    placements.push(follows ? await placeSheet(guide, form, book) : placeFixed(guide, form));
  }
  const unlabelled = placements.find(({ changed }) => changed.length);
  if (unlabelled && placements.every(({ form }) => !form.rows.length)) {
    throw (await import("../align/follow.ts")).wrongForm(unlabelled.form, unlabelled.changed);
  }
  const lost = placements.flatMap(({ problems }) => problems).find(({ code }) =>
    code === "field-not-found"
  );
  if (lost && options.missingField !== "skip") {
    throw formError("field-not-found", lost.message, lost);
  }
  const spare = follows ? unknownSheets(model, placements, book.sheetNames) : [];
  if (spare.length) await (await import("./copies.ts")).checkCopies(placements, spare, book);
  return placements;
}

/** The form's name for each of the guide's sheets that it has, in the order to read them. */
async function findSheets(
  model: Model,
  { book: { sheetNames: names }, load }: FormSheets,
  follows: boolean,
  { missingSheet }: LayoutOptions,
): Promise<[SheetModel, string][]> {
  const exact = model.sheets.filter(({ name }) => names.includes(name));
  let matches = new Map(exact.map((sheet) => [sheet, sheet.name]));
  // What only a changed form needs is loaded only then.
  if (follows && matches.size < model.sheets.length) {
    matches = await (await import("./match_sheets.ts")).matchSheets(
      model,
      matches,
      names,
      load,
    );
  }
  const missing = model.sheets.find((sheet) => !matches.has(sheet));
  if (missing && missingSheet !== "skip") throw new MissingWorksheetError(missing.name, names);
  const isForeign = !matches.size && !names.some((name) => model.sheetNames.includes(name));
  if (follows && model.sheets.length > 1 && isForeign) {
    throw formError("wrong-form", "Cannot read the workbook: it has none of this form's sheets");
  }
  // The order of a bare spec's keys may have been lost, and the last of a repeated key must win.
  const order = model.knowsLayout ? model.sheets.map(({ name }) => name) : names;
  return [...matches].sort(([a], [b]) => order.indexOf(a.name) - order.indexOf(b.name));
}

async function placeSheet(guide: SheetModel, form: Sheet, book: Workbook): Promise<Placement> {
  const unchanged = form.name === guide.name && placeUnchanged(guide, form);
  if (unchanged) return unchanged;
  const { followSheet } = await import("./follow_sheet.ts");
  return followSheet(guide, form, guide.cells && await looksOf(book, form));
}

/** Reads a sheet again, with its looks. Only a changed or doubtful one needs them. */
export async function looksOf(book: Workbook, { name, rows }: Sheet): Promise<Sheet | undefined> {
  const isLong = (rows.at(-1)?.last ?? 0) > MOST_STYLED_ROWS;
  return isLong ? undefined : await readSheet(book, name, true, () => []);
}

/** The form's sheets that are none of the guide's, under any name. */
export function unknownSheets(
  model: Model,
  placed: readonly Placement[],
  names: readonly string[],
): string[] {
  return names.filter((name) =>
    !model.sheetNames.includes(name) && name !== model.fieldSheet &&
    !placed.some(({ form }) => form.name === name)
  );
}
