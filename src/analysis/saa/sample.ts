import { GOALS } from "../../model/grades.ts";
import { valueOf, type Sum } from "../../solver/program.ts";
import type { Scenarios } from "../scenarios.ts";
import { rowOf, rowValue, type CostModel } from "./cost.ts";

/** A plan's mean cost over a sample, and a subgradient there. Arrays are by term, unless they say otherwise. */
export interface SampleCost {
  readonly cost: number;
  /** The mean breach or deviation. */
  readonly means: Float64Array;
  /** The share of scenarios that break the rule. */
  readonly broken: Float64Array;
  /** By entry of the rules' rows: the mean coefficient, counted as 0 where the rule is met. */
  readonly slopes: Float64Array;
  /** The largest breach, and its scenario. */
  readonly worst: Float64Array;
  readonly worstIn: Int32Array;
  /** By goal, and then by scenario: the officers over the goal. */
  readonly excess: readonly Float64Array[];
}

/** Scenarios beyond this many coefficients are drawn again when needed, and not kept. */
const KEPT_COEFFICIENTS = 16_000_000;

/** A fixed set of scenarios. */
export class Sample {
  private readonly kept: Float64Array[] = [];
  private readonly spare: Float64Array;
  private readonly scratch: Float64Array;
  /** Each coefficient's largest value in any scenario. */
  private readonly largest: Float64Array;

  constructor(
    private readonly model: CostModel,
    private readonly scenarios: Scenarios,
    private readonly purpose: string,
    readonly size: number,
  ) {
    const { length } = model.rows.columns;
    const largest = new Float64Array(length).fill(-Infinity);
    // One block, since thousands of small arrays cost more to allocate and collect than to fill.
    const block = new Float64Array(length * Math.min(size, Math.floor(KEPT_COEFFICIENTS / length)));
    this.spare = new Float64Array(length);
    this.scratch = new Float64Array(length);
    for (let scenario = 0; scenario < size; scenario++) {
      const place = block.subarray(scenario * length, (scenario + 1) * length);
      const coefficients = this.draw(scenario, place.length > 0 ? place : this.spare);
      if (place.length > 0) this.kept.push(place);
      for (let entry = 0; entry < largest.length; entry++)
        if (coefficients[entry] > largest[entry]) largest[entry] = coefficients[entry];
    }
    this.largest = largest;
  }

  private draw(scenario: number, into: Float64Array): Float64Array {
    return this.model.rows.coefficients(this.scenarios.draw(this.purpose, scenario), into);
  }

  /** Valid until the next call. */
  private at(scenario: number): Float64Array {
    return this.kept[scenario] ?? this.draw(scenario, this.spare);
  }

  /** A term's row, on average over some scenarios. */
  meanRow(term: number, scenarios: readonly number[]): Sum {
    const { rows } = this.model;
    const first = rows.starts[term];
    const end = rows.starts[term + 1];
    const mean = this.scratch.fill(0, first, end);
    for (const scenario of scenarios) {
      const coefficients = this.at(scenario);
      for (let entry = first; entry < end; entry++) mean[entry] += coefficients[entry] / scenarios.length;
    }
    return rowOf(rows, term, mean);
  }

  /** Rules that no scenario can break are skipped, unless `everyRule` asks for their worst scenarios too. */
  costAt(values: Float64Array, everyRule = false): SampleCost {
    const { rows, terms, spreading } = this.model;
    const { starts } = rows;
    // Where no variable is negative, a rule that is met at the largest coefficients is met in every scenario.
    const skipsNone = everyRule || this.model.mixLinks.length > 0;
    const atRisk = Int32Array.from(terms.keys()).filter(
      (term) => terms[term].rule && (skipsNone || rowValue(rows, term, this.largest, values) > terms[term].level),
    );
    const levels = new Float64Array(terms.map(({ level }) => level));
    const means = new Float64Array(terms.length);
    const broken = new Float64Array(terms.length);
    const worst = new Float64Array(terms.length).fill(-Infinity);
    const worstIn = new Int32Array(terms.length);
    const slopes = new Float64Array(rows.columns.length);
    const byGoal = GOALS.map(() => new Float64Array(this.size));
    const share = 1 / this.size;
    for (let scenario = 0; scenario < this.size; scenario++) {
      const coefficients = this.at(scenario);
      for (let term = 0; term < byGoal.length; term++) {
        byGoal[term][scenario] = rowValue(rows, term, coefficients, values) - levels[term];
        means[term] += share * Math.abs(byGoal[term][scenario]);
      }
      for (let at = 0; at < atRisk.length; at++) {
        const term = atRisk[at];
        const excess = rowValue(rows, term, coefficients, values) - levels[term];
        if (excess > worst[term]) {
          worst[term] = excess;
          worstIn[term] = scenario;
        }
        if (excess <= 0) continue;
        means[term] += share * excess;
        broken[term] += share;
        for (let entry = starts[term]; entry < starts[term + 1]; entry++) slopes[entry] += share * coefficients[entry];
      }
    }
    const cost = terms.reduce((total, { weight }, term) => total + weight * means[term], valueOf(spreading, values));
    return { cost, means, broken, slopes, worst, worstIn, excess: byGoal };
  }
}
