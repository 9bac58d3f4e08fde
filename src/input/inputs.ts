import type { WhatIf } from "../model/changes.ts";
import { CELLS_PER_AOC, type Corps } from "../model/corps.ts";
import type { History } from "../model/history.ts";
import type { Commitment, Future, FuturePositions, Separation } from "../model/outlook.ts";
import { isWhole, sameName, type Grid, type Outline, type ReadRequest } from "../workbook/workbook.ts";
import { readAuthorizations } from "./authorizations.ts";
import { readByYear } from "./by-year.ts";
import { Codes } from "./codes.ts";
import { readCommitments } from "./commitments.ts";
import { readFuture } from "./futures.ts";
import { checkOnHand, checkRateSizes } from "./plausible.ts";
import { checkFlow } from "./flow-checks.ts";
import { readLimits, readWeights } from "./goals.ts";
import { readHistory } from "./history.ts";
import { checkFormat, checkLocation, locate, type Source } from "./locate.ts";
import { readCosts, readResources } from "./means.ts";
import { fillZoneRates, readAccessions, readPromotions, readTransfers } from "./moves.ts";
import { Problems, hasErrorsIn, type Problem } from "./problems.ts";
import { readSeparations } from "./separations.ts";
import { readSettings, type SettingsPlace } from "./settings-sheet.ts";
import type { Settings } from "./settings.ts";
import { REQUIRED_TABLES, TABLES, type TableName } from "./tables.ts";
import { View } from "./view.ts";
import { readWhatIfs, type WhatIfsPlace } from "./what-ifs.ts";
import { isBlank } from "./words.ts";

/** All that a workbook says. A table with errors is read as far as it can be, and must not be analysed. */
export interface Inputs {
  readonly corps: Corps;
  readonly settings: Settings;
  readonly settingsPlace?: SettingsPlace;
  /** By `cellOf`, NaN where blank. */
  readonly continuationSd?: Float64Array;
  /** By `cellOf`. */
  readonly actual?: Float64Array;
  readonly future: readonly FuturePositions[];
  /** The likeliest first. None, unless Future Authorizations names some. */
  readonly futures: readonly Future[];
  readonly separations: readonly Separation[];
  readonly commitments: readonly Commitment[];
  readonly whatIfs: readonly WhatIf[];
  readonly whatIfsPlace?: WhatIfsPlace;
  readonly history?: History;
  readonly sources: readonly Source[];
  readonly problems: readonly Problem[];
}

const sourcesIn = (outline: Outline): Source[] => TABLES.flatMap((table) => locate(outline, table) ?? []);

/** The sheets to read. History is long, so it is read only on request. */
export function sheetsToRead(outline: Outline, withHistory: boolean): ReadRequest[] {
  checkFormat(outline);
  const sources = sourcesIn(outline).filter(({ table }) => withHistory || table !== "History");
  return [...new Set(sources.map(({ sheet }) => sheet))].map((sheet) => ({ sheet }));
}

const blanksAsZero = (values: Float64Array): Float64Array => values.map((value) => value || 0);

export const underSettings = (corps: Corps, { fair }: Settings): Corps => ({
  ...corps,
  heldToShares: fair || undefined,
});

/** Cells in, a checked corps out, with every problem found on the way. */
export function parseInputs({ outline, grids }: { outline: Outline; grids: readonly Grid[] }): Inputs {
  const problems = new Problems();
  const sources = sourcesIn(outline);
  const views = new Map<TableName, View>();
  for (const table of TABLES) {
    const required = REQUIRED_TABLES.includes(table);
    checkLocation(outline, table, required, problems);
    const source = sources.find((each) => each.table === table);
    const grid = source && grids.find(({ sheet }) => sameName(sheet, source.sheet));
    if (!grid) continue;
    const view = new View(source, grid, problems);
    if (!isWhole(grid)) {
      view.error("says that this sheet was only partly written. Insert or adopt it again.", view.cell(0, 0));
    } else if (required || view.rows.some((cells) => cells?.some((value) => !isBlank(value)))) views.set(table, view);
  }

  const listed = readAuthorizations(views.get("Authorizations"));
  const authorizations = listed ?? { specialties: [], immaterial: [] };
  const codes = new Codes(authorizations.specialties, listed !== undefined);
  const mentioned = new Set<number>();
  const errorsIn = (table: TableName) => hasErrorsIn(problems.all(), table);
  const entries = readAccessions(views.get("Accessions"), codes, mentioned);
  const boards = readPromotions(views.get("Promotions"), codes);
  const rates = readByYear(views.get("Continuation"), codes);
  if (rates) fillZoneRates(boards, rates);
  const flow: Corps = {
    ...authorizations,
    entries,
    boards,
    transfers: readTransfers(views.get("Transfers"), codes, mentioned),
    ...readLimits(views.get("Limits"), codes),
    weights: readWeights(views.get("Goals")),
    continuation: blanksAsZero(rates?.values ?? new Float64Array(codes.listed.length * CELLS_PER_AOC)),
  };
  const costed = { ...flow, costs: readCosts(views.get("Costs"), codes, flow) };
  const corps = { ...costed, resources: readResources(views.get("Resources"), costed, errorsIn("Costs")) };
  for (const [table, empty] of [
    ["Accessions", entries.length === 0],
    ["Continuation", !rates],
  ] as const) {
    const view = views.get(table);
    if (view && listed && empty && !errorsIn(table))
      view.error("starts a table with no rows. Fill it in.", view.cell(0, 0));
  }
  const unread = (table: TableName, rows: readonly unknown[]) => rows.length === 0 && errorsIn(table);
  if (listed && rates && !unread("Accessions", entries) && !unread("Promotions", boards)) {
    checkFlow(corps, rates, mentioned, problems);
    checkRateSizes(corps, rates, problems);
  }

  const { settings, place } = readSettings(views.get("Settings"));
  const actual = readByYear(views.get("Actual Inventory"), codes);
  if (actual) checkOnHand(corps, actual, problems);
  const { whatIfs, place: whatIfsPlace } = readWhatIfs(views.get("What-ifs"), corps);
  return {
    corps: underSettings(corps, settings),
    whatIfs,
    whatIfsPlace,
    settings,
    settingsPlace: place,
    continuationSd: readByYear(views.get("Continuation SD"), codes)?.values,
    actual: actual && blanksAsZero(actual.values),
    ...readFuture(views.get("Future Authorizations"), authorizations),
    separations: readSeparations(views.get("Separations"), codes),
    commitments: readCommitments(views.get("Commitments"), codes, corps),
    history: readHistory(views.get("History"), codes),
    sources,
    problems: problems.all(),
  };
}
