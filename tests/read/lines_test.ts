import assert from "node:assert/strict";
import { loadGuide } from "../../mod.ts";
import { rawGrid, rawParts, rowsOf, zip } from "../support/raw.ts";
import { codesOf, form } from "../support/workbooks.ts";

const HEADER = ["Item", "Bought at", "Cost"];
const guide = await loadGuide(
  rawGrid([HEADER, ["@DOWN:l:item", "@DOWN:l:shop", "@DOWN:l:cost"]]),
);
const SEEDS = ["Seeds", "Market", 40];
const SPADE = ["Spade", "Mill", 12];
const RAKE = ["Rake", "Mill", 9];
const BOLD = { bold: true };

async function read(lines, adjust?) {
  const cells = [HEADER, ...lines].flatMap((line, row) =>
    line.flatMap((value, column) => value === null ? [] : [["ABC"[column] + (row + 1), value]])
  );
  const { data, problems } = await guide.read(await form(Object.fromEntries(cells), adjust));
  return { items: data.l, names: data.l.map(({ item }) => item), codes: codesOf(problems) };
}
const styled = (row, font) => (sheet) => sheet.getRow(row).eachCell((cell) => cell.font = font);

const SKIPPED = {
  "a subtotal": ["So far", null, { formula: "SUM(C2:C3)", result: 52 }],
  "a subtotal of single cells": ["合計", null, { formula: "C2+C3", result: 52 }],
  "the header again": HEADER,
};
for (const [name, line] of Object.entries(SKIPPED)) {
  Deno.test(`${name} is no item`, async () => {
    const { names, codes } = await read([SEEDS, SPADE, line, RAKE]);
    assert.deepEqual([names, codes], [["Seeds", "Spade", "Rake"], ["line-skipped Form!A4"]]);
  });
}

const DOUBTFUL = {
  "a typed total": [[SEEDS, SPADE, ["In all", null, 52]], 4],
  "a bold heading": [[SEEDS, ["Phase 2"], SPADE], 3, styled(3, BOLD)],
  "a note": [[SEEDS, SPADE, [], ["Prices include tax"]], 5],
  "a translated header": [[["Eitem", "Siop", "Swm"], SEEDS, SPADE], 2],
  "a line that is struck through": [[SEEDS, SPADE, RAKE], 3, styled(3, { strike: true })],
  "a share of the sum": [
    [SEEDS, SPADE, ["Overhead", null, { formula: "SUM(C2:C3)*0.1", result: 5.2 }]],
    4,
  ],
};
for (const [name, [lines, row, adjust]] of Object.entries(DOUBTFUL)) {
  Deno.test(`${name} is an item, with a doubt`, async () => {
    const { names, codes } = await read(lines, adjust);
    assert.deepEqual(names, lines.flatMap((line) => line.slice(0, 1)));
    assert.deepEqual(codes, [`doubtful-item Form!A${row}`]);
  });
}

const INNOCENT = {
  "a shop named Total": [[SEEDS, SPADE, ["Fuel", "Total", 30]]],
  "a bold item": [[SEEDS, SPADE, RAKE], styled(4, BOLD)],
  "an amount that equals those above it": [[SEEDS, SPADE, ["Hose", "Mill", 52], RAKE]],
  "an amount that grows from the last": [
    [SEEDS, SPADE, ["Next year", "Mill", { formula: "C3*1.05", result: 12.6 }]],
  ],
  "a sparse item": [[SEEDS, ["Twine"], SPADE]],
};
for (const [name, [lines, adjust]] of Object.entries(INNOCENT)) {
  Deno.test(`${name} gets no warning`, async () => {
    const { names, codes } = await read(lines, adjust);
    assert.deepEqual([names, codes], [lines.map(([item]) => item), []]);
  });
}

Deno.test("a merged value is in each of its items", async () => {
  const lines = [["Venue", "Hall", 120], [null, "Library", 185], RAKE];
  const { names, codes } = await read(lines, (sheet) => sheet.mergeCells("A2:A3"));
  assert.deepEqual([names, codes], [["Venue", "Venue", "Rake"], []]);
});

Deno.test("lines past those that are reported are counted", async () => {
  const lines = Array(130).fill([SEEDS, HEADER]).flat();
  const { data, problems } = await guide.read(rawGrid([HEADER, ...lines]));
  assert.deepEqual([data.l.length, problems.length], [130, 100]);
  assert.match(problems.at(-1).message, /30 more lines/);
});

Deno.test("items finds in the middle of a long list all that read does", async () => {
  const lines = Array.from({ length: 6000 }, (_, at) => [`Item ${at}`, "Mill", 7]);
  lines[3000] = [...SEEDS, "a note"];
  lines[3100] = HEADER;
  lines[3201] = [null, "Mill", 7];
  const after = '<mergeCells><mergeCell ref="A3202:A3203"/></mergeCells>';
  const bytes = zip(rawParts({ rows: rowsOf([HEADER, ...lines]), after }), 0);
  const problems = [];
  const onProblem = (problem) => problems.push(problem);
  const items = await Array.fromAsync(guide.items(bytes, "l", { onProblem }));
  assert.deepEqual(codesOf(problems), ["line-skipped Form!A3102", "stray-answer Form!D3002"]);
  assert.equal(items[3200].item, "Item 3200");
  assert.deepEqual(items, (await guide.read(bytes)).data.l);
});

Deno.test("a plain subtotal or header in a list of two columns is doubted if it was put in", async () => {
  const short = await loadGuide(
    rawGrid([["Item", "Cost"], ["@DOWN:l:item", "@DOWN:l:cost"], [], [], ["End"]]),
  );
  for (const odd of [["So far", 527], ["Eitem", "Swm"]]) {
    const rows = [["Item", "Cost"], ["Seeds", 402], ["Spade", 125], odd, ["Rake", 9], ["End"]];
    assert.deepEqual(codesOf((await short.read(rawGrid(rows))).problems), [
      "doubtful-item Form!A4",
    ]);
  }
});

Deno.test("a header in two more languages is doubted", async () => {
  const headers = [["Eitem", "Siop", "Pris"], ["Article", "Magasin", "Prix"]];
  const { codes } = await read([...headers, SEEDS, SPADE]);
  assert.ok(codes.includes("doubtful-item Form!A2"));
});

Deno.test("a first item with a word for its cost is no header, if it has a number in its name", async () => {
  const { codes } = await read([["Plot 7", "Mill", "unknown"], SEEDS, SPADE, RAKE]);
  assert.deepEqual(codes, []);
});
