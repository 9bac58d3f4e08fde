import { sum } from "d3-array";
import { GOALS } from "../../model/grades.ts";
import type { ExpectedForecast, ExpectedYear } from "../forecast/expected.ts";
import type { Assumptions } from "../forecast/findings.ts";
import { fillingIn } from "../forecast/trained.ts";
import { overOrUnder, standing } from "../plan/fill.ts";
import { MILLIONS, WHOLE, tabulate, type NumberFormat, type Table } from "../table.ts";
import { fy, joined } from "../words.ts";
import { subjectOf } from "./fan.ts";

// How far the corps is from its positions in each year, under the plan and if nothing changes.

/** Expected officers less positions. */
export function gapIn(...group: Parameters<typeof fillingIn>): number {
  const { expected, positions } = fillingIn(...group);
  return expected - positions;
}

/** The mean number of officers beyond their grade's positions. One grade's shortage cancels none of them. */
export const excessIn = (year: ExpectedYear): number =>
  sum(GOALS, (goal) => {
    const { miss, shortfall } = fillingIn(year, goal);
    return goal === "Total" ? 0 : miss - shortfall;
  });

export const UNFILLED = "Unfilled positions";
export const EXCESS = "Officers over strength";

export const MEASURES_NOTE =
  "A position is unfilled if it has no officer of its grade, or no trained officer of its AOC. Officers over strength are those beyond their grade's positions. Both are averages over good and bad years.";

interface Measure {
  readonly label: string;
  readonly today?: number;
  readonly of: (year: ExpectedYear) => number | undefined;
  readonly format: NumberFormat;
}

export function gapsByYear({ policies }: ExpectedForecast, { corps, onHand, fiscalYear }: Assumptions): Table {
  const isCompared = policies.length > 1;
  const measures: Measure[] = [
    ...GOALS.map((goal) => ({
      label: subjectOf({ goal }),
      today: overOrUnder(standing(corps, onHand, goal)),
      of: (year: ExpectedYear) => gapIn(year, goal),
      format: WHOLE,
    })),
    { label: UNFILLED, of: ({ unfilled }) => unfilled, format: WHOLE },
    { label: EXCESS, of: excessIn, format: WHOLE },
  ];
  if (isCompared && policies[0][0].cost)
    measures.push({ label: "Cost of the year", of: ({ cost }) => cost?.expected, format: MILLIONS });
  const rows = measures.flatMap((measure) =>
    policies.map((years, at) => ({
      ...measure,
      years,
      ...(at > 0 && { label: "   if nothing changes", today: undefined }),
    })),
  );
  return tabulate(rows, {
    title: isCompared ? "Against changing nothing" : "Over or under positions",
    note: joined("Each grade's number is its expected officers less its positions.", MEASURES_NOTE),
    row: ({ format }) => ({ format }),
    columns: [
      { key: "label", heading: "Under the plan" },
      { key: "today", heading: "Today", format: WHOLE },
      policies[0].map((_, at) => ({
        key: `year${at + 1}`,
        heading: fy(fiscalYear + at + 1),
        format: WHOLE,
        value: ({ of, years }) => of(years[at]),
      })),
    ],
  });
}
