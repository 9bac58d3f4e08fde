import { sum } from "d3-array";
import { byCode } from "../../model/corps.ts";
import type { History } from "../../model/history.ts";
import { Codes } from "../cells/codes.ts";
import type { View } from "../cells/view.ts";
import { codeInTitle, codeKey, isBlank, parseExtractGrade, textOf, wordOf } from "../cells/words.ts";
import type { Settings } from "../settings/settings.ts";
import { MAX_AOCS, maxRowsOf } from "../tables.ts";
import { dropDuplicates, historiesOf, rejoinUnpadded } from "./careers.ts";
import { idOf } from "./ids.ts";
import { askAboutSheet, doubtIfNewer, isChosen, type RostersRead } from "./other-sheets.ts";
import { doubtTitledBlocks } from "./blocks.ts";
import { checkPlausible } from "./plausible.ts";
import { remembered, rosterIn, warnOfOtherNumbers, type Roster } from "./roster.ts";
import { addRecords, type Careers, type Convention } from "./records.ts";
import { snapshotsIn } from "./snapshots.ts";
import { placeBySource, sourceColumnsIn, sourcesNamedIn } from "./sources.ts";
import { warnOfSheetsWithout, warnOfUnusableColumn, withSourceColumn } from "./sources.ts";
import { refuseCodesMadeNumbers, refuseEmptyRosters, refuseImpossibleService } from "./unreadable.ts";
import { whoCounts } from "./who-counts.ts";

/** Drops the title after an Army code such as 65D. In any other code, the words may be part of the code. */
const untitled = (text: string): string => (/^\d\d[A-Z]/i.test(codeInTitle(text)) ? codeInTitle(text) : text);

/** The AOCs that the rosters name. An ID that has slipped into their column is not one. */
function codesIn(rosters: readonly Roster[], { sources }: Codes): Codes {
  const gradeOf = remembered(parseExtractGrade);
  const ids = new Set<string>();
  const typed = new Map<string, string>();
  for (const { view, header, officerRows } of rosters) {
    const aoc = header.columns.get("AOC") ?? 0;
    const id = header.columns.get("ID") ?? 0;
    const grade = header.columns.get("Grade") ?? 0;
    const rows = officerRows.map((row) => view.row(row)).filter((cells) => gradeOf(cells[grade]) !== undefined);
    for (const cells of rows) ids.add(idOf(cells[id]));
    for (const value of new Set(rows.map((cells) => cells[aoc]))) {
      const code = untitled(textOf(value));
      typed.set(codeKey(code), code);
    }
  }
  const keys = [...typed.keys()].filter((key) => key !== "" && !ids.has(idOf(key))).sort(byCode);
  return new Codes(
    keys.map((key) => ({ code: typed.get(key) ?? key })),
    true,
    sources,
  );
}

/** What to add to whole years. They are completed years if most rosters have a 0; a single 0 is a typing error. */
function shiftIn(rosters: readonly Roster[], fiscalYears: number): number {
  const zeros = rosters.flatMap(({ view, header, services, snapshots }) => {
    const fy = header.columns.get("FY") ?? -1;
    const year = header.columns.get("Year") ?? 0;
    const typed = [...services].flatMap(([value, each]) => (each && "year" in each && each.year === 0 ? [value] : []));
    if (typed.length === 0) return [];
    return view.rows.flatMap((cells = [], row) =>
      row > header.row && typed.includes(cells[year])
        ? { view, cell: view.cell(row, year), taken: snapshots.get(cells[fy]) }
        : [],
    );
  });
  if (new Set(zeros.map(({ taken }) => taken?.[0].fiscalYear)).size <= Math.max(1, fiscalYears / 2)) return 0;
  zeros[0].view.warn(
    "is 0, as in most of the rosters, so they are taken to count completed years, and 1 is added to each.",
    zeros[0].cell,
  );
  return 1;
}

/** AFCS is usually completed years, but where nobody enters in year 1 there is no 0 to show it. */
function warnOfWholeYears({ view, header, services }: Roster): void {
  const column = header.columns.get("Year") ?? 0;
  const whole = [...services.values()].some((each) => each && "whole" in each && each.whole);
  if (!whole || !/afcs|tis|afs/.test(wordOf(view.row(header.row)[column]))) return;
  const remedy = "If they are completed years, add a column headed Year that is 1 more.";
  view.warn(
    `heads whole numbers with no 0, which are read as the year that each officer is in. ${remedy}`,
    view.cell(header.row, column),
  );
}

/** A spreadsheet shows a long number as 1.23457E+09, and a CSV file keeps only that. */
function refuseRoundedIds(careers: Careers): void {
  for (const [id, [{ roster, row }]] of careers) {
    if (id[1] !== "." || !/^\d\.\d+E\+\d+$/.test(id)) continue;
    const message =
      "is an ID that has been rounded, so officers cannot be told apart. Export the rosters again, with IDs as text.";
    roster.view.error(message, roster.view.cell(row, roster.header.columns.get("ID") ?? 0));
  }
}

