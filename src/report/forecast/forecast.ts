import { sum } from "d3-array";
import type { Forecast, ForecastYear, Outcome } from "../../analysis/forecast/forecast.ts";
import { LOW_FILL, measure, measureOf, positionsOf } from "../../analysis/forecast/replications.ts";
import { asListed } from "../../model/corps.ts";
import { GOALS, GRADES, type Goal } from "../../model/grades.ts";
import { strengthOf } from "../../model/projection.ts";
import type { Sheet } from "../../workbook/sheet.ts";
import { Page, type ChartSpec, type Placed } from "../page.ts";
import { FILL_SHADES, fillLook, fillOf } from "../plan/fill.ts";
import { goalName } from "../plan/tables.ts";
import type { Findings, Report } from "../report.ts";
import { PALETTE, axisFor, bandSeries, columnSeries } from "../series.ts";
import {
  CHANCE,
  MILLIONS,
  TENTHS,
  WHOLE,
  WHOLE_PERCENT,
  detail,
  number,
  signed,
  text,
  type Table,
  type TableRow,
} from "../table.ts";
import { capitalised, counted, fy, officersOf, share, titled } from "../words.ts";
import { POLICIES, forecastFindings, forecastWarnings, lowFills, type Assumptions } from "./findings.ts";

const yearName = ({ fiscalYear }: Assumptions, index: number): string => fy(fiscalYear + index + 1);

/** Where the other policy's columns begin, in a table that a fan is drawn from. */
const COMPARED = 7;

function goalTable({ policies }: Forecast, assumed: Assumptions, goal: Goal): Table {
  const authorized = positionsOf(assumed.corps);
  const today = new Float64Array(authorized.length);
  measure(strengthOf(assumed.onHand), today);
  const [now, positions] = [today, authorized].map((each) => each[measureOf(goal)]);
  const compared = policies.length > 1;
  return {
    title: capitalised(goal === "Total" ? "all officers" : officersOf(goal)),
    columns: [
      text("End of"),
      number("Positions", WHOLE),
      number(POLICIES[assumed.policies[0]].name, WHOLE),
      detail(number("Low", WHOLE)),
      detail(number("High", WHOLE)),
      detail(number("90% range", WHOLE)),
      number("Chance short", CHANCE),
      ...(compared
        ? [
            detail(number(POLICIES.current.name, WHOLE)),
            ...["Its low", "Its high"].map((each) => detail(number(each, WHOLE))),
            detail(number("Its chance short", CHANCE)),
          ]
        : []),
    ],
    rows: [
      { values: [fy(assumed.fiscalYear), positions, now, now, now, 0, undefined, now, now, now], look: "total" },
      ...policies[0].map((_, year) => {
        const [own, ...others] = policies.map((years) => years[year].outcomes[measureOf(goal)]);
        const numbers = [own.positions, own.mean, own.p5, own.p95, own.p95 - own.p5, own.chanceShort];
        return {
          values: [
            yearName(assumed, year),
            ...numbers,
            ...others.flatMap((each) => [each.mean, each.p5, each.p95, each.chanceShort]),
          ],
        };
      }),
    ],
  };
}

function fanOf({ title, columns, rows }: Table, placed: Placed): ChartSpec {
  const lines = [1, ...(columns.length > COMPARED ? [COMPARED] : []), 2];
  return {
    title,
    categoryTitle: "End of fiscal year",
    valueTitle: "Officers",
    categories: placed.column(0),
    band: bandSeries(placed, 3, 5),
    lines: columnSeries(placed, lines, ["#000000", ...(lines.length > 2 ? [PALETTE[1]] : []), PALETTE[0]]),
    valueRange: axisFor(rows.flatMap(({ values }) => [...lines, 3, 4].map((column) => Number(values[column])))),
  };
}

function costTables({ policies }: Forecast, assumed: Assumptions): Table[] {
  const headings = [
    POLICIES[assumed.policies[0]].name,
    "Low",
    "High",
    ...assumed.policies.slice(1).map((each) => POLICIES[each].name),
  ];
  const rows = policies[0].flatMap(({ cost }, year) =>
    cost
      ? [{ values: [yearName(assumed, year), cost.mean, cost.p5, cost.p95, policies.at(1)?.[year].cost?.mean] }]
      : [],
  );
  const columns = [
    text("Year"),
    ...headings.map((each, at) => ({ ...number(each, MILLIONS), detail: at === 1 || at === 2 })),
  ];
  return rows.length > 0
    ? [{ title: "Cost by year", note: "At the costs entered, with no inflation.", columns, rows }]
    : [];
}

