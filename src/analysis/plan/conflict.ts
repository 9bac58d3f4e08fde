import type { Corps } from "../../model/corps.ts";
import { partsOf, times } from "../../model/forms.ts";
import { isTotalFloor, type Rule } from "../../model/rules.ts";
import { feasible, optimise } from "../../solver/search.ts";
import { isSolution, withSession, type Session } from "../../solver/session.ts";
import { rowBounds, signOf, sumsOf } from "../decisions.ts";
import type { PlanRequest } from "./plan.ts";
import { goalProgram, type GoalProgram } from "./program.ts";

/** A new value for one rule's bound that ends the conflict. */
export interface Remedy {
  readonly rule: Rule;
  readonly bound: number;
}

export interface Conflict {
  /** These cannot all hold, and without any one of them the rest can. */
  readonly rules: readonly Rule[];
  /** With fractional hires, these AOCs would have a plan. */
  readonly wholeHiresOnly: boolean;
  /** Smallest first, relative to the present value. Empty where no one change is enough. */
  readonly remedies: readonly Remedy[];
}

/** AOCs joined by transfers. No rule spans two such groups, so each conflict lies within one. */
function groupsOf(corps: Corps): Corps[] {
  const leader = corps.specialties.map((_, aoc) => aoc);
  const find = (aoc: number): number => (leader[aoc] === aoc ? aoc : (leader[aoc] = find(leader[aoc])));
  for (const { aoc, to } of corps.transfers) leader[find(to)] = find(aoc);
  return [...new Set(leader.map((_, aoc) => find(aoc)))].map((group) => {
    const within = ({ aoc }: { aoc: number }) => find(aoc) === group;
    return {
      ...corps,
      specialties: corps.specialties.map((row, aoc) =>
        within({ aoc }) ? row : { ...row, authorized: row.authorized.map(() => 0) },
      ),
      entries: corps.entries.filter(within),
      boards: corps.boards.filter(within),
      transfers: corps.transfers.filter(within),
      limits: corps.limits.filter(within),
    };
  });
}

/** Drops each rule in turn, and keeps it only if the rest can then be met. Each test narrows what the last left. */
function irreducible(session: Session, rules: readonly Rule[], tests: readonly (() => boolean)[]): number[] {
  // What is dropped last is likeliest to stay, so an account in plain headcounts wins over one through promotion rates.
  const plainness = (rule: Rule) => (rule.pool ? 0 : rule.kind === "limit" ? 3 : isTotalFloor(rule) ? 2 : 1);
  let kept = [...rules.keys()].sort((a, b) => plainness(rules[a]) - plainness(rules[b]));
  for (const impossible of tests) {
    kept = kept.filter((row) => {
      session.boundRow(row, {});
      if (impossible()) return false;
      session.boundRow(row, rowBounds(rules[row]));
      return true;
    });
  }
  rules.forEach((rule, row) => session.boundRow(row, rowBounds(rule)));
  return kept.sort((a, b) => a - b);
}

/** Remedies are rounded outward to this many steps per officer, or per whole pool. */
const OFFICER_STEPS = 100;
const SHARE_STEPS = 1000;

/** The strength or hires nearest to the bound that every other rule allows. */
function nearestCount(session: Session, model: GoalProgram, corps: Corps, row: number, nodes: number) {
  const rule = model.rules[row];
  const sign = signOf(rule);
  const [sum] = sumsOf(model.forms.rows([times(-sign, rule.officers)]), corps.continuation);
  // Turning the rule round keeps the search bounded.
  session.boundRow(row, rowBounds({ ...rule, sense: rule.sense === "min" ? "max" : "min" }));
  const outcome = optimise(session, sum, nodes);
  session.boundRow(row, rowBounds(rule));
  if (!isSolution(outcome)) return undefined;
  return Math.max(0, (-sign * Math.ceil(outcome.objective * OFFICER_STEPS - 1e-6)) / OFFICER_STEPS);
}

/** A share multiplies its pool, so the nearest one that works is found by bisection. */
function nearestShare(session: Session, model: GoalProgram, corps: Corps, row: number, nodes: number) {
  const rule = model.rules[row];
  const setShare = (bound: number) => {
    const [{ columns, factors }] = sumsOf(model.forms.rows([partsOf({ ...rule, bound })]), corps.continuation);
    columns.forEach((column, index) => session.setCoefficient(row, column, factors[index]));
  };
  const works = (steps: number) => {
    setShare(steps / SHARE_STEPS);
    return isSolution(feasible(session, nodes));
  };
  let good = rule.sense === "min" ? 0 : SHARE_STEPS;
  let bad = (rule.sense === "min" ? Math.ceil : Math.floor)(rule.bound * SHARE_STEPS);
  const possible = works(good);
  while (possible && Math.abs(good - bad) > 1) {
    const middle = Math.floor((good + bad) / 2);
    if (works(middle)) good = middle;
    else bad = middle;
  }
  setShare(rule.bound);
  return possible ? good / SHARE_STEPS : undefined;
}

const sizeOf = ({ rule, bound }: Remedy): number => Math.abs(bound - rule.bound) / Math.max(bound, rule.bound);

function conflictIn(corps: Corps, fractional: boolean, nodes: number): Promise<Conflict | undefined> {
  const model = goalProgram(corps, { whole: !fractional, relaxable: true });
  return withSession(model.program, (session) => {
    const noFractions = () => session.relax() === "infeasible";
    const noWholes = () => feasible(session, nodes) === "infeasible";
    const wholeHiresOnly = !noFractions();
    if (wholeHiresOnly && !noWholes()) return undefined;
    const rows = irreducible(session, model.rules, wholeHiresOnly ? [noWholes] : [noFractions, noWholes]);
    // A total authorization is the sum of the others, and falls with whichever of them is lowered.
    const totals = [...model.rules.keys()].filter((row) => isTotalFloor(model.rules[row]));
    const partOfTotal = ({ kind, aoc }: Rule) =>
      kind === "authorization" && rows.some((row) => totals.includes(row) && model.rules[row].aoc === aoc);
    for (const row of totals) session.boundRow(row, {});
    const changeable = [...model.rules.keys()].filter(
      (row) => !totals.includes(row) && (rows.includes(row) || partOfTotal(model.rules[row])),
    );
    const remedies = changeable.flatMap((row) => {
      const rule = model.rules[row];
      const bound = (rule.pool ? nearestShare : nearestCount)(session, model, corps, row, nodes);
      return bound === undefined ? [] : [{ rule, bound }];
    });
    return {
      rules: rows.map((row) => model.rules[row]),
      wholeHiresOnly,
      remedies: remedies.sort((a, b) => sizeOf(a) - sizeOf(b)),
    };
  });
}

/** One conflict for each group of AOCs that has any. */
export async function findConflicts({ corps, fractional, nodes }: PlanRequest): Promise<Conflict[]> {
  const conflicts: Conflict[] = [];
  for (const group of groupsOf(corps)) {
    const conflict = await conflictIn(group, fractional, nodes);
    if (conflict) conflicts.push(conflict);
  }
  return conflicts;
}
