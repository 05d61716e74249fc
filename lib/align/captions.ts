/** Whether the labels that name a field can be trusted to be its own. */
import { defined } from "../base/collections.ts";
import { quoted } from "../base/errors.ts";
import { across, address, type Axis, cellKey, type Position } from "../grid/address.ts";
import { cellAt } from "../grid/sheet.ts";
import type { Clue } from "../guide/clues.ts";
import { isRewording } from "../guide/find_labels.ts";
import { isBlank } from "../guide/labels.ts";
import type { Field } from "../guide/model.ts";
import type { RangeIndex } from "../guide/range_index.ts";
import type { Layout } from "./layout.ts";
import type { PlacedArea } from "./placed_area.ts";

/** A label that names a cell. */
export type Caption = Pick<Clue, Axis | "key" | "value">;

/** The axis along which a cell comes after its label. */
export function axisBetween(label: Position, cell: Position): Axis {
  return label.row === cell.row ? "column" : "row";
}

/** Judges labels. In a translation, labels in other words are still labels. */
export class CaptionJudge {
  constructor(
    readonly layout: Layout,
    readonly loose: ReadonlySet<number>,
    readonly lists: RangeIndex<PlacedArea>,
    readonly isTranslated: boolean,
  ) {}

  /** Why a field that is read from a place may not be what its labels ask for. */
  doubt(field: Field, place: Position, captions: readonly Caption[]): string | undefined {
    const { layout, layout: { evidence } } = this;
    for (const caption of captions) {
      const at = layout.locate(caption);
      const cell = at && cellAt(evidence.form.rows, at);
      const name = quoted(caption.value);
      if (!at || isBlank(cell)) {
        return `its label ${name} is gone, so this may answer something else; restore the label`;
      }
      const isReworded = isRewording(cell, caption) &&
        !evidence.clues.labels.has(evidence.keyAt(at));
      if (!layout.find(caption) && !isReworded && !this.isTranslated) {
        return `${address(at)} says ${quoted(cell)} where the form has ${name}, ` +
          "so this may answer something else; restore the label";
      }
      if (!this.#staysWith(caption, field, place) || !this.#staysWithLeaders(caption, at, field)) {
        return `${name} in ${address(at)} may not be its own label; restore the layout`;
      }
      if (!this.isTranslated && this.#mayBeAnswer(caption, at, field)) {
        return `${address(at)} may be an answer, and not the label ${name}; restore the layout`;
      }
    }
    return undefined;
  }

  /** Whether a label is dressed as its field, lies among items, has a loose twin, or stands alone. */
  #mayBeAnswer(caption: Caption, at: Position, field: Field): boolean {
    const { evidence } = this.layout;
    const isDressedAs = (cell: Position): boolean => evidence.compareDress(cell, at) === "same";
    if (this.lists.at(at) || (isDressedAs(field) && !isDressedAs(caption))) return true;
    const hasMoved = cellKey(at) !== cellKey(caption) && evidence.clues.isUnique(caption);
    const twins = hasMoved ? evidence.sightings.get(caption.key) ?? [] : [];
    if (twins.some((twin) => this.loose.has(cellKey(twin)))) return true;
    return this.#isLeftAlone(caption, axisBetween(caption, field));
  }

  /** Whether few of the labels on a label's line were found. */
  #isLeftAlone(label: Position, axis: Axis): boolean {
    const others = this.layout.evidence.clues.labelsOn(axis, label[axis]);
    return others.filter((other) => this.layout.find(other)).length * 3 <= others.length;
  }

  /** Whether a label is still before a cell, and in line with it. */
  #staysWith(label: Position, cell: Position, place: Position): boolean {
    const at = this.layout.locate(label);
    const axis = axisBetween(label, cell);
    return !at || (at[across(axis)] === place[across(axis)] && at[axis] < place[axis]);
  }

  /** A repeated label is known by those that lead it. A list may do without its title. */
  #staysWithLeaders(caption: Position, at: Position, field: Field): boolean {
    const { layout, layout: { evidence } } = this;
    return evidence.clues.leadersOf(defined(evidence.clues.at(caption))).every((leader) => {
      const place = layout.locate(leader);
      const isAlone = !this.isTranslated && this.#isLeftAlone(leader, axisBetween(leader, caption));
      if (!place || isAlone) return field.area !== undefined;
      if (layout.find(leader)) return this.#staysWith(leader, caption, at);
      return !evidence.clues.labels.has(evidence.keyAt(place));
    });
  }
}
