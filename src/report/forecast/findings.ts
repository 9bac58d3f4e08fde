import { greatest, sum } from "d3-array";
import { LOW_FILL, measureOf } from "../../analysis/forecast/replications.ts";
import { address } from "../../model/address.ts";
import { asListed, hasTraining, type Corps, type Move } from "../../model/corps.ts";
import { GOALS, type Goal } from "../../model/grades.ts";
import { listed } from "../../model/listed.ts";
import type { ExpectedForecast, ExpectedYear } from "./expected.ts";
import type { Findings, Stamp } from "../report.ts";
import { splitSentence, studentWarnings } from "../transition/assumed.ts";
import type { DatedStart } from "../transition/delays.ts";
import { capitalised, chance, counted, figure, fy, joined, money, officersOf, share } from "../words.ts";
import { positionsAcross, shortBy, type Futures } from "./shortage.ts";
import { spreadSentences, type Swing } from "./spread.ts";
import { fillingIn, trainedFindings, type Filling } from "./trained.ts";

export const POLICIES = {
  recommended: { name: "Recommended plan", clause: "under the recommended plan" },
  replanned: { name: "Planned each year", clause: "if the corps plans again each year" },
  current: { name: "Change nothing", clause: "if nothing changes" },
  steady: { name: "Long-run plan", clause: "under the long-run hires and rates" },
} as const;

export interface Assumptions extends DatedStart, Futures {
  /** The policy asked for, and then any that it is compared with. */
  readonly policies: readonly (keyof typeof POLICIES)[];
  readonly replications: number;
  /** Of losses. */
  readonly shock: Swing;
  /** Of the hires with no source. */
  readonly recruitingShock: Swing;
  /** Rows whose Current is blank, so that Solve's plan supplies it. */
  readonly blanks: readonly Move[];
  /** The forecast uses a steady plan that breaks some rule, because none meets them all. */
  readonly closest: boolean;
  readonly corpsName?: string;
  readonly stamp: Stamp;
}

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
export function lowFills(corps: Corps, years: readonly ExpectedYear[]): LowFill[] {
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

/** Where positions depend on the authorization scenario, no one number of officers or positions is to be expected. */
export function strengthSentence({ policies }: ExpectedForecast, assumed: Assumptions): string {
  const year = Math.min(NEAR_YEARS, policies[0].length) - 1;
  const [own, other] = policies.map((years) => years[year].outcomes[measureOf("Total")]);
  const expected = (each: typeof own) => figure(each.expected, 0);
  const range = (each: typeof own) => `${figure(each.p5, 0)} to ${figure(each.p95, 0)}`;
  const policy = capitalised(POLICIES[assumed.policies[0]].clause);
  const when = `at the end of ${fy(assumed.fiscalYear + year + 1)}`;
  const { fewest, most } = positionsAcross(assumed, year, "Total");
  const told =
    fewest < most
      ? `${policy}, the likely range (90%) ${when} is ${range(own)} officers. Positions are then ${figure(fewest, 0)} to ${figure(most, 0)}, depending on which future comes.`
      : `${policy}, expect ${expected(own)} officers ${when}, for ${figure(own.positions, 0)} positions. The likely range (90%) is ${range(own)}.`;
  return joined(told, policies.length > 1 && `If nothing changes, expect ${expected(other)} (${range(other)}).`);
}

/** The goal and year with the largest expected shortfall for its size, if that is an officer or more. */
function shortageSentence({ policies }: ExpectedForecast, { fiscalYear }: Assumptions): string {
  const all = policies[0].flatMap(({ outcomes }, year) =>
    GOALS.map((goal) => ({ goal, year, ...outcomes[measureOf(goal)] })),
  );
  const short = all.filter(({ shortfall }) => shortfall >= 1);
  const worst = greatest(short, ({ shortfall, positions }) => shortfall / Math.sqrt(positions));
  if (!worst) return "On average, no grade is short by a whole officer in any year.";
  const { goal, year } = worst;
  const own = chance(worst.chanceShort);
  const other = policies.length > 1 && chance(policies[1][year].outcomes[measureOf(goal)].chanceShort);
  const compared = other ? `, ${other === own ? "as it is" : `against ${other}`} if nothing changes` : "";
  return `The worst shortage in sight is of ${officersOf(goal)} in ${fy(fiscalYear + year + 1)}. Its chance is ${own}${compared}. If it comes, expect to be about ${figure(shortBy(worst), 0)} short.`;
}

function lowFillSentence({ policies }: ExpectedForecast, { corps, fiscalYear }: Assumptions): string {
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

function costSentence({ policies }: ExpectedForecast, { fiscalYear }: Assumptions): string | undefined {
  const year = Math.min(NEAR_YEARS, policies[0].length) - 1;
  const [own, other] = policies.map((years) => years[year].cost);
  return (
    own &&
    `In ${fy(fiscalYear + year + 1)} the force costs about ${money(own.expected)}${other ? `, against ${money(other.expected)} if nothing changes` : ""}, at the costs entered.`
  );
}

/** The mean number over or under in each grade, added over the grades and averaged over the years. */
const typicalMiss = (years: readonly ExpectedYear[]): number =>
  sum(years, ({ outcomes }) => sum(GOALS, (goal) => (goal === "Total" ? 0 : outcomes[measureOf(goal)].miss))) /
  years.length;

export function missSentence({ policies }: ExpectedForecast): string {
  const [own, other] = policies.map((years) => Math.round(typicalMiss(years)));
  const compared = policies.length > 1 ? `, against ${figure(other, 0)} if nothing changes` : "";
  return `In an average year, the grades together are ${counted(own, "officer")} over or under their positions${compared}.`;
}

const HELD_FIXED =
  "The policy is held fixed, whatever happens. To forecast a corps that plans again each year, choose the policy replanned.";
export const REPLANNED =
  "Next year's mission is carried out as planned. After that, hires and boards are adjusted each year toward the plan's strength, by a simple rule that stands in for planning again. Expected numbers are the plan's own, and so may lie a little off the middle of their ranges.";

/** Warns of what stands in for a policy's missing numbers. */
export function policyWarnings({ blanks, closest }: Assumptions): string[] {
  const cells = [...new Set(blanks.map(({ currentCell }) => address(currentCell)))];
  return [
    ...(cells.length > 0
      ? [
          `Current is blank in the rows of ${listed(cells)}. "Change nothing" takes the long-run hires and rates there. Fill them in if today's differ.`,
        ]
      : []),
    ...(closest
      ? ["In the long run no plan meets every rule, so the closest one is used. Solve says which rules conflict."]
      : []),
  ];
}

export const forecastWarnings = (assumed: Assumptions): string[] => [
  ...policyWarnings(assumed),
  ...studentWarnings(assumed),
];

export const forecastFindings = (result: ExpectedForecast, assumed: Assumptions): Findings => ({
  main: strengthSentence(result, assumed),
  short: shortageSentence(result, assumed),
  ...trainedFindings(result.policies[0], assumed),
  fill: lowFillSentence(result, assumed),
  miss: missSentence(result),
  cost: costSentence(result, assumed),
  spread: spreadSentences(result, assumed),
  futures:
    assumed.scenarios.length > 1
      ? `A shortage is judged against each future's own positions, so a surplus in one cancels none in another. The officers and positions in the tables are averages over the futures.`
      : undefined,
  split: splitSentence(assumed) || undefined,
  fixed: assumed.policies[0] === "replanned" ? REPLANNED : HELD_FIXED,
  current: assumed.policies.includes("current") ? undefined : `To compare with changing nothing: ${FILL_IN_CURRENT}`,
});