function lowFillTable({ policies }: Forecast, assumed: Assumptions): Table {
  return {
    title: `Likely to fall below ${share(LOW_FILL)} fill`,
    note: "More likely than not, against the AOC's own positions. A grade with fewer than 10 positions is left out.",
    columns: [
      text("AOC"),
      text("Grade"),
      text("Policy"),
      text("From"),
      detail(text("Worst in")),
      number("Chance then", CHANCE),
      detail(number("Expected then", WHOLE)),
      detail(number("Positions", WHOLE)),
    ],
    rows: policies.flatMap((years, policy) =>
      lowFills(assumed.corps, years).map(({ aoc, goal, first, worst, outcome }) => ({
        aoc,
        values: [
          aoc,
          goalName(goal),
          POLICIES[assumed.policies[policy]].name,
          yearName(assumed, first),
          yearName(assumed, worst),
          outcome.chanceLow,
          outcome.mean,
          outcome.positions,
        ],
      })),
    ),
  };
}

const tablesOf = (result: Forecast, assumed: Assumptions) => ({
  goals: GOALS.map((goal) => goalTable(result, assumed, goal)),
  costs: costTables(result, assumed),
  lowFill: lowFillTable(result, assumed),
});

type Tables = ReturnType<typeof tablesOf>;

function leadSheet(
  result: Forecast,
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
    `Today's officers, followed through ${counted(assumed.replications, "possible future")}. In nine of ten, strength falls between Low and High: the shaded range. Short means fewer officers than positions, so a force that is just right on average is short about half the time.`,
    assumed.stamp,
  );
  page.findings({ ...findings, warnings: forecastWarnings(assumed).join(" ") });
  const draws = page.gallery(goals.length + costs.length);
  page.widenForGallery(goals[0].columns.length);
  goals.forEach((table, index) => draws[index](fanOf(table, page.table(table))));
  for (const table of costs) {
    const placed = page.table(table);
    const series = columnSeries(placed, table.columns.length > 4 ? [1, 4] : [1]);
    const valueRange = axisFor(table.rows.flatMap(({ values }) => values.filter((value) => typeof value === "number")));
    draws[goals.length]({
      title: table.title,
      categoryTitle: "Fiscal year",
      valueTitle: "Dollars",
      categories: placed.column(0),
      lines: series,
      valueRange,
    });
  }
  page.table(lowFill);
  return page.finish();
}

const lookOf = ({ chanceShort }: Outcome): TableRow["look"] =>
  chanceShort >= 0.75 ? "broken" : chanceShort >= 0.25 ? "attention" : undefined;

function gridTable(years: readonly ForecastYear[], assumed: Assumptions, title: string): Table {
  const rowsOf = (aoc?: number) =>
    GOALS.flatMap((goal): TableRow[] => {
      const outcomes = years.map((year) => year.outcomes[measureOf(goal, aoc)]);
      const code = aoc === undefined ? undefined : assumed.corps.specialties[aoc].code;
      const values = [code ?? "Whole corps", goalName(goal), ...outcomes.map(({ chanceShort }) => chanceShort)];
      const label = goal === "Total" ? "total" : undefined;
      return outcomes.some(({ positions }) => positions > 0)
        ? [{ aoc: code, values, looks: [label, label, ...outcomes.map(lookOf)] }]
        : [];
    });
  return {
    title,
    shades: { broken: "75% or more", attention: "25% or more" },
    columns: [text("AOC"), text("Grade"), ...years.map((_, year) => number(yearName(assumed, year), CHANCE))],
    rows: [undefined, ...asListed(assumed.corps)].flatMap(rowsOf),
  };
}

