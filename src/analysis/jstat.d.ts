declare module "jstat" {
  const jStat: {
    normal: Record<"pdf" | "cdf" | "inv", (x: number, mean: number, sd: number) => number>;
    studentt: { inv(probability: number, degrees: number): number };
  };
  export default jStat;
}
