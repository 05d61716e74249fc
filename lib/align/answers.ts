/** Decides, by the margin to the runner-up, between a field's cell, a doubt and its loss. */
import { fault, type Problem, quoted, warning } from "../base/errors.ts";
import {
  across,
  address,
  AXES,
  type Axis,
  cellKey,
  type Position,
  stepped,
} from "../grid/address.ts";
import { hasLine } from "../grid/lines.ts";
import { cellAt, type Placed } from "../grid/sheet.ts";
import { answerAfter } from "../guide/find_labels.ts";
import { headerOver, headOf } from "../guide/heads.ts";
import { isAnswer, isBlank } from "../guide/labels.ts";
import type { Field } from "../guide/model.ts";
import { mergesOf } from "../guide/range_index.ts";
import { axisBetween, type Caption, type CaptionJudge } from "./captions.ts";
import type { Evidence } from "./evidence.ts";
import { SURE } from "./frame.ts";
import type { Layout } from "./layout.ts";
import type { PlacedArea } from "./placed_area.ts";

/** Where a field is read, what is wrong with that, and a value that is not in its cell. */
interface Verdict {
  place: Position | undefined;
  problem?: Problem;
  typedInLabel?: Placed;
}

// A runner-up on a line that holds nothing needs more than a near miss to be a doubt.
const SURE_OF_A_VALUE = 2.5;
const FURTHEST = 16;

/**
 * Judges fields once the lines are placed. `loose` cells hold values that nothing surely accounts
 * for, so each may be an answer.
 */
export class AnswerJudge {
  #evidence: Evidence;

  constructor(
    readonly layout: Layout,
    readonly loose: ReadonlySet<number>,
    readonly captions: CaptionJudge,
  ) {
    this.#evidence = layout.evidence;
  }

