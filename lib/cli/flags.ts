/** Flags that several commands share, and the options that they stand for. */
import type { FillOptions, Limits, ReadOptions } from "../../mod.ts";
import { type Arguments, type Flag, UsageError, wholeNumber } from "./arguments.ts";

const LIMITS: Record<keyof Limits, string> = {
  inputBytes: "size of an input file (200000000)",
  inflatedBytes: "size of a workbook's parts, inflated (1073741824)",
  zipEntries: "parts in a workbook (10000)",
  xmlDepth: "nesting of XML (256)",
  tokenBytes: "size of one XML tag or text (16777216)",
  keySteps: "steps in a key (64)",
};

export const LIMIT_FLAGS: Record<string, Flag> = Object.fromEntries(
  Object.entries(LIMITS).map(([name, help]) => [limitFlag(name), { value: "N", help }]),
);

export const OUTPUT_FLAG: Record<string, Flag> = {
  output: { short: "o", value: "FILE", help: "where to write; - is standard output" },
};

export const READ_FLAGS: Record<string, Flag> = {
  "date-format": { value: "FORMAT", help: "give dates by strftime directives, such as %d/%m/%Y" },
  "missing-sheet": {
    choices: ["error", "skip"],
    help: "with skip, a missing sheet's keys are absent",
  },
  layout: {
    choices: ["follow", "fixed"],
    help: "with fixed, read by coordinates whatever has moved",
  },
  locale: { value: "TAG", help: "settle text such as 03/04/2026 or 1,234 as in en-GB, say" },
};

export const JOBS_FLAG: Record<string, Flag> = {
  jobs: { short: "j", value: "N", help: "how many forms to read at once (one per core)" },
};

export const OVERFLOW_FLAG: Record<string, Flag> = {
  overflow: {
    choices: ["insert", "error"],
    help: "with error, refuse a list that is longer than its room",
  },
};

export function limitFlag(limit: string): string {
  return "max-" + limit.replace(/[A-Z]/g, (letter) => "-" + letter.toLowerCase());
}

export function limitsOf(args: Arguments): Limits {
  return Object.fromEntries(
    Object.keys(LIMITS).flatMap((name) => {
      const value = wholeNumber(args, limitFlag(name));
      return value ? [[name, value]] : [];
    }),
  );
}

export function readOptions(args: Arguments): ReadOptions {
  const { "date-format": dateFormat, "missing-sheet": missingSheet, layout, locale } = args.flags;
  return {
    dateFormat,
    missingSheet,
    layout,
    locale,
    dates: "iso",
    limits: limitsOf(args),
  } as ReadOptions;
}

export function fillOptions(args: Arguments): FillOptions {
  return { overflow: args.flags.overflow as FillOptions["overflow"], limits: limitsOf(args) };
}

export function requiredOutput({ flags }: Arguments): string {
  if (flags.output === undefined) throw new UsageError("say where to write, with -o FILE");
  return flags.output;
}
