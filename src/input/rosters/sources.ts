import { byCode, sourceCellOf } from "../../model/corps.ts";
import { GRADES } from "../../model/grades.ts";
import { meansAll, type Codes } from "../cells/codes.ts";
import { NOT_READ } from "../cells/unread.ts";
import { codeKey, textOf, wordOf } from "../cells/words.ts";
import { idOf } from "./ids.ts";
import { meansUnknown, type Careers, type RosterRecord } from "./records.ts";
import { remembered, type Roster } from "./roster.ts";

// The rosters' column of sources. A shifted column can put an ID or a name in it, so no message quotes one of its cells.

/** As `wordOf` gives them. Of several, the earlier pattern's column is read. */
const HEADINGS = [
  /^(sourceof(comm(ission(ing)?)?|accession|entry)|(comm(ission(ing)?)?|accession|entry)(source|src)|soc)(cd|code)?$/,
  /^source(cd|code)?$/,
];

function sourceColumnOf({ view, header }: Roster): number | undefined {
  if (header.columns.has("Source")) return header.columns.get("Source");
  const words = Array.from(view.row(header.row), wordOf);
  const isFree = (at: number) =>
    view.meanings.get(words[at]) !== NOT_READ && ![...header.columns.values()].includes(at);
  const columns = HEADINGS.map((heading) => words.findIndex((word, at) => heading.test(word) && isFree(at)));
  return columns.find((at) => at >= 0);
}

/** Makes the column one that is read, so that nobody is asked whether it says who counts, unless they have said so. */
export function withSourceColumn(roster: Roster): Roster {
  const { view, header } = roster;
  const at = sourceColumnOf(roster);
  if (at === undefined) return roster;
  const word = wordOf(view.row(header.row)[at]);
  if ([...view.meanings.keys()].some((key) => key.startsWith(word))) return roster;
  return { ...roster, header: { ...header, columns: new Map([...header.columns, ["Source", at]]) } };
}

/** The column on each sheet that has one. */
export type SourceColumns = ReadonlyMap<Roster, number>;

export function sourceColumnsIn(rosters: readonly Roster[]): SourceColumns {
  const columns = new Map<Roster, number>();
  for (const roster of rosters) {
    const at = sourceColumnOf(roster);
    if (at !== undefined) columns.set(roster, at);
  }
  return columns;
}

const valueOf = ({ roster, row }: RosterRecord, columns: SourceColumns) =>
  roster.view.row(row)[columns.get(roster) ?? -1];

/** A column with more values than this does not hold sources. */
const MOST_VALUES = 24;
/** A value that fewer officers share could be someone's name. */
const FEWEST_OFFICERS = 5;
/** The largest share of officers whose value may be rare, or may change, in a column that holds sources. */
const MOST_ODD = 0.1;

/** Not a number, a date, an address or "Smith, John". */
const isWordLike = (text: string): boolean => /^\p{L}[\p{L}\d &/()+_-]{0,39}$/u.test(text) && !/\d{3}/.test(text);

/** How many officers have each value, and how many have more than one. Nothing if there are too many values. */
function valuesIn(careers: Careers, columns: SourceColumns) {
  const values = new Map<string, { name: string; officers: number }>();
  const entryOf = remembered((value) => {
    const name = textOf(value);
    if (meansUnknown(name)) return undefined;
    const entry = values.get(codeKey(name)) ?? { name, officers: 0 };
    // Of two spellings, the same one is kept however the rows are sorted.
    if (name < entry.name) entry.name = name;
    values.set(codeKey(name), entry);
    return entry;
  });
  let officers = 0;
  let changed = 0;
  for (const career of careers.values()) {
    const own: { officers: number }[] = [];
    for (const record of career) {
      const entry = record.cell < 0 ? undefined : entryOf(valueOf(record, columns));
      if (entry && !own.includes(entry)) own.push(entry);
    }
    if (values.size > MOST_VALUES) return undefined;
    for (const entry of own) entry.officers++;
    if (own.length > 0) officers++;
    if (own.length > 1) changed++;
  }
  return { values: [...values.values()], officers, changed };
}

