import type { Basis, RateEstimate, Rates } from "../../analysis/rates/rates.ts";
import type { ObservedMove } from "../../analysis/rates/tally.ts";
import { emptyCells, inListedOrder, named, overSources, sourceCellOf } from "../../model/corps.ts";
import type { Corps, SourcePlace } from "../../model/corps.ts";
import { listed } from "../../model/listed.ts";
import type { Sheet } from "../../workbook/sheet.ts";
import { chartOf, type Charted } from "../chart.ts";
import { Page } from "../page.ts";
import { namedInOrder, totalOf } from "../plan/decisions.ts";
import { inventorySheet } from "../plan/inventory.ts";
import type { Findings, Report, Stamp } from "../report.ts";
import { PERCENT, WHOLE, YEAR, signed, tabulate, type ColumnOf, type Table } from "../table.ts";
import { counted } from "../words.ts";
import { entriesSentence, practiceJson, practiceTables, scatterWarnings, shockSentence } from "./practice.ts";
import { noSourceSentence, obligationEndsOf, obligationsSentence, officersOnHand } from "./sources.ts";
import { retentionBySource, sourceColumn, sourceTables, whoIn } from "./sources.ts";

const BASIS: Readonly<Record<Basis, string>> = {
  measured: "Measured",
  thin: "Thin: moved toward the usual rate",
  "all left": "All left: the grade ends here",
  "corps-wide": "No data: the usual rate",
  kept: "No data: the present rate is kept",
  arrivals: "Arrivals only: the present rate, or 100%",
};

/** A change smaller than this does not show at one decimal of a percent. */
const VISIBLE = 0.0005;

export interface RatesContext {
  /** The corps, with the rosters' AOCs as its specialties. */
  readonly corps: Corps;
  /** By `sourceCellOf`. */
  readonly onHand: Float64Array;
  readonly actual?: Float64Array;
  /** What was wrong with the rosters, by row. */
  readonly rosterProblems: readonly string[];
  /** The fiscal years whose rosters are in doubt. */
  readonly doubtedYears: readonly number[];
  /** How the rosters' sources were used, if that needs saying. */
  readonly sources?: string;
  readonly keepPractice: boolean;
  readonly stamp: Stamp;
}

const presentRate = (corps: Corps, place: SourcePlace) => corps.continuation[sourceCellOf(corps, place)] || undefined;
const changeOf = (corps: Corps, estimate: RateEstimate) => estimate.rate - (presentRate(corps, estimate) ?? 0);
const isWeak = ({ basis }: RateEstimate) => ["thin", "corps-wide", "kept"].includes(basis);

function changedRates(corps: Corps, estimates: readonly RateEstimate[]): RateEstimate[] {
  const size = (estimate: RateEstimate) => Math.abs(changeOf(corps, estimate));
  const isNew = (estimate: RateEstimate) => Number(!presentRate(corps, estimate));
  // New rates go last. Measured from zero, they would look like the largest changes.
  return estimates
    .filter((estimate) => size(estimate) >= VISIBLE)
    .sort((a, b) => isNew(a) - isNew(b) || size(b) - size(a));
}

const unknownPlaces = (corps: Corps, rates: Rates) =>
  inListedOrder(corps, rates.unknown).map((place) => named(corps, place));

function warningsOf(corps: Corps, rates: Rates): string[] {
  const unseen = unknownPlaces(corps, rates).map((place) => `${whoIn(place)} from year ${place.year}`);
  return [
    ...(unseen.length > 0
      ? [
          `The rosters say nothing about ${listed(unseen)}. No rate is given there. Once adopted, that blank means that all leave, so enter rates if officers can stay longer.`,
        ]
      : []),
    ...scatterWarnings(corps, rates),
  ];
}

function adoptionSentence(
  { corps, onHand, actual, keepPractice }: RatesContext,
  estimates: readonly RateEstimate[],
  bySource: boolean,
): string {
  const changed = changedRates(corps, estimates);
  const estimated = new Set(estimates.map((estimate) => sourceCellOf(corps, estimate)));
  // Rosters with no sources leave the sources' own rates alone.
  const replaced = corps.continuation.subarray(0, bySource ? undefined : emptyCells(corps.specialties.length).length);
  const dropped = replaced.filter((rate, cell) => rate > 0 && !estimated.has(cell)).length;
  return `Adopting them changes ${counted(changed.length, "rate")}${dropped > 0 ? `, clears ${dropped} that no officer would reach` : ""}, replaces Continuation SD, and sets Actual Inventory to the ${counted(totalOf(onHand), "officer")} of the last roster${actual ? ` (now ${counted(totalOf(actual), "officer")})` : ""}.${keepPractice || corps.entries.length + corps.boards.length === 0 ? "" : " It also fills in the zones and the Current columns."}`;
}

