/** Builds the npm package into dist/npm. It holds the packages that it uses, and so needs none. */
import { execFileSync } from "node:child_process";
import {
  appendFileSync,
  cpSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import config from "../deno.json" with { type: "json" };
import { denoIn } from "./deno.ts";
import { loadedWith, type ModuleGraph, moduleGraph } from "./module_graph.ts";
import { withReleaseSource } from "./release_source.ts";

const OUT = resolve("dist/npm");
const BUNDLE = ["bundle", "--quiet", "--code-splitting", "--platform", "browser"];
const { "./cli": CLI, ...LIBRARY } = config.exports;

rmSync(OUT, { recursive: true, force: true });
await withReleaseSource(async (source) => {
  const graph = await moduleGraph(source, CLI);
  await writeTypes(source);
  writeLicences(graph);
  // What the library loads lazily stays in chunks of its own, for the sake of users' bundlers.
  keepReadingTogether(graph, realpathSync(`${source}/lib/api/guide.ts`));
  await denoIn(source, ...BUNDLE, "--outdir", OUT, ...Object.values(LIBRARY));
  keepReadingTogether(graph, realpathSync(`${source}/lib/cli/commands/extract.ts`));
  await denoIn(source, ...BUNDLE, "--minify", "--outdir", OUT, CLI);
  const program = `${OUT}/cli.js`;
  writeFileSync(program, `#!/usr/bin/env node\n${readFileSync(program, "utf8")}`);
});

async function writeTypes(source: string): Promise<void> {
  await denoIn(source, "pack", "--quiet", "--allow-dirty", "--output", "types.tgz");
  execFileSync("tar", ["-xzf", "types.tgz"], { cwd: source });
  const filter = (path: string): boolean => path.endsWith(".d.ts") || statSync(path).isDirectory();
  cpSync(`${source}/package`, OUT, { recursive: true, filter });
}

function writeLicences({ packages }: ModuleGraph): void {
  const notices = [...packages].map(([name, folder]) => {
    const files = readdirSync(folder).filter((file) => /^(licen[cs]e|notice)/i.test(file));
    if (!files.length) throw new Error(`${name} has no licence file`);
    const texts = files.map((file) => readFileSync(`${folder}/${file}`, "utf8"));
    return `=== ${name}\n\n${texts.join("\n")}`;
  });
  writeFileSync(`${OUT}/THIRD_PARTY_LICENSES.txt`, notices.join("\n"));
}

/**
 * A read starts soonest, and loads least, if one file holds what it needs and nothing else. The
 * bundler parts modules by which `import()`s reach them, so here every one is made to reach `core`.
 */
function keepReadingTogether(graph: ModuleGraph, core: string): void {
  const inCore = new Set(loadedWith(core, graph));
  const imports = [...graph.modules.values()].flat();
  const lazy = new Set(imports.filter(({ isDynamic }) => isDynamic).map(({ target }) => target));
  for (const path of lazy) {
    if (!graph.modules.has(path) || inCore.has(path)) continue;
    appendFileSync(path, `\nimport ${JSON.stringify(pathToFileURL(core))};\n`);
  }
}
