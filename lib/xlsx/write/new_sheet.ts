import { columnName, MAX_ROW } from "../../address.ts";
import { utf8 } from "../../bytes.ts";
import { FormError } from "../../errors.ts";
import { quoteSheet } from "../../formula.ts";
import type { Link, NewSheet, Value } from "../../workbook.ts";
import { escapeAttribute } from "../../xml/escape.ts";
import { DECLARATION } from "../../xml/serialize.ts";
import { encodeEscapes } from "../strings.ts";
import { CellSpeller } from "./cell_xml.ts";
import type { Job } from "./job.ts";

const CHUNK_LENGTH = 1 << 17;
const WRAPPED_WIDTH = 60;

/** A sheet that holds one plain table, under a frozen header. */
export async function* newSheet(
  { name, columns, rows }: NewSheet,
  namespace: string,
  { styles, layout }: Job,
): AsyncGenerator<Uint8Array> {
  const speller = new CellSpeller("", styles, layout.is1904);
  const columnStyles = columns.map(({ width }) =>
    width >= WRAPPED_WIDTH ? styles.variant(0, "wrapped") : 0
  );
  let number = 0, links = "";
  const row = (values: readonly (Value | Link)[], style?: number): string => {
    if (++number > MAX_ROW) {
      throw new FormError(
        "list-overflow",
        `Cannot write sheet "${name}": it would have more than ${MAX_ROW} rows`,
      );
    }
    const cells = values.map((value, at) => {
      const cell = columnName(at + 1) + number;
      if (value === null) return "";
      if (typeof value !== "object" || value instanceof Date) {
        return speller.start + cell + speller.rest(style ?? columnStyles[at] ?? 0, value);
      }
      links += `<hyperlink ref="${cell}" location="${
        escapeAttribute(encodeEscapes(quoteSheet(value.sheet)))
      }!${value.cell}"/>`;
      return speller.start + cell + speller.rest(styles.variant(0, "link"), value.text);
    });
    return `<row r="${number}">${cells.join("")}</row>`;
  };
  const widths = columns.map(({ width }, at) =>
    `<col min="${at + 1}" max="${at + 1}" width="${width}" customWidth="1"/>`
  );
  let xml =
    `${DECLARATION}<worksheet xmlns="${namespace}"><sheetPr><pageSetUpPr fitToPage="1"/></sheetPr>` +
    '<sheetViews><sheetView workbookViewId="0">' +
    '<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews>' +
    `<cols>${widths.join("")}</cols><sheetData>${
      row(columns.map(({ title }) => title), styles.variant(0, "header"))
    }`;
  for await (const values of rows) {
    if ((xml += row(values)).length < CHUNK_LENGTH) continue;
    yield utf8(xml);
    xml = "";
    await layout.container.budget.checkpoint?.();
  }
  const filter = `<autoFilter ref="A1:${columnName(columns.length)}${number}"/>`;
  yield utf8(
    `${xml}</sheetData>${filter}${
      links && `<hyperlinks>${links}</hyperlinks>`
    }<pageSetup orientation="landscape" fitToHeight="0"/></worksheet>`,
  );
}
