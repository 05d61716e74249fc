import assert from "node:assert/strict";
import { loadGuide } from "../../mod.ts";
import { fieldSheet, mappedBook, unlock } from "../support/field_sheets.ts";
import { rawGrid } from "../support/raw.ts";
import { codesOf, workbook } from "../support/workbooks.ts";

async function read(markers, rows) {
  const guide = await loadGuide(rawGrid(markers));
  const { data, problems } = await guide.read(rawGrid(rows), { missingField: "skip" });
  const doubts = problems.filter(({ code }) => !/layout-moved|label-changed|stray/.test(code));
  return { data, doubts, codes: codesOf(doubts) };
}

const QUESTIONS = [["Name", "@SINGLE:name"], ["Email", "@SINGLE:email"], ["Town", "@SINGLE:town"]];
const DATA = { name: "Ada", email: "ada@example.org", town: "York" };
const withSecond = (...rows) => [["Name", "Ada"], ...rows, ["Town", "York"]];

Deno.test("an answer beside its cell or in its label is read, with both places", async () => {
  const cases = [[["Email", null, DATA.email], "C2"], [[`Email: ${DATA.email}`], "A2"]];
  for (const [row, cell] of cases) {
    const { data, doubts, codes } = await read(QUESTIONS, withSecond(row));
    assert.deepEqual([data, codes], [DATA, [`doubtful-answer Form!${cell}`]]);
    assert.match(doubts[0].message, /B2/);
  }
});

Deno.test("a question of the person's own is not taken for an answer", async () => {
  const { data, codes } = await read(QUESTIONS, withSecond(["Email"], ["Fax", "0123"]));
  assert.deepEqual([data, codes], [{ ...DATA, email: null }, []]);
});

Deno.test("a column between labels and answers puts each answer in doubt", async () => {
  const rows = [["Name", "Enw", "Ada"], ["Email", "Ebost"], ["Town", "Tref", "York"]];
  const { doubts } = await read(QUESTIONS, rows);
  assert.deepEqual(doubts.map(({ path }) => path), ["name", "email", "town"]);
});

Deno.test("missingField: skip loses the deleted field and no other", async () => {
  const { data, doubts } = await read(QUESTIONS, withSecond());
  assert.deepEqual(data, { name: "Ada", town: "York" });
  assert.deepEqual(
    doubts.map(({ code, severity, path }) => [code, severity, path]),
    [["field-not-found", "error", "email"]],
  );
});

const STOCK = [["Store", "Quantity"], ["Example: Yard", 2], ["@DOWN:l:store", "@DOWN:l:count"]];
const EXAMPLES = {
  cleared: [[[], ["Shed", 5]], ["Shed"]],
  deleted: [[["Shed", 5]], ["Shed"]],
  "typed over": [[["Workshop", 4], ["Shed", 5]], ["Workshop", "Shed"]],
};
for (const [name, [lines, stores]] of Object.entries(EXAMPLES)) {
  Deno.test(`an example line may be ${name}`, async () => {
    const { data, codes } = await read(STOCK, [STOCK[0], ...lines]);
    assert.deepEqual([data.l.map(({ store }) => store), codes], [stores, []]);
  });
}

Deno.test("the first item is read when the blank line under the header was deleted", async () => {
  const { data } = await read([["Item"], [], ["@DOWN:l"]], [["Item"], ["a"], ["b"]]);
  assert.deepEqual(data.l, ["a", "b"]);
});

Deno.test("a block that was moved aside takes its repeated labels with it", async () => {
  const block = (title, item) => [[title], ["Item", "Sum"], item, ["Total"], []];
  const markers = ["in", "out"].flatMap((key) => block(key, [`@DOWN:${key}:a`, `@DOWN:${key}:b`]));
  const moved = block("in", ["grant", 9]);
  const rows = block("out", ["rent", 5]).map((row, at) => [row[0], row[1], null, ...moved[at]]);
  const { data, codes } = await read(markers, rows);
  assert.deepEqual([data, codes], [{ in: [{ a: "grant", b: 9 }], out: [{ a: "rent", b: 5 }] }, []]);
});

/** Cells by address, from rows that start `left` columns in. */
function sheetOf(rows, left = 0) {
  return Object.fromEntries(
    rows.flatMap((row, r) =>
      row.flatMap((value, c) => value === null ? [] : [["ABCDEF"[c + left] + (r + 1), value]])
    ),
  );
}

async function readMapped(rows, fields, edited, { left = 0, inputs = [] } = {}) {
  const sheets = { Form: sheetOf(rows), SPREADSHEETFORM: fieldSheet(fields) };
  const guide = await loadGuide(await workbook(sheets, (sheet) => unlock(sheet, ...inputs)));
  const { data, problems } = await guide.read(await workbook({ Form: sheetOf(edited, left) }));
  return { data, codes: codesOf(problems).filter((code) => code !== "layout-moved Form") };
}

