/** The sizes of the npm build, bundled and minified: `deno task build && deno run -A bench/size.ts`. */
import { cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename } from "node:path";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { loadGuide } from "../mod.ts";
import manifest from "../package.json" with { type: "json" };
import { denoIn } from "../scripts/deno.ts";
import { here } from "./processes.ts";
import { printTable } from "./report.ts";

const BUNDLE = ["bundle", "--quiet", "--minify", "--platform", "browser", "--code-splitting"];
const GUIDE = here("../testdata/grant_report.xlsx");
const ANSWERS = JSON.parse(readFileSync(here("../testdata/grant_report.json"), "utf8"));

/** A bundle's files, by name. */
type Chunks = Map<string, string>;

async function bundle(source: string, entry: string, folder: string): Promise<Chunks> {
  await denoIn(source, ...BUNDLE, "--outdir", folder, entry);
  const names = readdirSync(`${source}/${folder}`);
  return new Map(names.map((name) => [name, readFileSync(`${source}/${folder}/${name}`, "utf8")]));
}

/** The chunks that run in a script. Each is made to say its name, so late imports count too. */
async function chunksRun(folder: string, chunks: Chunks, script: string): Promise<string> {
  for (const [name, code] of chunks) {
    writeFileSync(`${folder}/${name}`, `console.log("${name}");${code}`);
  }
  writeFileSync(`${folder}/script.js`, script);
  const names = (await denoIn(folder, "run", "-A", "--no-config", "script.js")).split("\n");
  return names.map((name) => chunks.get(name) ?? "").join("");
}

/** An entry with all that it imports statically. */
function loadedFirst(chunks: Chunks, entry: string): string {
  const names = new Set([entry]);
  let code = "";
  for (const name of names) {
    const text = chunks.get(name) ?? "";
    for (const [, next = ""] of text.matchAll(/(?:from|import)"\.\/([^"]+)"/g)) names.add(next);
    code += text;
  }
  return code;
}

function gzipped(code: string): number {
  return gzipSync(code, { level: 9 }).length;
}

function kilobytes(bytes: number): string {
  return `${(bytes / 1000).toFixed(bytes < 100_000 ? 1 : 0)} KB`;
}

const source = await Deno.makeTempDir();
try {
  for (const name of ["package.json", ...manifest.files]) {
    cpSync(here(`../${name}`), `${source}/${name}`, { recursive: true });
  }
  const rows: string[][] = [];
  for (const [name, entry] of Object.entries(manifest.exports)) {
    const chunks = await bundle(source, entry, `bundle${rows.length}`);
    const first = loadedFirst(chunks, basename(entry));
    const sizes = [first, [...chunks.values()].join("")].map(gzipped);
    rows.push([`\`${name}\``, ...sizes.map(kilobytes)]);
  }
  printTable("Entries, gzipped", ["", "On import", "With all that it can load"], rows);

  // A list that outgrew its room would load the code that follows a changed layout.
  const answers = { ...ANSWERS, costs: ANSWERS.costs.slice(0, 2) };
  await (await loadGuide(GUIDE)).fill(answers, `${source}/form.xlsx`);
  writeFileSync(`${source}/read.ts`, 'export { loadGuide } from "./dist/npm/mod.js";');
  const script = `import { loadGuide } from "./read.js";
    await (await loadGuide(new URL("${pathToFileURL(GUIDE)}"))).read("../form.xlsx");`;
  const read = await chunksRun(`${source}/read`, await bundle(source, "read.ts", "read"), script);
  const row = ["`loadGuide` and `read`", kilobytes(read.length), kilobytes(gzipped(read))];
  printTable("What reading an unchanged form loads", ["", "Minified", "And gzipped"], [row]);
} finally {
  await Deno.remove(source, { recursive: true });
}
