import { range, sort } from "d3-array";
import type { Inputs } from "../../input/inputs.ts";
import type { ChangeRow } from "../../model/changes.ts";
import { isDecided, named, type Positions, type SourcePlace } from "../../model/corps.ts";
import { GRADES, gradesIn, type Band } from "../../model/grades.ts";
import { capitalised, figure, fy, officersOf } from "../../report/words.ts";
import { freePlaces, stayingByYear } from "./staying.ts";

// The fields of the option builder. Each fills one column of What-ifs.

export type Column = Exclude<keyof ChangeRow, "Change">;

export type Choices = readonly (readonly [value: string, label: string])[];

export interface OptionField {
  readonly column: Column;
  readonly label: string;
  readonly hint?: string;
  /** What may be chosen, given the fields before it. Without them, the value is typed. */
  readonly choices?: (inputs: Inputs, row: ChangeRow) => Choices;
  /** What leaving it blank means. Without it, the field is required. */
  readonly blank?: string;
}

const plain = (values: readonly string[]): Choices => [...new Set(values)].map((value) => [value, value]);

const codesOf = (rows: readonly Positions[]): Choices =>
  plain(sort(rows, ({ position }) => position).map(({ code }) => code));

const bandChoices = (bands: readonly Band[]): Choices => bands.map((band) => [band, capitalised(officersOf(band))]);

/** Whether a place agrees with those of the row's columns that are filled in. */
function agrees({ corps }: Inputs, row: ChangeRow, place: SourcePlace, columns: readonly Column[]): boolean {
  const { aoc, source } = named(corps, place);
  const isOther = (column: Column, value?: string) => columns.includes(column) && row[column] && row[column] !== value;
  const inGrade = !columns.includes("Grade") || !row.Grade || gradesIn(row.Grade as Band).includes(place.grade);
  return inGrade && !isOther("AOC", aoc) && !isOther("Source", source);
}

export const typed = (column: Column, label: string, hint?: string): OptionField => ({ column, label, hint });

export const AOC: OptionField = {
  column: "AOC",
  label: "AOC",
  blank: "All",
  choices: ({ corps }) => codesOf(corps.specialties),
};

export const POSITIONS_OF: OptionField = {
  ...AOC,
  choices: ({ corps }) => codesOf([...corps.specialties, ...corps.immaterial]),
};

export const GRADE: OptionField = {
  column: "Grade",
  label: "Grade",
  blank: "All",
  choices: () => bandChoices([...GRADES, "Company"]),
};

export const GOAL: OptionField = {
  column: "Grade",
  label: "Positions to fill",
  choices: () => [...bandChoices(["MAJ", "LTC", "COL", "Company"]), ["Total", "All grades together"]],
};

export const SOURCE: OptionField = {
  column: "Source",
  label: "Source",
  blank: "All",
  choices: ({ corps: { sources = [] } }) => plain(sort(sources, ({ position }) => position).map(({ name }) => name)),
};

export const YEAR_OF_SERVICE: OptionField = {
  column: "Year",
  label: "Year of service",
  choices: (inputs, row) =>
    stayingByYear(inputs, (place) => agrees(inputs, row, place, ["AOC", "Grade", "Source"])).map(({ year, rate }) => [
      String(year),
      `${year} (${figure(100 * rate, 0)}% stay today)`,
    ]),
};

/** A blank From is next year. */
export const fiscalYear = (label: string, hint?: string): OptionField => ({
  column: "From",
  label,
  hint,
  blank: "Next year",
  choices: (inputs) => plain(range(2, inputs.settings.years + 1).map((year) => fy(inputs.fiscalYear + year))),
});

function valueAt({ corps, firstYear }: Inputs, place: SourcePlace, column: Column): string | undefined {
  const { aoc, grade, source, year } = named(corps, place);
  const row: Partial<ChangeRow> = { AOC: aoc, Grade: grade, Source: source, Year: String(year - 1 + firstYear) };
  return row[column];
}

/** Fields that narrow down some places, such as the entry points. Each offers what the earlier ones leave. */
function narrowing(
  placesOf: (inputs: Inputs) => readonly SourcePlace[],
  fields: readonly OptionField[],
): OptionField[] {
  return fields.map((field, at) => ({
    ...field,
    choices(inputs, row) {
      const earlier = fields.slice(0, at);
      if (earlier.some(({ column, blank }) => blank === undefined && !row[column])) return [];
      const columns = earlier.map(({ column }) => column);
      const left = placesOf(inputs).filter((place) => agrees(inputs, row, place, columns));
      const values = new Set(left.map((place) => valueAt(inputs, place, field.column)));
      if (field.blank !== undefined && values.size < 2) return [];
      return field.choices?.(inputs, row).filter(([value]) => values.has(value)) ?? plain([...values] as string[]);
    },
  }));
}

export const FREE_TO_LEAVE = narrowing(freePlaces, [AOC, GRADE, SOURCE]);

const required = (field: OptionField, label = field.label): OptionField => ({ ...field, label, blank: undefined });

const ENTRY_YEAR: OptionField = { column: "Year", label: "Year of service" };

export const ENTRY_POINT = narrowing(
  ({ corps }) => corps.entries,
  [required(AOC), SOURCE, required(GRADE, "Hired as"), ENTRY_YEAR],
);

export const BOARD = narrowing(
  ({ corps }) => corps.boards.filter(isDecided),
  [required(AOC), required(GRADE, "Selected to be"), ENTRY_YEAR],
);

export const [AWARD_SOURCE, AWARD_AOC] = narrowing(
  ({ corps }) => corps.entries.filter(({ source }) => source !== undefined),
  [required(SOURCE), { ...AOC, blank: "Any" }],
);
