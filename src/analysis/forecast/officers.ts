import { cellAt, type Corps } from "../../model/corps.ts";
import { YEARS } from "../../model/grades.ts";
import { binomialQuantile } from "./binomial.ts";
import type { Split, Steps } from "./flow.ts";

/** What one year has in store, whatever the policy. */
export interface Draws {
  /** The chance of leaving, for each rated cell. */
  readonly losses: Float64Array;
  /** One draw for each rated cell, and then for each of the year's other steps. */
  readonly draws: Float64Array;
}

export const drawsFor = (rated: number, { boards, transfers, hires, releases }: Steps): number =>
  rated + boards.length + transfers.length + hires.length + releases.length;

const rowAt = (cell: number): number => (cell / YEARS) | 0;

/** A force of whole officers, moved on a year at a time. */
export class Officers {
  /** By `rowOf`. */
  readonly strength: Int32Array;
  /** What the last year's hires and training seats cost. */
  spent = 0;
  /** Cell `c` is at `c + offset`, so that lowering the offset moves everyone up a year. */
  private readonly counts: Int32Array;
  private offset = 0;
  private readonly picked: Int32Array;

  constructor(
    private readonly corps: Corps,
    private readonly rated: Int32Array,
  ) {
    this.counts = new Int32Array(corps.continuation.length + YEARS);
    this.strength = new Int32Array(corps.continuation.length / YEARS);
    this.picked = new Int32Array(3 * corps.boards.length + corps.transfers.length);
  }

  start(onHand: Int32Array): void {
    this.offset = YEARS;
    this.counts.fill(0, 0, YEARS).set(onHand, YEARS);
  }

  advance({ boards, transfers, hires, knownLosses, releases }: Steps, { losses: usual, draws }: Draws): void {
    const { counts, strength, rated } = this;
    for (let last = this.offset + YEARS - 1; last < counts.length; last += YEARS) counts[last] = 0;
    const offset = --this.offset;
    this.spent = 0;
    strength.fill(0);

    let drawn = this.pick(boards, 0, draws, rated.length);
    this.land(boards, 0, false);
    drawn = this.pick(transfers, boards.length, draws, drawn);
    this.land(transfers, boards.length, false);
    this.corps.entries.forEach((entry, index) => {
      const hired = Math.floor(hires[index] + draws[drawn++]);
      counts[cellAt(entry) + offset] += hired;
      this.spent += hired * (entry.cost ?? 0);
    });
    const losses = knownLosses.length > 0 ? this.loseKnown(knownLosses, usual) : usual;
    for (let at = 0; at < rated.length; at++) {
      const officers = counts[rated[at] + offset];
      if (officers === 0) continue;
      const stay = officers - binomialQuantile(officers, losses[at], draws[at]);
      counts[rated[at] + offset] = stay;
      strength[rowAt(rated[at])] += stay;
    }
    this.land(boards, 0, true);
    for (const { from, chance } of releases) {
      const released = binomialQuantile(counts[from + offset], chance, draws[drawn++]);
      counts[from + offset] -= released;
      strength[rowAt(from)] -= released;
    }
  }

  /** They are among the expected losses, so the others in their cells are that much less likely to leave. */
  private loseKnown(known: Steps["knownLosses"], usual: Float64Array): Float64Array {
    const losses = usual.slice();
    for (const loss of known) {
      const [at, held] = [this.rated.indexOf(cellAt(loss)), cellAt(loss) + this.offset];
      const officers = this.counts[held];
      const gone = Math.min(officers, loss.count);
      this.counts[held] -= gone;
      if (gone < officers) losses[at] = Math.max(0, (officers * usual[at] - gone) / (officers - gone));
    }
    return losses;
  }

  /** All are picked before any lands, so that nobody moves twice in a step. Returns the next unused draw. */
  private pick(splits: readonly Split[], first: number, draws: Float64Array, drawn: number): number {
    const { counts, offset, picked } = this;
    for (let at = 0; at < splits.length; at++) {
      const { from, chance, cost = 0 } = splits[at];
      const count = binomialQuantile(counts[from + offset], chance, draws[drawn + at]);
      counts[from + offset] -= picked[first + at] = count;
      this.spent += count * cost;
    }
    return drawn + splits.length;
  }

  private land(splits: readonly Split[], first: number, aside: boolean): void {
    for (let at = 0; at < splits.length; at++) {
      const { to = 0, setAside = false } = splits[at];
      if (setAside !== aside) continue;
      this.counts[to + this.offset] += this.picked[first + at];
      if (aside) this.strength[rowAt(to)] += this.picked[first + at];
    }
  }
}
