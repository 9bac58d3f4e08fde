import { sum } from "d3-array";
import { isFirm } from "../../model/commitments.ts";
import { goalTarget } from "../../model/corps.ts";
import { TOLERANCE } from "../../model/rules.ts";
import type { Commitment } from "../../model/years-ahead.ts";
import type { TransitionModel } from "./model.ts";
import { pathOf, type Path } from "./path.ts";
import { chiefHarm, harmsOf, type Worsening } from "./reasons.ts";
import { scenarioRulesOf } from "./scenario-rules.ts";

// What next year's Exactly and At most rows cost, against the plan that is free of them.

export const overrulesMission = (row: Commitment): boolean => isFirm(row) && row.planYear === 1;

export const freeModel = (model: TransitionModel): TransitionModel => ({
  ...model,
  scenarios: model.scenarios.map(({ freeMission: _freeMission, ...scenario }) => scenario),
  commitments: model.commitments.filter((row) => !overrulesMission(row)),
});

/** The same model, but its mission leaves that of the `free` paths only where it gains by it. */
export const stayingNear = (model: TransitionModel, free: readonly Path[]): TransitionModel => ({
  ...model,
  scenarios: model.scenarios.map((scenario, at) => ({ ...scenario, freeMission: free[at].years[0].force })),
});

export interface Price {
  /** The floor or cap, and then the goal, that suffer most. Either is left out if no difference in one matters. */
  readonly losses: readonly Worsening[];
  /** The goal, floor or cap that would suffer most in the free plan. */
  readonly gain?: Worsening;
}

/**
 * Rounding alone moves a plan's cost and a goal's strength by up to `share`, and any AOC by up to `officers`. An AOC whose
 * own number is set is told from one officer on.
 */
const TIE = { share: 0.01, officers: 1.5, ownOfficers: 1 };

export interface PriceRequest {
  readonly model: TransitionModel;
  /** By scenario: the paths of the model's plan, and of its `freeModel`'s. */
  readonly paths: readonly Path[];
  readonly free: readonly Path[];
}

/** Both plans are scored by the free model's costs. */
export function priceOf({ model, paths, free }: PriceRequest): Price {
  const unset = freeModel(model);
  const rules = model.scenarios.map((scenario) => scenarioRulesOf(unset, scenario));
  const costOf = (each: readonly Path[]) =>
    sum(each, ({ years }, at) => {
      const forces = years.map(({ force }) => force);
      return model.scenarios[at].chance * pathOf(unset, rules[at], forces).cost;
    });
  const aocs = model.commitments.filter(overrulesMission).flatMap((row) => (row.what === "Award" ? [] : row.aoc));
  const matters = ({ of, officers }: Worsening) => {
    if (typeof of === "string") return officers >= Math.max(TIE.officers, TIE.share * goalTarget(model.corps, of));
    return officers >= (aocs.some((aoc) => aoc === of.aoc) ? TIE.ownOfficers : TIE.officers);
  };
  const chiefOf = (before: readonly Path[], after: readonly Path[], only: (harm: Worsening) => boolean) =>
    chiefHarm(
      unset,
      rules.map((own, at) => harmsOf(own, before[at], after[at]).filter(only)),
    );
  const losses = [false, true].flatMap(
    (isGoal) => chiefOf(free, paths, (harm) => matters(harm) && (typeof harm.of === "string") === isGoal) ?? [],
  );
  // Many small losses, or a thinner margin, can add up.
  const isDearer = losses.length === 0 && costOf(paths) > (1 + TIE.share) * costOf(free) + TOLERANCE;
  const small = isDearer ? chiefOf(free, paths, () => true) : undefined;
  return { losses: small ? [small] : losses, gain: chiefOf(paths, free, matters) };
}
