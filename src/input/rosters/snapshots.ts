import { greatest, group, max } from "d3-array";
import { yearEnd, type RosterDate } from "./dates.ts";
import { datesOf, type Roster } from "./roster.ts";

// Which roster stands for each fiscal year. Rates are yearly, so those that do must be about a year apart.

/** A roster taken further than this from the usual month would make a step of 9 months or 15 count as a year. */
const MONTHS_OFF = 2;

/** From 0 for October to 11 for September. */
const monthInYear = ({ day }: RosterDate): number => ((Math.floor(day / 100) % 100) + 2) % 12;

export type Standing = "read" | "superseded" | "off season";

export interface Snapshots {
  readonly fiscalYears: number;
  standingOf(date: RosterDate): Standing;
}

export function snapshotsIn(rosters: readonly Roster[]): Snapshots {
  const dates = rosters.flatMap(datesOf);
  const byYear = [...group(dates, ({ fiscalYear }) => fiscalYear)];
  const lastMonths = byYear.map(([, own]) => max(own, monthInYear) ?? 0);
  // Of months that are as common, the nearest to the year's end.
  const usual = greatest(lastMonths, (month) => lastMonths.filter((each) => each === month).length + month / 12) ?? 11;
  const isInSeason = (date: RosterDate) => Math.abs(monthInYear(date) - usual) <= MONTHS_OFF;
  const chosen = new Map(byYear.map(([year, own]) => [year, max(own.filter(isInSeason), monthInYear)]));
  const standingOf = (date: RosterDate): Standing => {
    const month = chosen.get(date.fiscalYear) ?? -1;
    if (monthInYear(date) === month) return "read";
    return monthInYear(date) < month ? "superseded" : isInSeason(date) ? "read" : "off season";
  };
  if (dates.some((date) => standingOf(date) === "read" && date.day !== yearEnd(date.fiscalYear).day)) {
    const message =
      "starts rosters that were not all taken at a fiscal year's end. Each stands for the fiscal year that it is in.";
    rosters[0].view.warn(message, rosters[0].corner);
  }
  return { fiscalYears: byYear.length, standingOf };
}
