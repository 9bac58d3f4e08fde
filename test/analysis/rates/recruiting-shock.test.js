import { jsonOf, medical } from "../../support/engine.js";
import { sourcedRosters } from "../../support/sourced-rosters.js";

/** Rosters from FY2020 on, in which so many join each year and nobody leaves. */
const rostersHiring = (hires) => [
  ["FY", "ID", "AOC", "Grade", "Year"],
  ...hires.flatMap((count, joined) =>
    Array.from({ length: count }, (_, id) =>
      hires.slice(joined).map((_, served) => [2020 + joined + served, `${joined}-${id}`, "PT", "2LT", served + 1]),
    ).flat(),
  ),
];
const shockIn = async (tables) => (await jsonOf("rates", tables)).recruitingShock;

test("recruiting's shock is the spread of the hires, trend included, widened for few years", async () => {
  expect(await shockIn({ History: rostersHiring([20, 10, 20, 30]) })).toBeCloseTo(0.5 * Math.sqrt(5 / 3));
  expect(await shockIn({ History: rostersHiring([5, 20, 20, 20]) })).toBe(0);
});

test("there is none from three rosters, or where every hire has a source", async () => {
  expect(await shockIn({ History: rostersHiring([20, 10, 30]) })).toBeUndefined();
  expect(await shockIn({ ...medical(), History: sourcedRosters(medical(), { seed: 1 }) })).toBeUndefined();
});
