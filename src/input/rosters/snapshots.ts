import { greatest, group, max, min } from "d3-array";
import { yearEnd, type RosterDate } from "./dates.ts";
import { datesOf, firstCellOn, type Roster } from "./roster.ts";

// Chooses the roster that stands for each fiscal year. Rates are yearly, so those chosen must be about a year apart.

/** A roster taken further than this from the usual month would make a step of 9 months or 15 count as a year. */
const MONTHS_OFF = 2;

/** From 0 for October to 11 for September. */
const monthInYear = ({ day }: RosterDate): number => ((Math.floor(day / 100) % 100) + 2) % 12;

/** Counts months across fiscal years. */
const monthOf = (date: RosterDate): number => 12 * date.fiscalYear + monthInYear(date);

export type Standing = "read" | "superseded" | "off season";

export interface Snapshots {
  readonly fiscalYears: number;
  readonly standingOf: (date: RosterDate) => Standing;
  /** The date that a roster stands for. Among September's rosters, one from late October is that year-end's. */
  readonly readAs: (date: RosterDate) => RosterDate;
}

/** The month in which most years' last rosters were taken. A tie goes to the month nearest the year's end. */
function usualMonth(years: Iterable<readonly RosterDate[]>): number {
  const months = [...years].map((dates) => max(dates, monthInYear) ?? 0);
  return greatest(months, (month) => months.filter((each) => each === month).length + month / 12) ?? 11;
}

function choose(dates: readonly RosterDate[]): Snapshots {
  const byYear = group(dates, ({ fiscalYear }) => fiscalYear);
  const usual = usualMonth(byYear.values());
  const nearestYear = (date: RosterDate) => Math.round((monthOf(date) - usual) / 12);
  const isInSeason = (date: RosterDate) => Math.abs(monthOf(date) - usual - 12 * nearestYear(date)) <= MONTHS_OFF;
  // A year takes its own last roster, or else the nearest from the year after or the year before.
  const monthChosen = (year: number, candidates: readonly RosterDate[]) => {
    const own = candidates.filter(({ fiscalYear }) => fiscalYear === year);
    const later = candidates.filter(({ fiscalYear }) => fiscalYear > year);
    return max(own, monthOf) ?? min(later, monthOf) ?? max(candidates, monthOf);
  };
  const inSeason = group(dates.filter(isInSeason), nearestYear);
  const chosen = new Map([...inSeason].map(([year, candidates]) => [year, monthChosen(year, candidates)]));
  return {
    fiscalYears: byYear.size,
    standingOf(date) {
      if (monthOf(date) === chosen.get(nearestYear(date))) return "read";
      if (monthOf(date) < (chosen.get(date.fiscalYear) ?? 0)) return "superseded";
      return isInSeason(date) && !chosen.has(nearestYear(date)) ? "read" : "off season";
    },
    readAs(date) {
      const fiscalYear = nearestYear(date);
      if (fiscalYear === date.fiscalYear) return date;
      return fiscalYear < date.fiscalYear ? yearEnd(fiscalYear) : { fiscalYear, day: date.day };
    },
  };
}

interface Taken {
  readonly roster: Roster;
  readonly date: RosterDate;
}

function warnOfDates(read: readonly Taken[], [{ view, corner }]: readonly Roster[], { readAs }: Snapshots): void {
  for (const { roster, date } of read) {
    const { fiscalYear, day } = readAs(date);
    if (fiscalYear === date.fiscalYear) continue;
    const asOf = day === date.day ? "" : ", with service counted to 30 September";
    const message = `is dated in FY${date.fiscalYear}, but near the other rosters' usual month. It is read as the roster for FY${fiscalYear}${asOf}. If that is wrong, correct the date.`;
    roster.view.warn(message, firstCellOn(roster, date));
  }
  const isMidYear = ({ date }: Taken) => readAs(date) === date && date.day !== yearEnd(date.fiscalYear).day;
  if (!read.some(isMidYear)) return;
  const message =
    "starts rosters that were not all taken at a fiscal year's end. Each stands for the fiscal year that it is in.";
  view.warn(message, corner);
}

/** A roster that is left out up to this many months after the last one read is an update to it, and not the next year's. */
const MONTHS_OF_UPDATES = 6;

function doubtIfNewestLeftOut(all: readonly Taken[], read: readonly Taken[]): void {
  const newest = greatest(all, ({ date }) => date.day);
  const lastMonth = max(read, ({ date }) => monthOf(date));
  if (!newest || lastMonth === undefined || monthOf(newest.date) - lastMonth <= MONTHS_OF_UPDATES) return;
  const { roster, date } = newest;
  const text = `The newest roster, from FY${date.fiscalYear}, was taken at another time of year than the others, and was not read.`;
  const remedy = "Export it again as of the same month as the others, or remove its rows.";
  roster.view.report("warning", `puts the rosters in doubt. ${text} ${remedy}`, [firstCellOn(roster, date)], {
    doubt: { text },
  });
}

export function snapshotsIn(rosters: readonly Roster[]): Snapshots {
  const all = rosters.flatMap((roster) => datesOf(roster).map((date) => ({ roster, date })));
  const snapshots = choose(all.map(({ date }) => date));
  const read = all.filter(({ date }) => snapshots.standingOf(date) === "read");
  warnOfDates(read, rosters, snapshots);
  doubtIfNewestLeftOut(all, read);
  return snapshots;
}
