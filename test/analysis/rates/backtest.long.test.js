import { mean, sum } from "d3-array";
import { PUBLISHED_HIRES, expectNear, jsonOf, medical, resultOf, specialist } from "../../support/engine.js";
import { inventHistory } from "../../support/invent.js";
import { sourcedRosters } from "../../support/sourced-rosters.js";

const rosters = (seed) => inventHistory(specialist(), { seed, hires: PUBLISHED_HIRES, years: 8, shock: 0.15 });
const coverageOf = (checks) => mean(checks, ({ low, high, actual }) => Number(low <= actual && actual <= high));
const biasOf = (checks, key = "predicted") => sum(checks, (check) => check[key]) / sum(checks, ({ actual }) => actual);
const missOf = (checks, key) => mean(checks, (check) => Math.abs(check[key] - check.actual));

test("covers nine outcomes in ten of invented worlds, and beats a plain average by grade", async () => {
  const worlds = [];
  for (let seed = 1; seed <= 6; seed++)
    worlds.push(await jsonOf("backtest", { ...specialist(), History: rosters(seed) }));
  const losses = worlds.flatMap(({ checks }) => checks);
  const strength = worlds.flatMap((world) => world.strength.filter(({ aoc }) => aoc));
  expect(losses).toHaveLength(6 * 4 * 5);
  expect([...new Set(strength.map(({ yearsOn }) => yearsOn))]).toEqual([1, 2, 3, 4, 5]);
  expectNear([losses, strength].map(coverageOf), [0.91, 0.91], 0.05);
  expectNear([biasOf(losses), biasOf(losses, "average")], [1, 1], 0.07);
  expectNear([biasOf(strength), biasOf(strength, "average")], [1, 1], 0.02);
  expect(missOf(strength, "predicted")).toBeLessThan(missOf(strength, "average"));
}, 120_000);

test("holds by source", async () => {
  const History = sourcedRosters(medical(), { seed: 3, steps: 6 });
  const { json, headline } = await resultOf("backtest", { ...medical(), History });
  expect(headline).toBe("The ranges held");
  expectNear(biasOf(json.checks), 1, 0.1);
  expectNear(coverageOf(json.strength), 0.9, 0.07);
  expectNear(biasOf(json.strength), 1, 0.02);
}, 120_000);
