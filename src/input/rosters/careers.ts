import { emptyCells, placeOf } from "../../model/corps.ts";
import type { History } from "../../model/history.ts";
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

export function historyOf(careers: Careers, codes: readonly string[], fiscalYears: readonly number[]): History {
  const years = new Set(fiscalYears);
  const onHand = emptyCells(codes.length);
  const movements = new Map<string, { fiscalYear: number; from: number; to: number; count: number }>();
  const count = (fiscalYear: number, from: number, to: number) => {
    if (from === UNUSABLE || to === UNUSABLE || (from < 0 && to < 0)) return;
    if (!years.has(fiscalYear) || !years.has(fiscalYear - 1)) return;
    const key = `${fiscalYear} ${from} ${to}`;
    const movement = movements.get(key) ?? { fiscalYear, from, to, count: 0 };
    movement.count++;
    movements.set(key, movement);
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
  const place = (cell: number) => (cell < 0 ? undefined : placeOf(cell));
  // Sorted, so that the estimates do not depend on the order of the rows.
  const inOrder = [...movements.values()].sort((a, b) => a.fiscalYear - b.fiscalYear || a.from - b.from || a.to - b.to);
  return {
    codes,
    fiscalYears,
    onHand,
    movements: inOrder.map((each) => ({ ...each, from: place(each.from), to: place(each.to) })),
  };
}
