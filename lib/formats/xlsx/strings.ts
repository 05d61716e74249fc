import { startsWith, wordOf } from "../../codecs/xml/byte_search.ts";
import { escapeText } from "../../codecs/xml/escape.ts";
import { END, START, TEXT, type Token, type Tokenizer } from "../../codecs/xml/tokenizer.ts";

const KEEPS_SPACES = ' xml:space="preserve">';
/** All of that but its last two bytes, to compare four at a time. */
const KEEPS_SPACES_WORDS = [" xml", ":spa", 'ce="', "pres", "erve"].map(wordOf);
const GREATER_THAN = 62;
const NEEDS_ESCAPE = /[^\t\n -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]|_(?=x[\da-fA-F]{4})/gu;
const NOT_PLAIN = /[^ -%'-;=?-^`-\ud7ff]|^ | $/;

/** Reads each `_xHHHH_` as its character. */
export function decodeEscapes(text: string): string {
  if (text.length < 7 || !text.includes("_")) return text;
  return text.replace(/_x([\da-fA-F]{4})_/g, (_, code) => String.fromCharCode(parseInt(code, 16)));
}

/** Spells as `_xHHHH_` what XML cannot hold or would change, and what looks like such an escape. */
export function encodeEscapes(text: string): string {
  return text.replace(
    NEEDS_ESCAPE,
    (character) => `_x${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}_`,
  );
}

/** Whether text can be written as it is. */
export function isPlainText(text: string): boolean {
  return !NOT_PLAIN.test(text);
}

/** What follows `<t` for this text, up to the end tag. */
export function textContent(text: string): string {
  return (/^\s|\s$|\n/.test(text) ? KEEPS_SPACES : ">") +
    escapeText(encodeEscapes(text));
}

/** Where the text of a `<t` or `<v` starts, given the offset after those. -1 if it is not as usual. */
export function textStart(view: DataView, at: number): number {
  if (view.getUint8(at) === GREATER_THAN) return at + 1;
  for (let word = 0; word < KEEPS_SPACES_WORDS.length; word++) {
    if (view.getInt32(at + word * 4, true) !== KEEPS_SPACES_WORDS[word]) return -1;
  }
  const end = at + KEEPS_SPACES.length;
  return startsWith(view, end - 2, '">') ? end : -1;
}

/** Joins the text of an `<si>` or `<is>`: plain text and runs, but no pronunciation hints. */
export class RichText {
  #text = "";
  #run = "";
  #isInText = false;
  #isInHint = false;

  /** Takes a token from inside the element. */
  take(token: Token, xml: Tokenizer): void {
    if (token === TEXT) {
      if (this.#isInText) this.#run += xml.text();
    } else if (token === START || token === END) {
      const local = xml.name.local;
      if (local === "t" && token === START && !this.#isInHint && xml.takeText()) {
        this.#text += decodeEscapes(xml.text());
      } else if (local === "t") {
        this.#isInText = token === START && !this.#isInHint;
        if (token === END) this.#text += decodeEscapes(this.#run);
        this.#run = "";
      } else if (local === "rPh") this.#isInHint = token === START;
    }
  }

  finish(): string {
    const text = this.#text;
    this.#text = "";
    return text;
  }
}
