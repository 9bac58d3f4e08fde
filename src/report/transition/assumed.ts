import { sum } from "d3-array";
import { address } from "../../model/address.ts";
import { listed } from "../../model/listed.ts";
import { entriesFrom } from "../../model/pipeline.ts";
import { sourcesAsListed } from "./classes.ts";
import { counted, fy } from "../words.ts";
import type { DatedStart } from "./delays.ts";

// What the years ahead assume about today, where the inputs do not say.

/** Warns of the classes that Students has no row for. */
export function studentWarnings({ corps, pipeline, unusedStudents, fiscalYear }: DatedStart): string[] {
  return sourcesAsListed(corps).flatMap(({ name, index }) => {
    const missing = pipeline[index].flatMap(({ enrolled, count }, year) =>
      enrolled === undefined ? { year: fy(fiscalYear + year + 1), count } : [],
    );
    const entries = entriesFrom(corps, index);
    if (missing.length === 0 || entries.length === 0) return [];
    const years = missing.map(({ year }) => year);
    const when =
      years.length > 2 && years.length === pipeline[index].length
        ? `${years[0]} to ${years[years.length - 1]}`
        : listed(years, Infinity);
    const blanks = entries.filter((entry) => corps.entries[entry].current === undefined).length;
    const basis =
      blanks === 0
        ? "Current hires"
        : blanks === entries.length
          ? "long-run hires"
          : "Current hires, or long-run ones where Current is blank";
    const arriving = counted(Math.round(missing[missing.length - 1].count), "graduate");
    const unused = unusedStudents
      .filter(({ source }) => source === index)
      .map((row) => `${fy(row.fiscalYear)} (${address(row.cell)})`);
    const instead =
      unused.length > 0 ? ` The number for ${listed(unused, 3, "more years")} is not used: check its year.` : "";
    return `Students has no row for ${name} in ${when}, so the plan assumes ${arriving} a year: its ${basis}. Enter those enrolled on Students.${instead}`;
  });
}

/** How today's officers were given a source, and taken to be in training. Empty if neither was needed. */
export function splitSentence({ onHand, splitBySource }: DatedStart): string {
  const sourceless = Math.round(splitBySource);
  const trainees = Math.round(sum(onHand.trainees));
  return [
    sourceless > 0 &&
      `Actual Inventory gives no source for ${counted(sourceless, "officer")}, so sources are shared out as in the objective force.`,
    trainees > 0 &&
      `It is assumed that today's force has ${counted(trainees, "trainee")}, going by who is in training at each year of service in the objective force.`,
  ]
    .filter(Boolean)
    .join(" ");
}
