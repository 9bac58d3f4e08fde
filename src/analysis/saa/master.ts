import { GOALS } from "../../model/grades.ts";
import { NOTHING, plus, sumOf, valueOf, type Sum } from "../../solver/program.ts";
import type { Session } from "../../solver/session.ts";
import { SearchLimitError } from "../plan/plan.ts";
import { rowOf, type CostModel } from "./cost.ts";
import { Partition, type Cut } from "./partition.ts";
import type { Sample, Survey } from "./sample.ts";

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

/** Gives each term a column for its mean cost. Returns the master's objective, which starts with those in their order. */
export function addEstimates({ program, terms, spreading }: CostModel): Sum {
  const means = {
    columns: terms.map(({ name }) => program.addColumn(["cost", ...name])),
    factors: terms.map(({ weight }) => weight),
  };
  return plus(means, spreading);
}

/**
 * The sample's problem by cutting planes. A rule's mean breach is convex and piecewise linear in the decisions, and at
 * least what any set of scenarios adds to it. Each round adds that cut, with the scenarios in which the present plan
 * breaks the rule, for each rule whose column underestimates it. Each goal refines its partition.
 */
export class Master {
  /** Under `strict`, the rows that hold each rule in the scenarios where it was found broken. */
  private readonly held: { row: number; upper: number }[][];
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
    this.held = model.terms.map(() => []);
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
      const survey = this.sample.survey(values);
      const broken = this.addRuleConstraints(survey);
      if (broken === 0 && (!best || survey.cost < best.cost)) best = { values, cost: survey.cost };
      const done = best && (isClosed(best.cost, bound) || broken + this.cutCosts(survey, values) === 0);
      if (best && done) return { ...best, bound: Math.min(bound, best.cost) };
    }
    throw new Error("The cutting planes did not converge.");
  }

  /** Under `strict`: whether some plan holds every rule that is not suspended, in every scenario. */
  canHold(): boolean {
    this.session.minimise(NOTHING);
    for (;;) {
      const relaxed = this.session.relax();
      if (relaxed === "unknown") throw new SearchLimitError();
      if (relaxed === "infeasible") return false;
      if (this.addRuleConstraints(this.sample.survey(relaxed.values)) === 0) return true;
    }
  }

  suspend(term: number, suspended: boolean): void {
    if (suspended) this.suspended.add(term);
    else this.suspended.delete(term);
    for (const { row, upper } of this.held[term]) this.session.boundRow(row, suspended ? {} : { upper });
  }

  /**
   * The optimum keeps most rules in all but the worst scenarios, and rounds would creep out to those one rule at a
   * time. So the first cuts are for each rule's worst scenario under a sensible plan. The optimum does not depend on it.
   */
  startFrom(values: Float64Array): void {
    const { worstIn, excess } = this.sample.survey(values, true);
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

  /** Under `strict`, holds each broken rule in the scenario that breaks it most. Returns how many there were. */
  private addRuleConstraints({ worst, worstIn }: Survey): number {
    if (!this.strict) return 0;
    const rows = this.model.terms.flatMap(({ rule, level }, term) =>
      rule && worst[term] > 10 * VIOLATION && !this.suspended.has(term) ? [{ term, level }] : [],
    );
    rows.forEach(({ term, level }, index) => this.held[term].push({ row: this.rowCount + index, upper: level }));
    return this.add(rows.map(({ term, level }) => ({ ...this.sample.meanRow(term, [worstIn[term]]), upper: level })));
  }

  /** Adds each of the survey's cuts that the master's plan violates. Returns how many there were. */
  private cutCosts({ slopes, broken, means, excess }: Survey, values: Float64Array): number {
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
