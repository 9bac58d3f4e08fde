import { greatest, maxIndex, mean, sum } from "d3-array";
import { asListed } from "../../model/corps.ts";
import type { Goal } from "../../model/grades.ts";
import type { Figure } from "../../workbook/figure.ts";
import { GREY, PALETTE } from "../chart.ts";
import type { ExpectedYear } from "../forecast/expected.ts";
import { FILL_IN_CURRENT, REPLANNED } from "../forecast/findings.ts";
import { fillingIn } from "../forecast/trained.ts";
import { subjectOf } from "../outlook/fan.ts";
import { EXCESS, MEASURES_NOTE, UNFILLED, excessIn, gapIn } from "../outlook/gaps.ts";
import { overOrUnder, standing } from "../plan/fill.ts";
import { MILLIONS, WHOLE, tabulate, type Table } from "../table.ts";
import { costSentence } from "../transition/mission.ts";
import { capitalised, counted, figure, fy, joined, money, roughly, said } from "../words.ts";
import { aroundZero } from "./exhibits.ts";
import { GRADE_GOALS, gapText, groupIs, groupName, rounded, weighed, type Basis, type Part } from "./part.ts";
import { yearClosed } from "./today.ts";

// What the plan buys against changing nothing, and where it does worse.

/** A smaller difference, in officers, is not told. */
const LEAST = 2;
const LEAST_DOLLARS = 100_000;

/** A group's officers over its positions in one year, under the plan and if nothing changes. */
interface Pair {
  readonly goal: Goal;
  readonly aoc?: string;
  readonly fiscalYear: number;
  readonly positions: number;
  readonly own: number;
  readonly other: number;
}

type Years = readonly ExpectedYear[];

function pairsOf({ years, assumed }: Basis, unchanged: Years, goal: Goal, aoc?: number): Pair[] {
  return years.map((year, at) => ({
    goal,
    aoc: aoc === undefined ? undefined : assumed.corps.specialties[aoc].code,
    fiscalYear: assumed.fiscalYear + at + 1,
    positions: fillingIn(year, goal, aoc).positions,
    own: rounded(gapIn(year, goal, aoc)),
    other: rounded(gapIn(unchanged[at], goal, aoc)),
  }));
}

const shortBy = (gap: number): number => Math.max(0, -gap);
const gained = ({ own, other }: Pair): number => Math.abs(other) - Math.abs(own);
const shortageEased = ({ own, other }: Pair): number => shortBy(other) - shortBy(own);

/** The pair with the most of something for its size, if that is enough to tell. */
const mostOf = (pairs: readonly Pair[], amount: (pair: Pair) => number): Pair | undefined =>
  greatest(
    pairs.filter((pair) => amount(pair) >= LEAST),
    (pair) => weighed(amount(pair), pair.positions),
  );

const pairSentence = ({ goal, aoc, fiscalYear, own, other }: Pair): string =>
  `In ${fy(fiscalYear)} the plan leaves ${groupName(goal, aoc)} ${gapText(own)}, against ${gapText(other)} if nothing changes.`;

/** The same, where what is compared has been said. */
const briefly = (pair?: Pair): string | undefined =>
  pair &&
  `In ${fy(pair.fiscalYear)}, ${groupIs(pair.goal, pair.aoc)} ${gapText(pair.own)}, against ${gapText(pair.other)}.`;

function gapsFigure({ years, unchanged, assumed }: Basis, goal: Goal): Figure {
  const today = rounded(overOrUnder(standing(assumed.corps, assumed.onHand, goal)));
  const gapsIn = (each: Years) => each.map((year) => rounded(gapIn(year, goal)));
  const plan = { name: "This plan", color: PALETTE[0], values: gapsIn(years) };
  const columns = unchanged
    ? [{ name: "Change nothing", color: GREY, values: gapsIn(unchanged) }, plan]
    : [{ ...plan, values: [today, ...plan.values] }];
  const categories = [...(unchanged ? [] : ["Today"]), ...years.map((_, at) => fy(assumed.fiscalYear + at + 1))];
  const title = `${subjectOf({ goal })} over or short of positions`;
  const ends = columns.map(({ name, values }) => `${name}: ${gapText(values[values.length - 1])}`);
  return {
    title,
    description: `${title}, from ${gapText(today)} today to ${categories[categories.length - 1]}. ${ends.join(". ")}.`,
    categoryTitle: "",
    valueTitle: "Officers",
    categories,
    columns,
    lines: [],
    valueRange: aroundZero(columns.flatMap(({ values }) => values)),
    format: "#,##0",
  };
}

