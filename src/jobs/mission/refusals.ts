import { sum } from "d3-array";
import type { TransitionModel } from "../../analysis/transition/model.ts";
import type { Path } from "../../analysis/transition/path.ts";
import { InputError, type Problem } from "../../input/problems.ts";
import { address } from "../../model/address.ts";
import { allowedBy, entriesOf, isFirm } from "../../model/commitments.ts";
import type { Corps } from "../../model/corps.ts";
import { entriesFrom } from "../../model/pipeline.ts";
import type { Force } from "../../model/projection.ts";
import { TOLERANCE } from "../../model/rules.ts";
import type { Commitment } from "../../model/years-ahead.ts";
import { commitmentLabel, countFor, countedAs } from "../../report/transition/overruled.ts";
import { figure, fy } from "../../report/words.ts";

// An Exactly or At most row gives way to no rule, so one that the plan does not keep cannot be carried out at all.

function sourcesOf(corps: Corps, row: Commitment): number[] {
  if (row.what === "Award") return [row.source];
  return row.what === "Hire" ? entriesOf(corps, row).flatMap((index) => corps.entries[index].source ?? []) : [];
}

/** The other firm rows that draw on the same arrivals. */
function rivalsOf({ corps, commitments }: TransitionModel, row: Commitment): Commitment[] {
  const arrivalsOf = (each: Commitment) =>
    sourcesOf(corps, each).map((source) => {
      const lead = each.what === "Award" ? (corps.sources?.[source].leadYears ?? 0) : 0;
      return `${source} ${each.planYear + lead}`;
    });
  const own = arrivalsOf(row);
  return commitments.filter(
    (each) => each !== row && isFirm(each) && arrivalsOf(each).some((key) => own.includes(key)),
  );
}

function reasonFor(model: TransitionModel, row: Commitment, force: Force, isTooMany: boolean): string {
  const { corps } = model;
  const are = (count: number) =>
    `${figure(count)} ${count === 1 ? "is" : "are"}${row.planYear > 1 ? " expected to be" : ""}`;
  if (row.what === "Promote") {
    const others = force.belowZone[row.index] + force.aboveZone[row.index];
    const picked = `${are(others)} picked below or above the zone, at the rates in Promotions`;
    if (!isTooMany) return picked;
    return `only ${are(force.boardPools[row.index])} eligible${others > 0 ? ` in the zone. Another ${picked}` : ""}`;
  }
  const sources = sourcesOf(corps, row);
  const names = sources.map((source) => corps.sources?.[source].name).join(" and ");
  if (row.what === "Award") return `the hires that are set from ${names} need ${isTooMany ? "fewer" : "more"}`;
  const entries = sources.flatMap((source) => entriesFrom(corps, source));
  const arriving = `${are(sum(entries, (index) => force.hires[index]))} due from ${names} in that year`;
  if (!isTooMany) return `${arriving}, and no other AOC or grade can take the rest`;
  return `only ${arriving}${rivalsOf(model, row).length > 0 ? ", with the other rows that are set" : ""}`;
}

/** Refuses the rows that the plan could not keep. `fiscalYear` is that of the officers on hand. */
export function checkFirmRows(model: TransitionModel, paths: readonly Path[], fiscalYear: number): void {
  const problems = model.commitments.filter(isFirm).flatMap((row): Problem[] => {
    const { least, most } = allowedBy([row]);
    // Other years are in expected numbers, and are kept to the nearest officer.
    const tolerance = model.whole && row.planYear === 1 ? TOLERANCE : 0.5;
    const missed = paths
      .flatMap(({ years }) => years.at(row.planYear - 1) ?? [])
      .map(({ force }) => ({ force, count: countFor(model.corps, row, force) }))
      .find(({ count }) => count < least - tolerance || count > most + tolerance);
    if (!missed) return [];
    const isTooMany = missed.count < least;
    const rivals = rivalsOf(model, row);
    const asked = `${row.rule === "Exactly" ? "asks for" : "allows only"} ${countedAs(row.count, commitmentLabel(model.corps, row))}`;
    const remedy = `Enter ${isTooMany ? "no more than" : "at least"} ${figure(missed.count, 0)}, or remove ${rivals.length > 0 ? "one of the rows" : "the row"}.`;
    const message = `${address(row.cell)} ${asked} in ${fy(fiscalYear + row.planYear)}, but ${reasonFor(model, row, missed.force, isTooMany)}. ${remedy}`;
    return [{ severity: "error", table: "Commitments", message, cells: [row, ...rivals].map(({ cell }) => cell) }];
  });
  if (problems.length > 0) throw new InputError(problems);
}
