import { inProcess } from "../../../src/analysis/engine.ts";
import { savingWhatIf } from "../../../src/input/ahead/what-ifs.ts";
import { fingerprint } from "../../../src/input/fingerprint.ts";
import { hiresFor } from "../../../src/jobs/force/request.ts";
import { readInputs } from "../../../src/jobs/read.ts";
import { publish } from "../../../src/jobs/run.ts";
import { inputTables } from "../../../src/report/what-if/input-tables.ts";
import { inputFacts, readSnapshot } from "../../../src/report/what-if/snapshot.ts";
import { SOURCE } from "../../../src/taskpane/options/fields.ts";
import { XlsxWorkbook } from "../../../src/workbook/xlsx/workbook.ts";
import { xlsxWrite } from "../../../src/workbook/xlsx/write.ts";
import { counts, inputsOf, jsonOf, resultOf, rowIn, runOn, sheetsIn, specialist } from "../../support/engine.js";
import { sum } from "../../support/ledger.js";
import { readTables } from "../../support/tables.js";

const medical = () => readTables("medical-corps");

/** An invented corps of one AOC. Direct has credit, and reads the rates that have no source. */
function nurses() {
  const rates = (first, last, rate) => Array.from({ length: last }, (_, at) => (at + 1 < first ? undefined : rate));
  return {
    Authorizations: [
      ["AOC", "2LT", "1LT", "CPT", "MAJ", "LTC", "COL"],
      ["66H", 0, 0, 100, 50, 0, 0],
      ["THS", 0, 0, 110, 50, 0, 0],
    ],
    Sources: [
      ["Source", "Credit", "Lead years", "Yield", "Cost", "Min", "Max"],
      ["ROTC", 0, 4, 0.8, 90_000, undefined, 21],
      ["Direct", 3, 0, 0.5, undefined, undefined, 12],
    ],
    Accessions: [
      ["AOC", "Source", "Grade", "Year", "Training years"],
      ["66H", "ROTC", "CPT", 1, 2],
      ["66H", "Direct", "CPT", 1],
    ],
    Promotions: [
      ["AOC", "Grade", "Year", "Min", "Max"],
      ["66H", "MAJ", 10, 0.6, 0.9],
    ],
    Continuation: [
      ["AOC", "Source", "Grade", ...Array.from({ length: 30 }, (_, at) => at + 1)],
      ["66H", undefined, "CPT", ...rates(1, 11, 0.9)],
      ["66H", undefined, "MAJ", ...rates(10, 20, 0.93)],
      ["66H", "ROTC", "CPT", ...rates(1, 11, 0.95)],
    ],
  };
}

const WHAT_IFS = ["Name", "Change", "AOC", "Grade", "Amount", "Source"];
const withWhatIfs = (tables, ...rows) => ({ ...tables, "What-ifs": [WHAT_IFS, ...rows] });
const sheetOf = ([name, rows]) => ({
  name,
  role: "input",
  widths: [],
  rows: rows.map((row) => Array.from(row, (value) => ({ value }))),
});
const bytesOf = (tables) => xlsxWrite({ change: { sheets: Object.entries(tables).map(sheetOf) } });
const typed = (bytes, sheet, row, column, value) =>
  xlsxWrite({ bytes, change: { cells: [{ sheet, row, column, value }] } });

