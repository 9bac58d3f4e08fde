import { group } from "d3-array";
import { namedImmaterial, yearsOfService } from "../../model/corps.ts";
import { GRADES } from "../../model/grades.ts";
import { tidy } from "../table.ts";
import { ANY_AOC, CAREER_LENGTH, USUAL_CAREER, type Fact } from "./snapshot.ts";

type Row = readonly (string | number | null)[];

/** A plan's inputs as plain tables, headings first, by the names of their sheets. A blank is null, as in JSON. */
export type InputTables = Readonly<Record<string, readonly Row[]>>;

type Input = Omit<Fact, "section">;

/** Gives the first cells of the row that a fact belongs in, and the heading of its column. */
type Placer = (fact: Input) => readonly [start: Row, heading: string | number] | undefined;

const place = ({ aoc = "", grade = "", year = 0 }: Input) => [aoc, grade, year];
const who = (fact: Input) => place(fact).slice(0, 2);
const withSource = (start: (fact: Input) => Row) => (fact: Input) =>
  fact.source === undefined ? start(fact) : [...start(fact), fact.source];

const byItem =
  (start: (fact: Input) => Row, headings: Readonly<Record<string, string | undefined>>): Placer =>
  (fact) => {
    const heading = headings[fact.item];
    return heading === undefined ? undefined : [start(fact), heading];
  };

/** A table's headings, where its facts go, and how to write the zeros that facts leave out. */
type Layout = readonly [headings: Row, placer: Placer, withZeros?: (row: Row, headings: Row) => Row];

const withZeroMin = (row: Row, headings: Row): Row =>
  row.map((value, at) => value ?? (at === headings.indexOf("Min") ? 0 : null));

/** Between a row's first and last rates, a blank is 0. */
function withZeroRates(row: Row): Row {
  const first = row.findIndex((value) => typeof value === "number");
  const last = Math.max(first, row.findLastIndex(Boolean));
  return row.slice(0, last + 1).map((value, at) => value ?? (at > first ? 0 : null));
}

/** The setting that each item stands for. */
const SETTINGS: Readonly<Record<string, string | undefined>> = {
  "Fractional hires allowed": "Fractional hires",
  "Held to fair shares": "Hold to fair shares",
};

const layoutsFor = (careerYears: number): Readonly<Record<string, Layout>> => ({
  Authorizations: [
    ["AOC", ...GRADES],
    ({ item, aoc = "", grade = "" }) => (item === "Authorized" ? [[aoc], grade] : undefined),
  ],
  Sources: [
    ["Source", "Credit", "Lead years", "Yield", "Cost", "Min", "Max"],
    byItem(({ source = "" }) => [source], {
      Credit: "Credit",
      "Lead years": "Lead years",
      Yield: "Yield",
      "Cost of an award": "Cost",
      "Awards Min": "Min",
      "Awards Max": "Max",
    }),
  ],
  Accessions: [
    ["AOC", "Grade", "Year", "Source", "Min", "Max", "Cost", "Training years"],
    byItem(withSource(place), {
      "Entry point": "",
      "Hires Min": "Min",
      "Hires Max": "Max",
      "Cost of a hire": "Cost",
      "Training years": "Training years",
    }),
  ],
  Promotions: [
    ["AOC", "Grade", "Year", "Min", "Max", "Target", "Below zone", "Above zone"],
    byItem(who, {
      "Board year": "Year",
      "Promotion rate Min": "Min",
      "Promotion rate Max": "Max",
      "Promotion rate Target": "Target",
      "Below zone rate": "Below zone",
      "Above zone rate": "Above zone",
    }),
    withZeroMin,
  ],
  Continuation: [
    ["AOC", "Grade", "Source", ...yearsOfService({ careerYears })],
    (fact) => (fact.item === "Continuation rate" ? [withSource(who)(fact), fact.year ?? 0] : undefined),
    withZeroRates,
  ],
  Limits: [["AOC", "Grade", "Min", "Max"], byItem(who, { "Limit Min": "Min", "Limit Max": "Max" })],
  Goals: [["Goal", "Weight"], byItem(({ grade = "" }) => [grade], { "Goal weight": "Weight" })],
  Transfers: [
    ["From", "Grade", "Year", "To", "Min", "Max", "Cost", "Training years"],
    (fact) => {
      const bound = /^Transfer rate to (.*) (Min|Max)$/.exec(fact.item);
      if (bound) return [[...place(fact), bound[1]], bound[2]];
      const [, heading = "", to] = /^(Cost|Training years)(?: of a seat)? in (.*)$/.exec(fact.item) ?? [];
      return to === undefined ? undefined : [[...place(fact), to], heading];
    },
  ],
  Costs: [["AOC", "Grade", "Cost"], byItem(who, { Cost: "Cost" })],
  Resources: [
    ["Resource", "Min", "Max"],
    ({ item }) => {
      const [, resource, heading = ""] = /^Resource (.*) (Min|Max)$/.exec(item) ?? [];
      return resource === undefined ? undefined : [[resource], heading];
    },
  ],
  Settings: [
    ["Setting", "Value"],
    ({ item }) => (SETTINGS[item] === undefined ? undefined : [[SETTINGS[item]], "Value"]),
  ],
});

