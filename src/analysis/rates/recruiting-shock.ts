import { deviation, mean, sum } from "d3-array";
import { cellAt, type Corps } from "../../model/corps.ts";
import type { Movement } from "../../model/history.ts";
import { ratesInformedBy } from "./routes.ts";
import { STEPS_FOR_SHOCK, fewYearsAllowance } from "./year-shock.ts";

/**
 * The SD from year to year of the hires with no source, as a share of their mean, widened as the year shock is. A trend
 * is left in, since a forecast from the mean misses by that too. Nothing, with too few years or no such hires.
 */
export function recruitingShockOf(
  corps: Corps,
  movements: readonly Movement[],
  steps: readonly number[],
): number | undefined {
  const informedBy = ratesInformedBy(corps);
  const hired = movements.filter(({ from, to }) => !from && to && informedBy(to).includes(cellAt(to)));
  const yearly = steps.map((year) => sum(hired, ({ fiscalYear, count }) => (fiscalYear === year ? count : 0)));
  const usual = mean(yearly) ?? 0;
  if (steps.length < STEPS_FOR_SHOCK || usual === 0) return undefined;
  const sd = (deviation(yearly) ?? 0) * Math.sqrt(fewYearsAllowance(steps.length));
  return Math.min(1, sd / usual);
}
