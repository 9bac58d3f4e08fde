import type { Rates } from "../../analysis/rates/rates.ts";
import { amended } from "../../input/cells/amend.ts";
import { MOVE_LAYOUTS } from "../../input/corps/moves.ts";
import { isError } from "../../input/problems.ts";
import type { ByYearTable } from "../../input/rates/by-year.ts";
import { byYearEntries, inputSheet, underHeadings } from "../../input/sheets/template.ts";
import type { TableName } from "../../input/tables.ts";
import { asListed, cellAt, type Corps } from "../../model/corps.ts";
import type { Sheet } from "../../workbook/sheet.ts";
import type { Change } from "../../workbook/workbook.ts";
import type { Context } from "../job.ts";
import { amendmentsOf } from "./practice.ts";
import { backupOf, replacement } from "./replace.ts";

const rostersOf = ({ firstYear, lastYear }: Rates): string => `the rosters of FY${firstYear} to FY${lastYear}`;

/** Replaces Continuation, Continuation SD and Actual Inventory with the estimates. */
async function adoptRates(context: Context, corps: Corps, rates: Rates, onHand: Float64Array) {
  const blank = () => new Float64Array(onHand.length).fill(NaN);
  const continuation = blank();
  const sd = blank();
  for (const estimate of rates.continuation) {
    continuation[cellAt(estimate)] = estimate.rate === 1 ? 1 : Math.min(0.9999, Number(estimate.rate.toFixed(4)));
    if (estimate.rate > 0 && estimate.rate < 1) sd[cellAt(estimate)] = Number(estimate.sd.toFixed(4));
  }
  const adopted: [ByYearTable, Float64Array][] = [
    ["Continuation", continuation],
    ["Continuation SD", sd],
    ["Actual Inventory", onHand.map((count) => count || NaN)],
  ];
  const codes = corps.specialties.map(({ code }) => code);
  const origin = `Adopted ${context.stamp.when} from ${rostersOf(rates)}.`;
  const replacements = [];
  for (const [table, values] of adopted)
    replacements.push(await replacement(context, table, byYearEntries(codes, asListed(corps), values), origin));
  const change = {
    sheets: replacements.flatMap((each) => each.change.sheets ?? []),
    names: replacements.flatMap((each) => each.change.names ?? []),
  };
  return {
    backups: replacements.flatMap(({ backups }) => backups),
    change,
    kept: replacements.flatMap(({ kept }) => kept),
  };
}

/** Fills in the zones, the Current columns and any new rows. A table with errors is left alone. */
async function adoptPractice(context: Context, corps: Corps, rates: Rates) {
  const { workbook, inputs, settings, stamp } = context;
  const backups: Sheet[] = [];
  const changes: Change[] = [];
  const filled: TableName[] = [];
  for (const [table, amendments] of amendmentsOf(inputs.corps, corps, rates, settings)) {
    const location = inputs.locations.find((each) => each.table === table);
    const hasErrors = inputs.problems.some((each) => each.table === table && isError(each) && !each.unfilled);
    if (!amendments.some(({ values }) => Object.keys(values).length > 0) || (location && hasErrors)) continue;
    const [grid] = location ? await workbook.read([{ sheet: location.sheet }]) : [];
    const amendment = location && amended(location, grid, MOVE_LAYOUTS[table], amendments, inputs.firstYear);
    if (amendment) {
      if (amendment.overwrites) backups.push(backupOf(grid, table, context));
      changes.push(amendment.change);
    } else if (!location?.area) {
      const origin = `DRAFTED ${stamp.when} from ${rostersOf(rates)}. It shows what the corps did, not what it may do: review it.`;
      const entries = underHeadings(
        table,
        amendments.map(({ values }) => values),
      );
      changes.push({ sheets: [{ ...inputSheet(table, entries, origin), ...(location && { name: location.sheet }) }] });
    } else continue;
    filled.push(table);
  }
  return { backups, changes, filled };
}

/** The changes that adopt the estimates as inputs. `corps` includes any rows drafted from the rosters. */
export async function adoption(context: Context, corps: Corps, rates: Rates, onHand: Float64Array) {
  const ofRates = await adoptRates(context, corps, rates, onHand);
  const practice = await adoptPractice(context, corps, rates);
  // The backups are written completely before any input is touched.
  const backups = { sheets: [...ofRates.backups, ...practice.backups] };
  const changes: Change[] = [backups, ofRates.change, ...practice.changes];
  const kept = new Set([...ofRates.kept, ...practice.backups.map(({ name }) => name)]);
  return { changes, kept: [...kept], filled: practice.filled };
}
