import { GRADES } from "../model/grades.ts";
import type { Value } from "../workbook/workbook.ts";
import type { View } from "./view.ts";
import { isBlank, looksNumeric, nearest, parseBand, parseYear, textOf, wordOf } from "./words.ts";

/** The other names that each heading goes by. */
const ALIASES: Readonly<Record<string, RegExp | undefined>> = {
  AOC: /^(aocs?|aoccode|specialty|speciality|areaofconcentration)$/,
  Grade: /^(grade|rank|paygrade|tograde)$/,
  Year: /^(year|yr|yos|years?ofservice|serviceyear|boardyear|entryyear)$/,
  Min: /^(min|minimum|floor)(rate|share|hires)?$/,
  Max: /^(max|maximum|cap|ceiling)(rate|share|hires)?$/,
  Target: /^target(rate)?$/,
  "Below zone": /^(below(the)?zone|bz)(rate)?$/,
  "Above zone": /^(above(the)?zone|az)(rate)?$/,
  Current: /^current(hires|rate|opportunity|share)?$/,
  Cost: /^((yearly|annual|unit)?costs?|costper(hire|seat|officer|year))$/,
  Future: /^future(name)?$/,
  Chance: /^(chance|probability|likelihood)$/,
  Number: /^(number|count|officers)$/,
  Resource: /^resources?$/,
  From: /^from(aoc)?$/,
  To: /^to(aoc)?$/,
  Rate: /^((continuation)?rate|continuation|value)$/,
  SD: /^(sd|standarddeviation|stdev|continuationsd|rate|value)$/,
  Officers: /^(officers|count|onhand|inventory|strength|number|value)$/,
  FY: /^(fy|fiscalyear)$/,
  ID: /^(id|officerid|personid|dodid|edipi)$/,
};

/** Columns are known by their usual heading; a column for one year of service, by that year. */
export type Key = string | number;

export interface Layout {
  readonly required: readonly string[];
  readonly optional?: readonly string[];
  /** Optional too, but so often left out that another column of numbers is no sign of a slip. */
  readonly seldom?: readonly string[];
  /** One column per year of service, or per grade with perhaps totals beside them. */
  readonly across?: "years" | "grades";
}

export interface Header {
  readonly layout: Layout;
  readonly row: number;
  readonly columns: ReadonlyMap<Key, number>;
}

export function keyOf(value: Value, { required, optional = [], seldom = [], across }: Layout): Key | undefined {
  // A unit in brackets, as in "Min (%)", is no part of the name.
  const words = [wordOf(value), wordOf(textOf(value).replace(/\(.*\)/, ""))];
  const named = [...required, ...optional, ...seldom].find((key) =>
    words.some((word) => ALIASES[key]?.test(word) ?? word === wordOf(key)),
  );
  return named ?? (across === "years" ? parseYear(value) : across === "grades" ? parseBand(value) : undefined);
}

type Heading = readonly [Key, number];

const needed = ({ required, across }: Layout): readonly string[] => [
  ...required,
  ...(across === "grades" ? GRADES : []),
];

function missingFrom(headings: readonly Heading[], layout: Layout): string[] {
  const missing = needed(layout).filter((key) => !headings.some(([found]) => found === key));
  const noYears = layout.across === "years" && !headings.some(([key]) => typeof key === "number");
  return noYears ? [...missing, "the years of service"] : missing;
}

function headingsIn(view: View, row: number, layout: Layout): Heading[] {
  const inRow = (at: number) =>
    view.row(at).flatMap((value, column): Heading[] => {
      const key = keyOf(value, layout);
      return key === undefined ? [] : [[key, column]];
    });
  const own = inRow(row);
  if (own.length === 0) return own;
  // A heading merged over two rows has its text in the upper one.
  const above = inRow(row - 1).filter(
    ([key, column]) =>
      typeof key === "string" && isBlank(view.row(row)[column]) && !own.some(([other]) => other === key),
  );
  return [...own, ...above].sort((a, b) => a[1] - b[1]);
}

/** Where a heading stands twice, keeps the one run of columns that is a whole table, if there is just one. */
function withoutNeighbours(view: View, row: number, headings: readonly Heading[], layout: Layout): readonly Heading[] {
  if (new Set(headings.map(([key]) => key)).size === headings.length) return headings;
  const runs: Heading[][] = [];
  headings.forEach((heading, index) => {
    const between = Array.from(view.row(row).slice(index > 0 ? headings[index - 1][1] + 1 : 0, heading[1]));
    if (index === 0 || between.some(isBlank)) runs.push([]);
    runs[runs.length - 1].push(heading);
  });
  const whole = runs.filter((run) => missingFrom(run, layout).length === 0);
  return whole.length === 1 ? whole[0] : headings;
}

/** Headings are looked for this far down. */
const TOP_ROWS = 1_000;

export interface Candidate {
  readonly view: View;
  readonly layout: Layout;
  readonly row: number;
  readonly headings: readonly Heading[];
  readonly missing: readonly string[];
}