/**
 * Reads the rosters from one sheet, or from one for each year. `others` look like rosters but are not named as such, and
 * are read only if the user has said so. `known` are the corps' AOCs; if there are none, the rosters' own are used.
 * A column of sources is read only if there is a Sources table. The `sheets` that are returned are those that proved to
 * be rosters.
 */
export function readHistory(
  views: readonly View[],
  others: readonly View[],
  known: Codes,
  { order, hasSourcesTable }: { order: Settings["dateOrder"]; hasSourcesTable: boolean },
) {
  const parsed = [...views, ...others.filter(isChosen)].flatMap((view) => rosterIn(view, order) ?? []);
  const rosters = hasSourcesTable ? parsed.map(withSourceColumn) : parsed;
  const found = rosters.length > 0 ? historyIn(rosters, known, hasSourcesTable) : undefined;
  const history = found?.history;
  const read: RostersRead = {
    careers: found?.careers ?? new Map<never, never>(),
    lastYear: history?.fiscalYears.at(-1) ?? 0,
  };
  const sheets = rosters.map(({ view }) => view);
  for (const view of others) askAboutSheet(view, read);
  for (const view of views) if (!sheets.includes(view)) doubtIfNewer(view, read);
  return { sheets, history };
}

function careersIn(rosters: readonly Roster[], codes: Codes): Careers {
  const snapshots = snapshotsIn(rosters);
  const convention: Convention = {
    codes,
    snapshots,
    shift: shiftIn(rosters, snapshots.fiscalYears),
    leftOut: new Map(),
    impossibleService: [],
  };
  if (convention.shift === 0) rosters.forEach(warnOfWholeYears);
  const statusOf = whoCounts(rosters);
  const careers: Careers = new Map();
  for (const roster of rosters) {
    warnOfOtherNumbers(roster, statusOf(roster).columns);
    addRecords(careers, roster, convention, statusOf(roster));
    doubtTitledBlocks(roster, statusOf(roster));
  }
  refuseRoundedIds(careers);
  refuseCodesMadeNumbers(rosters, codes);
  const hasOfficers = [...careers.values()].some((career) => career.some(({ cell }) => cell >= 0));
  if (hasOfficers) refuseImpossibleService(convention);
  else refuseEmptyRosters(convention);
  rejoinUnpadded(careers);
  dropDuplicates(careers);
  return careers;
}

/** Gives the records their sources, and returns the names. With no Sources table nothing is warned of. */
function readSources(rosters: readonly Roster[], careers: Careers, codes: Codes, hasTable: boolean) {
  const columns = sourceColumnsIn(rosters);
  if (columns.size === 0 || codes.sources?.length === 0) return undefined;
  const names = codes.sources?.map(({ name }) => name) ?? sourcesNamedIn(careers, columns, codes);
  if (hasTable && !names) warnOfUnusableColumn(columns);
  if (hasTable && names) warnOfSheetsWithout(rosters, columns);
  const placed = names && placeBySource(careers, columns, { aocs: codes.listed.length, names, warns: hasTable });
  return placed ? names : undefined;
}

function historyIn(
  rosters: readonly Roster[],
  known: Codes,
  hasSourcesTable: boolean,
): { history: History; careers: Careers } | undefined {
  const [{ view, corner }] = rosters;
  const rowsIn = (roster: Roster) =>
    roster.view.rows.findLastIndex((cells) => cells?.some((value) => !isBlank(value))) - roster.header.row;
  if (sum(rosters, rowsIn) > maxRowsOf("History")) return view.refuseAsTooLong();
  const codes = known.listed.length > 0 ? known : codesIn(rosters, known);
  if (codes.listed.length > MAX_AOCS)
    return view.error(`starts a table of more than the limit of ${MAX_AOCS} AOCs. Check the headings.`, corner);
  const careers = careersIn(rosters, codes);
  const years = new Set<number>();
  for (const career of careers.values()) for (const { fiscalYear } of career) years.add(fiscalYear);
  const fiscalYears = [...years].sort((a, b) => a - b);
  for (const year of fiscalYears.slice(0, -1).filter((each) => !years.has(each + 1)))
    view.warn(`starts rosters that have none for FY${year + 1}, so nothing is estimated across that gap.`, corner);
  const listed = codes.listed.map(({ code }) => code);
  if (!view.hasErrors) checkPlausible(careers, listed);
  const sources = readSources(rosters, careers, codes, hasSourcesTable);
  const { overall, bySource } = historiesOf(careers, { codes: listed, sources, fiscalYears });
  if (!bySource) return { history: overall, careers };
  return { history: hasSourcesTable ? bySource : { ...overall, bySource }, careers };
}
