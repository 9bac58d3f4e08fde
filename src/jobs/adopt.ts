import type { Rates } from "../analysis/rates/rates.ts";
import { amended } from "../input/amend.ts";
import type { ByYearTable } from "../input/by-year.ts";
import type { Source } from "../input/locate.ts";
import { hasErrorsIn } from "../input/problems.ts";
import { rangeNameOf, type TableName } from "../input/tables.ts";
import { byYearEntries, inUsersTable, inputSheet } from "../input/template.ts";
import { MAX_COLUMNS, MAX_ROWS } from "../model/address.ts";
import { asListed, cellAt, type Corps } from "../model/corps.ts";
import { copyOf } from "../workbook/copy.ts";
import type { Cell, Sheet } from "../workbook/sheet.ts";
import { findSheet, sameName, type Change, type Grid, type Outline } from "../workbook/workbook.ts";
import type { Context } from "./job.ts";
import { amendmentsOf } from "./practice.ts";

function freeName(outline: Outline, stem: string): string {
  for (let number = 1; ; number++) if (!findSheet(outline, `${stem} ${number}`)) return `${stem} ${number}`;
}

/** The whole sheet's values, notes and all, two rows further down. */
function backupOf(grid: Grid, name: string, when: string): Sheet {
  const rows = copyOf(grid).rows;
  const title: Cell = { value: `${grid.sheet} as it was until ${when}`, look: "title" };
  return { name, role: "result", widths: [], rows: [[title], [], ...rows] };
}

/**
 * Makes the estimates the inputs. A table with a sheet to itself is copied aside and then rewritten in place. One in a
 * range of the user's own, or beside another Excel table, is left alone, and its name is pointed at a new sheet.
 */
async function adoptRates(
  { workbook, outline, inputs, stamp }: Context,
  corps: Corps,
  rates: Rates,
  onHand: Float64Array,
) {
  const blank = () => new Float64Array(onHand.length).fill(NaN);
  const [continuation, sd] = [blank(), blank()];
  for (const estimate of rates.continuation) {
    continuation[cellAt(estimate)] = estimate.rate === 1 ? 1 : Math.min(0.9999, Number(estimate.rate.toFixed(4)));
    if (estimate.rate > 0 && estimate.rate < 1) sd[cellAt(estimate)] = Number(estimate.sd.toFixed(4));
  }
  const adopted: [ByYearTable, Float64Array][] = [
    ["Continuation", continuation],
    ["Continuation SD", sd],
    ["Actual Inventory", onHand.map((count) => count || NaN)],
  ];
  const sourceOf = (table: TableName) => inputs.sources.find((source) => source.table === table);
  const sharesSheet = (source: Source) =>
    source.area ?? inputs.sources.some((other) => other !== source && sameName(other.sheet, source.sheet));
  const codes = corps.specialties.map(({ code }) => code);
  const origin = `Adopted ${stamp.when} from the rosters of FY${rates.firstYear} to FY${rates.lastYear}.`;

  const [backups, sheets, names, kept]: [Sheet[], Sheet[], Outline["names"][number][], string[]] = [[], [], [], []];
  for (const [table, values] of adopted) {
    const source = sourceOf(table);
    const entries = byYearEntries(codes, asListed(corps), values);
    const fresh = inputSheet(table, entries, origin);
    if (!source) {
      sheets.push(fresh);
      continue;
    }
    const [grid] = await workbook.read([{ sheet: source.sheet }]);
    const { tables = [] } = findSheet(outline, source.sheet) ?? {};
    const inPlace = tables.length === 1 ? inUsersTable(table, entries, origin, grid, tables[0]) : fresh;
    if (inPlace && tables.length <= 1 && !sharesSheet(source)) {
      backups.push(backupOf(grid, freeName(outline, `OFM Old ${table}`), stamp.when));
      kept.push(backups[backups.length - 1].name);
      sheets.push({ ...inPlace, name: source.sheet });
    } else {
      const name = freeName(outline, table);
      const area = { sheet: name, row: 0, column: 0, rows: MAX_ROWS, columns: MAX_COLUMNS };
      names.push({ name: source.name ?? rangeNameOf(table), area });
      kept.push(source.sheet);
      sheets.push({ ...fresh, name });
    }
  }
  return { backups, changes: [{ sheets, names }], kept };
}

/** Fills in the zones, the Current columns and any new entry points. A table with errors is left alone. */
async function adoptPractice({ workbook, outline, inputs, settings, stamp }: Context, corps: Corps, rates: Rates) {
  const [backups, changes, filled]: [Sheet[], Change[], TableName[]] = [[], [], []];
  for (const [table, amendments] of amendmentsOf(corps, rates, settings)) {
    const source = inputs.sources.find((each) => each.table === table);
    const unsound = hasErrorsIn(inputs.problems, table);
    if (!amendments.some(({ values }) => Object.keys(values).length > 0) || (source && unsound)) continue;
    if (!source) {
      const headings = ["AOC", "Grade", "Year", "Min", "Max", "Cost", "Current"];
      const entries = amendments.map(({ values }) => headings.map((heading) => values[heading]));
      changes.push({ sheets: [inputSheet(table, entries)] });
    } else {
      const [grid] = await workbook.read([{ sheet: source.sheet }]);
      const { change, overwrites } = amended(source, grid, amendments) ?? {};
      if (overwrites) backups.push(backupOf(grid, freeName(outline, `OFM Old ${table}`), stamp.when));
      changes.push(change ?? {});
    }
    filled.push(table);
  }
  return { backups, changes, filled };
}

export async function adoption(context: Context, corps: Corps, rates: Rates, onHand: Float64Array) {
  const ofRates = await adoptRates(context, corps, rates, onHand);
  const practice = await adoptPractice(context, corps, rates);
  // The copies are whole before any input is touched.
  const backups = { sheets: [...ofRates.backups, ...practice.backups] };
  const changes: Change[] = [backups, ...ofRates.changes, ...practice.changes];
  const kept = new Set([...ofRates.kept, ...practice.backups.map(({ name }) => name)]);
  return { changes, kept: [...kept], filled: practice.filled };
}
