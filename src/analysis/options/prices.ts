import { sum } from "d3-array";
import { covers, shiftedRates, type Shift } from "../../model/changes.ts";
import type { Corps } from "../../model/corps.ts";
import { costOf } from "../../model/cost.ts";
import { steadyFlow, type Flow } from "../../model/flow.ts";
import { awardsFor } from "../../model/pipeline.ts";
import { byRates, steadyState, type Force } from "../../model/projection.ts";
import { OUTSIDE } from "../../model/states.ts";

// What one more year of a trained officer costs, by hiring and by a bonus. Whole careers count, at the long-run
// promotion and transfer rates. A trained officer's own pay is left out of both, since it is paid either way.

/** The officers whom a bonus pays in a year: all who stay, also those who would have stayed without it. */
export const paidIn = (corps: Corps, { states }: Flow, bonus: Shift, { byState }: Force): number =>
  sum(states, (state, at) => (at !== OUTSIDE && byState[at] > 0 && covers(corps, bonus, state) ? byState[at] : 0));

interface Steady {
  readonly corps: Corps;
  readonly steady: Force;
}

export interface HiringPrice {
  /** The trained officer-years that one hire serves. */
  readonly years: number;
  /** Dollars for each of those years: of awards, hiring, training seats and trainees' pay. Absent if none is entered. */
  readonly perYear?: number;
}

/** For hires at some entry points, mixed as in the long run. Nothing if they bring no trained officer. */
export function hiringPrice({ corps, steady, entries }: Steady & { entries: readonly number[] }) {
  const all = sum(entries, (index) => steady.hires[index]);
  const shareOf = (index: number) => (all > 1e-9 ? steady.hires[index] / all : 1 / entries.length);
  const hires = corps.entries.map((_, index) => (entries.includes(index) ? shareOf(index) : 0));
  const force = steadyState(corps, { ...byRates(corps, steady), hires, awards: awardsFor(corps, hires) });
  const years = sum(force.trained);
  const cost = costOf(corps, { ...force, strength: force.trainees }) ?? 0;
  const price: HiringPrice = { years, perYear: cost > 0 ? cost / years : undefined };
  return years > 1e-9 ? price : undefined;
}

export interface BonusPrice {
  /** Dollars for each trained officer-year that it adds. Absent if it adds none. */
  readonly perYear?: number;
  /** The share of those who are paid who would have stayed anyway. */
  readonly anyway: number;
  readonly hiring?: HiringPrice;
  /** The rise in retention, in points, at which it costs as much as hiring. Infinite if no rise is enough. */
  readonly breakEven?: number;
}

const BISECTIONS = 14;

export function bonusPrice({ corps, steady, bonus }: Steady & { bonus: Shift }): BonusPrice {
  const policy = byRates(corps, steady);
  const at = (amount: number) => {
    const changed = { ...corps, continuation: shiftedRates(corps, corps.continuation, { ...bonus, amount }) };
    const force = steadyState(changed, policy);
    return { trained: sum(force.trained), paid: paidIn(changed, steadyFlow(changed), bonus, force) };
  };
  const without = at(0);
  const priceAt = (amount: number) => {
    const { trained, paid } = at(amount);
    return trained > without.trained + 1e-9 ? ((bonus.cost ?? 0) * paid) / (trained - without.trained) : Infinity;
  };
  const isOwn = (aoc: number) => bonus.aocs?.includes(corps.specialties[aoc].code) ?? true;
  const entries = [...corps.entries.keys()].filter((index) => isOwn(corps.entries[index].aoc));
  const hiring = hiringPrice({ corps, steady, entries });
  const breakEvenWith = (price: number) => {
    let tooFew = 0;
    let enough = 100;
    if (priceAt(enough) > price) return Infinity;
    for (let step = 0; step < BISECTIONS; step++) {
      const middle = (tooFew + enough) / 2;
      if (priceAt(middle) > price) tooFew = middle;
      else enough = middle;
    }
    return enough;
  };
  const perYear = priceAt(bonus.amount);
  return {
    perYear: perYear < Infinity ? perYear : undefined,
    anyway: without.paid > 0 ? Math.min(1, without.paid / at(bonus.amount).paid) : 1,
    hiring,
    breakEven: hiring?.perYear === undefined ? undefined : breakEvenWith(hiring.perYear),
  };
}
