import { withShareCaps, type Corps } from "../../model/corps.ts";
import { partsOf, times } from "../../model/forms.ts";
import { isCorpsWide, isTotalFloor, ruleKey, rulesOf, type Rule } from "../../model/rules.ts";
import { componentsOf } from "../../solver/components.ts";
import { feasible, optimise } from "../../solver/search.ts";
import { isSolution, withSession, type Session } from "../../solver/session.ts";
import { rowBounds, signOf, sumsOf } from "../decisions.ts";
import type { PlanRequest } from "./plan.ts";
import { plausibleHires, goalProgram, type GoalProgram } from "./program.ts";
import { withReference } from "./successive.ts";
import { isWithinError } from "./within-error.ts";

/** A new value for one rule's bound that ends the conflict. */
export interface Remedy {
  readonly rule: Rule;
  readonly bound: number;
}

export interface Conflict {
  /** An irreducible infeasible subset: these cannot all be met, and without any one of them the rest can. */
  readonly rules: readonly Rule[];
  /** With fractional hires, these AOCs would have a plan. */
  readonly wholeHiresOnly: boolean;
  /** In a large corps, `rules` are only the resources, and it is the other rules together that they conflict with. */
  readonly withTheRest?: true;
  /** Where the rates have SDs: whether their error could explain it. */
  readonly withinError?: boolean;
  /** Smallest first, relative to the present value. Empty where no one change is enough. */
  readonly remedies: readonly Remedy[];
}

/** AOCs joined by transfers. Only the whole corps' own rules span two such groups, and those are left out. */
function groupsOf(corps: Corps): Corps[] {
  const links = corps.transfers.map(({ aoc, to }) => [aoc, to]);
  return componentsOf(corps.specialties.length, links).map((group) => {
    const within = ({ aoc = -1 }: { aoc?: number }) => group.includes(aoc);
    return {
      ...corps,
      specialties: corps.specialties.map((row, aoc) =>
        within({ aoc }) ? row : { ...row, authorized: row.authorized.map(() => 0) },
      ),
      entries: corps.entries.filter(within),
      boards: corps.boards.filter(within),
      transfers: corps.transfers.filter(within),
      limits: corps.limits.filter(within),
      resources: undefined,
      sources: corps.sources?.map((source) => ({ ...source, min: 0, max: Infinity })),
    };
  });
}

/**
 * Finds an irreducible infeasible subset. It drops each constraint in turn, and restores it only if the rest are then
 * feasible. Each test of infeasibility filters what the one before it left.
 */
function deletionFilter(session: Session, rules: readonly Rule[], rows: number[], tests: readonly (() => boolean)[]) {
  // The last to be tried are the likeliest to stay. Headcounts go last, since they are easier to read than rates.
  const plainness = (rule: Rule) =>
    rule.pool ? 0 : rule.kind === "limit" || isCorpsWide(rule) ? 3 : isTotalFloor(rule) ? 2 : 1;
  let kept = [...rows].sort((a, b) => plainness(rules[a]) - plainness(rules[b]));
  for (const isInfeasible of tests) {
    kept = kept.filter((row) => {
      session.boundRow(row, {});
      if (isInfeasible()) return false;
      session.boundRow(row, rowBounds(rules[row]));
      return true;
    });
  }
  rules.forEach((rule, row) => session.boundRow(row, rowBounds(rule)));
  return kept.sort((a, b) => a - b);
}

const SHARE_STEPS = 1000;

/** The nearest bound to `reached` that allows it, in whole officers, thousands of dollars or tenths of a point. */
export function boundAllowing(rule: Rule, reached: number): number {
  const steps = rule.pool ? SHARE_STEPS : rule.dollars ? Math.max(1, rule.dollars / 1_000) : 1;
  const sign = signOf(rule);
  return Math.max(0, (sign * Math.floor(sign * reached * steps + 1e-6)) / steps);
}

/** The strength or hires nearest to the bound that every other rule allows. */
function nearestCount(session: Session, model: GoalProgram, corps: Corps, row: number, nodes: number) {
  const rule = model.rules[row];
  const sign = signOf(rule);
  const [sum] = sumsOf(model.forms.rows([times(-sign, rule.officers)]), corps.continuation);
  // Reversing the inequality keeps the program bounded.
  session.boundRow(row, rowBounds({ ...rule, sense: rule.sense === "min" ? "max" : "min" }));
  const outcome = optimise(session, sum, nodes);
  session.boundRow(row, rowBounds(rule));
  return isSolution(outcome) ? boundAllowing(rule, -sign * outcome.objective) : undefined;
}

