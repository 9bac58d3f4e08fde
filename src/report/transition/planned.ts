import type { DelayedShortage } from "../../analysis/transition/earliest.ts";
import type { Prepared } from "../../analysis/transition/prepare.ts";
import type { Reason } from "../../analysis/transition/reasons.ts";
import type { Transition } from "../../analysis/transition/transition.ts";
import type { Force } from "../../model/projection.ts";
import { corpsIn } from "../../model/years-ahead.ts";
import { standing } from "../plan/fill.ts";
import { listing, totalOf, type Listing } from "../plan/decisions.ts";
import type { Stamp } from "../report.ts";
import { TENTHS, WHOLE, type NumberFormat } from "../table.ts";
import { fy } from "../words.ts";
import { delayedShortages, type DatedStart } from "./delays.ts";

/** All that the transition's sheets are made from. */
export interface Planned extends Prepared, Transition {
  readonly reasons: readonly Reason[];
  /** What next year's Exactly and At most rows cost, in sentences. */
  readonly price?: string;
  /** The share of the hires asked for who arrive, where they have no source. */
  readonly recruitingYield: number;
  /** The fiscal year of the officers on hand. */
  readonly fiscalYear: number;
  /** The fiscal year of today's date. */
  readonly thisYear: number;
  readonly corpsName?: string;
  readonly stamp: Stamp;
}

export const yearName = ({ fiscalYear }: Planned, planYear: number): string => fy(fiscalYear + planYear);

/** The years after the plan's last go unnamed, since no sheet shows them. */
export function yearsText(planned: Planned, first: number, last: number): string {
  const { years } = planned.model;
  if (first > years) return `after ${yearName(planned, years)}`;
  if (last > years) return `from ${yearName(planned, first)} on`;
  return first === last
    ? `in ${yearName(planned, first)}`
    : `from ${yearName(planned, first)} to ${yearName(planned, last)}`;
}

/** The authorization scenario that the sheets show, in a sentence. */
export const shownScenario = ({ model: { scenarios } }: Planned): string =>
  `"${scenarios[0].name}", ${scenarios[1].chance < scenarios[0].chance ? "the likeliest future" : "one of the likeliest futures"}`;

export const missionOf = ({ paths }: Planned): Force => paths[0].years[0].force;

export const releasedIn = ({ separations }: Force): number => totalOf(Array.from(separations));

export const decisionsOf = ({ model, paths }: Planned): Listing =>
  listing(model.corps, (board) => paths[0].years.some(({ force }) => force.boardPools[board] > 1e-9));

export const countsOf = ({ model }: Planned): NumberFormat => (model.whole ? WHOLE : TENTHS);

export const startOf = ({ model, fiscalYear }: Planned): DatedStart => ({ ...model, fiscalYear });

/** The shortages on the path shown that hiring cannot mend in time. */
export function delayedIn(planned: Planned): DelayedShortage[] {
  const { corps, scenarios } = planned.model;
  const years = planned.paths[0].years.map(({ force }, index) => ({
    force,
    then: corpsIn(corps, scenarios[0].rows, index + 1),
  }));
  return delayedShortages(startOf(planned), (aoc) =>
    years.map(({ force, then }) => standing(then, force, "Total", aoc)),
  );
}

/** The number to order so that `count` arrive. A source's hires have a yield of their own, which its awards allow for. */
export function askFor(
  { model, recruitingYield }: Planned,
  { count, source }: { count: number; source?: unknown },
): number {
  if (source !== undefined) return count;
  return model.whole ? Math.round(count / recruitingYield) : count / recruitingYield;
}

/** By entry point: next year's number to ask recruiting for. It is undefined for one that has a source. */
export const asksOf = (planned: Planned): (number | undefined)[] =>
  planned.model.corps.entries.map(({ source }, index) =>
    source === undefined ? askFor(planned, { count: missionOf(planned).hires[index] }) : undefined,
  );

/** Whether the number to ask for is worth showing beside the hires. */
export const showsAsks = ({ model, recruitingYield }: Planned): boolean =>
  recruitingYield !== 1 && model.corps.entries.some(({ source }) => source === undefined);

export const ASK_HEADING = "Ask recruiting for";
