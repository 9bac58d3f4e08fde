import { solveAppendix } from "../../support/appendix.js";
import { counts, expectNear, jsonOf, resultOf, rowIn, specialist } from "../../support/engine.js";
import { withMeans } from "../../support/invent.js";
import { body, sum } from "../../support/ledger.js";
import { readTables } from "../../support/tables.js";

test("trying a change gives the plan that editing the inputs gives", async () => {
  const tried = await jsonOf("what-if", specialist(), {
    authorizations: -10,
    retention: 1,
    aocs: ["pa"],
    grades: ["CPT"],
    tolerance: 0,
  });
  const edited = specialist();
  rowIn(edited.Authorizations, "PA")[3] *= 0.9;
  const rates = rowIn(edited.Continuation, "PA", "CPT");
  rates.forEach((rate, index) => index > 1 && rate < 1 && (rates[index] += 0.01));
  expect(tried.hires.map(({ second }) => second)).toEqual(counts((await jsonOf("solve", edited)).hires));
  expect(tried.inputs).toHaveLength(11);
  expect(tried.inputs[0]).toMatchObject({ item: "Authorized", aoc: "PA", grade: "CPT", first: 534, second: 480.6 });
});

test("a change that breaks a rule is explained, and an unknown AOC is refused", async () => {
  const { json, lists } = await resultOf("what-if", specialist(), { authorizations: 30 });
  expect(json.status).toBe("infeasible");
  expect(lists.length).toBeGreaterThan(0);
  await expect(jsonOf("what-if", specialist(), { retention: 1, aocs: ["PAA"] })).rejects.toThrow('Did you mean "PA"?');
});

test("a sweep solves each step, and marks those with no plan", async () => {
  const { cases } = await jsonOf("sweep", specialist(), { from: -10, to: 10, steps: 3 });
  expect(
    cases.map(({ authorizations, status, goals }) => [authorizations, status, Math.round(10 * goals[0].target)]),
  ).toEqual([
    [-10, "optimal", 13_545],
    [0, "optimal", 15_050],
    [10, "infeasible", 16_555],
  ]);
});

test("the weight sweep solves each goal at each factor", async () => {
  const { cases } = await jsonOf("weights", specialist(), { factors: [10], tolerance: 0 });
  expect(cases.map(({ goal }) => goal)).toEqual([undefined, "Total", "COL", "LTC", "MAJ", "Company"]);
  const weighted = specialist();
  rowIn(weighted.Goals, "LTC")[1] = 10;
  expect(cases[3].objective).toBeCloseTo(await solveAppendix(weighted, { whole: true }), 5);
});

test("PA's hires can run from 81 and 10 to 89 and 0, and each gain is what solving with the eased rule gives", async () => {
  const { objective, hires, rules } = await jsonOf("sensitivity", specialist());
  expect(hires.map(({ low, high }) => [low.count, high.count])).toEqual([
    [8, 8],
    [20, 20],
    [10, 10],
    [81, 89],
    [0, 10],
  ]);
  const limits = rules.filter(({ cells }) => cells[0].startsWith("Limits"));
  expect(limits.length).toBeGreaterThan(4);
  for (const { cells, gain } of limits) {
    const eased = specialist();
    const [, column, row] = /!([CD])(\d+)/.exec(cells[0]);
    body(eased.Limits)[row - 2][column === "C" ? 2 : 3] += column === "C" ? -1 : 1;
    expectNear(gain, objective - (await solveAppendix(eased, { whole: true })), 1e-5);
  }
});

const withWhatIfs = (tables, ...rows) => ({
  ...tables,
  "What-ifs": [["Name", "Change", "AOC", "Grade", "Amount"], ...rows],
});
const moved = ({ hires }) => sum(hires.map(({ change }) => Math.abs(change)));
const hiresAt = (side, { hires }) => hires.map((each) => ({ ...each, count: each[side] }));

test("a named what-if gives each change its own scope, and says how many hires each accounts for", async () => {
  const rows = [
    ["Lean year", "Authorizations", "PA", undefined, -10],
    ["Other", "Hires", undefined, undefined, 5],
    ["lean YEAR", "Retention", undefined, "CPT", "-1 points"],
  ];
  const { json, findings } = await resultOf("what-if", withWhatIfs(specialist(), ...rows), { name: "Lean year" });
  const changed = (item) =>
    new Set(json.inputs.filter((each) => each.item === item).map(({ aoc, grade }) => `${aoc} ${grade}`));
  expect([...changed("Authorized")]).toEqual(["PA 1LT", "PA CPT", "PA MAJ", "PA LTC", "PA COL"]);
  expect([...changed("Continuation rate")]).toEqual(["OT CPT", "PT CPT", "CD CPT", "PA CPT"]);

  const alone = await jsonOf("what-if", specialist(), { authorizations: -10, aocs: ["PA"] });
  const [first, all] = [alone, json].map(({ hires }) => sum(hires.map(({ change }) => change)));
  expect(json.causes).toEqual([
    { change: "authorizations -10% for PA", hires: first },
    { change: "retention -1 point for all AOCs in CPT", hires: all - first },
  ]);
  expect([first < 0, all > first, findings.hires]).toEqual([
    true,
    true,
    expect.stringContaining(`${first} from authorizations`),
  ]);
});

