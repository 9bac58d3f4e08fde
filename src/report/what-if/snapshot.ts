import type { Plan } from "../../analysis/plan/plan.ts";
import type { CellRef } from "../../model/address.ts";
import {
  asListed,
  everySource,
  named,
  namedImmaterial,
  ownerOf,
  sourceCellOf,
  type Bounds,
  type Corps,
} from "../../model/corps.ts";
import { costOf } from "../../model/cost.ts";
import { GOALS, GRADES } from "../../model/grades.ts";
import type { Sheet } from "../../workbook/sheet.ts";
import type { Grid } from "../../workbook/workbook.ts";
import { Page } from "../page.ts";
import { cellsJson, countIn, listing, rowsJson } from "../plan/decisions.ts";
import { goalResults } from "../plan/tables.ts";
import type { Stamp } from "../report.ts";
import { FINE, WHOLE, YEAR, tabulate } from "../table.ts";
import { DOUBTFUL } from "../words.ts";

/** The item that says whether a row of Authorizations is immaterial. It is stored only if the row's name misleads. */
export const ANY_AOC = "Any AOC may fill";

/** The item that gives a career's length in years. It is stored only if that is not `USUAL_CAREER`. */
export const CAREER_LENGTH = "Career length";
export const USUAL_CAREER = 30;

const LONG_RUN = ["Result", "Hires", "Awards", "Promotions", "Transfers", "Strength", "Trainees", "Input"] as const;

/** A plan has these only if it was saved with an Actual Inventory. Earlier releases pass over them. */
const SECTIONS = [...LONG_RUN, "Mission", "Outlook", "Start", "Ahead"] as const;

/** One number of a plan or of its inputs. Saved plans store `section` and `item` as keys, so those must not change. */
export interface Fact {
  readonly section: (typeof SECTIONS)[number];
  readonly item: string;
  readonly aoc?: string;
  readonly grade?: string;
  readonly year?: number;
  readonly source?: string;
  readonly value: number;
  readonly fiscalYear?: number;
  /** The likely range (90%) of a value that is forecast. */
  readonly low?: number;
  readonly high?: number;
  /** Its authorization scenario, if it is not in all of them. */
  readonly future?: string;
}

export const isLongRun = ({ section }: Fact): boolean => LONG_RUN.some((each) => each === section);

export interface Snapshot {
  readonly name: string;
  readonly facts: readonly Fact[];
  /** Why the rosters behind it were in doubt when it was saved. */
  readonly doubt?: string;
}

export const SAVED_PLAN_PREFIX = "OFM Plan ";

/** A saved plan stores no units, so they follow from the item. */
export function unitOf(item: Fact["item"]): "rate" | "dollars" | "count" {
  if (/\brate\b|^Yield$/.test(item)) return "rate";
  return /^(Cost|Resource Budget)/.test(item) ? "dollars" : "count";
}

/** The rates that apply to each source, whether they are its own or not. */
function rateFacts(corps: Corps): Omit<Fact, "section">[] {
  return everySource(corps).flatMap((source) => {
    const rates = corps.continuation.subarray(sourceCellOf(corps, { aoc: 0, grade: 0, year: 1, source }));
    const from = source === undefined ? {} : { source: corps.sources?.[source].name };
    return cellsJson(corps, rates).map(({ count, ...place }) => ({
      ...place,
      ...from,
      item: "Continuation rate",
      value: count,
    }));
  });
}