/** A bound on a rate is a coefficient of its pool, so the nearest feasible one is found by bisection. */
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

/** A conflict with a resource can run through every AOC. Beyond this many rules, nobody would read it. */
const MOST_TRACED = 150;
/** In a conflict of more rules than this, only its resources get remedies. The others would hide them. */
const MOST_REMEDIED = 12;

const programOf = ({ fractional }: PlanRequest, corps: Corps) =>
  goalProgram(corps, { whole: !fractional, relaxable: true, most: plausibleHires(corps) });

function conflictIn(corps: Corps, request: PlanRequest): Promise<Omit<Conflict, "remedies"> | undefined> {
  const { program, rules } = programOf(request, corps);
  return withSession(program, (session) => {
    const lpInfeasible = () => session.relax() === "infeasible";
    const mipInfeasible = () => feasible(session, request.nodes) === "infeasible";
    const wholeHiresOnly = !lpInfeasible();
    if (wholeHiresOnly && !mipInfeasible()) return undefined;
    const withTheRest = (rules.length > MOST_TRACED && rules.some(isCorpsWide)) || undefined;
    const suspects = [...rules.keys()].filter((row) => !withTheRest || isCorpsWide(rules[row]));
    const rows = deletionFilter(
      session,
      rules,
      suspects,
      wholeHiresOnly ? [mipInfeasible] : [lpInfeasible, mipInfeasible],
    );
    return { rules: rows.map((row) => rules[row]), wholeHiresOnly, withTheRest };
  });
}

/** The least change to each one of a conflict's rules that leaves `corps` with a plan. */
function remediesIn(corps: Corps, request: PlanRequest, conflicting: readonly Rule[]): Promise<Remedy[]> {
  const model = programOf(request, corps);
  const resources = conflicting.filter(isCorpsWide);
  const wanted = resources.length > 0 && conflicting.length > MOST_REMEDIED ? resources : conflicting;
  const keys = new Set(wanted.map(ruleKey));
  // A total authorization is the sum of the others, and falls with whichever of them is lowered.
  const isWanted = (rule: Rule) =>
    keys.has(ruleKey(rule)) ||
    wanted.some((each) => isTotalFloor(each) && rule.kind === each.kind && rule.aoc === each.aoc);
  return withSession(model.program, (session) => {
    for (const [row, rule] of model.rules.entries()) if (isTotalFloor(rule)) session.boundRow(row, {});
    const remedies = model.rules.flatMap((rule, row) => {
      if (isTotalFloor(rule) || !isWanted(rule)) return [];
      const bound = (rule.pool ? nearestShare : nearestCount)(session, model, corps, row, request.nodes);
      return bound === undefined ? [] : [{ rule, bound }];
    });
    return remedies.sort((a, b) => sizeOf(a) - sizeOf(b));
  });
}

/** One conflict for each group of AOCs that has any. If none has, it lies with the whole corps' own rules. */
export async function findConflicts(request: PlanRequest): Promise<Conflict[]> {
  // The caps are fixed first, since a group on its own would have different fair shares.
  const corps = withShareCaps(await withReference(request.corps));
  const hasOwnRules = rulesOf(corps).some(isCorpsWide);
  const found = [];
  for (const group of groupsOf(corps)) {
    const conflict = await conflictIn(group, request);
    if (conflict) found.push({ group, conflict });
  }
  const overall = found.length === 0 && hasOwnRules && (await conflictIn(corps, request));
  if (overall) found.push({ group: corps, conflict: overall });
  const conflicts: Conflict[] = [];
  for (const { group, conflict } of found) {
    // The remedy for a lone conflict is said to give a plan, so it must be within the resources too.
    const scope = found.length === 1 && hasOwnRules ? corps : group;
    const { sdByCell } = request;
    const withinError = sdByCell && (await isWithinError(group, sdByCell, conflict.wholeHiresOnly));
    const remedies = await remediesIn(scope, request, conflict.rules);
    conflicts.push({ ...conflict, withinError, remedies });
  }
  return conflicts;
}
