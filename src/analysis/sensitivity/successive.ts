import type { Corps } from "../../model/corps.ts";
import { byNumbers, steadyState } from "../../model/projection.ts";
import { linearisedAt } from "../../model/reference.ts";
import { TOLERANCE } from "../../model/rules.ts";
import { addStage, lexicographic } from "../../solver/lexicographic.ts";
import { plus, sumOf } from "../../solver/program.ts";
import { withSession } from "../../solver/session.ts";
import { decisionsIn } from "../decisions.ts";
import { solveLexicographic } from "../plan/plan.ts";
import type { StagedProgram } from "../plan/successive.ts";
import { SIGNS, withinTolerance, type End, type Extreme, type HireRange, type RangeRequest } from "./ends.ts";

// Near-optimal ranges for a corps that needs a reference. An end can be so far from the best plan that a program
// linearised there misses the goals by tens of officers, so the reference is moved out to the end.

type Direction = Omit<End, "furthest">;

/** The weight of the one hire, against 1 for a move in any other. */
const HIRE_FIRST = 1_000;
const REFERENCES = 3;

/**
 * Minimises `1000 × sign × h[e] + Σ |h − the reference's h|` within the tolerance, and then the goals. The second term
 * keeps the other hires where the linearisation holds.
 */
function towardEnd(request: RangeRequest, corps: Corps, { entry, sign }: Direction): StagedProgram {
  const model = withinTolerance({ ...request, corps });
  const { program, decisions, goals } = model;
  const moves = corps.entries.flatMap(({ reference = 0 }, index) =>
    index === entry ? [] : program.addDeviation(["stay", index], sumOf([decisions.hires[index]]), reference),
  );
  const furthest = plus(sumOf([decisions.hires[entry]], sign * HIRE_FIRST), sumOf(moves));
  return { model, stages: [furthest, goals].map((objective) => addStage(program, objective)) };
}

/** The corps, linearised at the end that fractional hires reach. */
async function referenceAt(request: RangeRequest, direction: Direction): Promise<Corps> {
  let { corps } = request;
  for (let round = 0; round < REFERENCES; round++) {
    const { model, stages } = towardEnd({ ...request, fractional: true }, corps, direction);
    const solved = await withSession(model.program, (session) => lexicographic(session, stages));
    if (typeof solved === "string") break;
    corps = linearisedAt(corps, steadyState(corps, byNumbers(decisionsIn(model.decisions, solved.values))));
  }
  return corps;
}

/** Every end is a checked plan. The search is local, so only one at the entry point's own Min or Max is proven. */
async function extremeToward(request: RangeRequest, direction: Direction): Promise<Extreme> {
  const { entry, sign } = direction;
  const { best, corps } = request;
  const bound = corps.entries[entry][sign > 0 ? "min" : "max"];
  const isAtBound = (hires: readonly number[]) => Math.abs(hires[entry] - bound) <= TOLERANCE;
  const unmoved = { hires: best.hires, objective: best.objective, proven: isAtBound(best.hires) };
  if (unmoved.proven) return unmoved;
  const reference = await referenceAt(request, direction);
  const plan = await solveLexicographic(reference, (linearised) => towardEnd(request, linearised, direction), true);
  if (typeof plan === "string" || sign * plan.force.hires[entry] >= sign * best.hires[entry]) return unmoved;
  return { hires: plan.force.hires, objective: plan.objective, proven: isAtBound(plan.force.hires) };
}

export async function successiveRanges(request: RangeRequest): Promise<HireRange[]> {
  const ranges: HireRange[] = [];
  for (const entry of request.entries) {
    const low = await extremeToward(request, { entry, sign: SIGNS[0] });
    const high = await extremeToward(request, { entry, sign: SIGNS[1] });
    ranges.push({ entry, low, high });
  }
  return ranges;
}