export function inputFacts(corps: Corps, fractional: boolean): Omit<Fact, "section">[] {
  const bounds = (what: string, where: Partial<Fact>, { min, max }: Bounds) => [
    ...(min > 0 ? [{ ...where, item: `${what} Min`, value: min }] : []),
    ...(max < Infinity ? [{ ...where, item: `${what} Max`, value: max }] : []),
  ];
  const ifAny = (item: string, where: Partial<Fact>, value?: number) => (value ? [{ ...where, item, value }] : []);
  return [
    { item: "Fractional hires allowed", value: Number(fractional) },
    ...ifAny("Held to fair shares", {}, corps.fairShareCaps && 1),
    ...(corps.careerYears === USUAL_CAREER ? [] : [{ item: CAREER_LENGTH, value: corps.careerYears }]),
    ...GOALS.map((grade) => ({ item: "Goal weight", grade, value: corps.weights[grade] })),
    ...[...asListed(corps).map((aoc) => corps.specialties[aoc]), ...corps.immaterial].flatMap(({ code, authorized }) =>
      GRADES.map((grade, index) => ({ item: "Authorized", aoc: code, grade, value: authorized[index] })),
    ),
    ...corps.specialties.flatMap(({ code }) => (namedImmaterial(code) ? { item: ANY_AOC, aoc: code, value: 0 } : [])),
    ...corps.immaterial.flatMap(({ code }) => (namedImmaterial(code) ? [] : { item: ANY_AOC, aoc: code, value: 1 })),
    ...corps.limits.flatMap((limit) => bounds("Limit", { aoc: ownerOf(corps, limit), grade: limit.band }, limit)),
    ...(corps.sources ?? []).flatMap((row) => {
      const where = { source: row.name };
      return [
        ...ifAny("Credit", where, row.credit),
        ...ifAny("Lead years", where, row.leadYears),
        { ...where, item: "Yield", value: row.yield },
        ...ifAny("Cost of an award", where, row.cost),
        ...bounds("Awards", where, row),
      ];
    }),
    ...corps.entries.flatMap((entry) => [
      { ...named(corps, entry), item: "Entry point", value: 1 },
      ...bounds("Hires", named(corps, entry), entry),
      ...ifAny("Cost of a hire", named(corps, entry), entry.cost),
      ...ifAny("Training years", named(corps, entry), entry.trainingYears),
    ]),
    ...corps.boards.flatMap((board) => {
      const { year, ...who } = named(corps, board);
      return [
        { ...who, item: "Board year", value: year },
        ...bounds("Promotion rate", who, board),
        { ...who, item: "Promotion rate Target", value: board.target },
        ...ifAny("Below zone rate", who, board.belowZone),
        ...ifAny("Above zone rate", who, board.aboveZone),
      ];
    }),
    ...corps.transfers.flatMap((transfer) => {
      const to = corps.specialties[transfer.to].code;
      const where = named(corps, transfer);
      return [
        ...bounds(`Transfer rate to ${to}`, where, transfer),
        ...ifAny(`Cost of a seat in ${to}`, where, transfer.cost),
        ...ifAny(`Training years in ${to}`, where, transfer.trainingYears),
      ];
    }),
    ...(corps.costs ? rowsJson(corps, corps.costs) : []).map(({ count, ...who }) => ({
      ...who,
      item: "Cost",
      value: count,
    })),
    ...(corps.resources ?? []).flatMap((row) => (row.planYear ? [] : bounds(`Resource ${row.resource}`, {}, row))),
    ...rateFacts(corps),
  ];
}

export function snapshotOf(name: string, corps: Corps, { force, objective }: Plan, fractional: boolean): Snapshot {
  const { hires, awards, promotions, transfers } = listing(corps);
  const cost = costOf(corps, force);
  const facts: Fact[] = [
    { section: "Result", item: "Objective", value: objective },
    ...goalResults(corps, force).flatMap(({ goal: grade, target, achieved }): Fact[] => [
      { section: "Result", item: "Target", grade, value: target },
      { section: "Result", item: "Planned", grade, value: achieved },
    ]),
    ...(cost === undefined ? [] : [{ section: "Result", item: "Cost", value: cost } as const]),
    ...hires.map((each): Fact => ({
      section: "Hires",
      item: "Hired",
      aoc: each.aoc,
      grade: each.grade,
      year: each.year,
      source: each.source,
      value: countIn(force, each),
    })),
    ...awards.map((each): Fact => ({
      section: "Awards",
      item: "Awarded",
      source: each.source,
      value: countIn(force, each),
    })),
    ...promotions.map((each): Fact => ({
      section: "Promotions",
      item: "Promoted",
      aoc: each.aoc,
      grade: each.grade,
      value: countIn(force, each),
    })),
    ...transfers.map((each): Fact => ({
      section: "Transfers",
      item: `To ${each.to}`,
      aoc: each.aoc,
      grade: each.grade,
      year: each.year,
      value: countIn(force, each),
    })),
    ...rowsJson(corps, force.strength).map(({ count, ...who }): Fact => ({
      section: "Strength",
      item: "Officers",
      ...who,
      value: count,
    })),
    ...rowsJson(corps, force.trainees)
      .filter(({ count }) => count > 0)
      .map(({ count, ...who }): Fact => ({ section: "Trainees", item: "In training", ...who, value: count })),
    ...inputFacts(corps, fractional).map((fact): Fact => ({ section: "Input", ...fact })),
  ];
  return { name, facts };
}

