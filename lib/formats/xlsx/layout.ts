import type { Element } from "../../codecs/xml/element.ts";
import { type Container, damaged } from "../container.ts";
import { formError } from "../../base/errors.ts";
import type { DefinedName } from "../../grid/workbook.ts";
import { type Relationship, relationshipsOf } from "../relationships.ts";
import { childNamed, childrenNamed, isTrue, relationshipId } from "./schema.ts";
import { decodeEscapes } from "./strings.ts";

/** Where a workbook keeps what. */
export interface Layout {
  container: Container;
  main: string;
  relationships: Relationship[];
  /** The part of each worksheet, by name and in order. */
  sheets: Map<string, string>;
  hiddenSheets: string[];
  names: DefinedName[];
  is1904: boolean;
  asksToRecalculate: boolean;
  /** The part of this kind that the workbook has one of. */
  partOf(kind: "styles" | "sharedStrings" | "calcChain" | "theme"): string | undefined;
}

/** Reads the workbook part and its relationships. */
export async function readLayout(container: Container, main: string): Promise<Layout> {
  const root = await container.once(main, readTree);
  if (root.local !== "workbook") {
    throw formError("not-a-workbook", "it is an Office document, but not a workbook");
  }
  if (!childNamed(root, "sheets")) throw damaged("it has no list of sheets");
  const relationships = await relationshipsOf(container, main);
  const byId = new Map(relationships.map((link) => [link.id, link]));
  const sheets = new Map<string, string>();
  const hiddenSheets: string[] = [];
  const tabs = childrenNamed(childNamed(root, "sheets"), "sheet").map((sheet) => {
    const name = decodeEscapes(sheet.get("name") ?? "");
    const id = relationshipId(sheet);
    const link = id === undefined ? id : byId.get(id);
    if (sheets.has(name)) throw damaged(`two sheets are named "${name}"`);
    // An empty id is a macro module of an old workbook.
    if (!link && id !== "") throw damaged(`the sheet "${name}" has no part`);
    if (link?.kind !== "worksheet") return name;
    sheets.set(name, link.target);
    if (/hidden/i.test(sheet.get("state") ?? "")) hiddenSheets.push(name);
    return name;
  });
  const names = childrenNamed(childNamed(root, "definedNames"), "definedName").map((name) => ({
    name: name.get("name") ?? "",
    formula: name.text,
    sheet: tabs[Number(name.get("localSheetId"))],
  }));
  const is1904 = isTrue(childNamed(root, "workbookPr")?.get("date1904"));
  const asksToRecalculate = isTrue(childNamed(root, "calcPr")?.get("fullCalcOnLoad"));
  const partOf = (kind: string): string | undefined => {
    const part = relationships.find((link) => link.kind === kind)?.target;
    // Without its styles a workbook's dates would pass for numbers, so their loss must be noticed.
    return kind === "styles" && part ? part : container.zip.find(part ?? `xl/${kind}.xml`)?.name;
  };
  return {
    container,
    main,
    relationships,
    sheets,
    hiddenSheets,
    names,
    is1904,
    asksToRecalculate,
    partOf,
  };
}

function readTree(container: Container, part: string): Promise<Element> {
  return container.tree(part);
}
