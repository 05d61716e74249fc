/** The stage between placing a form's lists and reading them. */
import type { PlacedArea } from "../../align/placed_area.ts";
import type { Placement } from "../../align/placement.ts";
import { meet } from "../../grid/address.ts";
import type { Sheet } from "../../grid/sheet.ts";
import type { Workbook } from "../../grid/workbook.ts";
import { looksOf } from "../place_form.ts";
import { isRegular } from "./screen.ts";

/** A placement with merged values in each of their items, and a verdict on every list's lines. */
export async function judgeLines(placement: Placement, book: Workbook): Promise<Placement> {
  const { guide } = placement;
  const form = await withMergedValues(placement);
  const problems = [...placement.problems];
  const areas: PlacedArea[] = [];
  let styled: Sheet | undefined;
  for (const area of placement.areas) {
    if (isRegular(guide, form, area)) {
      areas.push(area);
      continue;
    }
    const judge = new (await loadJudge()).LineJudge({ ...placement, form }, area);
    judge.add(form.rows);
    if (judge.wantsLooks) styled ??= await looksOf(book, form);
    problems.push(...judge.problems(styled));
    areas.push({ ...area, skipped: judge.skipped });
  }
  return { ...placement, form, areas, problems };
}

let judgeModule: typeof import("./judge.ts") | undefined;

/** An `import()` is slow even when its module is loaded, and a form may have hundreds of lists. */
async function loadJudge(): Promise<typeof import("./judge.ts")> {
  return judgeModule ??= await import("./judge.ts");
}

async function withMergedValues({ guide, form, areas }: Placement): Promise<Sheet> {
  const merged = areas.filter(({ area: { axis }, lines }) =>
    form.merges.some(({ [axis]: span }) => span[0] < span[1] && meet(span, lines))
  );
  if (!merged.length) return form;
  const { mergeSpreader } = await import("./merged.ts");
  return { ...form, rows: mergeSpreader(merged, form, guide.cells)(form.rows) };
}
