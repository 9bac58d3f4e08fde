import { runEach, runOne } from "../../analysis/engine.ts";
import type { PlanRequest } from "../../analysis/plan/plan.ts";
import { bestOrClosest } from "../../analysis/plan/solve.ts";
import { Codes } from "../../input/cells/codes.ts";
import { codeKey, didYouMean } from "../../input/cells/words.ts";
import type { WhatIf } from "../../model/changes.ts";
import type { Corps } from "../../model/corps.ts";
import { listed } from "../../model/listed.ts";
import type { Variant } from "../../report/what-if/sweep.ts";
import { UsageError, sameName } from "../../workbook/workbook.ts";
import { planRequest } from "../force/request.ts";
import type { Context } from "../job.ts";

export function whatIfNamed({ inputs: { whatIfs } }: Context, name: string): WhatIf {
  const found = whatIfs.find((each) => sameName(each.name, name));
  if (found) return found;
  const names = whatIfs.map((each) => each.name);
  const hint =
    names.length > 0
      ? didYouMean(name, names) || ` It has ${listed(names, 8)}.`
      : " Add its rows to the What-ifs sheet.";
  throw new UsageError(`The workbook has no what-if named "${name}".${hint}`);
}

/** The chosen AOCs, spelt as in Authorizations. */
export function chosenAocs({ inputs: { corps }, settings }: Context): string[] | undefined {
  const codes = new Codes([...corps.specialties, ...corps.immaterial]);
  const known = codes.listed.map(({ code }) => code);
  return settings.aocs?.map((typed) => {
    const index = codes.find(typed);
    if (index === undefined)
      throw new UsageError(`"${typed}" is not an AOC in Authorizations.${didYouMean(typed, known)}`);
    return known[index];
  });
}

/** The chosen sources, spelt as in Sources. They apply to a change in retention, and to no other. */
export function chosenSources(
  { inputs: { corps }, settings }: Context,
  changesRetention: boolean,
): string[] | undefined {
  if (settings.sources && !changesRetention)
    throw new UsageError("Only retention can change for one source. Change retention, or leave Sources blank.");
  const known = corps.sources?.map(({ name }) => name) ?? [];
  return settings.sources?.map((typed) => {
    const name = known.find((each) => codeKey(each) === codeKey(typed));
    if (name === undefined) throw new UsageError(`"${typed}" has no row in Sources.${didYouMean(typed, known)}`);
    return name;
  });
}

/**
 * Solves the base plan. `near` requests a changed corps' plan that stays close to it, so that a different choice among
 * equal optima is never reported as an effect of the change.
 */
export async function solveBase(context: Context) {
  const request = await planRequest(context);
  const base = await runOne(context.engine, "Solving today's plan", bestOrClosest, request);
  const stayNear = { hires: base.force.hires, tolerance: context.settings.tolerance, onlyTowardBest: true };
  return { base, near: (corps: Corps): PlanRequest => ({ ...request, corps, stayNear }) };
}

export async function solveVariants(context: Context, variants: readonly Omit<Variant, "plan">[]): Promise<Variant[]> {
  const { near } = await solveBase(context);
  const requests = variants.map(({ corps }) => near(corps));
  const plans = await runEach(context.engine, "Solving each case", bestOrClosest, requests);
  return variants.map((variant, index) => ({ ...variant, plan: plans[index] }));
}
