import type { CellRef } from "../../model/address.ts";
import {
  RESOURCES,
  cellAt,
  rowAt,
  sourcePlaceOf,
  rowOf,
  rowPlaceOf,
  type Bounds,
  type Corps,
  type Resource,
  type ResourceName,
} from "../../model/corps.ts";
import { costParts } from "../../model/cost.ts";
import { GRADES } from "../../model/grades.ts";
import { reachOf } from "../../model/reach.ts";
import type { Value } from "../../workbook/workbook.ts";
import { FISCAL_YEAR, UNDATED, inForce, type Calendar } from "../ahead/calendar.ts";
import { ALL, meansAll, warnOfUnusedDefault, type Codes } from "../cells/codes.ts";
import { headerIfOurs } from "../cells/header.ts";
import type { Layout } from "../cells/headings.ts";
import { dataRows } from "../cells/rows.ts";
import { Duplicates, type Row } from "../cells/row.ts";
import type { View } from "../cells/view.ts";
import { didYouMean, parseGrade, textOf, wordOf } from "../cells/words.ts";

// Reads the Costs and Resources tables.

/** No officer costs less than this a year, so a lower cost is most likely in thousands. */
const LEAST_LIKELY_COST = 1_000;

/** By `rowOf`. Every grade that an AOC's officers reach must have a cost, or a budget would be met by leaving some out. */
export function readCosts(view: View | undefined, codes: Codes, corps: Corps): Float64Array | undefined {
  const header = headerIfOurs(view, { required: ["AOC", "Grade", "Cost"] });
  if (!view || !header) return undefined;
  const knows = (text: string) => codes.knows(text) || meansAll(text);
  const rows = dataRows(view, header, { subject: "AOC", knows, writtenOnce: ["AOC"] });
  if (rows.length === 0) return undefined;
  codes.warnOfUnreadSources(rows);
  const duplicates = new Duplicates();
  const given = new Map<number, number>();
  let whole = true;
  for (const row of rows) {
    const aoc = codes.readOrAll(row);
    const grade = row.grade();
    const cost = row.dollars("Cost");
    if (aoc === undefined || grade === undefined || duplicates.found(row, ["AOC", "Grade"], [aoc, grade]))
      whole = false;
    else given.set(rowOf(aoc, grade), cost ?? 0);
    if (cost && cost < LEAST_LIKELY_COST)
      view.warn(
        `is read as $${cost} a year. If the table is in thousands, enter its dollars in full.`,
        row.cell("Cost"),
      );
  }
  for (const row of rows.filter((each) => whole && meansAll(each.value("AOC")))) {
    const grade = parseGrade(row.value("Grade")) ?? 0;
    if (codes.listed.length > 0 && codes.listed.every((_, aoc) => given.has(rowOf(aoc, grade))))
      warnOfUnusedDefault(row);
  }
  const costOf = (row: number) => given.get(row) ?? given.get(rowOf(ALL, rowPlaceOf(row).grade));
  const reached = new Set([...reachOf(corps).occupied.keys()].map((cell) => rowAt(cellAt(sourcePlaceOf(corps, cell)))));
  GRADES.forEach((name, grade) => {
    const lacking = codes.listed.filter(
      (_, aoc) => reached.has(rowOf(aoc, grade)) && costOf(rowOf(aoc, grade)) === undefined,
    );
    if (!whole || lacking.length === 0) return;
    const who = `${lacking[0].code}${lacking.length > 1 ? ` and ${lacking.length - 1} more` : ""}`;
    const message = `starts a table with no cost for a ${name} in ${who}. Add a row for ${name}, with All as the AOC to cover every one.`;
    view.error(message, view.cell(header.row, header.columns.get("AOC") ?? 0));
  });
  return Float64Array.from({ length: codes.listed.length * GRADES.length }, (_, row) => costOf(row) ?? 0);
}

