import { isFirm } from "../../model/commitments.ts";
import { TOLERANCE, slackOf } from "../../model/rules.ts";
import { roundByBlocks } from "../../solver/blocks.ts";
import { interiorPoint, type InteriorSolution } from "../../solver/interior/interior-point.ts";
import { plus, sumAll, scaled, valueOf, type Sum } from "../../solver/program.ts";
import { nearestInteger, roundByGroups, type Group } from "../../solver/rounding.ts";
import { optimise } from "../../solver/search.ts";
import { OPTIMALITY_TOLERANCE, isSolution, withSession, type Session, type Solution } from "../../solver/session.ts";
import { SearchLimitError } from "../plan/plan.ts";
import type { TransitionModel } from "./model.ts";
import { transitionProgram, type TransitionProgram } from "./program.ts";
import type { ScenarioRules } from "./scenario-rules.ts";
import { PRIORITIES, columnsIn } from "./scenario-program.ts";

export interface TransitionSolution extends Solution {
  /** If it is elastic, each slack is bounded by its value in this solution. */
  readonly built: TransitionProgram;
}

type Rounded = Pick<Solution, "values" | "bound">;

/** A unit of the cheapest slack costs as much as this many officer-years under a floor, which is more than it can gain. */
const SLACK_PRICE = 1_000;
/** A unit of slack in one priority costs as much as this many in the next. */
const PRIORITY_RATIO = 30;

/** With more rows than this, the simplex method is too slow on the whole program. That is about 20 AOCs. */
const MOST_TOGETHER = 4_000;

/** A gap this wide is worth another solve to narrow. */
const LOOSE_GAP = 0.02;

/** `1000 × Penalty × (30³ × commitments + 30² × bounds + 30 × resources + smoothing)`, in each priority's total slack. */
function slackCost({ slacks }: TransitionProgram, { penalty }: TransitionModel): Sum {
  const cheapest = SLACK_PRICE * Math.max(1, penalty);
  return sumAll(
    slacks.map((sum, priority) => scaled(sum, cheapest * PRIORITY_RATIO ** (PRIORITIES.length - 1 - priority))),
  );
}

function boundSlacks({ program, slacks }: TransitionProgram, upperOf: (column: number) => number): void {
  for (const { columns } of slacks) for (const column of columns) program.bound(column, 0, upperOf(column));
}

/**
 * Next year's integer variables are rounded first, so that later years can make up for them. Those years are only
 * projections, and get less care.
 */
function groupsToRound({ program, scenarios }: TransitionProgram): Group[] {
  const integersIn = (first: number, end?: number) =>
    scenarios
      .flatMap(({ columns }) => columns.slice(first, end).flatMap(columnsIn))
      .filter((column) => program.columns[column].integer);
  return [
    { columns: integersIn(0, 1), lossToFlip: 0.2 },
    { columns: integersIn(1), lossToFlip: 1 },
  ];
}

/** The simplex method finishes from the interior point's basis. Without one, HiGHS starts afresh. */
function relaxed(session: Session, objective: Sum, start?: InteriorSolution): Solution | undefined {
  session.minimise(objective);
  const outcome = start ? session.relaxFromBasis(start.basis) : session.relaxByInteriorPoint();
  return isSolution(outcome) ? outcome : undefined;
}

