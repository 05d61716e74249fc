/** Makes a blank and a filled form from the sample guide, and reads the filled one back. */
import { loadGuide } from "../mod.ts";

const guide = await loadGuide("testdata/grant_report.xlsx");
const answers: object = JSON.parse(await Deno.readTextFile("testdata/grant_report.json"));

await Deno.mkdir("out", { recursive: true });
await guide.blank("out/blank.xlsx");
// The guide has room for four costs. There are six, so the total and the chart move down.
await guide.fill(answers, "out/filled.xlsx");

const { data, problems } = await guide.read("out/filled.xlsx", { dates: "iso" });
console.log(JSON.stringify(data, null, 2));
console.error(
  `Wrote out/blank.xlsx and out/filled.xlsx, and read that back with ${problems.length} problems.`,
);
