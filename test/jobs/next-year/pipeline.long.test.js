import { sum } from "d3-array";
import { resultOf, rowIn, specialist, valuesOf } from "../../support/engine.js";
import { readTables } from "../../support/tables.js";

const medical = () => readTables("medical-corps");
const settings = { years: 7, replications: 300, seed: 1 };
const rowsOf = ({ sheets }, name) => valuesOf(sheets.find((sheet) => sheet.name === name));
const textOf = ({ sheets }) => sheets.flatMap(valuesOf).flat().join("\n");

/** The Medical Corps with no Students, and with no source for its officers on hand. */
function bare() {
  const tables = medical();
  delete tables.Students;
  const [headings, ...rows] = tables["Actual Inventory"];
  const merged = new Map();
  for (const [aoc, , grade, ...counts] of rows) {
    const earlier = merged.get(`${aoc} ${grade}`)?.slice(2) ?? [];
    const both = headings.slice(3).map((_, at) => Number(counts[at] ?? 0) + (earlier[at] ?? 0));
    merged.set(`${aoc} ${grade}`, [aoc, grade, ...both]);
  }
  return { ...tables, "Actual Inventory": [["AOC", ...headings.slice(2)], ...merged.values()] };
}

describe("the Medical Corps' mission", () => {
  let result;
  beforeAll(async () => {
    result = await resultOf("transition", medical(), settings);
  });

  test("places the graduates that Students gives", () => {
    const placed = (name) => sum(result.json.mission.hires, ({ source, count }) => (source === name ? count : 0));
    expect([placed("HPSP"), placed("USUHS")]).toEqual([Math.round(143 * 0.92 ** 0.25), Math.round(36 * 0.96 ** 0.25)]);
    expect(result.findings.main).toContain("176 graduates to place: 140 from HPSP and 36 from USUHS");
    const rows = rowsOf(result, "OFM Mission");
    expect(rowIn(rows, "AOC").slice(0, 4)).toEqual(["AOC", "HPSP", "USUHS", "Direct"]);
    expect(rowIn(rows, "Total").slice(1, 3)).toEqual([140, 36]);
  });

  test("shows the thin FY29 class, and no other", () => {
    expect(result.json.classes.filter(({ thin }) => thin)).toMatchObject([
      { source: "HPSP", fiscalYear: 2029, enrolled: 117 },
    ]);
    expect(textOf(result)).toContain("The FY29 class from HPSP is thin: about 112 will arrive");
  });

  test("makes whole awards that arrive in FY32", () => {
    const { mission, years } = result.json;
    expect(mission.awards.map(({ source, count, arrive }) => [source, count % 1, arrive])).toEqual([
      ["HPSP", 0, 2032],
      ["USUHS", 0, 2032],
      ["Direct", 0, 2028],
    ]);
    const [hpsp, usuhs] = mission.awards;
    const { hires } = years.find(({ fiscalYear }) => fiscalYear === 2032);
    expect(sum(hires, ({ source, count }) => (source === "HPSP" ? count : 0))).toBeCloseTo(0.92 * hpsp.count, 4);
    expect(result.findings.main).toContain(
      `Make ${hpsp.count} HPSP awards and ${usuhs.count} USUHS awards, for officers who arrive in FY32.`,
    );
  });

  test("says which shortages hiring cannot mend, and allows for direct entry", () => {
    const { delayed } = result.findings;
    expect(delayed).toContain("The classes up to FY31 are already in school");
    expect(delayed).toMatch(
      /Trained 61J officers are \d+ short in FY28\. No new 61J trainee can be ready before FY34\. Until then, hiring cannot/,
    );
    expect(delayed).toContain(
      "No new 60W trainee can be ready before FY32. Until then, the only hires that can help 60W are from Direct: at most 5 a year.",
    );
  });
});

test("direct entry with no Max could mend a shortage, so none that it reaches is called beyond hiring", async () => {
  const tables = medical();
  rowIn(tables.Sources, "Direct").length = 5;
  const { findings } = await resultOf("transition", tables, { ...settings, years: 2, ramp: 0 });
  expect(findings.delayed).toContain("61J");
  expect(findings.delayed).not.toMatch(/60W|corps/);
});

test("the forecast says that surgeons are short next year, though with residents there are more than positions", async () => {
  const result = await resultOf("forecast", medical(), { ...settings, policy: "current" });
  const { mean, expected, trained, chanceShort } = result.json.years[0].aocs.find(({ aoc }) => aoc === "61J");
  expect([mean > 145, trained.p95 < 145, chanceShort]).toEqual([true, true, 1]);
  expect(result.findings.trained).toContain(
    `61J is short of trained officers in FY28: expect ${Math.round(trained.expected)} for 145 positions.`,
  );
  expect(result.findings.trained).toContain(
    `With its ${Math.round(expected - trained.expected)} trainees it has more officers than positions`,
  );
  const row = rowIn(rowsOf(result, "OFM Forecast Strength"), "61J", "Total", "FY28");
  expect(row[4]).toBeCloseTo(trained.expected, 6);
  expect(row.at(-1)).toBeCloseTo(expected - trained.expected, 6);
});

test("the briefing has the awards, and the delay in mending a shortage, on the page and the slides", async () => {
  const result = await resultOf("briefing", medical(), settings);
  expect(result.json.chances.find(({ aoc }) => aoc === "61J").expected).toBeLessThan(145);
  for (const text of [textOf(result), JSON.stringify(result.deck)]) {
    expect(text).toContain("USUHS awards, for officers who arrive in FY32");
    expect(text).toContain("61J lacks 33 officers");
    expect(text).toContain("No new 61J trainee can be ready before FY34");
  }
});

test.each(["transition", "forecast", "briefing"])("%s says what it assumed of today, once", async (job) => {
  const result = await resultOf(job, bare(), { ...settings, years: 2 });
  expect(result.warnings.filter((each) => each.includes("no row for HPSP"))).toEqual([
    expect.stringContaining("in FY28 to FY31, so the plan assumes 140 graduates a year: its Current hires"),
  ]);
  expect(textOf(result)).toContain("Actual Inventory gives no source for 2,053 officers");
  expect(textOf(result)).toMatch(/assumed that today's force has \d+ trainees/);
});

test("a corps with no sources or training meets none of this", async () => {
  const tables = {
    ...specialist(),
    "Actual Inventory": [
      ["AOC", "Grade", 1, 2],
      ["PT", "2LT", 20, 20],
    ],
  };
  for (const job of ["transition", "forecast"])
    expect(textOf(await resultOf(job, tables, { ...settings, years: 2 }))).not.toMatch(
      /award|traine|graduate|\bsource/i,
    );
});
