import { GRADES } from "../../model/grades.ts";
import type { Question } from "../problems.ts";
import { countsOtherwise, headingsIn, marked, type Heading, type Key, type Layout } from "./headings.ts";
import type { View } from "./view.ts";
import { isBlank, isOutsideGrade, looksNumeric, textOf } from "./words.ts";

// Finds a table's row of headings.

export interface Header {
  readonly layout: Layout;
  /** The lower row, if the headings take two. */
  readonly row: number;
  readonly top: number;
  readonly columns: ReadonlyMap<Key, number>;
  /** A second column for the same thing under another name, as Rank beside Grade. */
  readonly spares: ReadonlyMap<Key, number>;
}

const needed = ({ required, across }: Layout): readonly string[] => [
  ...required,
  ...(across === "grades" ? GRADES : []),
];

function missingFrom(headings: readonly Heading[], layout: Layout): string[] {
  const missing = needed(layout).filter(
    (key) => !headings.some((found) => [key, marked(key)].includes(`${found.key}`)),
  );
  const noYears = layout.across === "years" && !headings.some(({ key }) => typeof key === "number");
  return noYears ? [...missing, "the years of service"] : missing;
}

/** Where a heading stands twice, keeps the one run of columns that is a whole table, if there is just one. */
function withoutNeighbours(view: View, row: number, headings: readonly Heading[], layout: Layout): readonly Heading[] {
  if (new Set(headings.map(({ key }) => key)).size === headings.length) return headings;
  const runs: Heading[][] = [];
  headings.forEach((heading, index) => {
    const between = Array.from(view.row(row).slice(index > 0 ? headings[index - 1].column + 1 : 0, heading.column));
    if (index === 0 || between.some(isBlank)) runs.push([]);
    runs[runs.length - 1].push(heading);
  });
  const whole = runs.filter((run) => missingFrom(run, layout).length === 0);
  return whole.length === 1 ? whole[0] : headings;
}

/** Headings are looked for this far down. */
export const TOP_ROWS = 1_000;

export interface Candidate extends Pick<Header, "layout" | "row" | "top"> {
  readonly view: View;
  readonly headings: readonly Heading[];
  readonly missing: readonly string[];
}

/** How many of a layout's headings a row has. The years count as one. */
export const scoreOf = (candidate?: Candidate): number =>
  new Set(candidate?.headings.map(({ key }) => (typeof key === "number" ? 0 : key))).size;

export const isComplete = (candidate?: Candidate): boolean => candidate?.missing.length === 0;

/** The first row that has every heading of one of the layouts, or else the row that comes nearest. */
export function bestCandidate(view: View, layouts: readonly Layout[]): Candidate | undefined {
  let best: Candidate | undefined;
  for (let top = 0, seen = 0; top < view.rows.length && seen < TOP_ROWS; top++) {
    if (!view.rows[top]) continue;
    seen++;
    for (const layout of layouts) {
      const found = headingsIn(view, top, layout);
      const headings = withoutNeighbours(view, found.last, found.headings, layout);
      const candidate = { view, layout, top, row: found.last, headings, missing: missingFrom(headings, layout) };
      // A row with only one heading may be the sheet's title.
      if (isComplete(candidate) && headings.length > 1) return candidate;
      if (scoreOf(candidate) > scoreOf(best)) best = candidate;
    }
  }
  return best;
}

/** Cells of the heading row, in or next to the table, that name no known column. */
function unknownColumns({ view, row, headings }: Candidate): number[] {
  const first = headings[0].column;
  const last = headings[headings.length - 1].column;
  return Array.from({ length: last - first + 3 }, (_, at) => first - 1 + at).filter(
    (column) =>
      column >= 0 &&
      !headings.some((known) => known.column === column) &&
      view.rows.slice(row, row + TOP_ROWS).some((cells) => !isBlank(cells?.[column])),
  );
}

/** A PivotTable has no column for a grade with no positions. That is allowed, unless a column may be that grade's, misspelt. */
function lacksOnlyGrades(candidate: Candidate): boolean {
  const { view, row, top, missing } = candidate;
  const mightBeOne = (column: number) =>
    ![top, row].some((at) => isOutsideGrade(view.row(at)[column]) || countsOtherwise(view.row(at)[column])) &&
    view.rows.slice(row + 1, row + TOP_ROWS).some((cells) => looksNumeric(cells?.[column]));
  const grades = GRADES.filter((grade) => missing.includes(grade)).length;
  return (
    view.table === "Authorizations" &&
    grades === missing.length &&
    grades <= GRADES.length - 2 &&
    !unknownColumns(candidate).some(mightBeOne)
  );
}

