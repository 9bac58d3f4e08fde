import { expectedStart } from "../../analysis/review/expected.ts";
import type { Inputs } from "../../input/inputs.ts";
import { totalOf } from "../../report/plan/decisions.ts";
import { CAUSES, type Cause, type CauseKey } from "../../report/review/mission-change.ts";
import { tidy } from "../../report/table.ts";
import { missionOf } from "../../report/transition/planned.ts";
import { HIRED, factsIn } from "../../report/what-if/mission-facts.ts";
import { ANY_AOC, CAREER_LENGTH, inputFacts, type Fact, type Snapshot } from "../../report/what-if/snapshot.ts";
import { sameName } from "../../workbook/workbook.ts";
import { parseTables } from "../force/causes.ts";
import { hiresFor } from "../force/request.ts";
import type { Context } from "../job.ts";
import { fiscalYearIn } from "../today/on-hand.ts";
import { CHANCE, CURRENT, STAY_NEAR, aheadFacts } from "../what-if/ahead-facts.ts";
import { savedPlanNames } from "../what-if/saved-plans.ts";
import { tryPlan } from "../what-if/try-plan.ts";
import { stillApplying, tablesOf } from "./saved-inputs.ts";

// Why the new mission is not what a saved plan had for that year: plan again from its inputs, with each change in turn.

const RATES = ["Continuation rate", CAREER_LENGTH, "Yield", "Below zone rate", "Above zone rate"];
const POSITIONS = ["Authorized", ANY_AOC, CHANCE];

/** The cause that a change to this fact counts toward. A plan's results have none. */
function causeOf({ section, item }: Fact): CauseKey | undefined {
  if (section === "Start") return item === CURRENT ? "current" : "officers";
  if (section !== "Input" && section !== "Ahead") return undefined;
  return RATES.includes(item) ? "rates" : POSITIONS.includes(item) ? "positions" : "rules";
}

/** The same for the same facts, in any order. */
const textOf = (facts: readonly Fact[]): string =>
  facts
    .map(({ section, item, aoc, grade, year, source, fiscalYear, future, value }) =>
      [section, item, aoc, grade, year, source, fiscalYear, future, tidy(value)].join("|").toUpperCase(),
    )
    .sort()
    .join("\n");

export const sameFacts = (first: readonly Fact[], second: readonly Fact[]): boolean => textOf(first) === textOf(second);

/** Plans from the end of `fiscalYear` with these facts for inputs. Undefined if they do not fit together. */
async function planFrom(
  context: Context,
  saved: Snapshot,
  facts: readonly Fact[],
  fiscalYear: number,
  start?: Partial<Inputs>,
) {
  const parsed = await parseTables(tablesOf(facts, fiscalYear));
  if (!parsed) return undefined;
  const current = hiresFor(
    parsed.corps,
    facts.filter(({ item }) => item === CURRENT).map((fact) => ({ ...fact, count: fact.value })),
  );
  const entries = parsed.corps.entries.map((entry, at) => ({ ...entry, current: current[at] }));
  const near = facts.find(({ item }) => item.startsWith(STAY_NEAR))?.item.slice(STAY_NEAR.length);
  // If the plan that it stayed near has been deleted, its own long-run hires stand in.
  const stayNear = near && (savedPlanNames(context.outline).find((name) => sameName(name, near)) ?? saved.name);
  const inputs = { ...parsed, ...start, corps: { ...parsed.corps, entries } };
  return (await tryPlan({ ...context, inputs, settings: { ...parsed.settings, stayNear } })).planned;
}

/** Today's inputs, as a plan saved now would keep them. */
const factsNow = (context: Context): Fact[] => [
  ...inputFacts(context.inputs.corps, context.settings.fractional).map((fact): Fact => ({ section: "Input", ...fact })),
  ...aheadFacts(context),
];

/**
 * The causes, which add up to the difference between the saved plan's hires for next year and `hiresNow`. `savedIn` is
 * the fiscal year of its officers on hand. Changes that give no plan apart, as when an AOC is added, count as one.
 */
export async function causesOfChange(
  now: Context,
  saved: Snapshot,
  savedIn: number,
  hiresNow: Promise<number>,
): Promise<Cause[]> {
  const fiscalYear = fiscalYearIn(now);
  // Had the year gone to plan, its hires would now be the Current ones.
  const asPlanned = [
    ...saved.facts.filter(({ item }) => item !== CURRENT),
    ...factsIn(saved, HIRED, fiscalYear).map((fact): Fact => ({
      ...fact,
      section: "Start",
      item: CURRENT,
      fiscalYear: undefined,
    })),
  ];
  const [before, after] = [asPlanned, factsNow(now)].map((facts) => stillApplying(facts.filter(causeOf), fiscalYear));
  const of = (facts: readonly Fact[], key: CauseKey) => facts.filter((fact) => causeOf(fact) === key);
  const changed = CAUSES.filter(
    (key) => key === "remainder" || key === "officers" || !sameFacts(of(before, key), of(after, key)),
  );

  const hadYearGoneToPlan = async () => {
    const first = await planFrom(now, saved, saved.facts, savedIn);
    const start = first && expectedStart(first.model, first.paths[0], fiscalYear - savedIn, fiscalYear);
    return start && planFrom(now, saved, before, fiscalYear, start);
  };
  const hiresAfter = async (key: CauseKey, step: number) => {
    if (step === changed.length - 1) return hiresNow;
    const facts = CAUSES.flatMap((each) => of(changed.slice(0, step + 1).includes(each) ? after : before, each));
    const planned = await (key === "remainder" ? hadYearGoneToPlan() : planFrom(now, saved, facts, fiscalYear));
    return planned && totalOf(missionOf(planned).hires);
  };
  const totals = await Promise.all(changed.map(hiresAfter));

  const causes: Cause[] = [];
  let last = totalOf(factsIn(saved, HIRED, fiscalYear + 1).map(({ value }) => value));
  let keys: CauseKey[] = [];
  for (const [step, total] of totals.entries()) {
    keys.push(changed[step]);
    if (total === undefined) continue;
    causes.push({ keys, hires: tidy(total - last) });
    last = total;
    keys = [];
  }
  return causes;
}
