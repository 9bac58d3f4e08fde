export interface Range {
  readonly low: number;
  readonly high: number;
}

export const within = (value: number, { low, high }: Range): number => Math.min(high, Math.max(low, value));
