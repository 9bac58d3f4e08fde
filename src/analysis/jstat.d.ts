declare module "jstat" {
  const jStat: {
    normal: Record<"pdf" | "cdf" | "inv", (x: number, mean: number, sd: number) => number>;
    gamma: { inv(probability: number, shape: number, scale: number): number };
    binomial: { cdf(successes: number, trials: number, chance: number): number };
    studentt: { inv(probability: number, degrees: number): number };
  };
  export default jStat;
}
