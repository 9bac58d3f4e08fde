import { emptySourceCells } from "../../model/corps.ts";
import { chanceOfArriving, type Students } from "../../model/pipeline.ts";
import { OUTSIDE } from "../../model/states.ts";
import { upTo, type TransitionModel } from "../transition/model.ts";
import type { Path } from "../transition/path.ts";

/** The officers on hand and the students that a plan expects at the end of a plan year, which is `fiscalYear`. */
export function expectedStart(
  { corps, flow, pipeline }: TransitionModel,
  { years }: Path,
  planYear: number,
  fiscalYear: number,
): { actual: Float64Array; students: Students[] } {
  const actual = emptySourceCells(corps);
  years[planYear - 1].force.byState.forEach((count, state) => {
    // A trace of an officer would add states to the flow, and nothing to the plan.
    if (state !== OUTSIDE && count > 1e-9) actual[flow.states[state].sourceCell] += count;
  });
  const students = (corps.sources ?? []).flatMap(({ leadYears, yield: share, nameCell }, source) =>
    upTo(leadYears).map((toGo) => {
      const due = planYear + toGo;
      const arriving =
        due > leadYears ? share * years[due - leadYears - 1].force.awards[source] : pipeline[source][due - 1].count;
      const count = arriving / chanceOfArriving(corps, source, toGo);
      return { source, fiscalYear: fiscalYear + toGo, count, cell: nameCell };
    }),
  );
  return { actual, students };
}