describe("a what-if for one source", () => {
  test("moves that source's rates alone, and reports hires, awards and trained officers", async () => {
    const tables = withWhatIfs(nurses(), ["Leave", "Retention", undefined, "CPT", -3, "rotc"]);
    const { json, findings, tables: shown } = await resultOf("what-if", tables, { name: "Leave" });
    expect(json.inputs.map(({ source, grade }) => `${source} ${grade}`)).toEqual(Array(11).fill("ROTC CPT"));
    expect(findings.main).toMatch(/^With retention -3 points for ROTC officers of all AOCs in CPT, hires/);
    expect(json.hires.map(({ source }) => source)).toEqual(["ROTC", "Direct"]);
    expect(json.awards[0].second).toBeCloseTo(json.hires[0].second / 0.8, 6);
    const trainees = json.hires[0].second * (0.92 + 0.92 ** 2);
    expect(json.strength[2].second - json.trained[2].second).toBeCloseTo(trainees, 6);
    const { after: fill } = shown.find(({ title }) => title === "Long-run fill by trained officers").rows[0].values;
    expect(fill).toBeCloseTo(sum(json.trained.map(({ second }) => second)) / 150, 6);
  });

  test("can be swept, or given as a setting", async () => {
    const sweep = { vary: "retention", from: -3, to: 0, steps: 2, sources: ["rotc"] };
    const { cases } = await jsonOf("sweep", nurses(), sweep);
    const { inputs, goals } = await jsonOf("what-if", nurses(), { retention: -3, sources: ["rotc"] });
    expect(new Set(inputs.map(({ source }) => source))).toEqual(new Set(["ROTC"]));
    expect(cases[0].objective).toBeCloseTo(goals[0].second, 6);
    await expect(jsonOf("sweep", nurses(), { ...sweep, vary: "authorizations" })).rejects.toThrow("Only retention");
    await expect(jsonOf("sweep", nurses(), { ...sweep, sources: ["ROTCC"] })).rejects.toThrow('Did you mean "ROTC"?');
  });

  test("is refused at its cell for an unknown source, or for a change other than Retention", () => {
    const rows = [
      ["A", "Retention", undefined, undefined, -3, "ROTS"],
      ["A", "Authorizations", undefined, undefined, -3, "ROTC"],
      ["A", "Hires", undefined, undefined, 30, "ROTC"],
    ];
    const errors = inputsOf(withWhatIfs(nurses(), ...rows)).problems.filter(({ table }) => table === "What-ifs");
    expect(errors.map(({ message }) => message).join("\n")).toMatch(/F2.*a row in Sources[^]*F3.*only for Retention/);
  });

  test("is another change than the same for another source, and dates the result", () => {
    const row = (source) => ["A", "Retention", undefined, undefined, -3, source];
    const both = inputsOf(withWhatIfs(nurses(), row("ROTC"), row("Direct")));
    expect(both.whatIfs[0].changes.map(({ sources }) => sources)).toEqual([["ROTC"], ["Direct"]]);
    const hashes = ["ROTC", "Direct", undefined].map((source) =>
      fingerprint(inputsOf(withWhatIfs(nurses(), row(source))), ["What-ifs"]),
    );
    expect(new Set(hashes).size).toBe(3);
  });

  test("is neither read nor offered in a corps with no sources", () => {
    const inputs = inputsOf(withWhatIfs(specialist(), ["A", "Retention", undefined, undefined, -3, "G-1 memo"]));
    const row = inputs.whatIfs[0].rows[0];
    expect([row.Source, SOURCE.choices(inputs, row)]).toEqual([undefined, []]);
    expect(SOURCE.choices(inputsOf(nurses()), row).map(([value]) => value)).toEqual(["ROTC", "Direct"]);
  });

  test.each([
    ["no sheet", {}],
    ["a sheet with notes and no Source column", { "What-ifs": [[...WHAT_IFS.slice(0, 5), "Notes"]] }],
    ["a sheet with that column", { "What-ifs": [WHAT_IFS] }],
  ])("is kept from the pane where there is %s", async (_, more) => {
    const workbook = new XlsxWorkbook(bytesOf({ ...nurses(), ...more }));
    const read = async () => (await readInputs(workbook, inProcess, false)).inputs;
    for (const Source of ["Direct", undefined]) {
      const rows = [{ Change: "Retention", AOC: "66H", Grade: "", Amount: "-2", Source }];
      await publish(workbook, [savingWhatIf("A", rows, (await read()).whatIfsPlace)]);
      expect((await read()).whatIfs[0].rows).toEqual(rows);
    }
  });
});

