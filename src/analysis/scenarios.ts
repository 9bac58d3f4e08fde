import { randomNormal } from "d3-random";
import type { Corps } from "../model/corps.ts";
import { stream } from "./random.ts";
import { clippedMean } from "./statistics.ts";

export interface Uncertainty {
  readonly seed: number;
  readonly sd: number;
  /** By `cellOf`. Overrides `sd` wherever it is not NaN. */
  readonly sdByCell?: Float64Array;
}

/** Draws continuation rates. A rate of exactly 0 or 1 is certain. */
export class Scenarios {
  private readonly cells: Int32Array;
  private readonly sds: Float64Array;
  private readonly means: Float64Array;
  private readonly rates: Float64Array;

  constructor(
    { continuation }: Corps,
    private readonly uncertainty: Uncertainty,
  ) {
    const sdOf = (cell: number) => {
      const own = uncertainty.sdByCell?.[cell] ?? NaN;
      return Number.isNaN(own) ? uncertainty.sd : own;
    };
    const cells: number[] = [];
    continuation.forEach((rate, cell) => rate > 0 && rate < 1 && sdOf(cell) > 0 && cells.push(cell));
    this.cells = new Int32Array(cells);
    this.sds = new Float64Array(cells.map(sdOf));
    this.means = continuation;
    this.rates = continuation.slice();
  }

  /** The rates of one scenario. The array is used again by the next draw. */
  draw(purpose: string, scenario: number): Float64Array {
    const { cells, sds, means, rates } = this;
    const normal = randomNormal.source(stream(this.uncertainty.seed, purpose, scenario))(0, 1);
    for (let index = 0; index < cells.length; index++) {
      const rate = means[cells[index]] + sds[index] * normal();
      rates[cells[index]] = rate > 1 ? 1 : rate < 0 ? 0 : rate;
    }
    return rates;
  }

  /** What the draws average to. Clipping lowers a rate near 1. */
  meanRates(): Float64Array {
    const rates = this.means.slice();
    this.cells.forEach((cell, index) => (rates[cell] = clippedMean(rates[cell], this.sds[index])));
    return rates;
  }

  /** How far clipping lowers the uncertain rates: on average, and at most. */
  clipping(): Clipping {
    const rates = this.meanRates();
    const drops = Array.from(this.cells, (cell) => this.means[cell] - rates[cell]);
    return {
      mean: drops.reduce((total, drop) => total + drop / drops.length, 0),
      largest: drops.reduce((most, drop) => Math.max(most, drop), 0),
    };
  }
}

export interface Clipping {
  readonly mean: number;
  readonly largest: number;
}
