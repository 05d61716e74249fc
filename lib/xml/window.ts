import { concat, sniffEncoding, utf8 } from "../bytes.ts";
import { XmlError } from "./xml_error.ts";

const LESS_THAN = 60;
const LONG_TOKEN = 1 << 16;
const LONGEST_DECLARATION = 200;
const strict = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
const lenient = new TextDecoder("utf-8", { ignoreBOM: true });

/**
 * The stretch of a document that is being tokenized, as UTF-8 and as text. Bytes are quicker to
 * scan, and slices of one decoded string are quicker than decoding each value.
 */
export class Window {
  /** The bytes, with a `<` at `end` so that scanning loops need no bounds check. */
  bytes: Uint8Array = Uint8Array.of(LESS_THAN);
  end = 0;
  closed = false;
  #text = "";
  #queue: Uint8Array[] = [];
  #queued = 0;
  #head: Uint8Array | undefined = new Uint8Array(0);
  #transcoder: TextDecoder | undefined;
  #byteCursor = 0;
  #textCursor = 0;
  #line = 1;
  #column = 1;

  /** `decoded` says that the bytes came from a string, so that a declared encoding is moot. */
  feed(chunk: Uint8Array, decoded = false): void {
    if (this.#head) {
      chunk = this.#head.length ? concat([this.#head, chunk]) : chunk;
      const undecided = chunk.length < LONGEST_DECLARATION && !chunk.includes(62);
      this.#head = undecided && !this.closed && !decoded ? chunk : undefined;
      if (this.#head) return;
      if (chunk[0] === 0xef && chunk[1] === 0xbb && chunk[2] === 0xbf) chunk = chunk.subarray(3);
      else if (!decoded) this.#transcoder = this.#transcoderFor(chunk);
    }
    if (this.#transcoder) {
      try {
        chunk = utf8(this.#transcoder.decode(chunk, { stream: !this.closed }));
      } catch {
        throw this.error(`the text is not valid ${this.#transcoder.encoding}`, this.end);
      }
    }
    if (!chunk.length) return;
    this.#queue.push(chunk);
    this.#queued += chunk.length;
  }

  close(): void {
    this.closed = true;
    this.feed(new Uint8Array(0));
  }

  /** Whether the window reaches the end of the document. */
  get drained(): boolean {
    return this.closed && !this.#queued;
  }

  /** Drops the bytes before `from` and takes in what was fed. False if there is nothing new. */
  advance(from: number, longest: number): boolean {
    const kept = this.end - from;
    // A long token is scanned again only when it has doubled, which keeps the cost linear.
    const wait = kept > LONG_TOKEN && this.#queued < kept && kept + this.#queued <= longest;
    if (!this.#queued || (wait && !this.closed)) return false;
    const bytes = concat([this.bytes.subarray(from, this.end), ...this.#queue, Uint8Array.of(0)]);
    const length = bytes.length - 1;
    const end = this.closed ? length : lastWholeCharacter(bytes, length);
    this.#queue = end < length ? [bytes.slice(end, length)] : [];
    this.#queued = length - end;
    if (end === kept) return false;
    [this.#line, this.#column] = this.#position(this.#textOffset(from));
    bytes[end] = LESS_THAN;
    this.bytes = bytes;
    this.end = end;
    this.#byteCursor = this.#textCursor = 0;
    try {
      this.#text = strict.decode(bytes.subarray(0, end));
    } catch {
      this.#text = lenient.decode(bytes.subarray(0, end));
      const [line, column] = this.#position(this.#text.indexOf("\ufffd"));
      throw new XmlError("the text is not valid UTF-8", line, column);
    }
    return true;
  }

  /** The text between two byte offsets. */
  slice(start: number, end: number): string {
    if (this.#text.length === this.end) return this.#text.slice(start, end);
    return this.#text.slice(this.#textOffset(start), this.#textOffset(end));
  }

  error(reason: string, at: number, limit?: XmlError["limit"]): XmlError {
    return new XmlError(reason, ...this.#position(this.#textOffset(at)), limit);
  }

  #textOffset(offset: number): number {
    if (this.#text.length === this.end) return offset;
    const bytes = this.bytes;
    let at = this.#byteCursor, units = this.#textCursor;
    while (at < offset) units += codeUnits(bytes[at++]!);
    while (at > offset) units -= codeUnits(bytes[--at]!);
    this.#byteCursor = at;
    return this.#textCursor = units;
  }

  #position(offset: number): [line: number, column: number] {
    const text = this.#text;
    let line = this.#line, lineStart = 1 - this.#column;
    for (let at = text.indexOf("\n"); at >= 0 && at < offset; at = text.indexOf("\n", at + 1)) {
      line++;
      lineStart = at + 1;
    }
    return [line, offset - lineStart + 1];
  }

  #transcoderFor(head: Uint8Array): TextDecoder | undefined {
    let encoding: string = sniffEncoding(head);
    if (encoding === "utf-8") {
      const declaration = lenient.decode(head.subarray(0, LONGEST_DECLARATION));
      const declared = /^<\?xml\s[^>]*?encoding\s*=\s*["']([^"']+)/.exec(declaration)?.[1];
      // Single bytes that claim to be UTF-16 were written to a string first, and are UTF-8.
      if (!declared || /^utf/i.test(declared)) return undefined;
      encoding = declared;
    }
    try {
      return new TextDecoder(encoding, { fatal: true });
    } catch {
      throw this.error(`the encoding ${encoding} is not supported`, 0);
    }
  }
}

/** How many UTF-16 units the character that starts with this byte takes. */
function codeUnits(byte: number): number {
  return byte < 0x80 ? 1 : byte < 0xc0 ? 0 : byte < 0xf0 ? 1 : 2;
}

function lastWholeCharacter(bytes: Uint8Array, length: number): number {
  for (let back = 1; back <= Math.min(3, length); back++) {
    const byte = bytes[length - back]!;
    if (byte < 0x80) break;
    if (byte >= 0xc0) {
      return back < (byte < 0xe0 ? 2 : byte < 0xf0 ? 3 : 4) ? length - back : length;
    }
  }
  return length;
}