/** Solves the relaxation, and rounds it in the first of several ways that works. */
async function rounded(built: TransitionProgram, objective: Sum): Promise<Rounded | undefined> {
  const { program, linking, elastic } = built;
  const start = interiorPoint(program, objective, linking);
  // It is almost surely infeasible, and if it is not, the elastic program will use no slack.
  if (!start && !elastic) return undefined;
  const groups = groupsToRound(built);
  const byBlocks = async () => {
    const values = start && (await roundByBlocks(program, objective, start, groups, linking.rows));
    return values && { values, bound: start.bound };
  };
  const together = () =>
    withSession(program, (session) => {
      const relaxation = relaxed(session, objective, start);
      const values = relaxation && roundByGroups(session, relaxation, groups)?.values;
      return values && { values, bound: relaxation.bound };
    });
  const byDiving = () =>
    withSession(program, (session) => {
      const dived = relaxed(session, objective, start) && optimise(session, objective, 0);
      return dived && isSolution(dived) ? dived : undefined;
    });
  const isLarge = program.rows.length > MOST_TOGETHER;
  if (!elastic) return (isLarge ? await byBlocks() : undefined) ?? together();
  // Rounding should break no constraint that the relaxation keeps, unless it must.
  if (start) boundSlacks(built, (column) => (start.values[column] > OPTIMALITY_TOLERANCE ? Infinity : 0));
  const found = start && (await (isLarge ? byBlocks() : together()));
  boundSlacks(built, () => Infinity);
  return found ?? (isLarge ? await byBlocks() : undefined) ?? (await together()) ?? byDiving();
}

/** Where the plan has slack, its bound is on the plans that relax no constraint any further. */
async function leastCost(built: TransitionProgram, model: TransitionModel): Promise<TransitionSolution | undefined> {
  const priced = slackCost(built, model);
  const found = await rounded(built, plus(built.objective, priced));
  if (!found) return undefined;
  const { values } = found;
  boundSlacks(built, (column) => (values[column] > 0 ? values[column] + OPTIMALITY_TOLERANCE : 0));
  const objective = valueOf(built.objective, values);
  let bound = found.bound - valueOf(priced, values);
  // Slack is dear, so any that rounding has added leaves that bound far too low.
  if (built.elastic && bound < (1 - LOOSE_GAP) * objective)
    bound = Math.max(0, bound, interiorPoint(built.program, built.objective, built.linking)?.bound ?? 0);
  const isOptimal = built.program.integers.length === 0 || objective <= bound + OPTIMALITY_TOLERANCE;
  return { values, objective, bound: isOptimal ? objective : bound, status: isOptimal ? "optimal" : "limit", built };
}

/** The same rules, with the firm ones relaxed like any other commitment. */
const withNoneFirm = (rules: ScenarioRules): ScenarioRules => ({
  ...rules,
  years: rules.years.map((year) => ({
    ...year,
    policyRules: year.policyRules.map((rule) => ({ ...rule, firm: undefined })),
  })),
});

/** The baseline keeps each band if it can. So one that it breaks, as picks outside the zones may, most likely must give way. */
const breaksBand = ({ years, baseline }: ScenarioRules): boolean =>
  baseline.some((force, year) =>
    years[year].policyRules.some((rule) => rule.pool && slackOf(rule, force) < -TOLERANCE),
  );

/**
 * Most forces can meet every constraint, so the program without slack, which is quicker, is tried first. The last attempt
 * is for firm rules that cannot be carried out: its plan shows which they are, and by how much. `shared` has the
 * first-stage decisions, if they are already made.
 */
export async function search(
  model: TransitionModel,
  scenarioRules: readonly ScenarioRules[],
  shared: readonly number[] = [],
): Promise<TransitionSolution> {
  const attempts = [
    ...(scenarioRules.some(breaksBand) ? [] : [{ elastic: false, rules: scenarioRules }]),
    { elastic: true, rules: scenarioRules },
    ...(model.commitments.some(isFirm) ? [{ elastic: true, rules: scenarioRules.map(withNoneFirm) }] : []),
  ];
  for (const { elastic, rules } of attempts) {
    const built = transitionProgram(model, rules, elastic);
    const { program } = built;
    shared.forEach((count, index) => program.bound(built.shared[index], count, count));
    const found = await leastCost(built, model);
    if (!found) continue;
    for (const column of program.integers) found.values[column] = nearestInteger(found.values[column]);
    return found;
  }
  throw new SearchLimitError();
}
