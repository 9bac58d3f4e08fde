import { sum } from "d3-array";
import { hasTraining, type Corps } from "../../model/corps.ts";
import { GRADES } from "../../model/grades.ts";
import { selectedBy, type Force } from "../../model/projection.ts";
import type { ExpectedYear } from "../forecast/expected.ts";
import { fillingIn } from "../forecast/trained.ts";
import { FIELD_GRADES, totalOf } from "../plan/decisions.ts";
import { SHADES, fillLook, fillOf } from "../plan/fill.ts";
import {
  CHANCE,
  MILLIONS,
  WHOLE,
  WHOLE_PERCENT,
  tabulate,
  type NumberFormat,
  type Shade,
  type Table,
} from "../table.ts";
import { releasedIn, yearName, type Planned } from "../transition/planned.ts";
import { futuresNote } from "../transition/transition.ts";
import { fy, joined } from "../words.ts";
import type { Outlook } from "./outlook.ts";

// The outlook's tables. Each has a column for today and for every plan year, so that they line up on the sheet.

export function fillByYear(outlook: Outlook): Table {
  const rows = [undefined, ...outlook.aocs].map((aoc) => ({ aoc, years: outlook.yearsOf("Total", aoc) }));
  return tabulate(rows, {
    title: "Fill by AOC and fiscal year",
    note: outlook.hasTraining
      ? "An AOC's trained officers are set against its own positions. The corps, with its trainees, is set against all."
      : "An AOC is set against its own positions, and fills immaterial and THS ones too. The corps is set against all.",
    shades: SHADES,
    attentionFirst: true,
    row: ({ aoc }) => ({ aoc }),
    columns: [
      {
        key: "aoc",
        heading: "AOC",
        value: ({ aoc }) => aoc ?? "Corps",
        look: ({ aoc }) => (aoc === undefined ? "total" : undefined),
      },
      rows[0].years.map(({ fiscalYear }, at) => ({
        key: `year${at}`,
        heading: at === 0 ? "Today" : fy(fiscalYear),
        format: WHOLE_PERCENT,
        value: ({ years }) => fillOf(years[at]),
        look: ({ years }) => fillLook(years[at]),
      })),
    ],
  });
}

interface Measure {
  readonly label: string;
  readonly today?: number;
  /** By plan year. */
  readonly values: readonly (number | undefined)[];
  readonly format?: NumberFormat;
  readonly look?: Shade;
}

export const selectedFor = ({ boards }: Corps, force: Force, grade: number): number =>
  sum(boards, (board, at) => (board.grade === grade ? selectedBy(force, at) : 0));

function decisionMeasures({ model: { corps }, paths: [{ years }] }: Planned): Measure[] {
  const measure = (label: string, of: (force: Force) => number) => ({
    label,
    values: years.map(({ force }) => of(force)),
  });
  const selections = FIELD_GRADES.map((grade) =>
    measure(`Select for ${GRADES[grade]}`, (force) => selectedFor(corps, force, grade)),
  );
  const ifAny = [
    measure("Awards", ({ awards }) => totalOf(awards)),
    measure("Train into another AOC", ({ transfers }) => totalOf(transfers)),
    measure("Release", releasedIn),
  ].filter(({ values }) => values.some((count) => count >= 0.5));
  return [{ ...measure("Hires", ({ hires }) => totalOf(hires)), today: hiresToday(corps) }, ...selections, ...ifAny];
}

/** Nothing unless every entry point has a Current. */
export function hiresToday({ entries }: Corps): number | undefined {
  const current = entries.map((entry) => entry.current);
  return current.every((count) => count !== undefined) ? totalOf(current) : undefined;
}

export function yearByYear(planned: Planned, years: readonly ExpectedYear[], outlook: Outlook): Table {
  const [today] = outlook.yearsOf("Total");
  const totals = years.map((year) => fillingIn(year, "Total"));
  const cost = (label: string, of: "expected" | "p5" | "p95") => ({
    label,
    values: years.map((year) => year.cost?.[of]),
    format: MILLIONS,
  });
  const measures: Measure[] = [
    ...decisionMeasures(planned),
    { label: "Positions", today: today.positions, values: totals.map(({ positions }) => positions) },
    { label: "Expected", today: today.officers, values: totals.map(({ expected }) => expected), look: "total" },
    { label: "Low end", values: totals.map(({ p5 }) => p5) },
    { label: "High end", values: totals.map(({ p95 }) => p95) },
    { label: "Chance of a shortage", values: totals.map(({ chanceShort }) => chanceShort), format: CHANCE },
    ...(years[0].cost
      ? [cost("Cost", "expected"), cost("Low end of cost", "p5"), cost("High end of cost", "p95")]
      : []),
  ];
  return tabulate(measures, {
    title: "Year by year",
    note: joined(
      `Expected is the corps' strength at the end of the year${hasTraining(planned.model.corps) ? ", with its trainees" : ""}. The low and high ends are those of its likely range (90%).`,
      `Decisions after ${yearName(planned, 1)} are to be planned again each year.`,
      futuresNote(planned),
    ),
    row: ({ format, look }) => ({ format, look }),
    columns: [
      { key: "label", heading: "Whole corps" },
      { key: "today", heading: "Today", format: WHOLE },
      years.map((_, at) => ({
        key: `year${at + 1}`,
        heading: yearName(planned, at + 1),
        format: WHOLE,
        value: ({ values }) => values[at],
      })),
    ],
  });
}
