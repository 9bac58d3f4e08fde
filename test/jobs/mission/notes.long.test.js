import { exampleBytes, medical, resultOf, sheetsIn, valuesOf } from "../../support/engine.js";
import { FY27, countIn, withRows } from "../../support/overrule.js";

const CD = { aoc: "CD", grade: "2LT" };
const SETTINGS = { ...FY27, replications: 100 };

let example, free;
beforeAll(async () => {
  example = sheetsIn(await exampleBytes());
  free = await resultOf("transition", example, SETTINGS);
});

const priceOf = async (...rows) => (await resultOf("transition", withRows(example, ...rows), SETTINGS)).findings.price;
const sheetOf = ({ sheets }, name) => sheets.find((sheet) => sheet.name === name);

test("12 dietitians put them over their cap, by the officers, years and dollars in which the two plans differ", async () => {
  const result = await resultOf("plan", withRows(example, { ...CD, count: 12 }), SETTINGS);
  const { price } = result.findings;
  expect(price).toBe(
    "You set 12 CD hires in place of 8. That puts CD officers up to 4 over their cap from FY28 to FY31. It spends $200,000 more in FY28. No other hire, award or selection moves.",
  );
  const overCap = ({ years }) =>
    years.map(({ strength }) =>
      strength.filter(({ aoc }) => aoc === "CD").reduce((all, { count }) => all + count, -154),
    );
  const over = overCap(result.json.transition);
  expect(countIn(free.json, CD)).toBe(8);
  expect(Math.max(...overCap(free.json))).toBeLessThan(0.5);
  expect(Math.round(Math.max(...over))).toBe(4);
  expect(over[0]).toBeGreaterThan(0);
  expect((result.json.transition.years[0].cost - free.json.years[0].cost).toPrecision(2)).toBe("2.0e+5");
  for (const name of ["OFM Outlook", "OFM Mission"])
    expect(valuesOf(sheetOf(result, name)).flat().join("\n")).toContain(price);
  const marked = sheetOf(result, "OFM Mission").rows.filter((row) => row.some(({ look }) => look === "ample"));
  expect(marked.map((row) => [row[0].value, row.find(({ look }) => look === "ample").value])).toEqual([["CD", 12]]);
});

test("the plan's own number, or a tie, costs nothing", async () => {
  expect(await priceOf({ ...CD, count: 8 })).toMatch(/^The plan would keep to your number anyway, so it costs nothing/);
  expect(await priceOf({ ...CD, count: 9 })).toMatch(
    /^You set 9 CD hires in place of 8. That costs nothing that matters/,
  );
});

test.each([6, 9, 10, 11, 14])(
  "%d dietitians shuffle no other number among missions that are as good",
  async (count) => {
    const { json } = await resultOf("transition", withRows(example, { ...CD, count }), SETTINGS);
    const others = ({ years: [{ hires, promotions }] }) =>
      [...hires.filter(({ aoc }) => aoc !== "CD"), ...promotions].map((each) => each.count);
    expect(others(json)).toEqual(others(free.json));
  },
);

test("there is no price without a row for next year", async () => {
  expect(free.findings.price).toBeUndefined();
  expect(await priceOf({ ...CD, fiscalYear: 2030, count: 12 }, { ...CD, count: 9, rule: "At least" })).toBeUndefined();
});

test("it says what moved to make room, and when Hire ramp adds to the price", async () => {
  expect(await priceOf({ ...CD, count: 30 })).toMatch(/Hire ramp slows the way back.* PA 1LT hires fall by \d+/);
});

test("fewer selections leave that grade short", async () => {
  expect(await priceOf({ what: "Promote", aoc: "PA", grade: "MAJ", count: 10, rule: "At most" })).toMatch(
    /^You set 10 PA selections for MAJ in place of 33. That puts PA majors up to \d+ under their own positions from FY28/,
  );
});

test("a loss to a whole grade is told beside an AOC's", async () => {
  expect(await priceOf({ ...CD, count: 12 }, { what: "Promote", aoc: "PA", grade: "MAJ", count: 25 })).toMatch(
    /That puts CD officers .* over their cap .* It also leaves majors up to 8 further under strength from FY28/,
  );
});

test("fewer awards are felt when they would have arrived", async () => {
  const tables = withRows(medical(), { what: "Award", source: "HPSP", count: 120 });
  expect((await resultOf("transition", tables, { ...FY27, years: 6 })).findings.price).toMatch(
    /^You set 120 HPSP awards in place of \d+. That .* under .* (from|in) FY3[23].* less in FY28/,
  );
});
