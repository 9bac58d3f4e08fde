import { LOW_FILL, measure, measureOf, positionsOf } from "../../analysis/forecast/replications.ts";
import { asListed, hasTraining } from "../../model/corps.ts";
import { GOALS, GRADES, type Band, type Goal } from "../../model/grades.ts";
import type { Sheet } from "../../workbook/sheet.ts";
import type { ExpectedForecast, ExpectedYear, ExpectedOutcome } from "./expected.ts";
import { BLACK, PALETTE, axisFor, chartOf, type Charted, type ColumnChart } from "../chart.ts";
import { Page } from "../page.ts";
import { FILL_SHADES, fillLook, fillOf, overOrUnder, type Standing } from "../plan/fill.ts";
import { goalName } from "../plan/tables.ts";
import type { Findings, Report } from "../report.ts";
import { isShortageLikely } from "../briefing/chances.ts";
import {
  CHANCE,
  MILLIONS,
  TENTHS,
  WHOLE,
  WHOLE_PERCENT,
  numbersIn,
  signed,
  tabulate,
  type ColumnOf,
  type NumberFormat,
  type Shade,
  type Table,
} from "../table.ts";
import { capitalised, counted, fy, officersOf, share, titled } from "../words.ts";
import { POLICIES, forecastFindings, forecastWarnings, lowFills, type Assumptions } from "./findings.ts";
import { forecastJson } from "./json.ts";
import { fillingIn, type Filling } from "./trained.ts";

const yearName = ({ fiscalYear }: Assumptions, index: number): string => fy(fiscalYear + index + 1);

const trainedNote = ({ corps }: Assumptions): string =>
  hasTraining(corps) ? " An AOC's figures are of its trained officers." : "";

/** A policy's outcome, and that of changing nothing if the two are compared. */
interface Compared<Each> {
  readonly own: Each;
  readonly other?: Each;
}

type Strength = Pick<ExpectedOutcome, "positions" | "expected" | "p5" | "p95"> &
  Partial<Pick<ExpectedOutcome, "chanceShort" | "shortfall">>;

const outcomesIn = ({ policies }: ExpectedForecast, year: number, band: Band, aoc?: number): Compared<Filling> => ({
  own: fillingIn(policies[0][year], band, aoc),
  other: policies.length > 1 ? fillingIn(policies[1][year], band, aoc) : undefined,
});

/** The columns of the policy that is compared with. None if there is only one. */
function otherColumns(
  { policies }: Assumptions,
  format: NumberFormat,
  detail: boolean,
): ColumnOf<Compared<Strength>>[] {
  if (policies.length < 2) return [];
  return [
    {
      key: "otherExpected",
      heading: POLICIES[policies[1]].name,
      format,
      detail,
      value: ({ other }) => other?.expected,
    },
    { key: "otherLow", heading: "Low end", format: WHOLE, detail, value: ({ other }) => other?.p5 },
    { key: "otherHigh", heading: "High end", format: WHOLE, detail, value: ({ other }) => other?.p95 },
    {
      key: "otherChanceShort",
      heading: "Chance of a shortage",
      format: CHANCE,
      detail,
      value: ({ other }) => other?.chanceShort,
    },
  ];
}

