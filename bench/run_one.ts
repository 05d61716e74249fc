/**
 * One contestant at one job, in a process of its own: `run_one.ts NAME read SPEC FORM OUT` or
 * `run_one.ts NAME fill GUIDE ROWS OUT`. It writes its result to OUT, waits on standard input for
 * that to be checked, and then prints its time and peak memory.
 */
import { peakMegabytes } from "./processes.ts";
import { CONTESTANTS } from "./contestants.ts";
import { items } from "./inputs.ts";

const [WARM_UP_MS, TIMED_MS] = [1500, 2500];
const [name, job, first, second, out] = Deno.args as [string, string, string, string, string];
const contestant = CONTESTANTS[name]!;
const run = job === "read"
  ? await contestant.read!(JSON.parse(await Deno.readTextFile(first)), await Deno.readFile(second))
  : await contestant.fill!(await Deno.readFile(first), [...items(Number(second))]);

/** Times at least `least` runs, and more until the time is spent. */
async function sample(budget: number, least: number): Promise<number[]> {
  const times: number[] = [];
  for (
    const start = performance.now();
    times.length < least || performance.now() - start < budget;
  ) {
    const before = performance.now();
    await run();
    times.push(performance.now() - before);
  }
  return times.sort((a, b) => a - b);
}

const start = performance.now();
let result = await run();
const firstMs = performance.now() - start, megabytes = peakMegabytes();
await Deno.writeFile(
  out,
  result instanceof Uint8Array ? result : new TextEncoder().encode(JSON.stringify(result ?? null)),
);
result = undefined;
console.log("done");
await Deno.stdin.read(new Uint8Array(1));
await sample(WARM_UP_MS - firstMs, 0);
const times = await sample(TIMED_MS, 3);
console.log(JSON.stringify({ ms: times[times.length >> 1], megabytes }));
