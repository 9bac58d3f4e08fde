import { dueIn } from "../../model/commitments.ts";
import { cellAt, type Corps } from "../../model/corps.ts";
import { moveOneYear, type StageMoves } from "../../model/expected.ts";
import { flowIn, type Arc, type Stage } from "../../model/flow.ts";
import { costOf } from "../../model/cost.ts";
import { chanceOfArriving, entriesFrom, hiresBySource } from "../../model/pipeline.ts";
import { byNumbers, deciding, shareOf, type Force, type Policy } from "../../model/projection.ts";
import type { Commitment } from "../../model/years-ahead.ts";
import type { YearTarget } from "./feedback.ts";
import type { Start } from "../transition/start.ts";

/** Of `due` students or awards, each arrives by this chance. They are placed in proportion to the entry points' hires. */
export interface Arrivals {
  readonly entries: readonly number[];
  readonly due: number;
  readonly chance: number;
}

/** One year of a policy as the chances that one officer meets, so that it applies to any number of officers. */
export interface YearChances {
  /**
   * By stage and arc: the chance of taking the arc, for an officer who took no earlier one of that stage. For a hire
   * it is the number. It is empty for the stages that no policy has a say in.
   */
  readonly chances: readonly Float64Array[];
  /** By cell. */
  readonly knownLosses: ReadonlyMap<number, number>;
  /** By source. */
  readonly arrivals: readonly Arrivals[];
  /** In dollars. */
  readonly awardCost: number;
  /** For a policy that plans again each year. Its boards and transfers take set numbers, and not each officer by chance. */
  readonly target?: YearTarget;
}

/** The number due is whole, and the chance is then set so that the mean is the plan's. */
function arrivalsIn(corps: Corps, { hires }: Force, planYear: number): Arrivals[] {
  return hiresBySource(corps, hires).map((count, source) => {
    const due = Math.max(Math.ceil(count - 1e-9), Math.round(count / chanceOfArriving(corps, source, planYear)));
    const chance = Math.min(1, shareOf(count, due, chanceOfArriving(corps, source, planYear)));
    return { entries: entriesFrom(corps, source), due, chance };
  });
}

function chancesIn({ arcs, othersLeave }: Stage, { pools, moved }: StageMoves): Float64Array {
  const taken = new Map<number, number>();
  const chanceOf = ({ kind, from }: Arc, at: number) => {
    if (kind === "hires") return moved[at];
    const earlier = taken.get(from) ?? 0;
    taken.set(from, earlier + moved[at]);
    return Math.min(1, Math.max(0, shareOf(moved[at], pools[at] - earlier, 0)));
  };
  return Float64Array.from(othersLeave ? [] : arcs, chanceOf);
}

/** The policy whose expected results are these forces. */
export function policyBehind(
  { corps, flow, onHand }: Start,
  forces: readonly Force[],
  commitments: readonly Commitment[] = [],
): YearChances[] {
  const officers = onHand.byState.slice();
  return forces.map((force, year) => {
    const knownLosses = dueIn(commitments, year + 1, "Lose");
    const policy: Policy = { ...byNumbers(force), picks: force, knownLosses };
    const moves = moveOneYear(flowIn(flow, year + 1), officers, deciding(policy));
    return {
      chances: flow.stages.map((stage, index) => chancesIn(stage, moves[index])),
      knownLosses: new Map(knownLosses.map((known) => [cellAt(known), known.count])),
      arrivals: arrivalsIn(corps, force, year + 1),
      awardCost: costOf(corps, force, "awards") ?? 0,
    };
  });
}

/** Known leavers are among those expected to leave, so the others in their cell are that much less likely to. */
export const lossOfOthers = (officers: number, loss: number, known: number): number =>
  known < officers ? Math.max(0, (officers * loss - known) / (officers - known)) : 0;
