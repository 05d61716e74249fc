import { type Guide, pickGuide, type Reading, type ReadOptions, type Source } from "../../mod.ts";

/** One guide, or several to pick from. */
export interface Guides {
  guides: Guide[];
  picks: boolean;
}

export async function readOne(
  { guides, picks }: Guides,
  form: Source,
  options: ReadOptions,
): Promise<Reading & { guide: Guide }> {
  return picks
    ? pickGuide(guides, form, options)
    : Object.assign(await guides[0]!.read(form, options), { guide: guides[0]! });
}
