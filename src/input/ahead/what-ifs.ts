import type { ChangeRow, OptionChange, WhatIf } from "../../model/changes.ts";
import type { Corps } from "../../model/corps.ts";
import { parseNumber } from "../../workbook/numbers.ts";
import { sameName, type Change, type Grid } from "../../workbook/workbook.ts";
import { entering, type Amendment, type Found } from "../cells/amend.ts";
import { Codes } from "../cells/codes.ts";
import { headerIfOurs } from "../cells/header.ts";
import type { Layout } from "../cells/headings.ts";
import { addedHeading, trialRows, warnOfNotes } from "../cells/notes.ts";
import { Duplicates, type Row } from "../cells/row.ts";
import { dataRows } from "../cells/rows.ts";
import { View } from "../cells/view.ts";
import { textOf, wordOf } from "../cells/words.ts";
import type { Inputs } from "../inputs.ts";
import { Problems, isError } from "../problems.ts";
import { inputSheet, underHeadings } from "../sheets/template.ts";
import { Calendar, fiscalYearOn } from "./calendar.ts";
import { USED_BY, changeIn, changeRow, kindOf, parseChange, type Known } from "./what-if-row.ts";

export type { ChangeRow };

const REQUIRED = ["Name", "Change", "AOC", "Grade", "Amount"];
/** Earlier releases did not read these, so a table may have the user's notes under them. */
const ADDED = ["Year", "From", "Cost"] as const;

const aliasesOf = (key: string, usual: RegExp) => [new RegExp(`^${wordOf(addedHeading(key))}$`), usual];
const ALIASES = {
  Year: aliasesOf("Year", /^(year|yos|years?ofservice)$/),
  From: aliasesOf("From", /^(from|from(fy|fiscalyear)|fiscalyear)$/),
  Cost: aliasesOf("Cost", /^cost$/),
};

/** Where the what-ifs are in the user's table. `names` go with its `rows`. */
export interface WhatIfsPlace extends Found {
  readonly grid: Grid;
  readonly names: readonly string[];
}

function readsAs(row: Row, key: (typeof ADDED)[number]): boolean {
  if (row.isBlank(key)) return true;
  if (key === "From") return fiscalYearOn(row, key) !== undefined;
  const isUsed = USED_BY[key].some((kind) => kind === kindOf(row));
  return isUsed && (key === "Year" ? row.year() : row.dollars(key)) !== undefined;
}

/** A table with all three added headings is of today's kind. In any other, such a column is read only if all of it can be. */
function layoutOf(view: View, { codes }: Known): Layout {
  const reading = (keys: readonly string[]) => codes.withSource({ required: REQUIRED, seldom: keys, aliases: ALIASES });
  const trials = ADDED.map((key) => trialRows(view, reading(ADDED), key));
  if (trials.every(Boolean)) return reading(ADDED);
  return reading(
    ADDED.filter((key, at) => {
      const trial = trials[at];
      if (!trial || trial.rows.every((row) => readsAs(row, key))) return true;
      warnOfNotes(view, trial, `To have it read, give the table all three of the headings ${ADDED.join(", ")}.`);
      return false;
    }),
  );
}

function knownOf(corps: Corps, calendar: Calendar): Known {
  const { specialties, immaterial, sources } = corps;
  const codes = new Codes([...specialties, ...immaterial], specialties.length > 0, sources);
  return { corps, calendar, codes, aocs: new Codes(specialties, specialties.length > 0, sources) };
}

