import { GRADES, YEARS_OF_SERVICE } from "../model/grades.ts";
import { inventoryRow, type RecordedPlan, type ResultRecord } from "../report/record.ts";
import { findSheet, isWhole, type Grid, type Outline, type Value, type Workbook } from "../workbook/workbook.ts";

// Format 1 kept no records, so they are made from its sheets. Every name and position here is that format's, for good.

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

const PLAN_SHEETS = ["OFM Hires", "OFM Promotions", "OFM Inventory", "OFM Transfers"];
const STAMP = /^Made (.+?) by Objective Force (\S+)\. (?:(.*)\. )?Inputs fingerprint (\w+)\.$/;

const numberIn = (value: Value): number => (typeof value === "number" ? value : 0);

/** The rows that have an AOC first and a grade in column `at`, with the cells after the grade. */
function gradedRows(grid: Grid | undefined, at: number) {
  return (grid?.rows ?? []).flatMap((cells = []) => {
    const [aoc, grade] = [cells[0], GRADES.find((name) => name === cells[at])];
    const isRow = typeof aoc === "string" && aoc !== "All AOCs" && grade !== undefined;
    return isRow ? [{ aoc, grade, cells, after: (offset: number) => numberIn(cells[at + offset]) }] : [];
  });
}

async function planIn(workbook: Workbook, outline: Outline): Promise<RecordedPlan | undefined> {
  const present = PLAN_SHEETS.filter((name) => findSheet(outline, name)?.format === 1);
  const grids = (await workbook.read(present.map((sheet) => ({ sheet })))).filter(isWhole);
  const [hires, promotions, inventory, transfers] = PLAN_SHEETS.map((name) =>
    grids.find(({ sheet }) => sheet === name),
  );
  if (!inventory) return undefined;
  const decided = (grid: Grid | undefined, countAt: number) =>
    gradedRows(grid, 1).map(({ aoc, grade, after }) => ({ aoc, grade, year: after(1), count: after(countAt) }));
  return {
    aocs: [...new Set(gradedRows(inventory, 1).map(({ aoc }) => aoc))],
    hires: decided(hires, 2),
    promotions: decided(promotions, 3),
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
        YEARS_OF_SERVICE.map((year) => after(1 + year)),
      ),
    ),
  };
}

/** The record of a result whose lead sheet, of which `top` is the top, is in format 1. */
export async function migrated(top: Grid, workbook: Workbook, outline: Outline): Promise<ResultRecord | undefined> {
  const line = (row: number) => (typeof top.rows[row]?.[0] === "string" ? top.rows[row][0] : "");
  const [seal, when, version, settings = "", fingerprint] = STAMP.exec(line(2)) ?? [];
  const kind = KINDS[top.sheet.toLowerCase()];
  if (!seal || !kind) return undefined;
  // These three have no rows of findings, and say what they are under the title.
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
