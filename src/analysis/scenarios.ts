import { sum } from "d3-array";
import type { Corps } from "../model/corps.ts";
import { fillNormal, gamma, normal, type Generator } from "./random.ts";
import { clippedMean } from "./statistics.ts";

export interface Uncertainty {
  readonly seed: number;
  readonly sd: number;
  /** By `cellOf`. Overrides `sd` wherever it is not NaN. */
  readonly sdByCell?: Float64Array;
}

/** A rate's SD. A rate of exactly 0 or 1 is certain. */
export function sdAt({ sd, sdByCell }: Omit<Uncertainty, "seed">, rates: Float64Array, cell: number): number {
  const own = sdByCell?.[cell] ?? NaN;
  return rates[cell] > 0 && rates[cell] < 1 ? (Number.isNaN(own) ? sd : own) : 0;
}

/** A Beta distribution needs a variance under `rate × (1 − rate)`. This caps it at half of that. */
export const boundedSd = (rate: number, sd: number): number => Math.min(sd, Math.sqrt((rate * (1 - rate)) / 2));

/** With both its shapes over this, a Beta distribution is a normal one with a slight skew, which is far quicker to draw. */
const NEARLY_NORMAL = 50;

/** Draws a rate from the Beta distribution with this mean and SD, which needs no clipping. */
export function betaDraw(generator: Generator, rate: number, sd: number): number {
  if (sd === 0) return rate;
  const concentration = (rate * (1 - rate)) / boundedSd(rate, sd) ** 2 - 1;
  if (Math.min(rate, 1 - rate) * concentration > NEARLY_NORMAL) {
    // The Cornish-Fisher expansion, whose second term gives the Beta's skew.
    const z = normal(generator);
    return rate + sd * z + ((1 - 2 * rate) * (z * z - 1)) / (3 * (concentration + 2));
  }
  const staying = gamma(generator, rate * concentration);
  return staying / (staying + gamma(generator, (1 - rate) * concentration));
}

/** Draws continuation rates as the paper does: independent normals, clipped to [0, 1]. */
export class Scenarios {
  private readonly cells: Int32Array;
  private readonly sds: Float64Array;
  private readonly means: Float64Array;
  private readonly rates: Float64Array;
  private readonly normals: Float64Array;

  constructor(
    { continuation }: Corps,
    private readonly uncertainty: Uncertainty,
  ) {
    const sdOf = (cell: number) => sdAt(uncertainty, continuation, cell);
    const cells: number[] = [];
    for (let cell = 0; cell < continuation.length; cell++) if (sdOf(cell) > 0) cells.push(cell);
    this.cells = new Int32Array(cells);
    this.sds = new Float64Array(cells.map(sdOf));
    this.means = new Float64Array(cells.map((cell) => continuation[cell]));
    this.rates = continuation.slice();
    this.normals = new Float64Array(cells.length);
  }

  /** The rates of one scenario. The array is used again by the next draw. */
  draw(purpose: string, scenario: number): Float64Array {
    const { cells, sds, means, rates, normals } = this;
    fillNormal(normals, this.uncertainty.seed, purpose, scenario);
    for (let index = 0; index < cells.length; index++) {
      const rate = means[index] + sds[index] * normals[index];
      rates[cells[index]] = rate > 1 ? 1 : rate < 0 ? 0 : rate;
    }
    return rates;
  }

  /** What the draws average to. Clipping lowers a rate near 1. */
  meanRates(): Float64Array {
    const rates = this.rates.slice();
    for (const [index, cell] of this.cells.entries()) rates[cell] = clippedMean(this.means[index], this.sds[index]);
    return rates;
  }

  /** How far clipping lowers the uncertain rates: on average, and at most. */
  clipping(): Clipping {
    const rates = this.meanRates();
    const drops = Array.from(this.cells, (cell, index) => this.means[index] - rates[cell]);
    return {
      mean: sum(drops, (drop) => drop / drops.length),
      largest: drops.reduce((most, drop) => Math.max(most, drop), 0),
    };
  }
}

export interface Clipping {
  readonly mean: number;
  readonly largest: number;
}
