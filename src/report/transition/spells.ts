import { greatest, group } from "d3-array";
import { isReached, type Path } from "../../analysis/transition/path.ts";
import { hasTraining, rowPlaceOf, type Corps } from "../../model/corps.ts";
import { GOALS, GRADES, type Goal } from "../../model/grades.ts";
import { boundText, isStrengthRule, type Rule } from "../../model/rules.ts";
import { aocOf, ruleKey, ruleName } from "../plan/rules.ts";
import { goalName } from "../plan/tables.ts";
import { WHOLE, tabulate, type Table } from "../table.ts";
import { capitalised, figure, joined, officersOf, sentencesIn, share } from "../words.ts";
import { yearName, type Planned } from "./planned.ts";

/** Consecutive years in which a goal, a floor or a cap is missed in the same direction. */
export interface Spell {
  readonly of: Goal | Rule;
  readonly over: boolean;
  /** The goal's target, or the rule's bound. */
  readonly level: number;
  readonly first: number;
  last: number;
  worst: number;
  worstIn: number;
}

/** The spells of half an officer or more that begin in the plan years. They may run on into the tail. */
export function spellsIn({ years, tail }: Path): Spell[] {
  const spells: Spell[] = [];
  const latest = new Map<string, Spell>();
  [...years, ...tail].forEach(({ goals, breaches }, index) => {
    const year = index + 1;
    const miss = (of: Spell["of"], over: boolean, level: number, officers: number) => {
      const key = `${typeof of === "string" ? of : ruleKey(of)} ${over}`;
      let spell = latest.get(key);
      if (spell?.last !== year - 1) {
        spell = { of, over, level, first: year, last: year, worst: 0, worstIn: year };
        latest.set(key, spell);
        spells.push(spell);
      }
      spell.last = year;
      if (officers > spell.worst && index < years.length) {
        spell.worst = officers;
        spell.worstIn = year;
      }
    };
    for (const [at, goal] of goals.entries()) {
      const { target, achieved } = goal;
      if (!isReached(goal)) miss(GOALS[at], achieved > target, target, Math.abs(achieved - target));
    }
    for (const { rule, officers } of breaches)
      if (isStrengthRule(rule) && officers >= 0.5) miss(rule, rule.sense === "max", rule.bound, officers);
  });
  return spells.filter(({ worst }) => worst >= 0.5);
}

/** Largest first, by the miss over the square root of the group's size. Adding 10 keeps tiny groups from leading. */
const byWeight = (a: Spell, b: Spell): number => b.worst / Math.sqrt(b.level + 10) - a.worst / Math.sqrt(a.level + 10);

/** The goal with the largest miss for its size. */
export const mostOff = (spells: readonly Spell[]): Goal | undefined =>
  [...spells].sort(byWeight).flatMap(({ of, worst }) => (typeof of === "string" && worst >= 1.5 ? of : []))[0];

const MOST_TOLD = 3;

/** A goal's two worst spells, and how its last one ends. */
function storyOf(planned: Planned, goal: Goal, own: readonly Spell[]): string {
  const { years } = planned.model;
  const told = [...own]
    .sort(byWeight)
    .slice(0, 2)
    .sort((a, b) => a.first - b.first);
  const misses = told.map(
    ({ worst, over, worstIn }) => `${figure(worst, 0)} ${over ? "over" : "short"} in ${yearName(planned, worstIn)}`,
  );
  const then = told.every(({ over }) => over === told[0].over) ? " and " : ", then ";
  const latest = own[own.length - 1];
  const still = `, and ${told.includes(latest) ? "still " : ""}${latest.over ? "over" : "short"}${told.includes(latest) ? "" : " again"} in ${yearName(planned, years)}`;
  const near = 0.01 * latest.level >= 1.5 ? "1%" : "about one officer";
  const end =
    latest.last < years
      ? `, and within ${near} of strength by ${yearName(planned, latest.last + 1)}`
      : told.at(-1)?.worstIn === years
        ? ""
        : still;
  return `${goal === "Total" ? "The corps is" : `${capitalised(officersOf(goal))} are`} ${misses.join(then)}${end}.`;
}

function goalsSentence(planned: Planned, spells: readonly Spell[]): string {
  const large = spells.filter(({ of, worst }) => typeof of === "string" && worst >= 1.5);
  const goals = [...new Set([...large].sort(byWeight).map(({ of }) => of as Goal))].slice(0, MOST_TOLD);
  const stories = goals.map((goal) =>
    storyOf(
      planned,
      goal,
      large.filter(({ of }) => of === goal),
    ),
  );
  return (
    stories.join(" ") ||
    `Every goal stays within 1%, or about one officer, through ${yearName(planned, planned.model.years)}.`
  );
}

