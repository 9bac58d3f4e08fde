import type { Inputs } from "../input/inputs.ts";
import { typedOver } from "../jobs/mission/typed-over.ts";
import type { Job } from "../jobs/job.ts";
import { JOBS } from "../jobs/jobs.ts";
import { resultStatuses, type Read, type ResultStatus } from "../jobs/results.ts";
import { PLANNING_KINDS, byPlanYear, pendingDating } from "../jobs/year/dating.ts";
import type { Decision } from "../report/outlook/mission-grid.ts";
import type { Change } from "../workbook/workbook.ts";
import type { Pane } from "./pane.ts";

// What the analyst does to a plan: overruling its numbers, and carrying it into the next year.

/** What the user must be asked before the next plan. */
export async function questionsIn(read: Read, statuses: readonly ResultStatus[]) {
  return { typedOver: await typedOver(read), dating: pendingDating({ ...read, statuses, now: new Date() }) };
}

/** Whether running the job now would erase a typed number, or move a dated row, before the user has been asked. */
export async function mustAsk({ sheets, tables }: Job, read: Read): Promise<boolean> {
  if (sheets.includes("OFM Mission") && (await typedOver(read)).length > 0) return true;
  if (!tables.includes("Commitments") || byPlanYear(read.inputs).length === 0) return false;
  const planners = PLANNING_KINDS.map((kind) => JOBS[kind]);
  return pendingDating({ ...read, statuses: await resultStatuses(planners, read), now: new Date() }) !== undefined;
}

/** A number, the same one in another table, and their total are each reported only once the one before is put back. */
const DISCARD_ROUNDS = 3;

/** Puts back the planned numbers that were typed over on OFM Mission. */
export function discardTyped(pane: Pane): Promise<void> {
  return pane.attempt("The planned numbers could not be put back", "Putting the numbers back", async () => {
    for (let round = 0; round < DISCARD_ROUNDS; round++) {
      const typed = await typedOver({ workbook: pane.workbook, outline: await pane.workbook.outline() });
      await pane.write([{ cells: typed.map(({ cell, was }) => ({ ...cell, value: was })) }]);
      if (pane.snapshot().scan?.typedOver.length === 0) return pane.set({ notice: "The planned numbers are back." });
    }
  });
}

function changeAndPlan(
  pane: Pane,
  failure: string,
  changesFor: (inputs: Inputs) => Promise<readonly Change[]>,
  answered = false,
): Promise<void> {
  return pane.attempt(failure, "Changing the inputs", async () => {
    await pane.write(await changesFor((await pane.readQuietly()).inputs));
    pane.set({ busy: undefined, tab: "plan" });
    await pane.run("plan", {}, { answered });
  });
}

/** A decision with no count is taken back. */
export type Overruled = Decision & { readonly count: number | undefined };

export function overrule(pane: Pane, fiscalYear: number, rows: readonly Overruled[], answered = false): Promise<void> {
  const changesFor = async (inputs: Inputs) =>
    (await import("../jobs/year/commitments.ts")).committing(pane.workbook, inputs, fiscalYear, rows);
  return changeAndPlan(pane, "The number could not be kept", changesFor, answered);
}

/** Dates by fiscal year the rows that count their plan years from `fiscalYear`. */
export function dateRows(pane: Pane, fiscalYear: number): Promise<void> {
  const changesFor = async (inputs: Inputs) =>
    (await import("../jobs/year/dating.ts")).datingRows(pane.workbook, inputs, fiscalYear);
  return changeAndPlan(pane, "The rows could not be dated", changesFor);
}

export function planNow(pane: Pane): Promise<boolean> {
  pane.show("plan");
  return pane.run("plan");
}

export async function adoptAndPlan(pane: Pane, savedPlan?: string): Promise<void> {
  if (await pane.run("review", { name: savedPlan, adopt: true })) await planNow(pane);
}