function findingsOf(
  rates: Rates,
  estimates: readonly RateEstimate[],
  warnings: readonly string[],
  context: RatesContext,
): Findings {
  const having = (...bases: Basis[]) => estimates.filter(({ basis }) => bases.includes(basis)).length;
  const { corps, onHand, sources } = context;
  const obligations = obligationsSentence(corps, rates);
  const noSource = noSourceSentence(corps, rates, onHand);
  const usual = rates.bySource ? "the source's" : "the corps'";
  return {
    main: `The rosters of FY${rates.firstYear} to FY${rates.lastYear} give ${counted(estimates.length, "continuation rate")}, from ${counted(Math.round(totalOf(estimates.map(({ officers }) => officers))), "officer-year")}.`,
    ...(obligations && { obligations }),
    ...(sources && { sources }),
    ...(noSource && { noSource }),
    thin: `Thin, and so moved toward the usual rate (${usual}, scaled to the AOC's own losses): ${having("thin")}. With no officers behind them: ${having("corps-wide", "kept")}. Both kinds are shaded.`,
    shock: shockSentence(rates),
    entries: entriesSentence(corps, rates),
    adoption: adoptionSentence(context, estimates, rates.bySource),
    warnings: warnings.join(" "),
  };
}

function ratesTable(corps: Corps, title: string, shown: readonly RateEstimate[]): Table {
  const rows = shown.map((estimate) => {
    const present = presentRate(corps, estimate);
    const change = present && changeOf(corps, estimate);
    return { ...estimate, ...named(corps, estimate), present, change, weak: isWeak(estimate) };
  });
  return tabulate(rows, {
    title,
    row: ({ aoc, weak }) => ({ aoc, look: weak ? "attention" : undefined }),
    columns: [
      { key: "aoc", heading: "AOC" },
      sourceColumn(rows.some(({ source }) => source)),
      { key: "grade", heading: "Grade" },
      { key: "year", heading: "Year", format: YEAR },
      { key: "rate", heading: "Rate", format: PERCENT },
      { key: "sd", heading: "SD", format: PERCENT, detail: true },
      {
        key: "low",
        heading: "95% from",
        format: PERCENT,
        detail: true,
        value: ({ officers, low }) => (officers > 0 ? low : undefined),
      },
      {
        key: "high",
        heading: "95% to",
        format: PERCENT,
        detail: true,
        value: ({ officers, high }) => (officers > 0 ? high : undefined),
      },
      { key: "officers", heading: "Officers", format: WHOLE },
      { key: "present", heading: "Now", format: PERCENT },
      { key: "change", heading: "Change", format: signed(PERCENT), detail: true },
      { key: "basis", heading: "Rests on", detail: true, value: ({ basis }) => BASIS[basis] },
    ],
  });
}

function turnoverTable({ turnover }: Rates, doubted: readonly number[]): Table {
  return tabulate(turnover, {
    title: "From roster to roster",
    row: ({ fiscalYear }) => ({ look: doubted.includes(fiscalYear) ? "attention" : undefined }),
    columns: [
      { key: "year", heading: "To", value: ({ fiscalYear }) => `FY${fiscalYear}` },
      { key: "before", heading: "Year before", format: WHOLE },
      { key: "left", heading: "Left", format: WHOLE },
      { key: "joined", heading: "Joined", format: WHOLE },
    ],
  });
}

function moveJson(corps: Corps, { to, count, pool, rate, ...place }: ObservedMove) {
  const { aoc, grade, year } = named(corps, place);
  return {
    ...(to === undefined ? { aoc } : { from: aoc, to: corps.specialties[to].code }),
    grade,
    year,
    count,
    pool,
    rate,
  };
}

const OBSERVED_COLUMNS: readonly ColumnOf<Omit<ObservedMove, "aoc" | "grade">>[] = [
  { key: "year", heading: "Year", format: YEAR },
  { key: "count", heading: "Seen", format: WHOLE, detail: true },
  { key: "pool", heading: "Pool", format: WHOLE },
  { key: "rate", heading: "Rate", format: PERCENT },
];

function promotionsTable(corps: Corps, { promotions, bySource }: Rates): Table {
  return tabulate(namedInOrder(corps, promotions), {
    title: "Observed promotions",
    note: `Seen in the next grade a year later, as a share of the pool.${bySource ? " All sources are together, and Year counts their credit." : ""}`,
    row: ({ aoc }) => ({ aoc }),
    columns: [{ key: "aoc", heading: "AOC" }, { key: "grade", heading: "To" }, OBSERVED_COLUMNS],
  });
}

