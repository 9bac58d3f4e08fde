import { group, sum } from "d3-array";
import { cellAt, isDecided, type Corps } from "../../model/corps.ts";
import { fairShares, penaltySteps } from "../../model/fairness.ts";
import { partsOf, times, type LinearForms, type Part } from "../../model/forms.ts";
import { GRADES } from "../../model/grades.ts";
import { hiresBySource } from "../../model/pipeline.ts";
import { shareOf } from "../../model/projection.ts";
import { steadyForms } from "../../model/reference.ts";
import type { Rows } from "../../model/rows.ts";
import { goalsOf, isStrengthRule, poolCeilings, rulesOf, selections, type Rule } from "../../model/rules.ts";
import { IntegerDistance } from "../../solver/integer-distance.ts";
import { EMPTY_SUM, Program, sumAll, plus, scaled, sumOf, type Sum } from "../../solver/program.ts";
import type { TieBreak } from "../../solver/lexicographic.ts";
import { MAX_BRANCHING_VALUE } from "../../solver/session.ts";
import { MOST_HIRES, addDecisions, rowBounds, signOf, sumsOf, type DecisionColumns } from "../decisions.ts";
import { addMixLinks, awardLinks, type Link, type MixLink } from "../links.ts";

// The steady-state goal program. The symbols in these comments are those of docs/mathematics.md.

export interface ProgramOptions {
  readonly whole: boolean;
  /** For breaking ties: adds the promotion targets, and either any deviation from fair shares or only a large excess. */
  readonly preference?: "shares" | "excess";
  /** The caller will relax constraints, so the pools need constraints of their own. */
  readonly relaxable?: boolean;
  /** Which constraints are elastic: they may be breached, at a cost. */
  readonly isElastic?: (rule: Rule) => boolean;
  /** The most hires at any one entry point. */
  readonly most?: number;
}

/** The most officers that any of a corps' goals or bounds asks for. */
export const sizeOf = (corps: Corps): number =>
  Math.max(
    1,
    goalsOf(corps)[0].target,
    ...rulesOf(corps).flatMap((rule) => (rule.sense === "min" && !rule.dollars ? rule.bound : [])),
  );

/** With a rate near zero, millions of hires can meet any rule. A solution with more hires than this is not a usable plan. */
export const plausibleHires = (corps: Corps): number => Math.max(MAX_BRANCHING_VALUE, 10 * sizeOf(corps));

export interface GoalProgram {
  readonly program: Program;
  readonly decisions: DecisionColumns;
  readonly forms: LinearForms;
  readonly mixLinks: readonly MixLink[];
  /** Rule `i` is row `i`. */
  readonly rules: readonly Rule[];
  /** The terms of the program's first rows, which depend on continuation rates. */
  readonly flowRows: Rows;
  /** For each rule, the officers in breach of it. */
  readonly breaches: readonly Sum[];
  /** The objectives, in order of precedence. */
  readonly policyBreach: Sum;
  readonly strengthBreach: Sum;
  readonly goals: Sum;
  readonly shareDeviation: Sum;
  readonly targetDeviation: Sum;
  readonly mixDeviation: Sum;
  /** The rows that only the last three objectives need. */
  readonly preferenceRows: readonly number[];
}

/** A constraint whose coefficients are not yet known. `add` adds it, and returns its term of an objective. */
interface PendingConstraint {
  readonly parts: readonly Part[];
  readonly add: (sum: Sum) => Sum;
}

/** Adds the variables of a breach `v[i]`, and returns its cost: `φ(v[i], bound)` for a strength rule, or else `v[i]`. */
export function addBreach(program: Program, rule: Rule): Sum {
  const name = ["breach", ...rule.name];
  return isStrengthRule(rule)
    ? program.addPiecewiseCost(name, penaltySteps(rule.bound))
    : sumOf([program.addColumn(name)]);
}

