// docs/paper.md: our rows of its tables, on the example with default settings.
import { group } from "d3-array";
import { readTables } from "../../test/support/tables.js";
import { printTable, resultOf } from "./common.js";

const figures = (items, key, digits = 2) => items.map((item) => item[key].toFixed(digits));

const fieldBoards = ({ promotions }, key) => {
  const field = promotions.filter(({ grade }) => ["MAJ", "LTC", "COL"].includes(grade));
  return [...group(field, ({ aoc }) => aoc).values()].map((own) => figures(own, key).join(", "));
};

const withMargin = (bound, [, high]) => `${bound.toFixed(2)} ± ${(high - bound).toFixed(2)}`;

export async function paper() {
  const jsonOf = async (job) => (await resultOf(job, readTables("specialist-corps"))).json;
  const solve = await jsonOf("solve");
  const monteCarlo = await jsonOf("monte-carlo");
  const saa = await jsonOf("saa");
  const totals = (await jsonOf("simulate")).strength.filter(({ grade }) => grade === "Total");
  const aocs = totals.map(({ aoc }) => aoc);
  printTable(
    ["Hires", ...solve.hires.map(({ aoc, grade }) => `${aoc} ${grade}`)],
    [
      ["Deterministic", ...figures(solve.hires, "count", 0)],
      ["Monte Carlo mean", ...figures(monteCarlo.hires, "count")],
      ["SAA mean", ...figures(saa.hires, "mean")],
      ["SAA variance", ...figures(saa.hires, "variance", 4)],
    ],
  );
  printTable(
    ["Promotions to MAJ, LTC, COL", ...aocs],
    [
      ["Deterministic", ...fieldBoards(solve, "count")],
      ["SAA mean", ...fieldBoards(saa, "mean")],
    ],
  );
  printTable(
    ["Simulated total", ...aocs],
    [["Mean (SD)", ...totals.map(({ mean, sd }) => `${mean.toFixed(1)} (${sd.toFixed(1)})`)]],
  );
  printTable(
    ["Objective", "Ours"],
    [
      ["Deterministic", solve.objective.toFixed(4)],
      ["Monte Carlo", monteCarlo.objective.toFixed(2)],
      ["SAA, lower bound", withMargin(saa.lowerBound, saa.lowerInterval)],
      ["SAA, upper bound", withMargin(saa.upperBound, saa.upperInterval)],
      ["The deterministic plan on SAA's scenarios", saa.deterministicCost.toFixed(1)],
    ],
  );
}
