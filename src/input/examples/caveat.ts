import { cellOf, placeOf, type Corps } from "../../model/corps.ts";
import { parseGrade } from "../cells/words.ts";
import { example as specialist } from "./specialist-corps.ts";
import { example as transfers } from "./transfers.ts";

const CAVEATS = [
  [specialist, "Example only: its continuation rates are fitted to a published paper, and are not APPD's."],
  [transfers, "Example only: its continuation rates are invented."],
] as const;

/** A corps that still has most of an example's rates says so, whatever its sheets and AOCs have been renamed to. */
export function caveatOf({ continuation }: Corps): string | undefined {
  const held = new Set<string>();
  continuation.forEach((rate, cell) => {
    if (rate === 0) return;
    const { grade, year } = placeOf(cell);
    held.add(`${cellOf(0, grade, year)} ${rate}`);
  });
  return CAVEATS.find(([example]) => {
    const rows = example.find(({ table }) => table === "Continuation")?.entries ?? [];
    const rates = rows.flatMap(([, grade, ...years]) =>
      years.flatMap((rate = 1, at) => (rate === 1 ? [] : `${cellOf(0, parseGrade(grade) ?? 0, at + 1)} ${rate}`)),
    );
    return rates.filter((each) => held.has(each)).length > rates.length / 2;
  })?.[1];
}
