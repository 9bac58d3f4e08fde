import { group } from "d3-array";
import { MAX_ROWS, type CellRef } from "../model/address.ts";
import type { WhatIf } from "../model/changes.ts";
import type { Corps } from "../model/corps.ts";
import { MAX_YEARS } from "../model/grades.ts";
import type { History } from "../model/history.ts";
import type { Students } from "../model/pipeline.ts";
import type { Commitment, AuthorizationScenario, FutureAuthorization, Separation } from "../model/years-ahead.ts";
import type { Grid, Outline, ReadRequest } from "../workbook/workbook.ts";
import { withBegunRows } from "./ahead/begun.ts";
import { Calendar, fiscalYearOf, warnOfDatesOutside, type DatedTable } from "./ahead/calendar.ts";
import { readCommitments } from "./ahead/commitments.ts";
import { readFutureAuthorizations } from "./ahead/scenarios.ts";
import { readSeparations } from "./ahead/separations.ts";
import { readStudents } from "./ahead/students.ts";
import { readWhatIfs, type WhatIfsPlace } from "./ahead/what-ifs.ts";
import { readAuthorizations } from "./authorizations/authorizations.ts";
import { Codes, meansAll } from "./cells/codes.ts";
import { TOP_ROWS } from "./cells/header.ts";
import { warnOfUnread } from "./cells/unread.ts";
import { View, type Extent, type Meanings } from "./cells/view.ts";
import { blanksAsZero, checkToday, readCorps } from "./corps/corps.ts";
import { Problems, type Problem } from "./problems.ts";
import { alignYears } from "./rates/alignment.ts";
import { careerYearsIn, readByYear } from "./rates/by-year.ts";
import { readHistory } from "./rosters/history.ts";
import { looksLikeRoster } from "./rosters/other-sheets.ts";
import type { Settings } from "./settings/settings.ts";
import { readSettings, type SettingsPlace } from "./settings/sheet.ts";
import { checkFormat, locateAll, warnOfUnreadSheets, type Location } from "./sheets/locate.ts";
import { checkLocations, mayBeNamesake, meaningsIn, openTables } from "./sheets/open.ts";
import { standInFor } from "./sheets/stand-ins.ts";
import { TABLES, maxRowsOf, type TableName } from "./tables.ts";

/** All that a workbook says. A table with errors is read as far as it can be, and must not be analysed. */
export interface Inputs {
  readonly corps: Corps;
  readonly settings: Settings;
  readonly settingsPlace?: SettingsPlace;
  /** Continuation as it stands: by `sourceCellOf` and NaN where blank, and whether it is kept as losses or from year 0. */
  readonly typedRates?: {
    readonly values: Float64Array;
    readonly cells: ReadonlyMap<number, CellRef>;
    readonly converted: boolean;
  };
  /** The year of service that Accessions and its like count from. */
  readonly firstYear: 0 | 1;
  /** By `sourceCellOf`, NaN where blank. */
  readonly continuationSd?: Float64Array;
  /** By `sourceCellOf`. */
  readonly actual?: Float64Array;
  /** The fiscal year of Actual Inventory in this run. Plan year 1 is the one after it. */
  readonly fiscalYear: number;
  readonly datedTables: readonly DatedTable[];
  /** The fiscal year that the Plan years were last planned from, while the user has yet to say what they mean now. */
  readonly plannedFrom?: number;
  readonly students: readonly Students[];
  readonly futureAuthorizations: readonly FutureAuthorization[];
  /** The likeliest first. None, unless Future Authorizations names some. */
  readonly authorizationScenarios: readonly AuthorizationScenario[];
  readonly separations: readonly Separation[];
  readonly commitments: readonly Commitment[];
  readonly whatIfs: readonly WhatIf[];
  readonly whatIfsPlace?: WhatIfsPlace;
  readonly history?: History;
  readonly locations: readonly Location[];
  /** Where each table that could be read was found, except for the rosters. */
  readonly extents: readonly Extent[];
  readonly problems: readonly Problem[];
}

