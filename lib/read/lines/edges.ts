/** Doubts the ends of a list that was followed, where it may have lost lines or gained another's. */
import { CUT_SHORT, type PlacedArea } from "../../align/placed_area.ts";
import type { Placement } from "../../align/placement.ts";
import { type Problem, quoted, warning } from "../../base/errors.ts";
import { address, cellKey, type Position, positionOn } from "../../grid/address.ts";
import { cellAt } from "../../grid/sheet.ts";
import { isLike } from "../../guide/find_labels.ts";
import { headOf } from "../../guide/heads.ts";
import { isAnswer } from "../../guide/labels.ts";
import { isOpenEnded } from "../../guide/model.ts";

interface Doubt {
  place: Position;
  reason: string;
}

// Another part of the form that a list has run into is no further from it than this.
const FURTHEST = 32;

/** The doubts about the ends of a sheet's lists. */
export function doubtEdges(placement: Placement): Problem[] {
  const { form, guide, strays, changed } = placement;
  const astray = new Set(strays.cells.map(cellKey));
  const hasLostLabel = changed.some(({ label, place }) =>
    !place || !isLike(cellAt(form.rows, place), label)
  );
  const problemOf = ({ area }: PlacedArea, { place, reason }: Doubt): Problem =>
    warning("doubtful-item", reason, { sheet: form.name, cell: address(place), path: area.key });

  const problems = placement.areas.flatMap((placed) => {
    const edges = new Edges(placement, placed, astray);
    const doubts = [edges.aboveHeader(), edges.cutShort(), hasLostLabel && edges.apart()];
    return doubts.flatMap((doubt) => doubt ? problemOf(placed, doubt) : []);
  });
  for (const label of guide.landmarks) {
    const place = placement.locate(label);
    const list = place && strays.lists?.at(place);
    if (!list || list.skipped?.has(place[list.area.axis])) continue;
    if (!isLike(cellAt(form.rows, place), label)) continue;
    const reason = `${quoted(label.value)} was read as an item, but may be a label of the form`;
    problems.push(problemOf(list, { place, reason }));
  }
  return problems;
}

class Edges {
  constructor(
    readonly placement: Placement,
    readonly placed: PlacedArea,
    readonly astray: ReadonlySet<number>,
  ) {}

  /**
   * With the header deleted, one that was repeated further down is taken for it.
   *
   *     Seeds   40       <- an item or the example, and no title
   *     Item    Cost
   *     Spade   12
   */
  aboveHeader(): Doubt | undefined {
    const { guide, form, locate } = this.placement;
    const { area, area: { axis } } = this.placed;
    const { header, example } = headOf(guide, area);
    const [top] = header.flatMap((label) => label && locate(label) || []);
    if (!top) return undefined;
    const above = this.#straysOn(top[axis] - 1);
    const isItem = above.length > 1 &&
      above.some((at) => typeof cellAt(form.rows, at) !== "string");
    const isUnderExample = example.some((label) => {
      const place = label && locate(label);
      return place && place[axis] < top[axis] && isLike(cellAt(form.rows, place), label);
    });
    const reason = "the list was read from this header, but lines before it may be items too";
    return isItem || isUnderExample ? { place: top, reason } : undefined;
  }

  /**
   * An item that says the same as a label may be taken for it, and end the list.
   *
   *     Seeds    40
   *     Total    12      <- a payee, if the form's own "Total" was deleted
   *     Spade    9
   */
  cutShort(): Doubt | undefined {
    const { area, lines: [start, end], isCut } = this.placed;
    const hasShrunk = !isOpenEnded(area) && end - start < area.roomEnd - area.first;
    const [stray] = isCut || hasShrunk ? [1, 2].flatMap((step) => this.#straysOn(end + step)) : [];
    const [next] = isCut && end >= start && this.#hasAnswer(end) ? this.#placesOn(end + 1) : [];
    const place = stray ?? next;
    return place && { place, reason: CUT_SHORT };
  }

  /**
   * A part of the form that has lost its labels does not end the list before it.
   *
   *     Seeds    40
   *
   *     Ada      York    <- the answers to other questions
   */
  apart(): Doubt | undefined {
    const { area, first, lines: [start, end] } = this.placed;
    const roomEnd = isOpenEnded(area) ? first : first + area.roomEnd - area.first;
    for (
      let line = Math.max(roomEnd + 2, start);
      line <= Math.min(end, roomEnd + FURTHEST);
      line++
    ) {
      const [place] = this.#placesOn(line);
      if (!place || !this.#hasAnswer(line) || this.#hasAnswer(line - 1)) continue;
      return { place, reason: "this line stands apart from the list; check that it is an item" };
    }
    return undefined;
  }

  #placesOn(line: number): Position[] {
    const { area, offsets } = this.placed;
    return offsets.flatMap((offset) => offset ? positionOn(area.axis, line, offset) : []);
  }

  #straysOn(line: number): Position[] {
    return this.#placesOn(line).filter((place) => this.astray.has(cellKey(place)));
  }

  #hasAnswer(line: number): boolean {
    return this.#placesOn(line).some((place) => isAnswer(cellAt(this.placement.form.rows, place)));
  }
}
