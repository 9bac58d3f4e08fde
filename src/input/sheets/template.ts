import { range } from "d3-array";
import type { Block } from "../../model/address.ts";
import { placeOf, sourceCellOf, yearsOfService, type Source } from "../../model/corps.ts";
import { GRADES, USUAL_YEARS } from "../../model/grades.ts";
import { LINE_POINTS, spread, type Cell, type Sheet, type Validation } from "../../workbook/sheet.ts";
import type { Grid } from "../../workbook/workbook.ts";
import { keyOf } from "../cells/headings.ts";
import { textOf } from "../cells/words.ts";
import { BY_YEAR, byYearLayouts, type ByYearTable } from "../rates/by-year.ts";
import { DEFAULT_SETTINGS, SAVED_KEYS, SETTINGS, settingCell, type Settings } from "../settings/settings.ts";
import { sheetNameOf, type TableName } from "../tables.ts";
import { templateOf, year, type Column } from "./columns.ts";

export type Entries = readonly (readonly (string | number | undefined)[])[];

/** The tables of an example workbook, each with where its figures come from. */
export type Example = readonly { readonly table: TableName; readonly origin: string; readonly entries: Entries }[];

const CORNER = { row: 3, column: 0 };
const MOST_FROZEN = 8;
const WIDE_SCALE = 75;
/** How many rows get formats and validation. */
const READY_ROWS = 40;
const VALIDATED_ROWS = 2_000;

/** The headings stand at `corner`, under as much of the title and help as there is room for. */
function laidOut(table: TableName, columns: readonly Column[], entries: Entries, note: string, corner = CORNER): Sheet {
  const body = Array.from({ length: Math.max(READY_ROWS, entries.length) }, (_, row) =>
    columns.map(({ format }, column): Cell => {
      const value = entries.at(row)?.[column];
      return { value: value === "" ? undefined : value, format };
    }),
  );
  const validations = columns.flatMap(({ rule }, at): Validation[] => {
    const block = { row: corner.row + 1, column: corner.column + at, rows: VALIDATED_ROWS, columns: 1 };
    return rule ? [{ ...rule, block }] : [];
  });
  const margin = Array<Cell>(corner.column).fill({});
  const { widths, span, measure } = spread([...margin.map(() => 4), ...columns.map(({ width }) => width)]);
  const isText = ({ rule }: Column) => !rule || "list" in rule;
  const headings = columns.map((each): Cell => ({
    value: each.heading,
    look: isText(each) ? "heading" : "numberHeading",
  }));
  const top: Cell[][] = [[{ value: table, look: "title" }], [{ value: note, look: "note" }]];
  const isWide = columns.length > USUAL_YEARS;
  const naming = isWide ? corner.column + (headings.some(({ value }) => value === "Source") ? 3 : 2) : 0;
  return {
    name: sheetNameOf(table),
    role: "input",
    rows: [
      ...Array.from({ length: corner.row }, (_, row) => top.at(row) ?? []),
      ...[headings, ...body].map((cells) => [...margin, ...cells]),
    ],
    widths,
    tall: corner.row > 1 ? [{ row: 1, height: 3 + LINE_POINTS * Math.ceil(note.length / measure), span }] : [],
    freeze: {
      rows: Math.min(corner.row + 1, MOST_FROZEN),
      columns: naming,
    },
    // On one page, a column for each year of service would be too small to read.
    print: isWide ? { portrait: false, scale: WIDE_SCALE, titles: { row: corner.row, columns: naming } } : undefined,
    validations,
  };
}

/** How many columns of a wide table say whose row it is. */
const namingColumns = (columns: readonly Column[]): number => columns.findIndex(({ heading }) => heading === 1);

/** A wide row is AOC, source, grade and then numbers, or the same without the source. */
const namesSources = (table: TableName, entries: Entries): boolean =>
  table in BY_YEAR && entries.some((entry) => typeof entry[2] === "string");

