import { mean } from "d3-array";
import jStat from "jstat";
import { stepsIn, type RatesRequest } from "./rates.ts";
import { STEPS_FOR_SHOCK } from "./year-shock.ts";

// What the back-tests of losses and of strength share: what they may know, and how they are scored.

/** A prediction from earlier rosters, beside what the roster of `fiscalYear` showed. */
export interface Check {
  readonly fiscalYear: number;
  readonly predicted: number;
  readonly low: number;
  readonly high: number;
  /** What plain average rates, which ignore years of service and source, predict from the same rosters. */
  readonly average: number;
  readonly actual: number;
}

export const COVERED = 0.9;

export const isCovered = ({ low, high, actual }: Check): boolean => low <= actual && actual <= high;

/** The fiscal years that have enough rosters before them to be predicted. */
export const yearsToCheck = ({ history }: RatesRequest): number[] => stepsIn(history).slice(STEPS_FOR_SHOCK);

/** The workbook's rates are hidden too, since they may have been estimated from the years being predicted. */
export function knownBefore(request: RatesRequest, fiscalYear: number): RatesRequest {
  const { history, corps } = request;
  return {
    ...request,
    corps: { ...corps, continuation: corps.continuation.map(() => 0) },
    history: { ...history, fiscalYears: history.fiscalYears.filter((year) => year < fiscalYear) },
  };
}

export interface Score {
  readonly checks: number;
  readonly held: number;
  /** The mean absolute errors, in officers, of the forecast and of the plain average. */
  readonly miss: number;
  readonly averageMiss: number;
}

export const scoreOf = (checks: readonly Check[]): Score => ({
  checks: checks.length,
  held: checks.filter(isCovered).length,
  miss: mean(checks, ({ predicted, actual }) => Math.abs(predicted - actual)) ?? 0,
  averageMiss: mean(checks, ({ average, actual }) => Math.abs(average - actual)) ?? 0,
});

/** A one-sided binomial test, at 5%, of whether the ranges cover fewer outcomes than they claim to. */
export const coverageIsLow = ({ held, checks }: Score, independent = checks): boolean =>
  checks > 0 && jStat.binomial.cdf(Math.round((independent * held) / checks), independent, COVERED) < 0.05;