const locationsIn = (outline: Outline): Location[] => TABLES.flatMap((table) => locateAll(outline, table));

/** A sheet with a name like a code may be anything, and long. One AOC has at most 240 rates. */
const ROWS_FOR_ONE_AOC = 2_000;

/** The sheets to read. History is long, so it is read only on request. */
export function sheetsToRead(outline: Outline, withHistory: boolean): ReadRequest[] {
  checkFormat(outline);
  const locations = locationsIn(outline).filter(({ table }) => withHistory || table !== "History");
  return [...group(locations, ({ sheet }) => sheet)].map(([sheet, held]) => {
    if (held.every(({ aoc }) => aoc !== undefined)) return { sheet, rows: ROWS_FOR_ONE_AOC };
    const [{ table, area }] = held;
    // A named range may be a small part of a long sheet. The limit allows for titles and notes above the table.
    const fillsSheet = held.length === 1 && (!area || area.rows === MAX_ROWS);
    const limit = fillsSheet ? { table, rows: maxRowsOf(table) + TOP_ROWS } : undefined;
    return { sheet, limit, dates: held.some((location) => location.table === "History") };
  });
}

/** The user's sheets that hold no table. One that is only named like an AOC, or Sources or Students, may hold anything. */
export function freeSheets(outline: Outline): string[] {
  const taken = locationsIn(outline).flatMap((each) =>
    each.aoc === undefined && !mayBeNamesake(each) ? each.sheet : [],
  );
  return outline.sheets.flatMap(({ name, ours, blank }) => (ours || blank || taken.includes(name) ? [] : name));
}

/** What the user has said of the rosters' headings. */
export const rosterMeanings = ({ outline, grids }: Cells): Meanings =>
  meaningsIn(locationsIn(outline), grids, new Problems()).of("History");

/** Of the free sheets among `grids`, those that have a roster's headings. */
export function otherRosters({ outline, grids }: Cells, problems = new Problems()): View[] {
  const free = freeSheets(outline);
  const meanings = rosterMeanings({ outline, grids });
  return grids
    .filter(({ sheet }) => free.includes(sheet))
    .map((grid) => {
      const location: Location = { ...standInFor("History", grid.sheet), table: "History", sheet: grid.sheet };
      return new View(location, grid, problems, meanings);
    })
    .filter(looksLikeRoster);
}

export const underSettings = (corps: Corps, { fair }: Settings): Corps => ({
  ...corps,
  fairShareCaps: fair || undefined,
});

/** Drops any sheet that is named like one AOC's rates, but for an AOC that the corps lacks. */
function ratesAmong(views: readonly View[], codes: Codes): View[] {
  const isOurs = ({ location: { aoc } }: View) => aoc === undefined || codes.knows(aoc) || meansAll(aoc);
  const ours = views.filter(isOurs);
  for (const view of views.filter(
    (each) => ours.length > 0 && !isOurs(each) && each.location.aoc !== each.location.sheet,
  ))
    view.warn("starts a sheet that is not read, since it is named for no AOC in Authorizations.", view.corner);
  return ours;
}

export interface Cells {
  readonly outline: Outline;
  readonly grids: readonly Grid[];
  /** In place of the workbook's setting. */
  readonly dateOrder?: Settings["dateOrder"];
  /** In place of the workbook's setting. With neither, it is the fiscal year of `now`. */
  readonly fiscalYear?: number;
  readonly now?: Date;
}

