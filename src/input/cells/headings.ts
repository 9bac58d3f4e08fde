import { GRADES, MAX_YEARS } from "../../model/grades.ts";
import type { Value } from "../../workbook/workbook.ts";
import type { Meanings, View } from "./view.ts";
import { isBlank, looksNumeric, parseBand, parseCounter, parseMarkedGrade, textOf, wordOf } from "./words.ts";

// Recognises column headings.

const DATE = "(dt|date)?";
const AUTHORIZED = /^(auth?|au|authori[sz]ed|authori[sz]ations?)(str|strength|positions|qty)?$/;
const NOT_AUTHORIZED = /^(req|rq|reqd|required|requirements?|asgn?d?|assigned|oh|onhand|fill|filled)(str|strength)?$/;

/** The other names that each heading goes by. Where a table has two of them, the earlier pattern's is read. */
const ALIASES: Readonly<Record<string, readonly RegExp[] | undefined>> = {
  AOC: [
    /^(aocs?|aoccode|specialty|speciality|areaofconcentration)$/,
    /^(p|pri|primary)(aoc|specialty)(cd|code)?$|^(aoccd|aocmos|mosaoc)$/,
    /^(posco|pos(ition)?(cd|code)|(c|control|d|duty)aoc|p?mos|rowlabels)$/,
  ],
  Grade: [
    /^(grade|paygrade|tograde)$/,
    /^(gr|grd|paygrd|(pay)?(grade|grd)(cd|code))$/,
    /^(rank|rnk)(cd|code|ab|abbr)?$/,
  ],
  Year: [
    /^(year|yr|yos|years?ofservice|serviceyear|boardyear|entryyear)$/,
    /^(afcs|tafcs|ycs|yocs|(years?of)?commissionedservice)(yrs|years)?$/,
    /^(tis|afs|tafms|timeinservice|years|serviceyears)(yrs|years)?$/,
    new RegExp(`^(basd|basicactiveservice|(active)?servicedate|svcdt|tafcsd|adsd)${DATE}$`),
  ],
  Min: [/^(min|minimum|floor)(rate|share|hires|awards)?$/],
  Max: [/^(max|maximum|cap|ceiling)(rate|share|hires|awards)?$/],
  Target: [/^target(rate)?$/],
  "Below zone": [/^(below(the)?zone|bz)(rate)?$/],
  "Above zone": [/^(above(the)?zone|az)(rate)?$/],
  Current: [/^current(hires|rate|opportunity|share)?$/],
  Cost: [/^((yearly|annual|unit)?costs?|costper(hire|seat|officer|year|award))$/],
  Future: [/^future(name)?$/],
  Chance: [/^(chance|probability|likelihood)$/],
  Number: [/^(number|count|officers)$/, /^((numberof)?students|(number)?enrolled)$/],
  Source: [/^source(name)?$/, /^(sources|(accession|commission(ing)?)source|sourceof(commission|entry)|soc)$/],
  Credit: [/^(years?of)?(constructive|entrygrade)?(service)?credit(years|yrs)?$/],
  "Lead years": [/^lead(time)?(years?|yrs)?$/],
  Yield: [/^yield(rate)?$/],
  "Training years": [/^((training|residency)(years?|yrs)|years?(of|in)training)$/],
  "Fiscal year": [/^(fy|fiscalyear)(due)?$/, /^(year|(due|grad|graduation|class)(year|fy)?)$/],
  Resource: [/^resources?$/],
  From: [/^from(aoc)?$/],
  To: [/^to(aoc)?$/],
  Rate: [/^((continuation)?rate|continuation|value)$/, /^retention(rate)?$/, /^(loss(es)?|attrition)(rate)?$/],
  SD: [/^(sd|standarddeviation|stdev|continuationsd|rate|value)$/],
  Officers: [/^(officers|count|onhand|inventory|strength|number|value)$/],
  Authorized: [AUTHORIZED, /^(positions|billets|spaces|count|qty|quantity|number)$/, /^total$/],
  FY: [
    /^(fy|fiscalyear)$/,
    new RegExp(`^(snap(shot)?|asof|extract|yearend|fye)${DATE}$|^(file|report|roster|run)(dt|date)$`),
    /^date$/,
  ],
  ID: [/^(id|officerid|personid)$/, /^dodid(n|no|number)?$/, /^edipi$/, /^(empl|employee)id$/],
};

/** Columns are known by their usual heading; a column for one year of service, by that year. */
export type Key = string | number;

export interface Layout {
  readonly required: readonly string[];
  readonly optional?: readonly string[];
  /** Optional, and so rarely used that an unknown column of numbers is not taken for one of these, misspelt. */
  readonly seldom?: readonly string[];
  /** One column per year of service, or per grade with perhaps totals beside them. */
  readonly across?: "years" | "grades";
  /** In place of a heading's usual other names. */
  readonly aliases?: typeof ALIASES;
}

