import { max } from "d3-array";
import type { Corps } from "../../model/corps.ts";
import { byNumbers, steadyState, type Force } from "../../model/projection.ts";
import { linearisedAt, needsReference } from "../../model/reference.ts";
import { addStage, lexicographic, type Stage } from "../../solver/lexicographic.ts";
import { withSession, type Solution } from "../../solver/session.ts";
import { decisionsIn } from "../decisions.ts";
import { rateIn } from "../links.ts";
import { goalProgram, sizeOf, tieBreak, tieBreakNodes, type GoalProgram } from "./program.ts";

// Successive linear programming, for a corps whose pools mix sources or trainees. Each program is linearised at the
// true projection of the last one's plan. Any other corps is linear, and is solved once.

/** A goal program, and the objectives to minimise in order. The last is the goals. */
export interface StagedProgram {
  readonly model: GoalProgram;
  readonly stages: readonly Stage[];
}

export type Build = (corps: Corps) => StagedProgram;

export interface Step {
  readonly values: Float64Array;
  /** How the search for the least deviation from the goals ended. */
  readonly goals: Pick<Solution, "status" | "bound">;
  readonly model: GoalProgram;
  /** The plan, projected without any linearisation. */
  readonly force: Force;
}

/** The most officers that the program has put on the wrong arc of any one pool, `|p / P − ô| × |δ[l]|`. */
function errorOf(corps: Corps, { model, values, force }: Step): number {
  const errors = model.mixLinks.map(({ arc, rate, column }) =>
    Math.abs((rateIn(corps, force, arc) - rate) * values[column]),
  );
  return max(errors) ?? 0;
}

/** A trust region: every hire stays within `radius` of its number in `hires`. */
interface Region {
  readonly hires: readonly number[];
  readonly radius: number;
}

async function solveOnce(corps: Corps, build: Build, region?: Region) {
  const { model, stages } = build(corps);
  const { program, decisions } = model;
  if (region) {
    decisions.hires.forEach((column, index) => {
      const { lower, upper } = program.columns[column];
      const count = region.hires[index];
      program.bound(column, Math.max(lower, count - region.radius), Math.min(upper, count + region.radius));
    });
  }
  const tie = tieBreak(model, tieBreakNodes(corps));
  const solved = await withSession(program, (session) => lexicographic(session, stages, tie));
  if (typeof solved === "string") return solved;
  const { values } = solved;
  const force = steadyState(corps, byNumbers(decisionsIn(decisions, values)));
  return { model, values, force, goals: solved.stages[stages.length - 1] };
}

/** With fractional hires, and every rule relaxed if `elastic`. */
const relaxation =
  (elastic: boolean): Build =>
  (corps) => {
    const relaxed = elastic ? { isElastic: () => true, most: sizeOf(corps) } : {};
    const model = goalProgram(corps, { whole: false, preference: "shares", ...relaxed });
    const objectives = [...(elastic ? [model.policyBreach, model.strengthBreach] : []), model.goals];
    return { model, stages: objectives.map((objective) => addStage(model.program, objective)) };
  };

/** In officers. A reference this near its own solution is good enough to choose hires by. */
const NEAR = 1;
const MOST_REFERENCES = 4;

/** The corps, linearised at its best plan with fractional hires, or at the closest if its rules conflict. */
export async function withReference(corps: Corps): Promise<Corps> {
  if (!needsReference(corps)) return corps;
  let linearised = corps;
  for (let round = 0; round < MOST_REFERENCES; round++) {
    const strict = await solveOnce(linearised, relaxation(false));
    const step = typeof strict === "string" ? await solveOnce(linearised, relaxation(true)) : strict;
    if (typeof step === "string") break;
    linearised = linearisedAt(corps, step.force);
    if (errorOf(corps, step) <= NEAR) break;
  }
  return linearised;
}

/** In officers. Below this the program and the projection agree as closely as a linear corps' do. */
const EXACT = 1e-7;
const MOST_STEPS = 16;

/**
 * Solves until the program agrees with the true projection of its own plan. Hires are free in the first solve only. After
 * that they are held where they are, so that they cannot swap among ties, and freed a little if that leaves no plan.
 * The status and the bound are those of the first solve, since only it says anything about other hires.
 */
export async function solveSuccessively(corps: Corps, build: Build): Promise<Step | "infeasible" | "unknown"> {
  const first = await solveOnce(corps, build);
  if (typeof first === "string") return first;
  const whole = first.model.program.integers.length > 0;
  let step: Step = first;
  let radius = 0;
  for (let round = 0; round < MOST_STEPS; round++) {
    const error = errorOf(corps, step);
    if (error <= EXACT) return step;
    // Fractional hires can make up for the error, and need only move by about as much.
    const region = { hires: step.force.hires, radius: whole ? radius : Math.max(radius, error) };
    const next = await solveOnce(linearisedAt(corps, step.force), build, region);
    if (typeof next === "string") radius = Math.max(whole ? 1 : 0, 8 * region.radius);
    else {
      step = { ...next, goals: first.goals };
      radius = 0;
    }
  }
  return "unknown";
}
