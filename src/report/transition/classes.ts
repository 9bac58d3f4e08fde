import { group } from "d3-array";
import type { Corps, Source } from "../../model/corps.ts";
import { listed } from "../../model/listed.ts";
import { entriesFrom, hiresBySource } from "../../model/pipeline.ts";
import { totalOf } from "../plan/decisions.ts";
import { WHOLE, signed, tabulate, type Table } from "../table.ts";
import { figure, fy } from "../words.ts";
import { countsOf, missionOf, yearName, type Planned } from "./planned.ts";

// The classes that are in school already, and next year's awards.

/** The sources in the user's order, each with its index. */
export const sourcesAsListed = ({ sources = [] }: Corps) =>
  sources.map((source, index) => ({ ...source, index })).sort((a, b) => a.position - b.position);

/** With no lead years and a full yield, a source's awards are only its hires by another name. */
export const awardsDiffer = (source: Pick<Source, "leadYears" | "yield">): boolean =>
  source.leadYears > 0 || source.yield < 1;

/** A class is thin if it is under the long-run number by both of these. */
const THIN = { officers: 3, share: 0.15 };

export function classesOf({ model: { corps, pipeline, scenarios }, fiscalYear }: Planned) {
  const steadyHires = hiresBySource(corps, scenarios[0].steady.hires);
  return sourcesAsListed(corps)
    .filter(({ index }) => entriesFrom(corps, index).length > 0)
    .flatMap(({ name, index }) =>
      pipeline[index].map(({ count, enrolled }, year) => {
        const steady = steadyHires[index];
        const thin = enrolled !== undefined && steady - count >= Math.max(THIN.officers, THIN.share * steady);
        return { source: name, fiscalYear: fiscalYear + year + 1, enrolled, count, steady, thin };
      }),
    );
}

export function thinSentence(planned: Planned): string {
  const thin = classesOf(planned).filter((each) => each.thin);
  return [...group(thin, ({ source }) => source)]
    .map(([source, own]) => {
      const years = listed(
        own.map(({ fiscalYear }) => fy(fiscalYear)),
        Infinity,
      );
      const least = Math.min(...own.map(({ count }) => count));
      const fewest = least < 0.5 ? "nobody" : `about ${figure(least, 0)}`;
      const against = `against ${figure(own[0].steady, 0)} a year in the long run`;
      return own.length === 1
        ? `The ${years} class from ${source} is thin: ${fewest} will arrive, ${against}.`
        : `The classes from ${source} are thin in ${years}. The smallest brings ${fewest}, ${against}.`;
    })
    .join(" ");
}

/** None for a corps with no lead years. */
export function classTables(planned: Planned): Table[] {
  const rows = classesOf(planned);
  if (rows.length === 0) return [];
  const notes = [
    "No award can change these classes now. The nearer a class is to graduating, the fewer of it are still expected to drop out.",
    rows.some(({ thin }) => thin) && "Shaded: a thin class.",
    rows.some(({ enrolled }) => enrolled === undefined) && "Where Enrolled is blank, the number to arrive is assumed.",
  ];
  const table = tabulate(rows, {
    title: "Classes in school",
    note: notes.filter(Boolean).join(" "),
    row: ({ thin }) => ({ look: thin ? "attention" : undefined }),
    columns: [
      { key: "source", heading: "Source" },
      { key: "due", heading: "Due in", value: ({ fiscalYear }) => fy(fiscalYear) },
      { key: "enrolled", heading: "Enrolled", format: WHOLE },
      { key: "count", heading: "Expected to arrive", format: WHOLE },
      { key: "steady", heading: "Long run", format: WHOLE },
      {
        key: "difference",
        heading: "Over or under",
        format: signed(WHOLE),
        detail: true,
        value: ({ count, steady }) => Math.round(count) - Math.round(steady),
      },
    ],
  });
  return [table];
}

/** Next year's awards, each with the fiscal year in which its officers `arrive`. */
export function awardsOf(planned: Planned, force = missionOf(planned)) {
  const { corps, scenarios } = planned.model;
  const hires = hiresBySource(corps, force.hires);
  return sourcesAsListed(corps).map(({ name, index, leadYears, yield: share }) => ({
    source: name,
    count: force.awards[index],
    arrive: planned.fiscalYear + 1 + leadYears,
    expected: leadYears > 0 ? share * force.awards[index] : hires[index],
    steady: scenarios[0].steady.awards[index],
    differsFromHires: awardsDiffer({ leadYears, yield: share }),
  }));
}

/** A sentence for each year of arrival, the latest first. */
export function awardSentences(planned: Planned): string[] {
  const nextYear = planned.fiscalYear + 1;
  const awards = awardsOf(planned)
    .filter(({ differsFromHires, count, arrive }) => differsFromHires && (count >= 0.05 || arrive > nextYear))
    .sort((a, b) => b.arrive - a.arrive);
  return [...group(awards, ({ arrive }) => arrive)].map(([arrive, own]) => {
    const each = own.map(({ source, count }) => `${figure(count)} ${source} ${count === 1 ? "award" : "awards"}`);
    const expected = figure(totalOf(own.map((award) => award.expected)));
    const purpose =
      arrive > nextYear ? `for officers who arrive in ${fy(arrive)}` : `to bring ${expected} of the year's hires`;
    return `Make ${listed(each, Infinity)}, ${purpose}.`;
  });
}

/** Nothing if nobody graduates next year. */
export function graduatesSentences(planned: Planned): string[] {
  const classes = classesOf(planned).filter(
    ({ fiscalYear, count }) => fiscalYear === planned.fiscalYear + 1 && count >= 0.05,
  );
  if (classes.length === 0) return [];
  const all = totalOf(classes.map(({ count }) => count));
  const each = classes.map(({ source, count }) => `${figure(count)} from ${source}`);
  const from = classes.length > 1 ? `: ${listed(each, Infinity)}` : `, from ${classes[0].source}`;
  return [`The hires include ${figure(all)} ${all === 1 ? "graduate" : "graduates"} to place${from}.`];
}

/** None for a corps whose awards are the same as its hires. */
export function awardTables(planned: Planned): Table[] {
  const rows = awardsOf(planned).filter(({ differsFromHires }) => differsFromHires);
  if (rows.length === 0) return [];
  const table = tabulate(rows, {
    title: `Awards in ${yearName(planned, 1)}`,
    note: "An award is a scholarship, a place in a school or an offer. Its AOC is chosen when the officer arrives.",
    columns: [
      { key: "source", heading: "Source" },
      { key: "arrive", heading: "To arrive in", value: ({ arrive }) => fy(arrive) },
      { key: "count", heading: "Award", format: countsOf(planned) },
      { key: "expected", heading: "Expected to arrive", format: countsOf(planned) },
      { key: "steady", heading: "Long run", format: countsOf(planned) },
    ],
  });
  return [table];
}
