import type { Container } from "./container.ts";

/** A link from one part of a package to another. */
export interface Relationship {
  id: string;
  /** The last word of the type, which Strict and Transitional files share. */
  kind: string;
  /** The part that it leads to. */
  target: string;
}

/** The folder of a part, with its last slash. */
export function folderOf(part: string): string {
  return part.slice(0, part.lastIndexOf("/") + 1);
}

/** The part that lists another's relationships. */
export function relationshipsPart(part: string): string {
  const folder = folderOf(part);
  return `${folder}_rels/${part.slice(folder.length)}.rels`;
}

/** A part's relationships to other parts. Those that lead out of the file are never followed. */
export async function relationshipsOf(container: Container, part: string): Promise<Relationship[]> {
  const source = relationshipsPart(part);
  if (!container.has(source)) return [];
  return (await container.once(source, readLinks)).map(({ id, kind, target: written }) => {
    const target = resolve(part, written);
    return { id, kind, target: container.zip.find(target)?.name ?? decoded(container, target) };
  });
}

/** Relationships with their targets as they are written. */
async function readLinks(container: Container, source: string): Promise<Relationship[]> {
  const links: Relationship[] = [];
  await container.eachElement(source, (xml) => {
    if (xml.name.local !== "Relationship" || xml.attribute("TargetMode") === "External") return;
    container.checkHeld(links.length, source);
    const type = xml.attribute("Type") ?? "";
    links.push({
      id: xml.attribute("Id") ?? "",
      kind: type.slice(type.lastIndexOf("/") + 1),
      target: xml.attribute("Target") ?? "",
    });
  });
  return links;
}

/** The parts that the links of one kind lead to. */
export function targetsOf(relationships: readonly Relationship[], kind: string): string[] {
  return relationships.filter((link) => link.kind === kind).map((link) => link.target);
}

/** The part at which a package starts, such as `xl/workbook.xml`. */
export async function mainPart(container: Container): Promise<string | undefined> {
  const [main] = targetsOf(await relationshipsOf(container, ""), "officeDocument");
  return main ?? container.zip.find("xl/workbook.xml")?.name;
}

function resolve(source: string, target: string): string {
  if (!/^\/|\\|\.\/|\/\//.test(target)) {
    return folderOf(source) + target;
  }
  const steps = /^[\\/]/.test(target) ? [] : source.split("/").slice(0, -1);
  for (const step of target.split(/[\\/]/)) {
    if (step === "..") steps.pop();
    else if (step && step !== ".") steps.push(step);
  }
  return steps.join("/");
}

function decoded(container: Container, target: string): string {
  try {
    return container.zip.find(decodeURIComponent(target))?.name ?? target;
  } catch {
    return target;
  }
}
