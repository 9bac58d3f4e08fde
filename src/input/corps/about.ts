import { named, sourcePlaceOf, type Corps } from "../../model/corps.ts";

/** A `sourceCellOf` as a message names it: `(61H, HPSP, CPT, year 3)`. */
export function about(corps: Corps, sourceCell: number): string {
  const { aoc, source, grade, year } = named(corps, sourcePlaceOf(corps, sourceCell));
  return `(${aoc}, ${source === undefined ? "" : `${source}, `}${grade}, year ${year})`;
}
