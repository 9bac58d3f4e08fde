import { dueIn } from "../../model/commitments.ts";
import { cellAt } from "../../model/corps.ts";
import { byState, moveOneYear, type StageMoves } from "../../model/expected.ts";
import type { Arc, Flow, Stage } from "../../model/flow.ts";
import { byNumbers, deciding, shareOf, type Force, type Policy } from "../../model/projection.ts";
import type { Commitment } from "../../model/years-ahead.ts";

/** One year of a policy as the chances that one officer meets, so that it applies to any number of officers. */
export interface YearChances {
  /**
   * By stage and arc: the chance of taking the arc, for an officer who took no earlier one of that stage. For a hire
   * it is the number. It is empty for the stages that no policy has a say in.
   */
  readonly chances: readonly Float64Array[];
  /** By cell. */
  readonly knownLosses: ReadonlyMap<number, number>;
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
  flow: Flow,
  onHand: Float64Array,
  forces: readonly Force[],
  commitments: readonly Commitment[] = [],
): YearChances[] {
  const officers = byState(flow, onHand);
  return forces.map((force, year) => {
    const knownLosses = dueIn(commitments, year + 1, "Lose");
    const policy: Policy = { ...byNumbers(force), picks: force, knownLosses };
    const moves = moveOneYear(flow, officers, deciding(policy));
    return {
      chances: flow.stages.map((stage, index) => chancesIn(stage, moves[index])),
      knownLosses: new Map(knownLosses.map((known) => [cellAt(known), known.count])),
    };
  });
}

/** Known leavers are among those expected to leave, so the others in their cell are that much less likely to. */
export const lossOfOthers = (officers: number, loss: number, known: number): number =>
  known < officers ? Math.max(0, (officers * loss - known) / (officers - known)) : 0;
