import { isFirm } from "../../model/commitments.ts";
import { roundByBlocks } from "../../solver/blocks.ts";
import { sumAll, scaled, sumOf, valueOf, type Sum } from "../../solver/program.ts";
import { fixIntegers, nearestInteger, roundByGroups } from "../../solver/rounding.ts";
import { optimise } from "../../solver/search.ts";
import {
  OPTIMALITY_TOLERANCE,
  isSolution,
  withSession,
  type NamedBasis,
  type Session,
  type Solution,
} from "../../solver/session.ts";
import { SearchLimitError } from "../plan/plan.ts";
import { upTo, type TransitionModel } from "./model.ts";
import { sameAs, transitionProgram, type TransitionProgram } from "./program.ts";
import type { ScenarioRules } from "./scenario-rules.ts";
import { PRIORITIES, columnsIn } from "./scenario-program.ts";

export interface TransitionSolution extends Solution {
  /** If it is elastic, it has a constraint that caps each priority's total slack. */
  readonly built: TransitionProgram;
  /** The optimal basis of the linear relaxation. */
  readonly basis: NamedBasis;
}

export interface WarmStart {
  /** The first-stage decisions, if they are already made. */
  readonly shared?: readonly number[];
  readonly basis?: NamedBasis;
}

/** A unit of slack in one priority costs as much as this many in the next. */
const PRIORITY_RATIO = 100;

/** `10⁶ × commitments + 10⁴ × bounds + 10² × resources + smoothing`, each being the total slack of that priority. */
const weightedByPriority = ({ slacks }: TransitionProgram): Sum =>
  sumAll(slacks.map((sum, priority) => scaled(sum, PRIORITY_RATIO ** (PRIORITIES.length - 1 - priority))));

/** The integer variables by plan year. They are rounded in that order, so that later years can make up for earlier ones. */
const wholeByYear = ({ program, scenarios }: TransitionProgram, { years }: TransitionModel): number[][] =>
  upTo(years).map((year) =>
    scenarios
      .flatMap(({ columns }) => columnsIn(columns[year - 1]))
      .filter((column) => program.columns[column].integer),
  );

/** With more integer variables than this, solving the whole program after each rounding is too slow. */
const MOST_TOGETHER = 400;

/** Solves one transition program, by rounding its linear relaxation. */
class Search {
  private readonly caps: number[];

  constructor(
    private readonly model: TransitionModel,
    private readonly built: TransitionProgram,
  ) {
    this.caps = built.elastic
      ? built.slacks.map((sum, priority) => built.program.addRow(["slack", PRIORITIES[priority]], sum))
      : [];
  }

  /** Caps each priority's slack at its value in `at`, or lifts the caps. The program gets them too, for its export. */
  private cap(session: Session, at?: Solution): void {
    const { program, slacks } = this.built;
    this.caps.forEach((row, priority) => {
      const upper = at ? valueOf(slacks[priority], at.values) + OPTIMALITY_TOLERANCE : Infinity;
      program.rows[row] = { ...program.rows[row], upper };
      session.boundRow(row, { upper });
    });
  }

  private rounded(session: Session, relaxed: Solution): Solution | undefined {
    const { objective, linking } = this.built;
    const groups = wholeByYear(this.built, this.model);
    const large = session.integers.length > MOST_TOGETHER;
    const values =
      large && roundByBlocks(session, objective, relaxed.values, groups, new Set([...linking, ...this.caps]));
    if (!values) return roundByGroups(session, relaxed, groups);
    const byBlocks = { ...relaxed, values, objective: valueOf(objective, values) };
    // Solving again for the continuous variables gains about 0.2%, which is not worth the time with several scenarios.
    if (this.model.scenarios.length > 1) return byBlocks;
    fixIntegers(session, values);
    const polished = session.relaxByInteriorPoint();
    return isSolution(polished) ? polished : byBlocks;
  }

  leastCost(session: Session, start?: NamedBasis): TransitionSolution | undefined {
    session.minimise(this.built.objective);
    const relaxed = start ? session.relaxFromBasis(start) : session.relaxByInteriorPoint();
    if (!isSolution(relaxed)) return undefined;
    const basis = session.basis();
    const rounded = this.rounded(session, relaxed);
    session.restoreBounds(session.integers);
    const status = rounded && rounded.objective <= relaxed.objective + OPTIMALITY_TOLERANCE ? "optimal" : "limit";
    return rounded && { ...rounded, status, bound: relaxed.objective, built: this.built, basis };
  }

  /**
   * Minimises the weighted slack, and then the cost with the slack capped. If that cannot be rounded, the caps come from
   * a rounded solution instead. If that fails too, the integers are fixed at that solution.
   */
  leastSlack(session: Session): TransitionSolution | undefined {
    const slacks = weightedByPriority(this.built);
    session.minimise(slacks);
    const least = session.relaxByInteriorPoint();
    if (!isSolution(least)) return undefined;
    this.cap(session, least);
    const found = this.leastCost(session);
    if (found) return found;

    this.cap(session);
    const whole = optimise(session, slacks, 0);
    if (!isSolution(whole)) return undefined;
    this.cap(session, whole);
    const again = this.leastCost(session);
    if (again) return again;

    const bound = session.relax();
    fixIntegers(session, whole.values);
    const last = this.leastCost(session);
    return last && { ...last, status: "limit", bound: isSolution(bound) ? bound.objective : 0 };
  }
}

/** The same rules, with the firm ones relaxed like any other commitment. */
const withNoneFirm = (rules: ScenarioRules): ScenarioRules => ({
  ...rules,
  years: rules.years.map((year) => ({
    ...year,
    policyRules: year.policyRules.map((rule) => ({ ...rule, firm: undefined })),
  })),
});

/**
 * Most forces can meet every constraint, so the program without slack is tried first. The last attempt is for firm rules
 * that cannot be carried out: its plan shows which they are, and by how much.
 */
export async function search(
  model: TransitionModel,
  scenarioRules: readonly ScenarioRules[],
  { basis, shared = [] }: WarmStart = {},
): Promise<TransitionSolution> {
  const attempts = [
    { elastic: false, rules: scenarioRules },
    { elastic: true, rules: scenarioRules },
    ...(model.commitments.some(isFirm) ? [{ elastic: true, rules: scenarioRules.map(withNoneFirm) }] : []),
  ];
  for (const { elastic, rules } of attempts) {
    const built = transitionProgram(model, rules, elastic);
    const { program } = built;
    const searching = new Search(model, built);
    // These are named like the non-anticipativity constraints, so that this basis can warm-start the joint program.
    shared.forEach((count, index) => {
      const column = built.shared[index];
      program.addRow(sameAs(program, column), sumOf([column]), { lower: count, upper: count });
    });
    const found = await withSession(program, (session) =>
      elastic ? searching.leastSlack(session) : searching.leastCost(session, basis),
    );
    if (!found) continue;
    for (const column of program.integers) found.values[column] = nearestInteger(found.values[column]);
    return found;
  }
  throw new SearchLimitError();
}