Deno.test("areas, nested lists and headings are followed", async () => {
  const rows = [
    ...[["Project one"], ["Risk"], [], [], ["Project two"], ["Risk"], [], []],
    ...[["Kind", "Sum"], ["Staff"], ["Travel"], ["Capital"], ["Vans"], ["End"]],
  ];
  const fields = [
    { key: "projects/*/name", cells: "Form!B1,B5" },
    { key: "projects/*/risks/*", cells: "Form!A3:A4,A7:A8" },
    { key: "costs/*/kind", cells: "Form!A10:A11,A13", type: "heading" },
    { key: "costs/*/sum", cells: "Form!B10:B11,B13" },
  ];
  const edited = [
    ...[[], ["Project one", "Well"], ["Risk"], ["Rain"], ["Rock"], ["Theft"]],
    ...[["Project two", "Pump"], ["Risk"], ["Rust"]],
    ...[["Kind", "Sum"], ["Staff", 5], [], ["Travel", 6], ["Capital"], ["Vans", 7], ["End"]],
  ];
  assert.deepEqual(await readMapped(rows, fields, edited, { left: 1 }), {
    data: {
      projects: [{ name: "Well", risks: ["Rain", "Rock", "Theft"] }, {
        name: "Pump",
        risks: ["Rust"],
      }],
      costs: [{ kind: "Staff", sum: 5 }, { kind: "Travel", sum: 6 }, { kind: "Vans", sum: 7 }],
    },
    codes: [],
  });
});

Deno.test("rules and computed fields follow their cells", async () => {
  const double = (formula, result) => ["Double", { formula, result }];
  const rows = [["Limit"], ["Spent"], double("B2*2", 0)];
  const fields = [
    { key: "spent", cells: "Form!B2", rule: "B2<=B1" },
    { key: "double", cells: "Form!B3" },
  ];
  const readWith = (limit, last) =>
    readMapped(rows, fields, [[], ["Limit", limit], [], ["Spent", 8], last], {
      left: 1,
      inputs: ["B1", "B2"],
    });
  assert.deepEqual(await readWith(9, double("C4*2", 16)), {
    data: { spent: 8, double: 16 },
    codes: [],
  });
  assert.deepEqual((await readWith(7, double("C4*2", 16))).codes, ["rule-broken Form!C4"]);
  assert.deepEqual((await readWith(9, ["Double", 3])).codes, ["formula-overwritten Form!C5"]);
});

Deno.test("defaults that a line has pushed down make no items, though no label moved", async () => {
  const rows = [["Fund"], ["North"], ["South"], ["East"], ["West"]];
  const fields = [{ key: "funds/*", cells: "Form!A2:A9" }];
  const { data } = await readMapped(rows, fields, rows.toSpliced(2, 0, ["Mid"]));
  assert.deepEqual(data.funds, ["Mid"]);
});

Deno.test("an inserted line is not mistaken for a jump to the next of many like blocks", async () => {
  const keys = Array.from({ length: 12 }, (_, at) => `l${at}`);
  const block = (...lines) => [["Project"], ["Output"], ...lines, ["Custom"], ["Notes"]];
  const markers = keys.flatMap((key) => block([`@DOWN:${key}`], []));
  const rows = keys.flatMap((key, at) => block([key], [], ...at % 3 ? [] : [[], []]));
  const { data, codes } = await read(markers, [[], ...rows]);
  assert.deepEqual([data, codes], [Object.fromEntries(keys.map((key) => [key, [key]])), []]);
});

Deno.test("a header that is repeated in a later area of its list is skipped", async () => {
  const header = ["Item", "Sum"];
  const fields = [
    { key: "l/*/item", cells: "Form!A2:A3,A5:A6" },
    { key: "l/*/sum", cells: "Form!B2:B3,B5:B6" },
  ];
  const rows = [header, [], [], ["Capital"], [], [], ["End"]];
  const { data, codes } = await readMapped(rows, fields, rows.toSpliced(4, 2, header, ["Van", 7]));
  assert.deepEqual([data.l, codes], [[{ item: "Van", sum: 7 }], ["line-skipped Form!A5"]]);
});

Deno.test("a field sheet that a form still has is no copy of a sheet", async () => {
  const fields = [{ key: "name", cells: "Form!B1", label: "Name" }];
  const book = (cells) => workbook({ Form: cells, SPREADSHEETFORM: fieldSheet(fields) });
  const guide = await loadGuide(await book({ A1: "Name" }));
  assert.deepEqual((await guide.read(await book({ A1: "Name", B1: "Ada" }))).problems, []);
});