const average = (years: Years, of: (year: ExpectedYear) => number | undefined): number => mean(years, of) ?? 0;
const unfilledIn = ({ unfilled }: ExpectedYear) => unfilled;
const costIn = ({ cost }: ExpectedYear) => cost?.expected;

function averagesTable({ years, unchanged, assumed }: Basis): Table {
  const rows = [
    { label: UNFILLED, of: unfilledIn, format: WHOLE },
    { label: EXCESS, of: excessIn, format: WHOLE },
    ...(years[0].cost ? [{ label: "Cost", of: costIn, format: MILLIONS }] : []),
  ];
  return tabulate(rows, {
    title: `Unfilled positions, officers over strength and any cost, in an average year${unchanged ? ", under the plan and if nothing changes" : ""}`,
    row: ({ format }) => ({ format }),
    columns: [
      { key: "label", heading: `Average year to ${fy(assumed.fiscalYear + years.length)}` },
      { key: "plan", heading: "This plan", format: WHOLE, value: ({ of }) => average(years, of) },
      unchanged !== undefined && {
        key: "unchanged",
        heading: "Change nothing",
        format: WHOLE,
        value: ({ of }) => average(unchanged, of),
      },
    ],
  });
}

/** A measure of an average year in a sentence, under the side of the comparison that it falls on. */
function compared(
  { years }: Basis,
  unchanged: Years,
  of: (year: ExpectedYear) => number,
  words: (count: number) => string,
) {
  const own = Math.round(average(years, of));
  const other = Math.round(average(unchanged, of));
  const sentence = `${words(own)}, against ${figure(other, 0)}.`;
  return { better: own < other && sentence, worse: own > other && sentence };
}

/** Next year's cost, or that there is none. */
export function costSentences({ planned, unchanged }: Basis): string {
  const other = unchanged?.[0].cost?.expected;
  return joined(
    costSentence(planned) ?? "No costs are entered, so the plan has no price.",
    other !== undefined && `Changing nothing would cost ${money(other)}.`,
  );
}

export interface Gain extends Part {
  /** The finding and its chief drawback, for the first slide. */
  readonly inShort: string;
}

function notesOf({ unchanged }: Basis): string[] {
  return said(
    `Each year's numbers are on OFM Outlook, under "${unchanged ? "Against changing nothing" : "Over or under positions"}". The averages are on OFM Briefing.`,
    MEASURES_NOTE,
    REPLANNED,
    unchanged
      ? "Change nothing keeps the hires and rates under Current, every year, on the same random numbers."
      : `To compare with changing nothing: ${FILL_IN_CURRENT}`,
  );
}

/** With no practice to compare with, it says what becomes of the largest gap. */
function uncompared(basis: Basis): Gain {
  const { years, assumed } = basis;
  const todayIn = (goal: Goal) => standing(assumed.corps, assumed.onHand, goal);
  const gapsOf = (goal: Goal) => [overOrUnder(todayIn(goal)), ...years.map((year) => gapIn(year, goal))].map(Math.abs);
  const goal = greatest(GRADE_GOALS, (each) => weighed(Math.max(...gapsOf(each)), todayIn(each).positions)) ?? "Total";
  const worst = maxIndex(gapsOf(goal)) - 1;
  // The year cited is the worst one. If that is today, it is the one that closes the gap, or else the last.
  const at = [worst, yearClosed(basis, goal)].find((index) => index >= 0) ?? years.length - 1;
  const finding = `${capitalised(groupIs(goal))} ${gapText(overOrUnder(todayIn(goal)))} today, and ${gapText(gapIn(years[at], goal))} in ${fy(assumed.fiscalYear + at + 1)} under the plan.`;
  const unknown =
    "This year's hires and promotion rates are not entered, so the plan cannot be set against changing nothing.";
  return {
    heading: "Where the plan leads",
    finding,
    inShort: joined(finding, unknown),
    text: [
      unknown,
      "Losses vary, so even a grade that is at strength on average has unfilled positions in some years.",
    ],
    table: averagesTable(basis),
    figures: [gapsFigure(basis, goal)],
    notes: notesOf(basis),
  };
}

