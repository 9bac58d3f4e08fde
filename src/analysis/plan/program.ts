import { isDecided, type Corps } from "../../model/corps.ts";
import { Forms, partsOf, times, type Rows } from "../../model/forms.ts";
import { GRADES } from "../../model/grades.ts";
import { goalsOf, poolCeilings, rulesOf, type Rule } from "../../model/rules.ts";
import { Program, joined, plus, sumOf, type Sum } from "../../solver/program.ts";
import type { Stage } from "../../solver/search.ts";
import { addDecisions, rowBounds, signOf, sumsOf, type DecisionColumns } from "../decisions.ts";

export interface ProgramOptions {
  readonly whole: boolean;
  /** Adds how far promotions are from their targets, for choosing among equal optima. */
  readonly preference?: boolean;
  /** Says that rules will be relaxed, so that the pools must be guarded. */
  readonly relaxable?: boolean;
  /** The rules that may be broken, each through a column of its own. */
  readonly breakable?: (rule: Rule) => boolean;
}

export interface GoalProgram {
  readonly program: Program;
  readonly decisions: DecisionColumns;
  readonly forms: Forms;
  /** Rule `i` is row `i`. */
  readonly rules: readonly Rule[];
  /** The terms of the program's first rows that depend on continuation rates. */
  readonly flowRows: Rows;
  /** The breach column of each rule that has one. */
  readonly breachColumns: readonly (number | undefined)[];
  readonly goals: Sum;
  readonly preference: Sum;
  readonly breach: Sum;
}

/** The Objective Force Model, with every inventory cell substituted out. */
export function goalProgram(corps: Corps, options: ProgramOptions): GoalProgram {
  const { whole, breakable, relaxable = breakable !== undefined } = options;
  const program = new Program();
  const forms = new Forms(corps);
  const decisions = addDecisions(program, forms, corps, { whole, capped: breakable !== undefined });
  const rules = rulesOf(corps);
  const ceilings = relaxable ? poolCeilings(corps) : [];
  const goals = goalsOf(corps);
  const boards = [...corps.boards.entries()].filter(([, board]) => options.preference && isDecided(board));

  const flowRows = forms.rows([
    ...[...rules, ...ceilings].map((rule) => partsOf(rule)),
    ...goals.map(({ officers }) => times(1, officers)),
    ...boards.map(([index, { target }]) => [
      ...times(1, [{ of: "promotions", index }]),
      ...times(-target, [{ of: "boardPools", index }]),
    ]),
  ]);
  const sums = sumsOf(flowRows, corps.continuation);
  const nextSum = () => sums[program.rows.length];

  const breachColumns = rules.map((rule) => {
    const column = breakable?.(rule) ? program.addColumn(["breach", ...rule.name]) : undefined;
    const sum = column === undefined ? nextSum() : plus(nextSum(), sumOf([column], signOf(rule)));
    program.addRow(rule.name, sum, rowBounds(rule));
    return column;
  });
  for (const rule of ceilings) program.addRow(rule.name, nextSum(), rowBounds(rule));
  const deviations = goals.map(({ goal, target, weight }) =>
    sumOf(program.addDeviation(["goal", goal], nextSum(), target), weight),
  );
  const departures = boards.flatMap(([, { aoc, grade }]) =>
    program.addDeviation(["target", corps.specialties[aoc].code, GRADES[grade]], nextSum(), 0),
  );
  return {
    program,
    decisions,
    forms,
    rules,
    flowRows,
    breachColumns,
    goals: joined(deviations),
    preference: sumOf(departures),
    breach: sumOf(breachColumns.filter((column) => column !== undefined)),
  };
}

export function addStage(program: Program, objective: Sum, nodes: number, slack?: number): Stage {
  return { objective, nodes, slack, row: program.addRow(["stage", program.rows.length], objective) };
}

/**
 * The nodes to spend on a search that is one of many, or is not for the plan's own objective. Above two dozen whole
 * hires such a search costs many times the plan itself, and rounding decides.
 */
export const sideNodes = ({ entries }: Corps): number => (entries.length <= 24 ? 500 : 0);

/** With few hires, a node is cheap enough to see the choice among equal optima through. */
export const tieBreakNodes = (corps: Corps): number => (corps.entries.length <= 10 ? 5_000 : sideNodes(corps));
