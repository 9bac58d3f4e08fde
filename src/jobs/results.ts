import { matchesFingerprint } from "../input/fingerprint.ts";
import type { Inputs } from "../input/inputs.ts";
import { isError } from "../input/problems.ts";
import { DEFAULT_SETTINGS, SETTINGS, settingCell, type SettingKey, type Settings } from "../input/settings/settings.ts";
import { hasTable } from "../input/sheets/locate.ts";
import { isRecord, type ResultRecord } from "../report/record.ts";
import { findSheet, isFullyWritten, sameName } from "../workbook/workbook.ts";
import { migrateRecord } from "./format-1.ts";
import type { Context, Job } from "./job.ts";
import { problemsFor } from "./problems.ts";
import { isSaved, headerSettingsKey, recordedSettingsOf } from "./stamp.ts";

export interface ResultStatus {
  readonly job: Job;
  readonly complete: boolean;
  /** Undefined if it was removed from the workbook, or if Undo has restored the sheets of an earlier run. */
  readonly record?: ResultRecord;
  /** Complete, and made from the inputs as they are now. */
  readonly current: boolean;
  /** What to tell the user. Unlike `current`, it also considers the settings and any errors in the inputs. */
  readonly state: Freshness;
}

/** The rosters are too long to reread on every edit, so a result made from them is `unchecked`. */
export type Freshness = "current" | "stale" | "incomplete" | "unknown" | "unchecked";

/**
 * Whether the result was made under the workbook's present settings. The format keys a record's settings by label, and
 * one that the record lacks counts as its default.
 */
function settingsMatch(job: Job, record: ResultRecord, settings: Settings): boolean {
  const same = (key: SettingKey) =>
    (record.settings[SETTINGS[key].label] ?? settingCell(DEFAULT_SETTINGS[key])) === settingCell(settings[key]);
  return record.named === headerSettingsKey(settings) && recordedSettingsOf(job).filter(isSaved).every(same);
}

/** Earlier releases read only the tables that stop the job. */
const isFromInputs = ({ tables, stoppedBy }: Job, { fingerprint }: ResultRecord, inputs: Inputs): boolean =>
  [tables, stoppedBy].some((each) => each !== undefined && matchesFingerprint(fingerprint, inputs, each));

/** Whether the job's result comes from the rosters, in this workbook. */
export const readsRosters = ({ tables, requiredTable }: Job, inputs: Inputs): boolean =>
  requiredTable === "History" || (tables.includes("History") && hasTable(inputs, "History"));

function freshnessOf({ job, complete, record, current }: Omit<ResultStatus, "state">, inputs: Inputs): Freshness {
  if (!complete) return "incomplete";
  if (!record) return "unknown";
  if (readsRosters(job, inputs)) return "unchecked";
  return current && settingsMatch(job, record, inputs.settings) && !problemsFor(job, inputs).some(isError)
    ? "current"
    : "stale";
}

/** The record's `seal` line is looked for this far down, in case the user has inserted rows above it. */
const TOP_ROWS = 12;

/** A workbook, and what has been read from it. */
export type Read = Pick<Context, "workbook" | "outline" | "inputs">;

/** The status of each job's result in the workbook. Only its first sheet is checked, since that is completed last. */
export async function resultStatuses(jobs: readonly Job[], read: Read): Promise<ResultStatus[]> {
  const actingFor = (job: Job) => (read.inputs.actual ? job : (job.withNoInventory ?? job));
  const acting = [...new Set(jobs.map(actingFor))];
  const statuses = await sheetStatuses(
    acting.map((job) => ({ job, name: job.sheets.at(0) ?? "" })),
    read,
  );
  return jobs.flatMap((job) =>
    statuses.flatMap(({ name: _name, ...each }) => (each.job === actingFor(job) ? { ...each, job } : [])),
  );
}

/** The status of sheets that have records, each judged as a result of its `job`. Any that is absent is left out. */
export async function sheetStatuses(
  sheets: readonly { readonly job: Job; readonly name: string }[],
  { workbook, outline, inputs }: Read,
): Promise<(ResultStatus & { readonly name: string })[]> {
  const written = sheets.flatMap(({ job, name }) => {
    const sheet = findSheet(outline, name);
    return sheet?.ours ? [{ job, name, sheet }] : [];
  });
  if (written.length === 0) return [];
  const grids = await workbook.read(written.map(({ sheet }) => ({ sheet: sheet.name, rows: TOP_ROWS })));
  const stored = await workbook.records();
  const statuses = [];
  for (const [index, { job, name, sheet }] of written.entries()) {
    const top = grids[index];
    const complete = isFullyWritten(grids[index]);
    const record =
      sheet.format === 1
        ? await migrateRecord(top, workbook, outline)
        : stored
            .flatMap(({ sheet: owner, data }) => (sameName(owner, name) && isRecord(data) ? data : []))
            .find(({ seal }) => top.rows.some((cells) => cells?.includes(seal)));
    const found = {
      job,
      complete,
      record,
      current: complete && record !== undefined && isFromInputs(job, record, inputs),
    };
    statuses.push({ ...found, name, state: freshnessOf(found, inputs) });
  }
  return statuses;
}
