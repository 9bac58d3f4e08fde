import { flatRollup, mean, sort, sum } from "d3-array";
import type { Inputs } from "../../input/inputs.ts";
import { sourcePlaceOf, type SourcePlace } from "../../model/corps.ts";
import { reachOf } from "../../model/reach.ts";

/** Officers who are free to leave in one year of service. */
export interface Staying {
  /** As the user counts years of service. */
  readonly year: number;
  /** The share who stay, at today's rates. */
  readonly rate: number;
  /** How many leave from a year group the size of today's. */
  readonly leaving: number;
}

interface FreePlace extends SourcePlace {
  readonly rate: number;
  readonly officers: number;
}

/** The builder asks at every keystroke. */
const found = new WeakMap<Inputs, FreePlace[]>();

/** Where officers are free to leave. Rates of 0 and 1 are policy, which no change in retention moves. */
export function freePlaces(inputs: Inputs): FreePlace[] {
  const { corps, actual } = inputs;
  const places =
    found.get(inputs) ??
    [...reachOf(corps).exposed.keys()]
      .map((cell) => ({ ...sourcePlaceOf(corps, cell), rate: corps.continuation[cell], officers: actual?.[cell] ?? 0 }))
      .filter(({ rate }) => rate > 0 && rate < 1);
  found.set(inputs, places);
  return places;
}

/** In order of year. */
export function stayingByYear(inputs: Inputs, counts: (place: SourcePlace) => boolean): Staying[] {
  const staying = (cells: FreePlace[]): Staying => {
    const officers = sum(cells, (each) => each.officers);
    const leaving = sum(cells, (each) => each.officers * (1 - each.rate));
    const rate = officers > 0 ? 1 - leaving / officers : (mean(cells, (each) => each.rate) as number);
    return { year: cells[0].year - 1 + inputs.firstYear, rate, leaving };
  };
  const years = flatRollup(freePlaces(inputs).filter(counts), staying, ({ year }) => year).map(([, each]) => each);
  return sort(years, ({ year }) => year);
}
