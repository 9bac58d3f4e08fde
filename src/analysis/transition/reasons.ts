import { greatest, group, least, max, sum } from "d3-array";
import { exactEntries } from "../../model/commitments.ts";
import { cellAt, isDecided, rowOf } from "../../model/corps.ts";
import type { Goal } from "../../model/grades.ts";
import { eachWithArrivals, entriesFrom } from "../../model/pipeline.ts";
import { byRates, project, selectedBy, shareOf, type Decisions, type Force } from "../../model/projection.ts";
import { TOLERANCE, countOf, isCorpsWide, isResource, ruleKey, slackOf, type Rule } from "../../model/rules.ts";
import { costIn, type StrengthCost } from "./expected-cost.ts";
import { goalDeviation, type TransitionModel } from "./model.ts";
import { opportunitiesOf, rampIn, steadyHiresIn } from "./smoothing.ts";
import { pathOf, policyOf, type Path } from "./path.ts";
import { scenarioRulesOf, type ScenarioRules, type YearRules } from "./scenario-rules.ts";

/** What would be worse with the steady number: a goal, or an AOC's floor or cap. */
export interface Worsening {
  readonly of: Goal | Rule;
  readonly over: boolean;
  /** The most by which its expected strength would be further off in a year. */
  readonly officers: number;
  /** Where it matters most, it would be hardly further off on average, but chance would take it there more often. */
  readonly margin: boolean;
  /** Where it is furthest off, it is missed by half an officer even so. */
  readonly already: boolean;
  /** The first and last plan years in which it would cost at least a fifth as much as there. */
  readonly years: readonly [number, number];
  /** None if it would be about as bad in every scenario. */
  readonly scenarioName?: string;
}

/** A decision for next year that is far from its steady-state value. */
export interface Departure {
  readonly of: "hires" | "promotions" | "transfers" | "awards" | "separations";
  /** Indexes into the corps' list of that kind. For releases they are the cells of one AOC and grade. */
  readonly indexes: readonly number[];
  readonly planned: number;
  readonly steady: number;
}

export interface Reason extends Departure {
  /** The steady number would break this. */
  readonly rule?: Rule;
  /** Last year's hires, where the ramp keeps next year's from reaching the steady number. */
  readonly rampFrom?: number;
  readonly worsening?: Worsening;
}

/**
 * A departure is explained if it reaches `officers`, and also either a `share` of the steady number or `many` officers.
 * For a board it must reach `officers` and `ofPool` of its pool.
 */
const LARGE = { officers: 1.999, share: 0.1, many: 4.999, ofPool: 0.03 };

function departuresOf(model: TransitionModel, force: Force): Departure[] {
  const { corps, separations, scenarios } = model;
  const [{ steady }] = scenarios;
  const steadyHires = steadyHiresIn(model, steady, 1);
  const opportunities = opportunitiesOf(corps, steady);
  const ifLarge = (
    of: Departure["of"],
    index: number,
    planned: number,
    usual: number,
    enough = Math.min(LARGE.many, LARGE.share * usual),
  ) =>
    Math.abs(planned - usual) >= Math.max(LARGE.officers, enough)
      ? [{ of, indexes: [index], planned, steady: usual }]
      : [];
  const releases = [...group(separations, ({ aoc, grade }) => rowOf(aoc, grade)).values()].map((places): Departure => {
    const indexes = places.map(cellAt);
    return { of: "separations", indexes, planned: sum(indexes, (cell) => force.separations[cell]), steady: 0 };
  });
  return [
    ...force.hires.flatMap((count, index) => ifLarge("hires", index, count, steadyHires[index])),
    // Awards with no lead years are only another way to count the hires.
    ...force.awards.flatMap((count, index) =>
      corps.sources?.[index].leadYears ? ifLarge("awards", index, count, steady.awards[index]) : [],
    ),
    ...force.boardPools.flatMap((pool, index) =>
      isDecided(corps.boards[index])
        ? ifLarge("promotions", index, selectedBy(force, index), opportunities[index] * pool, LARGE.ofPool * pool)
        : [],
    ),
    ...force.transferPools.flatMap((pool, index) =>
      ifLarge("transfers", index, force.transfers[index], byRates(corps, steady).transferred(index, pool)),
    ),
    ...releases.filter(({ planned }) => planned >= 0.5),
  ];
}