/** Cells in, a checked corps out, with every problem found on the way. */
export function parseInputs({ outline, grids, dateOrder, fiscalYear, now = new Date() }: Cells): Inputs {
  const problems = new Problems();
  const opened = openTables(locationsIn(outline), grids, problems);
  const { located, views, meanings, mentions, sources } = opened;
  const viewsOf = (table: TableName) => views.filter((each) => each.table === table);

  const listed = readAuthorizations(viewsOf("Authorizations").at(0), mentions);
  const codes = new Codes(listed?.specialties ?? [], listed !== undefined, sources);
  const rateViews = ratesAmong(viewsOf("Continuation"), codes);
  const view = (table: TableName) => (table === "Continuation" ? rateViews : viewsOf(table)).at(0);
  for (const each of rateViews) each.careerYears = MAX_YEARS;
  const rates = readByYear(rateViews, codes);
  const careerYears = careerYearsIn(rates);
  for (const each of views) each.careerYears = careerYears;
  const typedRates = rates && {
    values: rates.values.slice(),
    cells: rates.entered,
    converted: rates.fromLosses || rates.yearZero !== undefined,
  };
  const firstYear = alignYears(views, codes, rates, problems);
  const { settings, place } = readSettings(view("Settings"));
  const givenYear = fiscalYear ?? settings.fiscalYear;
  const calendar = new Calendar(givenYear ?? fiscalYearOf(now));
  const asTyped = readCorps(view, listed, codes, { rates, careerYears, calendar }, problems);
  const future = readFutureAuthorizations(view("Future Authorizations"), asTyped, calendar);
  const { corps, futureAuthorizations } = withBegunRows(asTyped, future.futureAuthorizations, calendar, problems);

  const actual = readByYear(viewsOf("Actual Inventory"), codes, firstYear);
  checkToday(corps, { actual, rates }, problems);
  for (const each of viewsOf("What-ifs")) each.firstYear = firstYear;
  const { whatIfs, place: whatIfsPlace } = readWhatIfs(view("What-ifs"), corps, calendar);
  const others = otherRosters({ outline, grids }, problems);
  for (const each of others) each.careerYears = careerYears;
  const { history, sheets } = readHistory(viewsOf("History"), others, codes, {
    order: dateOrder ?? settings.dateOrder,
    hasSourcesTable: viewsOf("Sources").some(({ extent }) => extent),
  });
  const rest = {
    continuationSd: readByYear(viewsOf("Continuation SD"), codes, rates?.yearZero ? 0 : 1)?.values,
    futureAuthorizations,
    authorizationScenarios: future.authorizationScenarios,
    students: readStudents(view("Students"), codes, corps, givenYear),
    separations: readSeparations(view("Separations"), codes),
    commitments: readCommitments(view("Commitments"), codes, corps, calendar),
  };

  for (const table of calendar.tables) warnOfDatesOutside(outline, table, problems);

  const proved = new Set([...rateViews, ...sheets].map(({ location }) => location));
  const wasRead = ({ sheet }: Location) => grids.some((grid) => grid.sheet === sheet);
  const isRead = (location: Location) =>
    !location.standsIn || location.table === "Authorizations" || proved.has(location) || !wasRead(location);
  const readLocations = located.filter(isRead);
  const otherLocations = others.map(({ location }) => location);
  const locations = [...readLocations, ...otherLocations.filter((location) => proved.has(location))];
  const known = [...readLocations, ...otherLocations];
  const named = [
    ...readLocations,
    ...warnOfUnreadSheets(outline, known, codes.knows, history?.fiscalYears.at(-1), problems),
  ];
  checkLocations(outline, opened, named, problems);
  for (const each of views)
    warnOfUnread(
      each,
      locations.flatMap(({ area }) => area ?? []),
    );
  return {
    ...rest,
    corps: underSettings(corps, settings),
    fiscalYear: calendar.thisYear,
    datedTables: calendar.tables,
    typedRates,
    firstYear,
    whatIfs,
    whatIfsPlace,
    settings,
    settingsPlace: place,
    actual: actual && blanksAsZero(actual.values),
    history,
    locations,
    extents: [meanings.view, ...views].flatMap((each) => each?.extent ?? []),
    problems: problems.all(),
  };
}
