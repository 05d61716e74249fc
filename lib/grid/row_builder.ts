import type { Span } from "./address.ts";
import type { LineLook, Look, Row } from "./workbook.ts";

/** Gathers single cells into rows. Rows with the same columns share one array of them. */
export class RowBuilder<T> {
  #rows: Row<T>[] = [];
  #row = 0;
  #count = 0;
  #columns: number[] = [];
  #cells: T[] = [];
  #shared: readonly number[] = [];

  add(row: number, column: number, cell: T): void {
    if (this.#count && (row !== this.#row || column <= this.#columns[this.#count - 1]!)) {
      this.endRow();
    }
    this.#row = row;
    this.#columns[this.#count] = column;
    this.#cells[this.#count++] = cell;
  }

  endRow(): void {
    const count = this.#count;
    if (!count) return;
    let columns = this.#shared;
    let at = columns.length === count ? 0 : Infinity;
    while (at < count && columns[at] === this.#columns[at]) at++;
    if (at !== count) columns = this.#shared = this.#columns.slice(0, count);
    const cells = new Array<T>(count);
    for (at = 0; at < count; at++) cells[at] = this.#cells[at]!;
    this.#rows.push({ first: this.#row, last: this.#row, columns, lastColumns: columns, cells });
    this.#count = 0;
  }

  /** The rows that have ended since the last call. */
  take(): Row<T>[] {
    const rows = this.#rows;
    this.#rows = [];
    return rows;
  }
}

/** Adds rows to others, as a run where they repeat the one before. */
export function appendAsRuns<T>(runs: Row<T>[], rows: readonly Row<T>[]): void {
  for (const row of rows) {
    const last = runs.at(-1);
    const repeats = last?.last === row.first - 1 && last.columns === row.columns &&
      last.cells.every((cell, at) => cell === row.cells[at]);
    if (repeats) last.last = row.last;
    else runs.push(row);
  }
}

/** Adds lines to ascending spans, joining them to the last if they follow it. */
export function appendSpan(spans: Span[], span: Span): void {
  const last = spans.at(-1);
  if (last?.[1] === span[0] - 1) spans[spans.length - 1] = [last[0], span[1]];
  else spans.push(span);
}

/** Some lines as spans, which join those that follow each other. */
export function spansOf(lines: readonly (number | undefined)[]): Span[] {
  const spans: Span[] = [];
  for (const line of lines) if (line) appendSpan(spans, [line, line]);
  return spans;
}

/** Adds the look of some lines, joining them to the last if they follow it and look the same. */
export function appendLineLook(looks: LineLook[], span: Span, look: Look): void {
  const last = looks.at(-1);
  if (last?.look === look && last.span[1] === span[0] - 1) last.span = [last.span[0], span[1]];
  else looks.push({ span, look });
}