test("a what-if can set a resource's Max", async () => {
  const tables = withWhatIfs(
    withMeans(specialist()),
    ["A", "Hires", undefined, undefined, 120],
    ["B", "Budget", undefined, undefined, "$150,000,000"],
  );
  const capped = await resultOf("what-if", tables, { name: "A" });
  expect([capped.json.causes, capped.findings.main]).toEqual([
    [{ change: "at most 120 hires a year", hires: -8 }],
    expect.stringMatching(/from 128 to 120.*PA \(by 51\)/),
  ]);
  expect((await jsonOf("what-if", tables, { name: "B" })).cost.second).toBeLessThanOrEqual(150e6 + 1);
  await expect(jsonOf("what-if", tables, { name: "Lean" })).rejects.toThrow('no what-if named "Lean". It has A and B.');
  await expect(jsonOf("what-if", tables, { name: "A", retention: 1 })).rejects.toThrow(/not both/);
});

test.each([-10, -0.2, 3])(
  "with PA's positions changed by %d%%, no more hires move than must",
  async (authorizations) => {
    const tried = await jsonOf("what-if", specialist(), { authorizations, aocs: ["PA"] });
    const edited = specialist();
    const row = rowIn(edited.Authorizations, "PA");
    row.forEach((count, at) => at > 0 && (row[at] = (count * (100 + authorizations)) / 100));
    const within = (await solveAppendix(edited, { whole: true })) + 0.1;
    expect(tried.goals[0].second).toBeLessThanOrEqual(within + 1e-5);
    expectNear(moved(tried), await solveAppendix(edited, { whole: true, within, near: hiresAt("first", tried) }), 1e-5);
  },
);

test("a tie is no finding: weights move no hire, and a large corps moves only those that the change bears on", async () => {
  const { cases } = await jsonOf("weights", specialist(), { factors: [0, 0.1] });
  expect(new Set(cases.map(({ hires }) => counts(hires).join())).size).toBe(1);
  expect(moved(await jsonOf("what-if", readTables("invented-41"), { authorizations: 1, aocs: ["A001"] }))).toBe(0);
  const grown = await jsonOf("what-if", readTables("invented-41"), { authorizations: 4 });
  const changes = grown.hires.map(({ change }) => change);
  expect([Math.min(...changes), Math.max(...changes) <= 3, sum(changes) > 15]).toEqual([0, true, true]);
});

test("a what-if's remedy works when typed in its cell, and two more positions do not", async () => {
  const change = { authorizations: 10, aocs: ["CD"] };
  const { lists } = await resultOf("what-if", specialist(), change);
  const { text } = lists.flatMap(({ items }) => items).find((item) => item.text.startsWith("Lower CD's MAJ auth"));
  const [from, to] = text.match(/\d+/g).map(Number);
  const statusWith = async (majors) => {
    const tables = specialist();
    rowIn(tables.Authorizations, "CD")[4] = majors;
    return (await jsonOf("what-if", tables, change)).status;
  };
  expect([from, await statusWith(to), await statusWith(to + 2)]).toEqual([38, "optimal", "infeasible"]);
});

test("a move that only fits whole hires is not passed off as a finding", async () => {
  const hiresAfter = async (authorizations) =>
    (await resultOf("what-if", specialist(), { authorizations, aocs: ["PA"] })).findings.hires;
  expect(await hiresAfter(-0.1)).toMatch(/moves most.*Read little into the net move/);
  expect(await hiresAfter(-10)).toMatch(/^The long-run hire that moves most[^.]*\.$/);
});

test("in a corps too large to search, each end of a range gives as good a plan when it is typed in and solved", async () => {
  const tables = readTables("invented-41");
  const { hires, objective, tolerance } = await jsonOf("sensitivity", tables, { aocs: ["A001", "A003"] });
  expect(hires.map(({ low, high, count }) => low.count < count && count < high.count)).toEqual([true, true]);
  for (const { aoc, low, high } of hires) {
    for (const { count } of [low, high]) {
      const Accessions = tables.Accessions.map((row) => (row[0] === aoc ? [...row.slice(0, 3), count, count] : row));
      expect(Number.isInteger(count)).toBe(true);
      expect((await jsonOf("solve", { ...tables, Accessions })).objective).toBeLessThan(objective + tolerance + 1e-5);
    }
  }
});

describe("the sheets", () => {
  const titled = ({ tables }, title) => tables.find((table) => table.title === title);

  test("of a what-if leave out what hardly moves, and print on two pages however many rates differ", async () => {
    const result = await resultOf("what-if", specialist(), { retention: -1 });
    const { json, sheets, findings } = result;
    const shown = titled(result, "Long-run strengths that move").rows.map(({ values }) => values.change);
    const moves = json.strength.map(({ change }) => change).filter((change) => Math.abs(change) > 0.005);
    expect(shown).toEqual(moves.filter((change) => Math.abs(change) >= 0.5));
    expect(shown.length).toBeLessThan(moves.length);
    expect([titled(result, "Inputs that differ").rows.length, findings.main]).toEqual([
      json.inputs.length,
      expect.stringContaining("long run"),
    ]);

    const [{ rows, print }] = sheets;
    const printed = rows.slice(0, print.rows).map(([first]) => first?.value);
    expect(print.breaks).toHaveLength(1);
    expect(printed).toContain(`Continuation rate (${json.inputs.length})`);
    expect(printed.at(-1)).toBe('Further down this sheet, and not printed: "Inputs that differ".');
  });

  test("of a sweep give each case's hires in a column, and a missed goal is not green", async () => {
    const { json, sheets, findings, verdict } = await resultOf("sweep", specialist(), { from: -4, to: 0, steps: 2 });
    const row = sheets[0].rows.find(([first]) => first?.value === "Hire PA 1LT").map(({ value }) => value);
    expect(row.slice(1)).toEqual(
      json.cases.map(({ hires }) => hires.find(({ aoc, grade }) => aoc === "PA" && grade === "1LT").count),
    );
    expect([verdict, findings.main, findings.goals]).toEqual([
      "caution",
      expect.stringContaining("long-run hires"),
      expect.stringContaining("-4%"),
    ]);
  });
});
