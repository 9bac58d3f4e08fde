import { caveatOf } from "../../../src/input/examples/caveat.ts";
import { byYearEntries, inUsersTable } from "../../../src/input/sheets/template.ts";
import { publish } from "../../../src/jobs/run.ts";
import { addingPipelines } from "../../../src/jobs/start/pipelines.ts";
import { blankSheet, starterSheets } from "../../../src/jobs/start/starters.ts";
import { readInputs } from "../../../src/jobs/read.ts";
import { inProcess } from "../../../src/analysis/engine.ts";
import { TABLES } from "../../../src/input/tables.ts";
import { emptySourceCells, sourceCellOf } from "../../../src/model/corps.ts";
import { copyOf } from "../../../src/workbook/copy.ts";
import { XlsxWorkbook } from "../../../src/workbook/xlsx/workbook.ts";
import { xlsxWrite } from "../../../src/workbook/xlsx/write.ts";
import {
  PUBLISHED_HIRES,
  counts,
  exampleBytes,
  inputsOf,
  jsonOf,
  runOn,
  sheetsIn,
  specialist,
  valuesOf,
} from "../../support/engine.js";
import { dentalCorps, nurseCorps } from "../../support/pipelines-page.js";
import { gridsOf, readTables } from "../../support/tables.js";

const bytesOf = (tables) => xlsxWrite({ change: { sheets: gridsOf(tables).map(copyOf) } });

/** Each row as its filled cells by heading. */
const recordsOf = ([headings, ...rows]) =>
  rows
    .map((row) => Object.fromEntries(row.flatMap((value, at) => (value === undefined ? [] : [[headings[at], value]]))))
    .filter((record) => Object.keys(record).length > 0);

describe("the Medical Corps", () => {
  test("is the corps in test/data, cell for cell", async () => {
    const { Settings, ...tables } = readTables("medical-corps");
    const sheets = sheetsIn(await exampleBytes("medical"));
    expect(Object.keys(sheets).sort()).toEqual([...Object.keys(tables), "Settings"].sort());
    for (const [name, rows] of Object.entries(tables)) {
      expect(recordsOf(sheets[name].slice(3))).toEqual(recordsOf(rows));
      expect(sheets[name][1][0]).toContain("INVENTED");
    }
    const { settings, problems } = inputsOf(sheets);
    expect(settings).toEqual(inputsOf({ ...tables, Settings }).settings);
    expect(problems.filter(({ severity }) => severity === "error")).toEqual([]);
  });

  test("is called invented under any name, and a corps with only its round rates is not", () => {
    const tables = readTables("medical-corps");
    expect(caveatOf(inputsOf({ ...tables, Settings: [] }).corps)).toMatch(/invented.*Medical Corps/);
    const round = (rate) => (typeof rate === "number" && rate < 1 && ![0.99, 0.96, 0.55].includes(rate) ? 0.8 : rate);
    const Continuation = tables.Continuation.map((row) => row.map(round));
    expect(caveatOf(inputsOf({ ...tables, Continuation }).corps)).toBeUndefined();
  });
});

describe("the manual's corps", () => {
  test("the Dental Corps solves, within its ceiling", async () => {
    const tables = dentalCorps();
    expect(Object.keys(tables).slice(0, 4)).toEqual(["Sources", "Accessions", "Transfers", "Limits"]);
    const { status, strength, awards } = await jsonOf("solve", tables);
    expect([status, awards.map(({ source }) => source).sort()]).toEqual(["optimal", ["Direct", "HPSP"]]);
    expect(counts(strength.filter(({ grade }) => grade === "COL")).reduce((a, b) => a + b)).toBeLessThanOrEqual(20);
  });

  test("the Nurse Corps' mission places the FY28 class, and awards for FY31", async () => {
    const { mission } = await jsonOf("transition", nurseCorps());
    expect(mission.hires.find(({ source }) => source === "ROTC").count).toBe(Math.round(30 * 0.85 ** (1 / 3)));
    expect(mission.awards.find(({ source }) => source === "ROTC").arrive).toBe(2031);
  });
});

