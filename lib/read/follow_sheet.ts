/** The stages that place a sheet which has changed. They are loaded when a form needs them. */
import { follow } from "../align/follow.ts";
import type { Placement } from "../align/placement.ts";
import type { Sheet } from "../grid/sheet.ts";
import type { SheetModel } from "../guide/model.ts";
import { doubtEdges } from "./lines/edges.ts";
import { spreadDoubts } from "./spread_doubts.ts";

/** Places a sheet, with every doubt about that. `styled` is the sheet with its looks. */
export function followSheet(guide: SheetModel, form: Sheet, styled: Sheet | undefined): Placement {
  const followed = follow(guide, form, styled);
  const problems = [...followed.problems, ...doubtEdges(followed)];
  return { ...followed, problems: [...problems, ...spreadDoubts(followed, problems)] };
}
