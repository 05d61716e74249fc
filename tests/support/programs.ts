/** The CLI, and other programs that tests run. */
import assert from "node:assert/strict";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../../", import.meta.url));
export const GUIDE = ROOT + "testdata/grant_report.xlsx";
export const ANSWERS = JSON.parse(Deno.readTextFileSync(ROOT + "testdata/grant_report.json"));

/** Answers that break three rules. */
export const FAULTY = {
  ...ANSWERS,
  status: "Pending",
  organisation: { staff: 400 },
  period: { start: "03/04/2026" },
};

export async function run(program, args, { input, ...options } = {}) {
  const child = new Deno.Command(program, {
    args,
    stdin: input === undefined ? "null" : "piped",
    stdout: "piped",
    stderr: "piped",
    ...options,
  }).spawn();
  const fed = input !== undefined && new Blob([input]).stream().pipeTo(child.stdin);
  const [{ code, stdout, stderr }] = await Promise.all([child.output(), fed]);
  const [out, err] = [stdout, stderr].map((bytes) => new TextDecoder().decode(bytes));
  return { code, out, err, bytes: stdout };
}

/** Runs a program that must succeed, and gives its output. */
export async function succeed(program, args, options?) {
  const { code, out, err } = await run(program, args, options);
  assert.equal(code, 0, `${program} ${args.join(" ")}\n${out}${err}`);
  return out;
}

/** SHEETFORMS_CLI names another build of the command to test, such as an installed one. */
export const [PROGRAM, ...CLI] = Deno.env.get("SHEETFORMS_CLI")?.split(" ") ??
  [Deno.execPath(), "run", "-qA", ROOT + "cli.ts"];
export const cli = (cwd, args, input?) => run(PROGRAM, [...CLI, ...args], { cwd, input });

/** The first of some programs that is on the PATH. In CI, none may be missing. */
export function installed(...names) {
  const folders = Deno.env.get("PATH").split(Deno.build.os === "windows" ? ";" : ":");
  const exists = (path) => {
    try {
      return Deno.statSync(path).isFile;
    } catch {
      return false;
    }
  };
  const found = names.flatMap((name) => folders.map((folder) => `${folder}/${name}`)).find(exists);
  assert.ok(found || !Deno.env.get("SHEETFORMS_SKIP_NOTHING"), `${names[0]} is not installed`);
  return found;
}

/** A test that needs a program, and says so when it is skipped. */
export function testWith(program, needed, name, fn) {
  const note = program ? "" : ` (skipped: ${needed} is not installed)`;
  Deno.test({ name: name + note, ignore: !program, fn });
}

export const SOFFICE = installed("soffice", "libreoffice");

/** Has LibreOffice open, calculate and save workbooks. */
export async function resave(workbooks, extension = "xlsx") {
  const folder = await Deno.makeTempDir();
  try {
    const names = workbooks.map((_, at) => `${folder}/${at}.xlsx`);
    await Promise.all(names.map((name, at) => Deno.writeFile(name, workbooks[at])));
    const profile = `-env:UserInstallation=file://${folder}/profile`;
    const convert = ["--headless", "--convert-to", extension, "--outdir", `${folder}/out`];
    await succeed(SOFFICE, [profile, ...convert, ...names]);
    return await Promise.all(
      names.map((_, at) => Deno.readFile(`${folder}/out/${at}.${extension}`)),
    );
  } finally {
    await Deno.remove(folder, { recursive: true });
  }
}