/** The path if next year had the steady number there, and later years kept their hires and rates. */
function counterfactualPath(
  model: TransitionModel,
  scenarioRules: ScenarioRules,
  { years }: Path,
  { of, indexes, planned, steady }: Departure,
): Path {
  const changed = Array.from(years[0].force[of]);
  for (const index of indexes) changed[index] = Math.max(0, changed[index] + steady - planned);
  const { corps, pipeline } = model;
  const awards = [...years[0].force.awards];
  const source = of === "hires" ? corps.entries[indexes[0]].source : undefined;
  if (source !== undefined && corps.sources?.[source].leadYears) {
    // The class is of a given size, so its other placements make up the difference.
    const exact = exactEntries(corps, model.commitments, 1);
    const others = entriesFrom(corps, source).filter((entry) => entry !== indexes[0] && !exact.includes(entry));
    const placedElsewhere = sum(others, (entry) => changed[entry]);
    for (const entry of others) changed[entry] *= Math.max(0, 1 + shareOf(planned - steady, placedElsewhere, 0));
  } else if (source !== undefined) awards[source] += (steady - planned) / (corps.sources?.[source].yield ?? 1);
  const first: Decisions = { ...years[0].force, awards, [of]: changed };
  const policies = years.map(({ force }, year) =>
    year === 0 ? policyOf(model, first, 1) : { ...policyOf(model, force, year + 1), ...byRates(model.corps, force) },
  );
  const arriving = of === "awards" ? eachWithArrivals(corps, pipeline, policies.slice(1), [first]) : policies.slice(1);
  return pathOf(model, scenarioRules, project(model.flow, model.onHand.byState, [policies[0], ...arriving]));
}

/** A constraint that binds on the plan's path and that `other` breaks: any of next year's, or a later year's resource. */
function bindingRule(
  scenarioRules: ScenarioRules,
  own: Path,
  other: Path,
  only: (rule: Rule) => boolean,
): Rule | undefined {
  return own.years
    .flatMap(({ force }, year) =>
      scenarioRules.years[year].policyRules.filter((rule) => {
        const slack = slackOf(rule, force);
        const otherwise = slackOf(rule, other.years[year].force);
        return (year === 0 || isResource(rule)) && slack < 1 - TOLERANCE && otherwise < Math.min(0, slack) - TOLERANCE;
      }),
    )
    .find(only);
}

/** The goal, floor or cap that a cost stands for on one side, and by how many officers a force misses it. */
function subjectOf({ goals, strengthRules }: YearRules, cost: StrengthCost, over: boolean, force: Force) {
  const isSame = ({ officers }: Pick<Rule, "officers">) =>
    officers.length === cost.officers.length &&
    officers.every(({ index }, at) => index === cost.officers[at].index) &&
    Math.abs(countOf(force, officers) - countOf(force, cost.officers)) < TOLERANCE;
  const rules = strengthRules.filter(
    (rule) => isCorpsWide(rule) === cost.corpsWide && rule.sense === (over ? "max" : "min") && isSame(rule),
  );
  const rule = least(rules, (each) => slackOf(each, force));
  const goal = cost.corpsWide ? goals.find(isSame) : undefined;
  if (goal && !(rule && slackOf(rule, force) < 0))
    return { of: goal.goal, key: goal.goal, missIn: (each: Force) => goalDeviation(goal, each) };
  return rule && { of: rule, key: ruleKey(rule), missIn: (each: Force) => Math.max(0, -slackOf(rule, each)) };
}

/**
 * A harm counts this much of one a year sooner. Later decisions were fitted to the mission and could be fitted again,
 * so a late harm is more likely a side effect of holding them fixed than the cause.
 */
const DISCOUNT = 0.6;

