import { greatest, sum } from "d3-array";
import type { Forecast, ForecastYear } from "../../analysis/forecast/forecast.ts";
import { LOW_FILL, measureOf } from "../../analysis/forecast/replications.ts";
import { address } from "../../model/address.ts";
import { asListed, hasTraining, type Corps, type Move } from "../../model/corps.ts";
import { GOALS, type Goal } from "../../model/grades.ts";
import { listed } from "../../model/listed.ts";
import type { AuthorizationScenario } from "../../model/years-ahead.ts";
import type { Findings, Stamp } from "../report.ts";
import { splitSentence, studentWarnings } from "../transition/assumed.ts";
import type { DatedStart } from "../transition/delays.ts";
import { capitalised, chance, figure, fy, money, officersOf, share } from "../words.ts";
import { fillingIn, trainedFindings, type Filling } from "./trained.ts";

export const POLICIES = {
  recommended: { name: "Recommended plan", clause: "under the recommended plan" },
  replanned: { name: "Planned each year", clause: "if the corps plans again each year" },
  current: { name: "Change nothing", clause: "if nothing changes" },
  steady: { name: "Steady plan", clause: "under Solve's steady hires and rates" },
} as const;

export interface Assumptions extends DatedStart {
  /** The policy asked for, and then any that it is compared with. */
  readonly policies: readonly (keyof typeof POLICIES)[];
  readonly replications: number;
  /** The authorization scenarios, the likeliest first. */
  readonly scenarios: readonly AuthorizationScenario[];
  readonly shock: { readonly sd: number; readonly from: "setting" | "history" | "no history" | "faulty history" };
  /** Rows whose Current is blank, so that Solve's plan supplies it. */
  readonly blanks: readonly Move[];
  /** The forecast uses a steady plan that breaks some rule, because none meets them all. */
  readonly closest: boolean;
  readonly corpsName?: string;
  readonly stamp: Stamp;
}

/** Whether the year shock is a default, neither set by the user nor measured. */
export const isShockAssumed = ({ shock }: Assumptions): boolean =>
  shock.from === "no history" || shock.from === "faulty history";

export const FILL_IN_CURRENT =
  "Add a Current column to Accessions (hires a year today), Promotions (today's opportunity for MAJ and above) and Transfers (today's share), or adopt rates from history, which fills them in.";

/** The findings and the briefing look this many years ahead. */
export const NEAR_YEARS = 5;
/** A group with fewer positions gets no warning of low fill, because one or two losses would set it off. */
export const FEW_POSITIONS = 10;
const LIKELY = 0.5;

export interface LowFill {
  readonly aoc: string;
  readonly goal: Goal;
  /** Indexes of the first year in which low fill is likely, and of the year in which it is likeliest. */
  readonly first: number;
  readonly worst: number;
  readonly outcome: Filling;
}

/** The AOCs, and their larger grades, that are more likely than not to fall below `LOW_FILL` in some year. */
export function lowFills(corps: Corps, years: readonly ForecastYear[]): LowFill[] {
  return asListed(corps).flatMap((aoc) =>
    GOALS.flatMap((goal) => {
      const outcomes = years.map((year) => fillingIn(year, goal, aoc));
      const likely = outcomes.filter(
        (each) => each.chanceLow >= LIKELY && (goal === "Total" || each.positions >= FEW_POSITIONS),
      );
      const outcome = greatest(likely, ({ chanceLow }) => chanceLow);
      const { code } = corps.specialties[aoc];
      return outcome
        ? [{ aoc: code, goal, first: outcomes.indexOf(likely[0]), worst: outcomes.indexOf(outcome), outcome }]
        : [];
    }),
  );
}

function strengthSentence({ policies }: Forecast, assumed: Assumptions): string {
  const year = Math.min(NEAR_YEARS, policies[0].length) - 1;
  const [own, other] = policies.map((years) => years[year].outcomes[measureOf("Total")]);
  const mean = (each: typeof own) => figure(each.mean, 0);
  const range = (each: typeof own) => `${figure(each.p5, 0)} to ${figure(each.p95, 0)}`;
  const compared = policies.length > 1 ? ` If nothing changes, expect ${mean(other)} (${range(other)}).` : "";
  return `${capitalised(POLICIES[assumed.policies[0]].clause)}, expect ${mean(own)} officers at the end of ${fy(assumed.fiscalYear + year + 1)}, for ${figure(own.positions, 0)} positions${assumed.scenarios.length > 1 ? " on average" : ""}. Nine futures in ten have ${range(own)}.${compared}`;
}

