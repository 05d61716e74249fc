/** Doubts the ends of a list that was followed, where it may have lost lines or gained another's. */
import type { Followed } from "../../align/follow.ts";
import { SURE } from "../../align/frame.ts";
import type { PlacedArea } from "../../align/placed_area.ts";
import { type Problem, quoted, warning } from "../../base/errors.ts";
import {
  address,
  cellKey,
  lineName,
  type Position,
  positionOn,
  within,
} from "../../grid/address.ts";
import { cellAt } from "../../grid/sheet.ts";
import type { Clue } from "../../guide/clues.ts";
import { isLabel, isLike } from "../../guide/find_labels.ts";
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
export function doubtEdges(placement: Followed): Problem[] {
  const { form, guide, strays, changed } = placement;
  const astray = new Set(strays.cells.map(cellKey));
  const isUnsettled = placement.layout.moved.size > 0 ||
    changed.some(({ label, place }) => !place || !isLike(cellAt(form.rows, place), label));
  const problemOf = ({ area }: PlacedArea, { place, reason }: Doubt): Problem =>
    warning("doubtful-item", reason, { sheet: form.name, cell: address(place), path: area.key });

  const problems = placement.areas.flatMap((placed) => {
    const edges = new Edges(placement, placed, astray);
    const doubts = [
      edges.rivalHeader() ?? edges.aboveHeader(),
      edges.rivalEnd() ?? edges.cutShort(),
      isUnsettled && edges.apart(),
    ];
    return doubts.flatMap((doubt) => doubt ? problemOf(placed, doubt) : []);
  });
  for (const label of guide.landmarks) {
    const place = placement.locate(label);
    const list = place && strays.lists.at(place);
    if (!list || list.skipped?.has(place[list.area.axis])) continue;
    if (!isLike(cellAt(form.rows, place), label)) continue;
    const reason = `${quoted(label.value)} was read as an item, but may be a label of the form`;
    problems.push(problemOf(list, { place, reason }));
  }
  return problems;
}

/** The checks on one area. Each gives a doubt, or nothing. */
class Edges {
  constructor(
    readonly placement: Followed,
    readonly placed: PlacedArea,
    readonly astray: ReadonlySet<number>,
  ) {}

  /** An item that says the same as the header may be nearly as likely to be it. */
  rivalHeader(): Doubt | undefined {
    const { guide, layout } = this.placement;
    const { area, area: { axis } } = this.placed;
    const label = headOf(guide, area).header.find((label) => label && layout.find(label));
    if (!label) return undefined;
    // A unique header that the form has earlier too may be the repeated one.
    const line = layout.find(label)?.[axis] ?? 0;
    const lines = layout.evidence.clues.isUnique(label)
      ? layout.evidence.linesWith(axis, label)
      : [];
    return this.#rivalOf(label, lines.filter((earlier) => earlier < line));
  }

  /** The same for the label after the list. If that was placed elsewhere, an item may be it. */
  rivalEnd(): Doubt | undefined {
    const { form, layout } = this.placement;
    const { area: { axis, fields, roomEnd }, lines, isCut } = this.placed;
    const { clues } = layout.evidence;
    const ends = fields.map((field) => ({ ...field, [axis]: roomEnd }));
    const following = ends.flatMap((end) => clues.next(axis, end, 1) ?? []);
    const label = following.sort((a, b) => a[axis] - b[axis]).find(({ value }) =>
      value !== undefined
    );
    if (!label) return undefined;
    const line = layout.find(label)?.[axis] ?? 0;
    if (!isCut && line > lines[1] && line <= lines[1] + label[axis] - roomEnd) {
      return this.#rivalOf(label, []);
    }
    const place = layout.evidence.linesWith(axis, label).filter((line) => within(lines, line))
      .flatMap((line) => this.#placesOn(line))
      .find((place) => isLabel(cellAt(form.rows, place), label));
    const reason = `${quoted(label.value)} was read as an item, but may end the list`;
    return place && { place, reason };
  }

  #rivalOf(label: Position & Pick<Clue, "key" | "value">, others: number[]): Doubt | undefined {
    const { layout, layout: { evidence } } = this.placement;
    const { axis } = this.placed.area;
    const place = layout.find(label);
    if (!place || label.value === undefined) return undefined;
    const lines = layout.frameOf(label)[axis];
    const { runnerUp = 0, margin = SURE } = lines.matches.get(label[axis]) ?? {};
    const rival = (margin < SURE ? [runnerUp, ...others] : others).find((line) =>
      evidence.keyAt({ ...place, [axis]: line }) === label.key &&
      evidence.clues.at({ ...label, [axis]: lines.origin(line) ?? 0 })?.key !== label.key
    );
    if (!rival) return undefined;
    const reason = `it is not clear whether this line or ${lineName(axis, rival)} ` +
      `is the form's own ${quoted(label.value)}; check the items next to it`;
    return { place, reason };
  }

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
    const isPushedDown = this.#hasShrunk() &&
      [1, 2].some((step) => this.#straysOn(top[axis] - step).length);
    const isUnderExample = example.some((label) => {
      const place = label && locate(label);
      return place && place[axis] < top[axis] && isLike(cellAt(form.rows, place), label);
    });
    const reason = "the list was read from this header, but lines before it may be items too";
    return isItem || isPushedDown || isUnderExample ? { place: top, reason } : undefined;
  }

  /**
   * An item that says the same as a label may be taken for it, and end the list.
   *
   *     Seeds    40
   *     Total    12      <- a payee, if the form's own "Total" was deleted
   *     Spade    9
   */
  cutShort(): Doubt | undefined {
    const { lines: [start, end], isCut } = this.placed;
    const [stray] = isCut || this.#hasShrunk()
      ? [1, 2].flatMap((step) => this.#straysOn(end + step))
      : [];
    const [next] = isCut && end >= start && this.#hasAnswer(end) ? this.#placesOn(end + 1) : [];
    const place = stray ?? next;
    const reason = "another part of the form seems to end the list here; check its last items";
    return place && { place, reason };
  }

  /**
   * A part of the form that has lost its labels, or was moved, may not end the list before it.
   *
   *     Seeds    40
   *
   *     Ada      York    <- the answers to other questions
   */
  apart(): Doubt | undefined {
    const { area, first, lines: [start, end] } = this.placed;
    const roomEnd = isOpenEnded(area) ? first : first + area.roomEnd - area.first;
    const last = Math.min(end, roomEnd + FURTHEST);
    for (let line = Math.max(roomEnd + 2, start); line <= last; line++) {
      const [place] = this.#placesOn(line);
      if (!place || !this.#hasAnswer(line) || this.#hasAnswer(line - 1)) continue;
      return { place, reason: "this line stands apart from the list; check that it is an item" };
    }
    return undefined;
  }

  #hasShrunk(): boolean {
    const { area, lines: [start, end] } = this.placed;
    return !isOpenEnded(area) && end - start < area.roomEnd - area.first;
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
