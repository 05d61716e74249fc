/** What people do to forms. Each edit changes a random form, and gives false if it cannot be made. */
import { times, transpose } from "./random_forms.ts";

const own = (text, look?) => ({ own: text, look });
/** A spreadsheet dresses an inserted line as the one before it. */
const blankLike = (line) => line.map((cell) => cell?.look ? { look: cell.look } : null);
const isFree = (cell) => !cell || Object.keys(cell).every((key) => key === "look");
const isSingle = (cell) => cell?.key && !cell.list;

function placesOf({ grid }, isWanted) {
  return grid.flatMap((line, row) =>
    line.flatMap((cell, column) =>
      cell && isWanted(cell, row, column) ? [{ row, column, cell }] : []
    )
  );
}

/** Edits the rows or the columns. */
function onLines(form, { chance, between }, change) {
  const onRows = chance(0.6);
  const grid = onRows ? form.grid : transpose(form.grid);
  change(grid, between(0, grid.length - 1), onRows);
  form.grid = onRows ? grid : transpose(grid);
}

/** The rows of the items in one area of a regular list, if it has at least two. */
function itemRows(form, { pick }) {
  const { list } = pick(form.lists.filter((one) => one.isRegular && !one.hasHeadings)) ?? {};
  const isItem = (cell) => list && cell.list === list && !cell.isOdd && cell.value !== null;
  const firsts = placesOf(form, (cell) => isItem(cell) && cell.key === "f0");
  const rows = firsts.filter(({ cell }) => cell.area === firsts[0].cell.area).map(({ row }) => row);
  return rows.length > 1 ? rows : undefined;
}

/** Puts a line into a list, or types in a free one. `fill` makes a cell from those above it. */
function addLine(form, random, placeAmong, fill) {
  const rows = itemRows(form, random);
  if (!rows) return false;
  const at = placeAmong(rows);
  const model = form.grid[rows[0]];
  const { list, area, section } = model.find((cell) => cell?.list);
  const line = `added ${form.added = (form.added ?? 0) + 1}`;
  const cells = model.map((cell, column) => {
    if (cell?.list !== list) return null;
    const above = rows.filter((row) => row < at).map((row) => form.grid[row][column]);
    const isLast = model[column + 1]?.list !== list;
    const made = fill({ key: cell.key, isFirst: cell.key === "f0", isLast, above, list });
    return { list, area, section, line, key: cell.key, value: null, look: "input", ...made };
  });
  const isSpare = form.grid[at].some((cell) => cell?.list === list) &&
    form.grid[at].every((cell) => !cell || cell.value === null);
  form.grid.splice(at, isSpare && random.chance(0.5) ? 1 : 0, cells);
}

const sumOf = (cells) => cells.reduce((sum, { value }) => sum + value, 0);
const afterTwo = ({ pick }) => (rows) => pick(rows.slice(1)) + 1;
const boldOrNot = ({ chance }) => chance(0.6) ? "boldInput" : "input";

function onExample(form, { pick }, change) {
  const { row } = pick(placesOf(form, (cell) => cell.exemplifies)) ?? {};
  if (row === undefined) return false;
  change(row);
}

function onAnswer(form, { pick }, isWanted, change) {
  const isAnswered = (cell) => isSingle(cell) && cell.value !== null && !cell.heldIn;
  const place = pick(placesOf(form, (cell, ...at) => isAnswered(cell) && isWanted(...at)));
  if (!place) return false;
  change(place);
}

