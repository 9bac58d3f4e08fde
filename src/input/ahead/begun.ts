import type { Corps, Positions } from "../../model/corps.ts";
import { GRADES } from "../../model/grades.ts";
import type { FutureAuthorization } from "../../model/years-ahead.ts";
import type { Problems } from "../problems.ts";
import { inForce, type Calendar } from "./calendar.ts";

// What becomes of the rows of Future Authorizations whose fiscal year has begun.

/** These are filed under Authorizations, since they bear on every job that reads today's positions. */
function todaysPositions(listed: Positions, row: FutureAuthorization, calendar: Calendar, problems: Problems) {
  const grade = listed.authorized.findIndex((count, at) => count !== row.authorized[at]);
  if (grade < 0) return listed;
  const counts = `${row.authorized[grade]} positions from ${calendar.label(row.planYear)}, but Authorizations has ${listed.authorized[grade]}`;
  const message = `(${row.code}, ${GRADES[grade]}) gives ${counts}. That year has begun, so this row is used as today's positions. If it is right, copy it to Authorizations; if not, remove it.`;
  problems.add("warning", "Authorizations", message, [row.gradeCells[grade], listed.gradeCells[grade]], {
    cause: "begun",
  });
  return { ...listed, authorized: row.authorized, gradeCells: row.gradeCells };
}

/** Nothing says which future came, so a future's row that has begun holds from next year, unless a later row does. */
function stillUncertain(rows: readonly FutureAuthorization[], calendar: Calendar, problems: Problems) {
  const isReplaced = ({ code, scenario, planYear }: FutureAuthorization) =>
    rows.some(
      (later) =>
        later.code === code &&
        (later.scenario ?? scenario) === scenario &&
        later.planYear > planYear &&
        later.planYear <= 1,
    );
  const uncertain = rows.filter((row) => row.planYear <= 0 && row.scenario !== undefined && !isReplaced(row));
  if (uncertain.length > 0) {
    const [{ scenario, planYear }] = uncertain;
    const message = `is in a row of the future "${scenario}" for ${calendar.label(planYear)}, which has begun. The plan still weighs each future by its chance, from ${calendar.label(1)}. If you know which one came, clear its Future and Chance, and remove the others' rows.`;
    const cells = uncertain.map(({ gradeCells }) => gradeCells[0]);
    problems.add("warning", "Future Authorizations", message, cells);
  }
  return uncertain.map((row) => ({ ...row, planYear: 1 }));
}

/** The corps with the positions that have begun as today's, and the rows that are still to come. */
export function withBegunRows(
  corps: Corps,
  rows: readonly FutureAuthorization[],
  calendar: Calendar,
  problems: Problems,
): { corps: Corps; futureAuthorizations: FutureAuthorization[] } {
  const coming = rows.filter(({ planYear }) => planYear > 0);
  const certain = rows.filter(({ scenario }) => scenario === undefined);
  const begun = inForce(certain, ({ code }) => code);
  if (begun.length > 0 && problems.hasErrorsIn("Future Authorizations")) {
    const message = `is in a row that has begun, and is not used for today's positions until the errors in Future Authorizations are mended.`;
    problems.add("warning", "Authorizations", message, [begun[0].gradeCells[0]]);
    return { corps, futureAuthorizations: coming };
  }
  const update = (listed: Positions): Positions => {
    const row = begun.find(({ code }) => code === listed.code);
    return row ? todaysPositions(listed, row, calendar, problems) : listed;
  };
  return {
    corps: { ...corps, specialties: corps.specialties.map(update), immaterial: corps.immaterial.map(update) },
    futureAuthorizations: [...stillUncertain(rows, calendar, problems), ...coming],
  };
}
