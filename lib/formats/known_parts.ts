/**
 * What was made of the parts that were read last. The returns of one form mostly have the same
 * styles, sheets and relationships, byte for byte. Parts that hold answers are never kept.
 */
import { sameBytes } from "../base/bytes.ts";
import type { Budget } from "../base/limits.ts";

/** A part as it is stored in a zip, and what was made of it within some limits. */
interface KnownPart {
  stored: Uint8Array;
  checks: string;
  /** Its size, inflated and not. */
  bytes: number;
  /** By the function that made each. */
  results: Map<unknown, unknown>;
}

/** A part that is deflated, with what its zip says of it. */
export interface StoredPart {
  name: string;
  size: number;
  crc: number;
  stored: Uint8Array;
}

// For all parts together, so that what a server keeps is small whatever it is sent.
const MOST_PARTS = 16;
const MOST_BYTES = 1 << 21;
const known = new Map<string, KnownPart>();

/** Whether any part of this name is known. */
export function isKnownName(name: string): boolean {
  return known.has(name);
}

/** The results of the part that had the same name and the very same bytes, if it was the last. */
export function resultsOf(part: StoredPart, budget: Budget): KnownPart["results"] | undefined {
  const last = known.get(part.name);
  const isSame = last?.checks === checksOf(part, budget) && sameBytes(last.stored, part.stored);
  return isSame ? last.results : undefined;
}

/** Keeps what a function has made of a part. */
export function remember(part: StoredPart, budget: Budget, maker: unknown, result: unknown): void {
  const bytes = part.size + part.stored.length;
  if (bytes > MOST_BYTES) return;
  const results = resultsOf(part, budget) ?? new Map();
  results.set(maker, result);
  known.delete(part.name);
  const kept = [...known.values()].reduce((sum, other) => sum + other.bytes, 0);
  if (known.size === MOST_PARTS || kept + bytes > MOST_BYTES) known.clear();
  const stored = new Uint8Array(part.stored);
  known.set(part.name, { stored, checks: checksOf(part, budget), bytes, results });
}

/** What a part had to pass. One that has passed other limits, or another checksum, is read again. */
function checksOf({ size, crc }: StoredPart, budget: Budget): string {
  const { xmlDepth, tokenBytes, partElements, styles } = budget;
  return `${size} ${crc} ${xmlDepth} ${tokenBytes} ${partElements} ${styles}`;
}
