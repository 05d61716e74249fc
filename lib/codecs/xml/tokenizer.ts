import { endTagOf } from "./byte_search.ts";
import { declarationAt } from "./declarations.ts";
import { IN_NAME, type Name, nameAt, Namespaces, splitName } from "./names.ts";
import { Window } from "./window.ts";
import type { XmlError } from "./xml_error.ts";

/** No token: the tokenizer needs another chunk or, once it is closed, the document has ended. */
const NONE = 0;
/** A start tag. */
export const START = 1;
/** An end tag. */
export const END = 2;
/** Character data, or CDATA. */
export const TEXT = 3;
/** A comment. */
export const COMMENT = 4;
const INSTRUCTION = 5;
/** One of those. */
export type Token = 0 | 1 | 2 | 3 | 4 | 5;

/** Bounds on what a parser accepts. */
export interface XmlLimits {
  /** How deep elements may nest. Default: 256. */
  xmlDepth?: number;
  /** The longest tag, text or comment, in bytes. Default: 16 MiB. */
  tokenBytes?: number;
}

const NEWLINE = 10;
const RETURN = 13;
const SPACE = 32;
const BANG = 33;
const QUOTE = 34;
const AMPERSAND = 38;
const APOSTROPHE = 39;
const SLASH = 47;
const LT = 60;
const EQUALS = 61;
const GT = 62;
const QUESTION = 63;
const LETTER_X = 120;
/** How deep the elements nest that callers read for themselves, as in `<row><c><is><t>`. */
const SKIPPED_DEPTH = 4;
const NEEDS_DECODING = /[&\t\n\r]/;
const NO_NAME = nameAt(Uint8Array.of(95), 0, 1, 95)!;

/**
 * A pull tokenizer that allocates nothing per token. What it says of a token holds until the next
 * call of `next`. An empty element gives a START and an END.
 */
export class Tokenizer {
  /** The element of a START or END. */
  name: Name = NO_NAME;
  /** The depth of that element, or of the element around any other token. The root's is 1. */
  depth = 0;
  attributeCount = 0;
  readonly input: Window = new Window();
  /** Byte offsets in `input`: four per attribute, for the start and end of its name and value. */
  readonly spans: number[] = [];
  /** Byte offsets in `input` of a TEXT, COMMENT or INSTRUCTION. */
  textStart = 0;
  textEnd = 0;
  /** Where the next token starts. If `maySkip`, it may be moved past whole elements. */
  offset = 0;
  #tokenStart = 0;
  #open: Name[] = [];
  #openCount = 0;
  #isEmptyElement = false;
  #hasEntities = false;
  #hasReturns = false;
  #hasRoot = false;
  #namespaces = new Namespaces();
  #maxDepth: number;
  #maxToken: number;

  constructor(limits: XmlLimits = {}) {
    this.#maxDepth = limits.xmlDepth ?? 256;
    this.#maxToken = limits.tokenBytes ?? 16 << 20;
  }