/** `officers + v[i] ≥ bound` or `officers − v[i] ≤ bound`. Only an elastic constraint has a `v[i]`. */
function ruleConstraints(
  program: Program,
  rules: readonly Rule[],
  isElastic?: (rule: Rule) => boolean,
): PendingConstraint[] {
  return rules.map((rule) => ({
    parts: partsOf(rule),
    add(sum) {
      const breach = isElastic?.(rule) ? addBreach(program, rule) : EMPTY_SUM;
      program.addRow(rule.name, plus(sum, sumOf(breach.columns, signOf(rule))), rowBounds(rule));
      return breach;
    },
  }));
}

const linkConstraints = (program: Program, links: readonly Link[]): PendingConstraint[] =>
  links.map(({ name, parts, own, bounds }) => ({
    parts,
    add(sum) {
      program.addRow(name, plus(sum, own), bounds);
      return EMPTY_SUM;
    },
  }));

/** `S[b] − over + under = T[b]`, at a cost of `w[b] × (over + under)`. */
function goalConstraints(program: Program, corps: Corps): PendingConstraint[] {
  return goalsOf(corps).map(({ goal, target, weight, officers }) => ({
    parts: times(1, officers),
    add: (sum) => sumOf(program.addDeviation(["goal", goal], sum, target), weight),
  }));
}

/**
 * `Q[a,b] − over + under = F[a,b]`, at a cost of `φ(over, F[a,b]) + φ(under, F[a,b])`. While the authorization floors
 * are hard, `under ≤ F[a,b] − A[a,b]`, which takes fewer pieces.
 */
function shareConstraints(program: Program, corps: Corps, floored: boolean): PendingConstraint[] {
  return fairShares(corps).map(({ aoc, goal, own, share, officers }) => ({
    parts: times(1, officers),
    add(sum) {
      const name = ["share", corps.specialties[aoc].code, goal];
      const over = program.addPiecewiseCost([...name, "over"], penaltySteps(share));
      const under = program.addPiecewiseCost([...name, "under"], penaltySteps(share, floored ? share - own : share));
      program.addRow(name, plus(sum, sumOf(over.columns, -1), sumOf(under.columns)), { lower: share, upper: share });
      return plus(over, under);
    },
  }));
}

/** An AOC's total is in excess beyond this multiple of its fair share. */
const EXCESS_FROM = 1.1;

/** `Q[a,Total] − over ≤ 1.1 × F[a,Total]`, at a cost of `φ(over, F[a,Total])`. */
function excessConstraints(program: Program, corps: Corps): PendingConstraint[] {
  return fairShares(corps)
    .filter(({ goal }) => goal === "Total")
    .map(({ aoc, share, officers }) => ({
      parts: times(1, officers),
      add(sum) {
        const name = ["excess", corps.specialties[aoc].code];
        const over = program.addPiecewiseCost([...name, "over"], penaltySteps(share));
        program.addRow(name, plus(sum, sumOf(over.columns, -1)), { upper: EXCESS_FROM * share });
        return over;
      },
    }));
}

/** `p[j] + z[j] − Target × P[j] − over + under = 0`, at a cost of `over + under`. */
function targetConstraints(program: Program, corps: Corps): PendingConstraint[] {
  return [...corps.boards.entries()]
    .filter(([, board]) => isDecided(board))
    .map(([index, { aoc, grade, target }]) => ({
      parts: [...times(1, selections(corps, index)), ...times(-target, [{ of: "boardPools", index }])],
      add: (sum) => sumOf(program.addDeviation(["target", corps.specialties[aoc].code, GRADES[grade]], sum, 0)),
    }));
}

/**
 * `h[e] − m[e] × Σ h − over + under = 0`, at a cost of `over + under`. The sum is over the entry points in one place, and
 * `m[e]` is its source's part of their sources' hires in the reference. Each AOC then takes an even mix of the sources.
 */
