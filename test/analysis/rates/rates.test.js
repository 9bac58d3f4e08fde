import { expectNear, inputsOf, jsonOf, resultOf, rowIn, specialist } from "../../support/engine.js";
import { inventCorps, inventHistory } from "../../support/invent.js";
import { body, cellsOf, keyOf, sum } from "../../support/ledger.js";

const HEADER = ["FY", "ID", "AOC", "Grade", "Year"];
let serial = 0;

/** `count` officers, each seen at these places in FY2024 and FY2025. */
const officers = (count, before, after) =>
  Array.from({ length: count }, () => `ZQ${serial++}`).flatMap((id) => [
    ...(before ? [[2024, id, ...before]] : []),
    ...(after ? [[2025, id, ...after]] : []),
  ]);

const at = ({ continuation }, aoc, grade, year) =>
  continuation.find((each) => keyOf(each.aoc, each.grade, each.year) === keyOf(aoc, grade, year));

test("rosters made from known rates give them back within their intervals", async () => {
  const tables = inventCorps({ seed: 12, aocs: 8 });
  // Losses in the year of a fixed board, and in a transfer's new AOC, are the ones that a roster hides.
  for (const row of body(tables.Continuation).filter(
    ([aoc, grade]) => grade === "CPT" && ["A001", "A002"].includes(aoc),
  ))
    row[5] = 0.9;
  tables.Transfers.push(["A002", "A003", "CPT", 6, 0.2, 0.4]);
  const truth = cellsOf(tables.Continuation);
  const json = await jsonOf("rates", { ...tables, History: inventHistory(tables, { seed: 1, hires: 150, years: 5 }) });

  const measured = json.continuation
    .filter(({ officers: count }) => count > 0)
    .map((each) => ({ ...each, truth: truth.get(keyOf(each.aoc, each.grade, each.year)) ?? 0 }));
  expect(measured.length).toBeGreaterThan(350);
  expect(
    measured.filter(({ low, high, truth: rate }) => low - 1e-9 <= rate && rate <= high + 1e-9).length / measured.length,
  ).toBeGreaterThan(0.93);
  const errors = measured
    .filter(({ basis, truth: rate }) => basis === "measured" && rate < 1)
    .map(({ rate, sd, truth: right }) => (rate - right) / sd);
  expectNear(sum(errors) / errors.length, 0, 0.25);
  expectNear(Math.sqrt(sum(errors.map((error) => error ** 2)) / errors.length), 1, 0.2);

  const withinChance = ({ rate, pool }, right) => expectNear(rate, right, 4 * Math.sqrt((right * (1 - right)) / pool));
  for (const each of json.promotions.filter(({ grade }) => ["MAJ", "LTC", "COL"].includes(grade)))
    withinChance(each, rowIn(tables.Promotions, each.aoc, each.grade)[5]);
  expect(json.transfers).toHaveLength(3);
  for (const each of json.transfers) withinChance(each, each.from === "A002" ? 0.3 : 0.225);
});

test("the promoted and the transferred have not left, a hire has not stayed, and the passed over have their own rate", async () => {
  const History = [
    HEADER,
    ...officers(60, ["PT", "CPT", 10], ["PT", "MAJ", 11]),
    ...officers(30, ["PT", "CPT", 10], ["PT", "CPT", 11]),
    ...officers(10, ["PT", "CPT", 10]),
    ...officers(20, ["PA", "CPT", 5], ["XX", "CPT", 6]),
    ...officers(72, ["PA", "CPT", 5], ["PA", "CPT", 6]),
    ...officers(8, ["PA", "CPT", 5]),
    ...officers(500, undefined, ["PA", "CPT", 6]),
  ];
  const json = await jsonOf("rates", { History });
  expect(at(json, "PT", "CPT", 11)).toMatchObject({ rate: 0.75, officers: 40, basis: "measured" });
  expect(at(json, "PT", "MAJ", 11)).toMatchObject({ rate: 1, officers: 0, basis: "arrivals" });
  expect(at(json, "PA", "CPT", 6)).toMatchObject({ rate: 0.9, officers: 80 });
  expect(json.promotions).toEqual([{ aoc: "PT", grade: "MAJ", year: 11, count: 60, pool: 100, rate: 0.6 }]);
  expect(json.transfers).toEqual([{ from: "PA", to: "XX", grade: "CPT", year: 6, count: 20, pool: 100, rate: 0.2 }]);
  expect(json.inventory).toContainEqual({ aoc: "PA", grade: "CPT", year: 6, count: 572 });
});

test("those who transferred and then left count against the AOC they moved to", async () => {
  const History = [
    HEADER,
    ...officers(400, ["XX", "CPT", 5], ["XX", "CPT", 6]),
    ...officers(90, ["XX", "CPT", 5]),
    ...officers(41, ["PA", "CPT", 5], ["XX", "CPT", 6]),
    ...officers(135, ["PA", "CPT", 5], ["PA", "CPT", 6]),
    ...officers(24, ["PA", "CPT", 5]),
  ];
  const json = await jsonOf("rates", { History });
  // With its prior, XX keeps 82%. So 41 arrivals were 50 transfers, and 9 of PA's 24 leavers left from XX.
  const { rate, officers: exposed } = at(json, "PA", "CPT", 6);
  expectNear([rate, exposed, json.transfers[0].rate], [135 / 150, 150, 50 / 200], 1e-9);
});

