import { greatest } from "d3-array";
import { InputError } from "../../input/problems.ts";
import { address, type CellRef } from "../../model/address.ts";
import { isCap, isExact, isShift, type ExtraAwards, type OptionChange, type WhatIf } from "../../model/changes.ts";
import { allowedBy } from "../../model/commitments.ts";
import type { Corps } from "../../model/corps.ts";
import { isAboutSame, withCap, withExactly, withShift, type YearsAhead } from "../../model/option.ts";
import { entriesFrom } from "../../model/pipeline.ts";
import type { Commitment } from "../../model/years-ahead.ts";
import type { Planned } from "../../report/transition/planned.ts";
import { fy } from "../../report/words.ts";
import type { Context } from "../job.ts";

// Turns an option's changes into rows of the inputs.

function refuse(message: string, ...cells: readonly CellRef[]): never {
  throw new InputError([{ severity: "error", table: "What-ifs", message: `${address(cells[0])} ${message}`, cells }]);
}

/** A change that starts after the years that are shown would seem to do nothing. */
export function checkYears({ settings, inputs }: Context, { changes }: WhatIf): void {
  for (const { from = 1, cell } of changes)
    if (cell && from > settings.years)
      refuse(
        `is for ${fy(inputs.fiscalYear + from)}, but the plan ends in ${fy(inputs.fiscalYear + settings.years)}. Enter an earlier From, or raise Plan years.`,
        cell,
      );
}

function withNumber(ahead: YearsAhead, row: Commitment): YearsAhead {
  for (const other of ahead.commitments.filter((each) => each.rule !== "Exactly" && isAboutSame(each, row))) {
    const { least, most } = allowedBy([other]);
    if (row.count >= least && row.count <= most) continue;
    const allowed = `${row.count < least ? "at least" : "at most"} ${other.count}`;
    refuse(
      `makes it ${row.count}, but ${address(other.cell)} is committed to ${allowed}. Change one of them.`,
      row.cell,
      other.cell,
    );
  }
  return withExactly(ahead, row);
}

/**
 * The awards, and with an AOC its hires when they arrive. Its hires in the year after are the recommended plan's, so
 * that the larger class is not followed by another.
 */
function extraRows(corps: Corps, extra: ExtraAwards, { paths: [path] }: Planned): Commitment[] {
  const { source, aoc, amount, cell, from = 1 } = extra;
  if (amount === 0) return [];
  const forces = [...path.years, ...path.tail].map(({ force }) => force);
  const forceIn = (planYear: number) => forces[Math.min(planYear, forces.length) - 1];
  const exactly = { rule: "Exactly", cell, source } as const;
  const count = Math.round(forceIn(from).awards[source]) + amount;
  const awards: Commitment = { ...exactly, what: "Award", planYear: from, count };
  const { leadYears = 0, yield: share = 1 } = corps.sources?.[source] ?? {};
  const own = entriesFrom(corps, source).filter((index) => corps.entries[index].aoc === aoc);
  const index = greatest(own, (each) => forceIn(from + leadYears).hires[each]);
  if (index === undefined) return [awards];
  const entry = corps.entries[index];
  const hires = (planYear: number, more: number): Commitment => ({
    ...exactly,
    what: "Hire",
    aoc: entry.aoc,
    grade: entry.grade,
    year: entry.year,
    index,
    planYear,
    count: Math.round(forceIn(planYear).hires[index] + more),
  });
  const later = [hires(from + leadYears, amount * share), hires(from + leadYears + 1, 0)];
  // Where one entry point takes every arrival, the awards settle its hires.
  return entriesFrom(corps, source).length > 1 ? [awards, ...later] : [awards];
}

function withChange(ahead: YearsAhead, each: OptionChange): YearsAhead {
  if (isShift(each)) return withShift(ahead, each);
  if (isCap(each)) return withCap(ahead, each);
  if (!isExact(each)) return ahead;
  const { subject, amount: count, cell, from: planYear = 1 } = each;
  return withNumber(ahead, { ...subject, planYear, count, cell, rule: "Exactly" });
}

/** All of an option but its Confidence rows. It waits for the recommended plan only if it has extra awards. */
export async function withChanges(inputs: YearsAhead, { changes }: WhatIf, recommended: Promise<Planned>) {
  let ahead = changes.reduce(withChange, inputs);
  for (const each of changes)
    if (each.change === "Extra awards")
      ahead = extraRows(inputs.corps, each, await recommended).reduce(withNumber, ahead);
  return ahead;
}
