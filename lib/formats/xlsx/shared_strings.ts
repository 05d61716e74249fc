/** The table of texts that a workbook's cells refer to by index. */
import { nextTag, startsWith, wordOf } from "../../codecs/xml/byte_search.ts";
import { END, START, type Tokenizer } from "../../codecs/xml/tokenizer.ts";
import type { Window } from "../../codecs/xml/window.ts";
import { asFormError, type Container } from "../container.ts";
import { decodeEscapes, RichText, textStart } from "./strings.ts";

const ITEM = wordOf("<si>");
const TEXT = wordOf("<t");
const TEXT_END = wordOf("</t>");

/** Most texts of a form are on sheets that are not read, so they are decoded when asked for. */
export class SharedStrings {
  readonly #texts: (string | undefined)[] = [];
  /** For the texts from `#firstUndecoded` on: where each starts in `#undecoded`. */
  readonly #offsets: number[] = [];
  #firstUndecoded = 0;
  #undecoded: Window | undefined;
  #part = "";

  /** Reads a shared strings part. */
  static async read(container: Container, part: string): Promise<SharedStrings> {
    const strings = new SharedStrings();
    const item = new RichText();
    strings.#part = part;
    await container.scan(part, (xml) => {
      for (let token = xml.next(); token; token = xml.next()) {
        if (xml.depth > 2) item.take(token, xml);
        else if (token === END && xml.name.local === "si") {
          strings.#texts.push(item.finish());
          strings.#readPlainItems(xml);
        } else if (token === START && xml.depth === 1) strings.#readPlainItems(xml);
      }
    });
    return strings;
  }

  /** The text with this index, if there is one. */
  at(index: number): string | undefined {
    return this.#texts[index] ?? this.#decode(index);
  }

  #decode(index: number): string | undefined {
    const start = this.#offsets[index - this.#firstUndecoded];
    if (start === undefined || !this.#undecoded) return undefined;
    try {
      const text = this.#undecoded.text(start, nextTag(this.#undecoded.view, start));
      return this.#texts[index] = decodeEscapes(text);
    } catch (error) {
      throw asFormError(error, this.#part);
    }
  }

  /** Takes the items that come next straight from their bytes, while they are `<si><t>…</t></si>`. */
  #readPlainItems(xml: Tokenizer): void {
    if (!xml.maySkip) return;
    const { input } = xml;
    const { view } = input;
    // Any stretch but the last is written over by the next.
    if (input.drained && !this.#undecoded) {
      this.#undecoded = input.keep();
      this.#firstUndecoded = this.#texts.length;
    }
    let at = xml.offset;
    while (view.getInt32(at, true) === ITEM && view.getUint16(at + 4, true) === TEXT) {
      const from = textStart(view, at + 6);
      if (from < 0) break;
      const to = nextTag(view, from);
      if (view.getInt32(to, true) !== TEXT_END || !startsWith(view, to + 4, "</si>")) break;
      if (this.#undecoded) this.#offsets[this.#texts.length - this.#firstUndecoded] = from;
      this.#texts.push(this.#undecoded ? undefined : decodeEscapes(input.text(from, to)));
      at = to + 9;
    }
    xml.offset = at;
  }
}
