import { FormError, MissingWorksheetError } from "../errors.ts";
import type { Model, SheetModel } from "../guide/model.ts";
import type { Sheet } from "../sheet.ts";
import { movedWarning } from "./layout/changes.ts";
import { matchSheets } from "./layout/match_sheets.ts";
import { placeByLabels, placeFixed, type Placement, wrongForm } from "./layout/place_sheet.ts";

export interface LayoutOptions {
  missingSheet?: "error" | "skip";
  layout?: "follow" | "fixed";
}

/** A form's sheets, read when they are asked for. */
export interface FormSheets {
  names: readonly string[];
  load(name: string, guide?: SheetModel): Promise<Sheet>;
}

/** Finds every field of a guide in a form. */
export async function placeForm(
  model: Model,
  { names, load }: FormSheets,
  options: LayoutOptions,
): Promise<Placement[]> {
  const follows = model.knowsLayout && options.layout !== "fixed";
  const matches = follows ? await matchSheets(model, names, load) : new Map(
    model.sheets.flatMap((sheet) => names.includes(sheet.name) ? [[sheet, sheet.name]] : []),
  );
  const missing = model.sheets.find((sheet) => !matches.has(sheet));
  if (missing && options.missingSheet !== "skip") {
    throw new MissingWorksheetError(missing.name, names);
  }
  if (
    follows && model.sheets.length > 1 && !matches.size &&
    !names.some((name) => model.sheetNames.includes(name))
  ) {
    throw new FormError(
      "wrong-form",
      "Cannot read the workbook: it has none of this form's sheets",
    );
  }
  const sheets = model.sheets.filter((sheet) => matches.has(sheet));
  // The order of a bare spec's keys may have been lost, and the last of a repeated key must win.
  if (!model.knowsLayout) sheets.sort((a, b) => names.indexOf(a.name) - names.indexOf(b.name));
  const placements: Placement[] = [];
  for (const sheet of sheets) {
    const form = await load(matches.get(sheet)!, sheet);
    const placement = (follows ? placeByLabels : placeFixed)(sheet, form);
    if (form.name !== sheet.name) {
      placement.moves.unshift(`the sheet "${sheet.name}" is now "${form.name}"`);
      const others = placement.problems.filter(({ code }) => code !== "layout-moved");
      placement.problems = [movedWarning(form.name, placement.moves), ...others];
    }
    placements.push(placement);
  }
  const unlabelled = placements.find(({ changed }) => changed.length);
  if (unlabelled && placements.every(({ form }) => !form.rows.length)) {
    throw wrongForm(unlabelled, unlabelled.changed[0]!.label);
  }
  return placements;
}
