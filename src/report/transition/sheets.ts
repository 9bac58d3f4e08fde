import { group, sum } from "d3-array";
import type { Path } from "../../analysis/transition/path.ts";
import { asListed, cellAt, hasTraining, named, rowOf, type Corps } from "../../model/corps.ts";
import { GOALS, GRADES, sumOver } from "../../model/grades.ts";
import { corpsIn } from "../../model/years-ahead.ts";
import { type Force } from "../../model/projection.ts";
import type { Sheet } from "../../workbook/sheet.ts";
import { BLACK, PALETTE, axisFor, chartOf } from "../chart.ts";
import { Page } from "../page.ts";
import { countIn } from "../plan/decisions.ts";
import { FILL_SHADES, fillLook, fillOf, overOrUnder, standing } from "../plan/fill.ts";
import { goalName } from "../plan/tables.ts";
import type { Findings, LinkedList } from "../report.ts";
import { TENTHS, WHOLE, WHOLE_PERCENT, numbersIn, signed, tabulate, type NumberFormat, type Table } from "../table.ts";
import { titled } from "../words.ts";
import { decisionsOf, shownScenario, yearName, type Planned } from "./planned.ts";

/** The key and heading of a column for each plan year, and then for the steady state. */
const periodsOf = (planned: Planned) => [
  ...planned.paths[0].years.map((_, index) => ({ key: `year${index + 1}`, heading: yearName(planned, index + 1) })),
  { key: "steady", heading: "Long run" },
];

/** Says which authorization scenario is shown. It is empty if there is only one. */
const inLikeliest = (planned: Planned): string =>
  planned.model.scenarios.length > 1 ? ` This shows ${shownScenario(planned)}.` : "";

function goalTable(planned: Planned, goal: number, compared: boolean): Table {
  const { model, paths, baseline } = planned;
  const today = standing(model.corps, model.onHand, GOALS[goal]);
  const rows = [
    { planYear: 0, target: today.positions, achieved: today.officers, baseline: today.officers },
    ...paths[0].years.map(({ goals }, year) => ({
      planYear: year + 1,
      ...goals[goal],
      baseline: baseline.years[year].goals[goal].achieved,
    })),
  ];
  return tabulate(rows, {
    title: `${goalName(GOALS[goal])} strength`,
    columns: [
      { key: "year", heading: "End of", value: ({ planYear }) => yearName(planned, planYear) },
      { key: "target", heading: "Positions", format: WHOLE },
      {
        key: "achieved",
        heading: model.scenarios.length > 1 ? `If "${model.scenarios[0].name}"` : "Expected",
        format: WHOLE,
      },
      compared && { key: "baseline", heading: "Just the long-run plan", format: WHOLE },
    ],
  });
}

/** With `compared`, the charts also show the baseline. */
export function leadSheet(planned: Planned, findings: Findings, tables: readonly Table[], compared: boolean): Sheet {
  const page = new Page(
    "OFM Transition",
    titled("from today's force to the objective force", planned.corpsName),
    `Expected strength at the end of each fiscal year under the transition plan.${planned.paths.length > 1 ? ` The charts, and each grade's table, show ${shownScenario(planned)}.` : ""}`,
    planned.stamp,
  );
  page.findings(findings);
  const draws = page.gallery(GOALS.length);
  page.widenForGallery(tables[0].columns.length);
  for (const table of tables) page.table(table);
  GOALS.forEach((_, goal) => {
    const table = goalTable(planned, goal, compared);
    const placed = page.table(table);
    const lines = [
      { key: "target", color: BLACK },
      ...(compared ? [{ key: "baseline", color: PALETTE[1] }] : []),
      { key: "achieved", color: PALETTE[0] },
    ];
    const keys = lines.map(({ key }) => key);
    const chart = chartOf(placed, {
      title: table.title,
      categoryTitle: "End of fiscal year",
      valueTitle: "Officers",
      categories: "year",
      lines,
      valueRange: axisFor(numbersIn(table, keys)),
    });
    draws[goal](chart);
  });
  return page.finish();
}

function decisionsTable(planned: Planned, { years }: Path, steady: Force, title: string): Table {
  const { corps, separations } = planned.model;
  const forces = years.map(({ force }) => force);
  const decisions = decisionsOf(planned).all.map((decision) => ({
    label: decision.label,
    counts: [...forces, steady].map((force) => countIn(force, decision)),
    isRelease: false,
  }));
  const used = separations.filter((place) => forces.some((force) => force.separations[cellAt(place)] > 1e-6));
  const releases = [...group(used, (place) => rowOf(place.aoc, place.grade)).values()].flatMap((places) => {
    const { aoc, grade } = named(corps, places[0]);
    const counts = forces.map((force) => sum(places, (place) => force.separations[cellAt(place)]));
    return counts.some((count) => count >= 0.05)
      ? { label: `Release ${aoc} ${grade}`, counts: [...counts, 0], isRelease: true }
      : [];
  });
  return tabulate([...decisions, ...releases], {
    title,
    row: ({ isRelease }) => ({ look: isRelease ? "attention" : undefined }),
    columns: [
      { key: "label", heading: "Decision" },
      periodsOf(planned).map((period, at) => ({ ...period, format: TENTHS, value: ({ counts }) => counts[at] })),
    ],
  });
}