/** The first row that has every heading of one of the layouts, or else the row that comes nearest. */
export function bestCandidate(view: View, layouts: readonly Layout[]): Candidate | undefined {
  let best: Candidate | undefined;
  const score = ({ headings }: Candidate) => new Set(headings.map(([key]) => (typeof key === "number" ? 0 : key))).size;
  for (let row = 0, seen = 0; row < view.rows.length && seen < TOP_ROWS; row++) {
    if (!view.rows[row]) continue;
    seen++;
    for (const layout of layouts) {
      const headings = withoutNeighbours(view, row, headingsIn(view, row, layout), layout);
      const candidate = { view, layout, row, headings, missing: missingFrom(headings, layout) };
      if (candidate.missing.length === 0) return candidate;
      if (score(candidate) > (best ? score(best) : 0)) best = candidate;
    }
  }
  return best;
}

/** Cells of the heading row, in or next to the table, that name no known column. */
function unknownColumns({ view, row, headings }: Candidate): number[] {
  const [first, last] = [headings[0][1], headings[headings.length - 1][1]];
  return Array.from({ length: last - first + 3 }, (_, at) => first - 1 + at).filter(
    (column) =>
      column >= 0 &&
      !headings.some(([, known]) => known === column) &&
      view.rows.slice(row, row + TOP_ROWS).some((cells) => !isBlank(cells?.[column])),
  );
}

/** Words in a heading that suggest a column, where its own first word is not enough. */
const HINTS: Readonly<Record<string, RegExp | undefined>> = { "Plan year": /plan|year|^fy|start|effective/ };

/** A column of numbers is ignored in silence only if nothing that the table could have is missing. */
function warnOfIgnored(candidate: Candidate, columns: Header["columns"]): void {
  const { view, row, layout } = candidate;
  const absent = (layout.optional ?? []).filter((key) => !columns.has(key));
  const seldom = (layout.seldom ?? []).filter((key) => !columns.has(key));
  for (const column of unknownColumns(candidate)) {
    const heading = textOf(view.row(row)[column]);
    const hints = (key: string) =>
      HINTS[key]?.test(wordOf(heading)) ?? wordOf(heading).includes(wordOf(key.split(" ")[0]));
    const near = nearest(heading, seldom) ?? seldom.find(hints);
    if (absent.length === 0 && layout.across !== "years" && !near) continue;
    const numbers = view.rows.slice(row + 1, row + TOP_ROWS).some((cells) => looksNumeric(cells?.[column]));
    const sums = view.table === "Actual Inventory" && parseBand(view.row(row)[column]) === "Total";
    if (!numbers || sums) continue;
    const expected = layout.across === "years" ? "a year of service from 1 to 30" : (near ?? absent.join(" or "));
    view.warn(
      `heads a column that is not read. If it is meant to be ${expected}, correct the heading.`,
      view.cell(row, column),
    );
  }
}

/**
 * The header of a table whose name a user might also give a sheet of their own. One with hardly any of the headings is
 * taken for such a sheet, and stops nothing.
 */
export function headerIfOurs(view: View | undefined, layout: Layout): Header | undefined {
  const candidate = view && bestCandidate(view, [layout]);
  if (!view) return undefined;
  if (view.source.name || (candidate?.headings.length ?? 0) > 1) return headerOf(view, [layout], candidate);
  const remedy = `If it is meant for the plan, give it the headings ${[...layout.required, ...(layout.optional ?? [])].join(", ")}; if not, rename it.`;
  view.warn(`starts a sheet that is not read. ${remedy}`, view.cell(0, 0));
  return undefined;
}

/** Accepts the candidate as the table's header, or says what is wrong with it. */
export function headerOf(
  view: View,
  layouts: readonly Layout[],
  candidate = bestCandidate(view, layouts),
): Header | undefined {
  const expected = `${view.table} needs the headings ${[...needed(layouts[0]), ...(layouts[0].across === "years" ? ["1 to 30"] : [])].join(", ")}.`;
  if (!candidate) {
    const { row = 0, column = 0 } = view.source.area ?? {};
    return view.error(`starts a table with no headings that are known. ${expected}`, view.cell(row, column));
  }
  const { row, headings, missing, layout } = candidate;
  const cell = (column: number) => candidate.view.cell(row, column);
  if (missing.length > 0) {
    const twice = (key: Key) => headings.filter(([other]) => other === key).length > 1;
    const odd = headings.filter(([key]) => twice(key) || (typeof key === "string" && !needed(layout).includes(key)));
    const suspects = [...unknownColumns(candidate), ...odd.map(([, column]) => column), headings[0][1]];
    return view.error(`is in a row of headings that lacks ${missing.join(", ")}. ${expected}`, ...suspects.map(cell));
  }
  const columns = new Map<Key, number>();
  for (const [key, column] of headings) {
    const first = columns.get(key);
    if (first !== undefined) {
      const remedy = "Rename one, or select the right table and choose Use selection.";
      return view.error(
        `is a second heading for ${typeof key === "number" ? `year ${key}` : key}. ${remedy}`,
        cell(column),
        cell(first),
      );
    }
    columns.set(key, column);
  }
  warnOfIgnored(candidate, columns);
  return { layout, row, columns };
}
