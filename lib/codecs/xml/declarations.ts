/** Namespace declarations. Every sheet makes the same few, so they are decoded once. */

/** What an `xmlns` attribute says. */
interface Declaration {
  prefix: string;
  uri: string;
  /** The attribute as it was spelt. */
  bytes: Uint8Array;
}

const LONGEST_KEPT = 128;
const MOST_ALIKE = 8;
/** By the length of their bytes. */
const known = Array.from({ length: LONGEST_KEPT }, (): Declaration[] => []);

/** The declaration that an attribute makes, if any. `decode` gives its name and value. */
export function declarationAt(
  bytes: Uint8Array,
  start: number,
  end: number,
  decode: () => [name: string, value: string],
): Declaration | undefined {
  const alike = known[end - start] ?? [];
  for (const declaration of alike) {
    if (isSpelt(declaration.bytes, bytes, start)) return declaration;
  }
  const [name, uri] = decode();
  if (name !== "xmlns" && !name.startsWith("xmlns:")) return undefined;
  const declaration = { prefix: name.slice(6), uri, bytes: bytes.slice(start, end) };
  if (alike.unshift(declaration) > MOST_ALIKE) alike.pop();
  return declaration;
}

function isSpelt(spelling: Uint8Array, bytes: Uint8Array, start: number): boolean {
  for (let at = 0; at < spelling.length; at++) {
    if (bytes[start + at] !== spelling[at]) return false;
  }
  return true;
}
