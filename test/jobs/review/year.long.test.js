import { readFileSync } from "node:fs";
import { sum } from "d3-array";
import { copyOf } from "../../../src/workbook/copy.ts";
import { xlsxWrite } from "../../../src/workbook/xlsx/write.ts";
import { exampleBytes, ofm, rowIn, runOn, scratchFile, sheetsIn } from "../../support/engine.js";
import {
  BY_PLAN_YEAR,
  nextRoster,
  withFiscalYear,
  withNextInventory,
  withNextRoster,
} from "../../support/next-year.js";
import { expectCausesAddUp, expectCounted } from "../../support/reviews.js";

const QUICK = { years: 4, replications: 199 };
const run = (bytes, job, settings) => runOn(bytes, job, { ...QUICK, ...settings });
const causesOf = ({ json }) =>
  Object.fromEntries(json.missionChange.causes.map(({ change, hires }) => [change, hires]));
const released = readFileSync(BY_PLAN_YEAR);

describe("with rosters", () => {
  let planned, saved, later, review;
  beforeAll(async () => {
    planned = await run(released, "transition");
    saved = (await run(released, "save", { name: "Approved" })).bytes;
    later = withNextRoster(saved, { hiring: 0.8 });
    review = await run(later, "review");
  });

  test("what happened is what the rosters count, and what was planned is the saved plan's", async () => {
    const { json, headline } = review;
    expect(headline).toBe('Review of FY26, against "Approved"');
    expectCounted(json, sheetsIn(later)["Roster History"]);
    const missionOf = (code) => sum(planned.json.mission.hires, ({ aoc, count }) => (aoc === code ? count : 0));
    expect(json.hires.map((row) => row.planned)).toEqual(["65A", "65B", "65C", "65D"].map(missionOf));
    const [forecast] = (await run(released, "forecast", { policy: "replanned" })).json.years;
    for (const { aoc, grade, p5, p95 } of forecast.strength.filter(({ mean }) => mean > 0))
      expect(json.strength).toContainEqual(expect.objectContaining({ aoc, grade, low: p5, high: p95 }));
    for (const { low, predicted, high } of json.losses) expect(low < predicted && predicted < high).toBe(true);
  });

  test("a missed mission is named, with the yield that it suggests", () => {
    const { findings, json, verdict } = review;
    expect(verdict).toBe("caution");
    expect(findings.decisions).toMatch(/65[CD] was furthest off/);
    expect(json.recruiting.share).toBeCloseTo(
      sum(json.hires, (row) => row.actual) / sum(json.hires, (row) => row.planned),
      1,
    );
    expect(findings.decisions).toContain("change the Recruiting yield setting from 100% to");
  });

  test("it changes no input, and offers to adopt", () => {
    const after = sheetsIn(review.bytes);
    for (const [name, rows] of Object.entries(sheetsIn(later)))
      if (!name.startsWith("OFM ")) expect(after[name]).toEqual(rows);
    expect(rowIn(after["OFM Review"], "Losses")[2]).toBe(sum(review.json.losses, ({ actual }) => actual));
    // The one printed table by AOC stands for those that are not printed.
    const [{ aoc, planned, actual }] = review.json.hires;
    const lost = review.json.losses.find((each) => each.aoc === aoc);
    expect(rowIn(after["OFM Review"], aoc).slice(1, 5)).toEqual([
      planned,
      actual,
      expect.closeTo(lost.predicted),
      lost.actual,
    ]);
    expect(review.sheets[0].print.breaks.length).toBeLessThan(3);
    expect(review.offer).toEqual({
      setting: "adopt",
      label: "Adopt and plan",
      confirm: expect.stringContaining("will be turned into fiscal years, with year 1 as FY26"),
    });
  });

  test("adopting gives the mission that it foretold, and the same review afterwards", async () => {
    const adopted = await run(later, "review", { adopt: true });
    expect(rowIn(sheetsIn(adopted.bytes).Settings, "Fiscal year")[1]).toBe(2026);
    expect(sheetsIn(adopted.bytes).Commitments.at(-1).at(-1)).toBe("FY28");
    expectCausesAddUp(review.json, planned.json, (await run(adopted.bytes, "transition")).json);
    expect(causesOf(review)).toMatchObject({ Positions: 0 });
    const again = await run(adopted.bytes, "review");
    expect(again.json).toEqual(review.json);
    expect(again.offer).toBeUndefined();
  });

  test("until a year has passed, it says what to add", async () => {
    await expect(run(saved, "review")).rejects.toThrow("Add the FY26 year-end roster to Roster History");
    await expect(run(withFiscalYear(saved, 2026), "review")).rejects.toThrow("Actual Inventory is the same as when");
    await expect(run(later, "review", { name: "Aproved" })).rejects.toThrow('Did you mean "Approved"');
  });

  test("a newer roster on a sheet of its own is asked about", async () => {
    const history = sheetsIn(saved)["Roster History"];
    const sheets = [{ ...copyOf({ sheet: "FY26", rows: [history[2], ...nextRoster(history)] }), name: "FY26" }];
    await expect(run(xlsxWrite({ bytes: saved, change: { sheets } }), "review")).rejects.toMatchObject({
      message: expect.stringContaining("FY26!A1 starts a sheet with a roster for FY2026, which is not read"),
      problems: [{ question: { about: "sheet", sheet: "FY26", readable: true } }],
    });
  });

  test("a plan saved by an earlier release has no mission, and the answer says what can still be done", async () => {
    const file = scratchFile("released.xlsx", withNextRoster(released));
    const { status, json } = ofm("review", file, "--name", "FY26 base", "--json");
    expect(status).toBe(2);
    expect(json.error).toMatch(/^The plan "FY26 base" holds no mission.* you can still plan FY26.* Rates from history/);
    const resaved = await run(readFileSync(file), "save", { name: "Again" });
    expect((await run(resaved.bytes, "review")).json).toMatchObject({ name: "Again", fiscalYear: 2026 });
  });
});

