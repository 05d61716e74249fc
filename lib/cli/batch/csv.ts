import type { DataTable } from "../../../mod.ts";

const CHUNK_LENGTH = 1 << 16;

/** A table as CSV. The byte-order mark tells Excel that it is UTF-8. */
export async function* csvLines({ columns, rows }: DataTable): AsyncGenerator<string> {
  const line = (values: readonly unknown[]): string =>
    columns.map((_, at) => field(values[at])).join(",") + "\r\n";
  let text = "\ufeff" + line(columns);
  for await (const row of rows) {
    if ((text += line(row)).length < CHUNK_LENGTH) continue;
    yield text;
    text = "";
  }
  yield text;
}

function field(value: unknown): string {
  if (typeof value !== "string") return String(value ?? "");
  // A spreadsheet would run this as a formula, quoted or not.
  const text = /^([\t\r\n]|\s*[=+\-@＝＋－＠])/.test(value) ? "'" + value : value;
  return /[",;\t\r\n]|^\s|\s$/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
