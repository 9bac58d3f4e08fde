import { GRADES } from "../model/grades.ts";
import { inventoryRow, type RecordedPlan, type ResultRecord } from "../report/record.ts";
import { findSheet, isFullyWritten, type Grid, type Outline, type Value, type Workbook } from "../workbook/workbook.ts";

// Format 1 kept no records, so they are rebuilt from the text of its sheets. Every name, wording and position here
// belongs to that released format, and must not change.

const KINDS: Readonly<Record<string, string | undefined>> = {
  "ofm summary": "solve",
  "ofm monte carlo": "monte-carlo",
  "ofm experiment": "experiment",
  "ofm saa": "saa",
  "ofm simulation": "simulate",
  "ofm rates": "rates",
  "ofm year groups": "year-groups",
  "ofm transition": "transition",
  "ofm what-if": "what-if",
  "ofm sweep": "sweep",
  "ofm weights": "weights",
  "ofm sensitivity": "sensitivity",
  "ofm compare": "compare",
  "ofm briefing": "briefing",
  "ofm model": "model",
};

/** Format 1 always had 30 years of service. */
const CAREER_YEARS = 30;
const PLAN_SHEETS = ["OFM Hires", "OFM Promotions", "OFM Inventory", "OFM Transfers"];
const STAMP = /^Made (.+?) by Objective Force (\S+)\. (?:(.*)\. )?Inputs fingerprint (\w+)\.$/;

const numberIn = (value: Value): number => (typeof value === "number" ? value : 0);

/** The rows that have an AOC first and a grade in column `at`, with the cells after the grade. */
function gradedRows(grid: Grid | undefined, at: number) {
  return (grid?.rows ?? []).flatMap((cells = []) => {
    const aoc = cells[0];
    const grade = GRADES.find((name) => name === cells[at]);
    const isRow = typeof aoc === "string" && aoc !== "All AOCs" && grade !== undefined;
    return isRow ? [{ aoc, grade, cells, after: (offset: number) => numberIn(cells[at + offset]) }] : [];
  });
}

async function planIn(workbook: Workbook, outline: Outline): Promise<RecordedPlan | undefined> {
  const present = PLAN_SHEETS.filter((name) => findSheet(outline, name)?.format === 1);
  const grids = (await workbook.read(present.map((sheet) => ({ sheet })))).filter(isFullyWritten);
  const gridNamed = (name: string) => grids.find(({ sheet }) => sheet === name);
  const hires = gridNamed("OFM Hires");
  const promotions = gridNamed("OFM Promotions");
  const inventory = gridNamed("OFM Inventory");
  const transfers = gridNamed("OFM Transfers");
  if (!inventory) return undefined;
  const decisionsIn = (grid: Grid | undefined, countAt: number) =>
    gradedRows(grid, 1).map(({ aoc, grade, after }) => ({ aoc, grade, year: after(1), count: after(countAt) }));
  return {
    aocs: [...new Set(gradedRows(inventory, 1).map(({ aoc }) => aoc))],
    hires: decisionsIn(hires, 2),
    promotions: decisionsIn(promotions, 3),
    transfers: gradedRows(transfers, 2).map(({ aoc: from, grade, cells: [, to], after }) => ({
      from,
      to: typeof to === "string" ? to : "",
      grade,
      year: after(1),
      count: after(3),
    })),
    inventory: gradedRows(inventory, 1).flatMap(({ aoc, grade, after }) =>
      inventoryRow(
        aoc,
        grade,
        Array.from({ length: CAREER_YEARS }, (_, index) => after(2 + index)),
      ),
    ),
  };
}

/** Rebuilds the record of a format 1 result. `top` holds the first rows of its first sheet. */
export async function migrateRecord(
  top: Grid,
  workbook: Workbook,
  outline: Outline,
): Promise<ResultRecord | undefined> {
  const line = (row: number) => (typeof top.rows[row]?.[0] === "string" ? top.rows[row][0] : "");
  const [seal, when, version, settings = "", fingerprint] = STAMP.exec(line(2)) ?? [];
  const kind = KINDS[top.sheet.toLowerCase()];
  if (!seal || !kind) return undefined;
  // These three kinds have no rows of findings, so the line under the title is used.
  const main = line(["rates", "briefing", "model"].includes(kind) ? 1 : 4);
  const labelled = settings.split("; ").flatMap((each) => (each ? [each.split(/: (.*)/, 2) as [string, string]] : []));
  return {
    kind,
    state: line(0).startsWith("CLOSEST") ? "no-plan" : "unknown",
    fingerprint,
    when,
    version,
    settings: Object.fromEntries(labelled),
    findings: { main },
    plan: kind === "solve" ? await planIn(workbook, outline) : undefined,
    seal,
  };
}
