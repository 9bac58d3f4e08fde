import { sum } from "d3-array";
import { moveOneYear, type Decide, type StageMoves } from "../../model/expected.ts";
import { flowIn, type Arc, type Stage } from "../../model/flow.ts";
import { OUTSIDE, type State } from "../../model/states.ts";
import { shareOf } from "../../model/projection.ts";
import { boundedSd, sdAt } from "../scenarios.ts";
import { varianceAhead } from "../shock.ts";
import { lossOfOthers, type YearChances } from "./policy.ts";
import type { ForecastRequest } from "./replications.ts";

/** The variance of total strength that each cause gives, to first order. */
export interface VarianceParts {
  readonly chance: number;
  readonly rates: number;
  readonly years: number;
  readonly recruiting: number;
  /** From not knowing the authorization scenario, where the policy depends on it. */
  readonly authorizations: number;
}

const byChances =
  ({ chances }: YearChances): Decide =>
  ({ arcs, othersLeave }, { pools, moved }, stage) => {
    if (othersLeave) return;
    const taken = new Map<number, number>();
    arcs.forEach(({ from }, at) => {
      const earlier = taken.get(from) ?? 0;
      moved[at] = chances[stage][at] * (from === OUTSIDE ? 1 : pools[at] - earlier);
      taken.set(from, earlier + moved[at]);
    });
  };

/**
 * Works back through the stages with each state's value: what one more officer there adds to the last year's strength.
 * A draw of `n` officers, each by the chance `p` between states of values `a` and `b`, adds `n p (1 − p) (a − b)²` to
 * the variance.
 */
class BackwardPass {
  variance = 0;
  /** By `sourceCellOf`: the change in the last year's strength for a unit change in its continuation rate. */
  readonly perRate = new Map<number, number>();
  /** The same for a unit shock to the losses of the year in hand. */
  perShock = 0;
  /** For each year, the same for a unit change in the share of hires with no source who arrive. */
  readonly perRecruiting: number[] = [];
  private values: Float64Array;

  constructor(private readonly states: readonly State[]) {
    this.values = new Float64Array(states.length).fill(1, OUTSIDE + 1);
  }

  split({ arcs }: Stage, { moved }: StageMoves, chances: Float64Array): void {
    const after = this.values;
    const before = after.slice();
    for (let at = arcs.length - 1; at >= 0; at--) {
      const { from, to } = arcs[at];
      if (from === OUTSIDE) continue;
      const gain = after[to] - before[from];
      this.variance += moved[at] * (1 - chances[at]) * gain ** 2;
      before[from] += chances[at] * gain;
    }
    this.values = before;
  }

  arrive({ arcs }: Stage, { moved }: StageMoves, { arrivals }: YearChances): void {
    const recruited = (arc: Arc, at: number) =>
      this.states[arc.to].source === undefined ? moved[at] * this.values[arc.to] : 0;
    this.perRecruiting.push(sum(arcs, recruited));
    for (const { entries, due, chance } of arrivals) {
      const value = sum(entries, (entry) => moved[entry] * this.values[arcs[entry].to]);
      this.variance += due * chance * (1 - chance) * shareOf(value, due * chance, 0) ** 2;
    }
  }

  carry({ arcs }: Stage, { pools }: StageMoves, { knownLosses }: YearChances): void {
    const after = this.values;
    this.values = new Float64Array(after.length);
    const inCell = (cell: number) =>
      sum(arcs, (arc, at) => (arc.kind === "continue" && arc.index === cell ? pools[at] : 0));
    arcs.forEach(({ kind, index: cell, from, to, rate = 0 }, at) => {
      const officers = pools[at];
      const due = kind === "continue" ? knownLosses.get(cell) : undefined;
      const known = due ? due * shareOf(officers, inCell(cell), 1) : 0;
      // Where the known leavers outnumber the expected ones, nobody else leaves, whatever the rate.
      if (known > 0 && known >= officers * (1 - rate)) {
        this.values[from] = known < officers ? after[to] : 0;
        return;
      }
      this.values[from] = rate * after[to];
      if (kind !== "continue" || rate === 0) return;
      const loss = lossOfOthers(officers, 1 - rate, known);
      this.variance += (officers - known) * loss * (1 - loss) * after[to] ** 2;
      const { sourceCell } = this.states[from];
      this.perRate.set(sourceCell, (this.perRate.get(sourceCell) ?? 0) + officers * after[to]);
      this.perShock += officers * after[to] * (1 - rate);
    });
  }
}

function partsUnder(request: ForecastRequest, years: readonly YearChances[]) {
  const { corps, flow, onHand, uncertainty, shock, recruitingSpread } = request;
  const officers = onHand.byState.slice();
  const moves = years.map((policy, year) => moveOneYear(flowIn(flow, year + 1), officers, byChances(policy)));
  const pass = new BackwardPass(flow.states);
  const perShock = years.map(() => 0);
  for (let year = years.length - 1; year >= 0; year--) {
    pass.perShock = 0;
    for (const [index, stage] of [...flowIn(flow, year + 1).stages.entries()].reverse()) {
      // Known losses are a fixed number, which `carry` has allowed for.
      if (stage.name === "lose") continue;
      if (stage.name === "hire") pass.arrive(stage, moves[year][index], years[year]);
      else if (stage.othersLeave) pass.carry(stage, moves[year][index], years[year]);
      else pass.split(stage, moves[year][index], years[year].chances[index]);
    }
    perShock[year] = pass.perShock;
  }
  const rates = corps.continuation;
  return {
    mean: sum(officers),
    chance: pass.variance,
    rates: sum(pass.perRate, ([cell, slope]) => (slope * boundedSd(rates[cell], sdAt(uncertainty, rates, cell))) ** 2),
    years: shock.sd ** 2 * varianceAhead(shock, perShock),
    recruiting: sum(pass.perRecruiting, (slope) => (recruitingSpread * slope) ** 2),
  };
}

/** For the first policy. */
export function varianceParts(request: ForecastRequest): VarianceParts {
  const each = request.scenarios.map(({ policies }) => partsUnder(request, policies[0]));
  const expected = (of: (own: (typeof each)[number]) => number) =>
    sum(each, (own, at) => request.scenarios[at].chance * of(own));
  const overall = expected(({ mean }) => mean);
  return {
    chance: expected(({ chance }) => chance),
    rates: expected(({ rates }) => rates),
    years: expected(({ years }) => years),
    recruiting: expected(({ recruiting }) => recruiting),
    authorizations: each.every(({ mean }) => mean === each[0].mean) ? 0 : expected(({ mean }) => (mean - overall) ** 2),
  };
}
