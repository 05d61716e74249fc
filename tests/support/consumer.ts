// A user's program, for the installed package. It is both JavaScript and strict TypeScript.
import { FormError, loadGuide, writeTables } from "@sheetforms/core";
import { getGuideSpec } from "@sheetforms/core/exceljs";
import { createFormHandler } from "@sheetforms/core/web";
import { parse } from "@sheetforms/core/xml";

const rows = [["SPREADSHEETFORM:DOWN:toys"]];
const guide = await loadGuide(await writeTables([{ name: "Pet", columns: ["Toy"], rows }]));
await guide.fill({ toys: ["Rope", "Ball"] }, "pet.xlsx");
const { data } = await guide.read("pet.xlsx");
const { status } = await createFormHandler(guide)(new Request("http://localhost/blank"));
const isOurs = await getGuideSpec({ worksheets: [] }).catch((error) => error instanceof FormError);

const found = JSON.stringify([data, status, isOurs, parse("<a/>").tag]);
if (found !== '[{"toys":["Rope","Ball"]},200,true,"a"]') throw new Error(found);
