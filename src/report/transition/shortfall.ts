import { greatest } from "d3-array";
import type { Conflict } from "../../analysis/plan/conflict.ts";
import type { PathYear } from "../../analysis/transition/path.ts";
import { goalTarget, type Corps } from "../../model/corps.ts";
import { listed } from "../../model/listed.ts";
import type { Force } from "../../model/projection.ts";
import { boundText, isCorpsWide, isStrengthRule, rulesOf, slackOf } from "../../model/rules.ts";
import { corpsIn } from "../../model/years-ahead.ts";
import { totalOf } from "../plan/decisions.ts";
import { cellsText, ruleKey } from "../plan/rules.ts";
import { capitalised, figure, joined, said } from "../words.ts";
import { yearName, type Planned } from "./planned.ts";
import { levelOf, officersUnder } from "./spells.ts";

// What a rule that cannot be kept in the long run does to the years ahead.

/** A smaller miss shows as none. */
const LEAST = 0.5;

/** Officers who stay short of a level, or over it, in the long run. */
interface Miss {
  /** "the corps is", "PT majors are" */
  readonly who: string;
  /** "short of its positions" */
  readonly how: string;
  readonly longRun: number;
  readonly inYear: (year: PathYear) => number;
}

/** The whole corps' shortage, or else the floor that the closest plan misses by most, or else the cap. */
function lastingMiss(corps: Corps, steady: Force): Miss | undefined {
  const positions = goalTarget(corps, "Total");
  const short = positions - totalOf(Array.from(steady.strength));
  const missed = rulesOf(corps).filter((each) => isStrengthRule(each) && -slackOf(each, steady) >= LEAST);
  // A cap that is broken beside a floor is usually broken in reaching for it.
  const floors = missed.filter(({ sense }) => sense === "min");
  const rule = greatest(floors.length > 0 ? floors : missed, (each) => -slackOf(each, steady));
  if (short >= Math.max(1, 0.01 * positions)) {
    const inYear = ({ goals: [total] }: PathYear) => total.target - total.achieved;
    return { who: "the corps is", how: "short of its positions", longRun: short, inYear };
  }
  if (!rule) return undefined;
  return {
    who: `${officersUnder(corps, rule)} are`,
    how: `${rule.sense === "max" ? "over" : "short of"} ${levelOf(rule)}`,
    longRun: -slackOf(rule, steady),
    inYear: ({ breaches }) => breaches.find((each) => ruleKey(each.rule) === ruleKey(rule))?.officers ?? 0,
  };
}

/** Names the rules that the plan keeps, at the cost of the floors and caps that they conflict with. */
function causeSentence(conflicts: readonly Conflict[], withCells: boolean): string {
  const all = conflicts.flatMap(({ rules }) => rules);
  const kept = all.filter((rule) => !isStrengthRule(rule));
  const rules = kept.length > 0 ? kept : all;
  const names = [...rules.filter(isCorpsWide), ...rules.filter((rule) => !isCorpsWide(rule))].map(
    (rule) => `${rule.label} of ${boundText(rule, rule.bound)}${withCells ? ` (${cellsText(rule)})` : ""}`,
  );
  const distinct = [...new Set(names)];
  if (distinct.length === 0) return "No plan can meet every rule in the long run.";
  const cause = `${distinct.length > 1 ? "The causes are" : "The cause is"} ${listed(distinct, 3, "more rules")}`;
  return `${cause}, under which no plan meets every rule in the long run.`;
}

/** From which year the corps falls short, by how many, and why. Nothing if the long run can meet every rule. */
export function shortfallSentences(planned: Planned, { withCells = true } = {}): string | undefined {
  const { model, paths, conflicts } = planned;
  const at = conflicts.findIndex(Boolean);
  if (at < 0) return undefined;
  const { name, rows, steady } = model.scenarios[at];
  const cause = causeSentence(conflicts[at] ?? [], withCells);
  const under = model.scenarios.length > 1 ? `under "${name}", ` : "";
  const miss = lastingMiss(corpsIn(model.corps, rows, Infinity), steady);
  if (!miss)
    return joined(capitalised(`${under}the plan steers toward the force that comes closest to the rules.`), cause);
  const gaps = [...paths[at].years, ...paths[at].tail].map(miss.inYear);
  const first = gaps.findLastIndex((gap) => gap < LEAST) + 2;
  const longRun = figure(miss.longRun, 0);
  // An AOC's code keeps the case that the user typed.
  const opening = under || miss.who.startsWith("the ") ? capitalised(`${under}${miss.who}`) : miss.who;
  if (first > gaps.length)
    return joined(`${opening} ${longRun} ${miss.how} in the long run, after ${yearName(planned, gaps.length)}.`, cause);
  const atEnd = `${figure(gaps[model.years - 1], 0)} in ${yearName(planned, model.years)}`;
  const later = said(model.years > first && atEnd, `${longRun} in the long run`);
  return joined(
    `${opening} ${miss.how} from ${yearName(planned, first)} on, at first by ${figure(gaps[first - 1], 0)}.`,
    `The gap is ${later.join(", and ")}.`,
    cause,
  );
}
