/** Holds an answer against the choices of a dropdown. */
import { addTo, getOrMake, itemAt } from "../base/collections.ts";
import { distanceFrom, LONGEST_COMPARED } from "../base/edit_distance.ts";
import { listed } from "../base/errors.ts";
import { dateClock, DAY, isDate } from "../grid/dates.ts";
import { showPlainly } from "../grid/show.ts";
import { meaningsOf, readTyped } from "../grid/typed_text.ts";
import type { Constant } from "../grid/workbook.ts";
import { type Plain, plain } from "../guide/labels.ts";
import type { Rule } from "../guide/rule.ts";
import type { Verdict } from "./convert.ts";
import type { Objection } from "./findings.ts";
import { withAdvice } from "./wording.ts";

interface Index {
  exact: Set<Plain>;
  /** By what stays of a choice when it is retyped. Made when an answer first needs it. */
  loose?: Map<string, Plain[]>;
  /** The choices as messages show them, and as they are compared. */
  spellings?: Spelling[];
  /** All of them as one text, if they are few. */
  listing?: string;
}

interface Spelling {
  shown: string;
  key: string;
}

const MOST_LISTED = 12;
const NEAREST = 3;
// Telling the nearest choices compares no more of them than this.
const MOST_COMPARED = 5000;

const indexes = new WeakMap<readonly Plain[], Index>();

/** The choice that an answer stands for, in the dropdown's own spelling. */
export function judgeChoice(
  value: Constant,
  { values: choices, isAdvice, message }: Rule,
): Verdict {
  const index = getOrMake(indexes, choices, (): Index => ({ exact: new Set(choices) }));
  if (index.exact.has(plain(value))) return { value };
  index.loose ??= looseIndex(choices);
  const alike = index.loose.get(looseKey(value));
  if (alike?.length === 1) return { value: itemAt(alike, 0) };
  let cause: string | undefined;
  const word: Objection["word"] = (show) => {
    cause ??= whyNot(value, choices, index);
    return withAdvice(`${show(value)} ${cause}`, remedyFor(choices.length), message);
  };
  return { value, objection: { code: "not-in-list", isError: !isAdvice, word } };
}

/** A message that lists all the choices has already said what to do. */
function remedyFor(count: number): string | undefined {
  if (count === 0) return "first answer what its list depends on";
  return count > MOST_LISTED ? "pick from the cell's list" : undefined;
}

function spellingOf(choice: Plain): Spelling {
  return { shown: String(choice).trim().replace(/\s+/g, " "), key: looseKey(choice) };
}

function whyNot(value: Constant, choices: readonly Plain[], index: Index): string {
  index.spellings ??= choices.map(spellingOf);
  if (!choices.length) return "is not a choice, as the cell's list is empty";
  if (choices.length <= MOST_LISTED) {
    index.listing ??= index.spellings.map(({ shown }) => shown).join(", ");
    return `is not one of ${index.listing}`;
  }
  const near = listed(nearest(value, index.spellings));
  return `is not one of the ${choices.length} choices, of which the nearest are ${near}`;
}

/** Choices that contain the answer come first, as people type a name's main word. */
function nearest(value: Constant, choices: readonly Spelling[]): string[] {
  const typed = looseKey(value).slice(0, LONGEST_COMPARED);
  const distanceTo = distanceFrom(typed);
  const likely = choices.length > MOST_COMPARED
    ? choices.filter(({ key }) => key.includes(typed.slice(0, 2)))
    : choices;
  const best: { shown: string; distance: number }[] = [];
  for (const { shown, key } of (likely.length ? likely : choices).slice(0, MOST_COMPARED)) {
    const toBeat = best[NEAREST - 1]?.distance ?? Infinity;
    const scale = key.includes(typed) ? LONGEST_COMPARED : 1;
    // Texts are at least as far apart as their lengths are.
    if (Math.abs(Math.min(key.length, LONGEST_COMPARED) - typed.length) >= toBeat * scale) continue;
    const distance = distanceTo(key) / scale;
    if (distance >= toBeat) continue;
    best.splice(best.findLastIndex((one) => one.distance <= distance) + 1, 0, { shown, distance });
  }
  return best.slice(0, NEAREST).map(({ shown }) => shown);
}

function looseIndex(choices: readonly Plain[]): Map<string, Plain[]> {
  const loose = new Map<string, Plain[]>();
  for (const choice of choices) {
    for (const key of new Set([choice, ...enteredBy(choice)].map(looseKey))) {
      addTo(loose, key, choice);
    }
  }
  return loose;
}

/** Picking "01", "$5" or "09:00" from a dropdown enters a number, date or time. */
function enteredBy(choice: Plain): Constant[] {
  if (typeof choice !== "string" || !/\d/.test(choice)) return [];
  return [
    ...meaningsOf(readTyped(choice.replace(/^\p{Sc}/u, ""), "number")).slice(0, 1),
    ...meaningsOf(readTyped(choice, "time")),
    ...meaningsOf(readTyped(choice, "date")),
  ];
}

function looseKey(value: Constant): string {
  if (typeof value === "number") return showPlainly(value);
  const isDay = typeof value === "object" && isDate(value.kind) && value.ms % DAY === 0;
  const text = String(plain(isDay ? dateClock(value.ms) : value)).trim().toLowerCase();
  return /[\u0300-\u036f]/.test(text) ? text.normalize() : text;
}
