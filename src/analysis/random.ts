import { sha256 } from "@noble/hashes/sha2.js";
import { utf8ToBytes } from "@noble/hashes/utils.js";
import { xoroshiro128plusFromState } from "pure-rand/generator/xoroshiro128plus";

/** Uniform draws between 0 and 1. Each key has a stream of its own, so no result depends on who draws first. */
export function stream(...key: readonly (string | number)[]): () => number {
  const state = new DataView(sha256(utf8ToBytes(JSON.stringify(key))).buffer);
  const generator = xoroshiro128plusFromState([0, 4, 8, 12].map((offset) => state.getInt32(offset)));
  return () => ((generator.next() >>> 0) + 0.5) / 2 ** 32;
}

/** Standard normal draws, by Marsaglia's polar method. An array of odd length is left one short. */
export function fillNormal(source: () => number, into: Float64Array): void {
  for (let at = 1; at < into.length;) {
    const x = source() * 2 - 1;
    const y = source() * 2 - 1;
    const radius = x * x + y * y;
    if (radius > 1) continue;
    const scale = Math.sqrt((-2 * Math.log(radius)) / radius);
    into[at - 1] = y * scale;
    into[at] = x * scale;
    at += 2;
  }
}
