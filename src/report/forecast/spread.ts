import { sum } from "d3-array";
import type { Forecast } from "../../analysis/forecast/forecast.ts";
import { listed } from "../../model/listed.ts";
import { fy, joined, share } from "../words.ts";
import type { Assumptions } from "./findings.ts";

// Where a forecast's spread comes from.

/** An SD from year to year, as a share of the number expected, and how it was come by. */
export interface Swing {
  readonly sd: number;
  readonly from: "setting" | "history" | "no history" | "faulty history";
}

/** Whether it is a default, neither set by the user nor measured. */
export const isAssumed = ({ from }: Swing): boolean => from === "no history" || from === "faulty history";

const originOf = ({ from }: Swing, setting: string): string =>
  ({
    setting: `by the ${setting} setting`,
    history: "to allow for what History shows",
    "no history": "which is an assumption, since there is too little History to measure it",
    "faulty history": "which is an assumption, since History has faults",
  })[from];

/** What recruiting is taken to do, as a clause. Nothing if every hire has a source, whose own yield is drawn. */
export function recruitingClause({ corps, recruitingShock }: Assumptions): string | undefined {
  if (corps.entries.every(({ source }) => source !== undefined)) return undefined;
  const hires = corps.entries.some(({ source }) => source !== undefined) ? "Hires with no source" : "Hires";
  const how =
    recruitingShock.sd > 0 ? `swing by ${share(recruitingShock.sd)} from year to year` : "arrive exactly as planned";
  return `${hires} are taken to ${how}`;
}

/** The variance is split for a policy that is held fixed, so the split is not told of one that plans again. */
function splitSentence({ policies, variance }: Forecast, assumed: Assumptions): string | undefined {
  const all = sum(Object.values(variance) as number[]);
  if (all === 0 || assumed.policies[0] === "replanned") return undefined;
  const drawn = assumed.corps.sources?.some((source) => source.yield < 1) ? " of arriving and of staying" : "";
  const causes = [
    { part: variance.authorizations, name: "which future comes" },
    { part: variance.chance, name: `each officer's own chance${drawn}` },
    { part: variance.rates, name: "not knowing the rates" },
    { part: variance.years, name: "good and bad years" },
    { part: variance.recruiting, name: "recruiting" },
  ];
  const parts = causes.filter(({ part }) => part > 0).map(({ part, name }) => `${share(part / all)} is ${name}`);
  return `Of the spread in ${fy(assumed.fiscalYear + policies[0].length)}'s total, ${listed(parts, Infinity)}.`;
}

export function spreadSentences(result: Forecast, assumed: Assumptions): string {
  const { shock, recruitingShock } = assumed;
  const recruiting = recruitingClause(assumed);
  return joined(
    splitSentence(result, assumed),
    `Losses are taken to swing by ${share(shock.sd)} from year to year, ${originOf(shock, "Year shock")}.`,
    recruiting && `${recruiting}, ${originOf(recruitingShock, "Recruiting shock")}.`,
  );
}