test("a thin cell moves toward the corps, and no data is never a rate of 0", async () => {
  const History = [
    HEADER,
    ...officers(1, ["OT", "COL", 24]),
    ...officers(90, ["PT", "COL", 24], ["PT", "COL", 25]),
    ...officers(9, ["PT", "COL", 24]),
    ...officers(40, ["PT", "COL", 25], ["PT", "COL", 26]),
  ];
  const { json, warnings } = await resultOf("rates", { History });
  expect(at(json, "OT", "COL", 25)).toMatchObject({ rate: expect.closeTo(0.82, 1), officers: 1, basis: "thin" });
  expect(at(json, "OT", "COL", 26)).toMatchObject({ rate: expect.closeTo(0.97, 1), officers: 0, basis: "corps-wide" });
  expect(json.continuation.filter(({ rate }) => rate === 0)).toEqual([]);
  expect(warnings[0]).toMatch(/say nothing about OT COL from year 27/);
});

test("nobody leaving is certain only in a large cell, or where 100% was entered", async () => {
  const History = [
    HEADER,
    ...officers(40, ["PT", "CPT", 5], ["PT", "CPT", 6]),
    ...officers(200, ["PA", "CPT", 5], ["PA", "CPT", 6]),
    ...officers(5, ["PA", "1LT", 2], ["PA", "1LT", 3]),
    ...officers(10, ["PA", "CPT", 7]),
  ];
  const json = await jsonOf("rates", { ...specialist(), History });
  expect([at(json, "PA", "CPT", 6).rate, at(json, "PA", "1LT", 3).rate]).toEqual([1, 1]);
  expect(at(json, "PT", "CPT", 6).rate).toBeLessThan(1);
  expect(at(await jsonOf("rates", { History }), "PA", "1LT", 3).rate).toBeLessThan(1);
});

test("a flood of one kind of roster problem hides no other", () => {
  const History = [
    HEADER,
    ...officers(1_900, ["PT", "CPT", 5], ["PT", "CPT", 8]),
    ...officers(1, ["PT", "MAJ", 12], ["PT", "CPT", 13]),
  ];
  expect(inputsOf({ ...specialist(), History }).problems.map(({ message }) => message)).toEqual([
    expect.stringMatching(/^History!A3 starts a roster that is in doubt/),
    expect.stringMatching(/^History!B3 skips or repeats.* The same goes for 1,899 more rows\.$/),
    expect.stringMatching(/^History!B3803 shows a demotion/),
  ]);
});

test("only the last years asked for are pooled, and a missing roster is not read as everyone leaving", async () => {
  const earlier = (rows) => rows.map(([fy, ...rest]) => [fy - 4, ...rest]);
  const History = [
    HEADER,
    ...earlier([...officers(40, ["PT", "CPT", 5], ["PT", "CPT", 6]), ...officers(40, ["PT", "CPT", 5])]),
    ...officers(80, ["PT", "CPT", 5], ["PT", "CPT", 6]),
  ];
  expect(at(await jsonOf("rates", { History }, { historyYears: 1 }), "PT", "CPT", 6).officers).toBe(80);
  const both = await jsonOf("rates", { History });
  expect(at(both, "PT", "CPT", 6).rate).toBe(0.75);
  expect(at(both, "PT", "CPT", 7)).toBeUndefined();
});

test("duplicates, skipped years and demotions are reported by row, and no ID is ever shown", async () => {
  const History = [
    HEADER,
    ...[2023, 2024, 2024, 2025].map((fy) => [fy, "SECRET1", "PT", "CPT", fy - 2018]),
    ...[2023, 2025].map((fy) => [fy, "SECRET2", "PT", "CPT", fy - 2018]),
    [2024, "SECRET3", "PT", "MAJ", 12],
    [2025, "SECRET3", "PT", "CPT", 13],
    [2024, "SECRET4", "PT", "CPT", 5],
    [2025, "SECRET4", "PT", "CPT", 8],
    [2025, "PT", "SECRET5", "CPT", 5],
  ];
  const tables = { ...specialist(), History };
  expect(inputsOf(tables).problems.map(({ message }) => message)).toEqual([
    expect.stringMatching(/^History!C12 is not one of the corps' AOCs/),
    expect.stringMatching(/^History!B4 is a duplicate/),
    expect.stringMatching(/^History!B7 skips a fiscal year/),
    expect.stringMatching(/^History!B9 shows a demotion/),
    expect.stringMatching(/^History!B11 skips or repeats a year of service/),
  ]);
  expect(JSON.stringify(await resultOf("rates", tables))).not.toMatch(/SECRET/);
  History.push(["SECRET6", 2025, "PT", "CPT", 5], [2025, "x", "PT", "SECRET7", "SECRET8"]);
  const { problems } = inputsOf(tables);
  expect(problems.filter(({ severity }) => severity === "error")).toHaveLength(3);
  expect(JSON.stringify(problems)).not.toMatch(/SECRET/);
});
