import type { Engine } from "../../analysis/engine.ts";
import { solveOrExplain } from "../../analysis/plan/solve.ts";
import { InputError, isError } from "../../input/problems.ts";
import { listed } from "../../model/listed.ts";
import type { Report, Stamp } from "../../report/report.ts";
import { rollUpReport } from "../../report/roll-up/report.ts";
import type { Rolled, Unread } from "../../report/roll-up/tables.ts";
import { briefWarnings } from "../../report/transition/warnings.ts";
import { counted, doubtSentence } from "../../report/words.ts";
import { VERSION } from "../../version.ts";
import { LOCK_PREFIX, UsageError, type Change, type Workbook } from "../../workbook/workbook.ts";
import { withContents } from "../contents.ts";
import { planRequest } from "../force/request.ts";
import { reportOf } from "../force/solve.ts";
import { JOBS } from "../jobs.ts";
import { TABS, type Context } from "../job.ts";
import { printedFingerprint } from "../../report/page.ts";
import { datedPlan } from "../next-year/transition.ts";
import { prepareJob } from "../run.ts";
import { stampOf, timestampOf } from "../stamp.ts";
import { runnerOf } from "../tasks.ts";
import { inputCautions } from "./cautions.ts";

/** A corps' workbook, under the name of its file. */
export interface CorpsFile {
  readonly file: string;
  readonly open: () => Promise<Workbook>;
}

async function solveCorps({ file, open }: CorpsFile, engine: Engine, now: Date) {
  await runnerOf(JOBS.transition);
  // A roll-up reads the same tables as the briefing, and likewise requires only Solve's.
  const context = await prepareJob(JOBS.briefing, { workbook: await open(), engine, now });
  const { inputs, settings, stamp } = context;
  const solved = await solveOrExplain(engine, await planRequest(context));
  const report = reportOf(solved, context);
  const plan = inputs.actual && (await datedPlan(context, { solved }));
  const doubts = stamp.doubt ? [doubtSentence(stamp.doubt)] : [];
  const warnings = [
    ...doubts,
    ...(report.warnings ?? []),
    ...(plan ? briefWarnings(plan) : []),
    ...inputCautions(context),
  ];
  const name = settings.corpsName ?? file.replace(/\.xls[xm]$/i, "");
  const corps: Rolled = {
    name,
    corps: inputs.corps,
    force: solved.plan.force,
    feasible: !solved.conflicts,
    planned: plan,
    warnings,
    inDoubt: stamp.doubt !== undefined,
    json: { ...report.json, rosterDoubt: stamp.doubt },
  };
  return { corps, stamp };
}

function errorSummary(error: Error): string {
  const [first, ...others] = error instanceof InputError ? error.problems.filter(isError) : [error];
  return others.length > 0 ? `${first.message} It has ${counted(others.length, "more problem")}.` : first.message;
}

/** Solves each corps under its own settings. One that fails is named in the report, and the rest continue. */
export async function rollUp(given: readonly CorpsFile[], engine: Engine, now = new Date()) {
  // Choosing every workbook in a folder also picks up the lock files of those that are open.
  const workbooks = given.filter(({ file }) => !file.startsWith(LOCK_PREFIX));
  const corpsFiles = workbooks.length > 0 ? workbooks : given;
  const done: Awaited<ReturnType<typeof solveCorps>>[] = [];
  const unread: Unread[] = [];
  for (const [index, corpsFile] of corpsFiles.entries()) {
    const progress = (label: string) =>
      engine.progress(`${corpsFile.file}: ${label.toLowerCase()}`, index, corpsFiles.length);
    try {
      done.push(await solveCorps(corpsFile, { run: (task, input) => engine.run(task, input), progress }, now));
    } catch (error) {
      if ((error as Error).name === "CancelledError") throw error;
      unread.push({ name: corpsFile.file, error: errorSummary(error as Error) });
    }
  }
  if (done.length === 0) throw new UsageError(unread.map(({ name, error }) => `${name}: ${error}`).join("\n"));
  const distinct = (of: (stamp: Stamp) => string | undefined) => [
    ...new Set(done.flatMap(({ stamp }) => of(stamp) ?? [])),
  ];
  const examples = done.flatMap(({ corps, stamp }) => (stamp.caveat ? corps.name : []));
  const stamp: Stamp = {
    when: timestampOf(now),
    version: VERSION,
    settings: "",
    fingerprint: distinct((stamp) => printedFingerprint(stamp).slice(0, 4)).join("-"),
    corps: listed(
      done.map(({ corps }) => corps.name),
      8,
    ),
    marking: distinct(({ marking }) => marking).join(" / ") || undefined,
    caveat: examples.length > 0 ? `The rates of ${listed(examples)} are an example's: fitted or invented.` : undefined,
  };
  const report = rollUpReport(
    done.map(({ corps }) => corps),
    unread,
    stamp,
  );
  const sheets = report.sheets.map((sheet) => ({ ...sheet, tabColor: TABS.brief.color, marking: stamp.marking }));
  return { ...report, sheets, stamp, failed: unread.length, feasible: done.every(({ corps }) => corps.feasible) };
}

/** Puts a roll-up in a workbook that may hold a corps and results of its own. */
export async function rollUpChange(
  { sheets, stamp: rollUpStamp }: Pick<Report, "sheets"> & { stamp: Stamp },
  into: Pick<Context, "workbook" | "outline" | "inputs">,
): Promise<Change> {
  const { inputs } = into;
  const stamp =
    inputs.corps.specialties.length > 0 ? stampOf(JOBS.solve, inputs, inputs.settings, new Date()) : rollUpStamp;
  return withContents({ sheets }, { ...into, settings: inputs.settings, stamp });
}
