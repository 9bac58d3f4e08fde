import { namedImmaterial } from "../../model/corps.ts";
import { GRADES, YEARS_OF_SERVICE } from "../../model/grades.ts";
import { tidy } from "../table.ts";
import { ANY_AOC, type Fact } from "./snapshot.ts";

type Row = readonly (string | number | null)[];

/** A plan's inputs as plain tables, headings first, by the names of their sheets. A blank is null, as in JSON. */
export type InputTables = Readonly<Record<string, readonly Row[]>>;

type Input = Omit<Fact, "section">;

/** The row that a fact belongs in, and its column. */
type Placer = (fact: Input) => readonly [start: Row, heading: string | number] | undefined;

const place = ({ aoc = "", grade = "", year = 0 }: Input) => [aoc, grade, year];
const who = (fact: Input) => place(fact).slice(0, 2);

const byItem =
  (start: (fact: Input) => Row, headings: Readonly<Record<string, string | undefined>>): Placer =>
  (fact) => {
    const heading = headings[fact.item];
    return heading === undefined ? undefined : [start(fact), heading];
  };

const LAYOUTS: Readonly<Record<string, readonly [headings: Row, placer: Placer]>> = {
  Authorizations: [
    ["AOC", ...GRADES],
    ({ item, aoc = "", grade = "" }) => (item === "Authorized" ? [[aoc], grade] : undefined),
  ],
  Accessions: [
    ["AOC", "Grade", "Year", "Min", "Max", "Cost"],
    byItem(place, { "Entry point": "", "Hires Min": "Min", "Hires Max": "Max", "Cost of a hire": "Cost" }),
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
  ],
  Continuation: [
    ["AOC", "Grade", ...YEARS_OF_SERVICE],
    (fact) => (fact.item === "Continuation rate" ? [who(fact), fact.year ?? 0] : undefined),
  ],
  Limits: [["AOC", "Grade", "Min", "Max"], byItem(who, { "Limit Min": "Min", "Limit Max": "Max" })],
  Goals: [["Goal", "Weight"], byItem(({ grade = "" }) => [grade], { "Goal weight": "Weight" })],
  Transfers: [
    ["From", "Grade", "Year", "To", "Min", "Max", "Cost"],
    (fact) => {
      const [, to, heading = "Cost"] =
        /^Transfer rate to (.*) (Min|Max)$/.exec(fact.item) ?? /^Cost of a seat in (.*)$/.exec(fact.item) ?? [];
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
    byItem(({ item }) => [item.startsWith("Held") ? "Hold to fair shares" : "Fractional hires"], {
      "Fractional hires allowed": "Value",
      "Held to fair shares": "Value",
    }),
  ],
};

/** Facts leave out a Min or a rate of 0, which these tables need written. */
function withZeros(table: string, row: Row): Row {
  if (table === "Promotions") return row.map((value, at) => value ?? (at === 3 ? 0 : null));
  if (table !== "Continuation") return row;
  const [first, last] = [row.findIndex((value, at) => at > 1 && value !== null), row.findLastIndex(Boolean)];
  return row.slice(0, last + 1).map((value, at) => value ?? (at > first ? 0 : null));
}

/** The same inputs give the same tables, whatever order they were in. */
export function inputTables(facts: readonly Input[]): InputTables {
  const tables = Object.entries(LAYOUTS).map(([table, [headings, placer]]) => {
    const rows = new Map<string, (string | number | null)[]>();
    for (const fact of facts) {
      const [start, heading] = placer(fact) ?? [];
      if (!start) continue;
      const row = rows.get(JSON.stringify(start)) ?? headings.map((_, at) => start.at(at) ?? null);
      rows.set(JSON.stringify(start), row);
      if (heading) row[headings.indexOf(heading)] = tidy(fact.value);
    }
    const sorted = [...rows].sort(([a], [b]) => (a < b ? -1 : 1));
    return [table, [headings, ...sorted.map(([, row]) => withZeros(table, row))]] as const;
  });
  const all: InputTables = Object.fromEntries(tables);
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
