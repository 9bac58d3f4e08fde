import { sha256 } from "@noble/hashes/sha2.js";
import { utf8ToBytes } from "@noble/hashes/utils.js";
import { xoroshiro128plusFromState } from "pure-rand/generator/xoroshiro128plus";

type Key = readonly (string | number)[];

/** Each key has a stream of its own, so no result depends on who draws first. */
export function generatorOf(...key: Key) {
  const state = new DataView(sha256(utf8ToBytes(JSON.stringify(key))).buffer);
  return xoroshiro128plusFromState([0, 4, 8, 12].map((offset) => state.getInt32(offset)));
}

export type Generator = ReturnType<typeof generatorOf>;

const uniform = (bits: number): number => ((bits >>> 0) + 0.5) * 2 ** -32;

/** Uniform draws between 0 and 1. */
export const uniformsOf = (generator: Generator) => (): number => uniform(generator.next());

export const stream = (...key: Key): (() => number) => uniformsOf(generatorOf(...key));

export function fillUniform(into: number[], generator: Generator): void {
  for (let at = 0; at < into.length; at++) into[at] = uniform(generator.next());
}

/** The uniform draw at one place in a key's sequence, by hashing. It needs no state, and so no memory. */
export function uniformAt(key: number, at: number): number {
  let bits = (key + Math.imul(at, 0x9e3779b9)) | 0;
  bits = Math.imul(bits ^ (bits >>> 16), 0x21f0aaad);
  bits = Math.imul(bits ^ (bits >>> 15), 0x735a2d97);
  return uniform(bits ^ (bits >>> 15));
}

/** Marsaglia and Tsang's constants: the number of layers under half the curve, each one's area, and where the tail begins. */
const ZIGGURAT = { layers: 256, area: 4.92867323399e-3, tail: 3.654152885361009 };

const curve = (x: number): number => Math.exp((-x * x) / 2);

/** The layers' widths, from the base up. The base is widened to include the area of the tail. */
const WIDTHS = [ZIGGURAT.area / curve(ZIGGURAT.tail), ZIGGURAT.tail];
for (let layer = 2; layer < ZIGGURAT.layers; layer++)
  WIDTHS[layer] = Math.sqrt(-2 * Math.log(curve(WIDTHS[layer - 1]) + ZIGGURAT.area / WIDTHS[layer - 1]));
WIDTHS.push(0);
const HEIGHTS = WIDTHS.map(curve);

function inTail(generator: Generator): number {
  for (;;) {
    const beyond = -Math.log(uniform(generator.next())) / ZIGGURAT.tail;
    if (-2 * Math.log(uniform(generator.next())) > beyond * beyond) return ZIGGURAT.tail + beyond;
  }
}

const isUnderCurve = (generator: Generator, layer: number, x: number): boolean =>
  HEIGHTS[layer] + uniform(generator.next()) * (HEIGHTS[layer + 1] - HEIGHTS[layer]) < curve(x);

/** A standard normal draw, by the ziggurat method. The top byte picks a layer, since the generator's lowest bits are its weakest. */
export function normal(generator: Generator): number {
  for (;;) {
    const bits = generator.next();
    const layer = bits >>> 24;
    const x = ((bits << 8) + 128) * 2 ** -31 * WIDTHS[layer];
    if (Math.abs(x) < WIDTHS[layer + 1]) return x;
    if (layer === 0) return Math.sign(x) * inTail(generator);
    if (isUnderCurve(generator, layer, x)) return x;
  }
}

export function fillNormal(into: Float64Array, ...key: Key): void {
  const generator = generatorOf(...key);
  for (let at = 0; at < into.length; at++) into[at] = normal(generator);
}

/** A Gamma draw by Marsaglia and Tsang's method. d3-random's takes several times as long, and a forecast needs millions. */
export function gamma(generator: Generator, shape: number): number {
  if (shape < 1) return gamma(generator, shape + 1) * uniform(generator.next()) ** (1 / shape);
  const d = shape - 1 / 3;
  const c = 1 / Math.sqrt(9 * d);
  for (;;) {
    const x = normal(generator);
    const root = 1 + c * x;
    if (root <= 0) continue;
    const v = root * root * root;
    const u = uniform(generator.next());
    const square = x * x;
    if (u < 1 - 0.0331 * square * square || Math.log(u) < square / 2 + d * (1 - v + Math.log(v))) return d * v;
  }
}
