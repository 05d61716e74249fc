/** The size of `mod.ts`, bundled and minified: `deno run -A bench/size.ts`. */
import { gzipSync } from "node:zlib";
import { deno } from "../scripts/deno.ts";
import { here } from "./processes.ts";
import { printTable } from "./report.ts";

const scratch = await Deno.makeTempDir();
const flags = ["--quiet", "--minify", "--platform", "browser", here("../mod.ts")];
await deno("bundle", "--outdir", `${scratch}/whole`, ...flags);
await deno("bundle", "--outdir", `${scratch}/split`, "--code-splitting", ...flags);

/** A bundle's entry with all that it imports statically. */
function loadedFirst(folder: string): string {
  const names = new Set(["mod.js"]);
  let code = "";
  for (const name of names) {
    const text = Deno.readTextFileSync(`${scratch}/${folder}/${name}`);
    for (const [, next] of text.matchAll(/(?:from|import)"\.\/([^"]+)"/g)) names.add(next!);
    code += text;
  }
  return code;
}

const sizes = (code: string): string[] =>
  [code.length, gzipSync(code, { level: 9 }).length].map((size) => `${Math.round(size / 1000)} KB`);
printTable("mod.ts", ["", "Minified", "And gzipped"], [
  ["In one file", ...sizes(loadedFirst("whole"))],
  ["Split, what reading an unchanged form loads", ...sizes(loadedFirst("split"))],
]);
await Deno.remove(scratch, { recursive: true });
