import { copyOf } from "../../../src/workbook/copy.ts";
import { xlsxWrite } from "../../../src/workbook/xlsx/write.ts";
import { expectNear, medical, runOn, sheetsIn } from "../../support/engine.js";
import { withColumn, withFutures } from "../../support/invent.js";
import { BONUS, QUICK, onHandExample, withOptions } from "../../support/options.js";
import { gridsOf } from "../../support/tables.js";

let tables;
beforeAll(async () => {
  const example = await onHandExample();
  // With today's hires given, a plan does not depend on today's steady state, which a chosen option changes.
  tables = { ...example, Accessions: withColumn(example.Accessions, "Current", (_, at) => [8, 20, 10, 85, 5][at]) };
});

const SETTINGS = { ...QUICK, years: 3, replications: 100 };
const OTHER = { Name: "Other", Change: "Hires", Amount: 120 };

const bytesOf = (from) => xlsxWrite({ change: { sheets: gridsOf(from).map(copyOf) } });
const choosing = (from, rows, settings = SETTINGS) =>
  runOn(bytesOf(withOptions(from, ...rows.map((row) => ({ ...row, Name: "A" })), OTHER)), "options", {
    ...settings,
    choose: "A",
  });

test.each([
  ["a bonus", [BONUS], /Continuation: PA CPT, year 7, goes from [\d.]+% to [\d.]+%/, ["Continuation"]],
  [
    "a cut, a cap and an exact number",
    [
      { Change: "Authorizations", AOC: "PA", Amount: -10, From: "FY28" },
      { Change: "Hires", Amount: 115 },
      { Change: "Hire", AOC: "CD", Amount: 12 },
    ],
    /from FY28, PA has [\d.]+ positions.*from FY27, at most 115 hires.*in FY27, exactly 12 CD 2LT hires/,
    ["Resources"],
  ],
  [
    "a confidence",
    [{ Change: "Confidence", Grade: "Total", Amount: 90, From: "FY28" }],
    /Limits gains a row: from FY28, at least 1,5\d\d officers/,
    ["Limits"],
  ],
])("%s, once chosen, is the plan, and no other input changes", async (_, rows, edits, touched) => {
  const { json, bytes } = await choosing(tables, rows);
  expect(json.chosen.edits.join(" ")).toMatch(edits);
  const planned = await runOn(bytes, "transition", SETTINGS);
  expect(planned.json.mission).toEqual(json.options[1].mission);
  expectNear(planned.json.objective, json.options[1].transition.objective, 1e-4);
  const [before, after] = [bytesOf(tables), bytes].map(sheetsIn);
  const changed = Object.keys(before).filter((name) => JSON.stringify(before[name]) !== JSON.stringify(after[name]));
  expect(changed).toEqual(touched);
  expect(after["What-ifs"].flat().filter((value) => value === "A" || value === "Other")).toEqual(["Other"]);
});

test("positions change in every future, from the year given", async () => {
  const uncertain = withFutures(tables, ["Cut", 0.6, 0.15], ["Level", 0.4, 0]);
  const { json, bytes } = await choosing(uncertain, [
    { Change: "Authorizations", AOC: "OT", Grade: "MAJ", Amount: 50, From: "FY28" },
  ]);
  const targetsOf = ({ futures }) => futures.map(({ years }) => years.map(({ goals }) => goals[3].target));
  const [before, after] = json.options.map(({ transition }) => targetsOf(transition));
  expect(after.flatMap((years, at) => years.map((target, year) => target > before[at][year]))).toEqual([
    false,
    true,
    true,
    false,
    true,
    true,
  ]);
  expect(targetsOf((await runOn(bytes, "transition", SETTINGS)).json)).toEqual(after);
});

test("a rate that several AOCs share is not typed over", async () => {
  const { Continuation } = tables;
  const shared = Continuation.flatMap((row) =>
    row[1] !== "COL" ? [row] : row[0] === "PA" ? [["All", ...row.slice(1)]] : [],
  );
  const row = { Change: "Retention", AOC: "PA", Grade: "COL", Amount: -5 };
  const { warnings, bytes } = await choosing({ ...tables, Continuation: shared }, [row]);
  expect(warnings.join()).toMatch(/Continuation is written anew/);
  const rateOf = (aoc) => sheetsIn(bytes).Continuation.find((each) => each[0] === aoc && each[1] === "COL")[26];
  expectNear(rateOf("OT") - rateOf("PA"), 0.05, 1e-9);
});

test("extra awards become Exactly rows", async () => {
  const row = { Change: "Extra awards", AOC: "60W", Source: "HPSP", Amount: 20 };
  const { json } = await choosing(medical(), [row], { ...SETTINGS, years: 6, fiscalYear: undefined });
  expect(json.chosen.edits.join(" ")).toMatch(/exactly \d+ HPSP awards.*exactly \d+ 60W CPT hires from HPSP/);
});

test.each([
  [{ ...BONUS, From: "FY29" }, /retention changes in FY29, and Continuation has one rate for all years/],
  [{ Change: "Retention", Amount: 0 }, /changes nothing/],
])("%j cannot be made the plan", async (row, message) => {
  await expect(choosing(tables, [row])).rejects.toThrow(message);
});

test("the briefing has the options that were last compared, or else compares them, and survives one that is refused", async () => {
  const titlesOf = ({ deck }) => deck.slides.map(({ title }) => title).join("\n");
  const both = bytesOf(withOptions(tables, BONUS, OTHER));
  const compared = await runOn(both, "options", { ...SETTINGS, names: ["Other"] });
  const planned = await runOn(compared.bytes, "plan", SETTINGS);
  expect(planned.deck.slides[4].table.rows).toHaveLength(3);
  expect(titlesOf(planned)).toContain(compared.findings.main.replace(/\.$/, ""));
  expect(titlesOf(await runOn(compared.bytes, "plan", { ...SETTINGS, seed: 2 }))).not.toMatch(/"Other"/);
  expect((await runOn(both, "briefing", SETTINGS)).deck.slides[4].table.rows).toHaveLength(4);
  const refused = { Name: "A", Change: "Promote", AOC: "OT", Grade: "COL", Amount: 9 };
  const { warnings } = await runOn(bytesOf(withOptions(tables, refused)), "briefing", SETTINGS);
  expect(warnings.join()).toMatch(/options are left out.*"A" cannot be carried out/);
});
