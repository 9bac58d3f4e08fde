import { sum } from "d3-array";
import { inProcess } from "../../../src/analysis/engine.ts";
import { plan as planOf } from "../../../src/index.ts";
import { JOBS } from "../../../src/jobs/jobs.ts";
import { readInputs } from "../../../src/jobs/read.ts";
import { resultStatuses } from "../../../src/jobs/results.ts";
import { XlsxWorkbook } from "../../../src/workbook/xlsx/workbook.ts";
import {
  PUBLISHED_HIRES,
  counts,
  exampleBytes,
  expectNear,
  jsonOf,
  resultOf,
  rowIn,
  runOn,
  sheetsIn,
  specialist,
  statusIn,
  textOf,
} from "../../support/engine.js";
import { inventHistory } from "../../support/invent.js";
import { edited, setCell, unpacked } from "../../support/package.js";
import { QUICK, SAVING, hiresIn } from "./quick.js";

const resultsIn = (bytes) => Object.entries(sheetsIn(bytes)).filter(([name]) => name.startsWith("OFM"));

async function statesIn(bytes) {
  const workbook = new XlsxWorkbook(bytes);
  const statuses = await resultStatuses(Object.values(JOBS), {
    workbook,
    ...(await readInputs(workbook, inProcess, false)),
  });
  return Object.fromEntries(statuses.map(({ job, state }) => [job.title, state]));
}

/** The rows of the table under a title, from its headings to the next blank row. */
function tableIn(rows, title, firstHeading) {
  const titleRow = rows.findIndex(([first]) => first === title);
  const start = rows.findIndex(([first], at) => at >= titleRow && first === firstHeading);
  const end = rows.findIndex((row, at) => at > start && row.length === 0);
  return rows.slice(start, end < 0 ? undefined : end);
}
const columnIn = ([headings, ...rows], heading) => rows.map((row) => row[headings.indexOf(heading)]);

let example, tables, planned;
beforeAll(async () => {
  example = await exampleBytes();
  tables = sheetsIn(example);
  planned = await runOn(example, "plan", QUICK, SAVING);
});

test("its JSON is that of the three commands", async () => {
  const json = async (job, more) => (await runOn(example, job, { ...QUICK, ...more })).json;
  expect(planned.json).toEqual({
    objectiveForce: await json("solve"),
    transition: await json("transition"),
    forecast: await json("forecast", { policy: "replanned" }),
  });
});

test("each part is computed once, and of the rosters only their shocks", async () => {
  const ran = [];
  const engine = { ...inProcess, run: async (task, input) => ran.push(task.name) && task(input) };
  const withRosters = { ...tables, History: inventHistory(specialist(), { seed: 1, hires: 10, years: 5 }) };
  // A blank Current makes the forecast need the long-run plan too.
  withRosters.Accessions = tables.Accessions.map((row) => (row[0] === "OT" ? row.slice(0, 3) : row));
  const { json } = await resultOf("plan", withRosters, QUICK, { engine });
  expect(ran.filter((name) => name !== "parseInputs").sort()).toEqual(
    ["bestPlan", "solveTransition", "explainMission", "estimateShocks", "runReplications"].sort(),
  );
  expect(json.forecast.yearShock).toBe((await jsonOf("rates", withRosters)).yearShockAllowed);
});

test("it opens on the mission, against today and the long run", () => {
  const hires = hiresIn(planned.json.transition.mission);
  expect(planned.findings.main.split(". ")[0]).toBe(
    `In FY28, hire ${hires} officers: down from today's 119, and below the 128 a year of the long run`,
  );
  expect(planned.verdict).toBe("caution");
});

test("its year groups are those of the year-groups command", async () => {
  const groups = (await runOn(example, "year-groups")).json.yearGroups.filter(({ aoc }) => aoc === "PT");
  const { categories, columns, lines } = planned.outlook.yearGroups("PT");
  expect(categories).toEqual(groups.map(({ year }) => String(year)));
  expect(columns.find(({ name }) => name === "MAJ").values.map(Number)).toEqual(
    groups.map(({ byGrade }) => byGrade.MAJ),
  );
  expectNear(
    lines[0].values,
    groups.map(({ objective }) => objective),
    1e-6,
  );
});

