import { nice, sum } from "d3-array";
import { asListed, cellOf, hasTraining, yearsOfService, type Corps } from "../../model/corps.ts";
import { GRADES, type Goal } from "../../model/grades.ts";
import { selectedBy, type Force } from "../../model/projection.ts";
import type { Figure, Trace } from "../../workbook/figure.ts";
import type { ExpectedYear } from "../forecast/expected.ts";
import { BAND_COLOR, BLACK, GREY, PALETTE, axisFor } from "../chart.ts";
import { type Assumptions } from "../forecast/findings.ts";
import { positionsAcross } from "../forecast/shortage.ts";
import { fillingIn } from "../forecast/trained.ts";
import { FIELD_GRADES, type Strength } from "../plan/decisions.ts";
import { fillLook, fillOf, overOrUnder, standing, type Standing } from "../plan/fill.ts";
import { WHOLE, WHOLE_PERCENT, tabulate, type NumberFormat, type Table, type TableRow } from "../table.ts";
import { ASK_HEADING, missionOf, yearName, type Planned } from "../transition/planned.ts";
import { capitalised, fy, officersOf } from "../words.ts";
import { type Risk } from "./risks.ts";

// The briefing's tables and charts.

const BANDS: readonly Goal[] = ["Company", "MAJ", "LTC", "COL", "Total"];
const bandName = (band: Goal): string => (band === "Company" ? "2LT to CPT" : band);

interface StrengthRow {
  readonly label: string;
  readonly of: (band: Standing) => number | undefined;
  readonly shaded?: boolean;
  readonly format?: NumberFormat;
}

/** The corps' officers against its positions, with a column for each band. */
export function strengthPart(corps: Corps, strength: Strength, title: string): { table: Table; figures: Figure[] } {
  const standingIn = (band: Goal) => standing(corps, strength, band);
  const rows: StrengthRow[] = [
    { label: "Positions", of: ({ positions }) => positions },
    { label: title, of: ({ officers }) => officers },
    { label: "Over or under", of: overOrUnder, shaded: true },
    { label: "Fill", of: fillOf, shaded: true, format: WHOLE_PERCENT },
  ];
  const table = tabulate(rows, {
    title,
    row: ({ format }) => ({ format }),
    columns: [
      { key: "label", heading: "" },
      BANDS.map((band) => ({
        key: band,
        heading: bandName(band),
        format: WHOLE,
        value: ({ of }) => of(standingIn(band)),
        look: ({ shaded }) => (shaded ? fillLook(standingIn(band)) : undefined),
      })),
    ],
  });
  const charted = BANDS.filter((band) => band !== "Total");
  const differences = charted.map((band) => Math.round(overOrUnder(standingIn(band))));
  const reach = Math.max(10, ...differences.map(Math.abs));
  const [min, max] = nice(-reach, reach, 6);
  const chart: Figure = {
    title: "Officers over or under positions",
    categoryTitle: "Grade",
    valueTitle: "Officers",
    categories: charted.map(bandName),
    columns: [{ name: "Over or under", color: PALETTE[0], values: differences }],
    lines: [],
    valueRange: { min, max },
  };
  return { table, figures: [chart] };
}

/**
 * Selections and transfers are added up over `years`, so that a small AOC's are not fractions of an officer.
 * `asks` are by entry point.
 */
export function actionsTable(corps: Corps, force: Force, years: number, asks?: readonly (number | undefined)[]): Table {
  const aocs = asListed(corps);
  const over = years > 1 ? ` in ${years} years` : "";
  const hired = (aoc: number) => sum(corps.entries, (entry, at) => (entry.aoc === aoc ? force.hires[at] : 0));
  const asked = (aoc: number) => sum(corps.entries, (entry, at) => (entry.aoc === aoc ? asks?.[at] : 0));
  const selected = (grade: number) => (aoc: number) =>
    years * sum(corps.boards, (board, at) => (board.aoc === aoc && board.grade === grade ? selectedBy(force, at) : 0));
  const joined = (aoc: number) => years * sum(corps.transfers, ({ to }, at) => (to === aoc ? force.transfers[at] : 0));
  const released = (aoc: number) =>
    sum(GRADES.flatMap((_, grade) => yearsOfService(corps).map((year) => force.separations[cellOf(aoc, grade, year)])));
  const summed = (value: (aoc: number) => number) => ({ format: WHOLE, value, total: sum(aocs, value) });
  return tabulate(aocs, {
    title: "By AOC",
    row: (aoc) => ({ aoc: corps.specialties[aoc].code }),
    columns: [
      { key: "aoc", heading: "AOC", value: (aoc) => corps.specialties[aoc].code, total: "Corps" },
      { key: "hires", heading: years > 1 ? "Hire a year" : "Hire", ...summed(hired) },
      asks !== undefined && { key: "ask", heading: ASK_HEADING, ...summed(asked) },
      FIELD_GRADES.map((grade) => ({
        key: `selected.${GRADES[grade]}`,
        heading: `Select for ${GRADES[grade]}${over}`,
        ...summed(selected(grade)),
      })),
      sum(aocs, joined) >= 0.5 && { key: "joined", heading: `Join from other AOCs${over}`, ...summed(joined) },
      sum(aocs, released) >= 0.5 && { key: "released", heading: "Release", ...summed(released) },
    ],
  });
}

