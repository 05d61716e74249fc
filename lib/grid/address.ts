/** The last row of a sheet. */
export const MAX_ROW = 1_048_576;
/** The last column of a sheet, XFD. */
export const MAX_COLUMN = 16_384;

/** A cell's place. Both count from 1. */
export interface Position {
  row: number;
  column: number;
}

/** A row or a column is a line. A DOWN list has a row per item, so its axis is `"row"`. */
export type Axis = "row" | "column";

/** The first and last of some lines. */
export type Span = readonly [first: number, last: number];

/** A rectangle of cells. */
export type Range = Readonly<Record<Axis, Span>>;

/** Both axes. */
export const AXES: readonly Axis[] = ["row", "column"];
/** The last line on each axis. */
export const LAST_LINE: Readonly<Position> = { row: MAX_ROW, column: MAX_COLUMN };

/** The cell that is some lines further along an axis. */
export function stepped(from: Position, axis: Axis, step: number): Position {
  return positionOn(axis, from[axis] + step, from[across(axis)]);
}

/** The other axis. */
export function across(axis: Axis): Axis {
  return axis === "row" ? "column" : "row";
}

/** The cell on `line` of `axis`, at `offset` across it. */
export function positionOn(axis: Axis, line: number, offset: number): Position {
  return axis === "row" ? { row: line, column: offset } : { row: offset, column: line };
}

/** The cells on some lines of `axis`, at some offsets across it. */
export function rangeOn(axis: Axis, lines: Span, offsets: Span): Range {
  return axis === "row" ? { row: lines, column: offsets } : { row: offsets, column: lines };
}

/** A range's top left cell. */
export function corner(range: Range): Position {
  return { row: range.row[0], column: range.column[0] };
}

/** The top left cell of the smallest range that holds all of these. */
export function cornerOfAll(ranges: readonly Range[]): Position {
  const least = (axis: Axis): number =>
    ranges.reduce((line, range) => Math.min(line, range[axis][0]), Infinity);
  return { row: least("row"), column: least("column") };
}

/** Whether a line is in a span. */
export function within([first, last]: Span, line: number): boolean {
  return first <= line && line <= last;
}

/** Whether a cell is in a range. */
export function contains(range: Range, { row, column }: Position): boolean {
  return within(range.row, row) && within(range.column, column);
}

/** Whether two spans share a line. */
export function meet(a: Span, b: Span): boolean {
  return a[0] <= b[1] && b[0] <= a[1];
}

/** Whether two ranges share a cell. */
export function overlap(a: Range, b: Range): boolean {
  return meet(a.row, b.row) && meet(a.column, b.column);
}

/** Sorts cells in the order of reading. */
export function byPosition(a: Position, b: Position): number {
  return a.row - b.row || a.column - b.column;
}

/** A number that stands for a cell, as the key of a map. */
export function cellKey({ row, column }: Position): number {
  return row * (MAX_COLUMN + 1) + column;
}

/** 28 as `AB`. */
export function columnName(column: number): string {
  let name = "";
  for (; column > 0; column = (column - 1) / 26 | 0) {
    name = String.fromCharCode(65 + (column - 1) % 26) + name;
  }
  return name;
}

/** `AB`, in either case, as 28. */
export function columnNumber(name: string): number {
  let column = 0;
  for (let at = 0; at < name.length; at++) column = column * 26 + (name.charCodeAt(at) & 31);
  return column;
}

/** `row 5` or `column E`. */
export function lineName(axis: Axis, line: number): string {
  return `${axis} ${axis === "row" ? line : columnName(line)}`;
}

/** A cell's address, such as `B2`. */
export function address({ row, column }: Position): string {
  return columnName(column) + row;
}

/** Reads `B2` or `$b$2`. A sheet may have thousands of merges, so this uses no pattern. */
export function parseAddress(text: string): Position | undefined {
  let at = text[0] === "$" ? 1 : 0;
  let column = 0;
  for (; isLetter(text.charCodeAt(at)); at++) column = column * 26 + (text.charCodeAt(at) & 31);
  if (text[at] === "$") at++;
  let row = 0;
  for (; at < text.length; at++) {
    const digit = text.charCodeAt(at) - 48;
    if (digit < 0 || digit > 9) return undefined;
    row = row * 10 + digit;
  }
  const isOnGrid = row >= 1 && row <= MAX_ROW && column >= 1 && column <= MAX_COLUMN;
  return isOnGrid ? { row, column } : undefined;
}

function isLetter(code: number): boolean {
  return (code | 32) >= 97 && (code | 32) <= 122;
}

/** Reads `B2`, `B2:C4`, `B:C` or `2:4`. */
export function parseRange(text: string): Range | undefined {
  const colon = text.indexOf(":");
  if (colon < 0) return rangeBetween(text, text);
  const from = text.slice(0, colon);
  const to = text.slice(colon + 1);
  const cells = rangeBetween(from, to);
  if (cells) return cells;
  if (/^\$?\d+:\$?\d+$/.test(text)) return rangeBetween(`A${from}`, `XFD${to}`);
  return rangeBetween(`${from}$1`, `${to}$${MAX_ROW}`);
}

function rangeBetween(first: string, last: string): Range | undefined {
  const from = parseAddress(first);
  const to = parseAddress(last);
  if (!from || !to) return undefined;
  const span = (a: number, b: number): Span => a < b ? [a, b] : [b, a];
  return { row: span(from.row, to.row), column: span(from.column, to.column) };
}

/** Reads ranges with spaces between them. */
export function parseRanges(text: string | undefined): Range[] {
  return (text ?? "").split(/\s+/).flatMap((part) => parseRange(part) ?? []);
}

/** `B2:C4`, or `B2` for one cell. */
export function rangeName(range: Range): string {
  const first = address(corner(range));
  const last = address({ row: range.row[1], column: range.column[1] });
  return first === last ? first : `${first}:${last}`;
}