const LIST = [["Item", "Cost"], ["@DOWN:l:item", "@DOWN:l:cost"], [], [], [], ["Total"]];
const EASILY_MISREAD = {
  "a column of the person's own, though the last answer says the same as a label": [
    [["Name", "@SINGLE:name", "Status", "@SINGLE:status"]],
    [["Name", "Ada", "Status", "Statws", "Name"]],
    "status",
  ],
  "a value whose label was cleared, as its column may be another": [
    [["Region", "Value", "Status"], ["North", "@SINGLE:value", "@SINGLE:status"]],
    [["Region", "Value"], ["North", 5, "a note"]],
    "status",
  ],
  "items above a repeated header, once the first header is deleted": [
    LIST,
    [["Seeds", 40], ["Item", "Cost"], ["Spade", 12], [], [], ["Total"]],
    "l",
  ],
  "an item that says the same as the deleted label at the list's end": [
    LIST,
    [["Item", "Cost"], ["Seeds", 40], ["Total", 12], ["Spade", 9]],
    "l",
  ],
  "a part that lost its header, and was moved under a list": [
    [["Store"], ["@DOWN:stores:name"], ["End"], ["Item"], ["@DOWN:l:item"]],
    [[], [], [], ["Item"], ["Seeds"], [], [], ["Yard"], ["End"]],
    "l",
  ],
};
for (const [name, [markers, rows, key]] of Object.entries(EASILY_MISREAD)) {
  Deno.test(`a doubt points at ${name}`, async () => {
    const { doubts } = await read(markers, rows);
    assert.ok(doubts.some(({ code, path }) => code.startsWith("doubtful") && path === key));
  });
}

Deno.test("a reworded label is not lost to an answer that has its old words", async () => {
  const { data, codes } = await read(QUESTIONS, [
    ["Name", "Ada"],
    ["Email", DATA.email],
    ["Town:", "Town"],
  ]);
  assert.deepEqual([data.town, codes], ["Town", []]);
});

Deno.test("an area of one line grows, and has the header of its list", async () => {
  const fields = [
    { key: "l/*/item", cells: "Form!A2,A4:A5" },
    { key: "l/*/sum", cells: "Form!B2,B4:B5" },
  ];
  const rows = [["Item", "Sum"], [], ["Capital"], [], [], ["End"]];
  const edited = [rows[0], ["Ink", 1], ["Pens", 2], rows[2], rows[0], ["Van", 7], rows[5]];
  const { data, codes } = await readMapped(rows, fields, edited);
  assert.deepEqual(data.l.map(({ item }) => item), ["Ink", "Pens", "Van"]);
  assert.deepEqual(codes.filter((code) => !/layout-moved/.test(code)), ["line-skipped Form!A5"]);
});

Deno.test("the last list keeps its last line when rows are inserted under its header", async () => {
  const fields = [{ key: "l/*/item", cells: "Form!A2:A3" }, { key: "l/*/n", cells: "Form!B2:B3" }];
  const inputs = (...addresses) => (sheet) => unlock(sheet, ...addresses);
  const header = { A1: "Item", B1: "Count" };
  const guide = await loadGuide(await mappedBook(header, fields, inputs("A2", "B2", "A3", "B3")));
  const form = await workbook({ Form: { ...header, A6: "Ink" } }, inputs("A5", "B5", "A6", "B6"));
  assert.deepEqual((await guide.read(form)).data.l, [{ item: "Ink", n: null }]);
});

Deno.test("an empty field is doubted if its answer may be beside a row that was inserted", async () => {
  const { doubts } = await read([["Region"], ["@SINGLE:region"]], [["Region"], [], [
    null,
    "North",
  ]]);
  assert.deepEqual(doubts.map(({ code }) => code), ["doubtful-answer", "form-empty"]);
  assert.match(doubts[0].message, /B3/);
});

Deno.test("a label in doubt among moved blocks puts all moved answers in doubt", async () => {
  const markers = [
    ["Name", "@SINGLE:name"],
    ["Town", "@SINGLE:town"],
    [],
    ["Role", "@SINGLE:role"],
    ["Team", "@SINGLE:team"],
  ];
  const block = [[null, null, null, "Name", "Ada"], [null, null, null, "Town", "York"], []];
  const clear = await read(markers, [...block, ["Role", "Chair"], ["Team", "Board"]]);
  assert.deepEqual(clear.codes, []);
  const unclear = await read(markers, [...block, ["Role", "Chair"], ["Fax", "Board"]]);
  assert.deepEqual(unclear.doubts.map(({ path }) => path).sort(), ["name", "team", "town"]);
});

Deno.test("a list that has grown ends at the last of many cells that say its label", async () => {
  const items = ["a", "Total", "b", "Total", "Total", "Total", "c"];
  const rows = [["Risk"], ...items.map((item) => [item]), ["Total"]];
  assert.deepEqual((await read([["Risk"], ["@DOWN:l"], ["Total"]], rows)).data.l, items);
});