describe("a saved plan with sources", () => {
  const keptTables = (tables) => inputTables(inputFacts(inputsOf(tables).corps, false));

  test.each([
    ["the Medical Corps", medical()],
    ["a corps whose sources read their AOC's rates", nurses()],
  ])("gives back %s", (_, tables) => {
    const kept = Object.entries(keptTables(tables)).map(([name, rows]) => [
      name,
      rows.map((row) => row.map((value) => value ?? undefined)),
    ]);
    const values = (each) =>
      JSON.stringify(inputsOf(each).corps, (key, value) =>
        /^(position|current)$|cells?$/i.test(key) ? undefined : value,
      );
    expect(values(Object.fromEntries(kept))).toBe(values(tables));
  });

  test("takes a change of Credit for a change to Sources alone", () => {
    const edited = nurses();
    rowIn(edited.Sources, "Direct")[1] = 4;
    expect({ ...keptTables(edited), Sources: 0 }).toEqual({ ...keptTables(nurses()), Sources: 0 });
  });

  test("is compared, stayed near and explained source by source", async () => {
    const saved = await runOn(bytesOf(nurses()), "save", { name: "Base" });
    const solved = await runOn(saved.bytes, "solve");
    const { facts } = readSnapshot({ sheet: "OFM Plan Base", rows: sheetsIn(saved.bytes)["OFM Plan Base"] });
    const hires = facts.filter(({ section }) => section === "Hires").map((fact) => ({ ...fact, count: fact.value }));
    expect(hiresFor(inputsOf(nurses()).corps, hires)).toEqual([6, 16]);
    expect((await runOn(solved.bytes, "compare", { first: "Base" })).json.inputs).toEqual([]);

    const edited = typed(solved.bytes, "Sources", 1, 3, 0.7);
    const causes = [{ change: "Sources", hires: -2 }];
    expect((await runOn(edited, "compare", { first: "Base" })).json).toMatchObject({
      causes,
      inputs: [{ item: "Yield", source: "ROTC", first: 0.8, second: 0.7 }],
    });
    const { json, findings } = await runOn(edited, "solve");
    expect(json.sinceLastSolve.causes).toEqual(causes);
    expect(findings.since).toMatch("66H CPT from ROTC -2");
  });

  test("keeps a ceiling on the whole corps", () => {
    const Limits = [
      ["AOC", "Grade", "Min", "Max"],
      ["Corps", "MAJ", null, 90],
    ];
    const typedIn = Limits.map((row) => row.map((value) => value ?? undefined));
    expect(keptTables({ ...nurses(), Limits: typedIn }).Limits).toEqual(Limits);
  });

  test("does not take notes beside an older plan for sources", () => {
    const rows = [
      ["Section", "Item", "AOC", "Grade", "Year", "Value"],
      ["Hires", "Hired", "PA", "1LT", 1, 85, "Ask G-1"],
    ];
    expect(readSnapshot({ sheet: "OFM Plan Old", rows }).facts[0].source).toBeUndefined();
  });
});

describe("room to move, where boards mix sources", () => {
  const withHires = (tables, entry, count) => {
    const accessions = tables.Accessions.map((row, at) =>
      Object.assign([...row], at === 0 ? { 5: "Min", 6: "Max" } : at === entry + 1 ? { 5: count, 6: count } : {}),
    );
    return { ...tables, Accessions: accessions };
  };

  test("each end is within the tolerance, and Solve agrees", async () => {
    const tables = nurses();
    for (const row of tables.Sources.slice(1)) row[6] = undefined;
    const { objective, hires } = await jsonOf("sensitivity", tables, { tolerance: 6 });
    expect(hires.map(({ source, low, high }) => [source, high.count - low.count > 3])).toEqual([
      ["ROTC", true],
      ["Direct", true],
    ]);
    for (const [entry, { low, high }] of hires.entries()) {
      for (const end of [low, high]) {
        expect(end.objective).toBeLessThanOrEqual(objective + 6.001);
        expect((await jsonOf("solve", withHires(tables, entry, end.count))).objective).toBeLessThan(
          end.objective + 0.1,
        );
      }
    }
  });

  test("a bound on awards is eased by enough for one hire, though whole hires leave some unused", async () => {
    const { objective, hires, rules } = await jsonOf("sensitivity", nurses());
    expect(counts(hires)).toEqual([16, 6]);
    const eased = nurses();
    rowIn(eased.Sources, "ROTC")[6] += 1 / 0.8;
    const { gain } = rules.find(({ rule }) => rule.startsWith("ROTC's maximum awards"));
    expect(gain).toBeGreaterThan(1);
    expect(gain).toBeCloseTo(objective - (await jsonOf("solve", eased)).objective, 4);
  });
});
