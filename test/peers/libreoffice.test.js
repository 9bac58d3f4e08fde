import { readFileSync } from "node:fs";
import { counts, expectNear, ofm, policyOf, rowIn, scratchFile, sheetsIn } from "../support/engine.js";
import { inventCorps, withMeans, withZones } from "../support/invent.js";
import { audit, decisionsOf, strengthIn } from "../support/ledger.js";
import { convert } from "../support/libreoffice.js";
import { editParts, setCell, sheetPath } from "../support/package.js";
import { readTables, writeFolder } from "../support/tables.js";

/** The model sheet as LibreOffice calculates it. The stored values are removed first, so none can come through. */
function recalculated(file, edit) {
  const stripped = editParts(
    file,
    (parts) => {
      edit?.(parts);
      const path = sheetPath(parts, "OFM Model");
      parts[path] = parts[path].replace(/<\/f><v>[^<]*<\/v>/g, "</f>");
    },
    scratchFile("stripped.xlsx"),
  );
  return sheetsIn(convert(stripped, "xlsx"))["OFM Model"];
}

function withEverything() {
  const resources = [
    ["Hires", undefined, 600],
    ["Training seats", 1, 90],
    ["Budget", undefined, 900e6],
  ];
  const tables = withMeans(withZones(inventCorps({ seed: 4, aocs: 8 })), ...resources);
  tables.Accessions.forEach((row, at) => (row[5] = at ? 30_000 : "Cost"));
  tables.Transfers.forEach((row, at) => (row[6] = at ? 250_000 : "Cost"));
  return tables;
}

function medicalWithCeiling() {
  const Limits = [
    ["AOC", "Grade", "Min", "Max"],
    ["Corps", "COL", undefined, 86],
  ];
  return { ...readTables("medical-corps"), Limits };
}

/** Direct's captains meet the board before the transfer, and the others after it, so each pool bears on the other. */
function creditBeforeTransfer() {
  const medical = readTables("medical-corps");
  const tables = withZones({ ...medical, Promotions: medical.Promotions.map((row) => row.slice(0, 6)) });
  rowIn(tables.Sources, "Direct")[1] = 4;
  tables.Accessions = tables.Accessions.filter((row) => row[1] !== "Direct");
  tables.Accessions.push(["61F", "Direct", "CPT", 1, undefined, 2]);
  tables.Continuation = tables.Continuation.filter((row) => row[1] !== "Direct");
  const shared = tables.Continuation.filter((row) => row[1] === "USUHS").map((row) => row.with(1, undefined));
  tables.Continuation.push(...shared);
  return tables;
}

/** The plan's hires, and its transfers and promotions in the zone as shares of their pools. */
function atTypedRates(plan) {
  const { promoted, transferred } = policyOf(plan);
  return {
    ...decisionsOf(plan),
    promoted: (row, pool) => pool * promoted(row),
    transferred: (row, pool) => pool * transferred(row),
  };
}

describe.each([
  ["specialist-corps", readTables("specialist-corps")],
  ["invented-41", readTables("invented-41")],
  ["a corps with zones, costs and resources", withEverything()],
  ["the Medical Corps, with a ceiling on colonels", medicalWithCeiling()],
  ["a corps with credit, zones and transfers", creditBeforeTransfer()],
])("the live model of %s", (_, tables) => {
  const file = scratchFile("model.xlsx");
  let plan, cells;
  beforeAll(() => {
    plan = ofm("solve", writeFolder(tables), "--json").json;
    cells = ofm("model", writeFolder(tables), "--json", "--out", file).json.decisions;
  });

  test("stores, as numbers, the values that its formulas give", () => {
    const stored = sheetsIn(file)["OFM Model"];
    // Where pools bear on each other, the plan's own projection settles only gradually.
    const digits = tables.Sources ? 4 : 5;
    const near = stored.map((row) =>
      row.map((value) =>
        typeof value === "number" ? expect.closeTo(value, value > 1e6 ? digits - 4 : digits) : value,
      ),
    );
    expect(recalculated(file)).toEqual(near);
    expect(rowIn(stored, "Objective (lower is better)")[1]).toBeCloseTo(plan.objective, 8);
    expect(rowIn(stored, "Rules broken")[1]).toBe(0);
  });

  test("follows a changed decision as an independent projection does", () => {
    const hires = plan.hires.with(0, { ...plan.hires[0], count: plan.hires[0].count + (tables.Sources ? 60 : 9) });
    const rows = recalculated(file, (parts) => setCell(parts, "OFM Model", cells[0].cell, `><v>${hires[0].count}</v>`));
    const changed = { ...plan, hires };
    // With sources, promotions and transfers are typed as rates, and follow their pools.
    const options = tables.Sources && { decide: atTypedRates(changed) };
    const { objective, broken, inventory, cost } = audit(tables, changed, options);
    expect(broken.length).toBeGreaterThan(0);
    expectNear(
      [rowIn(rows, "Objective (lower is better)")[1], rowIn(rows, "Rules broken")[1]],
      [objective, broken.length],
      1e-6,
    );
    expectNear(rowIn(rows, "Cost each year")?.[1] ?? 0, cost, 0.01);
    const strength = strengthIn(inventory);
    expectNear(
      plan.strength.map(({ aoc, grade }) => rowIn(rows, aoc, grade)?.[2] ?? 0),
      plan.strength.map(({ aoc, grade }) => strength(aoc, grade)),
      1e-6,
    );
  });
});

test("a workbook that another program has saved still refreshes in place", () => {
  const resaved = convert("test/data/format-1.xlsx", "xlsx");
  const names = Object.keys(sheetsIn(resaved));
  const { status, json } = ofm("solve", resaved, "--json", "--out", resaved);
  expect([status, counts(json.hires)]).toEqual([0, [8, 20, 10, 85, 5]]);
  expect(Object.keys(sheetsIn(convert(resaved, "xlsx"))).sort()).toEqual([...names, "OFM Contents"].sort());
});

test("the briefing prints on one page, even for 100 AOCs", () => {
  const pages = (file) => readFileSync(convert(file, "pdf"), "latin1").match(/\/Type\s*\/Page\b/g).length;
  const file = scratchFile("briefing.xlsx");
  ofm("briefing", "test/data/invented-100", "--out", file);
  const alone = editParts(
    file,
    (parts) =>
      (parts["xl/workbook.xml"] = parts["xl/workbook.xml"].replace(
        /<sheet name="(?!OFM Briefing")/g,
        '<sheet state="hidden" name="',
      )),
    scratchFile("alone.xlsx"),
  );
  expect(pages(alone)).toBe(1);
});
