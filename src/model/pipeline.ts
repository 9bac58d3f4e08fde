import type { CellRef } from "./address.ts";
import type { Corps } from "./corps.ts";
import type { HireBounds, Policy } from "./projection.ts";

// From awards to hires. An award belongs to a source, and its AOC is chosen only when the officer arrives.

/** A row of Students: those now enrolled who are due in a fiscal year. */
export interface Students {
  readonly source: number;
  readonly fiscalYear: number;
  readonly count: number;
  readonly cell: CellRef;
}

/** A class that is already in school. */
export interface Graduates {
  /** Expected to arrive. */
  readonly count: number;
  /** None where Students has no row, and the source's usual hires are taken instead. */
  readonly enrolled?: number;
}

/** For each source, its classes in each plan year up to its lead years. */
export type Pipeline = readonly (readonly Graduates[])[];

/** The indexes of a source's entry points. */
export const entriesFrom = ({ entries }: Pick<Corps, "entries">, source: number): number[] =>
  [...entries.keys()].filter((index) => entries[index].source === source);

/** Each source's hires, over all AOCs. */
export function hiresBySource({ entries, sources = [] }: Corps, hires: readonly number[]): number[] {
  const totals = sources.map(() => 0);
  entries.forEach(({ source }, index) => {
    if (source !== undefined) totals[source] += hires[index];
  });
  return totals;
}

/** The awards that bring these hires, year after year. */
export function awardsFor(corps: Corps, hires: readonly number[]): number[] {
  const totals = hiresBySource(corps, hires);
  return corps.sources?.map((source, index) => totals[index] / source.yield) ?? [];
}

/** The chance that someone enrolled or awarded today, and due in a plan year, arrives. */
export function chanceOfArriving({ sources = [] }: Corps, source: number, planYear: number): number {
  const { leadYears, yield: share } = sources[source];
  return planYear < leadYears ? share ** (planYear / leadYears) : share;
}

/** `Number × Yield^(years to go / Lead years)` for each class. `usual` hires, by entry point, stand in for a missing row. */
export function pipelineOf(
  corps: Corps,
  students: readonly Students[],
  fiscalYear: number,
  usual: readonly number[],
): Pipeline {
  const usualTotals = hiresBySource(corps, usual);
  return (corps.sources ?? []).map(({ leadYears }, source) =>
    Array.from({ length: leadYears }, (_, year): Graduates => {
      const row = students.find((each) => each.source === source && each.fiscalYear === fiscalYear + year + 1);
      if (!row || entriesFrom(corps, source).length === 0) return { count: usualTotals[source] };
      return { count: row.count * chanceOfArriving(corps, source, year + 1), enrolled: row.count };
    }),
  );
}

/** Each entry point's share of its source's hires. If there are none, it is by Current, or else even. */
export function placementShares(corps: Corps, hires: readonly number[]): number[] {
  const bases = [hires, corps.entries.map(({ current = 0 }) => current), corps.entries.map(() => 1)];
  const totals = bases.map((each) => hiresBySource(corps, each));
  return corps.entries.map(({ source }, index) => {
    if (source === undefined) return 1;
    const basis = totals.findIndex((each) => each[source] > 1e-9);
    return bases[basis][index] / totals[basis][source];
  });
}

/** The hires, with each source that has a number of `arrivals` scaled to it. */
export function placed(corps: Corps, hires: readonly number[], arrivals: readonly (number | undefined)[]) {
  if (arrivals.every((count) => count === undefined)) return hires;
  const shares = placementShares(corps, hires);
  return corps.entries.map(({ source }, index) => {
    const count = source === undefined ? undefined : arrivals[source];
    return count === undefined ? hires[index] : count * shares[index];
  });
}

/**
 * The hires, moved within `bounds`. A source that has a number of `arrivals` keeps it, since its other entry points make
 * up the difference in proportion.
 */
export function placedWithin(
  corps: Corps,
  wanted: ArrayLike<number>,
  bounds: readonly HireBounds[],
  arrivals: readonly (number | undefined)[] = [],
): number[] {
  const hires = Array.from(wanted);
  const pinned = new Set<number>();
  const totalOf = (entries: readonly number[]) => entries.reduce((total, index) => total + hires[index], 0);
  const scaleTo = (entries: readonly number[], count: number) => {
    const free = entries.filter((index) => !pinned.has(index));
    const now = totalOf(free);
    const rest = Math.max(0, count - totalOf(entries.filter((index) => pinned.has(index))));
    for (const index of free) hires[index] = rest * (now > 0 ? hires[index] / now : 1 / free.length);
  };
  const isBroken = ({ entries, least, most }: HireBounds) =>
    totalOf(entries) < least - 1e-9 || totalOf(entries) > most + 1e-9;
  // One source's own bounds come before those of its whole place. Each is met once, so this ends.
  const open = [...bounds].sort((a, b) => a.entries.length - b.entries.length);
  for (let at = open.findIndex(isBroken); at >= 0; at = open.findIndex(isBroken)) {
    const [{ entries, least, most }] = open.splice(at, 1);
    scaleTo(entries, Math.min(most, Math.max(least, totalOf(entries))));
    for (const index of entries) pinned.add(index);
    arrivals.forEach((count, source) => {
      if (count !== undefined) scaleTo(entriesFrom(corps, source), count);
    });
  }
  return hires;
}

/**
 * A policy for the plan year after the `earlier` ones. From a source with lead years it hires those who arrive, and
 * chooses only where to place them. From any other it hires at least those whom its awards bring.
 */
export function withArrivals(
  corps: Corps,
  pipeline: Pipeline,
  earlier: readonly Pick<Policy, "awards">[],
  policy: Policy,
): Policy {
  const { sources = [] } = corps;
  const wanted = hiresBySource(corps, policy.hires);
  const arrivals = sources.map(({ leadYears, yield: share }, source) => {
    const most = share * (policy.firm?.awards[source].most ?? Infinity);
    if (leadYears === 0) return Math.min(most, Math.max(wanted[source], share * policy.awards[source]));
    if (earlier.length < leadYears) return pipeline[source][earlier.length].count;
    return share * earlier[earlier.length - leadYears].awards[source];
  });
  const inProportion = placed(corps, policy.hires, arrivals);
  const hires = policy.firm ? placedWithin(corps, inProportion, policy.firm.hires, arrivals) : inProportion;
  const hired = policy.firm ? hiresBySource(corps, hires) : arrivals;
  return {
    ...policy,
    hires,
    awards: sources.map((each, source) => (each.leadYears > 0 ? policy.awards[source] : hired[source] / each.yield)),
  };
}

/** `withArrivals` for each policy in turn, after the years that are `planned` already. */
export function eachWithArrivals(
  corps: Corps,
  pipeline: Pipeline,
  policies: readonly Policy[],
  planned: readonly Pick<Policy, "awards">[] = [],
): Policy[] {
  const later: Policy[] = [];
  for (const policy of policies) later.push(withArrivals(corps, pipeline, [...planned, ...later], policy));
  return later;
}
