import { MEASURES, entriesLacking, isListed } from "../../analysis/rates/practice.ts";
import type { Rates } from "../../analysis/rates/rates.ts";
import { STEPS_FOR_SHOCK } from "../../analysis/rates/year-shock.ts";
import { ASSUMED_SHOCK } from "../../analysis/shock.ts";
import { inListedOrder, named, type Corps } from "../../model/corps.ts";
import { listed } from "../../model/listed.ts";
import { namedInOrder } from "../plan/decisions.ts";
import { ZONE_HEADINGS } from "../plan/tables.ts";
import { PERCENT, TENTHS, WHOLE, YEAR, tabulate, type Table } from "../table.ts";
import { figure, share } from "../words.ts";
import { sourceColumn, whoIn } from "./sources.ts";

// What the rosters show besides continuation rates.

export function shockSentence({ yearShock, steps }: Rates): string {
  if (yearShock === undefined)
    return `Good and bad years cannot be measured from fewer than ${STEPS_FOR_SHOCK + 1} rosters, so the forecast assumes that losses swing by ${share(ASSUMED_SHOCK)} beyond chance.`;
  const swing =
    yearShock.measured > 0 ? `by about ${share(yearShock.measured)} beyond chance` : "no more than chance explains";
  return `From year to year, losses swing ${swing}. Since ${steps} years can look calm by luck, the forecast allows for a Year shock of ${share(yearShock.allowed)}.`;
}

export function entriesSentence(corps: Corps, { entries }: Rates): string | undefined {
  const lacking = entriesLacking(entries, corps)
    .sort((a, b) => b.count - a.count)
    .map((entry) => {
      return `${whoIn(named(corps, entry))} in year ${entry.year} (${figure(entry.count)} a year)`;
    });
  return lacking.length > 0
    ? `Officers also join where Accessions has no entry point: ${listed(lacking)}. To add them, adopt with "add entry points" on (--add-entries).`
    : undefined;
}

export function scatterWarnings(corps: Corps, { scatter, bySource }: Rates): string[] {
  const ofSources = bySource ? "each source's Credit" : "give the rosters a Source column, so that credit is counted";
  const credit = corps.sources ? ofSources : "that the rosters' Year counts constructive credit";
  const boards = [...scatter]
    .sort((a, b) => b.far - a.far)
    .map(({ far, all, ...board }) => {
      const { aoc, grade, year } = named(corps, board);
      return `${far} of ${all} to ${aoc} ${grade} (board in year ${year})`;
    });
  return boards.length > 0
    ? [
        `Promotions are spread more than a year from their board: ${listed(boards, 4, "more boards")}. The model has one board a grade, so it leaves these out. Check the board's Year, and ${credit}.`,
      ]
    : [];
}

function boardsTable(corps: Corps, { boards }: Rates): Table {
  return tabulate(namedInOrder(corps, boards), {
    title: "How the boards picked",
    note: "Each zone's share of its own year group. Opportunity is all three zones' selections over those in the zone. A thin board is moved toward all boards into its grade.",
    row: ({ aoc }) => ({ aoc }),
    columns: [
      { key: "aoc", heading: "AOC" },
      { key: "grade", heading: "To" },
      { key: "year", heading: "Year", format: YEAR, detail: true },
      ZONE_HEADINGS.map((zone) => ({ ...zone, format: PERCENT, detail: true, value: (board) => board[zone.key].rate })),
      { key: "opportunity", heading: "Opportunity", format: PERCENT, value: ({ opportunity }) => opportunity.rate },
      { key: "pool", heading: "Officers in zone", format: WHOLE, value: ({ inZone }) => inZone.pool },
    ],
  });
}

function entriesTable(corps: Corps, { entries, bySource }: Rates): Table {
  const lacking = entriesLacking(entries, corps);
  const rows = entries.map((entry) => ({
    ...entry,
    inAccessions: isListed(entry, corps),
    isLacking: lacking.includes(entry),
  }));
  return tabulate(namedInOrder(corps, rows), {
    title: "Where officers joined",
    row: ({ aoc, isLacking }) => ({ aoc, look: isLacking ? "attention" : undefined }),
    columns: [
      { key: "aoc", heading: "AOC" },
      sourceColumn(bySource),
      { key: "grade", heading: "Grade" },
      { key: "year", heading: "Year", format: YEAR },
      { key: "count", heading: "A year", format: TENTHS },
      { key: "listed", heading: "In Accessions", value: ({ inAccessions }) => (inAccessions ? "Yes" : "No") },
    ],
  });
}

export const practiceTables = (corps: Corps, rates: Rates): Table[] => [
  boardsTable(corps, rates),
  entriesTable(corps, rates),
];

export const practiceJson = (corps: Corps, rates: Rates) => ({
  yearShock: rates.yearShock?.measured ?? ASSUMED_SHOCK,
  yearShockAllowed: rates.yearShock?.allowed ?? ASSUMED_SHOCK,
  yearShockAssumed: rates.yearShock === undefined,
  boards: inListedOrder(corps, rates.boards).map((board) => ({
    ...named(corps, board),
    ...Object.fromEntries(MEASURES.map((each) => [each, board[each].rate])),
    pools: { belowZone: board.belowZone.pool, inZone: board.inZone.pool, aboveZone: board.aboveZone.pool },
  })),
  entries: inListedOrder(corps, rates.entries).map((entry) => ({ ...named(corps, entry), count: entry.count })),
});