/** The goal and year with the largest expected shortfall for its size, if that is an officer or more. */
function shortageSentence({ policies }: Forecast, { fiscalYear }: Assumptions): string {
  const all = policies[0].flatMap(({ outcomes }, year) =>
    GOALS.map((goal) => ({ goal, year, ...outcomes[measureOf(goal)] })),
  );
  const short = all.filter(({ mean, positions }) => positions - mean >= 1);
  const worst = greatest(short, ({ mean, positions }) => (positions - mean) / Math.sqrt(positions));
  if (!worst) return "On average, no grade is short by a whole officer in any year.";
  const { goal, year, mean, positions, chanceShort } = worst;
  const other = policies.at(1)?.[year].outcomes[measureOf(goal)];
  return `The worst shortage is of ${officersOf(goal)} in ${fy(fiscalYear + year + 1)}: about ${figure(positions - mean, 0)} under ${figure(positions, 0)} positions. The chance of being short of them that year is ${chance(chanceShort)}${other ? `, ${chance(other.chanceShort) === chance(chanceShort) ? "as it is" : `against ${chance(other.chanceShort)}`} if nothing changes` : ""}.`;
}

function lowFillSentence({ policies }: Forecast, { corps, fiscalYear }: Assumptions): string {
  const [own, other] = policies.map((years) =>
    lowFills(corps, years)
      .sort((a, b) => a.first - b.first)
      .map(({ aoc, goal, first }) => `${officersOf(goal, aoc)} (by ${fy(fiscalYear + first + 1)})`),
  );
  const level = `below ${share(LOW_FILL)} fill${hasTraining(corps) ? " by trained officers" : ""}`;
  const sentence =
    own.length > 0
      ? `Likely to fall ${level}: ${listed(own, 4, "more groups")}.`
      : `No AOC is likely to fall ${level}.`;
  return policies.length > 1 && other.length > 0
    ? `${sentence} If nothing changes: ${listed(other, 4, "more groups")}.`
    : sentence;
}

function costSentence({ policies }: Forecast, { fiscalYear }: Assumptions): string | undefined {
  const year = Math.min(NEAR_YEARS, policies[0].length) - 1;
  const [own, other] = policies.map((years) => years[year].cost);
  return (
    own &&
    `In ${fy(fiscalYear + year + 1)} the force costs about ${money(own.mean)}${other ? `, against ${money(other.mean)} if nothing changes` : ""}, at the costs entered.`
  );
}

function spreadSentence({ policies, variance }: Forecast, { corps, fiscalYear, shock }: Assumptions): string {
  const drawn = corps.sources?.some((source) => source.yield < 1) ? " of arriving and of staying" : "";
  const all = sum(Object.values(variance) as number[]);
  const origin = {
    setting: "by the Year shock setting",
    history: "to allow for what History shows",
    "no history": "which is an assumption, since there is too little History to measure it",
    "faulty history": "which is an assumption, since History has faults",
  }[shock.from];
  const parts = `Of the spread in ${fy(fiscalYear + policies[0].length)}'s total, about ${variance.authorizations > 0 ? `${share(variance.authorizations / all)} is which future comes, ` : ""}${share(variance.chance / all)} is each officer's own chance${drawn}, ${share(variance.rates / all)} is not knowing the rates, and ${share(variance.years / all)} is good and bad years. `;
  return `${all > 0 ? parts : ""}Losses are taken to swing by ${share(shock.sd)} from year to year, ${origin}.`;
}

/** Warns of what stands in for a policy's missing numbers. */
export function policyWarnings({ blanks, closest }: Assumptions): string[] {
  const cells = [...new Set(blanks.map(({ currentCell }) => address(currentCell)))];
  return [
    ...(cells.length > 0
      ? [
          `Current is blank in the rows of ${listed(cells)}. "Change nothing" takes Solve's steady hires and rates there. Fill them in if today's differ.`,
        ]
      : []),
    ...(closest
      ? ["No steady state meets every rule, so the closest plan is used. Solve says which rules conflict."]
      : []),
  ];
}

export const forecastWarnings = (assumed: Assumptions): string[] => [
  ...policyWarnings(assumed),
  ...studentWarnings(assumed),
];

export const forecastFindings = (result: Forecast, assumed: Assumptions): Findings => ({
  main: strengthSentence(result, assumed),
  short: shortageSentence(result, assumed),
  ...trainedFindings(result.policies[0], assumed),
  fill: lowFillSentence(result, assumed),
  cost: costSentence(result, assumed),
  spread: spreadSentence(result, assumed),
  futures:
    assumed.scenarios.length > 1
      ? `Each future draws its authorizations by their chances, and is short against its own. Both the officers and the positions shown are averages over the futures.`
      : undefined,
  split: splitSentence(assumed) || undefined,
  fixed: "The policy is held fixed. A corps that plans again each year does better than these ranges.",
  current: assumed.policies.includes("current") ? undefined : `To compare with changing nothing: ${FILL_IN_CURRENT}`,
});