function transfersTable(corps: Corps, { transfers }: Rates): Table {
  const toAoc = ({ to }: Pick<ObservedMove, "to">) => (to === undefined ? undefined : corps.specialties[to].code);
  return tabulate(namedInOrder(corps, transfers), {
    title: "Observed transfers",
    note: "The rate also counts those who would have moved and then left within the year.",
    row: (move) => ({ aoc: move.aoc, toAoc: toAoc(move) }),
    columns: [
      { key: "aoc", heading: "From" },
      { key: "to", heading: "To", value: toAoc },
      { key: "grade", heading: "Grade" },
      OBSERVED_COLUMNS,
    ],
  });
}

function ratesSheet(corps: Corps, rates: Rates, estimates: readonly RateEstimate[], stamp: Stamp): Sheet {
  const page = new Page(
    "OFM Rates",
    "Continuation rates from history",
    `Of the officers in each grade and year of service, the share who stayed, FY${rates.firstYear} to FY${rates.lastYear}. Shaded rates rest on few officers or none.`,
    stamp,
  );
  page.only(ratesTable(corps, "Rates", estimates));
  return page.finish();
}

function summarySheet(
  findings: Findings,
  tables: readonly Table[],
  retention: Charted | undefined,
  { rosterProblems, stamp }: RatesContext,
): Sheet {
  const summary = new Page(
    "OFM Rates Summary",
    "What the rosters show",
    "How far the estimated rates can be trusted, and the promotions and transfers that took place.",
    stamp,
  );
  summary.findings(findings);
  const draw = retention && summary.reserve();
  for (const table of tables) summary.table(table);
  if (retention) draw?.(chartOf(summary.table(retention.table), retention.chart));
  if (rosterProblems.length > 0) summary.section("Rows to check in the rosters");
  for (const problem of rosterProblems) summary.paragraph(problem);
  return summary.finish();
}

function lastRosterSheet({ corps, onHand, stamp }: RatesContext): Sheet {
  const inventory = new Page(
    "OFM Rates Inventory",
    "The last roster",
    "Officers on hand in the latest fiscal year of History, by year of service.",
    stamp,
  );
  return inventorySheet(inventory, corps, overSources(corps, onHand), "Officers on hand by year of service", WHOLE);
}

function ratesJson({ corps, onHand }: RatesContext, rates: Rates, estimates: readonly RateEstimate[]) {
  const movesJson = (moves: readonly ObservedMove[]) =>
    inListedOrder(corps, moves).map((move) => moveJson(corps, move));
  return {
    firstYear: rates.firstYear,
    lastYear: rates.lastYear,
    continuation: estimates.map((estimate) => ({ ...estimate, ...named(corps, estimate) })),
    unknown: unknownPlaces(corps, rates),
    turnover: rates.turnover,
    promotions: movesJson(rates.promotions),
    transfers: movesJson(rates.transfers),
    ...practiceJson(corps, rates),
    recruitingShock: rates.recruitingShock,
    inventory: officersOnHand(corps, onHand).map((cell) => ({ ...named(corps, cell), count: cell.count })),
    ...(rates.bySource && {
      sources: corps.sources?.map(({ name, credit }) => ({ source: name, credit })),
      obligationEnds: obligationEndsOf(corps, rates),
    }),
  };
}

export type RatesJson = ReturnType<typeof ratesJson>;

export function ratesReport(rates: Rates, context: RatesContext): Report<RatesJson> {
  const { corps, rosterProblems, stamp } = context;
  const estimates = inListedOrder(corps, rates.continuation);
  const warnings = warningsOf(corps, rates);
  const findings = findingsOf(rates, estimates, warnings, context);
  const promotions = promotionsTable(corps, rates);
  const transfers = transfersTable(corps, rates);
  const retention = rates.bySource ? retentionBySource(corps, rates) : undefined;
  const seen = [
    ...sourceTables(corps, rates, context.onHand),
    turnoverTable(rates, context.doubtedYears),
    ...practiceTables(corps, rates),
    promotions,
  ];
  return {
    verdict: warnings.length + rosterProblems.length > 0 ? "caution" : "good",
    headline: stamp.doubt ? "Rates estimated, from doubtful rosters" : "Rates estimated",
    findings,
    warnings,
    tables: [
      ratesTable(corps, "What would change, most first", changedRates(corps, estimates)),
      ...seen,
      ...(transfers.rows.length > 0 ? [transfers] : []),
    ],
    json: ratesJson(context, rates, estimates),
    stamp,
    sheets: [
      ratesSheet(corps, rates, estimates, stamp),
      summarySheet(findings, [...seen, transfers], retention, context),
      lastRosterSheet(context),
    ],
  };
}