interface Harm extends Worsening {
  /** Names the goal or rule, and the side. */
  readonly key: string;
  readonly cost: number;
}

/** Each goal, floor and cap whose expected cost is higher on the `other` path, with how much that counts. */
export function harmsOf(scenarioRules: ScenarioRules, own: Path, other: Path): Harm[] {
  const forcesOf = ({ years, tail }: Path) => [...years, ...tail].map(({ force }) => force);
  const planned = forcesOf(own);
  const counterfactual = forcesOf(other);
  const changes = scenarioRules.years.flatMap((yearRules, year) =>
    yearRules.costs.flatMap((cost) => {
      const rise = costIn(cost, counterfactual[year]) - costIn(cost, planned[year]);
      if (rise <= TOLERANCE) return [];
      const over = countOf(counterfactual[year], cost.officers) > countOf(planned[year], cost.officers);
      const subject = subjectOf(yearRules, cost, over, counterfactual[year]);
      if (!subject) return [];
      const further = subject.missIn(counterfactual[year]) - subject.missIn(planned[year]);
      const already = subject.missIn(planned[year]) >= 0.5;
      return { ...subject, over, further, already, rise, discounted: rise * DISCOUNT ** year, year: year + 1 };
    }),
  );
  return [...group(changes, ({ key, over }) => `${key} ${over}`)].map(([key, some]) => {
    const chief = greatest(some, ({ discounted }) => discounted) ?? some[0];
    const told = some.filter(({ rise }) => rise >= chief.rise / 5);
    return {
      of: chief.of,
      over: chief.over,
      officers: max(told, ({ further }) => further) ?? 0,
      margin: chief.further < 0.5,
      already: greatest(told, ({ further }) => further)?.already ?? false,
      years: [told[0].year, told[told.length - 1].year],
      scenarioName: scenarioRules.scenario.name,
      key,
      cost: sum(some, ({ discounted }) => discounted),
    };
  });
}

/** The harm with the largest expected cost. `harms` are by scenario. */
export function chiefHarm({ scenarios }: TransitionModel, harms: readonly (readonly Harm[])[]): Worsening | undefined {
  const weighed = harms.flatMap((own, at) => own.map((harm) => ({ harm, expected: scenarios[at].chance * harm.cost })));
  const alike =
    greatest(group(weighed, ({ harm }) => harm.key).values(), (some) => sum(some, ({ expected }) => expected)) ?? [];
  const chief = greatest(alike, ({ expected }) => expected)?.harm;
  if (!chief) return undefined;
  const isInAll = alike.filter(({ harm }) => harm.cost >= chief.cost / 2).length === scenarios.length;
  return isInAll ? { ...chief, scenarioName: undefined } : chief;
}

/** Finds why the mission leaves each steady number by putting that number back, and seeing what gets worse. */
export function explainMission({ model, paths }: { model: TransitionModel; paths: readonly Path[] }): Reason[] {
  const scenarioRules = model.scenarios.map((scenario) => scenarioRulesOf(model, scenario));
  const { force } = paths[0].years[0];
  return departuresOf(model, force).map((departure): Reason => {
    const { of, planned, steady } = departure;
    const [index] = departure.indexes;
    const others = paths.map((path, at) => counterfactualPath(model, scenarioRules[at], path, departure));
    // A set number explains itself, and the hires that its awards bring. Other placements only happen to disturb it.
    const explains = ({ firm, officers }: Rule) =>
      !firm || officers.some((each) => each.of !== of || each.index === index);
    const rule = bindingRule(scenarioRules[0], paths[0], others[0], explains);
    if (rule) return { ...departure, rule };
    const last = model.lastHires[index];
    const step = rampIn(model, model.scenarios[0], 1)[index];
    const atRampLimit = (planned - last) * (steady - planned) > 0 && Math.abs(planned - last) > step - 1;
    if (of === "hires" && atRampLimit) return { ...departure, rampFrom: last };
    const harms = paths.map((path, at) => harmsOf(scenarioRules[at], path, others[at]));
    return { ...departure, worsening: chiefHarm(model, harms) };
  });
}
