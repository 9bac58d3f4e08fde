import { sum } from "d3-array";
import { expectNear, jsonOf, medical, specialist } from "../../support/engine.js";
import { inventoryTable, unevenForce, withMeans } from "../../support/invent.js";

let tables;
beforeAll(async () => {
  const { inventory } = await jsonOf("solve", specialist());
  tables = { ...specialist(), "Actual Inventory": inventoryTable(unevenForce(inventory, 1)) };
});

const goalIn = ({ years }, year, name) => years[year - 1].goals.find(({ goal }) => goal === name);

test("planning again leaves next year's mission as it is, and narrows the later ranges about the plan", async () => {
  const { years } = await jsonOf("transition", tables);
  const fixed = await jsonOf("forecast", tables);
  const replanned = await jsonOf("forecast", tables, { policy: "replanned" });
  years[0].goals.forEach(({ goal, achieved }) => {
    const { mean, sd } = goalIn(replanned, 1, goal);
    expectNear(mean, achieved, sd / 8);
  });
  // Hires can mend the total in a year, but a grade waits for its year groups.
  for (const [goal, share] of Object.entries({ Total: 0.75, Company: 0.85, MAJ: 0.85 }))
    expect(goalIn(replanned, 10, goal).sd).toBeLessThan(share * goalIn(fixed, 10, goal).sd);
  expectNear(goalIn(replanned, 10, "Total").mean, years[9].goals[0].achieved, 4);
});

test.each(["Total", "Company", "MAJ"])("planning again goes all the way back to a floor on %s", async (goal) => {
  const outlookOf = async (own) => {
    const forecast = await jsonOf("forecast", own, { years: 6, policy: "replanned", sd: 0 });
    return [1, 6].map((year) => goalIn(forecast, year, goal));
  };
  const [, free] = await outlookOf(tables);
  const floor = Math.round(free.mean) + 5;
  const [first, last] = await outlookOf({ ...tables, Limits: [...tables.Limits, ["Corps", goal, floor]] });
  // A bad year is then no worse than one year's chance makes it.
  expect(floor - last.p5).toBeLessThan(1.65 * first.sd + 2);
  expect(free.mean - free.p5).toBeGreaterThan(1.65 * first.sd + 2);
});

test("planning again cannot hire past a cap", async () => {
  const gainInBadYears = async (own) => {
    const lowest = async (policy) => goalIn(await jsonOf("forecast", own, { years: 6, policy }), 6, "Total").p5;
    return (await lowest("replanned")) - (await lowest("recommended"));
  };
  const capped = await gainInBadYears(withMeans(tables, ["Hires", undefined, 100]));
  // What is left is from the boards, which can still keep officers by promoting them.
  expect(capped).toBeLessThan((await gainInBadYears(tables)) / 2);
});

test("awards cannot answer a bad year before their lead years are up", async () => {
  const fixed = await jsonOf("forecast", medical());
  const replanned = await jsonOf("forecast", medical(), { policy: "replanned" });
  const narrowing = (year) => goalIn(replanned, year, "Total").sd / goalIn(fixed, year, "Total").sd;
  expect(narrowing(4)).toBeGreaterThan(0.85);
  expect(narrowing(10)).toBeLessThan(narrowing(4) - 0.05);
});

test("recruiting's spread adds its own variance to next year's total, and leaves the mean", async () => {
  const settings = { policy: "steady", years: 1, replications: 4_000, recruitingYield: 0.8 };
  const certain = goalIn(await jsonOf("forecast", tables, settings), 1, "Total");
  const drawn = await jsonOf("forecast", tables, { ...settings, recruitingShock: 0.16 });
  const hires = sum((await jsonOf("solve", tables)).hires, ({ count }) => count);
  const { mean, sd } = goalIn(drawn, 1, "Total");
  expectNear(mean, certain.mean, 2);
  expectNear(sd, Math.hypot(certain.sd, 0.2 * hires), 2);
  expectNear(drawn.spread.recruiting, 1 - (certain.sd / sd) ** 2, 0.05);
});
