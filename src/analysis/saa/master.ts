import { GOALS } from "../../model/grades.ts";
import { EMPTY_SUM, plus, sumOf, valueOf, type Sum } from "../../solver/program.ts";
import type { Session } from "../../solver/session.ts";
import { SearchLimitError } from "../plan/plan.ts";
import { rowOf, type CostModel } from "./cost.ts";
import { Partition, type Cut } from "./partition.ts";
import type { Sample, SampleCost } from "./sample.ts";

export interface Point {
  readonly values: Float64Array;
  /** The sample's mean cost there. */
  readonly cost: number;
}

export interface Converged extends Point {
  readonly bound: number;
}

const RELATIVE_GAP = 1e-6;
const ABSOLUTE_GAP = 1e-7;
const VIOLATION = 1e-7;
const MAX_ROUNDS = 5_000;

export const isClosed = (cost: number, bound: number): boolean => cost - bound <= ABSOLUTE_GAP + RELATIVE_GAP * cost;

/**
 * Gives each term a variable `θ[i]` for its mean over the sample. Returns the master's objective,
 * `Σ weight × θ[i] + spreading`, whose first columns are those variables in the order of the terms.
 */
export function addEstimates({ program, terms, spreading }: CostModel): Sum {
  const means = {
    columns: terms.map(({ name }) => program.addColumn(["cost", ...name])),
    factors: terms.map(({ weight }) => weight),
  };
  return plus(means, spreading);
}

/**
 * The master problem of a cutting-plane method for one sample of N scenarios. A rule's mean breach is convex and
 * piecewise linear in the decisions, and any set of scenarios gives the cut `θ[i] ≥ Σ (row[s] − level) / N` over that
 * set. Each round adds it for each rule whose `θ[i]` is too low, with the scenarios in which the present plan breaks
 * the rule. The goals' cuts come from `Partition`.
 */
export class Master {
  /** Under `strict`, each rule's feasibility cuts. */
  private readonly feasibilityCuts: { row: number; upper: number }[][];
  private readonly suspended = new Set<number>();
  private rowCount: number;
  private readonly partitions: Partition[];

  constructor(
    private readonly session: Session,
    private readonly model: CostModel,
    private readonly estimates: Sum,
    private readonly sample: Sample,
    private readonly strict: boolean,
  ) {
    this.feasibilityCuts = model.terms.map(() => []);
    this.rowCount = model.program.rows.length;
    this.partitions = GOALS.map((_, term) => new Partition(session, model, sample, term, estimates.columns[term]));
  }

  /** The best plan under the session's column bounds, with hires continuous. */
  converge(): Converged | "infeasible" {
    this.session.minimise(this.estimates);
    let best: Point | undefined;
    for (let round = 0; round < MAX_ROUNDS; round++) {
      const relaxed = this.session.relax();
      if (relaxed === "unknown") throw new SearchLimitError();
      if (relaxed === "infeasible") return relaxed;
      const { values, objective: bound } = relaxed;
      const sampled = this.sample.costAt(values);
      const broken = this.addFeasibilityCuts(sampled);
      if (broken === 0 && (!best || sampled.cost < best.cost)) best = { values, cost: sampled.cost };
      if (!best) continue;
      const converged = { ...best, bound: Math.min(bound, best.cost) };
      if (isClosed(best.cost, bound)) return converged;
      const added = this.addOptimalityCuts(sampled, values);
      if (broken + added === 0) return converged;
    }
    throw new Error("The cutting planes did not converge.");
  }

  /** Under `strict`: whether some plan meets every rule that is not suspended, in every scenario. */
  isFeasible(): boolean {
    this.session.minimise(EMPTY_SUM);
    for (;;) {
      const relaxed = this.session.relax();
      if (relaxed === "unknown") throw new SearchLimitError();
      if (relaxed === "infeasible") return false;
      const added = this.addFeasibilityCuts(this.sample.costAt(relaxed.values));
      if (added === 0) return true;
    }
  }

  suspend(term: number, suspended: boolean): void {
    if (suspended) this.suspended.add(term);
    else this.suspended.delete(term);
    for (const { row, upper } of this.feasibilityCuts[term]) this.session.boundRow(row, suspended ? {} : { upper });
  }

  /**
   * Adds initial cuts from each rule's worst scenario under a good plan. The optimum breaks most rules only in their
   * worst scenarios, which would otherwise take many rounds to find. These cuts do not change the optimum.
   */
  startFrom(values: Float64Array): void {
    const { worstIn, excess } = this.sample.costAt(values, true);
    this.add(
      this.partitions.flatMap((partition, term) =>
        this.model.terms[term].weight > 0 ? partition.begin(excess[term]) : [],
      ),
    );
    if (this.strict) return;
    this.add(
      this.model.terms.flatMap(({ rule, level }, term) => {
        const estimate = sumOf([this.estimates.columns[term]], -this.sample.size);
        return rule ? [{ ...plus(this.sample.meanRow(term, [worstIn[term]]), estimate), upper: level }] : [];
      }),
    );
  }

  /** Under `strict`, adds `row[s] ≤ level` for each broken rule's worst scenario. Returns how many cuts it added. */
  private addFeasibilityCuts({ worst, worstIn }: SampleCost): number {
    if (!this.strict) return 0;
    const rows = this.model.terms.flatMap(({ rule, level }, term) =>
      rule && worst[term] > 10 * VIOLATION && !this.suspended.has(term) ? [{ term, level }] : [],
    );
    rows.forEach(({ term, level }, index) =>
      this.feasibilityCuts[term].push({ row: this.rowCount + index, upper: level }),
    );
    return this.add(rows.map(({ term, level }) => ({ ...this.sample.meanRow(term, [worstIn[term]]), upper: level })));
  }

  /** Adds each optimality cut that the master's solution violates. Returns how many it added. */
  private addOptimalityCuts({ slopes, broken, means, excess }: SampleCost, values: Float64Array): number {
    return this.add(
      this.model.terms.flatMap(({ level, weight }, term) => {
        if (weight === 0 || means[term] === 0) return [];
        if (term < GOALS.length) return this.partitions[term].refine(excess[term]);
        const cut = plus(rowOf(this.model.rows, term, slopes), sumOf([this.estimates.columns[term]], -1));
        const upper = level * broken[term];
        return valueOf(cut, values) - upper > VIOLATION ? [{ ...cut, upper }] : [];
      }),
    );
  }

  private add(rows: readonly Cut[]): number {
    if (rows.length > 0) this.session.addRows(rows.map((row) => ({ ...row, lower: -Infinity })));
    this.rowCount += rows.length;
    return rows.length;
  }
}
