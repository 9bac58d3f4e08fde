// How far the JSON of Solve and of the transition is from the ledger's account of it. Every error is in officers.
import { rowsOf, sourcesOf } from "./corps.js";
import {
  audit,
  bandsOf,
  decisionsIn,
  followed,
  graduatesOf,
  hiresFrom,
  onHand,
  opportunitiesOf,
  settled,
  strengthIn,
  sum,
  trainedOf,
} from "./ledger.js";

/** NaN if any is, so that a missing key fails. */
const worst = (errors) => Math.max(0, ...errors.map(Math.abs));
const outside = (count, min = 0, max = Infinity) => Math.max(0, min - count, count - max);

export const awardsFrom = ({ awards }, source) => awards.find((each) => each.source === source)?.count;

/** The worst error in any AOC and grade, or in a goal. */
function strengthError({ strength: reported, goals }, inventory) {
  const strength = strengthIn(inventory);
  const trained = strengthIn(trainedOf(inventory));
  return worst([
    ...reported.map(({ aoc, grade, count }) => count - strength(aoc, grade)),
    ...reported.map((each) => each.trained - trained(each.aoc, each.grade)),
    ...goals.map(({ goal, achieved }) => achieved - strength(undefined, goal)),
  ]);
}

/** Solve's plan, projected at its hires and opportunities. `broken` lists the rules that are out by over `tolerance`. */
export function steadyErrors(tables, plan, tolerance = 0.1) {
  const { objective, broken, inventory, cost } = audit(tables, plan, { decide: opportunitiesOf(plan), tolerance });
  return {
    objective,
    broken,
    cost,
    strength: strengthError(plan, inventory),
    awards: worst(
      sourcesOf(tables).map((each) => awardsFrom(plan, each.source) * each.yield - hiresFrom(plan, each.source)),
    ),
  };
}

/** The hires that a source should give in a plan year: its class in school, or else its yield of earlier awards. */
function arrivalsOf(tables, steady, years, source, { year, fiscalYear }) {
  if (year > source.lead) return source.yield * awardsFrom(years[year - source.lead - 1], source.source);
  const current = rowsOf(tables, "Accessions")
    .filter((row) => row.source === source.source)
    .map((row) => row.current);
  const usual = current.includes(undefined) ? hiresFrom(steady, source.source) : sum(current);
  return graduatesOf(tables, source, fiscalYear, year) ?? usual;
}

/**
 * A transition's years, followed from today at their hires and opportunities. `steady` is Solve's plan, by which
 * today's officers are split. Next year is rounded, so its errors in `mission` are apart from those of `later` years.
 */
export function transitionErrors(tables, steady, years, { whole = true } = {}) {
  const start = onHand(tables, settled(tables, opportunitiesOf(steady)));
  const options = { whole, read: opportunitiesOf };
  const inventories = followed(tables, years, { start, ...options });
  const sources = sourcesOf(tables);
  const errorsIn = (some) => ({
    arrivals: worst(
      some.flatMap((year) =>
        sources.map((each) => hiresFrom(year, each.source) - arrivalsOf(tables, steady, years, each, year)),
      ),
    ),
    bands: worst(
      some
        .flatMap((year) => bandsOf(tables, inventories[year.year - 2] ?? start, decisionsIn(tables, year, options)))
        .map(({ count, min, max }) => outside(count, min, max)),
    ),
  });
  return {
    strength: worst(years.map((year, at) => strengthError(year, inventories[at]))),
    negative: worst(inventories.map((inventory) => Math.min(0, ...inventory.values()))),
    awards: worst(
      years.flatMap((year) => sources.map(({ source, min, max }) => outside(awardsFrom(year, source), min, max))),
    ),
    mission: errorsIn(years.slice(0, 1)),
    later: errorsIn(years.slice(1)),
  };
}
