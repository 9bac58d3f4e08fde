import type { Corps } from "../../model/corps.ts";
import { feasible } from "../../solver/search.ts";
import { isSolution, withSession } from "../../solver/session.ts";
import { rateSetter } from "../decisions.ts";
import { generatorOf } from "../random.ts";
import { betaDraw, sdAt } from "../scenarios.ts";
import { goalProgram } from "./program.ts";

const DRAWS = 200;
/** This many draws must have a plan. One in forty is the tail beyond about two standard errors. */
const ENOUGH = 5;

/** Whether rates that differ from these only by their estimation error would give a plan. */
export function isWithinError(corps: Corps, sdByCell: Float64Array, whole: boolean): Promise<boolean> {
  const { program, flowRows } = goalProgram(corps, { whole });
  const { continuation } = corps;
  const generator = generatorOf("conflict");
  const drawn = (rate: number, cell: number) =>
    betaDraw(generator, rate, sdAt({ sd: 0, sdByCell }, continuation, cell));
  return withSession(program, (session) => {
    const setRates = rateSetter(session, flowRows, continuation);
    let plans = 0;
    for (let draw = 0; draw < DRAWS && plans < ENOUGH; draw++) {
      setRates(continuation.map(drawn));
      if (isSolution(feasible(session, 0))) plans++;
    }
    return plans >= ENOUGH;
  });
}
