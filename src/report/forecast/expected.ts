import { sum } from "d3-array";
import type { Forecast, ForecastYear, Outcome } from "../../analysis/forecast/forecast.ts";
import { measure } from "../../analysis/forecast/replications.ts";
import type { Spread } from "../../analysis/statistics.ts";
import type { Corps } from "../../model/corps.ts";
import { costOf } from "../../model/cost.ts";
import { BANDS } from "../../model/grades.ts";
import type { Force } from "../../model/projection.ts";

// Every sheet shows one expected strength and cost for a year: that of the policy's own arithmetic. The simulation adds
// ranges and chances. Its mean differs by sampling error, and a little more where a rule stands in for planning again.

export interface Expected {
  readonly expected: number;
}

export interface ExpectedOutcome extends Outcome, Expected {
  readonly trained: Spread & Expected;
}

export interface ExpectedYear extends ForecastYear {
  readonly outcomes: readonly ExpectedOutcome[];
  readonly cost?: Spread & Expected;
}

export interface ExpectedForecast extends Forecast {
  readonly policies: readonly (readonly ExpectedYear[])[];
}

/** The average over the authorization scenarios, by their chances. A value that they share is kept exactly. */
export function overFutures(scenarios: readonly { readonly chance: number }[], valueIn: (scenario: number) => number) {
  const first = valueIn(0);
  return first + sum(scenarios, ({ chance }, at) => chance * (valueIn(at) - first));
}

/** `forces` are the year's under the same policy, one for each scenario. */
export function withExpected(
  year: ForecastYear,
  corps: Corps,
  scenarios: readonly { readonly chance: number }[],
  forces: readonly Force[],
): ExpectedYear {
  const expectedIn = (of: "strength" | "trained") => {
    const measures = forces.map((force) => {
      const into = new Float64Array(BANDS.length * (corps.specialties.length + 1));
      measure(force[of], into);
      return into;
    });
    return (at: number) => overFutures(scenarios, (scenario) => measures[scenario][at]);
  };
  const all = expectedIn("strength");
  const trained = expectedIn("trained");
  return {
    ...year,
    outcomes: year.outcomes.map((outcome, at) => ({
      ...outcome,
      expected: all(at),
      trained: { ...outcome.trained, expected: trained(at) },
    })),
    cost: year.cost && { ...year.cost, expected: overFutures(scenarios, (at) => costOf(corps, forces[at]) ?? 0) },
  };
}
