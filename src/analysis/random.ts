import { sha256 } from "@noble/hashes/sha2.js";
import { utf8ToBytes } from "@noble/hashes/utils.js";
import { xoroshiro128plusFromState } from "pure-rand/generator/xoroshiro128plus";

/** Uniform draws between 0 and 1. Each key has a stream of its own, so no result depends on who draws first. */
export function stream(...key: readonly (string | number)[]): () => number {
  const state = new DataView(sha256(utf8ToBytes(JSON.stringify(key))).buffer);
  const generator = xoroshiro128plusFromState([0, 4, 8, 12].map((offset) => state.getInt32(offset)));
  return () => ((generator.next() >>> 0) + 0.5) / 2 ** 32;
}
