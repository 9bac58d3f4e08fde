import { readFileSync } from "node:fs";
import { inProcess } from "../../../src/analysis/engine.ts";
import { copyForMailing } from "../../../src/jobs/share/mailing/mailing.ts";
import { rollUp } from "../../../src/jobs/share/roll-up.ts";
import { copyOf } from "../../../src/workbook/copy.ts";
import { pptxOf } from "../../../src/workbook/slides/write.ts";
import { XlsxWorkbook } from "../../../src/workbook/xlsx/workbook.ts";
import { xlsxWrite } from "../../../src/workbook/xlsx/write.ts";
import { runOn, sheetsIn, statusIn, valuesOf } from "../../support/engine.js";
import { unpacked } from "../../support/package.js";

const DOUBT = "Do not rely on these numbers: the rosters behind them are in doubt. The FY2025 roster repeats FY2024";
const QUICK = { years: 3, replications: 50, closest: true };
const fault = (name) => readFileSync(`test/data/faults/${name}.xlsx`);

let drafted;
beforeAll(async () => ({ bytes: drafted } = await runOn(fault("roster-repeated"), "rates", { draft: true })));

test.each(["solve", "transition", "forecast", "briefing", "backtest"])(
  "doubt about the rosters is first among the warnings of %s, and on each of its sheets",
  async (job) => {
    const { verdict, warnings, json, sheets } = await runOn(drafted, job, QUICK);
    expect([verdict, warnings[0], json.rosterDoubt]).toEqual([
      "caution",
      expect.stringContaining(DOUBT),
      expect.stringContaining("repeats"),
    ]);
    expect(sheets.filter(({ rows }) => !rows[3][0].value.includes(DOUBT))).toEqual([]);
  },
);

test("it is on every slide and in the roll-up, from a copy that has no rosters", async () => {
  const { bytes } = copyForMailing(drafted);
  const { deck, json } = await runOn(bytes, "briefing", QUICK);
  const slides = Object.entries(unpacked(pptxOf(deck))).filter(([path]) => /slides\/slide\d+\.xml$/.test(path));
  expect([deck.slides[0].warning, json.cautions[0]]).toEqual(Array(2).fill(expect.stringContaining(DOUBT)));
  expect(slides.filter(([, xml]) => xml.includes("Do not rely on these numbers"))).toHaveLength(deck.slides.length);
  const { warnings } = await rollUp([{ file: "PT", open: async () => new XlsxWorkbook(bytes) }], inProcess);
  expect(warnings).toContainEqual(expect.stringContaining(`PT: ${DOUBT}`));
});

test("adopting mended rosters ends it and dates the results, but a plan saved meanwhile keeps it", async () => {
  const saved = await runOn((await runOn(drafted, "solve")).bytes, "save", { name: "Base" });
  const rosters = copyOf({ sheet: "Roster History", rows: sheetsIn(fault("roster-extract"))["Roster History"] });
  const { bytes } = await runOn(xlsxWrite({ bytes: saved.bytes, change: { sheets: [rosters] } }), "rates", {
    adopt: true,
  });
  expect(statusIn(bytes, "OFM Summary")).toBe("OUT OF DATE");
  expect(String((await runOn(bytes, "briefing", QUICK)).sheets.map(valuesOf))).not.toMatch(/doubt/i);
  expect((await runOn(bytes, "compare", { first: "Base" })).warnings[0]).toMatch(
    /Behind "Base": The FY2025 roster repeats/,
  );
});

test("doubt about a year that is too old to be used does not travel", async () => {
  const rows = sheetsIn(fault("roster-extract"))["Roster History"].filter((row) => row[0] + row[3] !== "30-SEP-20MAJ");
  const bytes = xlsxWrite({ change: { sheets: [copyOf({ sheet: "Roster History", rows })] } });
  const doubtOver = async (historyYears) => (await runOn(bytes, "rates", { historyYears })).json.rosterDoubt;
  expect([await doubtOver(5), await doubtOver(4)]).toEqual([expect.stringMatching(/has no MAJ/), undefined]);
});
