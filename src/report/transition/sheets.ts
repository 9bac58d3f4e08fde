import { sum } from "d3-array";
import type { Path } from "../../analysis/transition/path.ts";
import { asListed, cellAt, goalTarget, named, rowOf } from "../../model/corps.ts";
import { GOALS, GRADES, sumOver } from "../../model/grades.ts";
import { strengthOf, type Force } from "../../model/projection.ts";
import type { Sheet } from "../../workbook/sheet.ts";
import { countIn } from "../decisions.ts";
import { PALETTE, Page, axisFor, columnSeries } from "../page.ts";
import { goalName } from "../plan-tables.ts";
import type { Findings, LinkedList } from "../report.ts";
import { TRANSITION } from "../sheet-names.ts";
import { TENTHS, WHOLE, number, text, type Table, type TableRow } from "../table.ts";
import { titled } from "../words.ts";
import { decisionsOf, shownFuture, yearName, type Planned } from "./planned.ts";

const yearColumns = (planned: Planned) =>
  planned.paths[0].years.map((_, index) => number(yearName(planned, index + 1), TENTHS));

/** Nothing, with one future. */
const inLikeliest = (planned: Planned): string =>
  planned.model.outlooks.length > 1 ? ` This shows ${shownFuture(planned)}.` : "";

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
    TRANSITION,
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
  return page.finish({ print: { portrait: true, onePage: false } });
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
      ...releases.map((place): TableRow => {
        const { aoc, grade, year } = named(corps, place);
        const counts = forces.map((force) => force.separations[cellAt(place)]);
        return { look: "attention", values: [`Release ${aoc} ${grade}, year ${year}`, ...counts, 0] };
      }),
    ],
  };
}

export function decisionsSheet(planned: Planned): Sheet {
  const {
    model: { outlooks },
    paths,
    stamp,
  } = planned;
  const others = outlooks.length > 1 ? `${inLikeliest(planned)} The others follow it.` : "";
  const page = new Page(
    "OFM Transition Decisions",
    "Decisions year by year",
    `Officers to hire, promote, transfer and release in each fiscal year, beside the steady state that the plan is heading for. After the first year, all but hires are expected numbers.${others}`,
    stamp,
  );
  const [first, ...rest] = outlooks.map(({ name, steady }, at) =>
    decisionsTable(planned, paths[at], steady, `If the future is "${name}"`),
  );
  page.only(first, 1);
  for (const table of rest) page.table(table);
  return page.finish();
}

export function strengthSheet(planned: Planned): Sheet {
  const {
    model: { corps, onHand, outlooks },
    paths: [{ years }],
    stamp,
  } = planned;
  const strengths = [strengthOf(onHand), ...years.map(({ force }) => force.strength), outlooks[0].steady.strength];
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