export function decisionsSheet(planned: Planned): Sheet {
  const {
    model: { corps, scenarios },
    paths,
    stamp,
  } = planned;
  const others = scenarios.length > 1 ? `${inLikeliest(planned)} The others follow it.` : "";
  const later = corps.sources
    ? "Awards are counted in the year that they are made. After the first year, the figures are expected numbers."
    : "After the first year, all but hires are expected numbers.";
  const page = new Page(
    "OFM Transition Decisions",
    "Decisions year by year",
    `Officers to hire, promote, transfer and release in each fiscal year, beside the long run that the plan is heading for. ${later}${others}`,
    stamp,
  );
  const [first, ...rest] = scenarios.map(({ name, steady }, at) =>
    decisionsTable(planned, paths[at], steady, `If the future is "${name}"`),
  );
  page.only(first, 1);
  for (const table of rest) page.table(table);
  return page.finish();
}

/** The officers and positions of today, of each plan year, and of the steady state. */
function strengthsOf(planned: Planned) {
  const { corps, onHand, scenarios } = planned.model;
  const [{ years }] = planned.paths;
  const [{ rows, steady }] = scenarios;
  const later = periodsOf(planned).map((period, at) => ({
    ...period,
    stock: years.at(at)?.force ?? steady,
    corps: corpsIn(corps, rows, at < years.length ? at + 1 : Infinity),
  }));
  return [{ key: "today", heading: "Today", stock: onHand, corps }, ...later];
}

type Strengths = ReturnType<typeof strengthsOf>;

function strengthTable(corps: Corps, periods: Strengths, of: "strength" | "trainees"): Table {
  const rows = asListed(corps)
    .flatMap((aoc) =>
      ([...GRADES, "Total"] as const).map((band) => {
        const counts = periods.map(({ stock }) => sumOver(band, (grade) => stock[of][rowOf(aoc, grade)]));
        return { aoc, band, counts };
      }),
    )
    .filter(({ counts }) => of === "strength" || counts.some((count) => count >= 0.05));
  return tabulate(rows, {
    title: of === "strength" ? "Strength" : "Of those, in training",
    row: ({ band }) => ({ look: band === "Total" ? "total" : undefined }),
    columns: [
      { key: "aoc", heading: "AOC", value: ({ aoc }) => corps.specialties[aoc].code },
      { key: "band", heading: "Grade" },
      periods.map(({ key, heading }, at) => ({ key, heading, format: TENTHS, value: ({ counts }) => counts[at] })),
    ],
  });
}

function fillTables(corps: Corps, periods: Strengths): Table[] {
  const rows = [undefined, ...asListed(corps)]
    .flatMap((aoc) =>
      GOALS.map((goal) => ({
        aoc,
        goal,
        standings: periods.map((period) => standing(period.corps, period.stock, goal, aoc)),
      })),
    )
    .filter(({ standings }) => standings.some(({ positions }) => positions > 0));
  const basis = hasTraining(corps)
    ? "An AOC's trained officers are set against its own positions in that year. The corps, with its trainees, is set against all."
    : "An AOC is set against its own positions in that year, and the corps against all.";
  const table = (title: string, format: NumberFormat, of: typeof fillOf): Table =>
    tabulate(rows, {
      title,
      note: `${basis} ${FILL_SHADES}`,
      columns: [
        { key: "aoc", heading: "AOC", value: ({ aoc }) => (aoc === undefined ? "Corps" : corps.specialties[aoc].code) },
        { key: "goal", heading: "Grade", value: ({ goal }) => goalName(goal) },
        periods.map(({ key, heading }, at) => ({
          key,
          heading,
          format,
          value: ({ standings }) => of(standings[at]),
          look: ({ standings }) => fillLook(standings[at]),
        })),
      ],
    });
  return [table("Fill", WHOLE_PERCENT, fillOf), table("Over or under", signed(WHOLE), overOrUnder)];
}

export function strengthSheet(planned: Planned): Sheet {
  const { corps } = planned.model;
  const periods = strengthsOf(planned);
  const page = new Page(
    "OFM Transition Strength",
    "Strength year by year",
    `Officers by AOC and grade at the end of each fiscal year${hasTraining(corps) ? ", trainees included" : ""}.${inLikeliest(planned)}`,
    planned.stamp,
  );
  page.only(strengthTable(corps, periods, "strength"), 2);
  if (hasTraining(corps)) page.table(strengthTable(corps, periods, "trainees"));
  for (const table of fillTables(corps, periods)) page.table(table);
  return page.finish();
}

export function risksSheet(
  planned: Planned,
  spells: Table,
  warnings: readonly string[],
  lists: readonly LinkedList[],
): Sheet {
  const page = new Page("OFM Transition Risks", spells.title, `${spells.note}${inLikeliest(planned)}`, planned.stamp);
  page.only(spells);
  if (warnings.length > 0) page.section("To bear in mind");
  for (const warning of warnings) page.paragraph(warning);
  page.gap();
  page.lists(lists);
  return page.finish();
}
