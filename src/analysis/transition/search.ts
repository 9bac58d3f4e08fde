import { roundByBlocks } from "../../solver/blocks.ts";
import { joined, scaled, sumOf, valueOf, type Sum } from "../../solver/program.ts";
import { fixIntegers, nearestWhole, roundInTurn } from "../../solver/rounding.ts";
import { optimise } from "../../solver/search.ts";
import {
  OPTIMALITY,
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

export interface Found extends Solution {
  /** With a row for each rank that caps what it yields. */
  readonly built: TransitionProgram;
  /** Of the fractional optimum. */
  readonly basis: NamedBasis;
}

export interface Start {
  /** The decisions before the future is known, if they are already made. */
  readonly shared?: readonly number[];
  readonly basis?: NamedBasis;
}

/** An officer of one rank never buys this many of the next. */
const PRIORITY_RATIO = 100;

const weightedByPriority = ({ slacks }: TransitionProgram): Sum =>
  joined(slacks.map((sum, priority) => scaled(sum, PRIORITY_RATIO ** (PRIORITIES.length - 1 - priority))));

/** Year by year, so that later years can make up for the rounding of earlier ones. */
const wholeByYear = ({ program, scenarios }: TransitionProgram, { years }: TransitionModel): number[][] =>
  upTo(years).map((year) =>
    scenarios
      .flatMap(({ columns }) => columnsIn(columns[year - 1]))
      .filter((column) => program.columns[column].integer),
  );

/** With more whole numbers than this, a solve of the whole program is too slow to round by. */
const MOST_TOGETHER = 400;

/** The search of one program. */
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

  /** The program keeps the caps too, to be exported with them. With no solution, they are lifted. */
  private cap(session: Session, at?: Solution): void {
    const { program, slacks } = this.built;
    this.caps.forEach((row, priority) => {
      const upper = at ? valueOf(slacks[priority], at.values) + OPTIMALITY : Infinity;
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
    if (!values) return roundInTurn(session, relaxed, groups);
    const byBlocks = { ...relaxed, values, objective: valueOf(objective, values) };
    // Fitting the later years' expected numbers together gains a fifth of a percent, which is not worth a solve for each future.
    if (this.model.scenarios.length > 1) return byBlocks;
    fixIntegers(session, values);
    const polished = session.relaxFromInside();
    return isSolution(polished) ? polished : byBlocks;
  }

  leastCost(session: Session, start?: NamedBasis): Found | undefined {
    session.minimise(this.built.objective);
    const relaxed = start ? session.relaxFrom(start) : session.relaxFromInside();
    if (!isSolution(relaxed)) return undefined;
    const basis = session.basis();
    const rounded = this.rounded(session, relaxed);
    session.release(session.integers);
    const status = rounded && rounded.objective <= relaxed.objective + OPTIMALITY ? "optimal" : "limit";
    return rounded && { ...rounded, status, bound: relaxed.objective, built: this.built, basis };
  }

  /** Yields the least that fractional decisions allow, or if those cannot be rounded, the least that rounding finds. */
  leastSlack(session: Session): Found | undefined {
    const slacks = weightedByPriority(this.built);
    session.minimise(slacks);
    const least = session.relaxFromInside();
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

/** Most forces can keep every rule, so that is tried first. */
export async function search(
  model: TransitionModel,
  scenarioRules: readonly ScenarioRules[],
  { basis, shared = [] }: Start = {},
): Promise<Found> {
  for (const elastic of [false, true]) {
    const built = transitionProgram(model, scenarioRules, elastic);
    const [{ program }, searching] = [built, new Search(model, built)];
    // As rows that are named like the ones that join outlooks, so that the basis serves for those too.
    shared.forEach((count, index) => {
      const column = built.shared[index];
      program.addRow(sameAs(program, column), sumOf([column]), { lower: count, upper: count });
    });
    const found = await withSession(program, (session) =>
      elastic ? searching.leastSlack(session) : searching.leastCost(session, basis),
    );
    if (!found) continue;
    for (const column of program.integers) found.values[column] = nearestWhole(found.values[column]);
    return found;
  }
  throw new SearchLimitError();
}