/** Cuts a mission's table to `most` rows and the total: the AOCs with most to do, and then the others together. */
export function abridged(table: Table, most: number): Table {
  const rows = table.rows.filter(({ look }) => look !== "total");
  if (rows.length <= most) return table;
  const counts = table.columns.filter(({ format }) => format).map(({ key }) => key);
  const work = ({ values }: TableRow) => sum(counts, (key) => Number(values[key]));
  const kept = [...rows].sort((a, b) => work(b) - work(a)).slice(0, most - 1);
  const others = rows.filter((row) => !kept.includes(row));
  const sums = counts.map((key) => [key, sum(others, ({ values }) => Number(values[key]))] as const);
  const together = { values: { aoc: `${others.length} others`, ...Object.fromEntries(sums) } };
  return { ...table, rows: [...kept, together, ...table.rows.filter(({ look }) => look === "total")] };
}

/** Longer labels would crowd out the chart. The table beside it has them whole. */
const LONG_LABEL = /^(.{14}).{2,}$/su;

export function hiresFigure(planned: Planned): Figure {
  const { corps, scenarios } = planned.model;
  const trace = (name: string, color: string, hires: readonly (number | undefined)[]): Trace => ({
    name,
    color,
    values: asListed(corps).map((aoc) =>
      Math.round(sum(corps.entries, (entry, at) => (entry.aoc === aoc ? hires[at] : 0))),
    ),
  });
  const current = corps.entries.map((entry) => entry.current);
  return {
    title: "Hires by AOC",
    categoryTitle: "AOC",
    valueTitle: "Hires a year",
    categories: asListed(corps).map((aoc) => corps.specialties[aoc].code.replace(LONG_LABEL, "$1…")),
    columns: [
      ...(current.includes(undefined) ? [] : [trace("Today", GREY, current)]),
      trace(yearName(planned, 1), PALETTE[0], missionOf(planned).hires),
      trace(
        scenarios.length > 1 ? `Long run of "${scenarios[0].name}"` : "Long run",
        BAND_COLOR,
        scenarios[0].steady.hires,
      ),
    ],
    lines: [],
  };
}

export const subjectOf = ({ goal, aoc }: Pick<Risk, "goal" | "aoc">): string =>
  capitalised(goal === "Total" && aoc === undefined ? "all officers" : officersOf(goal, aoc));

/** A fan chart: expected strength within its range, against positions. */
export type Fan = Figure & Required<Pick<Figure, "band">>;

export function fanOf(
  { goal, aoc: code }: Pick<Risk, "goal" | "aoc">,
  years: readonly ExpectedYear[],
  assumed: Assumptions,
): Fan {
  const { corps, onHand, fiscalYear } = assumed;
  const aoc = asListed(corps).find((each) => corps.specialties[each].code === code);
  const { officers, positions } = standing(corps, onHand, goal, aoc);
  const all = [
    { fewest: positions, most: positions, expected: officers, p5: officers, p95: officers },
    ...years.map((forecast, year) => ({
      ...fillingIn(forecast, goal, aoc),
      ...positionsAcross(assumed, year, goal, aoc),
    })),
  ];
  const subject =
    aoc !== undefined && hasTraining(corps) ? `Trained ${officersOf(goal, code)}` : subjectOf({ goal, aoc: code });
  const trace = (name: string, color: string, of: (each: (typeof all)[number]) => number) => ({
    name,
    color,
    values: all.map((each) => Math.round(of(each))),
  });
  const positionLines = all.some(({ fewest, most }) => fewest < most)
    ? [trace("Most positions", BLACK, ({ most }) => most), trace("Fewest positions", GREY, ({ fewest }) => fewest)]
    : [trace("Positions", BLACK, ({ most }) => most)];
  return {
    title: `${subject} under this plan`,
    categoryTitle: "End of fiscal year",
    valueTitle: "Officers",
    categories: all.map((_, year) => fy(fiscalYear + year)),
    band: [
      trace("Low end", BAND_COLOR, ({ p5 }) => p5),
      trace("Likely range (90%)", BAND_COLOR, ({ p5, p95 }) => p95 - p5),
    ],
    columns: [],
    lines: [...positionLines, trace("Expected", PALETTE[0], ({ expected }) => expected)],
    valueRange: axisFor(all.flatMap((each) => [each.fewest, each.most, each.p5, each.p95])),
    format: "#,##0",
  };
}
