import { median, range } from "d3-array";
import { plus, scaled, sumOf, type Sum } from "../../solver/program.ts";
import type { Session } from "../../solver/session.ts";
import type { CostModel } from "./cost.ts";
import type { Sample } from "./sample.ts";

export type Cut = Sum & { readonly upper: number };

/** A group of scenarios, and its variable `y[G] ≥ max(0, mean of S[b] − T[b] over the group)`. */
interface Group {
  readonly scenarios: readonly number[];
  readonly column: number;
  /** Whether that constraint has been added. It is left out until a plan is over the goal in one of the scenarios. */
  bounded: boolean;
}

const NEGLIGIBLE = 1e-9;

/**
 * An adaptive partition of the scenarios, for one goal. Since `|d| = 2 × max(0, d) − d`, the goal's mean deviation is
 * bounded by `θ[b] ≥ 2 × y[all] − mean of (S[b] − T[b])`. Splitting a group adds `y[G] ≥ Σ share × y[part]`. The bound
 * is exact once no group has scenarios on both sides of the target. Single cuts take three times as many rounds.
 */
export class Partition {
  private groups: Group[] = [];

  constructor(
    private readonly session: Session,
    private readonly model: CostModel,
    private readonly sample: Sample,
    private readonly term: number,
    private readonly estimate: number,
  ) {}

  /** The first cuts. They split the scenarios into halves, by their excess under a good plan. */
  begin(excess: Float64Array): Cut[] {
    const all = this.groupOf(range(this.sample.size));
    this.groups = [all];
    const row = scaled(this.sample.meanRow(this.term, all.scenarios), -1);
    const columns = { columns: [all.column, this.estimate], factors: [2, -1] };
    const middle = median(excess) ?? 0;
    return [
      { ...plus(row, columns), upper: -this.model.terms[this.term].level },
      ...this.refine(excess.map((each) => each - middle)),
      ...this.bound(() => true),
    ];
  }

  /** The rows that make the goal's estimate exact at a plan with this excess in each scenario. */
  refine(excess: Float64Array): Cut[] {
    const cuts: Cut[] = [];
    const isOver = (scenario: number) => excess[scenario] > NEGLIGIBLE;
    this.groups = this.groups.flatMap((group) => {
      const over = group.scenarios.filter(isOver);
      const isMixed = over.length > 0 && group.scenarios.some((scenario) => excess[scenario] < -NEGLIGIBLE);
      if (!isMixed) return group;
      const parts = [over, group.scenarios.filter((scenario) => !isOver(scenario))].map((each) => this.groupOf(each));
      const shares = parts.map(({ column, scenarios }) => sumOf([column], scenarios.length / group.scenarios.length));
      cuts.push({ ...plus(...shares, sumOf([group.column], -1)), upper: 0 });
      return parts;
    });
    return [...cuts, ...this.bound(isOver)];
  }

  private bound(isOver: (scenario: number) => boolean): Cut[] {
    const due = this.groups.filter(({ bounded, scenarios }) => !bounded && scenarios.some(isOver));
    return due.map((group) => {
      group.bounded = true;
      const row = this.sample.meanRow(this.term, group.scenarios);
      return { ...plus(row, sumOf([group.column], -1)), upper: this.model.terms[this.term].level };
    });
  }

  private groupOf(scenarios: readonly number[]): Group {
    return { scenarios, column: this.session.addColumn(["group", this.term]), bounded: false };
  }
}