const RESOURCE_WORDS: Readonly<Record<ResourceName, RegExp>> = {
  Hires: /^(total)?(hires?|accessions?)$/,
  "Training seats": /^(total)?((training)?seats?|transfers?)$/,
  Budget: /^(total)?(budget|cost)$/,
};

export const parseResource = (value: Value): ResourceName | undefined =>
  RESOURCES.find((name) => RESOURCE_WORDS[name].test(wordOf(value)));

export const NO_COSTS = "A budget needs costs to count. Add a Costs sheet, with a cost for each grade.";

/** The row's AOC and Grade, where they name some but not all. */
export const scopeIn = (row: Row): string[] =>
  ["AOC", "Grade"].filter((key) => !row.isBlank(key) && !meansAll(row.value(key)));

export function refuseScope(row: Row): void {
  for (const key of scopeIn(row))
    row.refuse(key, "A resource is the whole corps'. Clear this cell. One AOC's hires are bounded in Accessions.");
}

/** A budget that would not pay for ten officers is most likely in thousands or millions. */
export function warnOfSmallBudget(view: View, corps: Corps, budget: number, cell: CellRef): void {
  if (budget > 0 && costParts(corps).some(({ each }) => budget < 10 * each))
    view.warn(`is read as a budget of $${budget.toLocaleString("en-US")} a year. Enter its dollars in full.`, cell);
}

const LAYOUT: Layout = { required: ["Resource"], optional: ["Min", "Max"], seldom: [FISCAL_YEAR, "AOC", "Grade"] };

const isBounded = ({ min, max }: Bounds): boolean => min > 0 || max < Infinity;

/** In order of plan year, today's first. A row whose fiscal year has begun is today's, in place of any earlier one. */
export function readResources(
  view: View | undefined,
  corps: Corps,
  calendar: Calendar,
  costsUnread: boolean,
): Resource[] | undefined {
  const header = headerIfOurs(view, calendar.layoutOf(view, LAYOUT));
  if (!view || !header) return undefined;
  const duplicates = new Duplicates();
  const rows = dataRows(view, header, { subject: "Resource", knows: (text) => parseResource(text) !== undefined });
  calendar.keep(view, header, rows);
  const read = rows.flatMap((row): (Resource & { planYear: number })[] => {
    const hint = didYouMean(textOf(row.value("Resource")), RESOURCES);
    const resource =
      parseResource(row.value("Resource")) ?? row.refuse("Resource", `Enter one of ${RESOURCES.join(", ")}.${hint}`);
    if (!resource) return [];
    row.about.push(resource);
    refuseScope(row);
    const unit = resource === "Budget" ? "dollars" : "count";
    const bounds = row.bounds((key) => row[unit](key, key === "Min" ? 0 : Infinity), Infinity);
    const planYear = calendar.isDated(row) ? calendar.planYearOf(row) : UNDATED;
    if (planYear === undefined || duplicates.found(row, ["Resource"], [resource, planYear])) return [];
    const bounded = isBounded(bounds);
    if (resource === "Budget" && bounded && !costsUnread && costParts(corps).length === 0)
      row.refuse("Resource", NO_COSTS);
    if (resource === "Budget") warnOfSmallBudget(view, corps, bounds.max, bounds.maxCell);
    if (resource === "Training seats" && bounded && corps.transfers.length === 0)
      view.warn(
        "bounds training seats, but the corps has no transfers. Add them to Transfers, or clear this row.",
        row.cell("Resource"),
      );
    return [{ resource, ...bounds, planYear }];
  });
  read.sort((a, b) => a.planYear - b.planYear);
  const today = inForce(read, ({ resource }) => resource).filter(isBounded);
  const resources: Resource[] = [
    ...today.map((row) => ({ ...row, planYear: undefined })),
    ...read.filter(({ planYear }) => planYear > 0),
  ];
  const order = ({ resource, planYear = 0 }: Resource) => planYear * RESOURCES.length + RESOURCES.indexOf(resource);
  return resources.length > 0 ? resources.sort((a, b) => order(a) - order(b)) : undefined;
}
