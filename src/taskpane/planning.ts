import type { Inputs } from "../input/inputs.ts";
import { typedOver } from "../jobs/mission/typed-over.ts";
import type { ResultStatus } from "../jobs/results.ts";
import { pendingDating } from "../jobs/year/dating.ts";
import type { Decision } from "../report/outlook/mission-grid.ts";
import type { Change, Outline, Workbook } from "../workbook/workbook.ts";
import type { Pane } from "./pane.ts";

// What the analyst does to a plan: overruling its numbers, and carrying it into the next year.

/** What the user must be asked before the next plan. */
export async function questionsIn(
  workbook: Workbook,
  { outline, inputs }: { readonly outline: Outline; readonly inputs: Inputs },
  statuses: readonly ResultStatus[],
) {
  return {
    typedOver: await typedOver({ workbook, outline }),
    dating: pendingDating({ outline, inputs, statuses, now: new Date() }),
  };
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

export async function planNow(pane: Pane): Promise<void> {
  pane.show("plan");
  await pane.run("plan");
}

export async function adoptAndPlan(pane: Pane, savedPlan?: string): Promise<void> {
  if (await pane.run("review", { name: savedPlan, adopt: true })) await planNow(pane);
}