function evenMixConstraints(program: Program, corps: Corps, forms: LinearForms): PendingConstraint[] {
  const sourced = [...corps.entries.entries()].flatMap(([index, { source, ...place }]) =>
    source === undefined ? [] : { index, source, cell: cellAt(place) },
  );
  const mixed = [...group(sourced, ({ cell }) => cell).values()].filter(({ length }) => length > 1);
  const totals = mixed.length > 0 ? hiresBySource(corps, forms.reference(0).hires) : [];
  return mixed.flatMap((together) => {
    const all = sum(together, ({ source }) => totals[source]);
    // The last follows from the others.
    return together.slice(0, -1).map(({ index, source }) => {
      const part = shareOf(totals[source], all, 1 / together.length);
      return {
        parts: together.flatMap((each) =>
          times(Number(each.index === index) - part, [{ of: "hires", index: each.index }]),
        ),
        add: (row) => sumOf(program.addDeviation(["even", index + 1], row, 0)),
      };
    });
  });
}

/** The Objective Force Model, with every inventory cell substituted out. */
export function goalProgram(corps: Corps, options: ProgramOptions): GoalProgram {
  const { whole, preference, isElastic, relaxable = isElastic !== undefined, most = isElastic && MOST_HIRES } = options;
  const program = new Program();
  const forms = steadyForms(corps);
  const decisions = addDecisions(program, forms, corps, { whole, most });
  const mixLinks = addMixLinks(program, forms, corps);
  const rules = rulesOf(corps);
  const pending = [
    ruleConstraints(program, rules, isElastic),
    ruleConstraints(program, relaxable ? poolCeilings(corps) : []),
    linkConstraints(program, [...mixLinks, ...awardLinks(corps, decisions, whole)]),
    goalConstraints(program, corps),
    preference === "shares"
      ? shareConstraints(program, corps, !relaxable)
      : preference
        ? excessConstraints(program, corps)
        : [],
    preference ? targetConstraints(program, corps) : [],
    preference ? evenMixConstraints(program, corps, forms) : [],
  ];
  const flowRows = forms.rows(pending.flat().map(({ parts }) => parts));
  const sums = sumsOf(flowRows, corps.continuation);
  const [breaches, , , goals, shares, targets, mixes] = pending.map((each) =>
    each.map(({ add }) => add(sums[program.rows.length])),
  );
  return {
    program,
    decisions,
    forms,
    mixLinks,
    rules,
    flowRows,
    breaches: breaches.map(({ columns }) => sumOf(columns)),
    policyBreach: sumAll(breaches.filter((_, index) => !isStrengthRule(rules[index]))),
    strengthBreach: sumAll(breaches.filter((_, index) => isStrengthRule(rules[index]))),
    goals: sumAll(goals),
    shareDeviation: sumAll(shares),
    targetDeviation: sumAll(targets),
    mixDeviation: sumAll(mixes),
    preferenceRows: [...program.rows.keys()].slice(program.rows.length - shares.length - targets.length - mixes.length),
  };
}

/** Small enough that promotion targets cost no noticeable fairness, and far above the solver's tolerance. */
const TARGET_WEIGHT = 1e-4;

/** A hire serves about ten years, and so counts for as much as ten officers near their fair share. */
export const MIX_WEIGHT = 10;

/**
 * Breaks ties among optima:
 * `Σ φ(|Q[a,b] − F[a,b]|, F[a,b]) + 1e-4 × Σ |p[j] + z[j] − Target × P[j]| + 10 × Σ |h[e] − m[e] × Σ h|`.
 */
const preferred = ({ shareDeviation, targetDeviation, mixDeviation }: GoalProgram): Sum =>
  plus(shareDeviation, scaled(targetDeviation, TARGET_WEIGHT), scaled(mixDeviation, MIX_WEIGHT));

export function tieBreak(model: GoalProgram, nodes: number, objective = preferred(model)): TieBreak {
  return { objective, rows: model.preferenceRows, nearness: new IntegerDistance(model.program), nodes };
}

/**
 * The node limit for a search that is one of many, or is not for the plan's own objective. Above 24 entry points such
 * a search takes many times as long as the plan itself, so hires are only rounded.
 */
export const sideNodes = ({ entries }: Corps): number => (entries.length <= 24 ? 500 : 0);

/** With few entry points, nodes are cheap enough for the tie-break to be searched much further. */
export const tieBreakNodes = (corps: Corps): number => (corps.entries.length <= 10 ? 5_000 : sideNodes(corps));
