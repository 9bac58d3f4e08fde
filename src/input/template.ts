import { cellOf } from "../model/corps.ts";
import { BANDS, GOALS, GRADES, YEARS, YEARS_OF_SERVICE } from "../model/grades.ts";
import { LINE_POINTS, spread, type Cell, type Sheet, type Validation } from "../workbook/sheet.ts";
import { DEFAULT_SETTINGS, SAVED_KEYS, SETTINGS, settingCell, type Settings } from "./settings.ts";
import { MAX_OFFICERS, type TableName } from "./tables.ts";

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
const year = (heading: string): Column => ({
  heading,
  width: 11,
  rule: { min: 1, max: YEARS, whole: true, message: "Enter a whole year from 1 to 30." },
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

const WHO = [code("AOC"), oneOf("Grade", GRADES)];
const BY_GRADE = GRADES.map((grade) => count(grade));
const RATES = [...WHO, ...YEARS_OF_SERVICE.map((each) => rate(each, 9))];

const TEMPLATES: Readonly<Record<TableName, { readonly help: string; readonly columns: readonly Column[] }>> = {
  Authorizations: {
    help: "Positions by AOC and grade. Rows named THS or Immaterial, or ending in IMM, are positions that any AOC may fill.",
    columns: [code("AOC"), ...BY_GRADE],
  },
  Accessions: {
    help: "Where officers are hired: the grade and year of service at entry. Min and Max bound the hires a year; blank means no bound.",
    columns: [...WHO, year("Year"), count("Min"), count("Max")],
  },
  Promotions: {
    help: "One board a row: the grade promoted into, its year of service, and the share of the pool promoted. Below MAJ the Min is the rate. All as the AOC sets a default.",
    columns: [code("AOC"), oneOf("Grade", GRADES.slice(1)), year("Year"), rate("Min"), rate("Max"), rate("Target")],
  },
  Continuation: {
    help: "The share of officers in the grade who stay through each year of service. Blanks after a row's last rate mean that all leave.",
    columns: RATES,
  },
  Limits: {
    help: "Optional. The fewest and most officers that an AOC may have in a grade, in the company grades, or in total.",
    columns: [code("AOC"), oneOf("Grade", BANDS), count("Min"), count("Max")],
  },
  Goals: {
    help: "Optional. How much it matters to miss each goal by one officer. Blank means 1.",
    columns: [oneOf("Goal", GOALS), count("Weight")],
  },
  Transfers: {
    help: "Optional. Officers who train into another AOC, in the same grade and year. Min and Max are shares of those in the grade.",
    columns: [code("From"), code("To"), oneOf("Grade", GRADES), year("Year"), rate("Min"), rate("Max")],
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
    columns: [...WHO, ...YEARS_OF_SERVICE.map((each) => count(each, 5))],
  },
  "Future Authorizations": {
    help: "Optional. An AOC's positions from a plan year on. Plan year 1 is next year.",
    columns: [year("Plan year"), code("AOC"), ...BY_GRADE],
  },
  Separations: {
    help: "Optional. Where a drawdown may release officers: years of service, the largest share of each a year, and the cost of each release.",
    columns: [...WHO, year("First year"), year("Last year"), rate("Max"), count("Weight")],
  },
  History: {
    help: "Optional. One row per officer per year-end. IDs are personal data: delete this sheet before you mail the workbook.",
    columns: [{ heading: "FY", width: 10 }, code("ID"), ...WHO, year("Year")],
  },
};

const HEADER_ROW = 3;
/** Rows made ready for typing. */
const READY_ROWS = 40;
const VALIDATED_ROWS = 2_000;

/** An input sheet with its title, line of help, formats and validation. `origin` says where the entries are from. */
export function inputSheet(table: TableName, entries: Entries = [], origin = ""): Sheet {
  const { help, columns } = TEMPLATES[table];
  const body = Array.from({ length: Math.max(READY_ROWS, entries.length) }, (_, row) =>
    columns.map(({ format }, column): Cell => {
      const value = entries.at(row)?.[column];
      return { value: value === "" ? undefined : value, format };
    }),
  );
  const validations = columns.flatMap(({ rule }, column): Validation[] =>
    rule ? [{ ...rule, block: { row: HEADER_ROW + 1, column, rows: VALIDATED_ROWS, columns: 1 } }] : [],
  );
  const { widths, span, measure } = spread(columns.map(({ width }) => width));
  const isText = ({ rule }: Column) => !rule || "list" in rule;
  return {
    name: table,
    role: "input",
    rows: [
      [{ value: table, look: "title" }],
      [{ value: `${help} ${origin}`.trim(), look: "note" }],
      [],
      columns.map((column) => ({ value: column.heading, look: isText(column) ? "heading" : "numberHeading" })),
      ...body,
    ],
    widths,
    tall: [{ row: 1, height: 3 + LINE_POINTS * Math.ceil((help.length + origin.length) / measure), span }],
    freeze: { rows: HEADER_ROW + 1, columns: columns.length > YEARS ? 2 : 0 },
    validations,
  };
}

export function settingsSheet(settings: Settings = DEFAULT_SETTINGS): Sheet {
  const entries = SAVED_KEYS.map((key) => [SETTINGS[key].label, settingCell(settings[key]), SETTINGS[key].help]);
  const sheet = inputSheet("Settings", entries);
  const rows = sheet.rows.map((cells, row) =>
    cells.map((cell, column): Cell => (row > HEADER_ROW && column === 1 ? { ...cell, look: "left" } : cell)),
  );
  return { ...sheet, rows };
}

/** Values by `cellOf` as the rows of a wide table. NaN is a blank, and a row of blanks is left out. */
export function byYearEntries(codes: readonly string[], order: readonly number[], values: Float64Array): Entries {
  return order.flatMap((aoc) =>
    GRADES.flatMap((name, grade) => {
      const row = YEARS_OF_SERVICE.map((each) => values[cellOf(aoc, grade, each)]);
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
