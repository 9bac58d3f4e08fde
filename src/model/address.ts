/** Where an input came from. Rows and columns count from 0. */
export interface CellRef {
  readonly sheet: string;
  readonly row: number;
  readonly column: number;
}

/** A rectangle of cells, from its top left. */
export interface Block {
  readonly row: number;
  readonly column: number;
  readonly rows: number;
  readonly columns: number;
}

export interface Area extends Block {
  readonly sheet: string;
}

export const MAX_ROWS = 1_048_576;
export const MAX_COLUMNS = 16_384;

export const contains = (block: Block, row: number, column: number): boolean =>
  row >= block.row && row < block.row + block.rows && column >= block.column && column < block.column + block.columns;

export function columnName(column: number): string {
  const letter = String.fromCharCode(65 + (column % 26));
  return column < 26 ? letter : columnName(Math.floor(column / 26) - 1) + letter;
}

export function columnNumber(name: string): number {
  let number = 0;
  for (let index = 0; index < name.length; index++) number = number * 26 + name.charCodeAt(index) - 64;
  return number - 1;
}

export const cellName = (row: number, column: number): string => `${columnName(column)}${row + 1}`;

export const blockName = ({ row, column, rows, columns }: Block): string =>
  `${cellName(row, column)}:${cellName(row + rows - 1, column + columns - 1)}`;

/** Parses `B2`, `$A$1:$C$9`, or whole rows or columns. */
export function parseBlock(reference: string): Block | undefined {
  const match = /^(?=.)([A-Z]*)(\d*)(?::([A-Z]*)(\d*))?$/.exec(reference.replaceAll("$", ""));
  if (!match) return undefined;
  const [, left, top, right = left, bottom = top] = match;
  const row = top ? Number(top) - 1 : 0;
  const column = left ? columnNumber(left) : 0;
  return {
    row,
    column,
    rows: (bottom ? Number(bottom) : MAX_ROWS) - row,
    columns: (right ? columnNumber(right) + 1 : MAX_COLUMNS) - column,
  };
}

const quoted = (sheet: string): string => `'${sheet.replaceAll("'", "''")}'`;

/** An address for people, as Excel's Name Box takes it. */
export function address({ sheet, row, column }: CellRef): string {
  return `${/^[A-Za-z_]\w*$/.test(sheet) ? sheet : quoted(sheet)}!${cellName(row, column)}`;
}

/** An address for formulas, names and charts. */
export function absoluteAddress(area: Area): string {
  const cells = area.rows * area.columns === 1 ? cellName(area.row, area.column) : blockName(area);
  return `${quoted(area.sheet)}!${cells.replace(/[A-Z]+|\d+/g, "$$$&")}`;
}

/** Where a link to a sheet leads. */
export const topOf = (sheet: string): string => `${quoted(sheet)}!A1`;

/** An address for whole rows or columns of a sheet, such as `$5:$5`. */
export const onSheet = (sheet: string, lines: string): string => `${quoted(sheet)}!${lines}`;
