/** Reads one list item by item, in memory that does not grow with it. */
import type { Placement } from "../align/placement.ts";
import { Strays } from "../align/strays.ts";
import { defined } from "../base/collections.ts";
import type { Problem } from "../base/errors.ts";
import { budgetFor } from "../base/limits.ts";
import { uncoverer } from "../grid/merges.ts";
import { RepeatCounter } from "../grid/repeats.ts";
import { readSheet, type Sheet } from "../grid/sheet.ts";
import type { Row, Workbook } from "../grid/workbook.ts";
import { labelFinder } from "../guide/find_labels.ts";
import { fieldsIn, type List, type Model, type SheetModel } from "../guide/model.ts";
import { isStreamable, ItemReader, listNamed } from "./item_reader.ts";
import { LineJudge } from "./lines/judge.ts";
import { mergeSpreader } from "./lines/merged.ts";
import { type LayoutOptions, looksOf, placeForm } from "./place_form.ts";
import type { CheckOptions } from "./read_placed.ts";
import { countListRepeats } from "./repeats.ts";

type StreamOptions = CheckOptions & LayoutOptions & { onProblem?: (problem: Problem) => void };

const HEAD_ROWS = 2000;
const TAIL_ROWS = 300;

/** Yields batches of items. A first pass finds the list and the merges, which a file lists last. */
export async function* streamItems(
  model: Model,
  book: Workbook,
  path: string,
  options: StreamOptions,
): AsyncGenerator<unknown[]> {
  const list = listNamed(model, path);
  const lists = list.stretches.flatMap((stretch) =>
    [...fieldsIn(stretch.item)].flatMap(({ area }) => area ?? [])
  );
  const streams = isStreamable(list);
  const thinned = new Set<string>();
  const load = (name: string, guide?: SheetModel): Promise<Sheet> => {
    const isNeededWhole = !streams && guide?.areas.some((area) => lists.includes(area));
    return isNeededWhole
      ? readSheet(book, name)
      : readOutline(book, name, guide ? [guide] : model.sheets, thinned);
  };
  const placements = await placeForm(model, { book, load }, options);
  const own = placements.filter(({ guide }) => guide.areas.some((area) => lists.includes(area)));
  const [first] = own;
  const isLong = streams && first !== undefined && thinned.has(first.form.name);
  // The strays of a long sheet are counted as it passes, since its middle has not been seen.
  const known = own.flatMap(({ problems }) => problems)
    .filter(({ code }) => !isLong || code !== "stray-answer");
  for (const problem of known) options.onProblem?.(problem);
  if (isLong) return yield* streamRows(model, book, first, list, options);
  const repeats = new RepeatCounter(budgetFor(options));
  for (const placement of own) countListRepeats(repeats, placement);
  yield await new ItemReader(model, book, placements, list, options).readAll();
}

/** The second pass, which takes each batch of rows through the stages that a whole sheet goes through. */
async function* streamRows(
  model: Model,
  book: Workbook,
  placement: Placement,
  list: List,
  options: StreamOptions,
): AsyncGenerator<unknown[]> {
  const { guide, form } = placement;
  const placed = defined(
    placement.areas.find(({ area }) => list.stretches[0]?.areas.includes(area)),
  );
  const judge = new LineJudge(placement, placed);
  const judged = { ...placement, areas: [{ ...placed, skipped: judge.skipped }] };
  const reader = new ItemReader(model, book, [judged], list, options);
  const repeats = new RepeatCounter(budgetFor(options));
  const follows = model.knowsLayout && options.layout !== "fixed";
  const strays = new Strays(placement, follows ? Infinity : 0);
  const uncover = uncoverer(form.merges);
  const spread = mergeSpreader([placed], form, guide.cells);
  for await (const batch of book.scan(form.name, false)) {
    countListRepeats(repeats, placement, batch);
    const rows = spread(uncover(batch));
    strays.add(rows);
    judge.add(rows);
    yield await reader.readRows(rows);
  }
  const styled = judge.wantsLooks ? await looksOf(book, form) : undefined;
  for (const problem of [...judge.problems(styled), ...strays.problems(form.name)]) {
    options.onProblem?.(problem);
  }
}

/** Reads the rows that can bear on the layout: the first, the last, and those around later labels. */
async function readOutline(
  book: Workbook,
  name: string,
  guides: readonly SheetModel[],
  thinned: Set<string>,
): Promise<Sheet> {
  const below = guides.flatMap(({ landmarks, areas }) =>
    landmarks.filter(({ row }) => areas.some(({ axis, first }) => axis === "row" && first < row))
  );
  const height = guides.flatMap(({ landmarks, singles }) => [...landmarks, ...singles]).reduce(
    (most, { row }) => Math.max(most, row),
    0,
  );
  const keyOf = labelFinder(below);
  let wanted = HEAD_ROWS + height;
  let previous = 0;
  let isOrdered = true;
  let passed: Row[] = [];
  thinned.delete(name);
  const sheet = await readSheet(book, name, false, (rows) => {
    const kept: Row[] = [];
    for (const row of rows) {
      isOrdered &&= row.first > previous;
      previous = row.last;
      if (below.length && row.cells.some((cell) => keyOf(cell) !== undefined)) {
        wanted = Math.max(wanted, TAIL_ROWS + height);
      }
      if (wanted-- > 0) kept.push(...passed.splice(0), row);
      else if (passed.push(row) > 2 * TAIL_ROWS) {
        passed = passed.slice(TAIL_ROWS);
        thinned.add(name);
      }
    }
    return kept;
  });
  if (isOrdered) return { ...sheet, rows: sheet.rows.concat(uncoverer(sheet.merges)(passed)) };
  thinned.delete(name);
  return readSheet(book, name);
}