  next(): Token {
    if (this.#isEmptyElement) {
      this.#isEmptyElement = false;
      this.#openCount--;
      return END;
    }
    if (this.#namespaces.depth > this.#openCount) this.#namespaces.leave(this.#namespaces.depth);
    for (;;) {
      const bytes = this.input.bytes;
      const at = this.#tokenStart = this.offset;
      let token: Token = NONE;
      if (bytes[at] !== LT) token = this.#text(bytes, at);
      else if (at + 1 < this.input.end) {
        const second = bytes[at + 1];
        if (second === SLASH) token = this.#endTag(bytes, at);
        else if (second === BANG || second === QUESTION) token = this.#markup(at);
        else token = this.#startTag(bytes, at);
      }
      if ((token === NONE ? this.input.end : this.offset) - at > this.#maxToken) {
        throw this.error(`one XML token is longer than ${this.#maxToken} bytes`, "tokenBytes");
      }
      if (token !== NONE) return token;
      if (!this.input.advance(at, this.#maxToken)) return this.#starved();
      this.offset = 0;
    }
  }

  /** Whether the bytes at `offset` are inside an open element, and too few to break a limit. */
  get maySkip(): boolean {
    return !this.#isEmptyElement && this.input.end <= this.#maxToken &&
      this.#openCount + SKIPPED_DEPTH <= this.#maxDepth;
  }

  /** Opens the element whose whole start tag is at `start`, and goes on from `offset` inside it. */
  enter(start: number, offset: number): void {
    this.offset = start;
    this.next();
    this.offset = offset;
  }

  /** After a START: goes on to its END unread, if that has come and nothing could disguise it. */
  skipContent(): void {
    if (!this.maySkip) return;
    this.offset = endTagOf(this.name.qualified, this.input, this.offset) ?? this.offset;
  }

  /** After a START: takes the TEXT and the END in one step, if they are all that follows and have come. */
  takeText(): boolean {
    const bytes = this.input.bytes;
    const start = this.offset;
    if (this.#isEmptyElement || this.#text(bytes, start) === NONE) return false;
    const at = this.offset;
    const isWhole = at < this.input.end && bytes[at + 1] === SLASH && at - start <= this.#maxToken;
    this.#tokenStart = at;
    if (isWhole && this.#endTag(bytes, at) === END) return true;
    this.offset = start;
    return false;
  }

  /** The namespace of the current element. */
  get uri(): string {
    const name = this.name;
    if (name.scope !== this.#namespaces.scope) {
      name.uri = this.namespace(name.prefix);
      name.scope = this.#namespaces.scope;
    }
    return name.uri;
  }

  namespace(prefix: string): string {
    const uri = this.#namespaces.get(prefix);
    if (uri === undefined) throw this.error(`the prefix "${prefix}" is not declared`);
    return uri;
  }

  text(): string {
    let text = this.input.slice(this.textStart, this.textEnd);
    if (this.#hasReturns) text = text.replace(/\r\n?/g, "\n");
    return this.#hasEntities ? this.input.unescape(text, this.textStart) : text;
  }

  attributeName(index: number): string {
    return this.input.slice(this.spans[index * 4]!, this.spans[index * 4 + 1]!);
  }

  attributeValue(index: number): string {
    const raw = this.input.slice(this.spans[index * 4 + 2]!, this.spans[index * 4 + 3]!);
    if (!NEEDS_DECODING.test(raw)) return raw;
    return this.input.unescape(raw.replace(/\r\n|[\t\n\r]/g, " "), this.spans[index * 4 + 2]!);
  }

  /** The value of the attribute with this local name, which must be ASCII, and namespace. */
  attribute(local: string, uri = ""): string | undefined {
    for (let index = 0; index < this.attributeCount; index++) {
      const start = this.spans[index * 4]!;
      const end = this.spans[index * 4 + 1]!;
      if ((end - start === local.length) === !!uri || !this.spells(end, local)) continue;
      if (!uri || this.#isNamed(this.attributeName(index), local, uri)) {
        return this.attributeValue(index);
      }
    }
  }

  /** An error at the current token. */
  error(reason: string, limit?: XmlError["limit"]): XmlError {
    return this.input.error(reason, this.#tokenStart, limit);
  }

  /** Whether the bytes up to an offset end with some ASCII text. */
  spells(end: number, ascii: string): boolean {
    const bytes = this.input.bytes;
    for (let at = ascii.length; at--;) if (bytes[--end] !== ascii.charCodeAt(at)) return false;
    return true;
  }

  #isNamed(qualified: string, local: string, uri: string): boolean {
    const [prefix, rest] = splitName(qualified);
    return rest === local && prefix !== "" && this.#namespaces.get(prefix) === uri;
  }

  #starved(): Token {
    if (!this.input.closed) return NONE;
    if (this.#openCount) {
      throw this.error(`the XML ends inside <${this.#open[this.#openCount - 1]!.qualified}>`);
    }
    if (this.offset < this.input.end) throw this.error("the XML ends inside a tag");
    if (!this.#hasRoot) throw this.error("there is no root element");
    return NONE;
  }

  #text(bytes: Uint8Array, start: number): Token {
    let at = start;
    let hasEntities = false;
    let hasReturns = false;
    for (let byte = bytes[at]!; byte !== LT; byte = bytes[++at]!) {
      if (byte > AMPERSAND) continue;
      if (byte === AMPERSAND) hasEntities = true;
      else if (byte === RETURN) hasReturns = true;
      else if (byte === NEWLINE) this.input.hasBreak = true;
    }
    if (at === this.input.end && !this.input.drained) return NONE;
    if (this.#openCount === 0 && /[^ \t\r\n]/.test(this.input.slice(start, at))) {
      throw this.error("there is text outside the root element");
    }
    this.#hasEntities = hasEntities;
    this.#hasReturns = hasReturns;
    this.textStart = start;
    this.textEnd = this.offset = at;
    this.depth = this.#openCount;
    return TEXT;
  }

  #startTag(bytes: Uint8Array, start: number): Token {
    const { spans } = this;
    let at = start + 1;
    let byte = bytes[at]!;
    let hash = 0;
    let count = 0;
    let mayDeclare = false;
    for (; IN_NAME[byte] === 1; byte = bytes[++at]!) hash = (hash * 31 + byte) & 0xffff;
    const nameEnd = at;
    while (byte <= SPACE) {
      do byte = bytes[++at]!; while (byte <= SPACE);
      if (IN_NAME[byte] !== 1) break;
      if (byte === LETTER_X) mayDeclare = true;
      spans[count++] = at;
      do byte = bytes[++at]!; while (byte !== EQUALS && IN_NAME[byte] === 1);
      spans[count++] = at;
      while (byte <= SPACE) byte = bytes[++at]!;
      if (byte !== EQUALS) return this.#badTag(at);
      do byte = bytes[++at]!; while (byte <= SPACE);
      if (byte !== QUOTE && byte !== APOSTROPHE) return this.#badTag(at);
      const quote = byte;
      spans[count++] = at + 1;
      do byte = bytes[++at]!; while (byte !== quote && byte !== LT);
      if (byte === LT) return this.#badTag(at);
      spans[count++] = at;
      byte = bytes[++at]!;
    }
    const isEmpty = byte === SLASH;
    if (isEmpty) byte = bytes[++at]!;
    if (byte !== GT) return this.#badTag(at);
    const name = nameAt(bytes, start + 1, nameEnd, hash);
    if (!name) return this.#badTag(start + 1);
    const depth = this.depth = ++this.#openCount;
    if (depth === 1 || depth > this.#maxDepth) this.#checkDepth(depth);
    this.#open[depth - 1] = this.name = name;
    this.attributeCount = count >> 2;
    this.#isEmptyElement = isEmpty;
    this.offset = at + 1;
    if (mayDeclare) this.#declareNamespaces();
    return START;
  }

  #checkDepth(depth: number): void {
    if (depth > this.#maxDepth) {
      throw this.error(`the XML nests more than ${this.#maxDepth} deep`, "xmlDepth");
    }
    if (this.#hasRoot) throw this.error("there is a second root element");
    this.#hasRoot = true;
  }

  #declareNamespaces(): void {
    for (let index = 0; index < this.attributeCount; index++) {
      const start = this.spans[index * 4]!;
      if (!this.spells(start + 5, "xmlns")) continue;
      const declared = declarationAt(this.input.bytes, start, this.spans[index * 4 + 3]!, () => [
        this.attributeName(index),
        this.attributeValue(index),
      ]);
      if (declared) this.#namespaces.declare(declared.prefix, declared.uri, this.depth);
    }
  }

  #badTag(at: number): Token {
    if (at >= this.input.end) return NONE;
    throw this.input.error("a tag is malformed", at);
  }

  #endTag(bytes: Uint8Array, start: number): Token {
    if (this.#openCount === 0) throw this.error("an end tag has no start tag");
    const name = this.#open[this.#openCount - 1]!;
    const spelling = name.bytes;
    let at = start + 2;
    let matched = 0;
    for (; matched < spelling.length && bytes[at] === spelling[matched]; at++) matched++;
    while (bytes[at]! <= SPACE) at++;
    if (bytes[at] !== GT || matched < spelling.length) {
      if (at >= this.input.end) return NONE;
      throw this.error(`an end tag does not match <${name.qualified}>`);
    }
    this.name = name;
    this.depth = this.#openCount--;
    this.offset = at + 1;
    return END;
  }

  #markup(start: number): Token {
    const { bytes, end } = this.input;
    if (start + 1 < end && bytes[start + 1] === QUESTION) {
      return this.#enclosed(start + 2, "?>", INSTRUCTION);
    }
    const head = String.fromCharCode(...bytes.subarray(start, Math.min(start + 9, end)));
    if (head.startsWith("<!--")) return this.#enclosed(start + 4, "-->", COMMENT);
    if (head === "<![CDATA[" && this.#openCount) return this.#enclosed(start + 9, "]]>", TEXT);
    if (head.toUpperCase() === "<!DOCTYPE") throw this.error("a DOCTYPE is not allowed");
    return this.#badTag(head.length < 9 ? end : start);
  }

  #enclosed(start: number, closer: string, token: Token): Token {
    const { bytes, end } = this.input;
    const before = closer.length - 1;
    for (let at = start + before; at < end; at++) {
      if (bytes[at] !== GT || !this.spells(at + 1, closer)) continue;
      this.#hasEntities = false;
      this.#hasReturns = true;
      this.textStart = start;
      this.textEnd = at - before;
      this.depth = this.#openCount;
      this.offset = at + 1;
      return token;
    }
    return NONE;
  }
}
