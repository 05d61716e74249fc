/** From the keys and cells of a field sheet to fields and lists. */
import { addTo, defined, getOrMake, groupBy, itemAt } from "../base/collections.ts";
import { pathOf } from "../base/key_path.ts";
import { across, AXES, type Axis, corner, LAST_LINE } from "../grid/address.ts";
import type { Patch } from "./cell_names.ts";
import type { FieldEntry, Refuse } from "./field_sheet.ts";
import {
  cellsOf,
  countOf,
  cutAlike,
  isGrid,
  isInColumnsOf,
  lengthOf,
  type Run,
  runsOfBlocks,
  runsOfCells,
  runsOfLines,
  spellPatches,
} from "./mapped_runs.ts";
import {
  type Area,
  type Field,
  type Group,
  ITEM,
  type List,
  newField,
  newList,
  type Stretch,
} from "./model.ts";

/** A row of the field sheet, as far as it concerns one group. */
export interface Mapping {
  entry: FieldEntry;
  /** The steps of its key within the group. */
  steps: string[];
  patches: Patch[];
}

/** Where a group stands. */
interface Setting {
  /** The steps that lead to it. */
  steps: string[];
  /** In an item that is a line: puts a field of it in its area. */
  attach?: (field: Field, entry: FieldEntry) => void;
}

/** The fields that a field sheet maps. */
export class MappedFields {
  readonly root: Group;
  /** For each row, its field in each stretch. */
  readonly fieldsOf = new Map<FieldEntry, Field[]>();
  #refuse: Refuse;
  #refused = new Set<FieldEntry>();

  constructor(mappings: readonly Mapping[], refuse: Refuse) {
    this.#refuse = refuse;
    this.root = this.#group(mappings, { steps: [] });
  }

  #group(mappings: readonly Mapping[], setting: Setting): Group {
    const members: Group["members"] = [];
    const byMember = groupBy(mappings, (mapping): Mapping | string => {
      const star = mapping.steps.indexOf(ITEM);
      return star < 0 ? mapping : "/" + pathOf(mapping.steps.slice(0, star)) + star;
    });
    for (const [member, own] of byMember) {
      const made = typeof member === "string"
        ? this.#list(own, setting)
        : this.#field(member, setting);
      if (made) members.push(made);
    }
    return { members };
  }

  #field({ entry, steps, patches }: Mapping, setting: Setting): Field | undefined {
    const patch = itemAt(patches, 0);
    if (patches.length > 1 || AXES.some((axis) => lengthOf(patch, axis) > 1)) {
      const cause = `${spellPatches(patches)} is several cells, but the key is one value`;
      return this.#reject(entry, `${cause}; name one cell, or make the key a list: ${entry.key}/*`);
    }
    const key = pathOf([...setting.steps, ...steps]);
    const field = newField(
      patch.sheet.name,
      corner(patch.range),
      key,
      steps.length ? pathOf(steps) : undefined,
    );
    field.isMapped = true;
    setting.attach?.(field, entry);
    addTo(this.fieldsOf, entry, field);
    return field;
  }

  #list(mappings: readonly Mapping[], setting: Setting): List | undefined {
    const { steps } = itemAt(mappings, 0);
    const own = steps.slice(0, steps.indexOf(ITEM));
    const list = newList(pathOf([...setting.steps, ...own]), own.length ? pathOf(own) : undefined);
    const inItem = mappings.map((mapping) => ({
      ...mapping,
      steps: mapping.steps.slice(own.length + 1),
    }));
    const shared = this.#share(inItem);
    if (!shared.size) return undefined;
    const cuts = cutAlike([...shared.values()]);
    const itemSteps = [...setting.steps, ...own, ITEM];
    const mayGrow = cuts.length === 1 && !setting.steps.length;
    const table = cuts.find((runs) => itemAt(runs, 0).length > 1);
    for (const runs of cuts) {
      const parts = [...shared.keys()].map((mapping, at) => ({ mapping, run: itemAt(runs, at) }));
      const { length } = itemAt(runs, 0);
      const mayBeLine = cuts.length === 1 || (table && isInColumnsOf(runs, table));
      const loneAxis = length === 1 && mayBeLine && !setting.attach
        ? axisOfLoneLine(parts)
        : undefined;
      if (loneAxis) { for (const run of runs) run.axis = loneAxis; }
      if (length > 1 || loneAxis) {
        list.stretches.push(this.#lines(list, parts, itemSteps, mayGrow));
        continue;
      }
      const inBlock = parts.map(({ mapping, run }) => ({ ...mapping, patches: run.patches }));
      list.stretches.push({
        item: this.#group(inBlock, { ...setting, steps: itemSteps }),
        areas: [],
      });
    }
    return list;
  }

  /** A stretch that has an item per line. */
  #lines(list: List, parts: readonly Part[], steps: string[], mayGrow: boolean): Stretch {
    const areas = new Map<string, Area>();
    const runOf = new Map(parts.map(({ mapping, run }) => [mapping.entry, run]));
    const attach = (field: Field, entry: FieldEntry): void => {
      const { axis, length } = defined(runOf.get(entry));
      const { sheet } = field;
      const first = field[axis];
      field.area = getOrMake(areas, `${axis} ${first} ${sheet}`, (): Area => {
        const roomEnd = Math.min(first + length - 1, LAST_LINE[axis]);
        return { sheet, key: list.key, axis, first, roomEnd, mayGrow, fields: [] };
      });
      field.area.fields.push(field);
    };
    const onFirstLine = parts.map(({ mapping, run }) => ({
      ...mapping,
      patches: cellsOf(run.patches),
    }));
    const stretch = {
      item: this.#group(onFirstLine, { steps, attach }),
      areas: [...areas.values()],
    };
    // Lines added to one of two areas of a sheet would part the cells of an item.
    if (new Set(stretch.areas.map(({ sheet }) => sheet)).size < areas.size) {
      for (const area of stretch.areas) area.mayGrow = false;
    }
    return stretch;
  }

  /** The runs of each of a list's fields, leaving out those that do not have as many items as most. */
  #share(mappings: readonly Mapping[]): Map<Mapping, Run[]> {
    const direct = new Map<Mapping, Run[]>();
    for (const mapping of mappings.filter(({ steps }) => !steps.includes(ITEM))) {
      if (!mapping.patches.some(isGrid)) direct.set(mapping, runsOfCells(mapping.patches));
      else {
        const cause = `${
          spellPatches(mapping.patches.filter(isGrid))
        } has several rows and several columns`;
        this.#reject(mapping.entry, `${cause}; give each column of a list a key of its own`);
      }
    }
    const byCount = groupBy(direct, ([, runs]) => countOf(runs));
    const [commonest = []] = [...byCount.values()].sort((a, b) => b.length - a.length);
    const [model, modelRuns] = commonest[0] ??
      leaderAmong(mappings.filter(({ steps }) => steps.includes(ITEM)));
    const shared = new Map<Mapping, Run[]>();
    if (!model) return shared;
    const count = countOf(modelRuns);
    const yardstick = `${model.entry.key} in row ${model.entry.row} has ${spellCount(count)}`;
    for (const mapping of mappings) {
      const isNested = mapping.steps.includes(ITEM);
      const runs = isNested ? runsOfInnerList(mapping.patches, modelRuns) : direct.get(mapping);
      if (runs && countOf(runs) === count) shared.set(mapping, runs);
      else if (isNested) {
        this.#reject(
          mapping.entry,
          `its cells cannot be shared out, as ${yardstick}; give an area for each`,
        );
      } else if (runs) {
        const cause = `it has ${spellCount(countOf(runs))}, but ${yardstick}`;
        this.#reject(mapping.entry, `${cause}; the fields of a list need as many each`);
      }
    }
    return shared;
  }

  /** A row's fault may show in each block, and is told once. */
  #reject(entry: FieldEntry, message: string): undefined {
    if (!this.#refused.has(entry)) this.#refuse(entry, "cells", message);
    this.#refused.add(entry);
    return undefined;
  }
}

