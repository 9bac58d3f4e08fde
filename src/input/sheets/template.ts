import type { Block } from "../../model/address.ts";
import { CHANGES } from "../../model/changes.ts";
import { RESOURCES, cellOf, placeOf, yearsOfService } from "../../model/corps.ts";
import { BANDS, GOALS, GRADES, MAX_PLAN_YEARS, MAX_YEARS, USUAL_YEARS } from "../../model/grades.ts";
import { COMMITMENTS } from "../../model/years-ahead.ts";
import { LINE_POINTS, spread, type Cell, type Sheet, type Validation } from "../../workbook/sheet.ts";
import type { Grid } from "../../workbook/workbook.ts";
import { keyOf } from "../cells/headings.ts";
import { MEANINGS } from "../cells/meanings.ts";
import { textOf } from "../cells/words.ts";
import { BY_YEAR, byYearLayouts, type ByYearTable } from "../rates/by-year.ts";
import { DEFAULT_SETTINGS, SAVED_KEYS, SETTINGS, settingCell, type Settings } from "../settings/settings.ts";
import { MAX_DOLLARS, MAX_OFFICERS, TABLES, sheetNameOf, type TableName } from "../tables.ts";

export type Entries = readonly (readonly (string | number | undefined)[])[];

/** The tables of an example workbook, each with where its figures come from. */
export type Example = readonly { readonly table: TableName; readonly origin: string; readonly entries: Entries }[];

interface Column {
  readonly heading: string | number;
  readonly width: number;
  readonly format?: string;
  readonly rule?: { readonly message: string } & (
    { list: readonly string[] } | { min: number; max: number; whole: boolean }
  );
}

// The text format stops Excel from turning a typed 070 or 65E1 into a number.
const code = (heading: string): Column => ({ heading, width: 13, format: "@" });
const oneOf = (heading: string, list: readonly string[]): Column => ({
  heading,
  width: 11,
  rule: { list, message: `Choose one of ${list.join(", ")}.` },
});
const year = (heading: string, max = MAX_YEARS): Column => ({
  heading,
  width: 11,
  rule: { min: 1, max, whole: true, message: `Enter a whole year from 1 to ${max}.` },
});
const count = (heading: string | number, width = 10): Column => ({
  heading,
  width,
  rule: { min: 0, max: MAX_OFFICERS, whole: false, message: "Enter a number, 0 or more." },
});
const rate = (heading: string | number, width = 10): Column => ({
  heading,
  width,
  format: "0.00%",
  rule: { min: 0, max: 1, whole: false, message: "Enter a rate from 0% to 100%." },
});

const dollars = (heading: string): Column => ({
  heading,
  width: 14,
  format: "$#,##0",
  rule: { min: 0, max: MAX_DOLLARS, whole: false, message: "Enter a number of dollars, 0 or more." },
});
const amount = (heading: string): Column => ({
  ...dollars(heading),
  format: "#,##0",
  rule: { min: 0, max: MAX_DOLLARS, whole: false, message: "Enter a number, 0 or more." },
});

const WHO = [code("AOC"), oneOf("Grade", GRADES)];
const BY_GRADE = GRADES.map((grade) => count(grade));
const USUAL_CAREER = yearsOfService({ careerYears: USUAL_YEARS });
const RATES = [...WHO, ...USUAL_CAREER.map((each) => rate(each, 9))];

