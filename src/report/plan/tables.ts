import { asListed, authorizedIn, goalTarget, hasZones, rowOf, type Board, type Corps } from "../../model/corps.ts";
import { GRADES, sumOver, type Band } from "../../model/grades.ts";
import { selectedBy, type Force } from "../../model/projection.ts";
import { TOLERANCE, countOf, goalsOf } from "../../model/rules.ts";
import {
  OFFICERS,
  TENTHS,
  WHOLE_PERCENT,
  YEAR,
  countsFormat,
  detail,
  number,
  signed,
  text,
  type Table,
  type TableRow,
} from "../table.ts";
import { figure } from "../words.ts";
import { countIn, rateIn, totalOf, zonesIn, type Listing } from "./decisions.ts";

/** A goal missed by less than this is met, for a count of people. */
export const HALF_AN_OFFICER = 0.5;

export const goalName = (goal: Band): string => (goal === "Company" ? "Company grade" : goal);

export const missText = (goal: Band, by: number): string =>
  `${goalName(goal)} is ${figure(Math.abs(by))} ${by > 0 ? "over" : "under"}`;

/** A phrase for each goal that is missed by half an officer or more. */
export const missedGoals = (results: readonly { goal: Band; target: number; achieved: number }[]): string[] =>
  results
    .filter(({ target, achieved }) => Math.abs(achieved - target) >= HALF_AN_OFFICER)
    .map(({ goal, target, achieved }) => missText(goal, achieved - target));

export const goalResults = (corps: Corps, force: Force) =>
  goalsOf(corps).map(({ goal, target, weight, officers }) => ({
    goal,
    target,
    achieved: countOf(force, officers),
    weight,
  }));

export function goalsTable(corps: Corps, force: Force): Table {
  const goals = goalResults(corps, force);
  return {
    title: "Goals",
    note: "Officers in the whole corps against its authorized positions, counting immaterial and THS positions.",
    columns: [
      text("Goal"),
      number("Target", countsFormat(goals.map(({ target }) => target))),
      number("Planned", OFFICERS),
      number("Over or under", signed(OFFICERS)),
      detail(number("Weight", countsFormat(goals.map(({ weight }) => weight)))),
    ],
    rows: goals.map(({ goal, target, achieved, weight }) => ({
      values: [goalName(goal), target, achieved, achieved - target, weight],
      look: Math.abs(achieved - target) >= HALF_AN_OFFICER ? "attention" : undefined,
    })),
  };
}

export function hiresTable(corps: Corps, { hires }: Listing, force: Force): Table {
  const bounds = corps.entries.map(({ min, max }) => [min || undefined, max === Infinity ? undefined : max]);
  const boundsFormat = countsFormat(bounds.flat());
  return {
    title: "Hires each year",
    attentionFirst: true,
    columns: [
      text("AOC"),
      text("Grade"),
      number("Year of service", YEAR),
      number("Hires a year", countsFormat(force.hires)),
      detail(number("Min", boundsFormat)),
      detail(number("Max", boundsFormat)),
    ],
    rows: [
      ...hires.map(({ aoc, grade, year, index }) => ({
        aoc,
        values: [aoc, grade, year, force.hires[index], ...bounds[index]],
      })),
      { values: ["Total", undefined, undefined, totalOf(force.hires)], look: "total" },
    ],
  };
}

/** Of those who join the grade below before the board, the share still there to be considered (the paper's Table 6). */
function shareRemaining(corps: Corps, force: Force, board: Board, pool: number): number | undefined {
  const joins = (aoc: number, { grade, year }: Pick<Board, "grade" | "year">) =>
    aoc === board.aoc && grade === board.grade - 1 && year < board.year;
  const joined =
    totalOf(force.hires.filter((_, index) => joins(corps.entries[index].aoc, corps.entries[index]))) +
    totalOf(corps.boards.map((each, index) => (joins(each.aoc, each) ? selectedBy(force, index) : 0))) +
    totalOf(force.transfers.filter((_, index) => joins(corps.transfers[index].to, corps.transfers[index])));
  return joined > TOLERANCE ? pool / joined : undefined;
}

function inBand(count: number, pool: number, { min, max }: Pick<Board, "min" | "max">): [string, TableRow["look"]] {
  if (count < min * pool - TOLERANCE) return ["Below Min", "broken"];
  if (count > max * pool + TOLERANCE) return ["Above Max", "broken"];
  if (min === max || pool < TOLERANCE) return [min === max ? "Fixed" : "", undefined];
  if (count < min * pool + TOLERANCE) return ["At Min", "attention"];
  return count > max * pool - TOLERANCE ? ["At Max", "attention"] : ["", undefined];
}

