import { fingerprint } from "../input/fingerprint.ts";
import type { Inputs } from "../input/inputs.ts";
import { HEAD_ROWS, readHead, type Head } from "../report/page.ts";
import { findSheet, type Outline, type Workbook } from "../workbook/workbook.ts";
import type { Job } from "./job.ts";

export interface Standing extends Head {
  readonly job: Job;
  /** Whole, and made from the inputs as they are now. */
  readonly current: boolean;
}

/** What these jobs have left in the workbook. A job's lead sheet is completed last, so it speaks for the others. */
export async function standingOf(
  jobs: readonly Job[],
  { workbook, outline, inputs }: { workbook: Workbook; outline: Outline; inputs: Inputs },
): Promise<Standing[]> {
  const written = jobs.flatMap((job) => {
    const sheet = job.lead === undefined ? undefined : findSheet(outline, job.lead);
    return sheet?.ours ? [{ job, sheet: sheet.name, rows: HEAD_ROWS }] : [];
  });
  const grids = await workbook.read(written.map(({ sheet, rows }) => ({ sheet, rows })));
  return written.map(({ job }, index) => {
    const head = readHead(grids[index]);
    return { ...head, job, current: head.complete && head.fingerprint === fingerprint(inputs, job.tables) };
  });
}