const TEMPLATES: Readonly<Record<TableName, { readonly help: string; readonly columns: readonly Column[] }>> = {
  Authorizations: {
    help: "Positions by AOC and grade. Rows named THS or Immaterial, or ending in IMM, are positions that any AOC may fill. An authorization document with a line for each position can be pasted over this sheet.",
    columns: [code("AOC"), ...BY_GRADE],
  },
  Accessions: {
    help: "Where officers are hired: the grade and year of service at entry. Min and Max bound the hires a year; blank means no bound. Cost, if you give it, is that of one hire, and Current is how many are hired a year today.",
    columns: [...WHO, year("Year"), count("Min"), count("Max"), dollars("Cost"), count("Current")],
  },
  Promotions: {
    help: "One board a row: the grade promoted into, its year of service, and the share of the pool promoted. Below MAJ the Min is the rate. All as the AOC sets a default. Below zone and Above zone are optional: the shares picked from the year groups on either side, which then count toward Min, Max and Target. Current, also optional, is today's opportunity.",
    columns: [
      code("AOC"),
      oneOf("Grade", GRADES.slice(1)),
      year("Year"),
      rate("Min"),
      rate("Max"),
      rate("Target"),
      rate("Below zone", 12),
      rate("Above zone", 12),
      rate("Current"),
    ],
  },
  Continuation: {
    help: "The share of officers in the grade who stay through each year of service. Blanks after a row's last rate mean that all leave.",
    columns: RATES,
  },
  Limits: {
    help: "Optional. The fewest and most officers that an AOC may have in a grade, in the company grades, or in total. A row with a Plan year replaces the earlier one from then on, in the transition plan only.",
    columns: [code("AOC"), oneOf("Grade", BANDS), count("Min"), count("Max"), year("Plan year", MAX_PLAN_YEARS)],
  },
  Sources: {
    help: "Optional. The ways into the corps, such as a scholarship.",
    columns: [
      code("Source"),
      count("Credit"),
      count("Lead years"),
      rate("Yield"),
      dollars("Cost"),
      count("Min"),
      count("Max"),
    ],
  },
  Students: {
    help: "Optional. Those now enrolled, by the fiscal year in which they are due.",
    columns: [code("Source"), count("Fiscal year"), count("Number")],
  },
  Goals: {
    help: "Optional. How much it matters to miss each goal by one officer. Blank means 1.",
    columns: [oneOf("Goal", GOALS), count("Weight")],
  },
  Transfers: {
    help: "Optional. Officers who train into another AOC, in the same grade and year. Min and Max are shares of those in the grade. Cost, if you give it, is that of one seat, and Current is today's share.",
    columns: [
      code("From"),
      code("To"),
      oneOf("Grade", GRADES),
      year("Year"),
      rate("Min"),
      rate("Max"),
      dollars("Cost"),
      rate("Current"),
    ],
  },
  Costs: {
    help: "Optional. What one officer costs for one year, in dollars. All as the AOC sets a default.",
    columns: [...WHO, dollars("Cost")],
  },
  Resources: {
    help: "Optional. The least and most hires, training seats or dollars that the whole corps has in a year. A row with a Plan year holds from then on, in the transition plan only.",
    columns: [
      { ...oneOf("Resource", RESOURCES), width: 16 },
      amount("Min"),
      amount("Max"),
      year("Plan year", MAX_PLAN_YEARS),
    ],
  },
  "What-ifs": {
    help: "Optional. Rows with one Name apply together. Authorizations change by a percentage and Retention by points; for a resource, the Amount is its new Max. A blank AOC or Grade means all.",
    columns: [
      { heading: "Name", width: 28, format: "@" },
      { ...oneOf("Change", CHANGES), width: 16 },
      code("AOC"),
      oneOf("Grade", BANDS.slice(1)),
      { heading: "Amount", width: 14 },
    ],
  },
  Settings: {
    help: "Optional. Kept here so that a shared workbook reruns the same. Blank means the default.",
    columns: [
      { heading: "Setting", width: 30 },
      { heading: "Value", width: 22 },
      { heading: "Meaning", width: 84 },
    ],
  },
  "Continuation SD": {
    help: "Optional. The standard deviation of each continuation rate. A blank takes the SD in Settings.",
    columns: RATES,
  },
  "Actual Inventory": {
    help: "Optional. Officers on hand today, by year of service.",
    columns: [...WHO, ...USUAL_CAREER.map((each) => count(each, 5))],
  },
  "Future Authorizations": {
    help: "Optional. An AOC's positions from a plan year on. Plan year 1 is next year. If they are not known yet, name each possible Future and give its Chance. A row with no Future holds in all of them.",
    columns: [
      year("Plan year", MAX_PLAN_YEARS),
      code("AOC"),
      ...BY_GRADE,
      { ...code("Future"), width: 20 },
      rate("Chance"),
    ],
  },
  Separations: {
    help: "Optional. Where a drawdown may release officers: years of service, the largest share of each a year, and the cost of each release.",
    columns: [...WHO, year("First year"), year("Last year"), rate("Max"), count("Weight")],
  },
  Commitments: {
    help: "Optional. What is already settled: students in the pipeline (Hire), an approved list (Promote), approved retirements (Lose). Each is a least number. Year is the year of service in that plan year: for plan year 1, one more than in Actual Inventory.",
    columns: [year("Plan year", MAX_PLAN_YEARS), oneOf("What", COMMITMENTS), ...WHO, year("Year"), count("Number")],
  },
  History: {
    help: "Optional. One row per officer per year-end. IDs are personal data: mail only a copy that has the rosters taken out.",
    columns: [{ heading: "FY", width: 10 }, code("ID"), ...WHO, year("Year")],
  },
  "Column Headings": {
    help: "Optional. What the headings of your own extracts stand for, where Objective Force does not know them. For rosters, also who counts: a Heading such as STATUS = Separated, or Sheet = Sheet1, read as Counts or Does not count.",
    columns: [
      { ...oneOf("Table", TABLES), width: 24 },
      { ...code("Heading"), width: 30 },
      { ...oneOf("Read as", MEANINGS), width: 16 },
    ],
  },
};

