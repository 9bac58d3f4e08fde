import { group, sum } from "d3-array";
import type { Path } from "../../analysis/transition/path.ts";
import { asListed, cellAt, goalTarget, named, rowOf, type Corps } from "../../model/corps.ts";
import { GOALS, GRADES, sumOver } from "../../model/grades.ts";
import { corpsIn } from "../../model/years-ahead.ts";
import { strengthOf, type Force } from "../../model/projection.ts";
import type { Sheet } from "../../workbook/sheet.ts";
import { Page } from "../page.ts";
import { countIn } from "../plan/decisions.ts";
import { FILL_SHADES, fillLook, fillOf, standing } from "../plan/fill.ts";
import { goalName } from "../plan/tables.ts";
import type { Findings, LinkedList } from "../report.ts";
import { PALETTE, axisFor, columnSeries } from "../series.ts";
import {
  TENTHS,
  WHOLE,
  WHOLE_PERCENT,
  number,
  signed,
  text,
  type NumberFormat,
  type Table,
  type TableRow,
} from "../table.ts";
import { titled } from "../words.ts";
import { decisionsOf, shownFuture, yearName, type Planned } from "./planned.ts";

const yearColumns = (planned: Planned) =>
  planned.paths[0].years.map((_, index) => number(yearName(planned, index + 1), TENTHS));

/** Nothing, with one future. */
const inLikeliest = (planned: Planned): string =>
  planned.model.scenarios.length > 1 ? ` This shows ${shownFuture(planned)}.` : "";

function goalTable(planned: Planned, goal: number, compared: boolean): Table {
  const {
    model: { corps, onHand },
    paths: [path],
    baseline,
  } = planned;
  const today = strengthOf(onHand);
  const now = sum(corps.specialties, (_, aoc) => sumOver(GOALS[goal], (grade) => today[rowOf(aoc, grade)]));
  const headings = ["Positions", "Transition plan", ...(compared ? ["Just the steady plan"] : [])];
  return {
    title: `${goalName(GOALS[goal])} strength`,
    columns: [text("End of"), ...headings.map((heading) => number(heading, WHOLE))],
    rows: [
      { values: [yearName(planned, 0), goalTarget(corps, GOALS[goal]), now, now] },
      ...path.years.map(({ goals }, year) => ({
        values: [
          yearName(planned, year + 1),
          goals[goal].target,
          goals[goal].achieved,
          baseline.years[year].goals[goal].achieved,
        ],
      })),
    ],
  };
}

/** With `compared`, the charts also show the baseline. */
export function leadSheet(planned: Planned, findings: Findings, tables: readonly Table[], compared: boolean): Sheet {
  const page = new Page(
    "OFM Transition",
    titled("from today's force to the objective force", planned.corpsName),
    `Expected strength at the end of each fiscal year under the transition plan.${inLikeliest(planned)}`,
    planned.stamp,
  );
  page.findings(findings);
  const draws = page.gallery(GOALS.length);
  page.widenForGallery(tables[0].columns.length);
  for (const table of tables) page.table(table);
  GOALS.forEach((_, goal) => {
    const table = goalTable(planned, goal, compared);
    const placed = page.table(table);
    const lines = compared ? [1, 3, 2] : [1, 2];
    draws[goal]({
      title: table.title,
      categoryTitle: "End of fiscal year",
      valueTitle: "Officers",
      categories: placed.column(0),
      lines: columnSeries(placed, lines, ["#000000", ...(compared ? [PALETTE[1]] : []), PALETTE[0]]),
      valueRange: axisFor(table.rows.flatMap(({ values }) => lines.map((column) => Number(values[column])))),
    });
  });
  return page.finish();
}