/** The columns after Value, in order. A plan has only as many as it needs, and the user's notes may follow them. */
const LATER_COLUMNS = [
  { key: "source", heading: "Source" },
  { key: "fiscalYear", heading: "Fiscal year", format: YEAR },
  { key: "low", heading: "Low end", format: WHOLE },
  { key: "high", heading: "High end", format: WHOLE },
  { key: "future", heading: "Future" },
] as const;

const VALUE_COLUMN = 5;
/** The whole table would fill a hundred pages for a large corps. */
const PRINTED_ROWS = 40;

export function snapshotSheet({ name, facts }: Snapshot, stamp: Stamp): Sheet {
  const sentence =
    "A plan and the inputs it came from, kept for comparison. No refresh changes it. Delete the sheet to forget the plan. Only the first rows print.";
  const page = new Page(SAVED_PLAN_PREFIX + name, `Saved plan: ${name}`, sentence, stamp);
  const lastUsed = LATER_COLUMNS.findLastIndex(({ key }) => facts.some((fact) => fact[key] !== undefined));
  // `readSnapshot` reads these columns back by position, so their order is part of the workbook format.
  const table = tabulate(facts, {
    title: name,
    columns: [
      { key: "section", heading: "Section" },
      { key: "item", heading: "Item" },
      { key: "aoc", heading: "AOC" },
      { key: "grade", heading: "Grade" },
      { key: "year", heading: "Year", format: YEAR },
      { key: "value", heading: "Value", format: FINE },
      LATER_COLUMNS.slice(0, lastUsed + 1),
    ],
  });
  page.only(table);
  return page.finish({ print: { portrait: true, rows: PRINTED_ROWS } });
}

/** The facts on a saved plan's sheet, or the first cell that is no longer a number. */
export function readSnapshot({ sheet, rows }: Grid): Snapshot | { readonly damaged: CellRef } {
  const facts: Fact[] = [];
  const words = (value: unknown) => (typeof value === "string" ? value : undefined);
  const number = (value: unknown) => (typeof value === "number" ? value : undefined);
  const headings = rows.find((cells) => cells?.[0] === "Section") ?? [];
  const isOurs = LATER_COLUMNS.map(({ heading }, at) => headings[VALUE_COLUMN + 1 + at] === heading);
  for (const [row, cells = []] of rows.entries()) {
    const section = SECTIONS.find((each) => each === cells[0]);
    if (!section) continue;
    const [, item, aoc, grade, year, value] = cells;
    const [source, fiscalYear, low, high, future] = isOurs.map((ours, at) =>
      ours ? cells[VALUE_COLUMN + 1 + at] : undefined,
    );
    const damaged = (offset: number) => ({ damaged: { sheet, row, column: VALUE_COLUMN + offset } });
    if (typeof value !== "number") return damaged(0);
    const needed = section === "Outlook" ? [fiscalYear, low, high] : section === "Mission" ? [fiscalYear] : [];
    const lacking = needed.findIndex((each) => typeof each !== "number");
    if (lacking >= 0) return damaged(2 + lacking);
    facts.push({
      section,
      item: words(item) ?? "",
      aoc: words(aoc),
      grade: words(grade),
      year: number(year),
      source: words(source),
      value,
      ...(typeof fiscalYear === "number" && { fiscalYear, low: number(low), high: number(high) }),
      ...(typeof future === "string" && { future }),
    });
  }
  const warning = rows.flatMap((cells) => words(cells?.[0]) ?? []).find((line) => line.includes(DOUBTFUL));
  const doubt = warning?.split(DOUBTFUL)[1].trim();
  return { name: sheet.slice(SAVED_PLAN_PREFIX.length), facts, doubt };
}