const CORNER = { row: 3, column: 0 };
const MOST_FROZEN = 8;
/** How many rows get formats and validation. */
const READY_ROWS = 40;
const VALIDATED_ROWS = 2_000;

/** The headings stand at `corner`, under as much of the title and help as there is room for. */
function laidOut(
  table: TableName,
  columns: readonly Column[],
  entries: Entries,
  origin: string,
  corner = CORNER,
): Sheet {
  const note = `${TEMPLATES[table].help} ${origin}`.trim();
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
      columns: columns.length > USUAL_YEARS ? corner.column + 2 : 0,
    },
    validations,
  };
}

/** A table by year of service gets more columns if its entries run past the usual career. */
function columnsFor(table: TableName, entries: Entries): readonly Column[] {
  const { columns } = TEMPLATES[table];
  const last = columns[columns.length - 1];
  if (last.heading !== USUAL_YEARS) return columns;
  const careerYears = entries.reduce((longest, { length }) => Math.max(longest, length - WHO.length), USUAL_YEARS);
  return [...WHO, ...yearsOfService({ careerYears }).map((heading) => ({ ...last, heading }))];
}

/** The years of service up to the last that has a value, and at least the usual ones. */
function yearsWith(values: Float64Array): number[] {
  const lastYear = (longest: number, value: number, cell: number) =>
    Number.isNaN(value) ? longest : Math.max(longest, placeOf(cell).year);
  return yearsOfService({ careerYears: values.reduce(lastYear, USUAL_YEARS) });
}

/** An input sheet with its title, line of help, formats and validation. `origin` says where the entries are from. */
export const inputSheet = (table: TableName, entries: Entries = [], origin = ""): Sheet =>
  laidOut(table, columnsFor(table, entries), entries, origin);

/** Rows that are given by heading, in the order of the template's columns. */
export const underHeadings = (table: TableName, rows: readonly Readonly<Record<string, string | number>>[]): Entries =>
  rows.map((values) => TEMPLATES[table].columns.map(({ heading }) => values[heading]));

