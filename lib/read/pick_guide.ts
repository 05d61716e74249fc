/** Chooses, among guides, the one that a form was made from. */
import type { Placement } from "../align/placement.ts";
import { defined, itemAt } from "../base/collections.ts";
import { FormError, formError, listed, quoted } from "../base/errors.ts";
import { address } from "../grid/address.ts";
import { cellAt } from "../grid/sheet.ts";
import type { Workbook } from "../grid/workbook.ts";
import { isLabel } from "../guide/find_labels.ts";
import { constantOf, labelKey, plain } from "../guide/labels.ts";
import type { Model } from "../guide/model.ts";
import { type FormSheets, type LayoutOptions, placeForm, unknownSheets } from "./place_form.ts";
import { type Checked, type CheckOptions, readPlaced } from "./read_placed.ts";

/** A guide that a form may have been made from. */
interface Candidate {
  name: string;
  model: Model;
}

/** How a form fits a guide. */
interface Fit {
  /** How much of the form the guide leaves unexplained. Infinite if there is an objection. */
  cost: number;
  objection?: string;
  placements?: Placement[];
}

/** Reads a form with the guide that leaves the least of it unexplained. */
export async function pickCandidate<T extends Candidate>(
  candidates: readonly T[],
  book: Workbook,
  form: FormSheets,
  options: CheckOptions & LayoutOptions,
): Promise<{ candidate: T; extract: Checked }> {
  if (!candidates.length) throw formError("bad-option", "There are no guides to choose from");
  const ranked: { candidate: T; share: number }[] = [];
  for (const candidate of candidates) {
    ranked.push({ candidate, share: await shareInPlace(candidate.model, form) });
  }
  ranked.sort((a, b) => b.share - a.share);
  const trials: (Fit & { candidate: T })[] = [];
  for (const { candidate, share } of ranked) {
    // Once a guide fits perfectly, only one with every label in place can equal it.
    if (share < 1 && ranked[0]?.share === 1 && trials.some(({ cost }) => cost === 0)) break;
    trials.push({ candidate, ...await fitOf(candidate.model, form, options) });
  }
  const least = Math.min(...trials.map(({ cost }) => cost));
  const best = trials.filter(({ cost }) => cost === least);
  const { candidate, objection } = itemAt(best, 0);
  if (objection !== undefined) {
    const message = `No guide fits the form. The closest is ${candidate.name}: ${objection}`;
    throw formError("no-guide-fits", message);
  }
  const readings = await Promise.all(
    best.map((trial) =>
      readPlaced(trial.candidate.model, book, defined(trial.placements), options)
    ),
  );
  const extract = itemAt(readings, 0);
  if (readings.slice(1).some(({ data }) => canonical(data) !== canonical(extract.data))) {
    const names = listed(best.map((trial) => trial.candidate.name));
    const message =
      `Cannot choose a guide: ${names} fit the form equally well, but read it differently`;
    throw formError("guide-tie", message);
  }
  return { candidate, extract };
}

async function fitOf(model: Model, form: FormSheets, options: LayoutOptions): Promise<Fit> {
  try {
    const followed = await placeForm(model, form, { ...options, layout: "follow" });
    const objection = otherNumber(followed);
    if (objection) return { cost: Infinity, objection };
    const placements = options.layout === "fixed"
      ? await placeForm(model, form, options)
      : followed;
    return { cost: costOf(model, followed, form.book.sheetNames), placements };
  } catch (error) {
    if (!(error instanceof FormError) || /^(damaged-file|limit-exceeded)$/.test(error.code)) {
      throw error;
    }
    return { cost: Infinity, objection: error.message };
  }
}

/** The share of a guide's labels that the form has in place. */
async function shareInPlace({ sheets }: Model, form: FormSheets): Promise<number> {
  let found = 0;
  let total = 0;
  for (const { name, landmarks } of sheets) {
    const rows = form.book.sheetNames.includes(name) ? (await form.load(name)).rows : [];
    total += landmarks.length;
    found += landmarks.filter((landmark) => isLabel(cellAt(rows, landmark), landmark)).length;
  }
  return total && found / total;
}

function costOf(model: Model, placed: readonly Placement[], names: readonly string[]): number {
  let cost = unknownSheets(model, placed, names).length + model.sheets.length - placed.length;
  for (const { changed, strays, moves, problems } of placed) {
    const losses = problems.filter(({ code }) => /^(list-overrun|field-not-found)$/.test(code));
    // A move leaves nothing unexplained, so it only breaks ties.
    cost += changed.length + strays.count + losses.length + moves.length / 1024;
  }
  // A bare spec cannot object to anything, and a guide without markers reads nothing.
  return cost + (model.knowsLayout && placed.length ? 0 : 2 ** 30);
}

/** A label that has become another number is a version that this guide is not. */
function otherNumber(placed: readonly Placement[]): string | undefined {
  const isNumeric = (value: unknown): boolean => /^v?\d[\d.]*$/i.test(String(value));
  for (const { changed, form, guide } of placed) {
    for (const { label, place } of changed) {
      if (!place) continue;
      const constant = constantOf(cellAt(form.rows, place));
      const now = constant === undefined ? constant : plain(constant);
      const isLineNumber = guide.areas.some(({ axis, first, roomEnd }) =>
        first <= label[axis] && label[axis] <= roomEnd
      );
      const differsInDigits = typeof now === "string" &&
        labelKey(now).replace(/[\d.]+/g, "0") === label.key.replace(/[\d.]+/g, "0");
      if (isLineNumber || !(differsInDigits || (isNumeric(label.value) && isNumeric(now)))) {
        continue;
      }
      const where = `${form.name}!${address(place)}`;
      return `${where} is ${quoted(now)}, where that guide has ${quoted(label.value)}`;
    }
  }
  return undefined;
}

/** Data as text that does not depend on the order of its keys. */
function canonical(data: unknown): string {
  return JSON.stringify(
    data,
    (_, value) =>
      value && typeof value === "object" && !Array.isArray(value)
        ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => a < b ? -1 : 1))
        : value,
  );
}