function goalCharted(result: ExpectedForecast, assumed: Assumptions, goal: Goal): Charted {
  const { officers, positions } = todayIn(assumed, goal);
  const today: Strength = { positions, expected: officers, p5: officers, p95: officers };
  const rows: (Compared<Strength> & { readonly planYear: number })[] = [
    { planYear: 0, own: today, other: today },
    ...result.policies[0].map((_, year) => ({ planYear: year + 1, ...outcomesIn(result, year, goal) })),
  ];
  const table = tabulate(rows, {
    title: capitalised(goal === "Total" ? "all officers" : officersOf(goal)),
    row: ({ planYear }) => ({ look: planYear === 0 ? "total" : undefined }),
    columns: [
      { key: "year", heading: "End of", value: ({ planYear }) => fy(assumed.fiscalYear + planYear) },
      { key: "positions", heading: "Positions", format: WHOLE, value: ({ own }) => own.positions },
      { key: "expected", heading: "Expected", format: WHOLE, value: ({ own }) => own.expected },
      { key: "low", heading: "Low end", format: WHOLE, detail: true, value: ({ own }) => own.p5 },
      { key: "high", heading: "High end", format: WHOLE, detail: true, value: ({ own }) => own.p95 },
      {
        key: "range",
        heading: "Likely range (90%)",
        format: WHOLE,
        detail: true,
        value: ({ own }) => own.p95 - own.p5,
      },
      { key: "chanceShort", heading: "Chance of a shortage", format: CHANCE, value: ({ own }) => own.chanceShort },
      { key: "shortfall", heading: "Average shortage", format: WHOLE, detail: true, value: ({ own }) => own.shortfall },
      otherColumns(assumed, WHOLE, true),
    ],
  });
  const lines = [
    { key: "positions", color: BLACK },
    ...(result.policies.length > 1 ? [{ key: "otherExpected", color: PALETTE[1] }] : []),
    { key: "expected", color: PALETTE[0] },
  ];
  const chart: ColumnChart = {
    title: table.title,
    categoryTitle: "End of fiscal year",
    valueTitle: "Officers",
    categories: "year",
    band: { low: "low", width: "range" },
    lines,
    valueRange: axisFor(numbersIn(table, [...lines.map(({ key }) => key), "low", "high"])),
  };
  return { table, chart };
}

function todayIn({ corps, onHand }: Assumptions, goal: Goal): Standing {
  const positions = positionsOf(corps);
  const officers = new Float64Array(positions.length);
  measure(onHand.strength, officers);
  return { officers: officers[measureOf(goal)], positions: positions[measureOf(goal)] };
}

/** None for a corps with no costs. */
function costCharted({ policies }: ExpectedForecast, assumed: Assumptions): Charted[] {
  const rows = policies[0].flatMap(({ cost }, year) =>
    cost ? { ...cost, year: yearName(assumed, year), otherExpected: policies.at(1)?.[year].cost?.expected } : [],
  );
  if (rows.length === 0) return [];
  const compared = policies.length > 1;
  const table = tabulate(rows, {
    title: "Cost by year",
    note: "At the costs entered, with no inflation.",
    columns: [
      { key: "year", heading: "Year" },
      { key: "expected", heading: "Expected", format: MILLIONS },
      { key: "p5", heading: "Low end", format: MILLIONS, detail: true },
      { key: "p95", heading: "High end", format: MILLIONS, detail: true },
      compared && { key: "otherExpected", heading: POLICIES[assumed.policies[1]].name, format: MILLIONS },
    ],
  });
  const keys = compared ? ["expected", "otherExpected"] : ["expected"];
  const chart: ColumnChart = {
    title: table.title,
    categoryTitle: "Fiscal year",
    valueTitle: "Dollars",
    categories: "year",
    lines: keys.map((key) => ({ key })),
    valueRange: axisFor(numbersIn(table, [...keys, "p5", "p95"])),
  };
  return [{ table, chart }];
}

function lowFillTable({ policies }: ExpectedForecast, assumed: Assumptions): Table {
  const rows = policies.flatMap((years, at) =>
    lowFills(assumed.corps, years).map((lowFill) => ({ ...lowFill, policy: POLICIES[assumed.policies[at]].name })),
  );
  return tabulate(rows, {
    title: `Likely to fall below ${share(LOW_FILL)} fill`,
    note: `More likely than not, against the AOC's own positions. A grade with fewer than 10 positions is left out.${trainedNote(assumed)}`,
    row: ({ aoc }) => ({ aoc }),
    columns: [
      { key: "aoc", heading: "AOC" },
      { key: "goal", heading: "Grade", value: ({ goal }) => goalName(goal) },
      { key: "policy", heading: "Policy" },
      { key: "first", heading: "From", value: ({ first }) => yearName(assumed, first) },
      { key: "worst", heading: "Worst in", detail: true, value: ({ worst }) => yearName(assumed, worst) },
      { key: "chance", heading: "Chance then", format: CHANCE, value: ({ outcome }) => outcome.chanceLow },
      { key: "expected", heading: "Expected", format: WHOLE, detail: true, value: ({ outcome }) => outcome.expected },
      {
        key: "positions",
        heading: "Positions",
        format: WHOLE,
        detail: true,
        value: ({ outcome }) => outcome.positions,
      },
    ],
  });
}

