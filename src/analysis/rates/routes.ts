import { cellAt, type Corps, type Place } from "../../model/corps.ts";
import { arcsOf, compileFlow, stateFinder } from "../../model/flow.ts";
import type { State } from "../../model/states.ts";
import type { History, Movement } from "../../model/history.ts";

/** The states that an officer at a year-end can be in once the next year's boards have met. */
export interface Routes {
  readonly passedOver: State;
  /** None unless the corps has a board there, or the rosters show a promotion. */
  readonly promoted?: State;
}

/** Nothing for an officer at the end of a career. */
export type RoutesFrom = (from: Place) => Routes | undefined;

/** Reads the routes from the corps' flow, with a board added wherever the rosters show a promotion. */
export function observedRoutes(corps: Corps, { codes }: History, movements: readonly Movement[]): RoutesFrom {
  const promotedInto = movements.flatMap(({ from, to }) =>
    from && to && to.grade > from.grade ? { ...to, aoc: from.aoc } : [],
  );
  const places = new Map([...corps.boards, ...promotedInto].map((place) => [cellAt(place), place]));
  const boards = [...places.values()].map(({ aoc, grade, year }) => ({ aoc, grade, year, min: 0 }));
  const flow = compileFlow({ ...corps, specialties: codes, boards }, { everyState: true });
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
