/** A flag in memory that threads share, so that only one of them does a task. */
export type Claim = Int32Array;

export const unclaimed = (): Claim => new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));

/** True for the first thread to ask. */
export const claim = (flag: Claim): boolean => Atomics.exchange(flag, 0, 1) === 0;
