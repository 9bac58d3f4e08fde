import { measureOf } from "../../analysis/forecast/replications.ts";
import type { DelayedShortage } from "../../analysis/transition/earliest.ts";
import { asListed, hasTraining } from "../../model/corps.ts";
import type { Band } from "../../model/grades.ts";
import { listed } from "../../model/listed.ts";
import type { ExpectedYear, ExpectedOutcome } from "./expected.ts";
import { delaySentence, delayedSentences, delayedShortages, type DatedStart } from "../transition/delays.ts";
import { chance, counted, figure, fy } from "../words.ts";
import { dependsOnFuture, type Futures } from "./shortage.ts";

// What the forecast says of trained officers, and of the years that it takes to get more.

/** The officers who count against positions: all of the corps', or an AOC's trained ones. */
export interface Filling extends Omit<ExpectedOutcome, "trained"> {
  /** The expected number in training. */
  readonly trainees: number;
}

export function fillingIn({ outcomes }: ExpectedYear, band: Band, aoc?: number): Filling {
  const { trained, ...all } = outcomes[measureOf(band, aoc)];
  return { ...all, ...(aoc !== undefined && trained), trainees: all.expected - trained.expected };
}

/** The expected shortages that hiring cannot mend in time. */
export const delayedIn = (years: readonly ExpectedYear[], start: DatedStart & Futures): DelayedShortage[] =>
  delayedShortages(start, (aoc) =>
    years.map((forecast, year) => {
      const { expected, positions, shortfall } = fillingIn(forecast, "Total", aoc);
      return { officers: dependsOnFuture(start, year, "Total", aoc) ? positions - shortfall : expected, positions };
    }),
  );

/** An AOC of just the right size is short half the time, so it takes more than that to be called short. */
const SHORT = { chance: 0.75, officers: 1.5 };
const MOST_TOLD = 2;

/** The AOCs that are short of trained officers next year, the shortest first. None for a corps with no training. */
function shortNextYear([next]: readonly ExpectedYear[], { corps }: DatedStart) {
  return (hasTraining(corps) ? asListed(corps) : [])
    .map((aoc) => ({ aoc, code: corps.specialties[aoc].code, ...fillingIn(next, "Total", aoc) }))
    .filter(
      ({ expected, positions, chanceShort }) => chanceShort >= SHORT.chance && positions - expected >= SHORT.officers,
    )
    .sort((a, b) => b.positions - b.expected - (a.positions - a.expected));
}

function traineesSentence({ expected, trainees, positions }: Filling): string {
  const count = counted(Math.round(trainees), "trainee");
  return Math.round(expected + trainees) > positions
    ? `With its ${count} it has more officers than positions, but trainees cannot fill them.`
    : `It also has ${count}.`;
}

/** Next year's shortages of trained officers, and then any other that hiring cannot mend in time. */
export function trainedFindings(years: readonly ExpectedYear[], start: DatedStart & Futures) {
  const short = shortNextYear(years, start);
  const told = short.slice(0, MOST_TOLD);
  const delayed = delayedIn(years, start);
  const sentences = told.flatMap((each) => {
    const { aoc, code, expected, positions, chanceShort, trainees } = each;
    return [
      `${code} is short of trained officers in ${fy(start.fiscalYear + 1)}: expect ${figure(expected, 0)} for ${figure(positions, 0)} positions.`,
      `The chance of a shortage is ${chance(chanceShort)}.`,
      ...(trainees >= 0.5 ? [traineesSentence(each)] : []),
      ...delayed.filter((shortage) => shortage.aoc === aoc).map((shortage) => delaySentence(start, shortage)),
    ];
  });
  const others = short.slice(MOST_TOLD).map(({ code }) => code);
  if (others.length > 0) sentences.push(`Also short next year: ${listed(others, 6, "more AOCs")}.`);
  const untold = delayed.filter(({ aoc }) => !told.some((each) => each.aoc === aoc));
  return { trained: sentences.join(" ") || undefined, delayed: delayedSentences(start, untold) || undefined };
}
