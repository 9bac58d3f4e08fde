import { sum } from "d3-array";
import { asListed, rowOf, type Corps } from "../../model/corps.ts";
import { sumOver } from "../../model/grades.ts";
import { byRates, steadyState, type Force, type Stock } from "../../model/projection.ts";
import { batches, runEach, type Engine } from "../engine.ts";
import { Scenarios, type Uncertainty } from "../scenarios.ts";
import { criticalValue } from "../statistics.ts";
import { TALLIES, simulateCareers } from "./careers.ts";

export interface SimulationRequest {
  readonly corps: Corps;
  readonly plan: Force;
  readonly replications: number;
  readonly uncertainty: Uncertainty;
  readonly drawnRates: boolean;
}

export interface SimulatedCell {
  readonly aoc: number;
  readonly grade: (typeof TALLIES)[number];
  readonly planned: number;
  /** What the mean should be if the plan is right. It is `planned`, less what clipping takes from drawn rates. */
  readonly expected: number;
  readonly mean: number;
  readonly sd: number;
  readonly halfWidth: number;
  /** `expected - mean` in standard errors. Absent where neither the plan nor the simulation has anyone. */
  readonly score?: number;
}

export interface Simulation {
  readonly cells: readonly SimulatedCell[];
  /** The scores beyond which one cell is outside its 95% interval, and beyond which the plan fails. */
  readonly cellLimit: number;
  readonly overallLimit: number;
  readonly confirmed: boolean;
}

/** The chance that a correct plan fails, over all its cells together (Bonferroni). */
const FALSE_ALARM = 0.01;

const REPLICATIONS_PER_BATCH = 250;

function scoreOf(
  { corps, replications }: SimulationRequest,
  expected: number,
  mean: number,
  sd: number,
): number | undefined {
  if (mean === 0 && expected < 1e-6) return undefined;
  if (Math.abs(expected - mean) < 1e-6) return 0;
  // A rare cell that came out low also shows too little spread, so its variance is taken at the planned size.
  const variance = mean === 0 ? expected * corps.careerYears : sd * sd * Math.max(1, expected / mean);
  // Where every replication agreed, one officer's career is the finest difference that could have shown.
  return (expected - mean) / (variance > 0 ? Math.sqrt(variance / replications) : corps.careerYears / replications);
}

export async function simulate(engine: Engine, request: SimulationRequest): Promise<Simulation> {
  const { corps, plan, replications, uncertainty, drawnRates } = request;
  const policy = byRates(corps, plan);
  const careers = {
    corps,
    uncertainty,
    drawnRates,
    hires: plan.hires,
    promotionRates: corps.boards.map((_, index) => policy.promoted(index, 1)),
    transferRates: corps.transfers.map((_, index) => policy.transferred(index, 1)),
  };
  const inputs = batches(replications, REPLICATIONS_PER_BATCH).map((batch) => ({ ...careers, ...batch }));
  const parts = await runEach(engine, "Simulating officers", simulateCareers, inputs);

  const forceAt = (continuation: Float64Array) => steadyState({ ...corps, continuation }, policy);
  const clipped = drawnRates && forceAt(new Scenarios(corps, uncertainty).meanRates());
  const unclipped = drawnRates && forceAt(corps.continuation);
  const cellLimit = criticalValue(replications);
  const hasTrainees = (aoc: number) => sumOver("Total", (grade) => plan.trainees[rowOf(aoc, grade)]) > 0;
  const cells = asListed(corps).flatMap((aoc) =>
    TALLIES.filter((grade) => grade !== "Trained" || hasTrainees(aoc)).map((grade, index): SimulatedCell => {
      const within = ({ strength, trained }: Stock) =>
        grade === "Trained"
          ? sumOver("Total", (each) => trained[rowOf(aoc, each)])
          : sumOver(grade, (each) => strength[rowOf(aoc, each)]);
      const total = (of: "sums" | "squares") => sum(parts, (part) => part[of][aoc * TALLIES.length + index]);
      const mean = total("sums") / replications;
      const sd = Math.sqrt(Math.max(0, total("squares") - replications * mean * mean) / (replications - 1));
      const planned = within(plan);
      const expected = clipped && unclipped ? planned + within(clipped) - within(unclipped) : planned;
      const halfWidth = (cellLimit * sd) / Math.sqrt(replications);
      return { aoc, grade, planned, expected, mean, sd, halfWidth, score: scoreOf(request, expected, mean, sd) };
    }),
  );
  const scores = cells.flatMap(({ score }) => score ?? []);
  const overallLimit = criticalValue(replications, 1 - FALSE_ALARM / Math.max(1, scores.length));
  return { cells, cellLimit, overallLimit, confirmed: scores.every((score) => Math.abs(score) <= overallLimit) };
}
