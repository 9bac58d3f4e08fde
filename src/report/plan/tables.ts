import { group } from "d3-array";
import {
  asListed,
  authorizedIn,
  creditOf,
  goalTarget,
  hasTraining,
  hasZones,
  rowOf,
  type Board,
  type Corps,
  type Positions,
} from "../../model/corps.ts";
import { GRADES, sumOver, type Band } from "../../model/grades.ts";
import { selectedBy, type Force } from "../../model/projection.ts";
import { TOLERANCE, countOf, goalsOf } from "../../model/rules.ts";
import {
  OFFICERS,
  TENTHS,
  WHOLE,
  WHOLE_PERCENT,
  YEAR,
  countsFormat,
  signed,
  tabulate,
  type Shade,
  type Table,
  type TableRow,
} from "../table.ts";
import { capitalised, figure } from "../words.ts";
import { countIn, rateIn, totalOf, zonesIn, type Listing } from "./decisions.ts";

/** Officers are whole, so a goal that is missed by less than this counts as met. */
export const HALF_AN_OFFICER = 0.5;

export const goalName = (goal: Band): string => (goal === "Company" ? "Company grade" : goal);

export const missText = (goal: Band, by: number): string =>
  `${goalName(goal)} is ${figure(Math.abs(by))} ${by > 0 ? "over" : "under"}`;

export const isMissed = ({ target, achieved }: { target: number; achieved: number }): boolean =>
  Math.abs(achieved - target) >= HALF_AN_OFFICER;

/** A phrase for each goal that is missed. */
export const missedGoals = (results: readonly { goal: Band; target: number; achieved: number }[]): string[] =>
  results.filter(isMissed).map(({ goal, target, achieved }) => missText(goal, achieved - target));

export const goalResults = (corps: Corps, force: Force) =>
  goalsOf(corps).map(({ goal, target, weight, officers }) => ({
    goal,
    target,
    achieved: countOf(force, officers),
    weight,
  }));

export function goalsTable(corps: Corps, force: Force): Table {
  const goals = goalResults(corps, force);
  return tabulate(goals, {
    title: "Goals",
    note:
      "Officers in the whole corps against its authorized positions, counting immaterial and THS positions." +
      (hasTraining(corps) ? " Trainees count too." : ""),
    row: (goal) => ({ look: isMissed(goal) ? "attention" : undefined }),
    columns: [
      { key: "goal", heading: "Goal", value: ({ goal }) => goalName(goal) },
      { key: "target", heading: "Target", format: countsFormat(goals.map(({ target }) => target)) },
      { key: "achieved", heading: "Planned", format: OFFICERS },
      {
        key: "difference",
        heading: "Over or under",
        format: signed(OFFICERS),
        value: ({ target, achieved }) => achieved - target,
      },
      { key: "weight", heading: "Weight", format: countsFormat(goals.map(({ weight }) => weight)), detail: true },
    ],
  });
}

const TRAINING_YEARS = { key: "trainingYears", heading: "Training years", format: WHOLE, detail: true } as const;

export function hiresTable(corps: Corps, { hires }: Listing, force: Force): Table {
  const rows = hires.map((hire) => {
    const { min, max, trainingYears } = corps.entries[hire.index];
    return {
      ...hire,
      trainingYears,
      count: countIn(force, hire),
      min: min || undefined,
      max: max === Infinity ? undefined : max,
    };
  });
  const boundsFormat = countsFormat(rows.flatMap(({ min, max }) => [min, max]));
  return tabulate(rows, {
    title: "Hires each year",
    attentionFirst: true,
    row: ({ aoc }) => ({ aoc }),
    columns: [
      { key: "aoc", heading: "AOC", total: "Total" },
      { key: "grade", heading: "Grade" },
      { key: "year", heading: "Year of service", format: YEAR },
      { key: "count", heading: "Hires a year", format: countsFormat(force.hires), total: totalOf(force.hires) },
      { key: "min", heading: "Min", format: boundsFormat, detail: true },
      { key: "max", heading: "Max", format: boundsFormat, detail: true },
      rows.some(({ source }) => source !== undefined) && { key: "source", heading: "Source" },
      rows.some(({ trainingYears }) => trainingYears) && TRAINING_YEARS,
    ],
  });
}