function againstNothing(basis: Basis, unchanged: Years): Gain {
  const { years, assumed } = basis;
  const grades = GRADE_GOALS.flatMap((goal) => pairsOf(basis, unchanged, goal));
  // An AOC over its own positions may be filling immaterial ones, so only its shortages count.
  const aocs = asListed(assumed.corps).flatMap((aoc) => pairsOf(basis, unchanged, "Total", aoc));
  // One good year of a grade that does no better over them all would be a misleading headline.
  const gainsOverall = ({ goal }: Pair) => sum(grades, (pair) => (pair.goal === goal ? gained(pair) : 0)) > 0;
  // The headline goes by the number of officers as well as by their share of the grade.
  const best = greatest(
    grades.filter((pair) => gained(pair) >= LEAST && gainsOverall(pair)),
    (pair) => gained(pair) * weighed(gained(pair), pair.positions),
  );
  const otherGrades = grades.filter(({ goal }) => goal !== best?.goal);
  const shorter = mostOf([...grades, ...aocs], (pair) => -shortageEased(pair));
  const furtherOver = mostOf(grades, (pair) => (pair.own > 0 ? -gained(pair) : 0));
  const positionsAre = (count: number) => counted(count, "position is", "positions are");
  const unfilled = compared(
    basis,
    unchanged,
    unfilledIn,
    (count) => `In an average year, ${positionsAre(count)} unfilled`,
  );
  const excess = compared(basis, unchanged, excessIn, (count) => `Officers over strength average ${figure(count, 0)}`);
  const moreDollars = average(years, costIn) - average(unchanged, costIn);
  const better = said(
    unfilled.better,
    excess.better,
    briefly(mostOf(otherGrades, gained)),
    briefly(mostOf(aocs, shortageEased)),
  );
  const worse = said(
    unfilled.worse,
    briefly(shorter),
    excess.worse,
    briefly(furtherOver),
    moreDollars >= LEAST_DOLLARS && `It costs ${roughly(moreDollars)} more in an average year.`,
  );
  const finding = best
    ? pairSentence(best)
    : `Through ${fy(assumed.fiscalYear + years.length)}, no grade is on the whole much nearer its positions than if nothing changes.`;
  return {
    heading: "What the plan buys",
    finding,
    inShort: joined(
      finding,
      unfilled.better,
      worse.length > 0 && `But ${worse[0][0].toLowerCase()}${worse[0].slice(1)}`,
    ),
    text: said(
      better.length > 0 && `Better than changing nothing: ${joined(...better)}`,
      worse.length > 0
        ? `Worse: ${joined(...worse)}`
        : "In no year is any grade, or any AOC, worse off by more than an officer.",
      assumed.blanks.length > 0 &&
        "Where this year's practice is not entered, changing nothing follows the long-run plan.",
    ),
    table: averagesTable(basis),
    figures: [gapsFigure(basis, (best ?? shorter ?? furtherOver)?.goal ?? "Total")],
    notes: notesOf(basis),
  };
}

export function gainPart(basis: Basis): Gain {
  const gain = basis.unchanged ? againstNothing(basis, basis.unchanged) : uncompared(basis);
  const averaged = basis.assumed.scenarios.length > 1 && "These are averages over the futures, by their chances.";
  return { ...gain, text: said(...gain.text, averaged) };
}
