import { sha256 } from "@noble/hashes/sha2.js";
import { utf8ToBytes } from "@noble/hashes/utils.js";
import { xoroshiro128plusFromState } from "pure-rand/generator/xoroshiro128plus";

type Key = readonly (string | number)[];

/** Each key has a stream of its own, so no result depends on who draws first. */
function generatorOf(key: Key) {
  const state = new DataView(sha256(utf8ToBytes(JSON.stringify(key))).buffer);
  return xoroshiro128plusFromState([0, 4, 8, 12].map((offset) => state.getInt32(offset)));
}

const uniform = (bits: number): number => ((bits >>> 0) + 0.5) * 2 ** -32;

/** Uniform draws between 0 and 1. */
export function stream(...key: Key): () => number {
  const generator = generatorOf(key);
  return () => uniform(generator.next());
}

/**
 * Standard normal draws, by Marsaglia's polar method, for an array of even length. The points are all drawn before any is
 * scaled, so that a rejected one costs no branch.
 */
export function fillNormal(into: Float64Array, ...key: Key): void {
  const generator = generatorOf(key);
  for (let at = 0; at < into.length;) {
    const x = uniform(generator.next()) * 2 - 1;
    const y = uniform(generator.next()) * 2 - 1;
    into[at] = y;
    into[at + 1] = x;
    at += 2 * Number(x * x + y * y <= 1);
  }
  for (let at = 0; at < into.length; at += 2) {
    const radius = into[at + 1] * into[at + 1] + into[at] * into[at];
    const scale = Math.sqrt((-2 * Math.log(radius)) / radius);
    into[at] *= scale;
    into[at + 1] *= scale;
  }
}
