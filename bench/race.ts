/** Runs the contestants of one job, each in its own process, and checks each before it is timed. */
import assert from "node:assert/strict";
import { fileURLToPath } from "node:url";
import { CONTESTANTS } from "./contestants.ts";

export interface Result {
  name: string;
  ms: number;
  megabytes: number;
  /** The size of what it made. */
  bytes: number;
}

export interface Race {
  job: "read" | "fill";
  args: [string, string];
  /** The second argument for openpyxl, if it needs another. */
  pythonArg?: string;
  /** Throws if a result is not right. */
  check(result: Uint8Array): void | Promise<void>;
}

// Debian's python3-openpyxl is installed for Debian's own Python.
const PYTHON = "/usr/bin/python3";

export const here = (name: string): string => fileURLToPath(new URL(name, import.meta.url));

function hasOpenpyxl(): boolean {
  try {
    return new Deno.Command(PYTHON, { args: ["-c", "import openpyxl"] }).outputSync().success;
  } catch {
    return false;
  }
}

export async function race(
  { job, args, pythonArg, check }: Race,
  scratch: string,
  only?: readonly string[],
): Promise<Result[]> {
  const names = [
    ...Object.keys(CONTESTANTS).filter((name) => CONTESTANTS[name]![job]),
    ...hasOpenpyxl() ? ["openpyxl"] : [],
  ];
  const results: Result[] = [], out = `${scratch}/result`;
  for (const name of names.filter((name) => !only || only.includes(name))) {
    const [program, ...words] = name === "openpyxl"
      ? [PYTHON, here("run_openpyxl.py"), name, job, args[0], pythonArg ?? args[1], out]
      : [
        Deno.execPath(),
        "run",
        "-qA",
        "--v8-flags=--max-old-space-size=8192",
        here("run_one.ts"),
        name,
        job,
        ...args,
        out,
      ];
    const child = new Deno.Command(program!, { args: words, stdin: "piped", stdout: "piped" })
      .spawn();
    const lines = child.stdout.pipeThrough(new TextDecoderStream()).getReader();
    try {
      assert.equal((await lines.read()).value?.trim(), "done", `${name} failed`);
      const made = await Deno.readFile(out);
      if (name !== "floor") await check(made);
      await child.stdin.close();
      let text = "";
      for (let next = await lines.read(); !next.done; next = await lines.read()) text += next.value;
      results.push({ name, bytes: made.length, ...JSON.parse(text) });
    } catch (error) {
      child.kill();
      if (name === "sheetforms") throw error;
      console.log(`${name} is left out: ${(error as Error).message.split("\n")[0]}\n`);
    }
    await child.status;
  }
  return results;
}
