import { fingerprint } from "../input/fingerprint.ts";
import type { Inputs } from "../input/inputs.ts";
import { isRecord, type ResultRecord } from "../report/record.ts";
import { findSheet, isWhole, sameName, type Outline, type Workbook } from "../workbook/workbook.ts";
import { migrated } from "./format-1.ts";
import type { Job } from "./job.ts";

export interface Standing {
  readonly job: Job;
  readonly complete: boolean;
  /** None if it was stripped from the workbook, or the sheets have since been put back to an earlier run's. */
  readonly record?: ResultRecord;
  /** Whole, and made from the inputs as they are now. */
  readonly current: boolean;
}

/** The seal is looked for this far down, in case the user has put rows above it. */
const TOP_ROWS = 12;

/** What these jobs have left in the workbook. A job's lead sheet is completed last, so it speaks for the others. */
export async function standingOf(
  jobs: readonly Job[],
  { workbook, outline, inputs }: { workbook: Workbook; outline: Outline; inputs: Inputs },
): Promise<Standing[]> {
  const written = jobs.flatMap((job) => {
    const sheet = job.lead === undefined ? undefined : findSheet(outline, job.lead);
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
    standing.push({
      job,
      complete,
      record,
      current: complete && record?.fingerprint === fingerprint(inputs, job.tables),
    });
  }
  return standing;
}
