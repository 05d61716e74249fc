/** Recognises the guide's labels in a form. */
import { addTo, groupBy } from "../base/collections.ts";
import type { Position } from "../grid/address.ts";
import { cellsIn, isFormula } from "../grid/sheet.ts";
import type { Cell, Row } from "../grid/workbook.ts";
import { cellLabelKey, isSimilar, labelKey, type Plain } from "./labels.ts";
import type { Landmark } from "./model.ts";

const LONGEST_RUN = 64;
const MOST_ROWS = 20_000;

/** Whether a cell holds a label, in any letter case and spacing. */
export function isLabel(cell: Cell | undefined, label: { key?: string; value?: Plain }): boolean {
  return cell !== undefined && (cell === label.value || cellLabelKey(cell) === label.key);
}

/** Whether a cell holds a label in other words. */
export function isRewording(cell: Cell | undefined, { value }: { value?: Plain }): boolean {
  return typeof cell === "string" && typeof value === "string" && isSimilar(cell, value);
}

/** Whether a cell holds a label, in its own words or others. */
export function isLike(cell: Cell | undefined, label: { key?: string; value?: Plain }): boolean {
  return isLabel(cell, label) || isRewording(cell, label);
}

/** Makes a function that gives a cell's key if that is a label's, and rejects most cells cheaply. */
export function labelFinder(labels: readonly Landmark[]): (cell: Cell) => string | undefined {
  const keys = new Set(labels.map(({ key }) => key));
  const startsOtherwise = initialScreen(keys);
  const numbers = new Set([...keys].map(Number));
  const hasFormulas = labels.some(({ value }) => value === undefined);
  return (cell) => {
    if (typeof cell === "number" && !numbers.has(cell)) return undefined;
    if (isFormula(cell) && !hasFormulas && typeof cell.result !== "boolean") return undefined;
    if (typeof cell === "string" && startsOtherwise(cell)) return undefined;
    const key = cellLabelKey(cell);
    return key !== undefined && keys.has(key) ? key : undefined;
  };
}

/** Makes a function that tells, by its first letter, that a text starts as none of some keys. */
function initialScreen(keys: Iterable<string>): (text: string) => boolean {
  const initials = new Set([...keys].map((key) => key.charCodeAt(0) | 32));
  return (text) => {
    const initial = text.charCodeAt(0);
    return initial > 32 && initial < 127 && !initials.has(initial | 32);
  };
}

/** Where a form has each label, by key. Answers that equal a label are among them. */
export function findLabels(
  labels: readonly Landmark[],
  rows: readonly Row[],
): Map<string, Position[]> {
  const found = new Map<string, Position[]>();
  const keyOf = labelFinder(labels);
  const promising = rows.filter((row) => row.cells.some((cell) => keyOf(cell) !== undefined));
  for (const { row, column, cell } of cellsIn(promising, undefined, LONGEST_RUN)) {
    const key = keyOf(cell);
    if (key !== undefined) addTo(found, key, { row, column });
  }
  return found;
}

/**
 * Where a form has labels with something after them. Each is given by key, if just one cell starts
 * so. A label that was `found` is sought too, as what was found may be an answer.
 *
 *     Town:     Town (if any)     Town: York       <- all are "Town"
 */
export function findRewordings(
  labels: readonly Landmark[],
  found: ReadonlyMap<string, unknown>,
  rows: readonly Row[],
): [string, Position][] {
  const stemOf = (key: string): string => key.split(/[:(?*]/, 1).join("");
  const texts = labels.filter(({ value }) => typeof value === "string");
  const byStem = groupBy(texts, ({ key }) => stemOf(key));
  const startsOtherwise = initialScreen(byStem.keys());
  const places = new Map<string, Position[]>();
  for (const placed of byStem.size ? cellsIn(rows.slice(0, MOST_ROWS), undefined, 2) : []) {
    if (typeof placed.cell !== "string" || startsOtherwise(placed.cell)) continue;
    const key = labelKey(placed.cell);
    const stem = stemOf(key);
    if (stem && byStem.has(stem) && !found.has(key)) addTo(places, stem, placed);
  }
  return [...places].flatMap(([stem, [place, other]]): [string, Position][] => {
    const [label, twin] = byStem.get(stem) ?? [];
    return label && place && !twin && !other ? [[label.key, place]] : [];
  });
}

/**
 * What follows a label's own words in its cell. A remark in brackets is no answer.
 *
 *     Prepared by: Ada Wanjiru      <- set off by a colon
 *     Prepared by Ada Wanjiru       <- may be a rewording
 */
export function answerAfter(
  cell: Cell | undefined,
  label: { key?: string; value?: Plain },
): { value: string | number; isSetOff: boolean } | undefined {
  if (typeof cell !== "string" || isLabel(cell, label)) return undefined;
  const words = String(label.value).replace(/(?<![\s:：?_.…])[\s:：?_.…]+$/u, "");
  const start = cell.toLowerCase().indexOf(words.toLowerCase());
  if (start < 0) return undefined;
  const [, mark, rest = ""] =
    /^(?:\s*\([^)]*\))?\s*([:：?=–—-]*)[\s_.…]*(.*)$/su.exec(cell.slice(start + words.length)) ??
      [];
  const text = rest.replace(/(?<![\s_])[\s_]+$/, "");
  // In a cell of its own, a plain number would have been one.
  const value = text.length < 15 && String(Number(text)) === text && /\d/.test(text)
    ? Number(text)
    : text;
  return text && (mark || (!start && !/^[(（*]/.test(text)))
    ? { value, isSetOff: !!mark }
    : undefined;
}
