import { sum } from "d3-array";
import { measureOf } from "../../analysis/forecast/replications.ts";
import { asListed } from "../../model/corps.ts";
import { GOALS, GRADES } from "../../model/grades.ts";
import type { ExpectedForecast, ExpectedOutcome, ExpectedYear } from "./expected.ts";
import type { Assumptions } from "./findings.ts";
import { isAssumed } from "./spread.ts";

function yearsJson(years: readonly ExpectedYear[], { corps, fiscalYear }: Assumptions) {
  const spread = ({ expected, mean, sd, p5, p95, chanceShort, shortfall, miss }: ExpectedOutcome) => ({
    expected,
    mean,
    sd,
    p5,
    p95,
    chanceShort,
    shortfall,
    miss,
  });
  const withTrained = (outcome: ExpectedOutcome) => {
    const { expected, mean, p5, p95 } = outcome.trained;
    return { ...spread(outcome), trained: { expected, mean, p5, p95 } };
  };
  return years.map(({ outcomes, unfilled, cost }, index) => ({
    year: index + 1,
    fiscalYear: fiscalYear + index + 1,
    goals: GOALS.map((goal) => ({
      goal,
      target: outcomes[measureOf(goal)].positions,
      ...spread(outcomes[measureOf(goal)]),
      miss: outcomes[measureOf(goal)].miss,
    })),
    strength: asListed(corps).flatMap((aoc) =>
      GRADES.map((grade) => ({
        aoc: corps.specialties[aoc].code,
        grade,
        ...withTrained(outcomes[measureOf(grade, aoc)]),
      })),
    ),
    aocs: asListed(corps).map((aoc) => {
      const total = outcomes[measureOf("Total", aoc)];
      return { aoc: corps.specialties[aoc].code, ...withTrained(total), chanceLowFill: total.chanceLow };
    }),
    unfilled,
    cost,
  }));
}

export function forecastJson({ policies, variance }: ExpectedForecast, assumed: Assumptions) {
  const all = sum(Object.values(variance) as number[]) || 1;
  return {
    policy: assumed.policies[0],
    replications: assumed.replications,
    yearShock: assumed.shock.sd,
    yearShockAssumed: isAssumed(assumed.shock),
    recruitingShock: assumed.recruitingShock.sd,
    recruitingShockAssumed: isAssumed(assumed.recruitingShock),
    spread: Object.fromEntries(
      Object.entries(variance).flatMap(([cause, part]: [string, number]) =>
        cause === "recruiting" && part === 0 ? [] : [[cause, part / all]],
      ),
    ),
    years: yearsJson(policies[0], assumed),
    current: policies.length > 1 ? { years: yearsJson(policies[1], assumed) } : undefined,
  };
}
