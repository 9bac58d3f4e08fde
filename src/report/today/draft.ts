import { BAND } from "../../analysis/rates/draft.ts";
import { inListedOrder, named, type Corps, type Move } from "../../model/corps.ts";
import { listed } from "../../model/listed.ts";
import { TENTHS, WHOLE, WHOLE_PERCENT, YEAR, number, text, type Table } from "../table.ts";
import { counted, points } from "../words.ts";

// What was drafted from the rosters, for the analyst to review.

/** `corps` is `typed` with the draft. */
export function draftReport(typed: Corps, corps: Corps) {
  const [entries, boards, transfers] = (["entries", "boards", "transfers"] as const).map(
    (list) => corps[list].length - typed[list].length,
  );
  const table = <Row extends Move>(
    title: string,
    moves: readonly Row[],
    more: Table["columns"],
    of: (row: Row) => (string | number | undefined)[],
  ): Table => ({
    title,
    columns: [text("AOC"), text("Grade"), number("Year", YEAR), ...more],
    rows: inListedOrder(corps, moves).map((move) => {
      const { aoc, grade, year } = named(corps, move);
      return { aoc, values: [aoc, grade, year, ...of(move)] };
    }),
  });
  const band = ["Min", "Max", "Today"].map((heading) => number(heading, WHOLE_PERCENT));
  const tables = [
    entries > 0 &&
      table(
        "Drafted entry points",
        corps.entries,
        [number("Max", WHOLE), number("Today", TENTHS)],
        ({ max, current }) => [max < Infinity ? max : undefined, current],
      ),
    boards > 0 && table("Drafted boards", corps.boards, band, ({ min, max, target }) => [min, max, target]),
    transfers > 0 &&
      table("Drafted transfers", corps.transfers, [text("To"), ...band.slice(1)], ({ to, max, current }) => [
        corps.specialties[to].code,
        max,
        current,
      ]),
  ];
  const parts = [
    entries > 0 && counted(entries, "entry point"),
    boards > 0 && counted(boards, "board"),
    transfers > 0 && counted(transfers, "transfer"),
  ];
  const checks = [
    entries > 0 && "Each AOC's main entry point has no Max, and any other is held to its best year.",
    boards > 0 && `Boards into MAJ and above may go ${points(BAND)} either way from today's opportunity.`,
    transfers > 0 && "Transfers may double.",
  ];
  return {
    what: listed(parts.filter((part) => part !== false)),
    review: `The draft shows what the corps did, not what it may do. ${checks.filter(Boolean).join(" ")} Change these to your own limits.`,
    tables: tables.filter((each) => each !== false),
  };
}