function strengthSheet({ policies }: Forecast, assumed: Assumptions): Sheet {
  const page = new Page(
    "OFM Forecast Strength",
    titled("forecast by AOC and grade", assumed.corpsName),
    `Officers at the end of each fiscal year. Nine futures in ten fall between Low and High. Short means fewer than the AOC's own positions. Fill is ${POLICIES[assumed.policies[0]].clause}. ${FILL_SHADES}`,
    assumed.stamp,
  );
  const columns = assumed.policies.flatMap((policy, at) => [
    number(POLICIES[policy].name, TENTHS),
    ...["low", "high"].map((end) => number(at > 0 ? `Its ${end}` : capitalised(end), WHOLE)),
    number(at > 0 ? "Its chance short" : "Chance short", CHANCE),
  ]);
  const rows = asListed(assumed.corps).flatMap((aoc) =>
    (["Total", ...GRADES] as const).flatMap((band) => {
      const years = policies[0].map((_, year) => policies.map((each) => each[year].outcomes[measureOf(band, aoc)]));
      if (years.flat().every(({ mean, positions }) => mean + positions === 0)) return [];
      return years.map((outcomes, year): TableRow => {
        const numbers = outcomes.flatMap(({ mean, p5, p95, chanceShort }) => [mean, p5, p95, chanceShort]);
        const values = [
          assumed.corps.specialties[aoc].code,
          band,
          yearName(assumed, year),
          outcomes[0].positions,
          ...numbers,
        ];
        const [{ mean, positions }] = outcomes;
        const shade = fillLook(mean, positions);
        return {
          values: [...values, fillOf(mean, positions), mean - positions],
          look: band === "Total" ? "total" : undefined,
          looks: [...values.map(() => undefined), shade, shade],
        };
      });
    }),
  );
  page.only(
    {
      title: "Strength",
      columns: [
        text("AOC"),
        text("Grade"),
        text("End of"),
        number("Positions", WHOLE),
        ...columns,
        number("Expected fill", WHOLE_PERCENT),
        number("Over or under", signed(WHOLE)),
      ],
      rows,
    },
    3,
  );
  return page.finish();
}

function yearsJson(years: readonly ForecastYear[], { corps, fiscalYear }: Assumptions) {
  const spread = ({ mean, sd, p5, p95, chanceShort }: Outcome) => ({ mean, sd, p5, p95, chanceShort });
  return years.map(({ outcomes, cost }, index) => ({
    year: index + 1,
    fiscalYear: fiscalYear + index + 1,
    goals: GOALS.map((goal) => ({
      goal,
      target: outcomes[measureOf(goal)].positions,
      ...spread(outcomes[measureOf(goal)]),
    })),
    strength: asListed(corps).flatMap((aoc) =>
      GRADES.map((grade) => ({ aoc: corps.specialties[aoc].code, grade, ...spread(outcomes[measureOf(grade, aoc)]) })),
    ),
    aocs: asListed(corps).map((aoc) => {
      const total = outcomes[measureOf("Total", aoc)];
      return { aoc: corps.specialties[aoc].code, ...spread(total), chanceLowFill: total.chanceLow };
    }),
    cost,
  }));
}

export function forecastReport(result: Forecast, assumed: Assumptions): Report {
  const { policies, sources } = result;
  const [findings, warnings] = [forecastFindings(result, assumed), forecastWarnings(assumed)];
  const tables = tablesOf(result, assumed);
  const grids = policies.map((years, at) =>
    gridTable(years, assumed, `Chance of being short ${POLICIES[assumed.policies[at]].clause}`),
  );
  const shortfalls = new Page(
    "OFM Forecast Shortfalls",
    titled("the chance of being short", assumed.corpsName),
    "The chance of ending each fiscal year with fewer officers than positions: all of them for the whole corps, and its own for an AOC.",
    assumed.stamp,
  );
  for (const grid of grids) shortfalls.table(grid);
  const all = sum(Object.values(sources) as number[]) || 1;
  return {
    verdict: warnings.length > 0 || lowFills(assumed.corps, policies[0]).length > 0 ? "caution" : "good",
    headline: `Forecast to ${yearName(assumed, policies[0].length - 1)}`,
    findings,
    warnings,
    tables: [grids[0], tables.lowFill, tables.goals[0], ...tables.costs],
    details: ["spread", "futures", "fixed", "current"],
    json: {
      policy: assumed.policies[0],
      replications: assumed.replications,
      yearShock: assumed.shock.sd,
      yearShockAssumed: assumed.shock.from.endsWith(" history"),
      spread: Object.fromEntries(
        Object.entries(sources).map(([source, part]: [string, number]) => [source, part / all]),
      ),
      years: yearsJson(policies[0], assumed),
      current: policies.length > 1 ? { years: yearsJson(policies[1], assumed) } : undefined,
    },
    sheets: [leadSheet(result, assumed, findings, tables), shortfalls.finish(), strengthSheet(result, assumed)],
  };
}
