import { collect } from "../base/bytes.ts";
import { defined } from "../base/collections.ts";
import { type FormError, formError } from "../base/errors.ts";
import { type Budget, limitError } from "../base/limits.ts";
import type { Element } from "../codecs/xml/element.ts";
import { END, START, TEXT, Tokenizer } from "../codecs/xml/tokenizer.ts";
import { TreeBuilder } from "../codecs/xml/tree_builder.ts";
import { XmlError } from "../codecs/xml/xml_error.ts";
import type { RandomAccess, ZipEntry } from "../codecs/zip/directory.ts";
import { ZipReader } from "../codecs/zip/reader.ts";
import { ZipError } from "../codecs/zip/zip_error.ts";
import { isKnownName, remember, resultsOf, type StoredPart } from "./known_parts.ts";

/** A zip of XML parts, as .xlsx and .ods both are. Its faults come out as `FormError`s. */
export class Container {
  readonly zip: ZipReader;
  readonly budget: Budget;

  static async open(file: RandomAccess, budget: Budget): Promise<Container> {
    try {
      return new Container(await ZipReader.open(file, budget), budget);
    } catch (error) {
      throw asFormError(error);
    }
  }

  private constructor(zip: ZipReader, budget: Budget) {
    this.zip = zip;
    this.budget = budget;
  }

  has(part: string): boolean {
    return this.zip.find(part) !== undefined;
  }

  /** Says which parts are about to be read. */
  expect(parts: readonly (string | undefined)[]): void {
    try {
      const unknown = parts.flatMap((part) => part && !this.#resultsOf(part) ? part : []);
      this.zip.expect(unknown.flatMap((part) => this.zip.find(part) ?? []));
    } catch (error) {
      throw asFormError(error);
    }
  }

  /** What `make` makes of a part. The next file with the same bytes there shares the result. */
  async once<T>(
    part: string,
    make: (container: Container, part: string) => Promise<T>,
  ): Promise<T> {
    const results = this.#resultsOf(part);
    if (results?.has(make)) return results.get(make) as T;
    const result = await make(this, part);
    const stored = this.#stored(part);
    if (stored) remember(stored, this.budget, make, result);
    return result;
  }

  #resultsOf(part: string): Map<unknown, unknown> | undefined {
    const stored = isKnownName(part) ? this.#stored(part) : undefined;
    return stored && resultsOf(stored, this.budget);
  }

  #stored(part: string): StoredPart | undefined {
    const entry = this.zip.find(part);
    try {
      const stored = entry && this.zip.deflated(entry);
      return stored && { name: part, size: entry.size, crc: entry.crc, stored };
    } catch (error) {
      throw asFormError(error);
    }
  }

  /** Streams a part through a tokenizer. `drain` pulls the tokens, and this pauses after each call. */
  async *stream(part: string, drain: (xml: Tokenizer) => void): AsyncGenerator<void> {
    const xml = new Tokenizer(this.budget);
    xml.input.isHasty = true;
    try {
      const entry = this.#entry(part);
      const whole = this.zip.readAtOnce(entry);
      if (whole) xml.input.feed(whole);
      else {
        for await (const chunk of this.zip.read(entry)) {
          xml.input.feed(chunk);
          yield drain(xml);
        }
      }
      if (this.budget.checkpoint) await this.budget.checkpoint();
      xml.input.close();
      drain(xml);
    } catch (error) {
      throw asFormError(error, part);
    } finally {
      xml.input.release();
    }
    yield;
  }

  async scan(part: string, drain: (xml: Tokenizer) => void): Promise<void> {
    for await (const _ of this.stream(part, drain));
  }

  /** Visits each start tag of a part. */
  eachElement(part: string, visit: (xml: Tokenizer) => void): Promise<void> {
    return this.scan(part, (xml) => {
      for (let token = xml.next(); token; token = xml.next()) if (token === START) visit(xml);
    });
  }

  /** A part's root element, with all that is in it. `most` replaces the limit on its elements. */
  async tree(part: string, most?: number): Promise<Element> {
    const tree = this.#treeOf(part, most);
    await this.scan(part, tree.drain);
    return tree.root();
  }

  /** The same without waiting, given the part's bytes. */
  parse(part: string, bytes: Uint8Array): Element {
    const tree = this.#treeOf(part);
    const xml = new Tokenizer(this.budget);
    try {
      xml.input.feed(bytes);
      xml.input.close();
      tree.drain(xml);
    } catch (error) {
      throw asFormError(error, part);
    }
    return tree.root();
  }

  #treeOf(part: string, most?: number): { drain(xml: Tokenizer): void; root(): Element } {
    let builder: TreeBuilder | undefined;
    let root: Element | undefined;
    let count = 0;
    const drain = (xml: Tokenizer): void => {
      builder ??= new TreeBuilder(xml);
      for (let token = xml.next(); token; token = xml.next()) {
        if (token !== END && token !== TEXT) this.checkHeld(++count, part, most);
        root = builder.take(token) ?? root;
      }
    };
    return { drain, root: () => defined(root) };
  }

  /** Refuses a part once too many of its elements are held at one time. */
  checkHeld(count: number, part: string, most: number = this.budget.partElements): void {
    if (count > most) throw limitError("partElements", `${part} has more than ${most} elements`);
  }

  /** A small part as text, for those that are not XML or not well-formed. */
  async text(part: string): Promise<string> {
    if ((this.zip.find(part)?.size ?? 0) > this.budget.tokenBytes) {
      throw limitError("tokenBytes", `${part} is longer than ${this.budget.tokenBytes} bytes`);
    }
    return new TextDecoder().decode(await collect(this.chunks(part)));
  }

  /** The bytes of a part, as they are inflated. */
  async *chunks(part: string): AsyncGenerator<Uint8Array> {
    try {
      yield* this.zip.read(this.#entry(part));
    } catch (error) {
      throw asFormError(error);
    }
  }

  #entry(part: string): ZipEntry {
    const entry = this.zip.find(part);
    if (!entry) throw damaged(`its part ${part} is missing`);
    return entry;
  }
}

/** The error for a file that is broken. */
export function damaged(reason: string): FormError {
  return formError("damaged-file", `it is damaged (${reason}); save or send it again`);
}

/** A codec's error as a `FormError`. Any other is given back. */
export function asFormError(error: unknown, part?: string): unknown {
  if (!(error instanceof ZipError || error instanceof XmlError)) return error;
  const reason = error instanceof XmlError ? `in ${part}, ${error.message}` : error.message;
  return error.limit ? limitError(error.limit, reason) : damaged(reason);
}
