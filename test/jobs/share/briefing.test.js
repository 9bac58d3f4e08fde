import { pptxOf } from "../../../src/workbook/slides/write.ts";
import {
  exampleBytes,
  jsonOf,
  renamed,
  resultOf,
  rowIn,
  runOn,
  sheetsIn,
  specialist,
  valuesOf,
} from "../../support/engine.js";
import { allIn, treeOf } from "../../support/graft.js";
import { unpacked } from "../../support/package.js";

const settings = { fiscalYear: 2027, years: 5, replications: 300 };
const textOf = (sheets) => sheets.flatMap(valuesOf).flat().join("\n");
const example = async () =>
  Object.fromEntries(Object.entries(sheetsIn(await exampleBytes())).filter(([name]) => name !== "Settings"));

test("one page gives the corps and year, today's shortages, the transition's mission, and the forecast's chances", async () => {
  const bytes = await exampleBytes();
  const { sheets, json, deck } = await runOn(bytes, "briefing", settings);
  const rows = valuesOf(sheets[0]);
  expect([sheets.length, sheets[0].print, rows[0][0]]).toEqual([
    1,
    { portrait: true },
    "Medical Specialist Corps: FY28 officer plan",
  ]);
  expect(textOf(sheets)).toContain("Today the corps is short 22 majors");
  const { mission } = (await runOn(bytes, "transition", settings)).json;
  expect([json.mission, rowIn(rows, "Corps")[1]]).toEqual([
    mission,
    mission.hires.reduce((total, { count }) => total + count, 0),
  ]);

  const { years } = (await runOn(bytes, "forecast", { ...settings, policy: "replanned" })).json;
  const [{ goal, fiscalYear, chance }] = json.chances;
  const forecast = years.find((each) => each.fiscalYear === fiscalYear).goals.find((each) => each.goal === goal);
  expect([goal, chance, json.chances.length <= 3]).toEqual(["MAJ", forecast.chanceShort, true]);
  expect(deck.slides.map(({ title }) => title)).toContainEqual(expect.stringMatching(/^In FY28, hire \d+ officers/));
});

test("a warning about a number that was not read reaches the page and the slides", async () => {
  const tables = await example();
  rowIn(tables.Authorizations, "OT")[4] = undefined;
  rowIn(tables.Authorizations, "Total")?.splice(1);
  const { sheets, deck, verdict } = await resultOf("briefing", tables, settings);
  expect(verdict).toBe("caution");
  for (const told of [textOf(sheets), JSON.stringify(deck)]) expect(told).toMatch(/Authorizations!E\d.*blank/);
});

test("with no officers on hand it briefs the steady plan in whole officers, and says that this is no mission", async () => {
  const { summary, premises } = await jsonOf("briefing", specialist());
  expect([summary, premises[0]]).toEqual([
    expect.stringContaining(
      "In the long run, hire 128 officers a year, and select about 56 for MAJ, 17 for LTC and 4 for COL.",
    ),
    expect.stringMatching(/^This is no mission for next year/),
  ]);
});

test("the deck has native charts with their data and native tables, and users' text is text in both", async () => {
  const codes = ["<a:t>&", "=1+1", '"x"', "_x0041_"];
  const { deck } = await resultOf("briefing", renamed(await example(), codes), settings);
  const parts = unpacked(pptxOf(deck));
  const all = (pattern) => Object.keys(parts).filter((path) => pattern.test(path));
  const textsIn = (pattern, name) =>
    all(pattern).flatMap((path) => allIn(treeOf(parts[path]), name).map(({ text }) => text));
  const [slides, charts] = [/slides\/slide\d+\.xml$/, /charts\/chart\d+\.xml$/];
  expect([all(slides).length, all(/embeddings/).length]).toEqual([6, all(charts).length]);
  expect(textsIn(slides, "t")).toEqual(expect.arrayContaining(codes.slice(0, 3)));
  expect(textsIn(charts, "v")).toEqual(expect.arrayContaining(codes.slice(0, 3)));
  const embedded = all(/embeddings/).flatMap((path) =>
    Object.values(sheetsIn(Buffer.from(parts[path], "latin1"))).flat(2),
  );
  expect(embedded).toEqual(expect.arrayContaining(codes));
});

test("with several futures, the cover says where positions go and each outlook names its future", async () => {
  const { deck, findings } = await runOn(await exampleBytes("transfers"), "briefing", { ...settings, years: 4 });
  expect(deck.slides[0].text[0]).toMatch(/^Positions go from 890 to \d+ by FY\d\d under "Cut of 15%", or /);
  expect(findings.outlook.match(/Under ".*?" \(\d+%\)/g)).toHaveLength(3);
});

test("a marking stays on when the next run does not give it again", async () => {
  const marked = await runOn(await exampleBytes(), "solve", { marking: "CUI" });
  const { bytes } = await runOn(marked.bytes, "year-groups");
  expect(String(sheetsIn(bytes)["OFM Contents"])).toContain("CUI");
});
