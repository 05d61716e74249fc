import { defined } from "../../base/collections.ts";
import type { Element } from "../../codecs/xml/element.ts";
import type { ZipProbe } from "../format.ts";
import type { Edits } from "../../grid/edits.ts";
import type { DefinedName, Row, SheetExtras, Workbook } from "../../grid/workbook.ts";
import { CONTENT_TYPES, extensionOf } from "./content_types.ts";
import { type Layout, readLayout } from "./layout.ts";
import { relationshipsOf, targetsOf } from "../relationships.ts";
import { countUnlinkedControls, guideExtrasOf } from "./sheet_extras.ts";
import { SharedStrings } from "./shared_strings.ts";
import type { Lookups } from "./sheet_builder.ts";
import { SheetScanner } from "./sheet_scanner.ts";
import { readStyles } from "./styles.ts";

/** Opens an .xlsx, .xlsm, .xltx or .xltm file. Parts are inflated only when they are needed. */
export async function openXlsx({ container, main }: ZipProbe): Promise<Workbook> {
  return new XlsxWorkbook(await readLayout(container, defined(main)));
}

class XlsxWorkbook implements Workbook {
  readonly sheetNames: readonly string[];
  readonly hiddenSheets: readonly string[];
  readonly names: readonly DefinedName[];
  readonly is1904: boolean;
  readonly asksToRecalculate: boolean;
  #layout: Layout;
  #lookups: Lookups | undefined;

  constructor(layout: Layout) {
    this.#layout = layout;
    this.sheetNames = [...layout.sheets.keys()];
    this.hiddenSheets = layout.hiddenSheets;
    this.names = layout.names;
    this.is1904 = layout.is1904;
    this.asksToRecalculate = layout.asksToRecalculate;
  }

  expect(names: readonly string[]): void {
    const { container, sheets, partOf } = this.#layout;
    container.expect([
      partOf("sharedStrings"),
      partOf("styles"),
      ...names.map((name) => sheets.get(name)),
    ]);
  }

  async *scan(sheet: string, asGuide: boolean): AsyncGenerator<Row[], SheetExtras> {
    const { container, sheets } = this.#layout;
    const part = defined(sheets.get(sheet));
    const scanner = new SheetScanner(await this.#lookupsFor(asGuide), asGuide);
    const extras = scanner.sheet.extras;
    extras.isHidden = this.hiddenSheets.includes(sheet);
    for await (const _ of container.stream(part, (xml) => scanner.drain(xml))) {
      const rows = scanner.sheet.takeRows();
      container.checkHeld(extras.merges.length + scanner.elements.length, part);
      if (rows.length) yield rows;
    }
    if (!asGuide && !scanner.hasLegacyDrawing) return extras;
    const links = await relationshipsOf(container, part);
    const present = (kind: string): string[] =>
      targetsOf(links, kind).filter((part) => container.has(part));
    for (const drawing of present("vmlDrawing")) {
      extras.unlinkedControls += countUnlinkedControls(await container.text(drawing));
    }
    if (!asGuide) return extras;
    const tables: Element[] = [];
    for (const part of present("table")) tables.push(await container.tree(part));
    return { ...extras, ...guideExtrasOf(scanner.elements, tables, scanner.isInFilterMode) };
  }

  async properties(): Promise<Map<string, string>> {
    const { readCustomProperties } = await import("./custom_properties.ts");
    return readCustomProperties(this.#layout.container);
  }

  async extension(): Promise<string> {
    const { container, main } = this.#layout;
    return container.has(CONTENT_TYPES)
      ? extensionOf(await container.tree(CONTENT_TYPES), main)
      : "xlsx";
  }

  async *write(edits: Edits, fileName: string | undefined): AsyncGenerator<Uint8Array> {
    const { writeWorkbook } = await import("./write/write_workbook.ts");
    yield* writeWorkbook(this.#layout, edits, fileName);
  }

  async #lookupsFor(asGuide: boolean): Promise<Lookups> {
    if (this.#lookups && (this.#lookups.looks || !asGuide)) return this.#lookups;
    const { container, partOf, is1904 } = this.#layout;
    const stringsPart = partOf("sharedStrings");
    const strings = this.#lookups?.strings ??
      (stringsPart ? await SharedStrings.read(container, stringsPart) : new SharedStrings());
    const stylesPart = partOf("styles");
    const styles = stylesPart && !asGuide
      ? await container.once(stylesPart, readStyles)
      : await readStyles(container, stylesPart, asGuide ? { theme: partOf("theme") } : undefined);
    const { kinds, checkboxes, struck, emphases, looks } = styles;
    this.#lookups = { strings, kinds, checkboxes, struck, emphases, looks, is1904 };
    return this.#lookups;
  }
}
