import { hasTraining, sourcePlaceOf, type Corps, type SourcePlace } from "./corps.ts";
import { steadyFlow } from "./flow.ts";
import { byRates, steadyState, type Force } from "./projection.ts";
import type { Headcount, Standing } from "./states.ts";

// Actual Inventory does not say who is in training, and need not give a source. Both are taken from the steady state.

/** Stands in for none, so that a route which the plan leaves unused still shows who would be on it. */
const TRACE = 1e-9;

/** Whether today's officers can only be put into states with a steady state to go by. */
export const needsSplitting = (corps: Corps): boolean => corps.sources !== undefined || hasTraining(corps);

/** By AOC. */
function steadyHeadcounts(corps: Corps, steady: Force): Headcount[][] {
  const policy = byRates(corps, steady);
  const { byState } = steadyState(corps, {
    ...policy,
    hires: policy.hires.map((count) => Math.max(count, TRACE)),
    transferred: (index, pool) => Math.max(policy.transferred(index, pool), TRACE * pool),
  });
  const byAoc = corps.specialties.map((): Headcount[] => []);
  steadyFlow(corps).states.forEach((state, index) => {
    if (byState[index] > 0) byAoc[state.aoc].push({ ...state, count: byState[index] });
  });
  return byAoc;
}

/** Shares out `count` as the steady state's officers are shared: those in the same place, or else the nearest thing. */
function split(place: SourcePlace, count: number, steady: readonly Headcount[]): Headcount[] {
  const own = steady.filter(({ source }) => place.source === undefined || source === place.source);
  const sameYear = own.filter(({ year }) => year === place.year);
  const alike = [sameYear.filter(({ grade }) => grade === place.grade), sameYear, own].find(({ length }) => length > 0);
  if (!alike) return [{ ...place, count }];
  const parts = new Map<string, Headcount>();
  for (const { source, trainingEnds, year, count: weight } of alike) {
    const standing: Standing = { ...place, source, trainingEnds: year === place.year ? trainingEnds : undefined };
    const key = `${source} ${standing.trainingEnds}`;
    parts.set(key, { ...standing, count: weight + (parts.get(key)?.count ?? 0) });
  }
  const largest = Math.max(...[...parts.values()].map((part) => part.count));
  // A trace counts only where there is nothing else.
  const kept = [...parts.values()].filter((part) => part.count > Math.sqrt(TRACE) * largest);
  const all = kept.reduce((total, part) => total + part.count, 0);
  return kept.map((part) => ({ ...part, count: count * (part.count / all) }));
}

/** Today's officers, from an array by `sourceCellOf`. `steady` is needed only if the corps `needsSplitting`. */
export function headcountsOf(corps: Corps, onHand: Float64Array, steady?: Force): Headcount[] {
  const byAoc = steady && needsSplitting(corps) ? steadyHeadcounts(corps, steady) : undefined;
  return [...onHand.keys()]
    .filter((sourceCell) => onHand[sourceCell] > 0)
    .flatMap((sourceCell) => {
      const place = sourcePlaceOf(corps, sourceCell);
      return split(place, onHand[sourceCell], byAoc?.[place.aoc] ?? []);
    });
}

/** How many officers on hand have no source, in AOCs that have several. */
export function splitBySource(corps: Corps, onHand: Float64Array): number {
  const sources = corps.specialties.map(() => new Set<number | undefined>());
  const { states, stages } = steadyFlow(corps);
  for (const { name, arcs } of stages)
    if (name === "hire" || name === "transfer")
      for (const { to } of arcs) sources[states[to].aoc].add(states[to].source);
  return onHand.reduce((total, count, sourceCell) => {
    const { aoc, source } = sourcePlaceOf(corps, sourceCell);
    return source === undefined && sources[aoc].size > 1 ? total + count : total;
  }, 0);
}
