import type { Corps } from "../../model/corps.ts";
import { byNumbers, steadyState } from "../../model/projection.ts";
import { linearisedAt } from "../../model/reference.ts";
import { TOLERANCE } from "../../model/rules.ts";
import { addStage, lexicographic } from "../../solver/lexicographic.ts";
import { sumAll, sumOf } from "../../solver/program.ts";
import { withSession } from "../../solver/session.ts";
import { decisionsIn } from "../decisions.ts";
import { solveLexicographic } from "../plan/plan.ts";
import { sizeOf } from "../plan/program.ts";
import type { StagedProgram } from "../plan/successive.ts";
import { withinTolerance, type Extreme, type HireRange, type RangeRequest } from "./ends.ts";

// Near-optimal ranges for a corps that needs a reference. An end can be so far from the best plan that a program
// linearised there misses the goals by tens of officers, so the reference is moved out to the end.

/** A number of hires to aim for at one entry point. */
interface Aim {
  readonly entry: number;
  readonly count: number;
}

/** The weight of the one hire, against 1 for a move in any other. */
const HIRE_FIRST = 100;
const REFERENCES = 3;
const ATTEMPTS = 4;

/**
 * Minimises `100 × |h[e] − aim| + Σ |h − the reference's h|` within the tolerance, and then the goals. The second term
 * keeps the other hires where the linearisation holds.
 */
function aiming(request: RangeRequest, corps: Corps, aim: Aim): StagedProgram {
  const model = withinTolerance({ ...request, corps });
  const { program, decisions, goals } = model;
  const distances = corps.entries.map(({ reference = 0 }, entry) => {
    const isAimed = entry === aim.entry;
    const columns = program.addDeviation(
      ["stay", entry],
      sumOf([decisions.hires[entry]]),
      isAimed ? aim.count : reference,
    );
    return sumOf(columns, isAimed ? HIRE_FIRST : 1);
  });
  return { model, stages: [sumAll(distances), goals].map((objective) => addStage(program, objective)) };
}

/** The corps, linearised as near to the aim as fractional hires can get. */
async function referenceNear(request: RangeRequest, from: Corps, aim: Aim, rounds: number): Promise<Corps> {
  let corps = from;
  for (let round = 0; round < rounds; round++) {
    const { model, stages } = aiming({ ...request, fractional: true }, corps, aim);
    const solved = await withSession(model.program, (session) => lexicographic(session, stages.slice(0, 1)));
    if (typeof solved === "string") break;
    corps = linearisedAt(corps, steadyState(corps, byNumbers(decisionsIn(model.decisions, solved.values))));
  }
  return corps;
}

/** Every end is a checked plan. The search is local, so only one at the entry point's own Min or Max is proven. */
async function extremeToward(request: RangeRequest, entry: number, side: "min" | "max"): Promise<Extreme> {
  const { best, corps, fractional } = request;
  const planned = best.hires[entry];
  const bound = Math.min(corps.entries[entry][side], sizeOf(corps));
  const gapOf = (hires: readonly number[]) => Math.abs(hires[entry] - bound);
  const extreme = (hires: readonly number[], objective: number) => ({
    hires,
    objective,
    proven: gapOf(hires) <= TOLERANCE,
  });
  if (gapOf(best.hires) <= TOLERANCE) return extreme(best.hires, best.objective);
  let reference = await referenceNear(request, corps, { entry, count: bound }, REFERENCES);
  const furthest = (reference.entries[entry].reference ?? planned) - planned;
  // At the very end there may be no room to round the other hires, so each attempt goes a little less far.
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    const move = furthest * (1 - (attempt / ATTEMPTS) ** 2);
    const aim = { entry, count: planned + (fractional ? move : Math.trunc(move * (1 + TOLERANCE))) };
    if (Math.abs(aim.count - planned) <= TOLERANCE) break;
    reference = await referenceNear(request, reference, aim, 1);
    const plan = await solveLexicographic(reference, (linearised) => aiming(request, linearised, aim), true);
    if (typeof plan !== "string" && gapOf(plan.force.hires) < gapOf(best.hires))
      return extreme(plan.force.hires, plan.objective);
  }
  return extreme(best.hires, best.objective);
}

export async function successiveRanges(request: RangeRequest): Promise<HireRange[]> {
  const ranges: HireRange[] = [];
  for (const entry of request.entries) {
    const low = await extremeToward(request, entry, "min");
    const high = await extremeToward(request, entry, "max");
    ranges.push({ entry, low, high });
  }
  return ranges;
}
