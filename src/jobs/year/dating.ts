import { FISCAL_YEAR, PLAN_YEAR, fiscalYearOf, yearLabel, type DatedTable } from "../../input/ahead/calendar.ts";
import type { Amendment } from "../../input/cells/amend.ts";
import { parseInputs, type Inputs } from "../../input/inputs.ts";
import { SETTINGS } from "../../input/settings/settings.ts";
import { listed } from "../../model/listed.ts";
import type { ResultRecord } from "../../report/record.ts";
import type { Change, Outline, Workbook } from "../../workbook/workbook.ts";
import type { ResultStatus } from "../results.ts";
import { cellsNow, editing } from "./editing.ts";

// A Plan year counts from the year of Actual Inventory, so its row moves whenever that does. A Fiscal year stays put.

/** The commands whose records have always held the Fiscal year that they planned from. */
export const PLANNING_KINDS = ["plan", "transition", "forecast", "briefing"] as const;

export const byPlanYear = ({ datedTables }: Inputs): DatedTable[] =>
  datedTables.filter(({ planYears }) => planYears.length > 0);

export const tablesByPlanYear = (inputs: Inputs): string =>
  listed(byPlanYear(inputs).map(({ location }) => location.table));

function plannedFromIn({ plannedFrom, settings, when }: ResultRecord): number {
  return plannedFrom ?? Number(settings[SETTINGS.fiscalYear.label] ?? fiscalYearOf(new Date(when.slice(0, 10))));
}

/** The fiscal year that Plan years counted from in the workbook's latest plan, if it has one. */
export function lastPlannedFrom(statuses: readonly ResultStatus[]): number | undefined {
  const records = statuses.flatMap(({ record }) =>
    record && PLANNING_KINDS.some((kind) => kind === record.kind) ? record : [],
  );
  // Records are timed to the minute, and of two in the same minute the earlier year is the one to ask about.
  const latest = records.reduce((last, { when }) => (when > last ? when : last), "");
  const year = Math.min(...records.filter(({ when }) => when === latest).map(plannedFromIn));
  return Number.isInteger(year) ? year : undefined;
}

export interface PendingDating {
  /** The fiscal year of Actual Inventory when the rows were last planned on. */
  readonly from: number;
  /** The same today. */
  readonly to: number;
  readonly question: string;
}

interface Scan {
  readonly outline?: Outline;
  readonly inputs: Inputs;
  readonly statuses: readonly ResultStatus[];
  readonly now: Date;
}

/** What to ask if rows are still dated by Plan year, and the fiscal year has moved since they were last planned on. */
export function pendingDating({ inputs, statuses, now }: Scan): PendingDating | undefined {
  const from = lastPlannedFrom(statuses);
  const to = inputs.settings.fiscalYear ?? fiscalYearOf(now);
  if (from === undefined || from === to || byPlanYear(inputs).length === 0) return undefined;
  const question = `Rows of ${tablesByPlanYear(inputs)} are dated by Plan year. Year 1 was ${yearLabel(from + 1)} in the last plan, and would now be ${yearLabel(to + 1)}. Which do they mean? They will be given fiscal years, so that they stay put.`;
  return { from, to, question };
}

/** A row whose own Fiscal year disagrees keeps both dates, and the error that asks which is right. */
function amendmentsOf({ planYears }: DatedTable, from: number): Amendment[] {
  return planYears.flatMap(({ cell: { row }, planYear, fiscalYear }): Amendment[] => {
    if (fiscalYear === undefined)
      return [{ row, values: { [FISCAL_YEAR]: yearLabel(from + planYear), [PLAN_YEAR]: "" } }];
    return fiscalYear === from + planYear ? [{ row, values: { [PLAN_YEAR]: "" } }] : [];
  });
}

/** The changes that move each Plan year to a Fiscal year column, counting from `fiscalYear`. */
export async function datingRows(workbook: Workbook, lastRead: Inputs, fiscalYear: number): Promise<Change[]> {
  const cells = await cellsNow(workbook, lastRead);
  return byPlanYear(parseInputs(cells)).map((table) => editing(cells, table, amendmentsOf(table, fiscalYear)));
}