describe("adding sources and training", () => {
  async function added(bytes) {
    const workbook = new XlsxWorkbook(bytes);
    const { change, notice } = await addingPipelines(workbook, (await readInputs(workbook, inProcess, false)).inputs);
    await publish(workbook, [change]);
    return { bytes: workbook.bytes, sheets: sheetsIn(workbook.bytes), change, notice };
  }

  test("until then, no template or ordinary example speaks of them", async () => {
    const others = TABLES.filter((table) => !["Sources", "Students", "Column Headings"].includes(table));
    const sheets = [
      ...others.map((table) => blankSheet(table)),
      ...(await starterSheets("blank")),
      ...(await starterSheets("specialist")),
    ];
    expect(JSON.stringify(sheets)).not.toMatch(/Source|Students|Training years|Award|Corps as/);
  });

  test("writes blank templates afresh, and has nothing to add a second time", async () => {
    const { bytes, sheets } = await added(await exampleBytes("blank"));
    expect(sheets.Accessions[3].slice(0, 5)).toEqual(["AOC", "Source", "Grade", "Year", "Training years"]);
    expect([sheets.Sources[3][0], sheets.Students[3][1]]).toEqual(["Source", "Fiscal year"]);
    expect(sheets.Limits[1][0]).toContain("Corps as the AOC");
    expect((await added(bytes)).sheets).toEqual(sheets);
  });

  test("puts headings beside filled tables, past the user's notes, and leaves the plan as it was", async () => {
    const tables = specialist();
    const width = tables.Accessions[0].length;
    tables.Accessions[1][width] = "a note";
    const { bytes, sheets } = await added(bytesOf(tables));
    expect(sheets.Accessions[0].slice(width)).toEqual([undefined, "Source", "Training years"]);
    expect(sheets.Continuation[0].at(-1)).toBe("Source");
    expect(inputsOf(sheets).problems).toEqual(inputsOf(tables).problems);
    expect(counts((await runOn(bytes, "solve")).json.hires)).toEqual(PUBLISHED_HIRES);
    expect((await added(bytes)).change).toEqual({ sheets: [], cells: [] });
  });

  test("leaves a named range to the user, and says what it needs", async () => {
    const { Accessions, ...tables } = specialist();
    const area = { sheet: "Mine", row: 0, column: 0, rows: Accessions.length, columns: Accessions[0].length };
    const change = { names: [{ name: "OFM_Accessions", area }] };
    const { sheets, notice } = await added(xlsxWrite({ bytes: bytesOf({ ...tables, Mine: Accessions }), change }));
    expect(sheets.Mine[0]).toEqual(Accessions[0]);
    expect(notice).toContain("Add Source and Training years to the headings of Accessions yourself.");
  });

  test("does not write over a sheet of the user's own named Sources", async () => {
    await expect(added(bytesOf({ ...specialist(), Sources: [["Where the data came from"]] }))).rejects.toThrow(
      /Rename it/,
    );
  });
});

describe("laying out the rate cells of a corps with sources", () => {
  const shaded = ({ afterwards }) =>
    afterwards[1].sheets[0].rows.flatMap((cells) => {
      const years = cells.flatMap(({ look }, column) => (look === "attention" ? column - 2 : []));
      const who = cells.slice(0, 3).flatMap(({ value }) => value ?? []);
      return years.length > 0 ? `${who.join(" ")} ${years[0]}-${years.at(-1)}` : [];
    });
  const laidOut = (tables) => runOn(bytesOf(tables), "lay-out");

  test("sources share one row, which a source with credit reads later", async () => {
    const tables = dentalCorps();
    delete tables.Continuation;
    const rows = shaded(await laidOut({ ...tables, Transfers: tables.Transfers.slice(0, 1) }));
    expect(rows).toEqual([
      "63A CPT 1-30",
      "63A MAJ 8-30",
      "63A LTC 14-30",
      "63A COL 20-30",
      "63N MAJ 8-30",
      "63N LTC 14-30",
      "63N COL 20-30",
    ]);
  });

  test("a source with one row of its own gets the rest that it reaches", async () => {
    const Continuation = [
      ["AOC", "Source", "Grade", 1, 2, 3, 4, 5, 6],
      ["63N", "Direct", "MAJ", 1, 1, 1, 0.7, 0.9, 0],
    ];
    const rows = shaded(await laidOut({ ...dentalCorps(), Continuation }));
    expect(rows.filter((row) => /Direct|HPSP/.test(row))).toEqual([
      "63N Direct MAJ 1-6",
      "63N Direct LTC 7-30",
      "63N Direct COL 13-30",
    ]);
  });

  test.each([
    ["shared", dentalCorps, 8],
    ["by source", () => readTables("medical-corps"), 70],
  ])("rates that are %s stay so, and are the same", async (_, tablesOf, rows) => {
    const { bytes, json } = await laidOut(tablesOf());
    expect(json.rows).toBe(rows);
    expect(inputsOf(sheetsIn(bytes)).corps.continuation).toEqual(inputsOf(tablesOf()).corps.continuation);
  });
});

test.each([
  [
    ["AOC", "Grade", 1],
    ["DOC", "CPT", 0.9, "HPSP"],
  ],
  [
    ["Source", "AOC", "Grade", "Year", "Rate"],
    ["HPSP", "DOC", "CPT", 1, 0.9],
  ],
])("rates by source are written under the user's own headings %j", (headings, expected) => {
  const corps = { specialties: ["DOC"], sources: [{ name: "HPSP", position: 0 }] };
  const values = emptySourceCells(corps).fill(NaN);
  values[sourceCellOf(corps, { aoc: 0, grade: 2, year: 1, source: 0 })] = 0.9;
  const entries = byYearEntries(["DOC"], [0], values, corps.sources);
  const block = { row: 0, column: 0, rows: 2, columns: headings.length };
  const rows = valuesOf(inUsersTable("Continuation", entries, "", { rows: [headings] }, block));
  expect([rows[0].includes("Source"), rows[1]]).toEqual([true, expected]);
});
