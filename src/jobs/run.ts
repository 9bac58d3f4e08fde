import type { Engine } from "../analysis/engine.ts";
import { underSettings, type Inputs } from "../input/inputs.ts";
import { InputError, isError, type Problem } from "../input/problems.ts";
import type { Settings } from "../input/settings/settings.ts";
import { savingSettings } from "../input/settings/sheet.ts";
import { stampLine } from "../report/page.ts";
import type { ResultRecord } from "../report/record.ts";
import { picturesOf, type Stamp } from "../report/report.ts";
import { doubtSentence } from "../report/words.ts";
import type { StoredRecord } from "../workbook/records.ts";
import { checkFinite } from "../workbook/sheet.ts";
import { checkWritable, findSheet, type Change, type Outline, type Workbook } from "../workbook/workbook.ts";
import { withContents } from "./contents.ts";
import { nameOfJob } from "./jobs.ts";
import { QUESTIONS, type Context, type Job, type Result } from "./job.ts";
import { problemsFor } from "./problems.ts";
import { readInputs } from "./read.ts";
import { labelled, namedBy, recordedSettingsOf, stampOf } from "./stamp.ts";
import { runnerOf } from "./tasks.ts";

export interface Request {
  readonly workbook: Workbook;
  readonly engine: Engine;
  /** Overrides the workbook's settings. */
  readonly settings?: Partial<Settings>;
  /** Keep those in the workbook too. */
  readonly saveSettings?: boolean;
  readonly now?: Date;
}

export interface Finished {
  readonly result: Result;
  /** Warnings about the tables that the job read. */
  readonly problems: readonly Problem[];
  /** For `publish`. Nothing has been written yet. */
  readonly changes: readonly Change[];
}

function checkNeeds({ needs, title }: Job, inputs: Inputs): void {
  if (!needs || (needs === "History" ? inputs.history : inputs.actual)) return;
  const hints = inputs.problems.filter(({ table }) => table === needs);
  const message = `${title} needs the ${needs} sheet, which is missing or empty. Add it and fill it in.`;
  throw new InputError([{ severity: "error", table: needs, message, cells: [] }, ...hints]);
}

/** Reads the workbook afresh, and refuses it if a table that the job uses has errors. */
export async function prepareJob(
  job: Job,
  { workbook, engine, settings: wanted, saveSettings, now = new Date() }: Request,
): Promise<Context> {
  engine.progress("Reading the workbook", 0, 1);
  const { outline, inputs } = await readInputs(workbook, engine, job.tables.includes("History"), {
    dateOrder: wanted?.dateOrder,
    merges: true,
  });
  const problems = problemsFor(job, inputs);
  if (problems.some(isError)) throw new InputError(problems);
  checkNeeds(job, inputs);
  const settings = { ...inputs.settings, ...wanted };
  const asAsked = { ...inputs, corps: underSettings(inputs.corps, settings) };
  const stamp = stampOf(job, saveSettings ? { ...asAsked, settings } : asAsked, settings, now);
  return { workbook, outline, inputs: asAsked, settings, engine, stamp, now };
}

/** Office on the web has refused custom XML parts of a megabyte. Only a corps of several hundred AOCs comes near. */
const LARGEST_RECORD = 900_000;

function recordsOf(job: Job, result: Result, context: Context): StoredRecord[] {
  const { stamp = context.stamp, verdict: state, findings, plan, inputs } = result;
  if (job.sheets.length === 0 || result.sheets.at(0)?.name !== job.sheets[0]) return [];
  const { fingerprint, when, version } = stamp;
  const kind = nameOfJob(job);
  const settings = Object.fromEntries(labelled(recordedSettingsOf(job), context.settings));
  const data: ResultRecord = {
    kind,
    state,
    fingerprint,
    when,
    version,
    settings,
    findings,
    named: namedBy(context.settings),
    figure: picturesOf(result).at(0),
    seal: stampLine(stamp),
  };
  const fitting = [
    { ...data, plan, inputs },
    { ...data, plan },
  ].find((each) => JSON.stringify(each).length < LARGEST_RECORD);
  return [{ sheet: job.sheets[0], data: fitting ?? data }];
}

/** A new input sheet goes before the results, which so stay together. */
function inputsFirst(changes: readonly Change[], outline: Outline): Change[] {
  const results = changes.findIndex(({ order }) => order);
  const order = changes[results]?.order;
  if (!order) return [...changes];
  const added = changes.flatMap(({ sheets = [] }) =>
    sheets.flatMap(({ name }) => (findSheet(outline, name) || order.includes(name) ? [] : name)),
  );
  return changes.map((change, at) => (at < results ? change : { ...change, order: [...added, ...order] }));
}

/** Doubt about the rosters comes first among any result's warnings. Its sheets have it from their stamp. */
function withDoubt(result: Result, { doubt }: Stamp): Result {
  if (doubt === undefined) return result;
  return {
    ...result,
    verdict: result.verdict === "good" ? "caution" : result.verdict,
    warnings: [...new Set([doubtSentence(doubt), ...(result.warnings ?? [])])],
    json: { ...result.json, rosterDoubt: doubt },
  };
}

export async function finishJob(job: Job, context: Context, request: Request): Promise<Finished> {
  const { inputs } = context;
  const report = await (await runnerOf(job)).run(context);
  const result = withDoubt(report, report.stamp ?? context.stamp);
  const { marking } = context.settings;
  // A marking is always kept, or the next run would take it off again.
  const kept = {
    ...(request.saveSettings && request.settings),
    ...(marking !== inputs.settings.marking && { marking }),
    ...result.keep,
  };
  const saving = savingSettings(kept, inputs.settings, inputs.settingsPlace);
  const marked = (change: Change): Change => ({
    ...change,
    sheets: change.sheets?.map((sheet) => ({ ...sheet, marking })),
  });
  const tabColor = job.question && QUESTIONS[job.question].color;
  const written = {
    sheets: result.sheets.map((sheet) => ({ ...sheet, tabColor })),
    records: recordsOf(job, result, context),
  };
  const listed = await withContents(
    written,
    { ...context, settings: { ...inputs.settings, ...kept } },
    result.afterwards,
  );
  const changes = inputsFirst([saving ?? {}, listed, ...(result.afterwards ?? [])], context.outline).map(marked);
  return {
    result,
    problems: problemsFor(job, inputs),
    changes: changes.filter(({ sheets = [], cells = [] }) => sheets.length + cells.length > 0),
  };
}

export const runJob = async (job: Job, request: Request): Promise<Finished> =>
  finishJob(job, await prepareJob(job, request), request);

/** Writes the changes in order, unless any of them would be refused. After a failure it can be called again. */
export async function publish(workbook: Workbook, changes: readonly Change[]): Promise<void> {
  const outline = await workbook.outline();
  for (const change of changes) {
    checkWritable(outline, change);
    change.sheets?.forEach(checkFinite);
  }
  for (const change of changes) await workbook.write(change);
}