function decisionsTable(planned: Planned, { years }: Path, steady: Force, title: string): Table {
  const { corps, separations } = planned.model;
  const forces = years.map(({ force }) => force);
  const releases = separations.filter((place) => forces.some((force) => force.separations[cellAt(place)] > 1e-6));
  return {
    title,
    columns: [text("Decision"), ...yearColumns(planned), number("Steady state", TENTHS)],
    rows: [
      ...decisionsOf(planned).all.map((decision) => ({
        values: [decision.label, ...[...forces, steady].map((force) => countIn(force, decision))],
      })),
      ...[...group(releases, (place) => rowOf(place.aoc, place.grade)).values()].flatMap((places): TableRow[] => {
        const { aoc, grade } = named(corps, places[0]);
        const counts = forces.map((force) => sum(places, (place) => force.separations[cellAt(place)]));
        return counts.some((count) => count >= 0.05)
          ? [{ look: "attention", values: [`Release ${aoc} ${grade}`, ...counts, 0] }]
          : [];
      }),
    ],
  };
}

export function decisionsSheet(planned: Planned): Sheet {
  const {
    model: { scenarios },
    paths,
    stamp,
  } = planned;
  const others = scenarios.length > 1 ? `${inLikeliest(planned)} The others follow it.` : "";
  const page = new Page(
    "OFM Transition Decisions",
    "Decisions year by year",
    `Officers to hire, promote, transfer and release in each fiscal year, beside the steady state that the plan is heading for. After the first year, all but hires are expected numbers.${others}`,
    stamp,
  );
  const [first, ...rest] = scenarios.map(({ name, steady }, at) =>
    decisionsTable(planned, paths[at], steady, `If the future is "${name}"`),
  );
  page.only(first, 1);
  for (const table of rest) page.table(table);
  return page.finish();
}

/** `wanted` and `strengths` are the positions and the officers of each column after the first two. */
function fillTables(
  wanted: readonly Corps[],
  strengths: readonly ArrayLike<number>[],
  columns: Table["columns"],
): Table[] {
  const lines = [undefined, ...asListed(wanted[0])].flatMap((aoc) =>
    GOALS.map((goal) => ({
      labels: [aoc === undefined ? "Corps" : wanted[0].specialties[aoc].code, goalName(goal)],
      years: wanted.map((corps, at) => standing(corps, strengths[at], goal, aoc)),
    })),
  );
  const table = (title: string, format: NumberFormat, of: typeof fillOf): Table => ({
    title,
    note: `An AOC is set against its own positions in that year, and the corps against all. ${FILL_SHADES}`,
    columns: columns.map((column) => (column.format ? { ...column, format } : column)),
    rows: lines
      .filter(({ years }) => years.some(({ positions }) => positions > 0))
      .map(({ labels, years }) => ({
        values: [...labels, ...years.map(({ officers, positions }) => of(officers, positions))],
        looks: [undefined, undefined, ...years.map(({ officers, positions }) => fillLook(officers, positions))],
      })),
  });
  return [
    table("Fill", WHOLE_PERCENT, fillOf),
    table("Over or under", signed(WHOLE), (officers, positions) => officers - positions),
  ];
}

export function strengthSheet(planned: Planned): Sheet {
  const {
    model: { corps, onHand, scenarios },
    paths: [{ years }],
    stamp,
  } = planned;
  const strengths = [strengthOf(onHand), ...years.map(({ force }) => force.strength), scenarios[0].steady.strength];
  const page = new Page(
    "OFM Transition Strength",
    "Strength year by year",
    `Officers by AOC and grade at the end of each fiscal year.${inLikeliest(planned)}`,
    stamp,
  );
  const rows = asListed(corps).flatMap((aoc) =>
    ([...GRADES, "Total"] as const).map((band): TableRow => ({
      values: [
        corps.specialties[aoc].code,
        band,
        ...strengths.map((each) => sumOver(band, (grade) => each[rowOf(aoc, grade)])),
      ],
      look: band === "Total" ? "total" : undefined,
    })),
  );
  const columns = [
    text("AOC"),
    text("Grade"),
    number("Today", TENTHS),
    ...yearColumns(planned),
    number("Steady state", TENTHS),
  ];
  page.only({ title: "Strength", columns, rows }, 2);
  const wanted = [
    corps,
    ...years.map((_, year) => corpsIn(corps, scenarios[0].rows, year + 1)),
    corpsIn(corps, scenarios[0].rows, Infinity),
  ];
  for (const table of fillTables(wanted, strengths, columns)) page.table(table);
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
