import type { Engine } from "../analysis/engine.ts";
import { underSettings, type Inputs } from "../input/inputs.ts";
import { InputError, isError, type Problem } from "../input/problems.ts";
import type { Settings } from "../input/settings/settings.ts";
import { savingSettings } from "../input/settings/sheet.ts";
import { STAMP_ROW, stampLine } from "../report/page.ts";
import type { ResultRecord } from "../report/record.ts";
import { picturesOf, withDoubt } from "../report/report.ts";
import type { StoredRecord } from "../workbook/records.ts";
import { checkFinite } from "../workbook/sheet.ts";
import {
  checkWritable,
  findSheet,
  type Change,
  type MarkedInputs,
  type Outline,
  type Workbook,
} from "../workbook/workbook.ts";
import { isShared, withContents } from "./contents.ts";
import { nameOfJob } from "./jobs.ts";
import { TABS, type Context, type Included, type Job, type Result } from "./job.ts";
import { problemsFor } from "./problems.ts";
import { readInputs } from "./read.ts";
import { labelledSettings, headerSettingsKey, recordedSettingsOf, stampOf } from "./stamp.ts";
import { runnerOf } from "./tasks.ts";
import { withMovedYear } from "./year/moved.ts";

export interface Request {
  readonly workbook: Workbook;
  readonly engine: Engine;
  /** Overrides the workbook's settings. */
  readonly settings?: Partial<Settings>;
  /** Also save those overrides in the workbook. */
  readonly saveSettings?: boolean;
  /** Make the job's changes to the inputs, but write none of its result sheets. */
  readonly withoutSheets?: boolean;
  /** Its slides are wanted, so Plan works out any options for them. */
  readonly slides?: boolean;
  /** Plan calls this as soon as it has the mission, before the forecast and the sheets. */
  readonly onMission?: Context["onMission"];
  readonly now?: Date;
  /** For tests and benchmarks: the fewest years to plan and simulate, in place of ten. */
  readonly horizon?: number;
}

export interface FinishedJob {
  readonly result: Result;
  /** Warnings about the tables that the job read. */
  readonly problems: readonly Problem[];
  /** For `publish`. Nothing has been written yet. */
  readonly changes: readonly Change[];
}

function checkRequiredTable({ requiredTable, title }: Job, inputs: Inputs): void {
  if (!requiredTable || (requiredTable === "History" ? inputs.history : inputs.actual)) return;
  const hints = inputs.problems.filter(({ table }) => table === requiredTable);
  const message = `${title} needs the ${requiredTable} sheet, which is missing or empty. Add it and fill it in.`;
  throw new InputError([{ severity: "error", table: requiredTable, message, cells: [] }, ...hints]);
}

/** Reads the workbook afresh, and refuses it if a table that the job uses has errors. */
export async function prepareJob(
  job: Job,
  { workbook, engine, settings: overrides, saveSettings, now = new Date(), horizon, slides, onMission }: Request,
): Promise<Context> {
  engine.progress("Reading the workbook", 0, 1);
  const { outline, inputs: asRead } = await readInputs(workbook, engine, job.tables.includes("History"), {
    dateOrder: overrides?.dateOrder,
    fiscalYear: overrides?.fiscalYear,
    now,
    merges: true,
  });
  const isDated = job.settings.includes("fiscalYear");
  const inputs = isDated ? await withMovedYear({ workbook, outline, inputs: asRead }) : asRead;
  const problems = problemsFor(job, inputs);
  if (problems.some(isError)) throw new InputError(problems);
  checkRequiredTable(job, inputs);
  const settings = { ...inputs.settings, ...overrides };
  const runInputs = { ...inputs, corps: underSettings(inputs.corps, settings) };
  const stampFor = (each: Job) => stampOf(each, saveSettings ? { ...runInputs, settings } : runInputs, settings, now);
  return {
    workbook,
    outline,
    inputs: runInputs,
    settings,
    engine,
    stamp: stampFor(job),
    stampFor,
    now,
    horizon,
    slides,
    onMission,
  };
}

/** Office on the web has refused custom XML parts of a megabyte. Only a corps of several hundred AOCs comes near. */
const MAX_RECORD_LENGTH = 900_000;

