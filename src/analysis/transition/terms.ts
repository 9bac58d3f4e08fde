import { commitmentRules } from "../../model/commitments.ts";
import { cellAt } from "../../model/corps.ts";
import { GRADES } from "../../model/grades.ts";
import { corpsIn } from "../../model/outlook.ts";
import type { Force } from "../../model/projection.ts";
import { isNeed, poolCeilings, rulesOf, type Rule } from "../../model/rules.ts";
import { baselineOf } from "./baseline.ts";
import { aimsIn, horizonOf, upTo, type Aim, type Outlook, type TransitionModel } from "./model.ts";
import { corridorRules, corridorsIn } from "./pace.ts";
import { inWholeOfficers } from "./whole-year.ts";

/** What one year is held to and scored on. A year of the tail has only aims and needs. */
export interface YearTerms {
  readonly aims: readonly Aim[];
  /** Today's force may already break these, so they are penalised. */
  readonly needs: readonly Rule[];
  /** Commitments, bands, bounds, resources and corridors. They give way only where they cannot all hold. */
  readonly means: readonly Rule[];
  /** Nobody is moved or released who is not there. These never give way. */
  readonly pools: readonly Rule[];
}

export interface Terms {
  readonly outlook: Outlook;
  readonly years: readonly YearTerms[];
  readonly baseline: readonly Force[];
}

function separationRules({ corps, separations }: TransitionModel): Rule[] {
  return separations.map((separation) => {
    const { aoc, grade, year } = separation;
    const { code } = corps.specialties[aoc];
    const released = { of: "separations", index: cellAt(separation) } as const;
    return {
      kind: "separation",
      aoc,
      label: `${code}'s maximum separation rate (${GRADES[grade]}, year ${year})`,
      name: ["max", code, "released", GRADES[grade], year],
      officers: [released],
      sense: "max",
      bound: separation.max,
      pool: [released, { of: "inventory", index: released.index }],
      cells: [separation.maxCell],
    };
  });
}

export function termsOf(model: TransitionModel, outlook: Outlook): Terms {
  const { corps, commitments, whole } = model;
  const baseline = baselineOf(model, outlook);
  const pools = [...poolCeilings(corps), ...separationRules(model)];
  const years = upTo(horizonOf(model)).map((planYear): YearTerms => {
    const rules = rulesOf(corpsIn(corps, outlook.rows, planYear));
    const scored = { aims: aimsIn(model, outlook, planYear), needs: rules.filter(isNeed) };
    if (planYear > model.years) return { ...scored, means: [], pools: [] };
    const corridors = corridorsIn(model, outlook, planYear);
    const means = [
      ...commitmentRules(corps, commitments, planYear),
      ...rules.filter((rule) => !isNeed(rule) && rule.kind !== "pool"),
      ...corridorRules(corps, corridors),
    ];
    return {
      ...scored,
      pools,
      means: whole && planYear === 1 ? inWholeOfficers(corps, means, corridors, baseline[0]) : means,
    };
  });
  return { outlook, years, baseline };
}
