/**
 * How a line may be unlike a list's others. One sign alone is innocent, as items may be bold,
 * sparse, or equal to a sum by chance. No word of any language is a sign.
 */
import { isFormula } from "../../grid/sheet.ts";
import type { Cell } from "../../grid/workbook.ts";
import { isAnswer, isBlank } from "../../guide/labels.ts";
import { couldBeHeader } from "./screen.ts";

/** What is known of a line once the whole list is. */
export interface Signs {
  cells: readonly (Cell | undefined)[];
  /** How many items come before it, and how many there are. */
  index: number;
  count: number;
  /** Its numbers that are sums of those before them. */
  sums: readonly number[];
  /** For each column, the share of the other lines that fill it. */
  shares: readonly number[];
  /** For each column, whether it holds numbers, dates or the like. */
  isTyped: readonly boolean[];
  /** Whether text where a number belongs is reported anyway. */
  isChecked: boolean;
  /** Whether a blank line comes before it. */
  isApart: boolean;
  /** Whether it may have been inserted, and not just for want of room. */
  isPutIn: boolean;
  /** Whether items follow it, on a sheet that was edited in other ways too. */
  isAmidEdits: boolean;
  /** Whether its first cell is merged across the list's columns. */
  isWide: boolean;
  /** Whether it is bold, italic or shaded where a usual line is not. */
  standsOut: boolean;
}

// The lengths from which a text is a phrase, and a sentence.
const PHRASE = 16;
const SENTENCE = 40;

/** Rules most lines out before their signs are gathered. `isThin` is whether it has one value. */
export function mayBeOdd(
  cells: Signs["cells"],
  sums: Signs["sums"],
  isThin: boolean,
  standsOut: boolean,
): boolean {
  return sums.length > 0 || standsOut || isThin || isAllWords(cells);
}

/** What an odd line seems to be. */
export function oddityOf(signs: Signs): string | undefined {
  if (isTypedTotal(signs)) return "a total of other lines";
  if (isHeading(signs)) return "a heading or a note";
  return isHeader(signs) ? "a header" : undefined;
}

/**
 *     Seeds    3 May    40
 *     Spade    9 May    12
 *     In all            52       <- a sum, and lacks what the others have
 */
function isTypedTotal(signs: Signs): boolean {
  const { cells, index, count, sums, standsOut, isPutIn } = signs;
  const isLast = index === count - 1;
  // The last line may be a total that no longer adds up.
  if (!sums.length) return isLast && standsOut && lacks(signs, 0.9) && cells.some(isNumber);
  if (standsOut || lacks(signs, 0.5)) return true;
  // Two round amounts often add up to a third. Many, or long ones, do not.
  const isNoChance = index > 2 || sums.some((sum) => String(sum).replace(/\D|0+$/g, "").length > 2);
  const typed = cells.filter((cell) => isAnswer(cell) && !isFormula(cell));
  const hasOnlyName = typed.length === sums.length + 1 &&
    typed.some((cell) => typeof cell === "string");
  return (isLast || isPutIn) && (sums.length > 1 || (hasOnlyName && isNoChance));
}

/**
 *     Seeds    3 May    40
 *     Phase 2                    <- a lone text, and bold, merged, put in, or long
 *     Spade    9 May    12
 */
function isHeading(signs: Signs): boolean {
  const { cells, index, count, standsOut, isPutIn, isAmidEdits, isApart, isWide } = signs;
  const [text, ...others] = cells.filter(isAnswer);
  if (typeof text !== "string" || others.length || cells.length < 2) return false;
  // A Chinese, Japanese or Korean character says as much as three letters.
  const { length } = text.replace(/[\u2e80-\ud7af]/g, "abc");
  const isNote = length >= (isApart && index === count - 1 ? PHRASE : SENTENCE);
  return isWide || (lacks(signs, 0.9) && (standsOut || isPutIn || isAmidEdits || isNote));
}

/**
 *     Eitem    Dyddiad  Swm      <- words where the others have dates and numbers
 *     Seeds    3 May    40
 */
function isHeader(signs: Signs): boolean {
  const { cells, index, count, isTyped, isChecked, standsOut, isPutIn, isAmidEdits } = signs;
  if (cells.length < 2 || !isAllWords(cells)) return false;
  if (standsOut && index === 0 && couldBeHeader(cells)) return true;
  const misfits = new Set(cells.filter((cell, at) => isTyped[at] && isWord(cell)));
  // "about 40" is an answer, and so is "n/a" twice.
  if (!misfits.size || [...misfits].some((cell) => /\d/.test(String(cell)))) return false;
  const isFirst = index === 0 && count > 2;
  const isWellPlaced = isPutIn || ((isFirst || isAmidEdits) && couldBeHeader(cells));
  return misfits.size > 1 || standsOut || (isWellPlaced && !isChecked);
}

/** Whether a line leaves a column empty that at least this share of the others fill. */
function lacks({ cells, shares }: Signs, least: number): boolean {
  return shares.some((share, at) => share >= least && isBlank(cells[at]));
}

function isAllWords(cells: Signs["cells"]): boolean {
  return cells.every((cell) => isWord(cell) || isFormula(cell));
}

function isWord(cell: Cell | undefined): boolean {
  return typeof cell === "string" && !isBlank(cell);
}

function isNumber(cell: Cell | undefined): boolean {
  return typeof cell === "number";
}
