import { stepsIn, type RatesRequest } from "./rates.ts";
import { recruitingShockOf } from "./recruiting-shock.ts";
import { yearShockOf } from "./year-shock.ts";

/** How losses and hires swing from year to year. It is all that a forecast needs of the rosters. */
export function estimateShocks({ history, corps, years }: RatesRequest): { losses?: number; hires?: number } {
  const steps = stepsIn(history).slice(-years);
  const movements = history.movements.filter(({ fiscalYear }) => steps.includes(fiscalYear));
  return { losses: yearShockOf(corps, movements, steps)?.allowed, hires: recruitingShockOf(corps, movements, steps) };
}
