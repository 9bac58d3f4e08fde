import { groups, sum } from "d3-array";
import { asListed, authorizedIn, hasTraining, type Corps } from "../../model/corps.ts";
import type { Goal } from "../../model/grades.ts";
import { listed } from "../../model/listed.ts";
import type { Figure } from "../../workbook/figure.ts";
import { overAndUnder } from "../chart.ts";
import { delayedIn } from "../forecast/trained.ts";
import { gapIn } from "../outlook/gaps.ts";
import { fillOf, overOrUnder, shortages, standing, traineesIn } from "../plan/fill.ts";
import { WHOLE_PERCENT, excelFormat, show } from "../table.ts";
import { delaySentence } from "../transition/delays.ts";
import { capitalised, counted, figure, fy, joined, officersOf, said } from "../words.ts";
import { shortLabel, strengthPart } from "./exhibits.ts";
import { GRADE_GOALS, officersCounted, weighed, type Basis, type Part } from "./part.ts";

// Today's largest gaps, over as well as under.

const MOST_TOLD = 3;
const AOCS_CHARTED = 8;
/** A gap is told if it weighs this share of the largest. The largest on each side needs only half that. */
const TOLD_FROM = 0.5;

interface Gap {
  readonly goal: Goal;
  readonly gap: number;
  readonly fill?: number;
  readonly weight: number;
}

function largestGaps({ assumed: { corps, onHand } }: Basis): Gap[] {
  const gaps = GRADE_GOALS.map((goal) => {
    const today = standing(corps, onHand, goal);
    const gap = overOrUnder(today);
    return { goal, gap, fill: fillOf(today), weight: weighed(Math.abs(gap), today.positions) };
  })
    .filter(({ gap }) => Math.abs(gap) >= 1)
    .sort((a, b) => b.weight - a.weight);
  const leadsItsSide = (each: Gap) => gaps.find(({ gap }) => gap * each.gap > 0) === each;
  const large = gaps.filter((each) => each.weight >= (TOLD_FROM * gaps[0].weight) / (leadsItsSide(each) ? 2 : 1));
  const told = [...new Set([...large.filter(leadsItsSide), ...large])].slice(0, MOST_TOLD);
  return large.filter((each) => told.includes(each));
}

function gapsSentence(gaps: readonly Gap[]): string {
  if (gaps.length === 0) return "Today the corps is at strength in every grade.";
  const sides = [...new Set(gaps.map(({ gap }) => gap > 0))].map((over) => {
    const own = gaps.filter(({ gap }) => gap > 0 === over);
    const counts = listed(own.map(({ gap, goal }) => officersCounted(Math.abs(gap), goal)));
    return `${over ? "over" : "short"} by ${counts}`;
  });
  return `Today the corps is ${sides.join(gaps.length > 2 ? ", and " : " and ")}.`;
}

/** The index of the first year in which the plan has closed a grade's gap of today, to within 0.5%. It is -1 if none. */
export function yearClosed({ years, assumed }: Basis, goal: Goal): number {
  const today = standing(assumed.corps, assumed.onHand, goal);
  const side = Math.sign(overOrUnder(today));
  return years.findIndex((year) => side * gapIn(year, goal) < Math.max(0.5, 0.005 * today.positions));
}

function closingSentence(basis: Basis, gaps: readonly Gap[]): string | undefined {
  const { scenarios, fiscalYear } = basis.assumed;
  // An average over futures may be at strength when none of them is.
  if (gaps.length === 0 || scenarios.length > 1) return undefined;
  const byYear = groups(gaps, ({ goal }) => yearClosed(basis, goal)).sort(([a], [b]) => a - b);
  const whose = (own: readonly Gap[]) => listed(own.map(({ goal }) => officersOf(goal)));
  const closed = byYear.flatMap(([at, own]) => (at < 0 ? [] : `for ${whose(own)} in ${fy(fiscalYear + at + 1)}`));
  const [first, open] = byYear[0];
  return joined(
    closed.length > 0 && `The plan closes the gap ${listed(closed)}.`,
    first < 0 && `For ${whose(open)} the gap is still open in ${fy(fiscalYear + basis.years.length)}.`,
  );
}

/** How the positions that no AOC owns bear on the AOCs' fill. Nothing if there are none. */
export function immaterialSentence({ immaterial }: Corps): string | undefined {
  const positions = sum(immaterial, (row) => authorizedIn(row, "Total"));
  if (positions === 0) return undefined;
  const codes = [...immaterial].sort((a, b) => a.position - b.position).map(({ code }) => code);
  return `Any AOC may fill ${figure(positions, 0)} of the corps' positions (${listed(codes, 3)}), so an AOC over 100% of its own need not have officers to spare.`;
}

