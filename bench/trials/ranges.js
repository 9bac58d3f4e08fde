// docs/forecast.md: the back-test on invented histories, which follow the model's own assumptions.
import { mean } from "d3-array";
import { inventHistory } from "../../test/support/invent.js";
import { sourcedRosters } from "../../test/support/sourced-rosters.js";
import { readTables } from "../../test/support/tables.js";
import { isInside, levelsOf, missOf, printTable, resultOf } from "./common.js";

const STEPS = 9;
const PUBLISHED_HIRES = [8, 20, 10, 85, 5];

const percent = (share) => `${Math.round(100 * share)}%`;
const held = (checks) => percent(mean(checks, (check) => Number(isInside(check))));
const heldAhead = (checks) => [1, 5].map((years) => held(checks.filter(({ yearsOn }) => yearsOn === years))).join(", ");

async function rowOf(name, worlds, tables, historyOf) {
  const results = [];
  for (let seed = 1; seed <= worlds; seed++)
    results.push(await resultOf("backtest", { ...tables, History: historyOf(seed) }));
  const { total, byGrade, byAoc } = levelsOf(results.flatMap(({ json }) => json.strength));
  const failed = results.filter(({ headline }) => headline !== "The ranges held");
  return [
    name,
    held(results.flatMap(({ json }) => json.checks)),
    ...[total, byGrade, byAoc].map(heldAhead),
    (missOf(byAoc, "predicted") / missOf(byAoc, "average")).toFixed(2),
    `${failed.length} of ${worlds}`,
  ];
}

export async function ranges() {
  const example = readTables("specialist-corps");
  const medical = readTables("medical-corps");
  const rows = [];
  for (const shock of [0, 0.1, 0.2]) {
    const historyOf = (seed) => inventHistory(example, { seed, hires: PUBLISHED_HIRES, years: STEPS, shock });
    rows.push(await rowOf(`Example, year shock ${percent(shock)}`, 25, example, historyOf));
  }
  rows.push(
    await rowOf("Medical Corps, by source", 6, medical, (seed) => sourcedRosters(medical, { seed, steps: STEPS })),
  );
  const strength = ["Total", "By grade", "By AOC and grade"];
  printTable(["Corps", "Losses", ...strength, "Miss over a plain average's", "Verdict not good"], rows);
}
