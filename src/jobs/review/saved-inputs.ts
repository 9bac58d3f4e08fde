import { groups, max } from "d3-array";
import { yearsOfService } from "../../model/corps.ts";
import { GRADES, MAX_YEARS } from "../../model/grades.ts";
import { inputTables, type InputTables } from "../../report/what-if/input-tables.ts";
import { ON_HAND } from "../../report/what-if/mission-facts.ts";
import type { Fact } from "../../report/what-if/snapshot.ts";
import { CHANCE, COMMITMENT, SETTING, STUDENTS } from "../what-if/ahead-facts.ts";

// From a saved plan's facts back to input tables, for a plan that starts in any later year.

type Row = InputTables[string][number];

/** What a dated row is about, whatever its year. */
const subjectOf = ({ item, aoc, grade }: Fact): string => `${item.replace(/ (Min|Max)$/, "")}|${aoc}|${grade}`;

/**
 * The facts that still apply after `fiscalYear`. Past commitments and classes are gone. Any other row holds from its
 * year on, so the latest of those that have begun is dated next year.
 */
export function stillApplying(facts: readonly Fact[], fiscalYear: number): Fact[] {
  const first = fiscalYear + 1;
  const begun = facts.filter((fact) => (fact.fiscalYear ?? Infinity) <= first);
  const bySubject = new Map(groups(begun, subjectOf));
  return facts.flatMap((fact) => {
    if (fact.fiscalYear === undefined || fact.fiscalYear >= first) return fact;
    if (fact.item === STUDENTS || fact.item.startsWith(COMMITMENT)) return [];
    const rivals = bySubject
      .get(subjectOf(fact))
      ?.filter(({ future }) => future === undefined || future === fact.future);
    return max(rivals ?? [], (each) => each.fiscalYear) === fact.fiscalYear ? { ...fact, fiscalYear: first } : [];
  });
}

/** A row for each `start`, with the value of each fact that belongs under one of `columns` after it. */
function rowsOf(
  facts: readonly Fact[],
  start: (fact: Fact) => readonly (string | number | null | undefined)[],
  columns: readonly (string | number)[],
  columnOf: (fact: Fact) => string | number | undefined,
): Row[] {
  return groups(facts, (fact) => JSON.stringify(start(fact))).map(([, own]) => [
    ...start(own[0]).map((value) => value ?? null),
    ...columns.map((column) => own.find((fact) => columnOf(fact) === column)?.value ?? null),
  ]);
}

const lastWord = ({ item }: Fact) => item.split(" ").at(-1);

/** The tables of a plan from the end of `fiscalYear`. Current and Stay near plan are not in them. */
export function tablesOf(all: readonly Fact[], fiscalYear: number): InputTables {
  const longRun = inputTables(all.filter(({ section }) => section === "Input"));
  const facts = stillApplying(
    all.filter(({ section }) => section === "Start" || section === "Ahead"),
    fiscalYear,
  );
  const of = (start: string) => facts.filter(({ item }) => item.startsWith(start));
  const planYear = (fact: Fact) => (fact.fiscalYear ?? NaN) - fiscalYear;
  const source = <Value>(value: Value) => ("Sources" in longRun ? [value] : []);
  const years = yearsOfService({ careerYears: max(of(ON_HAND), ({ year }) => year) ?? MAX_YEARS });
  const withDated = (
    [headings, ...rows]: readonly Row[],
    dated: readonly Fact[],
    start: (fact: Fact) => Row,
  ): Row[] => [
    ["Plan year", ...headings],
    ...rows.map((row) => [null, ...row]),
    ...rowsOf(dated, (fact) => [planYear(fact), ...start(fact)], ["Min", "Max"], lastWord),
  ];
  const tables: InputTables = {
    Limits: withDated(longRun.Limits, of("Limit "), ({ aoc = "", grade = "" }) => [aoc, grade]),
    Resources: withDated(longRun.Resources, of("Resource "), ({ item }) => [item.split(" ").slice(1, -1).join(" ")]),
    Settings: [
      ...longRun.Settings,
      ["Fiscal year", fiscalYear],
      ...of(SETTING).map(({ item, value }) => [item.slice(SETTING.length), value]),
    ],
    "Actual Inventory": [
      ["AOC", "Grade", ...source("Source"), ...years],
      ...rowsOf(
        of(ON_HAND),
        (fact) => [fact.aoc, fact.grade, ...source(fact.source)],
        years,
        ({ year }) => year,
      ),
    ],
    Students: [
      ["Source", "Fiscal year", "Number"],
      ...of(STUDENTS).map((fact) => [fact.source ?? null, fact.fiscalYear ?? null, fact.value]),
    ],
    "Future Authorizations": [
      ["Plan year", "Future", "Chance", "AOC", ...GRADES],
      ...rowsOf(
        of("Authorized"),
        (fact) => [planYear(fact), fact.future, undefined, fact.aoc],
        GRADES,
        ({ grade }) => grade,
      ),
      ...of(CHANCE).map(({ future = "", value }) => [1, future, value]),
    ],
    Commitments: [
      ["Plan year", "What", "Rule", "AOC", "Grade", "Year", ...source("Source"), "Number"],
      ...of(COMMITMENT).map((fact) => {
        const place = [fact.aoc, fact.grade, fact.year, ...source(fact.source)].map((value) => value ?? null);
        return [planYear(fact), ...fact.item.slice(COMMITMENT.length).split(", "), ...place, fact.value];
      }),
    ],
    Separations: [
      ["AOC", "Grade", "First year", "Last year", "Max", "Weight"],
      ...rowsOf(of("Separation "), ({ aoc, grade, year }) => [aoc, grade, year, year], ["Max", "Weight"], lastWord),
    ],
  };
  return { ...longRun, ...Object.fromEntries(Object.entries(tables).filter(([, rows]) => rows.length > 1)) };
}