/** A table by year of service gets more columns if its entries run past the usual career. */
function columnsFor(table: TableName, entries: Entries, pipelines: boolean): readonly Column[] {
  const { columns } = templateOf(table, pipelines);
  if (!(table in BY_YEAR)) return columns;
  const naming = namingColumns(columns);
  const careerYears = entries.reduce((longest, { length }) => Math.max(longest, length - naming), USUAL_YEARS);
  return [
    ...columns.slice(0, naming),
    ...yearsOfService({ careerYears }).map((heading) => ({ ...columns[naming], heading })),
  ];
}

/** The years of service up to the last that has a value, and at least the usual ones. */
function yearsWith(values: Float64Array): number[] {
  const lastYear = (longest: number, value: number, cell: number) =>
    Number.isNaN(value) ? longest : Math.max(longest, placeOf(cell).year);
  return yearsOfService({ careerYears: values.reduce(lastYear, USUAL_YEARS) });
}

/**
 * An input sheet with its title, line of help, formats and validation. `origin` says where the entries are from.
 * `pipelines` adds the columns for sources and training, which the entries must then allow for.
 */
export function inputSheet(
  table: TableName,
  entries: Entries = [],
  origin = "",
  pipelines = namesSources(table, entries),
): Sheet {
  const note = `${templateOf(table, pipelines).help} ${origin}`.trim();
  return laidOut(table, columnsFor(table, entries, pipelines), entries, note);
}

/** Whether the sheet holds nothing but the table's template, with or without the columns for pipelines. */
export const isBlankTemplate = ({ rows }: Grid, table: TableName): boolean =>
  [false, true].some((pipelines) => {
    const blank = inputSheet(table, [], "", pipelines).rows;
    return rows.every((cells = [], row) => cells.every((value, column) => value === blank.at(row)?.[column]?.value));
  });

/** Rows that are given by heading, in the order of the template's columns. */
export function underHeadings(
  table: TableName,
  rows: readonly Readonly<Record<string, string | number | undefined>>[],
  pipelines = false,
): Entries {
  const { columns } = templateOf(table, pipelines);
  return rows.map((values) => columns.map(({ heading }) => values[heading]));
}

type SourceNames = readonly Pick<Source, "name" | "position">[];

/** Every row that a wide table could have, with its cells by `sourceCellOf`. An AOC's rows with no source come first. */
function wideRows(codes: readonly string[], order: readonly number[], values: Float64Array, sources?: SourceNames) {
  const years = yearsWith(values);
  const listed = sources ? range(sources.length).sort((a, b) => sources[a].position - sources[b].position) : [];
  return order.flatMap((aoc) =>
    [undefined, ...listed].flatMap((source) =>
      GRADES.map((name, grade) => {
        const cells = years.map((each) => sourceCellOf({ specialties: codes }, { aoc, grade, year: each, source }));
        const sourceName = source === undefined ? undefined : sources?.[source].name;
        const who = sources ? [codes[aoc], sourceName, name] : [codes[aoc], name];
        const numbers = cells.map((cell) => (Number.isNaN(values[cell]) ? undefined : values[cell]));
        return { cells, entry: [...who, ...numbers], isBlank: numbers.every((value) => value === undefined) };
      }),
    ),
  );
}

/** Values by `sourceCellOf` as the rows of a wide table. NaN is a blank, and a row of blanks is left out. */
export const byYearEntries = (
  codes: readonly string[],
  order: readonly number[],
  values: Float64Array,
  sources?: SourceNames,
): Entries => wideRows(codes, order, values, sources).flatMap(({ entry, isBlank }) => (isBlank ? [] : [entry]));

