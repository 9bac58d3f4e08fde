import { shiftedPositions, shiftedRates, type Confidence, type NewCap, type Shift } from "./changes.ts";
import { byCode, cellAt, continuationIn, type Corps, type DatedLimit, type Resource } from "./corps.ts";
import { MAX_PLAN_YEARS } from "./grades.ts";
import { corpsIn, scenariosIn } from "./years-ahead.ts";
import type { AuthorizationScenario, Commitment, FutureAuthorization } from "./years-ahead.ts";

// An option's changes as dated rows of the inputs. Today's corps is left as it is, so every option starts from the same
// force. A row that a change leaves alone stays the same object, which is how the changed ones are found.

export interface YearsAhead {
  readonly corps: Corps;
  readonly futureAuthorizations: readonly FutureAuthorization[];
  readonly authorizationScenarios: readonly AuthorizationScenario[];
  readonly commitments: readonly Commitment[];
}

const byPlanYear = (a: { planYear?: number }, b: { planYear?: number }) => (a.planYear ?? 0) - (b.planYear ?? 0);

const yearsFrom = (first = 1): number[] =>
  Array.from({ length: MAX_PLAN_YEARS + 1 - first }, (_, later) => first + later);

/** For each AOC and scenario that has no row of its own for a plan year, a copy of the one in force. */
function restatedIn({ corps, futureAuthorizations, authorizationScenarios }: YearsAhead, planYear: number) {
  const scenarios = scenariosIn(futureAuthorizations, authorizationScenarios);
  return [...corps.specialties, ...corps.immaterial].flatMap((today): FutureAuthorization[] => {
    const lacking = scenarios.flatMap(({ name, rows }) => {
      const last = rows.findLast((row) => row.code === today.code && row.planYear <= planYear);
      return last?.planYear === planYear ? [] : { scenario: name, row: last ?? today };
    });
    const isCommon = lacking.length === scenarios.length && lacking.every(({ row }) => row === lacking[0].row);
    if (isCommon) return [{ ...lacking[0].row, planYear, scenario: undefined }];
    return lacking.map(({ scenario, row }) => ({ ...row, planYear, scenario }));
  });
}

function withPositions(ahead: YearsAhead, shift: Shift): YearsAhead {
  const { from = 1 } = shift;
  const moved = (row: FutureAuthorization) => {
    const next = shiftedPositions(row, shift);
    return row.planYear >= from && next.authorized.some((count, grade) => count !== row.authorized[grade])
      ? next
      : undefined;
  };
  const rows = [
    ...ahead.futureAuthorizations.map((row) => moved(row) ?? row),
    ...restatedIn(ahead, from).flatMap((row) => moved(row) ?? []),
  ];
  rows.sort((a, b) => byPlanYear(a, b) || byCode(a.scenario ?? "", b.scenario ?? ""));
  return { ...ahead, futureAuthorizations: rows };
}

function withRetention(ahead: YearsAhead, shift: Shift): YearsAhead {
  const { corps } = ahead;
  const { from = 1 } = shift;
  const years = new Set([from, ...(corps.datedContinuation ?? []).map(({ planYear }) => planYear)]);
  const dated = [...years].map((planYear) => {
    const rates = continuationIn(corps, planYear);
    return { planYear, rates: planYear < from ? rates : shiftedRates(corps, rates, shift) };
  });
  const moves = dated.some(({ planYear, rates }) => {
    const before = continuationIn(corps, planYear);
    return rates.some((rate, cell) => rate !== before[cell]);
  });
  return moves ? { ...ahead, corps: { ...corps, datedContinuation: dated.sort(byPlanYear) } } : ahead;
}

export const withShift = (ahead: YearsAhead, shift: Shift): YearsAhead =>
  shift.change === "Retention" ? withRetention(ahead, shift) : withPositions(ahead, shift);

/** The cap holds in every later year too, whatever Resources has for it. */
export function withCap(ahead: YearsAhead, { change: resource, amount: max, cell, from }: NewCap): YearsAhead {
  let { corps } = ahead;
  const inForce = (each: Corps, planYear: number) =>
    corpsIn(each, [], planYear).resources?.find((row) => row.resource === resource);
  for (const planYear of yearsFrom(from)) {
    const now = inForce(corps, planYear);
    if (now?.max === max) continue;
    const min = Math.min(max, now?.min ?? 0);
    const row: Resource = { minCell: cell, ...now, resource, min, max, maxCell: cell, planYear };
    const others = (corps.resources ?? []).filter((each) => each.resource !== resource || each.planYear !== planYear);
    corps = { ...corps, resources: [...others, row].sort(byPlanYear) };
  }
  return { ...ahead, corps };
}

/** Raises the Min in Limits to each year's floor, as far as its Max allows. The last floor holds from then on. */
export function withFloors(ahead: YearsAhead, goal: Confidence, floors: readonly number[]): YearsAhead {
  const { aoc, band, cell, from = 1 } = goal;
  const isSame = (row: Omit<DatedLimit, "planYear">) => row.aoc === aoc && row.band === band;
  const inForce = (each: Corps, planYear: number) => corpsIn(each, [], planYear).limits.find(isSame);
  let { corps } = ahead;
  for (const planYear of yearsFrom(from)) {
    const typed = inForce(ahead.corps, planYear) ?? { aoc, band, min: 0, max: Infinity, maxCell: cell };
    const min = Math.min(typed.max, Math.max(typed.min, floors[Math.min(planYear - from, floors.length - 1)]));
    if (min === (inForce(corps, planYear)?.min ?? 0)) continue;
    const others = (corps.datedLimits ?? []).filter((each) => !isSame(each) || each.planYear !== planYear);
    corps = { ...corps, datedLimits: [...others, { ...typed, min, minCell: cell, planYear }].sort(byPlanYear) };
  }
  return { ...ahead, corps };
}

/** Whether two rows are about the same officers or awards in the same year. */
export function isAboutSame(a: Commitment, b: Commitment): boolean {
  const placeOf = (row: Commitment) => (row.what === "Award" ? -1 : cellAt(row));
  return a.planYear === b.planYear && a.what === b.what && a.source === b.source && placeOf(a) === placeOf(b);
}

/** The Exactly row takes the place of any other for the same number. */
export function withExactly(ahead: YearsAhead, row: Commitment): YearsAhead {
  const others = ahead.commitments.filter((each) => each.rule !== "Exactly" || !isAboutSame(each, row));
  return { ...ahead, commitments: [...others, row].sort(byPlanYear) };
}
