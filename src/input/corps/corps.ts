import { emptySourceCells, type Corps } from "../../model/corps.ts";
import type { Calendar } from "../ahead/calendar.ts";
import type { Authorizations } from "../authorizations/authorizations.ts";
import type { Codes } from "../cells/codes.ts";
import type { View } from "../cells/view.ts";
import type { Problems } from "../problems.ts";
import type { ByYear } from "../rates/by-year.ts";
import type { TableName } from "../tables.ts";
import { checkFlow } from "./flow-checks.ts";
import { readLimits, readWeights } from "./goals.ts";
import { fillZoneRates, readAccessions, readPromotions, readTransfers } from "./moves.ts";
import { checkOnHand, checkRateSizes, refusesLosses } from "./plausible.ts";
import { readCosts, readResources } from "./resources.ts";
import { checkClosedSources, checkRatesOnHand } from "./source-checks.ts";

export const blanksAsZero = (values: Float64Array): Float64Array => values.map((value) => value || 0);

/** Reads the rest of a corps' tables, and checks them all against one another. */
export function readCorps(
  view: (table: TableName) => View | undefined,
  listed: Authorizations | undefined,
  codes: Codes,
  { rates, careerYears, calendar }: { rates?: ByYear; careerYears: number; calendar: Calendar },
  problems: Problems,
): Corps {
  const mentioned = new Set<number>();
  const entries = readAccessions(view("Accessions"), codes, mentioned);
  const boards = readPromotions(view("Promotions"), codes);
  if (rates) fillZoneRates(boards, codes, rates);
  const flow: Corps = {
    ...(listed ?? { specialties: [], immaterial: [] }),
    sources: codes.sources,
    entries,
    boards,
    transfers: readTransfers(view("Transfers"), codes, mentioned),
    ...readLimits(view("Limits"), codes, calendar),
    weights: readWeights(view("Goals")),
    careerYears,
    continuation: blanksAsZero(rates?.values ?? emptySourceCells(codes.dimensions)),
  };
  const costed = { ...flow, costs: readCosts(view("Costs"), codes, flow) };
  const corps = {
    ...costed,
    resources: readResources(view("Resources"), costed, calendar, problems.hasErrorsIn("Costs")),
  };
  if (!listed || codes.sources?.length === 0) return corps;
  for (const empty of [
    entries.length === 0 ? view("Accessions") : undefined,
    rates ? undefined : view("Continuation"),
  ]) {
    if (empty?.hasErrors === false)
      empty.report("error", "starts a table with no rows. Fill it in.", [empty.corner], { unfilled: true });
  }
  const unread = (table: TableName, rows: readonly unknown[]) => rows.length === 0 && (view(table)?.hasErrors ?? true);
  if (rates && !refusesLosses(rates, problems) && !unread("Accessions", entries) && !unread("Promotions", boards)) {
    checkFlow(corps, rates, mentioned, problems);
    checkRateSizes(corps, rates, problems);
  }
  return corps;
}

/** Checks the corps against its officers on hand, if there are any. */
export function checkToday(
  corps: Corps,
  { actual, rates }: Partial<Record<"actual" | "rates", ByYear>>,
  problems: Problems,
): void {
  if (corps.sources?.length === 0) return;
  if (actual) checkOnHand(corps, actual, problems);
  // A row that could not be read may be the one that seems to be missing.
  if (!corps.sources || corps.entries.length === 0 || problems.hasErrorsIn("Accessions")) return;
  checkClosedSources(corps, actual, problems);
  if (actual && rates && !problems.hasErrorsIn("Continuation")) checkRatesOnHand(corps, actual, rates, problems);
}
