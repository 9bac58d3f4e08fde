import { group, rollup, sum } from "d3-array";
import jStat from "jstat";
import { cellAt, sourceCellOf, sourcePlaceOf, type Corps, type SourcePlace } from "../../model/corps.ts";
import type { Movement } from "../../model/history.ts";
import { boundedSd } from "../scenarios.ts";
import { ASSUMED_SHOCK, varianceAhead } from "../shock.ts";
import { COVERED, knownBefore, yearsToCheck, type Check } from "./backtest.ts";
import { priorsOf } from "./prior.ts";
import { continuationIn, evidenceIn, type RatesRequest } from "./rates.ts";
import { boardPlaceOf } from "./routes.ts";
import { yearShockOf } from "./year-shock.ts";

/** One AOC's losses in the year that ends with a roster. Officers at the end of a career must leave, and are left out. */
export interface LossCheck extends Check {
  readonly aoc: number;
  readonly officers: number;
}

/** Those who stood on the roster before these movements, and could have stayed. */
const freeToStay = ({ careerYears }: Corps, movements: readonly Movement[]) =>
  movements.flatMap(({ from, to, count }) =>
    from && from.year < careerYears ? [{ from, count, left: to ? 0 : count }] : [],
  );

const lossRate = (groups: ReturnType<typeof freeToStay>): number =>
  sum(groups, ({ left }) => left) / (sum(groups, ({ count }) => count) || 1);

/** An officer's chance of leaving within the year, its SD, and the part of it that a shock moves. */
function risksIn(earlier: RatesRequest) {
  const { corps } = earlier;
  const { steps, movements, routesFrom, tallies } = evidenceIn(earlier);
  const priors = priorsOf(tallies, corps);
  const { continuation } = continuationIn(earlier, movements, tallies, priors);
  const rates = new Map(continuation.map((each) => [sourceCellOf(corps, each), each]));
  const targets = new Map(corps.boards.map((board) => [cellAt(board), board.target]));
  const riskAt = (from: SourcePlace) => {
    const routes = routesFrom(from);
    if (!routes) return { loss: 1, sd: 0, shocked: 0 };
    const pool = tallies.pools.get(sourceCellOf(corps, from));
    const target = routes.promoted && targets.get(cellAt(boardPlaceOf(corps, routes.promoted)));
    const promoted = pool ? (pool.promoted + pool.leftPromoted) / pool.size : (target ?? 0);
    const risk = { loss: 0, sd: 0, shocked: 0 };
    for (const { state, share } of [
      { state: routes.passedOver, share: 1 - promoted },
      { state: routes.promoted, share: promoted },
    ]) {
      if (!state || state.selected || share === 0) continue;
      const { rate, sd = 0 } = rates.get(state.sourceCell) ?? { ...priors.at(state), sd: undefined };
      risk.loss += share * (1 - rate);
      risk.sd += share * boundedSd(rate, sd);
      if (rate > 0) risk.shocked += share * (1 - rate);
    }
    return risk;
  };
  const exposed = freeToStay(corps, movements);
  const averages = rollup(exposed, lossRate, ({ from }) => from.aoc);
  return {
    riskAt,
    averageIn: (aoc: number) => averages.get(aoc) ?? lossRate(exposed),
    shock: { sd: yearShockOf(corps, movements, steps)?.allowed ?? ASSUMED_SHOCK, rateYears: steps.length },
  };
}

/** Losses are skewed, so the range is that of a gamma distribution with their mean and variance. */
function rangeOf(mean: number, variance: number, officers: number): number[] {
  const at = (share: number) => (variance > 0 ? jStat.gamma.inv(share, mean ** 2 / variance, variance / mean) : mean);
  return [(1 - COVERED) / 2, (1 + COVERED) / 2].map((share) => Math.min(officers, Math.round(at(share))));
}

/** Predicts each year's losses from the rosters before it alone, with the forecast's three sources of spread. */
export function backtestLosses(request: RatesRequest): LossCheck[] {
  return yearsToCheck(request).flatMap((fiscalYear) => {
    const { riskAt, averageIn, shock } = risksIn(knownBefore(request, fiscalYear));
    const movements = request.history.movements.filter((movement) => movement.fiscalYear === fiscalYear);
    return [...group(freeToStay(request.corps, movements), ({ from }) => from.aoc)].map(([aoc, own]): LossCheck => {
      const sizes = rollup(
        own,
        (some) => sum(some, ({ count }) => count),
        ({ from }) => sourceCellOf(request.corps, from),
      );
      const cells = [...sizes].map(([cell, size]) => ({ size, ...riskAt(sourcePlaceOf(request.corps, cell)) }));
      const predicted = sum(cells, ({ size, loss }) => size * loss);
      const variance =
        sum(cells, ({ size, loss, sd }) => size * loss * (1 - loss) + size * (size - 1) * sd * sd) +
        sum(cells, ({ size, shocked }) => size * shocked) ** 2 * shock.sd ** 2 * varianceAhead(shock, [1]);
      const officers = sum(sizes.values());
      const [low, high] = rangeOf(predicted, variance, officers);
      const actual = sum(own, ({ left }) => left);
      return { fiscalYear, aoc, officers, predicted, low, high, average: officers * averageIn(aoc), actual };
    });
  });
}
