import { greatest, group, min, sum } from "d3-array";
import type { EntryPoint } from "../../model/corps.ts";
import type { Start } from "./start.ts";
import { roundUp } from "./whole-year.ts";

// How soon a decision made now can add to the corps, or to an AOC's trained officers.

type Routes = Pick<Start, "corps" | "pipeline">;

/** What lead years, or training, do to any remedy for a shortage. */
export interface Delay {
  /** The first plan year whose end can count an officer who comes by a delayed route. */
  readonly earliest: number;
  /** The entry points that have no such delay. */
  readonly prompt: readonly EntryPoint[];
  /** The most that they can hire in a year, rounded up. It is infinite if nothing bounds them. */
  readonly most: number;
}

export interface DelayedShortage extends Delay {
  /** None for the whole corps. */
  readonly aoc?: number;
  readonly short: number;
  readonly planYear: number;
}

/** The most that a source can bring in one year. */
function mostFrom({ corps, pipeline }: Routes, source?: number): number {
  if (source === undefined || !corps.sources) return Infinity;
  const { max, yield: share } = corps.sources[source];
  return Math.max(max * share, ...pipeline[source].map(({ count }) => count));
}

function mostHired(routes: Routes, entries: readonly EntryPoint[]): number {
  const bySource = group(entries, ({ source }) => source);
  const most = sum(bySource, ([source, own]) => {
    const allowed = sum(own, ({ max }) => max);
    return Math.min(allowed, mostFrom(routes, source));
  });
  return roundUp(most);
}

const openEntries = (routes: Routes): EntryPoint[] =>
  routes.corps.entries.filter((entry) => mostHired(routes, [entry]) > 0);

const leadYearsOf = ({ pipeline }: Routes, { source }: EntryPoint): number =>
  source === undefined ? 0 : pipeline[source].length;

/** The first plan year in which an entry point has anyone to hire: from a class in school, or else from a new award. */
function firstHire({ pipeline }: Routes, { source }: EntryPoint): number {
  const classes = source === undefined ? [] : pipeline[source];
  const first = classes.findIndex(({ count }) => count > 0);
  return 1 + (first < 0 ? classes.length : first);
}

function corpsDelay(routes: Routes): Delay | undefined {
  const entries = openEntries(routes);
  const leadYears = min(entries, (entry) => leadYearsOf(routes, entry) || undefined);
  if (leadYears === undefined) return undefined;
  const prompt = entries.filter((entry) => leadYearsOf(routes, entry) === 0);
  return { earliest: 1 + leadYears, prompt, most: mostHired(routes, prompt) };
}

function aocDelay(routes: Routes, aoc: number): Delay | undefined {
  const entries = openEntries(routes).filter((entry) => entry.aoc === aoc);
  const transfers = routes.corps.transfers.filter(({ to, max }) => to === aoc && max > 0);
  // A transfer is bounded by a share of its pool, and not by a number.
  if (transfers.some(({ trainingYears }) => !trainingYears)) return undefined;
  const earliest = min([
    ...entries.flatMap((entry) => (entry.trainingYears ? firstHire(routes, entry) + entry.trainingYears : [])),
    ...transfers.map(({ trainingYears = 0 }) => 1 + trainingYears),
  ]);
  if (earliest === undefined) return undefined;
  const prompt = entries.filter(({ trainingYears }) => !trainingYears);
  return { earliest, prompt, most: mostHired(routes, prompt) };
}

export const delayOf = (routes: Routes, aoc?: number): Delay | undefined =>
  aoc === undefined ? corpsDelay(routes) : aocDelay(routes, aoc);

/** A shortage under this many officers, or this share of the positions, is the plan's rounding. */
const LEAST = { officers: 1.5, share: 0.01 };

/**
 * The worst shortage of the corps, or of an AOC's trained officers, that comes before any delayed route can help and is
 * more than the others could bring by then. `years` has its total in each plan year.
 */
export function delayedShortage(
  routes: Routes,
  years: readonly { readonly officers: number; readonly positions: number }[],
  aoc?: number,
): DelayedShortage | undefined {
  const delay = delayOf(routes, aoc);
  if (!delay) return undefined;
  const beyondHiring = years.slice(0, delay.earliest - 1).flatMap(({ officers, positions }, index) => {
    const short = positions - officers;
    const planYear = index + 1;
    const least = Math.max(LEAST.officers, LEAST.share * positions, delay.most * planYear);
    return short > least ? { ...delay, aoc, short, planYear } : [];
  });
  return greatest(beyondHiring, ({ short }) => short);
}
