// Plain arrays, and not typed ones: once the solver's memory has grown, V8 checks on every access to any typed array
// that its buffer is still attached, which makes these loops two or three times slower.

/** The half makes V8 store them as doubles from the start, so that each loop meets one kind of array. */
export const zeros = (length: number): number[] => new Array<number>(length).fill(0.5).fill(0);

export const integers = (length: number, value = 0): number[] => new Array<number>(length).fill(value);

/** Several times quicker than `fill`, which V8 does not compile. */
export function cleared(values: number[]): number[] {
  for (let at = 0; at < values.length; at++) values[at] = 0;
  return values;
}

export function copy(to: number[], from: readonly number[]): void {
  for (let at = 0; at < from.length; at++) to[at] = from[at];
}

export function largest(values: readonly number[]): number {
  let most = 0;
  for (let at = 0; at < values.length; at++) most = Math.max(most, Math.abs(values[at]));
  return most;
}

export function dot(a: readonly number[], b: readonly number[]): number {
  let total = 0;
  for (let at = 0; at < a.length; at++) total += a[at] * b[at];
  return total;
}

export function addMultiple(to: number[], factor: number, values: readonly number[]): void {
  for (let at = 0; at < to.length; at++) to[at] += factor * values[at];
}
