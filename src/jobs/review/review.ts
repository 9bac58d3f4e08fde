import { turnoverIn } from "../../analysis/review/turnover.ts";
import { InputError } from "../../input/problems.ts";
import { savingSettings } from "../../input/settings/sheet.ts";
import { PLANNING_TABLES } from "../../input/tables.ts";
import type { History } from "../../model/history.ts";
import { totalOf } from "../../report/plan/decisions.ts";
import { reviewReport, type ReviewJson } from "../../report/review/review.ts";
import { missionOf } from "../../report/transition/planned.ts";
import { HIRED, OFFICERS, ON_HAND, factsIn, missionFacts } from "../../report/what-if/mission-facts.ts";
import type { Fact, Snapshot } from "../../report/what-if/snapshot.ts";
import { fy } from "../../report/words.ts";
import { UsageError } from "../../workbook/workbook.ts";
import type { Context, Result } from "../job.ts";
import { datedPlan, tasks as planTasks } from "../next-year/transition.ts";
import { prepareJob } from "../run.ts";
import { fiscalYearIn } from "../today/on-hand.ts";
import { run as rates, tasks as ratesTasks } from "../today/rates.ts";
import { aheadFacts } from "../what-if/ahead-facts.ts";
import { asChanged } from "./as-changed.ts";
import { causesOfChange, sameFacts } from "./causes.ts";
import { planToReview } from "./plan-to-review.ts";
import { reviewJob } from "./review.job.ts";

const onHandAmong = (facts: readonly Fact[]) => facts.filter(({ item }) => item === ON_HAND);

/** The inputs as adopting the rosters' rates would leave them, and the result of that adoption. Nothing is written. */
async function afterAdoption(context: Context): Promise<{ now: Context; adoption: Result }> {
  const { workbook, inputs, settings } = context;
  const adoption = await rates({ ...context, settings: { ...settings, adopt: true } });
  const { afterwards = [], keep = {} } = adoption;
  const changes = [savingSettings(keep, inputs.settings, inputs.settingsPlace) ?? {}, ...afterwards];
  const request = { ...context, workbook: asChanged(workbook, changes), settings: { ...settings, ...keep } };
  return { now: await prepareJob({ ...reviewJob, tables: PLANNING_TABLES }, request), adoption };
}

async function offerToAdopt(context: Context): Promise<Result["offer"]> {
  return { setting: "adopt", label: "Adopt and plan", confirm: (await rates(context)).offer?.confirm };
}

/** Refuses unless the inputs have moved on from those that the plan was saved with. */
function checkYearPassed(context: Context, { name }: Snapshot, savedIn: number, sameOfficers: boolean): void {
  const fiscalYear = fiscalYearIn(context);
  if (fiscalYear > savedIn && !sameOfficers) return;
  const next = Math.max(fiscalYear, savedIn + 1);
  const typed = `enter the officers on hand at the end of ${fy(next)} in Actual Inventory, and set Fiscal year to ${next}`;
  const why =
    fiscalYear > savedIn
      ? `Actual Inventory is the same as when the plan "${name}" was saved`
      : `The plan "${name}" starts from the end of ${fy(savedIn)}, and the workbook has nothing later`;
  throw new UsageError(
    `${why}, so there is no year to review. Add the ${fy(next)} year-end roster to Roster History. If you keep no rosters, ${typed}.`,
  );
}

/** A sheet that seems to hold a newer roster is the likeliest reason that no year has passed, so ask about it. */
function checkRostersRead({ inputs }: Context): void {
  const unread = inputs.problems.filter(({ question, doubt }) => question?.about === "sheet" && doubt);
  if (unread.length > 0) throw new InputError(unread.map((problem) => ({ ...problem, severity: "error" })));
}

function checkYearKept(saved: Snapshot, fiscalYear: number): void {
  if (factsIn(saved, OFFICERS, fiscalYear).length > 0) return;
  throw new UsageError(`The plan "${saved.name}" does not reach ${fy(fiscalYear)}. Name a plan that was saved later.`);
}

/** Whether the last roster is news: later than the plan's start, and not yet in Actual Inventory. */
function awaitsAdoption(context: Context, history: History | undefined, savedIn: number, sameOfficers: boolean) {
  const last = history?.fiscalYears.at(-1) ?? -Infinity;
  return last > savedIn && (sameOfficers || last > fiscalYearIn(context));
}

export async function run(context: Context): Promise<Result<ReviewJson>> {
  const { history } = context.inputs;
  const { adopt } = context.settings;
  const { saved, savedIn } = await planToReview(context);
  const sameOfficers = sameFacts(onHandAmong(saved.facts), onHandAmong(aheadFacts(context)));
  const isNews = awaitsAdoption(context, history, savedIn, sameOfficers);
  if (!isNews) {
    checkRostersRead(context);
    checkYearPassed(context, saved, savedIn, sameOfficers);
  }
  if (adopt && !isNews && history?.fiscalYears.at(-1) !== fiscalYearIn(context))
    throw new UsageError(
      `There is no roster of ${fy(fiscalYearIn(context))} to adopt. Add it to Roster History, or review without adopting.`,
    );
  const { now, adoption } = isNews || adopt ? await afterAdoption(context) : { now: context, adoption: undefined };
  const fiscalYear = fiscalYearIn(now);
  checkYearKept(saved, fiscalYear);

  const planning = datedPlan(now);
  const hiresNow = planning.then((planned) => totalOf(missionOf(planned).hires));
  const reachesNextYear = factsIn(saved, HIRED, fiscalYear + 1).length > 0;
  const [planned, causes] = await Promise.all([
    planning,
    reachesNextYear ? causesOfChange(now, saved, savedIn, hiresNow) : undefined,
    hiresNow,
  ]);
  const report = reviewReport({
    saved,
    savedIn,
    fiscalYear,
    corps: now.inputs.corps,
    onHand: planned.model.onHand.strength,
    turnover: history && turnoverIn(history, savedIn, fiscalYear),
    hasRosters: history !== undefined,
    newHires: factsIn({ facts: missionFacts(planned) }, HIRED, fiscalYear + 1),
    causes,
    recruitingYield: now.settings.recruitingYield,
    awaitsAdoption: isNews && !adopt,
    stamp: { ...context.stamp, doubt: now.stamp.doubt ?? saved.doubt },
  });
  if (!adoption) return report;
  if (!adopt) return { ...report, offer: await offerToAdopt(context) };
  return {
    ...report,
    findings: { ...report.findings, adoption: adoption.findings.main, dating: adoption.findings.dating },
    afterwards: adoption.afterwards,
    keep: adoption.keep,
  };
}

export const tasks = { ...planTasks, ...ratesTasks };
