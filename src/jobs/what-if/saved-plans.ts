import { didYouMean } from "../../input/cells/words.ts";
import { address } from "../../model/address.ts";
import { listed } from "../../model/listed.ts";
import { SAVED_PLAN_PREFIX, readSnapshot, type Snapshot } from "../../report/what-if/snapshot.ts";
import { UsageError, findSheet, isFullyWritten, type Outline } from "../../workbook/workbook.ts";
import type { Context } from "../job.ts";

const LONGEST_NAME = 31 - SAVED_PLAN_PREFIX.length;

export const savedPlanNames = ({ sheets }: Outline): string[] =>
  sheets
    .filter(({ name, ours }) => ours && name.startsWith(SAVED_PLAN_PREFIX))
    .map(({ name }) => name.slice(SAVED_PLAN_PREFIX.length));

export async function loadSavedPlan({ workbook, outline }: Context, name: string): Promise<Snapshot> {
  const sheet = findSheet(outline, SAVED_PLAN_PREFIX + name);
  if (!sheet?.ours) {
    const names = savedPlanNames(outline);
    const hint = names.length > 0 ? didYouMean(name, names) || ` It has ${listed(names, 8)}.` : " Save one first.";
    throw new UsageError(`The workbook has no saved plan named "${name}".${hint}`);
  }
  const [grid] = await workbook.read([{ sheet: sheet.name }]);
  if (!isFullyWritten(grid)) throw new UsageError(`The plan "${name}" was only partly saved. Save it again.`);
  const snapshot = readSnapshot(grid);
  if ("facts" in snapshot) return snapshot;
  throw new UsageError(
    `${address(snapshot.damaged)} is no longer a number. Undo the change there, or delete the sheet and save the plan again.`,
  );
}

/** A plan is saved on its own sheet, so its name must be valid in a sheet's name, and must not be another plan's. */
export async function checkNewName({ workbook, outline }: Context, name: string | undefined): Promise<string> {
  if (!name || name.length > LONGEST_NAME || /[[\]:*?/\\]|'$/.test(name)) {
    throw new UsageError(
      `Give the plan a name of 1 to ${LONGEST_NAME} characters, with none of [ ] : * ? / \\ and no apostrophe at the end.`,
    );
  }
  const sheet = findSheet(outline, SAVED_PLAN_PREFIX + name);
  if (sheet && !sheet.blank && isFullyWritten((await workbook.read([{ sheet: sheet.name, rows: 1 }]))[0])) {
    throw new UsageError(
      `A plan named "${name}" is already saved. Choose another name, or delete the sheet "${sheet.name}".`,
    );
  }
  return name;
}
