/** `deno task compile [TARGET...]` builds standalone binaries into dist/bin, by default all of them. */
import { deno } from "./deno.ts";

const TARGETS = [
  "x86_64-unknown-linux-gnu",
  "aarch64-unknown-linux-gnu",
  "x86_64-apple-darwin",
  "aarch64-apple-darwin",
  "x86_64-pc-windows-msvc",
];
// The network is for serve alone. Workers run the entry file, and the page is a module.
const PERMISSIONS = ["--allow-read", "--allow-write", "--allow-net", "--no-prompt"];

for (const target of Deno.args.length ? Deno.args : TARGETS) {
  const output = `dist/bin/sheetforms-${target}${target.includes("windows") ? ".exe" : ""}`;
  await deno(
    "compile",
    ...PERMISSIONS,
    "--target",
    target,
    "--output",
    output,
    "cli.ts",
  );
}
