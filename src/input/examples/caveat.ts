import { cellOf, placeOf, type Corps } from "../../model/corps.ts";
import { parseGrade } from "../cells/words.ts";
import type { Example } from "../sheets/template.ts";
import { isTelltale, medicalRates } from "./medical-rates.ts";
import { example as specialist } from "./specialist-corps.ts";
import { example as transfers } from "./transfers.ts";

/** A rate with its grade and year, whatever its AOC and source. */
const markOf = (grade: number, year: number, rate: number | string): string => `${cellOf(0, grade, year)} ${rate}`;

function marksIn(example: Example): string[] {
  const rows = example.find(({ table }) => table === "Continuation")?.entries ?? [];
  return rows.flatMap(([, grade, ...years]) =>
    years.flatMap((rate = 1, at) => (rate === 1 ? [] : markOf(parseGrade(grade) ?? 0, at + 1, rate))),
  );
}

const medicalMarks = (): string[] =>
  medicalRates().flatMap(({ grade, first, rates }) =>
    rates.flatMap((rate, at) => (isTelltale(first + at, rate) ? markOf(parseGrade(grade) ?? 0, first + at, rate) : [])),
  );

const CAVEATS = [
  [
    () => marksIn(specialist),
    "Example only: its continuation rates are fitted to a published paper, and are not APPD's.",
  ],
  [() => marksIn(transfers), "Example only: its continuation rates are invented."],
  [medicalMarks, "Example only: its rates are invented, and are not the real Medical Corps'."],
] as const;

/** A corps that still has most of an example's rates says so, whatever its sheets and AOCs have been renamed to. */
export function caveatOf({ continuation }: Corps): string | undefined {
  const held = new Set<string>();
  continuation.forEach((rate, cell) => {
    if (rate === 0) return;
    const { grade, year } = placeOf(cell);
    held.add(markOf(grade, year, rate));
  });
  return CAVEATS.find(([marksOf]) => {
    const marks = marksOf();
    return marks.filter((mark) => held.has(mark)).length > marks.length / 2;
  })?.[1];
}
