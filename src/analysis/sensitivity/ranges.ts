import { linearisedAt, needsReference } from "../../model/reference.ts";
import { sumOf, type Sum } from "../../solver/program.ts";
import { addStage, lexicographic } from "../../solver/lexicographic.ts";
import { withSession } from "../../solver/session.ts";
import { MOST_HIRES, decisionsOf } from "../decisions.ts";
import { batches, runEach, runOne, type Engine } from "../engine.ts";
import type { Plan, PlanRequest } from "../plan/plan.ts";
import { sideNodes } from "../plan/program.ts";
import { SIGNS, extremeOf, furthestIn, withinTolerance, type HireRange, type RangeRequest } from "./ends.ts";
import { tightenBounds, roundRanges } from "./rounded.ts";
import { successiveRanges } from "./successive.ts";

/** Minimises and then maximises each `h[e]` within the tolerance, by branch and bound. The goals break ties. */
export function searchRanges(request: RangeRequest): Promise<HireRange[]> {
  const model = withinTolerance(request);
  const stageOf = (objective: Sum) => addStage(model.program, objective, sideNodes(request.corps));
  const stages = request.entries.map((entry) =>
    SIGNS.map((sign) => stageOf(sumOf([model.decisions.hires[entry]], sign))),
  );
  const goals = stageOf(model.goals);
  return withSession(model.program, (session) =>
    request.entries.map((entry, at) => {
      const column = model.decisions.hires[entry];
      const [low, high] = SIGNS.map((sign, side) => {
        const furthest = sign * furthestIn(session, column, sign);
        // Starting from a whole number lets rounding prove the end without a search.
        if (!request.fractional) session.boundColumn(column, sign > 0 ? furthest : 0, sign > 0 ? MOST_HIRES : furthest);
        const solved = lexicographic(session, [stages[at][side], goals]);
        session.restoreBounds([column]);
        const found = typeof solved === "string" ? undefined : solved;
        const extreme = extremeOf(request, model, { entry, sign, furthest }, found?.values);
        return found?.stages[0].status === "optimal" ? { ...extreme, proven: true } : extreme;
      });
      return { entry, low, high };
    }),
  );
}

const LABEL = "Finding how far each hire can move";

/** How far each of these entry points' hires can move while the objective stays within the tolerance of its best. */
export async function hireRanges(
  engine: Engine,
  asked: PlanRequest,
  { objective, force }: Plan,
  tolerance: number,
  entries: readonly number[],
): Promise<HireRange[]> {
  const corps = linearisedAt(asked.corps, force);
  const request = { ...asked, corps, best: { ...decisionsOf(force), objective }, tolerance, entries };
  const inBatches = (size: number) =>
    batches(entries.length, size).map(({ first, end }) => ({ ...request, entries: entries.slice(first, end) }));
  if (needsReference(corps)) return (await runEach(engine, LABEL, successiveRanges, inBatches(1))).flat();
  if (asked.fractional || sideNodes(asked.corps) > 0) {
    const searched = await runEach(engine, LABEL, searchRanges, inBatches(asked.fractional ? 16 : 1));
    return searched.flat();
  }
  const limits = await runOne(engine, LABEL, tightenBounds, request);
  const inputs = inBatches(32).map((batch) => ({ ...batch, limits }));
  const rounded = await runEach(engine, LABEL, roundRanges, inputs);
  return rounded.flat();
}
