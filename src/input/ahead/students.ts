import type { Corps } from "../../model/corps.ts";
import { entriesFrom, type Students } from "../../model/pipeline.ts";
import type { Codes } from "../cells/codes.ts";
import { bestCandidate, headerOf, isComplete } from "../cells/header.ts";
import type { Layout } from "../cells/headings.ts";
import { Duplicates, type Row } from "../cells/row.ts";
import { dataRows } from "../cells/rows.ts";
import { checkTotalRows } from "../cells/totals.ts";
import type { View } from "../cells/view.ts";
import { looksNumeric, textOf, wordOf } from "../cells/words.ts";
import { heldUnder } from "../people/headings.ts";
import { fiscalYearOn } from "./calendar.ts";

const LAYOUT: Layout = { required: ["Source", "Fiscal year", "Number"] };

const PERSON = /^(id|student|cadet|officer|soldier|member|person|individual|recipient|last|first)$/;

/** Whether the table's headings, or those that come nearest to them, stand beside one for a person's name or ID. */
export function listsStudentsByName(view: View): boolean {
  const candidate = bestCandidate(view, [LAYOUT]);
  if (!candidate) return false;
  const others = view.row(candidate.row).filter((_, at) => !candidate.headings.some(({ column }) => column === at));
  return others.some((heading) => PERSON.test(wordOf(heading)) || heldUnder(textOf(heading)) !== undefined);
}

/** Whether a sheet called Students is this table. Only in a corps with sources may one of its headings be a slip. */
export function holdsStudents(view: View, hasSources: boolean): boolean {
  const candidate = bestCandidate(view, [LAYOUT]);
  const hasHeadings = hasSources ? (candidate?.headings.length ?? 0) > 1 : isComplete(candidate);
  return hasHeadings && !listsStudentsByName(view);
}

/** For a sheet called Students that is not this table, in a corps that could use one. */
export function warnOfOtherStudents(view: View): void {
  const remedy = listsStudentsByName(view)
    ? "It lists people, and the plan needs only the Number for each Source and Fiscal year. Rename it, and enter those on a new Students sheet."
    : "If it is meant for the plan, give it the headings Source, Fiscal year, Number; if not, rename it.";
  view.warn(`starts a sheet that is not read. ${remedy}`, view.corner);
}

function fiscalYearIn(row: Row): number | undefined {
  const fiscalYear = fiscalYearOn(row);
  if (fiscalYear === undefined)
    return row.refuse("Fiscal year", "Enter the fiscal year in which they are due, such as FY28 or 2028.");
  row.about.push(`FY${fiscalYear}`);
  return fiscalYear;
}

/** `thisYear` is the Fiscal year setting. */
function warnIfUnused(row: Row, { source, fiscalYear }: Students, corps: Corps, thisYear?: number): void {
  const { name, leadYears, nameCell } = (corps.sources ?? [])[source];
  const warn = (key: string, why: string) =>
    row.view.warn(`starts a row that has no effect, since ${why}`, row.cell(key), nameCell);
  if (leadYears === 0) return warn("Source", `${name} has no Lead years. Enter them in Sources, or remove the row.`);
  if (corps.entries.length > 0 && entriesFrom(corps, source).length === 0)
    return warn("Source", `no entry point is from ${name}. Add one to Accessions, or its students are never placed.`);
  if (thisYear === undefined) return;
  if (fiscalYear <= thisYear) {
    const remedy = "Count those who have arrived in Actual Inventory, and remove the row.";
    warn("Fiscal year", `the plan starts in FY${thisYear + 1}. ${remedy}`);
  } else if (fiscalYear > thisYear + leadYears) {
    const remedy = "Check the year, and the Lead years in Sources.";
    warn("Fiscal year", `${name}'s hires after FY${thisYear + leadYears} come from the plan's own awards. ${remedy}`);
  }
}

/** In order of source and fiscal year. */
export function readStudents(view: View | undefined, codes: Codes, corps: Corps, thisYear?: number): Students[] {
  if (!view) return [];
  if (!codes.sources) {
    const message =
      "starts a sheet that is not read, since there is no Sources table. If it is meant for the plan, add one.";
    if (view.rows.some((cells) => cells?.some(looksNumeric)))
      view.report("warning", message, [view.corner], { harmless: true });
    return [];
  }
  const header = headerOf(view, [LAYOUT]);
  if (!header) return [];
  const isByYear = (header.columns.get("Fiscal year") ?? 0) < (header.columns.get("Source") ?? 0);
  const rows = dataRows(view, header, {
    subject: "Source",
    knows: (text) => codes.findSource(text) !== undefined,
    writtenOnce: [isByYear ? "Fiscal year" : "Source"],
    totalsUnder: ["Fiscal year"],
    totals: (totals, parts) => checkTotalRows(totals, parts, { keys: ["Number"] }),
  });
  const duplicates = new Duplicates();
  const classes = rows.flatMap((row): Students[] => {
    const source = codes.readOneSource(row);
    const fiscalYear = fiscalYearIn(row);
    const count = row.count("Number");
    if (count !== undefined && !Number.isInteger(count)) row.refuse("Number", "Enter a whole number of students.");
    if (source === undefined || fiscalYear === undefined || count === undefined) return [];
    if (duplicates.found(row, ["Source", "Fiscal year"], [source, fiscalYear])) return [];
    const students = { source, fiscalYear, count, cell: row.cell("Number") };
    warnIfUnused(row, students, corps, thisYear);
    return [students];
  });
  return classes.sort((a, b) => a.source - b.source || a.fiscalYear - b.fiscalYear);
}