/**
 * Leaves out the rates that a source reads from its AOC's row, so that a change of Credit is a change to Sources alone.
 * A source that has none of that row's rates gets a row of zeros.
 */
function withoutBorrowedRates(facts: readonly Input[]): Input[] {
  const rates = facts.filter(({ item }) => item === "Continuation rate");
  const rowKey = ({ aoc, grade, source }: Input) => JSON.stringify([aoc, grade, source]);
  const text = (row: readonly Input[] = []) => row.map(({ year, value }) => `${year} ${tidy(value)}`).join();
  const rows = group(rates, rowKey);
  const shared = [...rows.values()].filter(([{ source }]) => source === undefined);
  for (const { source } of facts.filter(({ item }) => item === "Yield")) {
    const credit = facts.find((fact) => fact.item === "Credit" && fact.source === source)?.value ?? 0;
    for (const row of shared) {
      const borrowed = row.flatMap(({ year = 0, ...rest }) => (year > credit ? { ...rest, year: year - credit } : []));
      const key = rowKey({ ...row[0], source });
      if (text(rows.get(key)) === text(borrowed)) rows.delete(key);
      else if (!rows.has(key)) rows.set(key, [{ ...borrowed[0], source, value: 0 }]);
    }
  }
  return [...facts.filter(({ item }) => item !== "Continuation rate"), ...[...rows.values()].flat()];
}

/** Columns that are left out where they are blank, since the tables that earlier releases stored do not have them. */
const SELDOM: Row = ["Source", "Training years"];

function withoutBlankColumns([headings, ...rows]: readonly Row[]): Row[] {
  const isKept = headings.map((heading, at) => !SELDOM.includes(heading) || rows.some((row) => row[at]));
  return [headings, ...rows].map((row) => row.filter((_, at) => isKept[at]));
}

/** The same inputs give the same tables, whatever order they were in. */
export function inputTables(inputs: readonly Input[]): InputTables {
  const facts = withoutBorrowedRates(inputs);
  const careerYears = facts.find(({ item }) => item === CAREER_LENGTH)?.value ?? USUAL_CAREER;
  const tables = Object.entries(layoutsFor(careerYears)).map(([table, [headings, placer, withZeros]]) => {
    const rows = new Map<string, (string | number | null)[]>();
    for (const fact of facts) {
      const [start, heading] = placer(fact) ?? [];
      if (!start) continue;
      const row = rows.get(JSON.stringify(start)) ?? headings.map((_, at) => start.at(at) ?? null);
      rows.set(JSON.stringify(start), row);
      if (heading) row[headings.indexOf(heading)] = tidy(fact.value);
    }
    const sorted = [...rows].sort(([a], [b]) => (a < b ? -1 : 1));
    const filled = sorted.map(([, row]) => withZeros?.(row, headings) ?? row);
    return [table, withoutBlankColumns([headings, ...filled])] as const;
  });
  const all: InputTables = Object.fromEntries(tables.filter(([table, rows]) => table !== "Sources" || rows.length > 1));
  const said = new Map(facts.flatMap(({ item, aoc = "", value }) => (item === ANY_AOC ? [[aoc, value > 0]] : [])));
  return said.size > 0 ? withKinds(all, said) : all;
}

/** Spells out which rows of Authorizations are immaterial, so that it does not depend on the other tables. */
export function withKinds(tables: InputTables, said: ReadonlyMap<string, boolean> = new Map()): InputTables {
  const [headings, ...rows] = tables.Authorizations;
  if (headings.includes("Kind")) return tables;
  const kindOf = (code: string) => ((said.get(code) ?? namedImmaterial(code)) ? "Immaterial" : "AOC");
  return { ...tables, Authorizations: [[...headings, "Kind"], ...rows.map((row) => [...row, kindOf(String(row[0]))])] };
}
