import { runOne } from "../../analysis/engine.ts";
import { chancesOf, firstFloors, isEnough, raisedFloors } from "../../analysis/options/confidence.ts";
import { bonusPrice, hiringPrice } from "../../analysis/options/prices.ts";
import { solveOrExplain, type Solved } from "../../analysis/plan/solve.ts";
import { overrulesMission } from "../../analysis/transition/price.ts";
import { InputError } from "../../input/problems.ts";
import { isBonus, type WhatIf } from "../../model/changes.ts";
import { withFloors, type YearsAhead } from "../../model/option.ts";
import type { Compared, Forecasted, Option } from "../../report/options/option.ts";
import type { Planned } from "../../report/transition/planned.ts";
import { planRequest } from "../force/request.ts";
import type { Context } from "../job.ts";
import { newMemory } from "../memory.ts";
import { datedPlan } from "../next-year/transition.ts";
import { forecastOf, shocksIn } from "../risk/forecast.ts";
import { whatIfNamed } from "../what-if/variants.ts";
import { checkYears, withChanges } from "./rows.ts";

// Plans and forecasts each option as the recommended plan is, and on the same random numbers.

export const MOST_OPTIONS = 4;

/** The plans made for one option with a Confidence row, each with higher floors than the last. */
const MOST_TRIES = 3;

export function chosenWhatIfs(context: Context): WhatIf[] {
  const { names, choose } = context.settings;
  const wanted = [...(choose === undefined ? [] : [choose]), ...(names ?? [])];
  const chosen = wanted.length > 0 ? wanted.map((name) => whatIfNamed(context, name)) : context.inputs.whatIfs;
  return [...new Set(chosen)].slice(0, MOST_OPTIONS);
}

/** A number that cannot be carried out is reported as a row of Commitments would be, though its cell is in What-ifs. */
function inOption({ name }: WhatIf, error: unknown): unknown {
  if (!(error instanceof InputError)) return error;
  const message = (text: string) => `The option "${name}" cannot be carried out. ${text}`;
  return new InputError(error.problems.map((each) => ({ ...each, table: "What-ifs", message: message(each.message) })));
}

async function pricesOf({ engine, inputs: { corps } }: Context, { changes }: WhatIf, { model }: Planned) {
  const longRun = { corps, steady: model.scenarios[0].steady };
  const bonuses = changes.filter(isBonus).map(async (bonus) => ({
    ...(await runOne(engine, "Pricing the bonus", bonusPrice, { ...longRun, bonus })),
    bonus,
  }));
  const awards = changes.flatMap((extra) => {
    if (extra.change !== "Extra awards") return [];
    const entries = corps.entries.flatMap(({ aoc, source }, index) =>
      source === extra.source && aoc === (extra.aoc ?? aoc) ? index : [],
    );
    return { extra, entries, hiring: hiringPrice({ ...longRun, entries }) };
  });
  return { bonuses: await Promise.all(bonuses), awards };
}

/** `known` has the recommended plan and its forecast, if they are made already. */
export async function compareOptions(
  given: Context,
  known: { readonly solved?: Solved; readonly recommended?: Forecasted } = {},
): Promise<Compared> {
  const context = { ...given, engine: newMemory()(given.engine) };
  const whatIfs = chosenWhatIfs(context);
  for (const whatIf of whatIfs) checkYears(context, whatIf);
  const solved = known.solved ?? (await solveOrExplain(context.engine, await planRequest(context)));
  const shocks = known.recommended?.assumed ?? (await shocksIn(context));
  const forecasted = async (own: Context, planning: Promise<Planned>): Promise<Forecasted> => {
    const planned = await planning;
    return { planned, ...(await forecastOf(own, planned, solved, { shocks, alone: own !== context })) };
  };
  const planning = Promise.resolve(known.recommended?.planned ?? datedPlan(context, { solved }));
  const recommended = Promise.resolve(known.recommended ?? forecasted(context, planning));

  const tried = async (ahead: YearsAhead) => {
    const own = { ...context, inputs: { ...context.inputs, ...ahead } };
    // An exact number starts from the plan without it, which is then most likely remembered.
    if (ahead.commitments.some(overrulesMission)) await planning;
    return { ahead, ...(await forecasted(own, datedPlan(own, { solved }))) };
  };
  const planOption = async (whatIf: WhatIf) => {
    const ahead = await withChanges(context.inputs, whatIf, planning);
    const goals = whatIf.changes.filter((each) => each.change === "Confidence");
    if (goals.length === 0) return tried(ahead);
    const [years] = (await recommended).forecast.policies;
    const isMet = (goal: (typeof goals)[number]) => chancesOf(goal, years).every((chance) => isEnough(goal, chance));
    if (ahead === context.inputs && goals.every(isMet)) return { ahead, ...(await recommended) };
    let floors = goals.map((goal) => firstFloors(goal, ahead, years));
    for (let tries = 1; ; tries++) {
      const found = await tried(goals.reduce((soFar, goal, at) => withFloors(soFar, goal, floors[at]), ahead));
      const raised = goals.map((goal, at) => raisedFloors(goal, floors[at], found.forecast.policies[0], found.planned));
      if (tries === MOST_TRIES || !raised.some(Boolean)) return found;
      floors = floors.map((own, at) => raised[at] ?? own);
    }
  };
  const optionOf = async (whatIf: WhatIf): Promise<Option> => {
    const found = await planOption(whatIf).catch(async (error: unknown) => {
      // An error of the recommended plan's own is no fault of the option.
      await recommended;
      throw inOption(whatIf, error);
    });
    return { whatIf, ...found, ...(await pricesOf(context, whatIf, await planning)) };
  };
  const [first, ...options] = await Promise.all([recommended, ...whatIfs.map(optionOf)]);
  const isNamed = (context.settings.names ?? context.settings.choose) !== undefined;
  const others = isNamed ? [] : context.inputs.whatIfs.slice(MOST_OPTIONS).map(({ name }) => name);
  return { inputs: context.inputs, recommended: first, options, others };
}
