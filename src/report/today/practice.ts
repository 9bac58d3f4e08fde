import { MEASURES, entriesLacking } from "../../analysis/rates/practice.ts";
import type { Rates } from "../../analysis/rates/rates.ts";
import { STEPS_FOR_SHOCK } from "../../analysis/rates/year-shock.ts";
import { ASSUMED_SHOCK } from "../../analysis/shock.ts";
import { cellAt, inListedOrder, named, type Corps } from "../../model/corps.ts";
import { listed } from "../../model/listed.ts";
import { PERCENT, TENTHS, WHOLE, YEAR, detail, number, text, type Table } from "../table.ts";
import { figure, share } from "../words.ts";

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
      const { aoc, grade, year } = named(corps, entry);
      return `${aoc} ${grade} in year ${year} (${figure(entry.count)} a year)`;
    });
  return lacking.length > 0
    ? `Officers also join where Accessions has no entry point: ${listed(lacking)}. To add them, adopt with "add entry points" on (--add-entries).`
    : undefined;
}

export function scatterWarnings(corps: Corps, { scatter }: Rates): string[] {
  const boards = [...scatter]
    .sort((a, b) => b.far - a.far)
    .map(({ far, all, ...board }) => {
      const { aoc, grade, year } = named(corps, board);
      return `${far} of ${all} to ${aoc} ${grade} (board in year ${year})`;
    });
  return boards.length > 0
    ? [
        `Promotions are spread more than a year from their board: ${listed(boards, 4, "more boards")}. The model has one board a grade, so it leaves these out. Check the board's Year, and that the rosters' Year counts constructive credit.`,
      ]
    : [];
}

export function practiceTables(corps: Corps, rates: Rates): Table[] {
  const listedAt = new Set(corps.entries.map(cellAt));
  const lacking = entriesLacking(rates.entries, corps);
  return [
    {
      title: "How the boards picked",
      note: "Each zone's share of its own year group. Opportunity is all three zones' selections over those in the zone. A thin board is moved toward all boards into its grade.",
      columns: [
        text("AOC"),
        text("To"),
        detail(number("Year", YEAR)),
        ...["Below zone", "In zone", "Above zone"].map((zone) => detail(number(zone, PERCENT))),
        number("Opportunity", PERCENT),
        number("Officers in zone", WHOLE),
      ],
      rows: inListedOrder(corps, rates.boards).map((board) => {
        const { aoc, grade, year } = named(corps, board);
        return { aoc, values: [aoc, grade, year, ...MEASURES.map((each) => board[each].rate), board.inZone.pool] };
      }),
    },
    {
      title: "Where officers joined",
      columns: [text("AOC"), text("Grade"), number("Year", YEAR), number("A year", TENTHS), text("In Accessions")],
      rows: inListedOrder(corps, rates.entries).map((entry) => {
        const { aoc, grade, year } = named(corps, entry);
        const values = [aoc, grade, year, entry.count, listedAt.has(cellAt(entry)) ? "Yes" : "No"];
        return { aoc, values, look: lacking.includes(entry) ? "attention" : undefined };
      }),
    },
  ];
}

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
