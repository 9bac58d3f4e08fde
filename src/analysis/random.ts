import { sha256 } from "@noble/hashes/sha2.js";
import { utf8ToBytes } from "@noble/hashes/utils.js";
import { xoroshiro128plusFromState } from "pure-rand/generator/xoroshiro128plus";

type Key = readonly (string | number)[];

/** Each key has a stream of its own, so no result depends on who draws first. */
function generatorOf(key: Key) {
  const state = new DataView(sha256(utf8ToBytes(JSON.stringify(key))).buffer);
  return xoroshiro128plusFromState([0, 4, 8, 12].map((offset) => state.getInt32(offset)));
}

type Generator = ReturnType<typeof generatorOf>;

const uniform = (bits: number): number => ((bits >>> 0) + 0.5) * 2 ** -32;

/** Uniform draws between 0 and 1. */
export function stream(...key: Key): () => number {
  const generator = generatorOf(key);
  return () => uniform(generator.next());
}

/** Marsaglia and Tsang's constants: the number of layers under half the curve, each one's area, and where the tail begins. */
const ZIGGURAT = { layers: 256, area: 4.92867323399e-3, tail: 3.654152885361009 };

const curve = (x: number): number => Math.exp((-x * x) / 2);

/** The layers' widths, from the base up. The base is widened to include the area of the tail. */
const WIDTHS = new Float64Array(ZIGGURAT.layers + 1);
WIDTHS.set([ZIGGURAT.area / curve(ZIGGURAT.tail), ZIGGURAT.tail]);
for (let layer = 2; layer < ZIGGURAT.layers; layer++)
  WIDTHS[layer] = Math.sqrt(-2 * Math.log(curve(WIDTHS[layer - 1]) + ZIGGURAT.area / WIDTHS[layer - 1]));
const HEIGHTS = WIDTHS.map(curve);

function inTail(generator: Generator): number {
  for (;;) {
    const beyond = -Math.log(uniform(generator.next())) / ZIGGURAT.tail;
    if (-2 * Math.log(uniform(generator.next())) > beyond * beyond) return ZIGGURAT.tail + beyond;
  }
}

const isUnderCurve = (generator: Generator, layer: number, x: number): boolean =>
  HEIGHTS[layer] + uniform(generator.next()) * (HEIGHTS[layer + 1] - HEIGHTS[layer]) < curve(x);

/** Standard normal draws, by the ziggurat method. The top byte picks a layer, since the generator's lowest bits are its weakest. */
export function fillNormal(into: Float64Array, ...key: Key): void {
  const generator = generatorOf(key);
  for (let at = 0; at < into.length;) {
    const bits = generator.next();
    const layer = bits >>> 24;
    const x = ((bits << 8) + 128) * 2 ** -31 * WIDTHS[layer];
    if (Math.abs(x) < WIDTHS[layer + 1]) into[at] = x;
    else if (layer === 0) into[at] = Math.sign(x) * inTail(generator);
    else if (isUnderCurve(generator, layer, x)) into[at] = x;
    else continue;
    at++;
  }
}