export function readWhatIfs(
  view: View | undefined,
  corps: Corps,
  calendar: Calendar,
): { whatIfs: WhatIf[]; place?: WhatIfsPlace } {
  const known = knownOf(corps, calendar);
  const header = view && headerIfOurs(view, layoutOf(view, known));
  if (!view || !header) return { whatIfs: [] };
  const duplicates = new Duplicates();
  const whatIfs: { name: string; changes: OptionChange[]; rows: ChangeRow[] }[] = [];
  const knows = (text: string) => parseChange(text) !== undefined;
  const rows = dataRows(view, header, { subject: "Change", knows, writtenOnce: ["Name"] });
  const names = rows.map((row) => {
    const name = textOf(row.value("Name")) || (row.refuse("Name", "Give the what-if a name, such as PA cut.") ?? "");
    const change = changeIn(row, known);
    if (!name || !change) return name;
    const typed = changeRow(change, known, view.firstYear);
    const { Change, AOC, Grade, Source = "", Year = "" } = typed;
    if (duplicates.found(row, ["Change"], [name.toLowerCase(), Change, AOC, Grade, Source, Year, change.from ?? 1]))
      return name;
    const whatIf = whatIfs.find((each) => sameName(each.name, name));
    if (!whatIf) whatIfs.push({ name, changes: [change], rows: [typed] });
    whatIf?.changes.push(change);
    whatIf?.rows.push(typed);
    return name;
  });
  const place = { location: view.location, grid: view.grid, header, rows: rows.map(({ index }) => index), names };
  return { whatIfs, place };
}

const UNITS: Readonly<Record<string, string | undefined>> = {
  Authorizations: "%",
  Confidence: "%",
  Retention: " points",
};

/** Numbers are written as numbers. Percent and points keep their unit, so that the cell's format cannot alter them. */
function valuesOf(name: string, row: ChangeRow): Amendment["values"] {
  const numeric = (text = "", unit?: string) => {
    const typed = parseNumber(text.trim().replace(/^\$/, ""));
    if (typeof typed !== "object" || typed.percent) return text.trim();
    return unit ? `${typed.value}${unit}` : typed.value;
  };
  const values = {
    Name: name,
    ...row,
    Amount: numeric(row.Amount, UNITS[row.Change]),
    Year: numeric(row.Year),
    Cost: numeric(row.Cost),
  };
  return Object.fromEntries(Object.entries(values).filter(([, value = ""]) => value !== ""));
}

export interface RowError {
  readonly column: keyof ChangeRow;
  readonly text: string;
}

/** For each row, the first error that it would have on the sheet. */
export function whatIfErrors(rows: readonly ChangeRow[], inputs: Inputs): (RowError | undefined)[] {
  const { corps, fiscalYear, firstYear } = inputs;
  const headings = [...REQUIRED, ...ADDED, "Source"];
  const errorInLast = (some: readonly ChangeRow[]): RowError | undefined => {
    const typed = some.map((row) => headings.map((heading) => valuesOf("Draft", row)[heading]));
    const problems = new Problems();
    const view = new View(
      { table: "What-ifs", sheet: "What-ifs" },
      { sheet: "What-ifs", rows: [headings, ...typed] },
      problems,
    );
    view.firstYear = firstYear;
    view.careerYears = corps.careerYears;
    readWhatIfs(view, corps, new Calendar(fiscalYear));
    const error = problems.all().find((each) => (isError(each) || each.harmless) && each.cells[0].row === some.length);
    if (!error) return undefined;
    const column = headings[error.cells[0].column] as keyof ChangeRow;
    if (error.harmless) return { column, text: "That year has begun. Enter a later one." };
    // A message first says which cell holds what, which a form shows already.
    return { column, text: error.message.replace(/^.*?\) (is ".*?"|.*?)\. /, "") };
  };
  const repeat: RowError = { column: "Change", text: "This repeats an earlier change. Remove one." };
  return rows.map((row, index) => errorInLast([row]) ?? (errorInLast(rows.slice(0, index + 1)) && repeat));
}

/** The change that saves a what-if over its present rows, and adds any more to the table. With no rows, it removes it. */
export function savingWhatIf(name: string, rows: readonly ChangeRow[], place?: WhatIfsPlace): Change {
  const entries = rows.map((row) => valuesOf(name, row));
  if (!place) {
    const hasSources = rows.some(({ Source }) => Source);
    return { sheets: [inputSheet("What-ifs", underHeadings("What-ifs", entries, hasSources), "", hasSources)] };
  }
  const present = place.rows.filter((_, at) => sameName(place.names[at], name));
  const blanks = Object.fromEntries([...place.header.columns.keys()].map((key) => [key, ""]));
  return entering(place, place.grid, [
    ...present.map((row, at) => ({ row, values: { ...blanks, ...entries.at(at) } })),
    ...entries.slice(present.length).map((values) => ({ values })),
  ]);
}