/** The AOC that is worst off, for the first slide. Nothing if none lacks more than an officer. */
export function worstAocSentence({ assumed: { corps, onHand } }: Basis): string | undefined {
  const worst = shortages(corps, onHand, asListed(corps)).find(({ short }) => short >= 1.5);
  return worst && `${worst.aoc} lacks ${officersCounted(worst.short, worst.band)} for its own positions.`;
}

function aocShortagesSentences({ assumed, years }: Basis): string | undefined {
  const { corps, onHand } = assumed;
  const all = shortages(corps, onHand, asListed(corps));
  // An AOC is named once, for its worst shortage.
  const worst = all.filter((each) => all.find(({ aoc }) => aoc === each.aoc) === each).slice(0, MOST_TOLD);
  if (worst.length === 0) return "Every AOC fills its own positions in every grade.";
  const counts = worst.map(({ aoc, band, short }) => `${aoc} lacks ${officersCounted(short, band)}`);
  const others = new Set(all.map(({ aoc }) => aoc)).size - worst.length;
  const delayed = delayedIn(years, assumed).find(
    ({ aoc }) => aoc !== undefined && corps.specialties[aoc].code === worst[0].aoc,
  );
  return joined(
    `For ${worst.length > 1 ? "their" : "its"} own positions, ${listed(counts)}.`,
    others > 0 && `Another ${others === 1 ? "AOC is" : `${figure(others)} AOCs are`} short by less.`,
    delayed && delaySentence(assumed, delayed),
  );
}

function fillFigure({ assumed: { corps, onHand } }: Basis): Figure[] {
  const fills = asListed(corps)
    .flatMap((aoc) => {
      const fill = fillOf(standing(corps, onHand, "Total", aoc));
      return fill === undefined ? [] : { code: corps.specialties[aoc].code, fill: Math.round(100 * fill) / 100 };
    })
    .sort((a, b) => a.fill - b.fill);
  const shown = fills.slice(0, AOCS_CHARTED);
  if (shown.length === 0) return [];
  const kind = hasTraining(corps) ? "Trained fill" : "Fill";
  const title = `${kind} of own positions${shown.length < fills.length ? `: the ${shown.length} lowest AOCs` : ", by AOC"}`;
  const values = shown.map(({ fill }) => fill);
  return [
    {
      title,
      description: `${title}. ${shown.map(({ code, fill }) => `${code} ${show(fill, WHOLE_PERCENT)}`).join(", ")}.`,
      categoryTitle: "",
      valueTitle: "Fill",
      categories: shown.map(({ code }) => shortLabel(code)),
      ...overAndUnder(values, { level: 1, over: "100% or more" }),
      lines: [],
      valueRange: { min: 0, max: Math.ceil(5 * Math.max(1, ...values) + 0.5) / 5 },
      format: excelFormat(WHOLE_PERCENT),
    },
  ];
}

export function todayPart(basis: Basis): Part {
  const { corps, onHand } = basis.assumed;
  const { officers, positions } = standing(corps, onHand, "Total");
  const trainees = Math.round(traineesIn(corps, onHand, "Total"));
  const gaps = largestGaps(basis);
  const { goal, fill } = gaps.at(0) ?? {};
  const { table, figures } = strengthPart(corps, onHand, "On hand");
  return {
    heading: "Today",
    finding: gapsSentence(gaps),
    text: said(
      joined(
        `It has ${figure(officers, 0)} officers for ${figure(positions, 0)} positions${trainees > 0 ? `, counting ${counted(trainees, "trainee")}` : ""}.`,
        goal && fill !== undefined && `${capitalised(officersOf(goal))} are at ${show(fill, WHOLE_PERCENT)}.`,
        closingSentence(basis, gaps),
      ),
      aocShortagesSentences(basis),
      immaterialSentence(corps),
    ),
    table,
    figures: [...figures, ...fillFigure(basis)],
    notes: [
      `The grades' numbers are on OFM Briefing, under "Today". The AOCs' fill is on OFM Outlook, under "Fill by AOC and fiscal year", and their grades are on OFM Pivot Data.`,
      "Gaps are ranked by their size against the square root of the positions, so a small grade can lead with fewer officers.",
    ],
  };
}