/** Continuation with each row that has a value, or a cell in `shaded`. Both are by `sourceCellOf`. */
export function rateCells(
  codes: readonly string[],
  order: readonly number[],
  values: Float64Array,
  shaded: ReadonlySet<number>,
  sources?: SourceNames,
) {
  const wanted = wideRows(codes, order, values, sources).filter(
    ({ cells, isBlank }) => !isBlank || cells.some((cell) => shaded.has(cell)),
  );
  const entries = wanted.map(({ entry }) => entry);
  const origin = "Officers can reach the shaded cells. Fill in each row from its first, as far as any stay.";
  const pipelines = sources !== undefined;
  const sheet = inputSheet("Continuation", entries, origin, pipelines);
  const naming = namingColumns(templateOf("Continuation", pipelines).columns);
  const isShaded = (row: number, column: number) => shaded.has(wanted[row - CORNER.row - 1]?.cells[column - naming]);
  const marked = sheet.rows.map((cells, row) =>
    cells.map((cell, column): Cell => (isShaded(row, column) ? { ...cell, look: "attention" } : cell)),
  );
  return { entries, origin, sheet: { ...sheet, rows: marked } };
}

/**
 * A table by year of service in the place and under the headings of the user's Excel table, wide or long, so that
 * formulas on it keep their meaning. `entries` are wide. Nothing, if those are not the headings of such a table.
 */
export function inUsersTable(table: ByYearTable, entries: Entries, origin: string, grid: Grid, block: Block) {
  const pipelines = namesSources(table, entries);
  const usual = columnsFor(table, entries, pipelines);
  const naming = namingColumns(usual);
  const headings = Array.from({ length: block.columns }, (_, at) => grid.rows[block.row]?.[block.column + at]);
  const [wide, long] = byYearLayouts(table)
    .map((layout) => (pipelines ? { ...layout, seldom: [...(layout.seldom ?? []), "Source"] } : layout))
    .map((layout) => headings.map((heading) => keyOf(heading, layout)));
  const isLong = byYearLayouts(table)[1].required.every((key) => long.includes(key));
  if (!isLong && !(wide.includes("AOC") && wide.includes("Grade") && wide.some((key) => typeof key === "number")))
    return undefined;

  const given = (at: number) => entries.some((entry) => entry[at] !== undefined);
  const present = isLong ? long : wide;
  const added = (isLong ? usual.slice(0, naming) : usual).filter(
    ({ heading }, at) => given(at) && !present.includes(heading),
  );
  const keys = [...present, ...added.map(({ heading }) => heading)];
  const known = isLong
    ? [...usual.slice(0, naming), year("Year"), { ...usual[naming], heading: BY_YEAR[table] }]
    : usual;
  const indexes = keys.map((key) => known.findIndex(({ heading }) => heading === key));
  const rows = isLong
    ? entries.flatMap((entry) =>
        entry
          .slice(naming)
          .flatMap((value, at) => (value === undefined ? [] : [[...entry.slice(0, naming), at + 1, value]])),
      )
    : entries;
  const columns = indexes.map((index, at) => ({
    ...(index < 0 ? { width: 12 } : known[index]),
    heading:
      typeof headings[at] === "string" ? headings[at] : String(at < headings.length ? textOf(headings[at]) : keys[at]),
  }));
  const arranged = rows.map((row) => indexes.map((index) => row[index]));
  const note = `${templateOf(table, pipelines).help} ${origin}`.trim();
  return { ...laidOut(table, columns, arranged, note, block), table: { ...block, columns: columns.length } };
}

export function settingsSheet(settings: Settings = DEFAULT_SETTINGS): Sheet {
  const entries = SAVED_KEYS.map((key) => [SETTINGS[key].label, settingCell(settings[key]), SETTINGS[key].help]);
  const sheet = inputSheet("Settings", entries);
  const rows = sheet.rows.map((cells, row) =>
    cells.map((cell, column): Cell => (row > CORNER.row && column === 1 ? { ...cell, look: "left" } : cell)),
  );
  return { ...sheet, rows };
}

/** A row of a wide table whose values start in the year `first`. */
export const fromYear = (aoc: string, grade: string, first: number, values: readonly number[]): Entries[number] => [
  aoc,
  grade,
  ...Array<undefined>(first - 1),
  ...values,
];
