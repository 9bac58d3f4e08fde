import type { Basis, RateEstimate, Rates } from "../../analysis/rates/rates.ts";
import type { ObservedMove } from "../../analysis/rates/tally.ts";
import { cellAt, inListedOrder, named, type Corps, type Place } from "../../model/corps.ts";
import { Page } from "../page.ts";
import { cellsJson, totalOf } from "../plan/decisions.ts";
import { inventorySheet } from "../plan/inventory.ts";
import type { Report, Stamp } from "../report.ts";
import { PERCENT, WHOLE, YEAR, detail, number, signed, text, type Table } from "../table.ts";
import { counted, listed } from "../words.ts";
import { entriesSentence, practiceJson, practiceTables, scatterWarnings, shockSentence } from "./practice.ts";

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
  /** With the rosters' AOCs as its specialties. */
  readonly corps: Corps;
  readonly onHand: Float64Array;
  readonly actual?: Float64Array;
  /** What was wrong with the rosters, by row. */
  readonly rosterProblems: readonly string[];
  readonly keepPractice: boolean;
  readonly stamp: Stamp;
}

export function ratesReport(rates: Rates, context: RatesContext): Report {
  const { corps, onHand, actual, rosterProblems, stamp } = context;
  const estimates = inListedOrder(corps, rates.continuation);
  const present = (place: Place) => corps.continuation[cellAt(place)] || undefined;
  const change = (estimate: RateEstimate) => estimate.rate - (present(estimate) ?? 0);
  const isWeak = ({ basis }: RateEstimate) => ["thin", "corps-wide", "kept"].includes(basis);
  const tableOf = (title: string, shown: readonly RateEstimate[]): Table => ({
    title,
    columns: [
      text("AOC"),
      text("Grade"),
      number("Year", YEAR),
      number("Rate", PERCENT),
      ...["SD", "95% from", "95% to"].map((heading) => detail(number(heading, PERCENT))),
      number("Officers", WHOLE),
      number("Now", PERCENT),
      detail(number("Change", signed(PERCENT))),
      detail(text("Rests on")),
    ],
    rows: shown.map((estimate) => {
      const { aoc, grade, year } = named(corps, estimate);
      const { rate, sd, low, high, officers, basis } = estimate;
      const interval = officers > 0 ? [low, high] : [undefined, undefined];
      const values = [
        aoc,
        grade,
        year,
        rate,
        sd,
        ...interval,
        officers,
        present(estimate),
        present(estimate) && change(estimate),
        BASIS[basis],
      ];
      return { aoc, values, look: isWeak(estimate) ? "attention" : undefined };
    }),
  });
  const changed = estimates
    .filter((estimate) => Math.abs(change(estimate)) >= VISIBLE)
    // A rate that is new is no change of 100 points.
    .sort((a, b) => Number(!present(a)) - Number(!present(b)) || Math.abs(change(b)) - Math.abs(change(a)));
  const estimated = new Set(estimates.map(cellAt));
  const dropped = corps.continuation.filter((rate, cell) => rate > 0 && !estimated.has(cell)).length;
  const having = (...bases: Basis[]) => estimates.filter(({ basis }) => bases.includes(basis)).length;
  const unknown = inListedOrder(corps, rates.unknown).map((place) => named(corps, place));
  const doubts = rates.collapses.map(
    ({ aoc, fiscalYear, before, left }) =>
      `${left} of ${before}${aoc === undefined ? "" : ` ${corps.specialties[aoc].code}`} officers in FY${fiscalYear}`,
  );
  const unseen = unknown.map(({ aoc, grade, year }) => `${aoc} ${grade} from year ${year}`);
  const warnings = [
    ...(doubts.length > 0
      ? [
          `CHECK THE ROSTERS: they show ${listed(doubts)} as leaving. If a roster is partial or its IDs have changed, these rates are far too low.`,
        ]
      : []),
    ...(unseen.length > 0
      ? [
          `The rosters say nothing about ${listed(unseen)}. No rate is given there. Once adopted, that blank means that all leave, so enter rates if officers can stay longer.`,
        ]
      : []),
    ...scatterWarnings(corps, rates),
  ];
  const turnover: Table = {
    title: "From roster to roster",
    columns: [text("To"), number("Year before", WHOLE), number("Left", WHOLE), number("Joined", WHOLE)],
    rows: rates.turnover.map(({ fiscalYear, before, left, joined }) => ({
      values: [`FY${fiscalYear}`, before, left, joined],
      look: rates.collapses.some((each) => each.fiscalYear === fiscalYear) ? "attention" : undefined,
    })),
  };
  const findings = {
    main: `The rosters of FY${rates.firstYear} to FY${rates.lastYear} give ${counted(estimates.length, "continuation rate")}, from ${counted(Math.round(totalOf(estimates.map(({ officers }) => officers))), "officer-year")}.`,
    thin: `Thin, and so moved toward the usual rate (the corps', scaled to the AOC's own losses): ${having("thin")}. With no officers behind them: ${having("corps-wide", "kept")}. Both kinds are shaded.`,
    shock: shockSentence(rates),
    entries: entriesSentence(corps, rates),
    adoption: `Adopting them changes ${counted(changed.length, "rate")}${dropped > 0 ? `, clears ${dropped} that no officer would reach` : ""}, replaces Continuation SD, and sets Actual Inventory to the ${counted(totalOf(onHand), "officer")} of the last roster${actual ? ` (now ${counted(totalOf(actual), "officer")})` : ""}.${context.keepPractice || corps.entries.length + corps.boards.length === 0 ? "" : " It also fills in the zones and the Current columns."}`,
    warnings: warnings.join(" "),
  };
  const moveJson = ({ to, count, pool, rate, ...place }: ObservedMove) => {
    const { aoc, grade, year } = named(corps, place);
    return {
      ...(to === undefined ? { aoc } : { from: aoc, to: corps.specialties[to].code }),
      grade,
      year,
      count,
      pool,
      rate,
    };
  };
  const observed = (title: string, note: string, who: readonly string[], moves: readonly ObservedMove[]): Table => ({
    title,
    note,
    columns: [
      ...who.map(text),
      number("Year", YEAR),
      detail(number("Seen", WHOLE)),
      number("Pool", WHOLE),
      number("Rate", PERCENT),
    ],
    rows: inListedOrder(corps, moves).map((move) => ({
      aoc: corps.specialties[move.aoc].code,
      values: Object.values(moveJson(move)),
    })),
  });
  const promotions = observed(
    "Observed promotions",
    "Seen in the next grade a year later, as a share of the pool.",
    ["AOC", "To"],
    rates.promotions,
  );
  const transfers = observed(
    "Observed transfers",
    "The rate also counts those who would have moved and then left within the year.",
    ["From", "To", "Grade"],
    rates.transfers,
  );

  const page = new Page(
    "OFM Rates",
    "Continuation rates from history",
    `Of the officers in each grade and year of service, the share who stayed, FY${rates.firstYear} to FY${rates.lastYear}. Shaded rates rest on few officers or none.`,
    stamp,
  );
  page.only(tableOf("Rates", estimates));
  const summary = new Page(
    "OFM Rates Summary",
    "What the rosters show",
    "How far the estimated rates can be trusted, and the promotions and transfers that took place.",
    stamp,
  );
  summary.findings(findings);
  summary.table(turnover);
  const practice = practiceTables(corps, rates);
  for (const table of practice) summary.table(table);
  summary.table(promotions);
  summary.table(transfers);
  if (rosterProblems.length > 0) summary.section("Rows to check in the rosters");
  for (const problem of rosterProblems) summary.paragraph(problem);
  const inventory = new Page(
    "OFM Rates Inventory",
    "The last roster",
    "Officers on hand in the latest fiscal year of History, by year of service.",
    stamp,
  );
  return {
    verdict: warnings.length + rosterProblems.length > 0 ? "caution" : "good",
    headline: doubts.length > 0 ? "Rates estimated, from doubtful rosters" : "Rates estimated",
    findings,
    warnings,
    tables: [
      tableOf("What would change, most first", changed),
      turnover,
      ...practice,
      promotions,
      ...(transfers.rows.length > 0 ? [transfers] : []),
    ],
    json: {
      firstYear: rates.firstYear,
      lastYear: rates.lastYear,
      continuation: estimates.map((estimate) => ({ ...estimate, ...named(corps, estimate) })),
      unknown,
      turnover: rates.turnover,
      promotions: inListedOrder(corps, rates.promotions).map(moveJson),
      transfers: inListedOrder(corps, rates.transfers).map(moveJson),
      ...practiceJson(corps, rates),
      inventory: cellsJson(corps, onHand),
    },
    sheets: [
      page.finish(),
      summary.finish(),
      inventorySheet(inventory, corps, onHand, "Officers on hand by year of service", WHOLE),
    ],
  };
}
