import { range } from "d3-array";
import { aocRateAt } from "../../analysis/rates/draft-sources.ts";
import type { Rates } from "../../analysis/rates/rates.ts";
import { amended } from "../../input/cells/amend.ts";
import type { Layout } from "../../input/cells/headings.ts";
import { MOVE_LAYOUTS } from "../../input/corps/moves.ts";
import { SOURCES_LAYOUT } from "../../input/corps/sources.ts";
import { isError } from "../../input/problems.ts";
import type { ByYearTable } from "../../input/rates/by-year.ts";
import { byYearEntries, inputSheet, underHeadings } from "../../input/sheets/template.ts";
import type { TableName } from "../../input/tables.ts";
import { asListed, emptyCells, emptySourceCells, rowAt, sourceCellOf, type Corps } from "../../model/corps.ts";
import type { Sheet } from "../../workbook/sheet.ts";
import type { Change } from "../../workbook/workbook.ts";
import type { Context } from "../job.ts";
import { amendmentsOf } from "./practice.ts";
import { backupOf, replacement } from "./replace.ts";

const rostersOf = ({ firstYear, lastYear }: Rates): string => `the rosters of FY${firstYear} to FY${lastYear}`;

/** Copies into `values` the rows that were typed for a source. One that only repeats its AOC's was not. */
function keepSourcesRows(corps: Corps, typed: Float64Array | undefined, values: Float64Array): void {
  if (!typed) return;
  const cells = range(emptyCells(corps.specialties.length).length, typed.length);
  const differing = cells.filter((cell) => !Object.is(typed[cell], aocRateAt(corps, typed, cell)));
  const ownRows = new Set(differing.map(rowAt));
  for (const cell of cells) if (ownRows.has(rowAt(cell))) values[cell] = typed[cell];
}

/** Replaces Continuation, Continuation SD and Actual Inventory with the estimates. */
async function adoptRates(context: Context, corps: Corps, rates: Rates, onHand: Float64Array) {
  const blank = () => emptySourceCells(corps).fill(NaN);
  const continuation = blank();
  const sd = blank();
  for (const estimate of rates.continuation) {
    const cell = sourceCellOf(corps, estimate);
    continuation[cell] = estimate.rate === 1 ? 1 : Math.min(0.9999, Number(estimate.rate.toFixed(4)));
    if (estimate.rate > 0 && estimate.rate < 1) sd[cell] = Number(estimate.sd.toFixed(4));
  }
  if (corps.sources && !rates.bySource) {
    keepSourcesRows(corps, context.inputs.typedRates?.values, continuation);
    keepSourcesRows(corps, context.inputs.continuationSd, sd);
  }
  const adopted: [ByYearTable, Float64Array][] = [
    ["Continuation", continuation],
    ["Continuation SD", sd],
    ["Actual Inventory", blank().map((_, cell) => onHand[cell] || NaN)],
  ];
  const codes = corps.specialties.map(({ code }) => code);
  const origin = `Adopted ${context.stamp.when} from ${rostersOf(rates)}.`;
  const replacements = [];
  for (const [table, values] of adopted)
    replacements.push(
      await replacement(context, table, byYearEntries(codes, asListed(corps), values, corps.sources), origin),
    );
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

function layoutOf(table: keyof typeof MOVE_LAYOUTS | "Sources", { sources }: Corps): Layout {
  if (table === "Sources") return SOURCES_LAYOUT;
  const layout = MOVE_LAYOUTS[table];
  return table === "Accessions" && sources ? { ...layout, seldom: [...layout.seldom, "Source"] } : layout;
}

/** Fills in the zones, the Current columns and any new rows. A table with errors is left alone. */
async function adoptPractice(context: Context, typed: Corps, corps: Corps, rates: Rates) {
  const { workbook, inputs, settings, stamp } = context;
  const backups: Sheet[] = [];
  const changes: Change[] = [];
  const filled: TableName[] = [];
  const kept: string[] = [];
  const pipelines = corps.sources !== undefined;
  const origin = `DRAFTED ${stamp.when} from ${rostersOf(rates)}. It shows what the corps did, not what it may do: review it.`;
  for (const [table, amendments] of amendmentsOf(typed, corps, rates, settings)) {
    const location = inputs.locations.find((each) => each.table === table);
    const hasErrors = inputs.problems.some((each) => each.table === table && isError(each) && !each.unfilled);
    if (!amendments.some(({ values }) => Object.keys(values).length > 0) || (location && hasErrors)) continue;
    const rows = amendments.map(({ values }) => values);
    const entries = underHeadings(table, rows, pipelines);
    const sheet = inputSheet(table, entries, origin, pipelines);
    if (table === "Accessions" && typed.entries.length < inputs.corps.entries.length) {
      const replaced = await replacement(context, table, entries, origin, sheet);
      backups.push(...replaced.backups);
      changes.push(replaced.change);
      kept.push(...replaced.kept);
      filled.push(table);
      continue;
    }
    const [grid] = location ? await workbook.read([{ sheet: location.sheet }]) : [];
    const amendment = location && amended(location, grid, layoutOf(table, corps), amendments, inputs.firstYear);
    if (amendment) {
      if (amendment.overwrites) backups.push(backupOf(grid, table, context));
      changes.push(amendment.change);
    } else if (!location?.area) {
      changes.push({ sheets: [{ ...sheet, ...(location && { name: location.sheet }) }] });
    } else continue;
    filled.push(table);
  }
  return { backups, changes, filled, kept };
}

/** The changes that adopt the estimates as inputs. `corps` is `typed` with any rows drafted from the rosters. */
export async function adoption(context: Context, typed: Corps, corps: Corps, rates: Rates, onHand: Float64Array) {
  const ofRates = await adoptRates(context, corps, rates, onHand);
  const practice = await adoptPractice(context, typed, corps, rates);
  // The backups are written completely before any input is touched.
  const backups = { sheets: [...ofRates.backups, ...practice.backups] };
  const changes: Change[] = [backups, ofRates.change, ...practice.changes];
  const kept = new Set([...ofRates.kept, ...practice.kept, ...practice.backups.map(({ name }) => name)]);
  return { changes, kept: [...kept], filled: practice.filled };
}
