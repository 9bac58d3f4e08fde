import { Program, joined, scaled, sumOf, type Name } from "../../solver/program.ts";
import { departuresFromSteady, misses, releases } from "./costs.ts";
import { holdKnownLosses, holdMeans, holdRamp } from "./holds.ts";
import { upTo, type TransitionModel } from "./model.ts";
import type { Terms } from "./terms.ts";
import { RANKS, Years, columnsIn } from "./years.ts";

function addOutlook(program: Program, model: TransitionModel, terms: Terms, yielding: boolean) {
  const years = new Years(program, model, terms, yielding);
  const [planYears, withTail] = [upTo(model.years), upTo(terms.years.length)];
  const steadiness = joined(planYears.map((year) => departuresFromSteady(years, year)));
  const cost = joined([
    ...withTail.map((year) => misses(years, year)),
    ...planYears.map((year) => releases(years, year)),
    steadiness,
  ]);
  for (const year of planYears) {
    holdMeans(years, year);
    holdKnownLosses(years, year);
    holdRamp(years, year);
  }
  return { linking: years.finish(), columns: years.columns, yields: years.yields, steadiness, cost };
}

/** Every outlook but the first has its number at the end of its names. */
export const suffixOf = (outlook: number): Name => (outlook > 0 ? [`f${outlook + 1}`] : []);

export const sameAs = ({ columns }: Program, column: number): Name => ["same", ...columns[column].name];

/** The expected cost over the outlooks, with the same decisions in each until the future is known. */
export function transitionProgram(model: TransitionModel, terms: readonly Terms[], yielding: boolean) {
  const program = new Program();
  const outlooks = terms.map((each, index) =>
    program.suffixing(suffixOf(index), () => addOutlook(program, model, each, yielding)),
  );
  const [shared, ...copies] = outlooks.map(({ columns }) => columns.slice(0, model.knownIn - 1).flatMap(columnsIn));
  for (const copy of copies) {
    copy.forEach((column, index) =>
      program.addRow(
        sameAs(program, column),
        { columns: [column, shared[index]], factors: [1, -1] },
        { lower: 0, upper: 0 },
      ),
    );
  }
  const chances = terms.map(({ outlook }) => (terms.length > 1 ? outlook.chance : 1));
  return {
    program,
    outlooks,
    /** The decisions before the future is known. */
    shared,
    yielding,
    /** The rows of the whole corps. Without them, only transfers join one AOC to another. */
    linking: outlooks.flatMap(({ linking }) => linking),
    objective: joined(outlooks.map(({ cost }, index) => scaled(cost, chances[index]))),
    yielded: RANKS.map((rank) => sumOf(outlooks.flatMap(({ yields }) => yields[rank]))),
  };
}

export type TransitionProgram = ReturnType<typeof transitionProgram>;