describe("with only a newer Actual Inventory", () => {
  let planned, later;
  beforeAll(async () => {
    const example = withFiscalYear(await exampleBytes(), 2027);
    planned = await run(example, "transition");
    later = withNextInventory((await run(example, "save", { name: "Approved" })).bytes, 2028, { leaving: 10 });
  });

  test("strength is reviewed, and the change is put down to the officers on hand", async () => {
    const review = await run(later, "review");
    const { json, findings, offer } = review;
    const typed = sheetsIn(later)["Actual Inventory"];
    for (const { aoc, grade, actual } of json.strength)
      expect(actual).toBe(sum(rowIn(typed, aoc, grade)?.slice(2) ?? []));
    expect([json.hires, json.losses, offer]).toEqual([undefined, undefined, undefined]);
    expect(findings.rosters).toContain("year-end rosters for FY27 and FY28");
    expectCausesAddUp(json, planned.json, (await run(later, "transition")).json);
    expect(causesOf(review)).toMatchObject({ Rates: 0, Positions: 0, Rules: 0 });
    expect(causesOf(review)["Officers on hand"]).toBeGreaterThan(0);
    await expect(run(later, "review", { adopt: true })).rejects.toThrow("There is no roster of FY28 to adopt");
  });

  test("a new cap is put down to the rules", async () => {
    const { now } = (await run(later, "review")).json.missionChange;
    const rows = [
      ["Resource", "Max", "Fiscal year"],
      ["Hires", now - 10, "FY29"],
    ];
    const sheets = [{ ...copyOf({ sheet: "Resources", rows }), name: "Resources" }];
    const capped = await run(xlsxWrite({ bytes: later, change: { sheets } }), "review");
    expect(causesOf(capped)).toMatchObject({ Rates: 0, Positions: 0, Rules: -10 });
  });
});
