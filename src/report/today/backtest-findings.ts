import { greatest, max, sum } from "d3-array";
import type { LossCheck } from "../../analysis/rates/backtest-losses.ts";
import { strengthCoverageIsLow, type StrengthCheck } from "../../analysis/rates/backtest-strength.ts";
import { coverageIsLow, isCovered, scoreOf, type Check } from "../../analysis/rates/backtest.ts";
import type { Corps } from "../../model/corps.ts";
import type { Findings, Report } from "../report.ts";
import { counted, figure, fy, joined, officersOf } from "../words.ts";

export interface Backtest {
  readonly losses: readonly LossCheck[];
  readonly strength: readonly StrengthCheck[];
}

/** Fewer checks of losses than this, or fewer years, could all pass by luck. */
const ENOUGH = { checks: 10, years: 3 };
/** Misses within this ratio of each other are called alike. */
const ALIKE = 1.15;

export const levelsOf = (strength: readonly StrengthCheck[]) => ({
  total: strength.filter(({ band }) => band === "Total"),
  byGrade: strength.filter(({ aoc, band }) => aoc === undefined && band !== "Total"),
  byAoc: strength.filter(({ aoc }) => aoc !== undefined),
});

const WHEN_LOSSES_FAIL =
  "The ranges for losses would have been too narrow. Look for a change of policy or a faulty roster in the years that missed, or raise the Year shock setting.";
const WHEN_STRENGTH_FAILS =
  "Do not rely on the ranges by grade while promotions go on as they did. The forecast has each board pick a steady share in a set year of service, so look for promotions that followed vacancies, or for a change of policy.";

export function verdictOf({ losses, strength }: Backtest): Pick<Report, "verdict" | "headline"> & { advice?: string } {
  const { byGrade, byAoc } = levelsOf(strength);
  const strengthFailed = [byGrade, byAoc].some(strengthCoverageIsLow);
  if (coverageIsLow(scoreOf(losses))) {
    const headline = strengthFailed ? "The ranges did not hold" : "The ranges did not hold for losses";
    return { verdict: "caution", headline, advice: joined(WHEN_LOSSES_FAIL, strengthFailed && WHEN_STRENGTH_FAILS) };
  }
  if (strengthFailed)
    return {
      verdict: "caution",
      headline: "The ranges did not hold for strength by grade",
      advice: WHEN_STRENGTH_FAILS,
    };
  const years = new Set(losses.map(({ fiscalYear }) => fiscalYear));
  if (losses.length >= ENOUGH.checks && years.size >= ENOUGH.years)
    return { verdict: "good", headline: "The ranges held" };
  const advice = "So few checks prove little. Add earlier rosters.";
  return { verdict: "caution", headline: "Too few years to tell", advice };
}

function timesHeld(checks: readonly Check[]): string {
  const { held } = scoreOf(checks);
  return `${figure(held, 0)} of ${counted(checks.length, "check")}`;
}

function besideAverage(subject: string, checks: readonly Check[]): string {
  const { miss, averageMiss } = scoreOf(checks);
  const how =
    averageMiss > ALIKE * miss ? "better than" : miss > ALIKE * averageMiss ? "worse than" : "about as well as";
  return `For ${subject} the forecast did ${how} a plain average rate, missing by ${figure(miss)} officers against ${figure(averageMiss)}.`;
}

function worstSentence(corps: Corps, { losses, strength }: Backtest): string {
  const worstOf = <Each extends Check>(checks: readonly Each[]) =>
    greatest(
      checks.filter((check) => !isCovered(check)),
      ({ low, high, actual }) => Math.max(low - actual, actual - high),
    );
  const against = ({ low, high }: Check) => `against a range of ${figure(low, 0)} to ${figure(high, 0)}`;
  const loss = worstOf(losses);
  const grade = worstOf(levelsOf(strength).byAoc);
  return joined(
    loss &&
      `The worst miss in losses was ${corps.specialties[loss.aoc].code} in ${fy(loss.fiscalYear)}: ${figure(loss.actual, 0)} left, ${against(loss)}.`,
    grade?.aoc !== undefined &&
      `The worst in strength was ${officersOf(grade.band, corps.specialties[grade.aoc].code)} in ${fy(grade.fiscalYear)}: ${figure(grade.actual, 0)}, ${against(grade)}.`,
  );
}

export function findingsOf(corps: Corps, backtest: Backtest): Findings {
  const { losses, strength } = backtest;
  const { total, byGrade, byAoc } = levelsOf(strength);
  const years = losses.map(({ fiscalYear }) => fiscalYear);
  const first = fy(Math.min(...years));
  const last = fy(Math.max(...years));
  const furthest = max(strength, ({ yearsOn }) => yearsOn) ?? 1;
  const predicted = sum(losses, (check) => check.predicted);
  const actual = sum(losses, (check) => check.actual);
  return {
    main: `In ${timesHeld(losses)}, for ${first === last ? first : `${first} to ${last}`}, an AOC's losses fell inside the 90% range predicted from earlier rosters alone.`,
    strength: joined(
      `${furthest > 1 ? `Up to ${furthest} years` : "One year"} on, the corps' total strength was inside its range in ${timesHeld(total)}.`,
      `Its strength by grade was inside in ${timesHeld(byGrade)}.`,
      `Strength by AOC and grade was inside in ${timesHeld(byAoc)}.`,
    ),
    advice: verdictOf(backtest).advice,
    given:
      "The test was given each year's real hires, and whatever Promotions says of the boards' years and of promotion to 1LT and CPT. Losses, other promotions and transfers were predicted from earlier rosters. It does not check recruiting, or whether a plan's advice is good.",
    average: joined(besideAverage("an AOC's losses", losses), besideAverage("strength by AOC and grade", byAoc)),
    bias: `In all it predicted ${figure(predicted, 0)} losses, and ${figure(actual, 0)} left.`,
    worst: worstSentence(corps, backtest) || undefined,
  };
}