/** The sources that the rosters name, in order of name. Nothing, unless the column plainly holds a few that last. */
export function sourcesNamedIn(careers: Careers, columns: SourceColumns, codes: Codes): string[] | undefined {
  const found = valuesIn(careers, columns);
  if (!found) return undefined;
  const isOfAnotherColumn = (name: string) =>
    careers.has(idOf(name)) || codes.knows(name) || GRADES.some((grade) => grade === codeKey(name));
  const sources = found.values.filter(
    ({ name, officers }) =>
      officers >= FEWEST_OFFICERS && isWordLike(name) && !isOfAnotherColumn(name) && !meansAll(name),
  );
  const odd = found.values.reduce((all, value) => all + (sources.includes(value) ? 0 : value.officers), found.changed);
  if (sources.length < 2 || odd > MOST_ODD * found.officers) return undefined;
  return sources.map(({ name }) => name).sort(byCode);
}

export function warnOfUnusableColumn(columns: SourceColumns): void {
  for (const [{ view, header }, at] of columns) {
    const found = "heads a column that does not plainly hold a few sources, so it is not read.";
    view.warn(`${found} Check the column, or type the sources' names into Sources.`, view.cell(header.row, at));
  }
}

export function warnOfSheetsWithout(rosters: readonly Roster[], columns: SourceColumns): void {
  for (const { view, corner } of rosters.filter((roster) => !columns.has(roster))) {
    const found = "starts a roster that has no Source column, though others have one.";
    view.warn(`${found} Its officers have a source only if an earlier roster gives one. Add the column.`, corner);
  }
}

const NO_SOURCE = "so the row counts toward no source's rates";
const FAULTS = {
  blank: `gives no source, ${NO_SOURCE}. Enter the officer's source, if there is one.`,
  unknown: `is not one of the corps' sources, ${NO_SOURCE}. Correct it, or add the source to Sources.`,
  unknownLater: "is not one of the corps' sources, so the officer's earlier one is used. Correct it.",
  changed:
    "is not the source on the officer's last row, but a source stays with an officer. It is used from this roster on. Correct one of the two.",
};

/**
 * Turns each record's cell into its `sourceCellOf`, and says whether any has a source. A row with none takes the
 * officer's earlier one. It never takes a later one: only those who stayed have a later row, so rates would be too high.
 */
export function placeBySource(
  careers: Careers,
  columns: SourceColumns,
  { aocs, names, warns }: { aocs: number; names: readonly string[]; warns: boolean },
): boolean {
  const shape = { specialties: { length: aocs } };
  const firstCells = names.map((_, source) => sourceCellOf(shape, { aoc: 0, grade: 0, year: 1, source }));
  const sourceIn = remembered((value) => {
    const source = names.findIndex((name) => codeKey(name) === codeKey(textOf(value)));
    if (source >= 0) return source;
    return meansUnknown(textOf(value)) ? "blank" : "unknown";
  });
  const warn = (fault: keyof typeof FAULTS, ...records: RosterRecord[]) => {
    const cells = records.map(({ roster, row }) => roster.view.cell(row, columns.get(roster) ?? 0));
    if (warns && columns.has(records[0].roster)) records[0].roster.view.warn(FAULTS[fault], ...cells);
  };
  let anyHasSource = false;
  for (const career of careers.values()) {
    let source: number | undefined;
    let givenOn = career[0];
    for (const record of career) {
      if (record.cell < 0) continue;
      const given = sourceIn(valueOf(record, columns));
      if (typeof given === "number") {
        if (source !== undefined && given !== source) warn("changed", record, givenOn);
        source = given;
        givenOn = record;
      } else if (source === undefined) warn(given, record);
      else if (given === "unknown") warn("unknownLater", record, givenOn);
      if (source === undefined) continue;
      record.cell += firstCells[source];
      anyHasSource = true;
    }
  }
  return anyHasSource;
}