const tablesOf = (result: ExpectedForecast, assumed: Assumptions) => ({
  goals: GOALS.map((goal) => goalCharted(result, assumed, goal)),
  costs: costCharted(result, assumed),
  lowFill: lowFillTable(result, assumed),
});

type Tables = ReturnType<typeof tablesOf>;

function leadSheet(
  result: ExpectedForecast,
  assumed: Assumptions,
  findings: Findings,
  { goals, costs, lowFill }: Tables,
): Sheet {
  const page = new Page(
    "OFM Forecast",
    titled(
      `forecast, ${yearName(assumed, 0)} to ${yearName(assumed, result.policies[0].length - 1)}`,
      assumed.corpsName,
    ),
    `Today's officers ${POLICIES[assumed.policies[0]].clause}, followed through ${counted(assumed.replications, "possible future")}. In nine of ten, strength falls between the low end and the high end: the shaded range. Short means fewer officers than positions, so a force that is just right on average is short about half the time. The average shortage counts a surplus as none.`,
    assumed.stamp,
  );
  page.findings({ ...findings, warnings: forecastWarnings(assumed).join(" ") });
  const charted = [...goals, ...costs];
  const draws = page.gallery(charted.length);
  page.widenForGallery(goals[0].table.columns.length);
  for (const [index, { table, chart }] of charted.entries()) {
    const placed = page.table(table);
    draws[index](chartOf(placed, chart));
  }
  page.table(lowFill);
  return page.finish();
}

const lookOf = ({ chanceShort }: ExpectedOutcome): Shade | undefined =>
  chanceShort >= 0.75 ? "broken" : chanceShort >= 0.25 ? "attention" : undefined;

/** The chance of a shortage by AOC, grade and year. */
export function chancesTable(years: readonly ExpectedYear[], assumed: Assumptions, title: string): Table {
  const rows = [undefined, ...asListed(assumed.corps)]
    .flatMap((aoc) =>
      GOALS.map((goal) => ({
        code: aoc === undefined ? undefined : assumed.corps.specialties[aoc].code,
        goal,
        outcomes: years.map((year) => year.outcomes[measureOf(goal, aoc)]),
      })),
    )
    .filter(({ outcomes }) => outcomes.some(({ positions }) => positions > 0));
  const labelLook = ({ goal }: { goal: Goal }) => (goal === "Total" ? "total" : undefined);
  return tabulate(rows, {
    title,
    shades: { broken: "75% or more", attention: "25% or more" },
    row: ({ code }) => ({ aoc: code }),
    columns: [
      { key: "code", heading: "AOC", value: ({ code }) => code ?? "Whole corps", look: labelLook },
      { key: "goal", heading: "Grade", value: ({ goal }) => goalName(goal), look: labelLook },
      years.map((_, year) => ({
        key: `year${year + 1}`,
        heading: yearName(assumed, year),
        format: CHANCE,
        value: ({ outcomes }) => outcomes[year].chanceShort,
        look: ({ outcomes }) => lookOf(outcomes[year]),
      })),
    ],
  });
}