  /** The verdict on a single field. */
  single(field: Field): Verdict {
    const place = this.layout.locate(field);
    const captions = this.#evidence.clues.captionsOf(field);
    if (!place) return { place, problem: this.#lost(field, captions[0]) };
    const isEmpty = isBlank(cellAt(this.#evidence.form.rows, place));
    const elsewhere = isEmpty &&
      (this.#inLabel(field, place, captions) ?? this.#beside(field, place));
    if (elsewhere) return elsewhere;
    const reason = this.captions.doubt(field, place, captions) ??
      this.#valueBetween(field, place, captions) ?? this.#closeCall(field, place, AXES) ??
      this.#ownLine(field, place, captions) ?? this.#dressDoubt(field, place, isEmpty);
    return { place, problem: reason ? this.#doubt(field, place, reason) : undefined };
  }

  /** What is wrong with the columns of a list. */
  columns({ area, offsets, first }: PlacedArea): Problem[] {
    const { header } = headOf(this.#evidence.guide, area);
    const shared = headerOver(this.#evidence.guide, area);
    const cross = across(area.axis);
    return area.fields.flatMap((field, at) => {
      const label = header[at] ?? shared.find((label) => label?.[cross] === field[cross]);
      if (!offsets[at]) return this.#lost(field, label);
      const place = { ...field, [area.axis]: first, [cross]: offsets[at] };
      const reason = this.captions.doubt(field, place, label ? [label] : []) ??
        this.#closeCall(field, place, [cross]);
      return reason ? this.#doubt(field, place, reason) : [];
    });
  }

  /**
   * Nothing unknown comes between a field and its label.
   *
   *     Name   Enw   [Ada]       <- "Enw" may be the answer
   */
  #valueBetween(field: Field, place: Position, captions: readonly Caption[]): string | undefined {
    for (const caption of captions) {
      const axis = axisBetween(caption, field);
      const start = Math.max(this.layout.locate(caption)?.[axis] ?? 0, place[axis] - FURTHEST);
      for (let line = place[axis] - 1; line > start; line--) {
        const other = { ...place, [axis]: line };
        const isInserted = !this.layout.frameOf(field)[axis].origin(line);
        const isForeign = isInserted && this.#evidence.keyAt(other) !== undefined;
        if (isForeign || this.loose.has(cellKey(other))) return mayBeIn(place, other);
      }
    }
    return undefined;
  }

  /**
   * A line of the person's own has text for every question, and pushes the answers on.
   *
   *     Name    Enw     Ada
   *     Email   Ebost            <- nothing shows which of the two columns is the form's
   */
  #ownLine(field: Field, place: Position, [caption]: readonly Caption[]): string | undefined {
    if (!caption) return undefined;
    const axis = axisBetween(caption, field);
    const places = this.#singlesOn(axis, field);
    if (places.some((at) => typeof cellAt(this.#evidence.form.rows, at) !== "string")) {
      return undefined;
    }
    const { margin = 0 } = this.layout.frameOf(field)[axis].matches.get(field[axis]) ?? {};
    const nextLabels = this.#evidence.clues.labelsOn(axis, field[axis] + 1);
    if (margin >= 2 * SURE && nextLabels.every((label) => this.layout.find(label))) {
      return undefined;
    }
    const pushed = places.filter((at) =>
      [1, 2].some((step) => this.loose.has(cellKey(stepped(at, axis, step))))
    );
    return pushed.length * 4 >= places.length ? mayBeIn(place, stepped(place, axis, 1)) : undefined;
  }

  /** A cell is another if it is dressed as its label, or is bare and empty or among bare ones. */
  #dressDoubt(field: Field, place: Position, isEmpty: boolean): string | undefined {
    const evidence = this.#evidence;
    const isBare = (cell: Position): boolean =>
      evidence.compareDress(cell, this.layout.locate(cell) ?? cell) === "plain";
    const isBareLine = (axis: Axis): boolean => {
      const answers = evidence.clues.answersOn(axis, field[axis]);
      return answers.length > 1 && answers.every(isBare);
    };
    const isAsLabel = evidence.compareDress(field, place) === "other" &&
      evidence.clues.captionsOf(field).some((at) => evidence.compareDress(at, place) === "same");
    if (!isAsLabel && !(isBare(field) && (isEmpty || AXES.some(isBareLine)))) return undefined;
    return "this cell is not styled as the form's own, which may have been deleted; check it";
  }

  /** Says where else a field could be, if that is nearly as likely and would read differently. */
  #closeCall(field: Field, place: Position, axes: readonly Axis[]): string | undefined {
    const along = field.area?.axis ?? "row";
    const readingAt = (at: Position): string =>
      (field.area ? [0, 1, 2] : [0])
        .map((step) => this.#evidence.keyAt(stepped(at, along, step))).join("");
    for (const axis of axes) {
      const match = this.layout.frameOf(field)[axis].matches.get(field[axis]);
      const { runnerUp, margin = SURE } = match ?? {};
      const isFilled = runnerUp
        ? hasLine(this.#evidence.filled[axis], runnerUp)
        : !!readingAt(place);
      if (margin >= (isFilled ? SURE : SURE_OF_A_VALUE)) continue;
      if (!runnerUp) return `its ${axis} may have been deleted, and this may be something else`;
      const other = { ...place, [axis]: runnerUp };
      if (readingAt(other) === readingAt(place)) continue;
      // A column of the person's own would have no gaps.
      const mayBeOwn = field.area || this.#singlesOn(axis, field).every(this.#isFilled);
      if (readingAt(other) || mayBeOwn) return mayBeIn(place, other);
    }
    return undefined;
  }

  /** Where the singles are that went with a field's line. */
  #singlesOn(axis: Axis, field: Field): Position[] {
    const { layout } = this;
    return this.#evidence.clues.answersOn(axis, field[axis])
      .filter((cell) => layout.frameOf(cell) === layout.frameOf(field))
      .flatMap((cell) => layout.locate(cell) ?? []);
  }

  #isFilled = (place: Position): boolean => this.#evidence.keyAt(place) !== undefined;

  /** An answer that was typed into the field's label. */
  #inLabel(field: Field, place: Position, captions: readonly Caption[]): Verdict | undefined {
    for (const caption of captions) {
      const at = this.layout.locate(caption);
      const answer = at && answerAfter(cellAt(this.#evidence.form.rows, at), caption);
      if (!answer) continue;
      const reason = `${address(at)} seems to hold the answer ${quoted(answer.value)}; ` +
        `move it to ${address(place)}`;
      const typedInLabel = answer.isSetOff ? { ...place, cell: answer.value } : undefined;
      return { place, problem: this.#doubt(field, at, reason), typedInLabel };
    }
    return undefined;
  }

  /**
   * A stray beside an empty field is likely its answer, unless it has a label of its own.
   *
   *     Email   [empty]   ada@example.org      <- the answer
   *     Fax     0123                           <- the person's own question
   */
  #beside(field: Field, place: Position): Verdict | undefined {
    const { form, clues } = this.#evidence;
    const merge = mergesOf(form).at(place);
    for (const axis of AXES.toReversed()) {
      const before = (at: Position): Position => stepped(at, across(axis), -1);
      const isLabelled = clues.labels.has(this.#evidence.keyAt(before(place)));
      for (const line of [(merge?.[axis][1] ?? place[axis]) + 1, place[axis] - 1]) {
        const other = { ...place, [axis]: line };
        if (!this.loose.has(cellKey(other)) || !isAnswer(cellAt(form.rows, other))) continue;
        if (isLabelled && this.loose.has(cellKey(before(other)))) continue;
        // An inserted line before the field is the person's own, if the others have kept to theirs.
        const isInserted = line < place[axis] && !this.layout.frameOf(field)[axis].origin(line);
        if (isInserted && this.#singlesOn(axis, field).some(this.#isFilled)) continue;
        const reason = `${address(place)} is empty, so ${address(other)} was read; ` +
          `move the answer to ${address(place)}`;
        return { place: other, problem: this.#doubt(field, other, reason) };
      }
    }
    return undefined;
  }

  #doubt({ key: path, label }: Field, place: Position, reason: string): Problem {
    const where = { sheet: this.#evidence.form.name, cell: address(place), path };
    return { ...warning("doubtful-answer", reason, where), ...label && { label } };
  }

  #lost(field: Field, caption: Caption | undefined): Problem {
    const { key: path, label } = field;
    const sheet = this.#evidence.form.name;
    const axis = this.layout.frameOf(field).column.find(field.column) ? "row" : "column";
    const name = caption?.value !== undefined && `${quoted(caption.value)} in ${address(caption)}`;
    const by = name ? `, by the label ${name}` : "";
    const message = `Cannot find ${path} on sheet "${sheet}": its ${axis} is gone, ` +
      `or cannot be told from others. It was in ${address(field)}${by}; ` +
      "restore that layout, or copy the answers into a blank form";
    return { ...fault("field-not-found", message, { sheet, path }), ...label && { label } };
  }
}

function mayBeIn(place: Position, other: Position): string {
  return `it was read from ${address(place)}, but may be in ${address(other)}; ` +
    "keep the answer in its own cell, and notes away from it";
}
