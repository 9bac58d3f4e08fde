import { matchesFingerprint } from "../input/fingerprint.ts";
import type { Inputs } from "../input/inputs.ts";
import { isError } from "../input/problems.ts";
import { DEFAULT_SETTINGS, SETTINGS, settingCell, type SettingKey, type Settings } from "../input/settings/settings.ts";
import { isRecord, type ResultRecord } from "../report/record.ts";
import { findSheet, isWhole, sameName, type Outline, type Workbook } from "../workbook/workbook.ts";
import { migrated } from "./format-1.ts";
import type { Job } from "./job.ts";
import { problemsFor } from "./problems.ts";
import { isKept, namedBy, recordedSettingsOf } from "./stamp.ts";

export interface Standing {
  readonly job: Job;
  readonly complete: boolean;
  /** None if it was stripped from the workbook, or the sheets have since been put back to an earlier run's. */
  readonly record?: ResultRecord;
  /** Whole, and made from the inputs as they are now. */
  readonly current: boolean;
  /** What to tell the user, which also weighs the settings and any errors in the inputs. */
  readonly state: Freshness;
}

/** The rosters are too long to watch, so what was made from them is `unchecked`. */
export type Freshness = "current" | "stale" | "incomplete" | "unknown" | "unchecked";

/** Whether the workbook's settings are those that the result was made under. One that is newer than the record is at its default. */
function isAsSet(job: Job, record: ResultRecord, settings: Settings): boolean {
  const same = (key: SettingKey) =>
    (record.settings[SETTINGS[key].label] ?? settingCell(DEFAULT_SETTINGS[key])) === settingCell(settings[key]);
  return record.named === namedBy(settings) && recordedSettingsOf(job).filter(isKept).every(same);
}

function freshnessOf({ job, complete, record, current }: Omit<Standing, "state">, inputs: Inputs): Freshness {
  if (!complete) return "incomplete";
  if (!record) return "unknown";
  if (job.needs === "History") return "unchecked";
  return current && isAsSet(job, record, inputs.settings) && !problemsFor(job, inputs).some(isError)
    ? "current"
    : "stale";
}

/** The seal is looked for this far down, in case the user has put rows above it. */
const TOP_ROWS = 12;

/** What these jobs have left in the workbook. A job's lead sheet is completed last, so it speaks for the others. */
export async function standingOf(
  jobs: readonly Job[],
  { workbook, outline, inputs }: { workbook: Workbook; outline: Outline; inputs: Inputs },
): Promise<Standing[]> {
  const written = jobs.flatMap((job) => {
    const sheet = findSheet(outline, job.sheets.at(0) ?? "");
    return sheet?.ours ? [{ job, sheet }] : [];
  });
  if (written.length === 0) return [];
  const grids = await workbook.read(written.map(({ sheet }) => ({ sheet: sheet.name, rows: TOP_ROWS })));
  const stored = await workbook.records();
  const standing: Standing[] = [];
  for (const [index, { job, sheet }] of written.entries()) {
    const [top, complete] = [grids[index], isWhole(grids[index])];
    const record =
      sheet.format === 1
        ? await migrated(top, workbook, outline)
        : stored
            .flatMap(({ sheet: name, data }) => (sameName(name, sheet.name) && isRecord(data) ? data : []))
            .find(({ seal }) => top.rows.some((cells) => cells?.includes(seal)));
    const found = {
      job,
      complete,
      record,
      current: complete && record !== undefined && matchesFingerprint(record.fingerprint, inputs, job.tables),
    };
    standing.push({ ...found, state: freshnessOf(found, inputs) });
  }
  return standing;
}