function strengthTable(result: ExpectedForecast, assumed: Assumptions): Table {
  const isEmpty = (outcome?: Filling) => !outcome || outcome.expected + outcome.trainees + outcome.positions === 0;
  const rows = asListed(assumed.corps).flatMap((aoc) =>
    (["Total", ...GRADES] as const).flatMap((band) => {
      const years = result.policies[0].map((_, year) => {
        const { own, other } = outcomesIn(result, year, band, aoc);
        return { aoc, band, year, own, other, officers: own.expected, positions: own.positions };
      });
      return years.every(({ own, other }) => isEmpty(own) && isEmpty(other)) ? [] : years;
    }),
  );
  return tabulate(rows, {
    title: "Strength",
    row: ({ band }) => ({ look: band === "Total" ? "total" : undefined }),
    columns: [
      { key: "aoc", heading: "AOC", value: ({ aoc }) => assumed.corps.specialties[aoc].code },
      { key: "band", heading: "Grade" },
      { key: "year", heading: "End of", value: ({ year }) => yearName(assumed, year) },
      { key: "positions", heading: "Positions", format: WHOLE },
      { key: "officers", heading: "Expected", format: TENTHS },
      { key: "low", heading: "Low end", format: WHOLE, value: ({ own }) => own.p5 },
      { key: "high", heading: "High end", format: WHOLE, value: ({ own }) => own.p95 },
      { key: "chanceShort", heading: "Chance of a shortage", format: CHANCE, value: ({ own }) => own.chanceShort },
      otherColumns(assumed, TENTHS, false),
      { key: "fill", heading: "Expected fill", format: WHOLE_PERCENT, value: fillOf, look: fillLook },
      { key: "difference", heading: "Over or under", format: signed(WHOLE), value: overOrUnder, look: fillLook },
      { key: "shortfall", heading: "Average shortage", format: TENTHS, value: ({ own }) => own.shortfall },
      hasTraining(assumed.corps) && {
        key: "trainees",
        heading: "Also in training",
        format: TENTHS,
        value: ({ own }) => own.trainees,
      },
    ],
  });
}

function strengthSheet(result: ExpectedForecast, assumed: Assumptions): Sheet {
  const page = new Page(
    "OFM Forecast Strength",
    titled("forecast by AOC and grade", assumed.corpsName),
    `Officers at the end of each fiscal year, ${POLICIES[assumed.policies[0]].clause}.${trainedNote(assumed)} Nine futures in ten fall between the low end and the high end. Short means fewer than the AOC's own positions, and the average shortage counts a surplus as none. ${FILL_SHADES}`,
    assumed.stamp,
  );
  page.only(strengthTable(result, assumed), 3);
  return page.finish();
}

export type ForecastJson = ReturnType<typeof forecastJson>;

export function forecastReport(result: ExpectedForecast, assumed: Assumptions): Report<ForecastJson> {
  const { policies } = result;
  const findings = forecastFindings(result, assumed);
  const warnings = forecastWarnings(assumed);
  const tables = tablesOf(result, assumed);
  const grids = policies.map((years, at) =>
    chancesTable(years, assumed, `Chance of a shortage ${POLICIES[assumed.policies[at]].clause}`),
  );
  const shortfalls = new Page(
    "OFM Forecast Shortfalls",
    titled("the chance of a shortage", assumed.corpsName),
    `The chance of ending each fiscal year with fewer officers than positions: all of them for the whole corps, and its own for an AOC.${trainedNote(assumed)}`,
    assumed.stamp,
  );
  for (const grid of grids) shortfalls.table(grid);
  const isShort = isShortageLikely(policies[0], assumed) || findings.trained || findings.delayed;
  return {
    verdict: warnings.length > 0 || isShort ? "caution" : "good",
    headline: `Forecast to ${yearName(assumed, policies[0].length - 1)}`,
    findings,
    warnings,
    tables: [grids[0], tables.lowFill, tables.goals[0].table, ...tables.costs.map(({ table }) => table)],
    details: ["spread", "futures", ...(findings.split ? ["split"] : []), "fixed", "current"],
    json: forecastJson(result, assumed),
    sheets: [leadSheet(result, assumed, findings, tables), shortfalls.finish(), strengthSheet(result, assumed)],
  };
}