/** Sentences on where the plan leads. With several authorization scenarios, each gets one on its worst miss. */
export function storiesOf(planned: Planned): string[] {
  const stories = planned.paths.map((path) => sentencesIn(goalsSentence(planned, spellsIn(path))));
  if (stories.length === 1) return stories[0];
  return planned.model.scenarios.map(({ name, chance }, at) => {
    const [story] = stories[at];
    return `Under "${name}" (${share(chance)}), ${story[0].toLowerCase()}${story.slice(1)}`;
  });
}

export const AVERAGES = "These are averages: a grade that is at strength on average is short about half the time.";

/** The officers whom a floor or cap counts, in a sentence: "PT majors", "trained 61J majors", "the corps' majors". */
export function officersUnder(corps: Corps, { aoc, officers }: Rule): string {
  const grades = [...new Set(officers.map(({ index }) => rowPlaceOf(index).grade))];
  const band = grades.length === 1 ? GRADES[grades[0]] : grades.length === GRADES.length ? "Total" : "Company";
  if (aoc === undefined) return `the corps' ${officersOf(band)}`;
  const trained = officers[0].of === "trained" && hasTraining(corps);
  return `${trained ? "trained " : ""}${officersOf(band, corps.specialties[aoc].code)}`;
}

export const levelOf = (rule: Rule): string =>
  rule.kind === "authorization"
    ? "their own positions"
    : `their ${rule.sense === "max" ? "cap" : "floor"} of ${boundText(rule, rule.bound)}`;

/** Each floor and cap is told in the authorization scenario that is worst for it. */
export function strengthRulesSentence(planned: Planned, only?: (rule: Rule) => boolean): string | undefined {
  const { corps, scenarios } = planned.model;
  const misses = planned.paths.flatMap((path, at) =>
    spellsIn(path).flatMap(({ of: rule, worst, over, worstIn }) => {
      if (typeof rule === "string" || worst < 1.5 || only?.(rule) === false) return [];
      const future = scenarios.length > 1 ? ` ("${scenarios[at].name}")` : "";
      const phrase = `${officersUnder(corps, rule)} are ${figure(worst, 0)} ${over ? "over" : "under"} ${levelOf(rule)} in ${yearName(planned, worstIn)}${future}`;
      return { key: ruleKey(rule), worst, phrase };
    }),
  );
  const phrases = [...group(misses, ({ key }) => key).values()]
    .flatMap((own) => greatest(own, ({ worst }) => worst) ?? [])
    .sort((a, b) => b.worst - a.worst)
    .map(({ phrase }) => phrase);
  if (phrases.length === 0) return undefined;
  const [first, ...others] = phrases;
  return joined(
    `At their worst, ${first}.`,
    others.length > 0 && `Next, ${others[0]}.`,
    others.length > 1 &&
      `Another ${others.length === 2 ? "group is" : `${figure(others.length - 1)} groups are`} under or over by less.`,
  );
}

export function spellsTable(planned: Planned, spells: readonly Spell[]): Table {
  const { corps, years } = planned.model;
  const rows = [...spells].sort(
    (a, b) => Number(typeof b.of === "string") - Number(typeof a.of === "string") || byWeight(a, b),
  );
  return tabulate(rows, {
    title: "Who is short or over, and until when",
    note: `The corps' goals, where they are off by more than 1%, and then each AOC's own positions and limits.${hasTraining(corps) ? " Only trained officers fill an AOC's own positions." : ""}`,
    row: ({ of }) => ({ aoc: typeof of === "string" ? undefined : aocOf(corps, of) }),
    columns: [
      {
        key: "against",
        heading: "Against",
        value: ({ of }) => (typeof of === "string" ? `${goalName(of)} positions` : ruleName(of)),
      },
      {
        key: "short",
        heading: "Short by up to",
        format: WHOLE,
        value: ({ over, worst }) => (over ? undefined : worst),
      },
      { key: "over", heading: "Over by up to", format: WHOLE, value: ({ over, worst }) => (over ? worst : undefined) },
      { key: "first", heading: "From", value: ({ first }) => yearName(planned, first) },
      {
        key: "last",
        heading: "Until",
        value: ({ last }) => (last > years ? `After ${yearName(planned, years)}` : yearName(planned, last)),
      },
    ],
  });
}
