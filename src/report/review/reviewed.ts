import type { Turnover } from "../../analysis/review/turnover.ts";
import { asListed, type Corps } from "../../model/corps.ts";
import type { Stamp } from "../report.ts";
import type { Fact, Snapshot } from "../what-if/snapshot.ts";
import { fy } from "../words.ts";
import type { Cause } from "./mission-change.ts";

/** All that a review is made from. */
export interface Reviewed {
  readonly saved: Snapshot;
  /** The fiscal years of the saved plan's officers on hand, and of today's. */
  readonly savedIn: number;
  readonly fiscalYear: number;
  readonly corps: Corps;
  /** Today's officers, by `rowOf`. */
  readonly onHand: Float64Array;
  /** Absent unless the rosters cover every year between. */
  readonly turnover?: Turnover;
  readonly hasRosters: boolean;
  /** The new mission's. */
  readonly newHires: readonly Fact[];
  /** Absent if the saved plan does not reach next year. */
  readonly causes?: readonly Cause[];
  /** The setting, as it is now. */
  readonly recruitingYield: number;
  /** The new mission is that of inputs which are not yet adopted. */
  readonly awaitsAdoption: boolean;
  readonly stamp: Stamp;
}

/** The years under review: "FY26", or "FY26 to FY27". */
export const periodOf = ({ savedIn, fiscalYear }: Reviewed): string =>
  fiscalYear > savedIn + 1 ? `${fy(savedIn + 1)} to ${fy(fiscalYear)}` : fy(fiscalYear);

/** Codes and sources are the same whatever their case. */
export const sameCode = (a?: string, b?: string): boolean => a?.toUpperCase() === b?.toUpperCase();

/** Today's AOCs in the user's order, and then any that only the saved plan has. */
export function aocsOf({ corps, saved }: Reviewed): string[] {
  const today = asListed(corps).map((aoc) => corps.specialties[aoc].code);
  const then = new Set(saved.facts.flatMap(({ section, aoc }) => (section === "Outlook" && aoc) || []));
  return [...today, ...[...then].filter((aoc) => !today.some((code) => sameCode(code, aoc)))];
}
