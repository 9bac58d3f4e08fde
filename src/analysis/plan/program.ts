import { isDecided, type Corps } from "../../model/corps.ts";
import { fairShares, stepsFrom } from "../../model/fairness.ts";
import { compileFlow } from "../../model/flow.ts";
import { LinearForms, partsOf, times, type Part } from "../../model/forms.ts";
import { GRADES } from "../../model/grades.ts";
import type { Rows } from "../../model/rows.ts";
import { goalsOf, isStrengthRule, poolCeilings, rulesOf, selections, type Rule } from "../../model/rules.ts";
import { Nearness } from "../../solver/nearness.ts";
import { NOTHING, Program, joined, plus, scaled, sumOf, type Sum } from "../../solver/program.ts";
import type { TieBreak } from "../../solver/lexicographic.ts";
import { LARGEST_SEARCHED } from "../../solver/session.ts";
import { MOST_HIRES, addDecisions, rowBounds, signOf, sumsOf, type DecisionColumns } from "../decisions.ts";

export interface ProgramOptions {
  readonly whole: boolean;
  /** For choosing among equal optima, adds the promotion targets and either the fair shares or a guard against heaps. */
  readonly preference?: "shares" | "guard";
  /** Says that rules will be relaxed, so that the pools must be guarded. */
  readonly relaxable?: boolean;
  /** The rules that may be broken. */
  readonly breakable?: (rule: Rule) => boolean;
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

/** A rate near zero lets any rule be met, by millions of hires. More than this many are no plan. */
export const believableHires = (corps: Corps): number => Math.max(LARGEST_SEARCHED, 10 * sizeOf(corps));

export interface GoalProgram {
  readonly program: Program;
  readonly decisions: DecisionColumns;
  readonly forms: LinearForms;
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
  readonly unfairness: Sum;
  readonly departures: Sum;
  /** The rows behind the last two. */
  readonly preferenceRows: readonly number[];
}

/** A row that waits for its coefficients. `add` returns what the row adds to an objective. */
interface Draft {
  readonly parts: readonly Part[];
  readonly add: (sum: Sum) => Sum;
}

/** The columns through which a rule is broken, at their cost. A shortfall costs more as it grows, so that it is spread. */
export function addBreach(program: Program, rule: Rule): Sum {
  const name = ["breach", ...rule.name];
  return isStrengthRule(rule) ? program.addSteps(name, stepsFrom(rule.bound)) : sumOf([program.addColumn(name)]);
}

function ruleRows(program: Program, rules: readonly Rule[], breakable?: (rule: Rule) => boolean): Draft[] {
  return rules.map((rule) => ({
    parts: partsOf(rule),
    add(sum) {
      const breach = breakable?.(rule) ? addBreach(program, rule) : NOTHING;
      program.addRow(rule.name, plus(sum, sumOf(breach.columns, signOf(rule))), rowBounds(rule));
      return breach;
    },
  }));
}

function goalRows(program: Program, corps: Corps): Draft[] {
  return goalsOf(corps).map(({ goal, target, weight, officers }) => ({
    parts: times(1, officers),
    add: (sum) => sumOf(program.addDeviation(["goal", goal], sum, target), weight),
  }));
}

/** Unless floors may be broken, an AOC is never further under its share than its own positions are. */
function shareRows(program: Program, corps: Corps, floored: boolean): Draft[] {
  return fairShares(corps).map(({ aoc, goal, own, share, officers }) => ({
    parts: times(1, officers),
    add(sum) {
      const name = ["share", corps.specialties[aoc].code, goal];
      const over = program.addSteps([...name, "over"], stepsFrom(share));
      const under = program.addSteps([...name, "under"], stepsFrom(share, floored ? share - own : share));
      program.addRow(name, plus(sum, sumOf(over.columns, -1), sumOf(under.columns)), { lower: share, upper: share });
      return plus(over, under);
    },
  }));
}

/** An AOC's total may be this far over its share before the guard counts it. */
const GUARD = 1.1;

function guardRows(program: Program, corps: Corps): Draft[] {
  return fairShares(corps)
    .filter(({ goal }) => goal === "Total")
    .map(({ aoc, share, officers }) => ({
      parts: times(1, officers),
      add(sum) {
        const name = ["guard", corps.specialties[aoc].code];
        const over = program.addSteps([...name, "over"], stepsFrom(share));
        program.addRow(name, plus(sum, sumOf(over.columns, -1)), { upper: GUARD * share });
        return over;
      },
    }));
}

function targetRows(program: Program, corps: Corps): Draft[] {
  return [...corps.boards.entries()]
    .filter(([, board]) => isDecided(board))
    .map(([index, { aoc, grade, target }]) => ({
      parts: [...times(1, selections(corps, index)), ...times(-target, [{ of: "boardPools", index }])],
      add: (sum) => sumOf(program.addDeviation(["target", corps.specialties[aoc].code, GRADES[grade]], sum, 0)),
    }));
}

/** The Objective Force Model, with every inventory cell substituted out. */
export function goalProgram(corps: Corps, options: ProgramOptions): GoalProgram {
  const { whole, preference, breakable, relaxable = breakable !== undefined, most = breakable && MOST_HIRES } = options;
  const program = new Program();
  const forms = new LinearForms(compileFlow(corps));
  const decisions = addDecisions(program, forms, corps, { whole, most });
  const rules = rulesOf(corps);
  const drafts = [
    ruleRows(program, rules, breakable),
    ruleRows(program, relaxable ? poolCeilings(corps) : []),
    goalRows(program, corps),
    preference === "shares" ? shareRows(program, corps, !relaxable) : preference ? guardRows(program, corps) : [],
    preference ? targetRows(program, corps) : [],
  ];
  const flowRows = forms.rows(drafts.flat().map(({ parts }) => parts));
  const sums = sumsOf(flowRows, corps.continuation);
  const [breaches, , goals, shares, targets] = drafts.map((each) =>
    each.map(({ add }) => add(sums[program.rows.length])),
  );
  return {
    program,
    decisions,
    forms,
    rules,
    flowRows,
    breaches: breaches.map(({ columns }) => sumOf(columns)),
    policyBreach: joined(breaches.filter((_, index) => !isStrengthRule(rules[index]))),
    strengthBreach: joined(breaches.filter((_, index) => isStrengthRule(rules[index]))),
    goals: joined(goals),
    unfairness: joined(shares),
    departures: joined(targets),
    preferenceRows: [...program.rows.keys()].slice(program.rows.length - shares.length - targets.length),
  };
}

/** Small enough that no fairness worth an officer's notice is traded for a target, and far above the solver's tolerance. */
const TARGET_WEIGHT = 1e-4;

/** Among equal optima: the fairest shares, and then promotions nearest their targets. */
const preferred = ({ unfairness, departures }: GoalProgram): Sum => plus(unfairness, scaled(departures, TARGET_WEIGHT));

export function tieBreak(model: GoalProgram, nodes: number, objective = preferred(model)): TieBreak {
  return { objective, rows: model.preferenceRows, nearness: new Nearness(model.program), nodes };
}

/**
 * The nodes to spend on a search that is one of many, or is not for the plan's own objective. Above two dozen whole
 * hires such a search costs many times the plan itself, and rounding decides.
 */
export const sideNodes = ({ entries }: Corps): number => (entries.length <= 24 ? 500 : 0);

/** With few hires, a node is cheap enough to see the choice among equal optima through. */
export const tieBreakNodes = (corps: Corps): number => (corps.entries.length <= 10 ? 5_000 : sideNodes(corps));