/** Of those who join the grade below before the board, the share still there to be considered (the paper's Table 6). */
function shareRemaining(corps: Corps, force: Force, board: Board, pool: number): number | undefined {
  const joins = (aoc: number, { grade, year }: Pick<Board, "grade" | "year">, credit = 0) =>
    aoc === board.aoc && grade === board.grade - 1 && year + credit < board.year;
  const joined =
    totalOf(
      corps.entries.map((each, index) =>
        joins(each.aoc, each, creditOf(corps, each.source)) ? force.hires[index] : 0,
      ),
    ) +
    totalOf(corps.boards.map((each, index) => (joins(each.aoc, each) ? selectedBy(force, index) : 0))) +
    totalOf(force.transfers.filter((_, index) => joins(corps.transfers[index].to, corps.transfers[index])));
  return joined > TOLERANCE ? pool / joined : undefined;
}

/** Where a count lies in its band of rates. */
function inBand(
  count: number,
  pool: number,
  { min, max }: Pick<Board, "min" | "max">,
): { band?: string; look?: Shade } {
  if (count < min * pool - TOLERANCE) return { band: "Below Min", look: "broken" };
  if (count > max * pool + TOLERANCE) return { band: "Above Max", look: "broken" };
  if (min === max) return { band: "Fixed" };
  if (pool < TOLERANCE) return {};
  if (count < min * pool + TOLERANCE) return { band: "At Min", look: "attention" };
  return count > max * pool - TOLERANCE ? { band: "At Max", look: "attention" } : {};
}

export const ZONE_HEADINGS = [
  { key: "belowZone", heading: "Below zone" },
  { key: "inZone", heading: "In zone" },
  { key: "aboveZone", heading: "Above zone" },
] as const;

export function promotionsTable(corps: Corps, promotions: Listing["promotions"], force: Force): Table {
  const zoned = hasZones(corps);
  const rows = promotions.map((decision) => {
    const board = corps.boards[decision.index];
    const pool = force.boardPools[decision.index];
    const count = countIn(force, decision);
    return { ...decision, board, pool, count, ...inBand(count, pool, board) };
  });
  const rateDetail = { format: WHOLE_PERCENT, detail: true };
  return tabulate(rows, {
    title: "Promotions each year",
    note: zoned ? "The rate is the opportunity: those picked from all three zones, over those in the zone." : undefined,
    attentionFirst: true,
    row: ({ aoc, look }) => ({ aoc, look }),
    columns: [
      { key: "aoc", heading: "AOC" },
      { key: "grade", heading: "To" },
      { key: "year", heading: "Board year", format: YEAR, detail: true },
      { key: "pool", heading: "Considered", format: OFFICERS, detail: true },
      { key: "count", heading: "Promoted", format: OFFICERS },
      { key: "rate", heading: "Rate", format: WHOLE_PERCENT, value: (row) => rateIn(force, row) },
      { key: "min", heading: "Min", ...rateDetail, value: ({ board }) => board.min },
      { key: "max", heading: "Max", ...rateDetail, value: ({ board }) => board.max },
      { key: "target", heading: "Target", ...rateDetail, value: ({ board }) => board.target },
      {
        key: "remaining",
        heading: "Share remaining to board",
        ...rateDetail,
        value: ({ board, pool }) => shareRemaining(corps, force, board, pool),
      },
      { key: "band", heading: "Band" },
      zoned &&
        ZONE_HEADINGS.map((zone) => ({
          ...zone,
          format: OFFICERS,
          detail: true,
          value: (row) => zonesIn(force, row)?.[zone.key],
        })),
    ],
  });
}

