import { emptyCells, emptySourceCells, overSources, placeOf, sourcePlaceOf } from "../../model/corps.ts";
import type { History, Movement } from "../../model/history.ts";
import { UNUSABLE, type Careers, type RosterRecord } from "./records.ts";

// Follows each officer from roster to roster, and keeps only the counts.

/** Stands for the cell of an officer who is not on a roster. */
const NOWHERE = -3;

const idCell = ({ roster: { view, header }, row }: RosterRecord) => view.cell(row, header.columns.get("ID") ?? 0);

const warn = (message: string, at: RosterRecord, other: RosterRecord) =>
  at.roster.view.warn(message, idCell(at), idCell(other));

/** Excel turns 0168 into 168 unless its column is text, so the two are one officer unless they share a roster. */
export function rejoinUnpadded(careers: Careers): void {
  for (const [id, padded] of careers) {
    const bare = id[0] === "0" && /^\d+$/.test(id) && careers.get(id.replace(/^0+(?=\d)/, ""));
    if (!bare || bare.some(({ fiscalYear }) => padded.some((each) => each.fiscalYear === fiscalYear))) continue;
    const message =
      "is an ID that has lost its leading zeros, and is matched to the same number with them. To keep zeros, format the column as Text.";
    warn(message, bare[0], padded[0]);
    bare.push(...padded);
    careers.delete(id);
  }
}

/** Keeps one record a year. Two that disagree leave the officer's place that year unknown. */
function withoutDuplicates(career: RosterRecord[]): RosterRecord[] {
  const kept: RosterRecord[] = [];
  career.sort((a, b) => a.fiscalYear - b.fiscalYear);
  for (const record of career) {
    const last = kept.at(-1);
    if (last?.fiscalYear !== record.fiscalYear) kept.push(record);
    else {
      const outcome = last.cell === record.cell ? "It is counted once" : "The two disagree, so both are left out";
      warn(`is a duplicate of an ID in the same fiscal year. ${outcome}. Remove one.`, record, last);
      if (last.cell !== record.cell) last.cell = UNUSABLE;
    }
  }
  return kept;
}

/** Why a step from one roster to the next is not one that the model's flow can make. */
function faultIn(before: RosterRecord, after: RosterRecord): string | undefined {
  if (before.cell < 0 || after.cell < 0) return undefined;
  const from = placeOf(before.cell);
  const to = placeOf(after.cell);
  if (to.grade < from.grade) return "shows a demotion";
  if (to.grade > from.grade + 1) return "skips a grade";
  return to.year === from.year + 1 ? undefined : "skips or repeats a year of service";
}

/** Puts each career in order, with one record a year. */
export function dropDuplicates(careers: Careers): void {
  for (const [id, career] of careers) careers.set(id, withoutDuplicates(career));
}

/** Counts officers by fiscal year, and by the cells that they moved between. */
class Steps {
  private readonly byYear = new Map<number, Map<number, Map<number, number>>>();

  add(fiscalYear: number, from: number, to: number, count: number): void {
    const byOrigin = this.byYear.get(fiscalYear) ?? new Map<number, Map<number, number>>();
    const byDestination = byOrigin.get(from) ?? new Map<number, number>();
    if (byOrigin.size === 0) this.byYear.set(fiscalYear, byOrigin);
    if (byDestination.size === 0) byOrigin.set(from, byDestination);
    byDestination.set(to, count + (byDestination.get(to) ?? 0));
  }

  /** Sorted, so that the estimates do not depend on the order of the rows. */
  inOrder(): { fiscalYear: number; from: number; to: number; count: number }[] {
    const sorted = <Item>(items: Map<number, Item>) => [...items].sort(([a], [b]) => a - b);
    return sorted(this.byYear).flatMap(([fiscalYear, byOrigin]) =>
      sorted(byOrigin).flatMap(([from, byDestination]) =>
        sorted(byDestination).map(([to, count]) => ({ fiscalYear, from, to, count })),
      ),
    );
  }
}

/** The rosters as they are read with no sources, and by source if the records' cells have `sources`. */
export function historiesOf(
  careers: Careers,
  { codes, sources, fiscalYears }: Pick<History, "codes" | "sources" | "fiscalYears">,
): { overall: History; bySource?: History } {
  const shape = { specialties: codes, sources };
  const years = new Set(fiscalYears);
  const onHand = emptySourceCells(shape);
  const steps = new Steps();
  const cellsInSource = emptyCells(codes.length).length;
  const withoutSource = (cell: number) => (cell < 0 ? cell : cell % cellsInSource);
  const count = (fiscalYear: number, from: number, to: number) => {
    if (from === UNUSABLE || to === UNUSABLE || (from < 0 && to < 0)) return;
    if (!years.has(fiscalYear) || !years.has(fiscalYear - 1)) return;
    // Where the two rows give different sources, the step is the earlier one's.
    steps.add(fiscalYear, from, from < 0 || to < 0 ? to : from - withoutSource(from) + withoutSource(to), 1);
  };
  for (const career of careers.values()) {
    const last = career[career.length - 1];
    count(career[0].fiscalYear, NOWHERE, career[0].cell);
    count(last.fiscalYear + 1, last.cell, NOWHERE);
    if (last.fiscalYear === fiscalYears.at(-1) && last.cell >= 0) onHand[last.cell]++;
    for (let index = 1; index < career.length; index++) {
      const before = career[index - 1];
      const after = career[index];
      const adjacent = after.fiscalYear === before.fiscalYear + 1;
      if (!adjacent && !fiscalYears.some((year) => year > before.fiscalYear && year < after.fiscalYear)) continue;
      const fault = adjacent ? faultIn(before, after) : "skips a fiscal year";
      if (fault)
        warn(
          `${fault} since the officer's last row. That step is left out of the rates. Check both rows.`,
          after,
          before,
        );
      else count(after.fiscalYear, before.cell, after.cell);
    }
  }
  const place = (cell: number) => (cell < 0 ? undefined : sourcePlaceOf(shape, cell));
  const movementsIn = (counted: Steps): Movement[] =>
    counted.inOrder().map((each) => ({ ...each, from: place(each.from), to: place(each.to) }));
  const asPlaced = { codes, fiscalYears, onHand, movements: movementsIn(steps) };
  if (!sources) return { overall: asPlaced };
  const merged = new Steps();
  for (const step of steps.inOrder())
    merged.add(step.fiscalYear, withoutSource(step.from), withoutSource(step.to), step.count);
  return {
    overall: { codes, fiscalYears, onHand: overSources(shape, onHand), movements: movementsIn(merged) },
    bySource: { ...asPlaced, sources },
  };
}