/** Continuation with a row for each AOC and grade that has a cell in `shaded`, or a value. */
export function rateCells(
  codes: readonly string[],
  order: readonly number[],
  values: Float64Array,
  shaded: ReadonlySet<number>,
) {
  const years = yearsWith(values);
  const rows = order.flatMap((aoc) => GRADES.map((_, grade) => years.map((each) => cellOf(aoc, grade, each))));
  const wanted = rows.filter((cells) => cells.some((cell) => shaded.has(cell) || !Number.isNaN(values[cell])));
  const entries = wanted.map((cells) => {
    const { aoc, grade } = placeOf(cells[0]);
    return [codes[aoc], GRADES[grade], ...cells.map((cell) => (Number.isNaN(values[cell]) ? undefined : values[cell]))];
  });
  const origin = "Officers can reach the shaded cells. Fill in each row from its first, as far as any stay.";
  const sheet = inputSheet("Continuation", entries, origin);
  const isShaded = (row: number, column: number) => shaded.has(wanted[row - CORNER.row - 1]?.[column - WHO.length]);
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
  const usual = columnsFor(table, entries);
  const headings = Array.from({ length: block.columns }, (_, at) => grid.rows[block.row]?.[block.column + at]);
  const [wide, long] = byYearLayouts(table).map((layout) => headings.map((heading) => keyOf(heading, layout)));
  const isLong = byYearLayouts(table)[1].required.every((key) => long.includes(key));
  if (!isLong && !(wide.includes("AOC") && wide.includes("Grade") && wide.some((key) => typeof key === "number")))
    return undefined;

  const given = (at: number) => entries.some((entry) => entry[at] !== undefined);
  const added = isLong ? [] : usual.filter(({ heading }, at) => given(at) && !wide.includes(heading));
  const keys = [...(isLong ? long : wide), ...added.map(({ heading }) => heading)];
  const known = isLong ? [...WHO, year("Year"), { ...usual[2], heading: BY_YEAR[table] }] : usual;
  const indexes = keys.map((key) => known.findIndex(({ heading }) => heading === key));
  const rows = isLong
    ? entries.flatMap(([aoc, grade, ...values]) =>
        values.flatMap((value, at) => (value === undefined ? [] : [[aoc, grade, at + 1, value]])),
      )
    : entries;
  const columns = indexes.map((index, at) => ({
    ...(index < 0 ? { width: 12 } : known[index]),
    heading:
      typeof headings[at] === "string" ? headings[at] : String(at < headings.length ? textOf(headings[at]) : keys[at]),
  }));
  const arranged = rows.map((row) => indexes.map((index) => row[index]));
  return { ...laidOut(table, columns, arranged, origin, block), table: { ...block, columns: columns.length } };
}

export function settingsSheet(settings: Settings = DEFAULT_SETTINGS): Sheet {
  const entries = SAVED_KEYS.map((key) => [SETTINGS[key].label, settingCell(settings[key]), SETTINGS[key].help]);
  const sheet = inputSheet("Settings", entries);
  const rows = sheet.rows.map((cells, row) =>
    cells.map((cell, column): Cell => (row > CORNER.row && column === 1 ? { ...cell, look: "left" } : cell)),
  );
  return { ...sheet, rows };
}

/** Values by `cellOf` as the rows of a wide table. NaN is a blank, and a row of blanks is left out. */
export function byYearEntries(codes: readonly string[], order: readonly number[], values: Float64Array): Entries {
  const years = yearsWith(values);
  return order.flatMap((aoc) =>
    GRADES.flatMap((name, grade) => {
      const row = years.map((each) => values[cellOf(aoc, grade, each)]);
      return row.every(Number.isNaN)
        ? []
        : [[codes[aoc], name, ...row.map((value) => (Number.isNaN(value) ? undefined : value))]];
    }),
  );
}

/** A row of a wide table whose values start in the year `first`. */
export const fromYear = (aoc: string, grade: string, first: number, values: readonly number[]): Entries[number] => [
  aoc,
  grade,
  ...Array<undefined>(first - 1),
  ...values,
];