export function transfersTable(corps: Corps, { transfers }: Listing, force: Force): Table {
  const rows = transfers.map((decision) => {
    const { min, max, trainingYears } = corps.transfers[decision.index];
    const pool = force.transferPools[decision.index];
    const count = countIn(force, decision);
    const rate = rateIn(force, decision);
    return { ...decision, min, max, trainingYears, pool, count, rate, ...inBand(count, pool, { min, max }) };
  });
  const table = tabulate(rows, {
    title: "Training seats each year",
    attentionFirst: true,
    row: ({ aoc, to, look }) => ({ aoc, toAoc: to, look }),
    columns: [
      { key: "aoc", heading: "From" },
      { key: "to", heading: "To" },
      { key: "grade", heading: "Grade" },
      { key: "year", heading: "Year of service", format: YEAR, detail: true },
      { key: "pool", heading: "Pool", format: OFFICERS, detail: true },
      { key: "count", heading: "Seats a year", format: OFFICERS },
      { key: "rate", heading: "Rate", format: WHOLE_PERCENT },
      { key: "min", heading: "Min", format: WHOLE_PERCENT, detail: true },
      { key: "max", heading: "Max", format: WHOLE_PERCENT, detail: true },
      { key: "band", heading: "Band", detail: true },
      rows.some(({ trainingYears }) => trainingYears) && TRAINING_YEARS,
    ],
  });
  const totalRow = (to: string | undefined, summed: typeof rows): TableRow => ({
    look: "total",
    aoc: to,
    values: { aoc: "Total", to, count: totalOf(summed.map(({ count }) => count)) },
  });
  const subtotals = [...group(rows, ({ to }) => to)].flatMap(([to, into]) =>
    into.length > 1 ? totalRow(to, into) : [],
  );
  return { ...table, rows: [...table.rows, ...subtotals, totalRow(undefined, rows)] };
}

const STRENGTH_BANDS: readonly Band[] = [...GRADES, "Company", "Total"];

interface StrengthRow {
  /** None for the whole corps. */
  readonly code?: string;
  readonly measure: "planned" | "authorized";
  readonly count: (band: Band) => number;
}

/** The whole corps first, then each AOC against its own positions. */
export function strengthTable(corps: Corps, force: Force): Table {
  const aocs = asListed(corps);
  const plannedIn = (aoc: number, band: Band) => sumOver(band, (grade) => force.strength[rowOf(aoc, grade)]);
  const authorized = (positions: Positions): StrengthRow => ({
    code: positions.code,
    measure: "authorized",
    count: (band) => authorizedIn(positions, band),
  });
  const rows: StrengthRow[] = [
    { measure: "planned", count: (band) => totalOf(aocs.map((aoc) => plannedIn(aoc, band))) },
    { measure: "authorized", count: (band) => goalTarget(corps, band) },
    ...aocs.flatMap((aoc): StrengthRow[] => [
      { code: corps.specialties[aoc].code, measure: "planned", count: (band) => plannedIn(aoc, band) },
      authorized(corps.specialties[aoc]),
    ]),
    ...[...corps.immaterial].sort((a, b) => a.position - b.position).map(authorized),
  ];
  return tabulate(rows, {
    title: "Strength by AOC and grade",
    note: hasTraining(corps)
      ? "Planned counts trainees, who cannot fill an AOC's own positions. The tables below set trained officers against those."
      : "An AOC has more officers than its own positions because it also fills immaterial and THS positions.",
    row: ({ code, measure }) => (code === undefined ? { key: measure, look: "total" } : {}),
    columns: [
      { key: "code", heading: "AOC", value: ({ code }) => code ?? "All AOCs" },
      { key: "measure", heading: "Officers", value: ({ measure }) => capitalised(measure) },
      STRENGTH_BANDS.map((band) => ({
        key: band,
        heading: goalName(band),
        format: TENTHS,
        value: ({ count }) => count(band),
      })),
    ],
  });
}
