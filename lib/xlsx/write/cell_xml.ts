import { type Clock, dateClock, fromIso, fromSerial, isDate, toSerial } from "../../dates.ts";
import { isClockFormat } from "../../number_format.ts";
import type { Value } from "../../workbook.ts";
import { textContent } from "../strings.ts";
import type { StyleBook } from "./style_book.ts";

/** Spells cells that hold values. Text is inline, so no table of strings grows in memory. */
export class CellSpeller {
  /** What a cell starts with, up to its address. */
  readonly start: string;
  #styles: StyleBook;
  #is1904: boolean;
  #styleAttributes: string[] = ['"'];
  #tags: Record<"value" | "boolean" | "valueEnd" | "text" | "textEnd", string>;

  /** `prefix` is that of the sheet's elements, with its colon. */
  constructor(prefix: string, styles: StyleBook, is1904: boolean) {
    this.start = `<${prefix}c r="`;
    this.#styles = styles;
    this.#is1904 = is1904;
    this.#tags = {
      value: `><${prefix}v>`,
      boolean: ` t="b"><${prefix}v>`,
      valueEnd: `</${prefix}v></${prefix}c>`,
      text: ` t="inlineStr"><${prefix}is><${prefix}t`,
      textEnd: `</${prefix}t></${prefix}is></${prefix}c>`,
    };
  }

  /** All of a cell that follows its address. */
  rest(style: number, value: Value): string {
    if (value === null) return this.afterAddress(style) + "/>";
    const kind = this.#styles.kindOf(style),
      tags = this.#tags,
      isClock = kind !== "general" && isClockFormat(kind);
    if (typeof value === "string") {
      const serial = isClock ? this.#serialOf(fromIso(value), kind) : undefined;
      if (serial === undefined) {
        return this.afterAddress(style) + tags.text + textContent(value) + tags.textEnd;
      }
      value = serial;
    } else if (typeof value === "object") {
      const clock = dateClock(value.getTime());
      if (!isDate(kind)) {
        style = this.#styles.variant(style, clock.kind === "date" ? "date" : "datetime");
      }
      value = toSerial(clock, this.#is1904)!;
    } else if (isClock) style = this.#styles.variant(style, "general");
    return this.afterAddress(style) + (typeof value === "number" ? tags.value : tags.boolean) +
      Number(value) + tags.valueEnd;
  }

  /** The quote that ends the address, and the style. */
  afterAddress(style: number): string {
    return this.#styleAttributes[style] ??= `" s="${style}"`;
  }

  /** The number for an ISO string, if the cell's format would give that string's meaning back. */
  #serialOf(clock: Clock | undefined, kind: Clock["kind"]): number | undefined {
    const serial = clock && toSerial(clock, this.#is1904);
    const back = serial === undefined ? undefined : fromSerial(serial, kind, this.#is1904);
    if (!clock || back?.ms !== clock.ms) return undefined;
    return (isDate(clock.kind) ? isDate(kind) : back.kind === clock.kind && !isDate(kind))
      ? serial
      : undefined;
  }
}
