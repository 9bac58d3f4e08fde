import { arcsOf, type Arc, type Flow } from "../../model/flow.ts";
import { GRADES } from "../../model/grades.ts";
import { OUTSIDE } from "../../model/states.ts";

/**
 * Counts losses as two rosters would show them: officers who were in an AOC at one year-end, and are gone at the next.
 * A hire who leaves in the first year is on neither roster, and a transfer who leaves is the old AOC's loss.
 */
export class Leavers {
  /** By AOC, since the start. Arrivals share their state's losses pro rata, so a count may be fractional. */
  private readonly lost: Float64Array;
  /** The arcs of transfers, and then of hires. */
  private readonly arrivals: readonly Arc[];
  /** For each arrival, the state of the selectees who later join its own. */
  private readonly joining: readonly (number | undefined)[];
  /** For each arrival: how many came, and how many officers in its state faced the year's losses or were spared them. */
  private readonly came: Int32Array;
  private readonly exposed: Int32Array;
  private readonly spared: Int32Array;

  constructor(private readonly flow: Flow) {
    const joins = new Map(
      arcsOf(flow, "continue").flatMap(({ kind, from, to }) => (kind === "join" ? [[to, from]] : [])),
    );
    this.lost = new Float64Array(flow.aocs);
    this.arrivals = [...arcsOf(flow, "transfer"), ...arcsOf(flow, "hire")];
    this.joining = this.arrivals.map(({ to }) => joins.get(to));
    this.came = new Int32Array(this.arrivals.length);
    this.exposed = this.came.slice();
    this.spared = this.came.slice();
  }

  start(): void {
    this.lost.fill(0);
  }

  /** `strength` is by `rowOf`. */
  openYear(strength: readonly number[]): void {
    this.addByAoc(strength, 1);
  }

  private addByAoc(strength: readonly number[], sign: number): void {
    for (let aoc = 0, row = 0; row < strength.length; aoc++) {
      let officers = 0;
      for (const end = row + GRADES.length; row < end; row++) officers += strength[row];
      this.lost[aoc] += sign * officers;
    }
  }

  /** `counts` is by state. */
  beforeLosses(counts: readonly number[], transferred: readonly number[], hired: readonly number[]): void {
    this.came.set(transferred);
    this.came.set(hired, transferred.length);
    this.arrivals.forEach(({ to }, at) => {
      const joining = this.joining[at];
      this.exposed[at] = counts[to];
      this.spared[at] = joining === undefined ? 0 : counts[joining];
    });
  }

  closeYear(counts: readonly number[], strength: readonly number[]): void {
    const { lost, flow } = this;
    this.addByAoc(strength, -1);
    this.arrivals.forEach(({ from, to }, at) => {
      if (this.came[at] === 0) return;
      const stayed = (this.came[at] * Math.max(0, counts[to] - this.spared[at])) / this.exposed[at];
      lost[flow.states[to].aoc] += stayed;
      if (from !== OUTSIDE) lost[flow.states[from].aoc] -= stayed;
    });
  }

  /** Writes the corps' losses so far at `first`, and then each AOC's. */
  measure(into: Int32Array, first: number): void {
    let all = 0;
    this.lost.forEach((count, aoc) => {
      into[first + 1 + aoc] = Math.round(count);
      all += count;
    });
    into[first] = Math.round(all);
  }
}
