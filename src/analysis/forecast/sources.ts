import { sum } from "d3-array";
import { cellAt, type Corps } from "../../model/corps.ts";
import { YEARS } from "../../model/grades.ts";
import { boundedSd, sdAt } from "../scenarios.ts";
import { varianceAhead } from "../shock.ts";
import type { Split, Steps } from "./flow.ts";
import type { ForecastRequest } from "./replications.ts";

/** The variance of total strength that each source gives, to first order. */
export interface Sources {
  readonly chance: number;
  readonly rates: number;
  readonly years: number;
  /** Which way the authorizations go, where the policy depends on it. */
  readonly authorizations: number;
}

const isLastYear = (cell: number): boolean => (cell + 1) % YEARS === 0;

/** Each year, the officers that each cell's rate applies to, on average. */
function exposures(corps: Corps, onHand: Float64Array, years: readonly Steps[]): Float64Array[] {
  let held = onHand;
  return years.map(({ boards, transfers, hires, releases }) => {
    const exposed = held.map((_, cell) => (cell % YEARS === 0 ? 0 : held[cell - 1]));
    const aside = new Float64Array(held.length);
    const split = (officers: Float64Array, splits: readonly Split[]) => {
      const picked = splits.map(({ from, chance }) => officers[from] - (officers[from] *= 1 - chance));
      splits.forEach(({ to, setAside }, at) => to !== undefined && ((setAside ? aside : officers)[to] += picked[at]));
    };
    split(exposed, boards);
    split(exposed, transfers);
    corps.entries.forEach((entry, index) => (exposed[cellAt(entry)] += hires[index]));
    held = exposed.map((officers, cell) => officers * corps.continuation[cell] + aside[cell]);
    split(held, releases);
    return exposed;
  });
}

/** The chance of lasting from before some splits, given that from after them. */
function through(splits: readonly Split[], after: Float64Array, aside = after): Float64Array {
  const before = after.slice();
  for (const { from, to, chance, setAside } of [...splits].reverse())
    before[from] += chance * ((to === undefined ? 0 : (setAside ? aside : after)[to]) - before[from]);
  return before;
}

/** Works back from the last year, with the chance that an officer in each cell is still there at its end. */
function sourcesUnder({ corps, onHand, uncertainty, shock }: ForecastRequest, years: readonly Steps[]) {
  const rates = corps.continuation;
  const exposed = exposures(corps, onHand, years);
  const [perRate, perShock] = [new Float64Array(rates.length), years.map(() => 0)];
  let lasting: Float64Array = new Float64Array(rates.length).fill(1);
  let [mean, chance] = [0, 0];
  const follow = (officers: number, each: number) => {
    mean += officers * each;
    chance += officers * each * (1 - each);
  };
  for (let year = years.length - 1; year >= 0; year--) {
    const { boards, transfers, hires, releases } = years[year];
    const stayed = through(releases, lasting);
    exposed[year].forEach((officers, cell) => {
      perRate[cell] += officers * stayed[cell];
      if (rates[cell] > 0) perShock[year] += officers * stayed[cell] * (1 - rates[cell]);
    });
    const rated = stayed.map((each, cell) => each * rates[cell]);
    corps.entries.forEach((entry, index) => follow(hires[index], rated[cellAt(entry)]));
    const arriving = through(boards, through(transfers, rated), stayed);
    lasting = arriving.map((_, cell) => (isLastYear(cell) ? 0 : arriving[cell + 1]));
  }
  onHand.forEach((officers, cell) => follow(officers, lasting[cell]));
  return {
    mean,
    chance,
    rates: sum(perRate, (slope, cell) => (slope * boundedSd(rates[cell], sdAt(uncertainty, rates, cell))) ** 2),
    years: shock.sd ** 2 * varianceAhead(shock, perShock),
  };
}

/** For the first policy. */
export function sourcesOfSpread(request: ForecastRequest): Sources {
  const each = request.scenarios.map(({ policies }) => sourcesUnder(request, policies[0]));
  const expected = (of: (own: (typeof each)[number]) => number) =>
    sum(each, (own, at) => request.scenarios[at].chance * of(own));
  const overall = expected(({ mean }) => mean);
  return {
    chance: expected(({ chance }) => chance),
    rates: expected(({ rates }) => rates),
    years: expected(({ years }) => years),
    authorizations: each.every(({ mean }) => mean === each[0].mean) ? 0 : expected(({ mean }) => (mean - overall) ** 2),
  };
}
