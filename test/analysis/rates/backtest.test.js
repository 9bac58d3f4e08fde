import { sum } from "d3-array";
import { PUBLISHED_HIRES, expectNear, jsonOf, resultOf, specialist } from "../../support/engine.js";
import { inventHistory } from "../../support/invent.js";

const rosters = (seed) => inventHistory(specialist(), { seed, hires: PUBLISHED_HIRES, years: 8, shock: 0.15 });
const biasOf = (checks, key = "predicted") => sum(checks, (check) => check[key]) / sum(checks, ({ actual }) => actual);

describe("with rosters alone", () => {
  const whole = rosters(1);
  let usual;
  beforeAll(async () => {
    usual = await resultOf("backtest", { History: whole });
  });
  const predictions = (checks) => checks.map((check) => ({ ...check, actual: undefined }));

  test("it says what it was given, and compares with the real rosters", () => {
    expect(usual.headline).toBe("The ranges held");
    expect(usual.findings.given).toMatch(/given each year's real hires/);
    const majors = usual.json.strength.filter((check) => check.aoc === "PA" && check.grade === "MAJ");
    expect(majors).toHaveLength(15);
    expect(majors.map(({ actual }) => actual)).toEqual(
      majors.map(
        ({ fiscalYear }) => whole.filter((row) => `${row[0]} ${row[2]} ${row[3]}` === `${fiscalYear} PA MAJ`).length,
      ),
    );
  });

  test("the end of a career is no prediction", () => {
    const stayed = new Set(whole.filter(([fy]) => fy === 2025).map(([, id]) => id));
    const left = whole.filter(([fy, id]) => fy === 2024 && !stayed.has(id));
    const chose = left.filter((row) => row[4] < 30);
    expect(chose.length).toBeLessThan(left.length);
    expect(sum(usual.json.checks, ({ fiscalYear, actual }) => (fiscalYear === 2025 ? actual : 0))).toBe(chose.length);
  });

  test("it sees no losses of the years that it predicts, and says when the ranges fail", async () => {
    const hiredBy2023 = new Set(whole.filter(([fy]) => fy <= 2023).map(([, id]) => id));
    const thinned = whole.filter(([fy, id]) => !(hiredBy2023.has(id) && Number(id.slice(-1)) < 2 * (fy - 2023)));
    const shaken = await resultOf("backtest", { History: thinned });
    const madeBy2023 = ({ json }) =>
      [...json.checks, ...json.strength].filter(
        ({ fiscalYear, yearsOn = 1, high }) => fiscalYear - yearsOn <= 2023 && high > 0,
      );
    expect(predictions(madeBy2023(shaken))).toEqual(predictions(madeBy2023(usual)));
    expect(shaken).toMatchObject({ verdict: "caution", headline: "The ranges did not hold" });
    expect(JSON.stringify(shaken)).not.toMatch(/ZQ9/);
  });

  test("right losses do not excuse wrong grades", async () => {
    // Those due for captain in the last year are passed over, which changes no losses.
    const lieutenants = new Set(whole.filter((row) => row[0] === 2024 && row[3] === "1LT").map(([, id]) => id));
    const isHeldBack = ([fy, id, , grade]) => fy === 2025 && grade === "CPT" && lieutenants.has(id);
    const History = whole.filter(([fy]) => !(fy < 2021)).map((row) => (isHeldBack(row) ? row.with(3, "1LT") : row));
    const { headline, findings } = await resultOf("backtest", { History });
    expect(headline).toBe("The ranges did not hold for strength by grade");
    expect(findings.advice).toMatch(/Do not rely on the ranges by grade/);
  });

  test("a forecast stops at a missing roster", async () => {
    const { strength } = await jsonOf("backtest", { History: whole.filter(([fy]) => fy !== 2023) });
    const totals = strength.filter(({ grade }) => grade === "Total");
    expect(totals.map(({ fiscalYear, yearsOn }) => `${fiscalYear} ${yearsOn}`)).toEqual([
      "2021 1",
      "2022 2",
      "2022 1",
      "2025 1",
    ]);
    expectNear(biasOf(totals), 1, 0.03);
  });

  test("four rosters are too few", async () => {
    const History = whole.filter(([fy]) => !(fy < 2022));
    await expect(jsonOf("backtest", { History })).rejects.toThrow(/5 year-ends in a row/);
  });
});