/** One field's share of a stretch. */
interface Part {
  mapping: Mapping;
  run: Run;
}

/** Where items have nothing but lists, the outermost of those says how many there are. */
function leaderAmong(mappings: readonly Mapping[]): [Mapping | undefined, Run[]] {
  const depthOf = ({ steps }: Mapping): number => steps.filter((step) => step === ITEM).length;
  const [leader] = mappings.toSorted((a, b) => depthOf(a) - depthOf(b));
  if (!leader) return [undefined, []];
  const { patches } = leader;
  const lines = patches.some(isGrid) && depthOf(leader) === 1
    ? runsOfLines(patches, "row")
    : undefined;
  return [leader, lines ?? defined(runsOfBlocks(patches, patches.length))];
}

/** An inner list lies across the outer one's lines if it has lines, and else in its blocks. */
function runsOfInnerList(patches: readonly Patch[], outer: readonly Run[]): Run[] | undefined {
  const count = countOf(outer);
  const axis = outer.find(({ length }) => length > 1)?.axis;
  const asBlocks = runsOfBlocks(patches, count);
  if (asBlocks && !axis) return asBlocks;
  const asLines = (axis ? [axis, across(axis)] : AXES).map((axis) => runsOfLines(patches, axis));
  return asLines.find((runs) => runs && countOf(runs) === count) ?? asBlocks;
}

/** A list of one item whose cells are in line is an area, which can grow. Else it is a block. */
function axisOfLoneLine(parts: readonly Part[]): Axis | undefined {
  if (parts.some(({ mapping }) => mapping.steps.includes(ITEM))) return undefined;
  const cells = parts.map(({ run }) => itemAt(run.patches, 0));
  const { sheet, range } = itemAt(cells, 0);
  return AXES.find((axis) =>
    cells.every((cell) => cell.sheet === sheet && cell.range[axis][0] === range[axis][0])
  );
}

function spellCount(count: number): string {
  if (count === Infinity) return "an open end";
  return count === 1 ? "1 line" : `${count} lines`;
}
