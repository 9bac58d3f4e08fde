import { counts, expectNear, jsonOf, resultOf, rowIn, specialist, valuesOf } from "../../support/engine.js";
import { inventCorps, withMeans } from "../../support/invent.js";
import { audit, sharesOf, sum } from "../../support/ledger.js";

test("the summary shows each AOC's fill, and its part of the immaterial and THS positions", async () => {
  const { json, sheets } = await resultOf("solve", specialist());
  const rows = valuesOf(sheets[0]);
  const table = rows.slice(rows.findIndex(([title]) => title === "Fill and fair shares"));
  const share = (780 * 1_505) / 1_232;
  expectNear(rowIn(table, "PA").slice(1, 8), [780, 963.44, 1.235, share, 963.44 - share, 183.44, 183.44 / 273], 0.01);
  expectNear(
    json.shares.filter(({ aoc }) => aoc === "PA").map((each) => each.share),
    sharesOf(specialist()).flatMap((each) => (each.aoc === "PA" ? each.share : [])),
    1e-9,
  );
});

test("a cap on hires that heaps officers in one AOC is pointed out, and holding to fair shares mends it", async () => {
  const free = { ...inventCorps({ seed: 3, aocs: 8 }), Limits: [["AOC", "Grade", "Min", "Max"]] };
  const hires = sum(counts((await jsonOf("solve", free, { fractional: true })).hires));
  const tables = withMeans(free, ["Hires", undefined, 0.93 * hires]);
  const heaped = await resultOf("solve", tables, { fractional: true });
  expect(heaped).toMatchObject({
    verdict: "caution",
    warnings: [expect.stringMatching(/fifth more than a fair share: A00/)],
    offer: { setting: "fair" },
  });
  const held = await resultOf("solve", tables, { fractional: true, fair: true });
  expect([held.warnings, held.offer, audit(tables, held.json).broken]).toEqual([[], undefined, []]);
  for (const { share, planned } of held.json.shares.filter(({ goal }) => goal === "Total"))
    expect(planned).toBeLessThanOrEqual(1.2 * Math.max(50, share) + 1);
  expect(held.json.objective).toBeGreaterThan(heaped.json.objective);
});

test("an uncapped AOC that takes most of the immaterial positions is pointed out", async () => {
  const tables = specialist();
  rowIn(tables.Authorizations, "PA").fill(10, 2, 5);
  rowIn(tables.Authorizations, "THS").splice(2, 3, 126, 605, 194);
  expect((await resultOf("solve", tables)).warnings).toEqual([
    expect.stringMatching(/more than a fair share: PA \(963 for 179\)/),
  ]);
});