export function promotionsTable(corps: Corps, promotions: Listing["promotions"], force: Force): Table {
  const zoned = hasZones(corps);
  return {
    title: "Promotions each year",
    note: zoned ? "The rate is the opportunity: those picked from all three zones, over those in the zone." : undefined,
    attentionFirst: true,
    columns: [
      text("AOC"),
      text("To"),
      detail(number("Board year", YEAR)),
      detail(number("Considered", OFFICERS)),
      number("Promoted", OFFICERS),
      number("Rate", WHOLE_PERCENT),
      ...["Min", "Max", "Target", "Share remaining to board"].map((heading) => detail(number(heading, WHOLE_PERCENT))),
      text("Band"),
      ...(zoned ? ["Below zone", "In zone", "Above zone"].map((heading) => detail(number(heading, OFFICERS))) : []),
    ],
    rows: promotions.map((decision) => {
      const { aoc, grade, year, index } = decision;
      const [board, pool, count] = [corps.boards[index], force.boardPools[index], countIn(force, decision)];
      const [place, look] = inBand(count, pool, board);
      const band = [board.min, board.max, board.target];
      return {
        aoc,
        look,
        values: [
          aoc,
          grade,
          year,
          pool,
          count,
          rateIn(force, decision),
          ...band,
          shareRemaining(corps, force, board, pool),
          place,
          ...(zoned ? Object.values(zonesIn(force, decision) ?? {}) : []),
        ],
      };
    }),
  };
}

export function transfersTable(corps: Corps, { transfers }: Listing, force: Force): Table {
  const rows = transfers.map((decision): TableRow => {
    const { aoc, to, grade, year, index } = decision;
    const [transfer, pool, count] = [corps.transfers[index], force.transferPools[index], countIn(force, decision)];
    const [place, look] = inBand(count, pool, transfer);
    return {
      aoc,
      look,
      values: [aoc, to, grade, year, pool, count, rateIn(force, decision), transfer.min, transfer.max, place],
    };
  });
  const seatsFor = (to?: string) =>
    totalOf(transfers.filter((each) => !to || each.to === to).map((each) => countIn(force, each)));
  const fedTwice = [...new Set(transfers.map(({ to }) => to))].filter(
    (to) => transfers.filter((each) => each.to === to).length > 1,
  );
  return {
    title: "Training seats each year",
    attentionFirst: true,
    columns: [
      text("From"),
      text("To"),
      text("Grade"),
      detail(number("Year of service", YEAR)),
      detail(number("Pool", OFFICERS)),
      number("Seats a year", OFFICERS),
      number("Rate", WHOLE_PERCENT),
      detail(number("Min", WHOLE_PERCENT)),
      detail(number("Max", WHOLE_PERCENT)),
      detail(text("Band")),
    ],
    rows: [
      ...rows,
      ...[...fedTwice, undefined].map((to): TableRow => ({
        look: "total",
        aoc: to,
        values: ["Total", to, "", undefined, undefined, seatsFor(to)],
      })),
    ],
  };
}

const STRENGTH_BANDS: readonly Band[] = [...GRADES, "Company", "Total"];

/** The whole corps first, then each AOC against its own positions. */
export function strengthTable(corps: Corps, force: Force): Table {
  const planned = (aoc: number, band: Band) => sumOver(band, (grade) => force.strength[rowOf(aoc, grade)]);
  const row = (label: string, what: string, count: (band: Band) => number) => ({
    values: [label, what, ...STRENGTH_BANDS.map(count)],
  });
  const aocs = asListed(corps);
  return {
    title: "Strength by AOC and grade",
    note: "An AOC has more officers than its own positions because it also fills immaterial and THS positions.",
    columns: [text("AOC"), text("Officers"), ...STRENGTH_BANDS.map((band) => number(goalName(band), TENTHS))],
    rows: [
      { ...row("All AOCs", "Planned", (band) => totalOf(aocs.map((aoc) => planned(aoc, band)))), look: "total" },
      { ...row("All AOCs", "Authorized", (band) => goalTarget(corps, band)), look: "total" },
      ...aocs.flatMap((aoc) => {
        const specialty = corps.specialties[aoc];
        return [
          row(specialty.code, "Planned", (band) => planned(aoc, band)),
          row(specialty.code, "Authorized", (band) => authorizedIn(specialty, band)),
        ];
      }),
      ...[...corps.immaterial]
        .sort((a, b) => a.position - b.position)
        .map((each) => row(each.code, "Authorized", (band) => authorizedIn(each, band))),
    ],
  };
}