export interface Heading {
  readonly key: Key;
  readonly column: number;
  /** Where two headings name the same column, the one with the lower rank is read. */
  readonly rank: number;
}

/** The key of a column such as O3E, which adds to its grade's. */
export const marked = (grade: string): string => `${grade} (marked)`;

function keyAcross(value: Value, across: Layout["across"]): Key | undefined {
  if (across === "grades") {
    const grade = parseMarkedGrade(value);
    return grade === undefined ? parseBand(value) : marked(GRADES[grade]);
  }
  const year = across === "years" ? (parseCounter(value) ?? -1) : -1;
  return year >= 0 && year <= MAX_YEARS ? year : undefined;
}

function meaningOf(value: Value, layout: Layout, meanings?: Meanings): Omit<Heading, "column"> | undefined {
  const { required, optional = [], seldom = [], across } = layout;
  const keys = [...required, ...optional, ...seldom];
  const said = meanings?.get(wordOf(value));
  if (said !== undefined) {
    const known = meaningOf(said, layout);
    return known && { ...known, rank: -1 };
  }
  // Neither a PivotTable's "Sum of" nor a unit in brackets, as in "Min (%)", is part of the name.
  const bare = typeof value === "string" ? textOf(value).replace(/^sum of /i, "") : value;
  const words = /^count of /i.test(textOf(value))
    ? ["count"]
    : [wordOf(bare), wordOf(textOf(bare).replace(/\(.*\)/, ""))];
  for (const key of keys) {
    const rank = (layout.aliases?.[key] ?? ALIASES[key])?.findIndex((alias) => words.some((word) => alias.test(word)));
    if (rank === undefined ? words.includes(wordOf(key)) : rank >= 0) return { key, rank: rank ?? 0 };
  }
  const key = keyAcross(bare, across);
  return key === undefined ? undefined : { key, rank: 0 };
}

export const keyOf = (value: Value, layout: Layout, meanings?: Meanings): Key | undefined =>
  meaningOf(value, layout, meanings)?.key;

const inRow = (view: View, row: number, layout: Layout): Heading[] =>
  view.row(row).flatMap((value, column) => {
    const meaning = isBlank(value) ? undefined : meaningOf(value, layout, view.meanings);
    return meaning ? [{ ...meaning, column }] : [];
  });

/** Whether a heading says that its column counts something other than authorized positions, as REQ does. */
export const countsOtherwise = (value: Value): boolean => NOT_AUTHORIZED.test(wordOf(value));

/** The text over a column, which a merge leaves in the first of its columns. */
function over(cells: readonly Value[], column: number): Value {
  let at = column;
  while (at > 0 && isBlank(cells[at])) at--;
  return cells[at];
}

/**
 * A document gives each grade twice or more, as required and as authorized. AUTH may stand under the grade, beside it
 * in one cell, or over a run of grades. Returns the authorized columns, if there is any such word.
 */
function authorizedColumns(view: View, row: number): Heading[] | undefined {
  const [above, own, below] = [row - 1, row, row + 1].map((at) => view.row(at));
  const says = (value: Value) => AUTHORIZED.test(wordOf(value));
  const twoRows = below.some(says) && !below.some(looksNumeric);
  const headings = Array.from({ length: Math.max(own.length, below.length) }, (_, column): Heading[] => {
    const words = textOf(twoRows ? over(own, column) : own[column]).split(/[ _]/);
    const key = keyAcross(words.filter((word) => !says(word)).join(" "), "grades");
    const authorized = twoRows ? says(below[column]) : words.some(says) || says(over(above, column));
    return key !== undefined && authorized ? [{ key, column, rank: -1 }] : [];
  }).flat();
  return headings.length > 0 ? headings : undefined;
}

/** The headings that a row has, and the last row that they take up. */
export function headingsIn(view: View, row: number, layout: Layout): { headings: Heading[]; last: number } {
  const authorized = layout.across === "grades" ? (authorizedColumns(view, row) ?? []) : [];
  const own = inRow(view, row, layout).filter(({ key }) => !authorized.some((each) => each.key === key));
  own.push(...authorized);
  if (own.length === 0) return { headings: own, last: row };
  const twoRows = authorized.some(({ column }) => AUTHORIZED.test(wordOf(view.row(row + 1)[column])));
  // A heading merged over two rows has its text in the upper one.
  const merged = [...inRow(view, row - 1, layout), ...(twoRows ? inRow(view, row + 1, layout) : [])].filter(
    ({ key, column }) =>
      typeof key === "string" && isBlank(view.row(row)[column]) && !own.some((other) => other.key === key),
  );
  return { headings: [...own, ...merged].sort((a, b) => a.column - b.column), last: twoRows ? row + 1 : row };
}
