import { sum } from "d3-array";
import { isFirm } from "../../model/commitments.ts";
import type { Commitment } from "../../model/years-ahead.ts";
import type { TransitionModel } from "./model.ts";
import { pathOf, type Path } from "./path.ts";
import { chiefHarm, harmsOf, type Worsening } from "./reasons.ts";
import { scenarioRulesOf } from "./scenario-rules.ts";

// What next year's Exactly and At most rows cost, against the plan that is free of them.

export const overrulesMission = (row: Commitment): boolean => isFirm(row) && row.planYear === 1;

export const freeModel = (model: TransitionModel): TransitionModel => ({
  ...model,
  commitments: model.commitments.filter((row) => !overrulesMission(row)),
});

export interface Price {
  /** The goal, floor or cap that suffers most. None if no difference matters. */
  readonly loss?: Worsening;
  /** The one that would suffer most in the free plan. */
  readonly gain?: Worsening;
}

/** Rounding alone moves a plan's cost by less than this share, and its expected strengths by less than an officer. */
const TIE = { share: 0.01, officers: 1 };

/** `model` is the free one, by whose costs both plans are scored. Paths are by scenario. */
export function priceOf({
  model,
  free,
  overruled,
}: { model: TransitionModel } & Record<"free" | "overruled", readonly Path[]>): Price {
  const rules = model.scenarios.map((scenario) => scenarioRulesOf(model, scenario));
  const costOf = (paths: readonly Path[]) =>
    sum(paths, ({ years }, at) => {
      const forces = years.map(({ force }) => force);
      return model.scenarios[at].chance * pathOf(model, rules[at], forces).cost;
    });
  const harmsIn = (before: readonly Path[], after: readonly Path[]) =>
    rules.map((own, at) => harmsOf(own, before[at], after[at]));
  const chiefLarge = (harms: ReturnType<typeof harmsIn>) =>
    chiefHarm(
      model,
      harms.map((own) => own.filter(({ officers }) => officers >= TIE.officers)),
    );
  const losses = harmsIn(free, overruled);
  const isDearer = costOf(overruled) > (1 + TIE.share) * costOf(free);
  return {
    loss: chiefLarge(losses) ?? (isDearer ? chiefHarm(model, losses) : undefined),
    gain: chiefLarge(harmsIn(overruled, free)),
  };
}
