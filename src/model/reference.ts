import type { Corps } from "./corps.ts";
import { shareFlow, steadyFlow } from "./flow.ts";
import { LinearForms } from "./forms.ts";
import { awardsFor } from "./pipeline.ts";
import { byRates, steadyState, type Force, type Policy } from "./projection.ts";

// A board does not see source, so the number that it selects from each is a product of two decisions: its opportunity
// and that source's pool. A linear program needs a reference plan to linearise that at.

/** Whether any board or transfer draws on several sources, or on trainees and trained officers together. */
export const needsReference = (corps: Corps): boolean =>
  steadyFlow(corps).pools.some(([{ rate }]) => rate === undefined);

/** In officers: how far the true projection may be from a program that was linearised at another plan. */
export const LINEARISATION_TOLERANCE = 2;

/** The corps, with a plan as the reference for the programs that are built from it. */
export function linearisedAt(corps: Corps, force: Force): Corps {
  if (!needsReference(corps)) return corps;
  const policy = byRates(corps, force);
  const linearised = {
    ...corps,
    entries: corps.entries.map((entry, index) => ({ ...entry, reference: policy.hires[index] })),
    boards: corps.boards.map((board, index) => ({ ...board, reference: policy.promoted(index, 1) })),
    transfers: corps.transfers.map((row, index) => ({ ...row, reference: policy.transferred(index, 1) })),
  };
  shareFlow(corps, linearised);
  return linearised;
}

/** Before anything is solved, it is a guess from the inputs. */
function referencePolicy(corps: Corps): Policy {
  const { entries, boards, transfers } = corps;
  const hires = entries.map(({ reference, min }) => reference ?? Math.max(1, min));
  return {
    hires,
    awards: awardsFor(corps, hires),
    promoted: (index, pool) => pool * (boards[index].reference ?? boards[index].target),
    transferred: (index, pool) => pool * (transfers[index].reference ?? transfers[index].min),
  };
}

/** The forms of the steady state. */
export function steadyForms(corps: Corps): LinearForms {
  let reference: Force | undefined;
  return new LinearForms(steadyFlow(corps), () => {
    reference ??= steadyState(corps, referencePolicy(corps));
    return reference;
  });
}
