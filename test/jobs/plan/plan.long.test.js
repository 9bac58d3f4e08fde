import {
  exampleBytes,
  jsonOf,
  ofm,
  resultOf,
  runOn,
  scratchFile,
  sheetsIn,
  specialist,
  statusIn,
  textOf,
  valuesOf,
} from "../../support/engine.js";
import { edited, setCell } from "../../support/package.js";
import { writeFolder } from "../../support/tables.js";
import { QUICK, SAVING, hiresIn } from "./quick.js";

let tables;
beforeAll(async () => (tables = sheetsIn(await exampleBytes())));

test("OFM Limits is refreshed if it is there already, in a corps with transfers", async () => {
  const { bytes } = await runOn(await exampleBytes("medical"), "solve");
  const { sheets } = await runOn(bytes, "plan", { ...QUICK, years: 1 });
  expect(sheets.map(({ name }) => name)).toContain("OFM Limits");
});

test("OFM Mission has the status of whichever job wrote it last", async () => {
  const statuses = (bytes) =>
    ["OFM Outlook", "OFM Mission", "OFM Transition", "OFM Summary"].map((name) => statusIn(bytes, name));
  const planned = await runOn(await exampleBytes(), "plan", QUICK, SAVING);
  const transition = await runOn(planned.bytes, "transition", { ...QUICK, ramp: 0.1 }, SAVING);
  const later = (await runOn(transition.bytes, "year-groups")).bytes;
  expect(statuses(later)).toEqual(["OUT OF DATE", "Current", "Current", "Current"]);
  const again = await runOn(later, "plan", { ...QUICK, ramp: 0.2 }, SAVING);
  expect(statuses((await runOn(again.bytes, "year-groups")).bytes)).toEqual([
    "Current",
    "Current",
    "OUT OF DATE",
    "Current",
  ]);
  const changed = edited(again.bytes, (parts) => setCell(parts, "Actual Inventory", "E5", "><v>12</v>"));
  expect(statuses((await runOn(changed, "year-groups")).bytes)).toEqual([
    "OUT OF DATE",
    "OUT OF DATE",
    "OUT OF DATE",
    "Current",
  ]);
});

describe("looking at fewer years", () => {
  const asShipped = (job, inputs, years, more) =>
    jsonOf(job, inputs, { ...QUICK, years, ...more }, { horizon: undefined });

  test("only shortens what is shown", async () => {
    const [ten, two] = [await asShipped("plan", tables, 10), await asShipped("plan", tables, 2)];
    expect(two.transition.mission).toEqual(ten.transition.mission);
    expect(two.transition.years).toEqual(ten.transition.years.slice(0, 2));
    expect(two.transition.baseline.years).toHaveLength(2);
    expect(two.forecast.years).toEqual(ten.forecast.years.slice(0, 2));
    expect(await asShipped("forecast", tables, 2, { policy: "replanned" })).toEqual(two.forecast);
    expect((await asShipped("briefing", tables, 1)).mission).toEqual(ten.transition.mission);
  });

  test("still plans as far as the last dated row", async () => {
    const dated = {
      ...tables,
      Commitments: [
        ["Plan year", "What", "AOC", "Grade", "Year", "Number"],
        [12, "Hire", "PT", "2LT", 1, 60],
      ],
    };
    const [short, long] = [
      await asShipped("transition", dated, 1, { fractional: true }),
      await asShipped("transition", dated, 12, { fractional: true }),
    ];
    expect([short.mission, short.objective, short.years.length]).toEqual([long.mission, long.objective, 1]);
    expect(long.years[11].hires[1].count).toBeCloseTo(60, 4);
  });
});

describe("a rule that the long run cannot keep", () => {
  const capped = () => ({
    ...tables,
    Resources: [
      ["Resource", "Min", "Max"],
      ["Hires", undefined, 110],
    ],
  });

  test("gives a plan that says from which year the corps is short, by how many and why", async () => {
    const { json, sheets, deck, findings, verdict } = await resultOf("plan", capped(), { ...QUICK, years: 10 });
    const gaps = json.transition.years.map(({ goals: [total] }) => total.target - total.achieved);
    const first = gaps.findIndex((gap) => gap >= 0.5);
    const [total] = json.objectiveForce.closest.goals;
    const told = `The corps is short of its positions from FY${28 + first} on, at first by ${Math.round(gaps[first])}. The gap is ${Math.round(gaps[9])} in FY37, and ${Math.round(total.target - total.achieved)} in the long run. The cause is the corps' maximum hires of 110 (Resources!C2)`;
    const named = (name) => sheets.filter((sheet) => sheet.name === name);
    for (const text of [
      findings.premises,
      deck.slides[0].notes.join(),
      ...["OFM Outlook", "OFM Briefing", "OFM Mission"].map((name) => textOf(named(name))),
    ])
      expect(text).toContain(told);
    expect(deck.slides[0].warning).toContain(told.replace(" (Resources!C2)", ""));
    expect([verdict, Math.max(...json.transition.years.map(hiresIn))]).toEqual(["caution", 110]);
    expect(valuesOf(named("OFM Hires")[0])[0][0]).toMatch(/^CLOSEST PLAN/);
    expect(json.objectiveForce).toEqual(await jsonOf("solve", capped()));
  });

  test("names the officers who go short, where that is not the whole corps", async () => {
    const Limits = [...tables.Limits.filter(([aoc, grade]) => aoc !== "PT" || grade !== "COL"), ["PT", "COL", 30]];
    const { json } = await resultOf("briefing", { ...tables, Limits }, QUICK);
    expect(json.premises[0]).toMatch(
      /^PT colonels are short of their floor of 30 from FY28 on, .*PT's maximum promotion rate to COL/,
    );
  });

  test.each([
    ["plan", 0],
    ["briefing", 3],
  ])("lets %s write its slides, and exit with %d", (command, exit) => {
    const { status, stderr, json } = ofm(
      command,
      writeFolder(capped()),
      "--replications",
      50,
      "--json",
      "--slides",
      scratchFile("chief.pptx"),
    );
    expect([status, stderr]).toEqual([exit, expect.stringMatching(/Wrote .*chief.pptx/)]);
    expect(json.objectiveForce ?? json).toMatchObject({ status: "infeasible", closest: expect.any(Object) });
  });

  test("is still no plan without an Actual Inventory", async () => {
    const { verdict, sheets, offer } = await resultOf("plan", { ...specialist(), Resources: capped().Resources });
    expect([verdict, sheets, offer.setting]).toEqual(["no-plan", [], "closest"]);
  });
});