function recordsOf({ job, report: result, stamp: jobStamp }: Included, context: Context): StoredRecord[] {
  const { stamp = jobStamp, verdict: state, findings, plan, inputs } = result;
  if (job.sheets.length === 0 || result.sheets.at(0)?.name !== job.sheets[0]) return [];
  const { fingerprint, when, version } = stamp;
  const kind = nameOfJob(job);
  const settings = Object.fromEntries(labelledSettings(recordedSettingsOf(job), context.settings));
  const data: ResultRecord = {
    kind,
    state,
    fingerprint,
    when,
    version,
    settings,
    findings,
    named: headerSettingsKey(context.settings),
    plannedFrom: context.inputs.plannedFrom,
    figure: picturesOf(result).at(0),
    part: result.part,
    seal: stampLine(stamp),
  };
  const fitting = [
    { ...data, plan, inputs },
    { ...data, plan },
  ].find((each) => JSON.stringify(each).length < MAX_RECORD_LENGTH);
  // A sheet that two jobs write has a record of its own, which says whose it is now.
  const shared = result.sheets
    .filter(({ name }) => job.sheets.includes(name) && isShared(name))
    .map(({ name, rows }) => ({
      sheet: name,
      data: { ...(fitting ?? data), figure: undefined, seal: String(rows[STAMP_ROW][0].value) },
    }));
  return [{ sheet: job.sheets[0], data: fitting ?? data }, ...shared];
}

/** Puts any new input sheet before the results, so that the results' tabs stay together. */
function inputsFirst(changes: readonly Change[], outline: Outline): Change[] {
  const results = changes.findIndex(({ order }) => order);
  const order = changes[results]?.order;
  if (!order) return [...changes];
  const added = changes.flatMap(({ sheets = [] }) =>
    sheets.flatMap(({ name }) => (findSheet(outline, name) || order.includes(name) ? [] : name)),
  );
  return changes.map((change, at) => (at < results ? change : { ...change, order: [...added, ...order] }));
}

/** The sheets that hold input tables. Rosters are long, so only a job that reads them looks for a marking to remove. */
function markedInputs(job: Job, { outline, inputs, settings: { marking } }: Context): MarkedInputs {
  const withRosters = marking !== undefined || job.tables.includes("History");
  const holding = new Set(
    inputs.locations.flatMap(({ table, sheet }) => (withRosters || table !== "History" ? sheet : [])),
  );
  const sheets = outline.sheets.filter((sheet) => holding.has(sheet.name) && !sheet.protected && !sheet.ours);
  return { sheets: sheets.map(({ name }) => name), marking };
}

export async function finishJob(job: Job, context: Context, request: Request): Promise<FinishedJob> {
  const { inputs } = context;
  const whole = await (await runnerOf(job)).run(context);
  const report = request.withoutSheets ? { ...whole, sheets: [] } : whole;
  const result = withDoubt(report, report.stamp ?? context.stamp);
  const { marking } = context.settings;
  // A marking is always saved, or the next run would remove it.
  const settingsToSave = {
    ...(request.saveSettings && request.settings),
    ...(marking !== inputs.settings.marking && { marking }),
    ...result.keep,
  };
  const settingsChange = savingSettings(settingsToSave, inputs.settings, inputs.settingsPlace);
  const withMarking = (change: Change): Change => ({
    ...change,
    sheets: change.sheets?.map((sheet) => ({ ...sheet, marking })),
  });
  const reports = [{ job, report: result, stamp: context.stamp }, ...(result.included ?? [])];
  const tabColorOf = (sheet: string) => {
    const { tab } = reports.find((each) => each.job.sheets.includes(sheet))?.job ?? job;
    return tab && TABS[tab].color;
  };
  const written = {
    sheets: result.sheets.map((sheet) => ({ ...sheet, tabColor: tabColorOf(sheet.name) })),
    records: reports.flatMap((each) => recordsOf(each, context)),
    marked: markedInputs(job, context),
  };
  const resultChange = await withContents(
    written,
    { ...context, settings: { ...inputs.settings, ...settingsToSave } },
    {
      afterwards: result.afterwards,
      fromOlderInputs: result.stamp !== undefined && result.stamp.fingerprint !== context.stamp.fingerprint,
    },
  );
  const changes = inputsFirst([settingsChange ?? {}, resultChange, ...(result.afterwards ?? [])], context.outline).map(
    withMarking,
  );
  return {
    result,
    problems: problemsFor(job, inputs),
    changes: changes.filter(({ sheets = [], cells = [] }) => sheets.length + cells.length > 0),
  };
}

export const runJob = async (job: Job, request: Request): Promise<FinishedJob> =>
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
