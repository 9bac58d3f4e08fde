import { mean } from "d3-array";
import { readInputs } from "../../../src/jobs/read.ts";
import { inProcess } from "../../../src/analysis/engine.ts";
import { copyOf } from "../../../src/workbook/copy.ts";
import { XlsxWorkbook } from "../../../src/workbook/xlsx/workbook.ts";
import { xlsxWrite } from "../../../src/workbook/xlsx/write.ts";
import { expectNear, jsonOf, policyOf, resultOf, runOn, sheetsIn, specialist } from "../../support/engine.js";
import { inventCorps, inventHistory, randomFrom, withEstimates, withZones } from "../../support/invent.js";
import { decisionsOf, settled, strengthIn } from "../../support/ledger.js";
import { gridsOf } from "../../support/tables.js";
import { rostersOf, worldOf } from "../../support/world.js";

const bytesOf = (tables, names) => xlsxWrite({ change: { sheets: gridsOf(tables).map(copyOf), names } });
const inputsIn = async (bytes) => (await readInputs(new XlsxWorkbook(bytes), inProcess, false)).inputs;
const errorsIn = ({ problems }) => problems.filter(({ severity }) => severity === "error");

describe("over 40 invented histories of the example", () => {
  let [plan, worlds] = [];
  beforeAll(async () => {
    plan = await jsonOf("solve", specialist());
    worlds = [];
    for (let seed = 1; seed <= 40; seed++) {
      const { rows: History } = rostersOf(worldOf(specialist(), policyOf(plan), randomFrom(seed)), 5);
      worlds.push(withEstimates(specialist(), await jsonOf("rates", { ...specialist(), History })));
    }
  });

  test("no AOC's majors or lieutenant colonels are biased", () => {
    const decide = { ...decisionsOf(plan), promoted: (row, pool) => pool * policyOf(plan).promoted(row) };
    const [truth, ...estimated] = [specialist(), ...worlds].map((tables) => strengthIn(settled(tables, decide)));
    const ratios = ["OT", "PT", "CD", "PA"].flatMap((aoc) =>
      ["MAJ", "LTC"].map((grade) => mean(estimated, (strength) => strength(aoc, grade)) / truth(aoc, grade)),
    );
    expectNear(ratios, Array(8).fill(1), 0.08);
  });

  test("a conflict that the estimates make is called within their error, and a real one is not", async () => {
    const solved = [];
    for (const tables of worlds.slice(0, 4)) solved.push(await resultOf("solve", tables));
    const conflicts = solved.filter(({ verdict }) => verdict === "no-plan");
    expect(conflicts.length).toBeGreaterThan(1);
    for (const { json, findings } of conflicts) {
      expect(json.withinError).toBe(true);
      expect(findings.error).toMatch(/within the estimation error.*Do not change policy/);
    }
    const cut = {
      ...worlds[0],
      Limits: [
        ["AOC", "Grade", "Max"],
        ["CD", "Total", 100],
      ],
    };
    expect((await resultOf("solve", cut)).findings.error).toMatch(/larger than the estimation error/);
    expect((await resultOf("solve", { ...specialist(), Limits: cut.Limits })).findings.error).toBeUndefined();
  });
});

test("adopting fills in the zones and Current, and adds an entry point only when asked", async () => {
  const world = withZones(inventCorps({ seed: 5, aocs: 4 }), 0.05, 0.2);
  const History = inventHistory(
    { ...world, Accessions: [...world.Accessions, ["A001", "CPT", 6]] },
    { seed: 5, hires: 30, years: 5 },
  );
  const tables = { ...inventCorps({ seed: 5, aocs: 4 }), "Roster History": History };
  const adopted = await runOn(bytesOf(tables), "rates", { adopt: true, addEntries: true });
  const inputs = await inputsIn(adopted.bytes);
  const { entries, boards, transfers } = inputs.corps;
  expect(errorsIn(inputs)).toEqual([]);
  expect(inputs.settings).toMatchObject({ rateYears: 5, yearShock: expect.closeTo(adopted.json.yearShockAllowed, 2) });
  expect(entries).toContainEqual(expect.objectContaining({ aoc: 0, grade: 2, year: 6, max: expect.closeTo(29, -0.5) }));
  expectNear(
    entries.map(({ current }) => current),
    entries.map(() => 30),
    2,
  );
  const field = boards.filter(({ grade }) => grade >= 3);
  expectNear(
    field.map(({ current }) => current),
    adopted.json.boards.map(({ opportunity }) => Math.min(1, opportunity)),
    1e-4,
  );
  expectNear(
    [
      mean(field, ({ belowZone = 0 }) => belowZone),
      mean(field, ({ aboveZone = 0 }) => aboveZone),
      transfers[0].current,
    ],
    [0.05, 0.2, 0.225],
    0.1,
  );
  expect((await runOn(adopted.bytes, "forecast", { policy: "current", years: 1, replications: 10 })).warnings).toEqual(
    [],
  );

  const kept = await runOn(bytesOf(tables), "rates", { adopt: true, keepPractice: true });
  expect(kept.findings.entries).toMatch(/A001 CPT in year 6/);
  for (const table of ["Accessions", "Promotions", "Transfers"])
    expect(sheetsIn(kept.bytes)[table]).toEqual(sheetsIn(bytesOf(tables))[table]);
});
