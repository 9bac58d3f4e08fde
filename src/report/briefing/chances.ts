import { greatest } from "d3-array";
import { asListed, hasTraining } from "../../model/corps.ts";
import { GOALS, type Goal } from "../../model/grades.ts";
import type { ExpectedYear } from "../forecast/expected.ts";
import { FEW_POSITIONS, NEAR_YEARS, lowFills, type Assumptions } from "../forecast/findings.ts";
import { dependsOnFuture, shortBy } from "../forecast/shortage.ts";
import { fillingIn } from "../forecast/trained.ts";

// The large shortages in sight, today's among them. A force of just the right size is short half the time, so that alone is none.

export interface Shortage {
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

const MOST_LISTED = 3;
const WORTH_TELLING = 0.1;
/** An expected shortfall under this share of the corps' positions is only the plan's rounding. */
const NOTICEABLE = 0.02;
/** A shortage of fewer officers than this, even in a bad year, is too small to brief. */
const FEW_OFFICERS = 5;

function shortagesOf(aoc: number | undefined, goal: Goal, years: readonly ExpectedYear[], assumed: Assumptions) {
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
    const shortage: Shortage = {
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
    return [{ shortage, weight: (odds * inBadYear) / Math.sqrt(positions + 10) }];
  });
}

/** The likeliest and deepest for their groups' sizes: each group's worst year, and no grade more than twice. */
export function mainShortages(years: readonly ExpectedYear[], assumed: Assumptions): Shortage[] {
  return [undefined, ...asListed(assumed.corps)]
    .flatMap((aoc) =>
      GOALS.flatMap((goal) => greatest(shortagesOf(aoc, goal, years, assumed), ({ weight }) => weight) ?? []),
    )
    .sort((a, b) => b.weight - a.weight)
    .map(({ shortage }) => shortage)
    .filter(({ goal }, at, all) => all.slice(0, at).filter((other) => other.goal === goal).length < 2)
    .slice(0, MOST_LISTED);
}

/** A group that is this likely to be short, and by this many, is not merely at strength on average. */
const LIKELY = { chance: 0.75, officers: 1.5 };

/** Whether the years hold a shortage that a green banner would hide. */
export function isShortageLikely(years: readonly ExpectedYear[], assumed: Assumptions): boolean {
  const near = years.slice(0, NEAR_YEARS);
  const isShort = (year: ExpectedYear) =>
    [undefined, ...asListed(assumed.corps)]
      .flatMap((aoc) => GOALS.map((goal) => fillingIn(year, goal, aoc)))
      .some(({ chanceShort, shortfall }) => chanceShort >= LIKELY.chance && shortfall >= LIKELY.officers);
  return near.some(isShort) || mainShortages(near, assumed).length > 0 || lowFills(assumed.corps, years).length > 0;
}