/** Words that could head a column. One with a run of digits could be an ID, in a sheet that has no headings. */
const headingsAt = (view: View, row: number): string[] =>
  view.row(row).flatMap((value) => (/\p{L}/u.test(textOf(value)) && !/\d{3}/.test(textOf(value)) ? textOf(value) : []));

/** Asks which of the columns that are not known hold what is `wanted`. */
export function askForColumns(view: View, wanted: readonly string[], candidate?: Candidate): Question | undefined {
  const isAllWords = (at: number) => headingsAt(view, at).length > 1 && !view.row(at).some(looksNumeric);
  const row = candidate?.row ?? view.rows.slice(0, TOP_ROWS).findIndex((_, at) => isAllWords(at));
  const known = candidate?.headings.map(({ column }) => textOf(view.row(row)[column])) ?? [];
  const headings = [...new Set(headingsAt(view, row))].filter((heading) => !known.includes(heading));
  return headings.length > 0 ? { about: "columns", wanted, headings } : undefined;
}

/**
 * The header of a table whose name a user might also give a sheet of their own. A sheet with hardly any of the headings is
 * taken to be the user's own, and is not an error.
 */
export function headerIfOurs(view: View | undefined, layout: Layout): Header | undefined {
  const candidate = view && bestCandidate(view, [layout]);
  if (!view) return undefined;
  if (view.location.name || (candidate?.headings.length ?? 0) > 1) return headerOf(view, [layout], candidate);
  const remedy = `If it is meant for the plan, give it the headings ${[...layout.required, ...(layout.optional ?? [])].join(", ")}; if not, rename it.`;
  view.warn(`starts a sheet that is not read. ${remedy}`, view.cell(0, 0));
  return undefined;
}

function refuse(view: View, layouts: readonly Layout[], candidate?: Candidate): undefined {
  const usual = [...needed(layouts[0]), ...(layouts[0].across === "years" ? ["1 to 30"] : [])].join(", ");
  const { layout = layouts[0], missing = layout.required } = candidate ?? {};
  const isExtract = view.table === "History" || view.table === "Authorizations";
  const question = isExtract && !layout.across ? askForColumns(view, missing, candidate) : undefined;
  const otherwise = question ? " Rename the columns, or say which is which on a Column Headings sheet." : "";
  const expected = `${view.table} needs the headings ${usual}.${otherwise}`;
  if (!candidate)
    return view.report("error", `starts a table with no headings that are known. ${expected}`, [view.corner], {
      question,
    });
  const { row, headings } = candidate;
  const twice = (key: Key) => headings.filter((other) => other.key === key).length > 1;
  const odd = headings.filter(({ key }) => twice(key) || (typeof key === "string" && !needed(layout).includes(key)));
  const suspects = [...unknownColumns(candidate), ...[...odd, headings[0]].map(({ column }) => column)];
  const cells = suspects.map((column) => candidate.view.cell(row, column));
  return view.report("error", `is in a row of headings that lacks ${missing.join(", ")}. ${expected}`, cells, {
    question,
  });
}

/** Accepts the candidate as the table's header, or says what is wrong with it. */
export function headerOf(
  view: View,
  layouts: readonly Layout[],
  candidate = bestCandidate(view, layouts),
): Header | undefined {
  if (!candidate || !(isComplete(candidate) || lacksOnlyGrades(candidate))) return refuse(view, layouts, candidate);
  const { row, top, headings, missing, layout } = candidate;
  const cell = (column: number) => candidate.view.cell(row, column);
  const read = new Map<Key, Heading>();
  const spares = new Map<Key, number>();
  for (const heading of [...headings].sort((a, b) => a.rank - b.rank)) {
    const { key, column, rank } = heading;
    const first = read.get(key);
    if (first?.rank === rank) {
      const remedy = "Rename one, or select the right table and choose Use selection.";
      const name = typeof key === "number" ? `year ${key}` : key;
      return view.error(`is a second heading for ${name}. ${remedy}`, cell(column), cell(first.column));
    }
    if (!first) read.set(key, heading);
    else if (!spares.has(key)) spares.set(key, column);
  }
  if (missing.length > 0) {
    const message = `starts headings with no ${missing.join(" or ")}, so there are taken to be no such positions. If there are, add the column.`;
    view.warn(message, cell(headings[0].column));
  }
  const columns = headings.filter((heading) => read.get(heading.key) === heading);
  return { layout, row, top, spares, columns: new Map(columns.map(({ key, column }) => [key, column])) };
}
