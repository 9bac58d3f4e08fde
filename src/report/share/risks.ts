import { greatest } from "d3-array";
import { LOW_FILL } from "../../analysis/forecast/replications.ts";
import { asListed, hasTraining } from "../../model/corps.ts";
import { GOALS, type Goal } from "../../model/grades.ts";
import type { ExpectedYear } from "../forecast/expected.ts";
import { FEW_POSITIONS, type Assumptions } from "../forecast/findings.ts";
import { dependsOnFuture, shortBy } from "../forecast/shortage.ts";
import { delayedIn, fillingIn } from "../forecast/trained.ts";
import { delaySentence } from "../transition/delays.ts";
import { chance, figure, fy, officersOf, share } from "../words.ts";

// The risks worth briefing. A force of just the right size is short half the time, so that alone is no risk.

export interface Risk {
  readonly aoc?: string;
  readonly goal: Goal;
  readonly fiscalYear: number;
  /** `short` is fewer officers than positions, and `low fill` is under `LOW_FILL` of the positions. */
  readonly of: "short" | "low fill";
  readonly chance: number;
  readonly expected: number;
  readonly positions: number;
  /** The mean number short, when it is short. */
  readonly shortBy: number;
  /** Its positions differ between the authorization scenarios, so `expected` and `positions` are only averages. */
  readonly dependsOnFuture: boolean;
  /** Present where `expected` is of trained officers, and these come on top. */
  readonly trainees?: number;
}

const MOST_RISKS = 3;
const WORTH_TELLING = 0.1;
/** An expected shortfall under this share of the corps' positions is only the plan's rounding. */
const NOTICEABLE = 0.02;
/** A shortage of fewer officers than this, even in a bad year, is too small to brief. */
const FEW_OFFICERS = 5;

export const NO_RISK = `Large is ${FEW_OFFICERS} officers or more in a bad year, with a chance of ${share(WORTH_TELLING)} or more: the corps ${share(NOTICEABLE)} short on average, an AOC short of its own positions, or a grade under ${share(LOW_FILL)} fill.`;

function risksTo(aoc: number | undefined, goal: Goal, years: readonly ExpectedYear[], assumed: Assumptions) {
  const { corps, fiscalYear } = assumed;
  return years.flatMap((forecast, year) => {
    const filling = fillingIn(forecast, goal, aoc);
    const { expected, p5, positions, shortfall, chanceShort, chanceLow, trainees } = filling;
    const varies = dependsOnFuture(assumed, year, goal, aoc);
    // The low end of strength may be that of a future with few positions, and no shortage at all.
    const inBadYear = varies ? shortBy(filling) : positions - p5;
    const onAverage = varies ? shortfall : positions - expected;
    const isShort = aoc === undefined ? onAverage >= Math.max(1, NOTICEABLE * positions) : goal === "Total";
    const [of, odds] = isShort ? (["short", chanceShort] as const) : (["low fill", chanceLow] as const);
    if (positions < FEW_POSITIONS || odds < WORTH_TELLING || inBadYear < FEW_OFFICERS) return [];
    const code = aoc === undefined ? undefined : corps.specialties[aoc].code;
    const risk: Risk = {
      aoc: code,
      goal,
      fiscalYear: fiscalYear + year + 1,
      of,
      chance: odds,
      expected,
      positions,
      shortBy: shortBy(filling),
      dependsOnFuture: varies,
      ...(aoc !== undefined && hasTraining(corps) && { trainees }),
    };
    return [{ risk, weight: (odds * inBadYear) / Math.sqrt(positions + 10) }];
  });
}

/** The likeliest and deepest risks for their groups' sizes: each group's worst year, and no grade more than twice. */
export function mainRisks(years: readonly ExpectedYear[], assumed: Assumptions): Risk[] {
  return [undefined, ...asListed(assumed.corps)]
    .flatMap((aoc) =>
      GOALS.flatMap((goal) => greatest(risksTo(aoc, goal, years, assumed), ({ weight }) => weight) ?? []),
    )
    .sort((a, b) => b.weight - a.weight)
    .map(({ risk }) => risk)
    .filter(({ goal }, at, all) => all.slice(0, at).filter((other) => other.goal === goal).length < 2)
    .slice(0, MOST_RISKS);
}

export function eventOf({ aoc, goal, of, fiscalYear, trainees }: Risk): string {
  const officers = `${trainees === undefined ? "" : "trained "}${officersOf(goal)}`;
  const who = aoc ?? "the corps";
  return of === "short"
    ? `${who} is short of ${officers} in ${fy(fiscalYear)}`
    : `${who} has under ${share(LOW_FILL)} of its ${officers} in ${fy(fiscalYear)}`;
}

export function riskSentence(risk: Risk): string {
  const { expected, positions, trainees = 0 } = risk;
  const training = trainees >= 0.5 ? `, with ${figure(trainees, 0)} more in training` : "";
  const size = risk.dependsOnFuture
    ? `It depends on which future comes. If there is a shortage, expect one of about ${figure(risk.shortBy, 0)}.`
    : `Expect ${figure(expected, 0)}, for ${figure(positions, 0)} positions${training}.`;
  return `The chance that ${eventOf(risk)} is ${chance(risk.chance)}. ${size}`;
}

/** For each risk, why hiring cannot mend it in time, if that is so. */
export function delaysOf(risks: readonly Risk[], years: readonly ExpectedYear[], assumed: Assumptions) {
  const delayed = delayedIn(years, assumed);
  const codeOf = (aoc?: number) => (aoc === undefined ? undefined : assumed.corps.specialties[aoc].code);
  return risks.map(({ aoc, goal, fiscalYear }) => {
    const shortage = delayed.find((each) => codeOf(each.aoc) === aoc);
    const applies = shortage && goal === "Total" && fiscalYear < assumed.fiscalYear + shortage.earliest;
    return applies ? delaySentence(assumed, shortage) : undefined;
  });
}
