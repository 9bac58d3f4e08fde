import { creditOf, cellAt, sourceCellOf, type Corps, type Place, type SourcePlace } from "../../model/corps.ts";
import { arcsOf, compileFlow, stateFinder } from "../../model/flow.ts";
import { MAX_YEARS } from "../../model/grades.ts";
import type { History } from "../../model/history.ts";
import { Intakes } from "../../model/intakes.ts";
import type { State } from "../../model/states.ts";

/** The states that an officer at a year-end can be in once the next year's boards have met. */
export interface Routes {
  readonly passedOver: State;
  /** None unless the corps has a board there, or the rosters show a promotion. */
  readonly promoted?: State;
}

/** Nothing for an officer at the end of a career. */
export type RoutesFrom = (from: SourcePlace) => Routes | undefined;

/** The place of the board that promotes a source's officers into this one. */
export const boardPlaceOf = (corps: Corps, { aoc, grade, year, source }: SourcePlace): Place => ({
  aoc,
  grade,
  year: year + creditOf(corps, source),
});

/** Reads the routes from the corps' flow, with a board added wherever the rosters show a promotion. */
export function observedRoutes(corps: Corps, history: History, movements: History["movements"]): RoutesFrom {
  const promotedInto = movements
    .flatMap(({ from, to }) =>
      from && to && to.grade > from.grade ? boardPlaceOf(corps, { ...to, aoc: from.aoc }) : [],
    )
    .filter(({ year }) => year <= MAX_YEARS);
  const places = new Map([...corps.boards, ...promotedInto].map((place) => [cellAt(place), place]));
  const boards = [...places.values()].map(({ aoc, grade, year }) => ({ aoc, grade, year, min: 0 }));
  // The rosters may have sources that no entry point brings.
  const onHand = corps.sources && history.movements.flatMap(({ from }) => from ?? []);
  const flow = compileFlow({ ...corps, specialties: history.codes, boards }, { everyState: true, onHand });
  const stateOf = stateFinder(flow);
  const destinations = (stage: "age" | "select") => new Map(arcsOf(flow, stage).map(({ from, to }) => [from, to]));
  const older = destinations("age");
  const selected = destinations("select");
  return (from) => {
    const aged = older.get(stateOf(from) ?? -1);
    if (aged === undefined) return undefined;
    const promoted = selected.get(aged);
    return { passedOver: flow.states[aged], promoted: promoted === undefined ? undefined : flow.states[promoted] };
  };
}

export const intakesOf = ({ entries, transfers }: Corps): Intakes => new Intakes(entries, transfers, []);

/**
 * The rates that a source's officers are evidence for, by `sourceCellOf`: their own, and the AOC's too if it has an
 * entry point with no source and none with theirs, since that one then stands for them.
 */
export function ratesInformedBy(corps: Corps): (place: SourcePlace) => number[] {
  const intakes = intakesOf(corps);
  const sourcesByAoc = corps.specialties.map((_, aoc) => (corps.entries.length > 0 ? intakes.sourcesOf(aoc) : []));
  return (place) => {
    const sources = sourcesByAoc[place.aoc];
    const own = sourceCellOf(corps, place);
    return sources.includes(undefined) && !sources.includes(place.source) ? [own, cellAt(place)] : [own];
  };
}
