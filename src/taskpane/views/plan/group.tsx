import { useMemo } from "react";
import type { Goal } from "../../../model/grades.ts";
import type { Outlook } from "../../../report/outlook/outlook.ts";
import { CHANCE, WHOLE, show, tabulate } from "../../../report/table.ts";
import { capitalised, counted, fy, officersOf } from "../../../report/words.ts";
import { Pictures } from "../chart/pictures.tsx";
import { useCommonStyles } from "../common.tsx";
import { ResultTable } from "../table.tsx";

interface Props {
  readonly outlook: Outlook;
  readonly goal: Goal;
  readonly aoc?: string;
}

/** One AOC or the whole corps: its fan for the chosen grade, the same in numbers, and its year groups. */
export function GroupView({ outlook, goal, aoc }: Props) {
  const styles = useCommonStyles();
  const fan = useMemo(() => [outlook.fan(goal, aoc)], [outlook, goal, aoc]);
  const yearGroups = useMemo(() => [outlook.yearGroups(aoc)], [outlook, aoc]);
  const years = outlook.yearsOf(goal, aoc);
  const [{ positions: today }] = years;
  const positionsMove = years.some(({ positions }) => positions !== today);
  const table = tabulate(years, {
    note: positionsMove ? undefined : `For ${counted(Math.round(today), "position")} in every year.`,
    title: `${capitalised(officersOf(goal, aoc))}, year by year`,
    columns: [
      { key: "year", heading: "End of", value: ({ fiscalYear }) => fy(fiscalYear) },
      positionsMove && { key: "positions", heading: "Positions", format: WHOLE },
      { key: "officers", heading: "Expected", format: WHOLE },
      {
        key: "range",
        heading: "Likely range (90%)",
        format: WHOLE,
        value: ({ low, high }) => (low === undefined ? undefined : `${show(low, WHOLE)}–${show(high, WHOLE)}`),
      },
      { key: "chanceShort", heading: "Chance of a shortage", format: CHANCE },
    ],
  });
  return (
    <div className={styles.stack}>
      <h2 className={styles.heading}>{aoc ?? "The whole corps"}</h2>
      <Pictures figures={fan} withoutTable />
      <ResultTable table={table} untitled />
      <Pictures figures={yearGroups} />
    </div>
  );
}