describe.each(["specialist", "medical", "transfers"])("the sheets of the %s corps", (corps) => {
  let plan, all;
  beforeAll(async () => {
    plan = await runOn(await exampleBytes(corps), "plan", QUICK, SAVING);
    const { bytes } = await runOn(plan.bytes, "transition", QUICK);
    all = sheetsIn((await runOn(bytes, "forecast", { ...QUICK, policy: "replanned" })).bytes);
  });

  test("are ten at most, all current, each with its own description, and cite no others", async () => {
    const names = resultsIn(plan.bytes).map(([name]) => name);
    const [, ...listed] = tableIn(sheetsIn(plan.bytes)["OFM Contents"], "Contents", "Tab");
    expect(names).toHaveLength(10);
    expect(listed.map((row) => [row[1], row[3]])).toEqual(names.slice(1).map((name) => [name, "Current"]));
    expect(new Set(listed.flatMap((row) => row[2] ?? [])).size).toBe(9);
    expect(await statesIn(plan.bytes)).toEqual({ Plan: "current", Solve: "current", Briefing: "current" });
    const told = [textOf(plan.sheets), JSON.stringify([plan.findings, plan.warnings, plan.deck])].join();
    const cited = told.match(/OFM( [A-Z][a-z]+)+/g);
    expect(cited.filter((name) => !names.includes(name))).toEqual([]);
  });

  test("print one fingerprint, whichever job wrote them", () => {
    const printed = Object.entries(all).flatMap(([name, rows]) =>
      name.startsWith("OFM") ? rows[2][0].match(/fingerprint (\w+)/)[1] : [],
    );
    expect([printed.length, new Set(printed).size]).toEqual([17, 1]);
  });

  test("give a year one cost and one expected strength", () => {
    const { transition, forecast } = plan.json;
    const futures = transition.futures ?? [{ chance: 1, years: transition.years }];
    const averaged = (of) =>
      transition.years.map((_, at) => sum(futures, ({ chance, years }) => chance * of(years[at])));
    const strength = averaged(({ goals }) => goals[0].achieved);
    const outlook = tableIn(all["OFM Outlook"], "Year by year", "Whole corps");
    const overview = tableIn(all["OFM Transition"], "Year by year", "Year");
    const pivot = all["OFM Pivot Data"].filter((row) => row[3] === "Expected");
    for (const shown of [
      rowIn(outlook, "Expected").slice(2),
      columnIn(overview, "Expected"),
      columnIn(tableIn(all["OFM Forecast"], "All officers", "End of"), "Expected").slice(1),
      forecast.years.map(({ goals }) => goals[0].expected),
      forecast.years.map(({ fiscalYear }) => sum(pivot, (row) => (row[0] === fiscalYear ? row[4] : 0))),
      plan.outlook
        .yearsOf("Total")
        .slice(1)
        .map(({ officers }) => officers),
    ])
      expectNear(shown, strength, 1e-5);
    const { table } = plan.deck.slides.find(({ title }) => title === "The corps, year by year");
    const onSlide = table.rows.find(([{ text }]) => text === "Expected").slice(2);
    expect(onSlide.map(({ text }) => text)).toEqual(strength.map((each) => Math.round(each).toLocaleString("en-US")));

    const cost = averaged((year) => year.cost ?? 0);
    if (corps === "transfers") return expect(rowIn(outlook, "Cost")).toBeUndefined();
    for (const shown of [
      rowIn(outlook, "Cost").slice(2),
      columnIn(overview, "Cost"),
      columnIn(tableIn(all["OFM Forecast"], "Cost by year", "Year"), "Expected"),
    ])
      expectNear(shown, cost, 0.01);
    for (const told of [all["OFM Mission"], all["OFM Briefing"], all["OFM Outlook"], JSON.stringify(plan.deck)])
      expect(String(told)).toContain(`$${Number((cost[0] / 1e6).toFixed(1))} million in FY28`);
  });

  test("have a long table that adds up to the corps' positions and the mission", () => {
    const rows = all["OFM Pivot Data"];
    const top = rows.findIndex(([first]) => first === "Fiscal year");
    expect([rows[top - 1], rows[top]]).toEqual([[], ["Fiscal year", "AOC", "Grade", "Measure", "Value"]]);
    const total = (measure) => sum(rows, (row) => (row[0] === 2028 && row[3] === measure ? row[4] : 0));
    const { transition, forecast } = plan.json;
    expectNear(
      [total("Hires"), total("Positions")],
      [hiresIn(transition.mission), forecast.years[0].goals[0].target],
      1e-5,
    );
  });
});

test("OFM Pivot Data prints one page", () => {
  expect(unpacked(planned.bytes)["xl/workbook.xml"]).toMatch(
    /Print_Area[^>]*>[^<]*OFM Pivot Data[^<]*\$A\$1:\$[A-Z]\$40</,
  );
});

test("OFM Outlook has the chance that one AOC is short of majors in a year", () => {
  const chances = tableIn(sheetsIn(planned.bytes)["OFM Outlook"], "Strength by grade", "AOC");
  const { chanceShort } = planned.json.forecast.years[1].strength.find(
    ({ aoc, grade }) => aoc === "CD" && grade === "MAJ",
  );
  expect([rowIn(chances, "CD", "MAJ")[chances[0].indexOf("FY29")], chanceShort > 0]).toEqual([chanceShort, true]);
});

test("with no Actual Inventory it is Solve, says what an inventory would add, and has a status", async () => {
  const analysis = await planOf("test/data/specialist-corps");
  expect([Object.keys(analysis.json), counts(analysis.json.objectiveForce.hires)]).toEqual([
    ["objectiveForce"],
    PUBLISHED_HIRES,
  ]);
  expect(analysis.findings.slice(0, 2)).toEqual([
    expect.stringMatching(/^In the long run, hire 128 officers a year/),
    expect.stringContaining("With an Actual Inventory"),
  ]);
  const bytes = await analysis.workbook();
  expect([resultsIn(bytes).length, statusIn(bytes, "OFM Summary"), analysis.slides().length > 0]).toEqual([
    6,
    "Current",
    true,
  ]);
  expect(await statesIn(bytes)).toEqual({ Plan: "current", Solve: "current" });
  const changed = edited(bytes, (parts) => setCell(parts, "Authorizations", "D2", "><v>40</v>"));
  expect(await statesIn(changed)).toEqual({ Plan: "stale", Solve: "stale" });
});