export const EDITS = {
  "insert an item"(form, random) {
    const value = (isLast) => isLast ? random.between(1, 9999) : `Added ${random.between(1, 99)}`;
    const anywhere = (rows) => random.pick(rows) + random.between(0, 1);
    return addLine(form, random, anywhere, ({ isLast }) => ({ value: value(isLast) }));
  },
  "add a subtotal"(form, random) {
    return addLine(form, random, afterTwo(random), ({ isFirst, isLast, above }) => ({
      key: undefined,
      value: isFirst ? "Zwischensumme" : isLast ? sumOf(above) : null,
      sums: isLast ? above : undefined,
    }));
  },
  "repeat the header"(form, random) {
    return addLine(form, random, (rows) => random.pick(rows.slice(1)), ({ key, list }) => {
      const header = form.grid.flat().find((cell) => cell?.heads === list && cell.of === key);
      return { key: undefined, value: header.label, look: "header" };
    });
  },
  "type a total"(form, random) {
    const look = boldOrNot(random);
    return addLine(form, random, (rows) => rows.at(-1) + 1, ({ isFirst, isLast }) => (
      { isOdd: true, look, value: isFirst ? "Jumla" : null, totals: isLast }
    ));
  },
  "add a heading or a note"(form, random) {
    const isHeading = random.chance(0.5);
    const look = isHeading ? boldOrNot(random) : "input";
    const text = isHeading ? "Fase 2" : "Les montants sont donnés hors taxes, comme convenu.";
    const place = (rows) => isHeading ? random.pick(rows) : rows.at(-1) + 1;
    return addLine(form, random, place, ({ isFirst }) => (
      { isOdd: true, look, value: isFirst ? text : null }
    ));
  },
  "translate the header"(form, random) {
    const look = random.pick(["header", "input"]);
    const words = { f0: "Eitem", f1: "Dyddiad", f2: "Lleoliad", f3: "Swm" };
    return addLine(form, random, (rows) => rows[0], ({ key }) => (
      { isOdd: true, look, value: words[key] }
    ));
  },
  "strike a line through"(form, random) {
    const row = random.pick(itemRows(form, random) ?? []);
    if (row === undefined) return false;
    for (const cell of form.grid[row].filter((cell) => cell?.list)) {
      Object.assign(cell, { isOdd: true, look: "struck" });
    }
  },
  "clear the example": (form, random) =>
    onExample(form, random, (row) => form.grid[row] = blankLike(form.grid[row])),
  "delete the example": (form, random) =>
    onExample(form, random, (row) => form.grid.splice(row, 1)),
  "type over the example": (form, random) =>
    onExample(form, random, (row) => {
      form.grid[row] = form.grid[row].map((cell) => {
        if (!cell?.exemplifies) return cell;
        const { exemplifies: list, of: key, section, label } = cell;
        const value = label === 45 ? random.between(50, 999) : `Typed ${random.between(1, 99)}`;
        return { list, key, section, area: 0, line: "example", value };
      });
    }),
  "add a question"(form, random) {
    const isAsked = (cell, row, column) => isSingle(cell) && form.grid[row][column - 1]?.label;
    const { row, column, cell } = random.pick(placesOf(form, isAsked)) ?? {};
    if (!cell) return false;
    const line = blankLike(form.grid[row]);
    line[column - 1] = { ...own("Our reference", "label"), section: cell.section };
    line[column] = { ...own(`Ours ${random.between(1, 99)}`, "input"), section: cell.section };
    form.grid.splice(row + 1, 0, line);
  },
  "reword a label"(form, random) {
    const { cell } = random.pick(placesOf(form, (cell) => cell.label && !cell.exemplifies));
    cell.label = random.pick([`${cell.label}:`, `Your ${cell.label}`, `${cell.label} (if any)`]);
  },
  "move a block"(form, random) {
    const { section } = random.pick(placesOf(form, (cell) => cell.section)).cell;
    const rows = placesOf(form, (cell) => cell.section === section).map(({ row }) => row);
    const [top, height] = [rows[0], rows.at(-1) - rows[0] + 1];
    const blank = () => form.grid[0].map(() => null);
    const block = form.grid.slice(top, top + height);
    if (block.flat().some((cell) => cell?.section && cell.section !== section)) return false;
    form.grid.splice(top, height, ...random.chance(0.5) ? times(height, blank) : []);
    if (random.chance(0.5)) return form.grid.push(blank(), ...block, blank());
    const start = random.between(0, 3);
    while (form.grid.length <= start + height) form.grid.push(blank());
    form.grid = form.grid.map((line, row) => [...line, ...block[row - start] ?? blank()]);
  },
  "insert lines"(form, random) {
    onLines(form, random, (grid, at, onRows) => {
      const lines = times(
        random.between(1, 2),
        () => blankLike(grid[at - 1] ?? grid[0].map(() => null)),
      );
      if (onRows && at === 0 && random.chance(0.7)) lines[0][0] = own("Our own title");
      const inList = onRows
        ? -1
        : grid[at].findIndex((cell, row) => cell?.heads && grid[at - 1]?.[row]?.heads);
      if (inList >= 0 && random.chance(0.7)) {
        lines[0][inList] = own("My remarks", "header");
        lines[0][inList + 1] = own("See the annex", "input");
      }
      grid.splice(at, 0, ...lines);
    });
  },
  "put a column where the answers were"(form, random) {
    const isAsked = (row, column) => form.grid[row][column - 1]?.label;
    return onAnswer(form, random, isAsked, ({ column }) => {
      for (const line of form.grid) {
        const isFilled = isSingle(line[column]) && line[column - 1]?.label;
        const look = line[column - 1]?.look;
        line.splice(
          column,
          0,
          isFilled ? own(`Cyfieithiad ${random.between(1, 99)}`, look) : { look },
        );
      }
    });
  },
  "answer beside the cell"(form, random) {
    const hasSpace = (row, column) =>
      column + 1 < form.grid[row].length && isFree(form.grid[row][column + 1]);
    return onAnswer(form, random, hasSpace, ({ row, column, cell }) => {
      form.grid[row][column + 1] = own(cell.value, form.grid[row][column + 1]?.look);
      cell.heldIn = form.grid[row][column + 1];
    });
  },
  "answer in the label"(form, random) {
    const isAsked = (row, column) => form.grid[row][column - 1]?.label;
    return onAnswer(form, random, isAsked, ({ row, column, cell }) => {
      form.grid[row][column - 1].label += `: ${cell.value}`;
      cell.heldIn = form.grid[row][column - 1];
    });
  },
  "delete a line"(form, random) {
    onLines(form, random, (grid, at) => grid.length > 1 && grid.splice(at, 1));
  },
  "merge a category"(form, random) {
    const [top, next] = itemRows(form, random) ?? [];
    const column = form.grid[top]?.findIndex((cell) => cell?.key === "f0");
    const list = form.grid[top]?.[column]?.list;
    const hasMore = form.grid[next]?.some((cell) =>
      cell?.list === list && cell.key > "f0" && cell.value !== null
    );
    if (next !== top + 1 || !hasMore || form.grid[top][column].mergesDown) return false;
    form.grid[top][column].mergesDown = true;
    Object.assign(form.grid[next][column], {
      value: form.grid[top][column].value,
      heldIn: form.grid[top][column],
    });
  },
  "answer on a copy too"(form, random) {
    const { cell } = random.pick(placesOf(form, isSingle)) ?? {};
    if (!cell) return false;
    form.copied = cell;
  },
};

/** Brings what depends on other cells up to date, once all edits are made. */
export function settle({ grid }) {
  const cells = grid.flat().filter(Boolean);
  // An answer that was deleted with the cell that held it is no answer.
  for (const cell of cells.filter(({ heldIn }) => heldIn && !cells.includes(heldIn))) {
    cell.value = null;
  }
  for (const total of cells.filter(({ totals }) => totals)) {
    const terms = cells.slice(0, cells.indexOf(total)).filter((cell) =>
      ["list", "area", "key"].every((name) => cell[name] === total[name]) && !cell.totals &&
      typeof cell.value === "number"
    );
    total.value = sumOf(terms) || 1;
    // With fewer than two lines left to add up, it is a line like any other.
    if (terms.length > 1) continue;
    for (const cell of cells.filter(({ line }) => line === total.line)) cell.isOdd = false;
  }
}
