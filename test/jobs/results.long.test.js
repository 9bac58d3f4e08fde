import { readFileSync } from "node:fs";
import { inProcess } from "../../src/analysis/engine.ts";
import { JOBS } from "../../src/jobs/jobs.ts";
import { resultStatuses } from "../../src/jobs/results.ts";
import { readInputs } from "../../src/jobs/read.ts";
import { XlsxWorkbook } from "../../src/workbook/xlsx/workbook.ts";
import { PUBLISHED_HIRES, counts, ofm, rowIn, runOn, sheetsIn, statusIn } from "../support/engine.js";
import { edited, setCell, sheetPath, unpacked } from "../support/package.js";

const saved = (format) => readFileSync(`test/data/format-${format}.xlsx`);

async function statusesIn(bytes, withHistory = false) {
  const workbook = new XlsxWorkbook(bytes);
  const read = await readInputs(workbook, inProcess, withHistory);
  const all = await resultStatuses(Object.values(JOBS), { workbook, ...read });
  return Object.fromEntries(all.map(({ job, ...status }) => [job.sheets[0], status]));
}

describe.each([1, 2])("a workbook saved in format %i", (format) => {
  const file = `test/data/format-${format}.xlsx`;

  test("opens with its inputs, settings and saved plan", async () => {
    expect(ofm("check", file, "--json").json).toMatchObject({ ok: true, problems: [] });
    expect((await runOn(saved(format), "simulate")).json.replications).toBe(200);
    const { inputs, hires } = (await runOn(saved(format), "compare", { first: "Base" })).json;
    expect([inputs, hires.map(({ first }) => first)]).toEqual([[], PUBLISHED_HIRES]);
  });

  test("has the record of its plan", async () => {
    const { record, current } = (await statusesIn(saved(format)))["OFM Summary"];
    const fresh = (await runOn(saved(format), "solve")).plan;
    expect([current, record.kind, record.settings["Fractional hires"]]).toEqual([true, "solve", "No"]);
    expect(record.findings.main).toMatch(/^Each year, hire 128 officers/);
    expect([record.plan.aocs, record.plan.hires]).toEqual([fresh.aocs, fresh.hires]);
    const near = (number) => expect.closeTo(number, 6);
    expect(record.plan.promotions).toEqual(fresh.promotions.map((each) => ({ ...each, count: near(each.count) })));
    expect(record.plan.inventory).toEqual(
      expect.arrayContaining(fresh.inventory.map((row) => ({ ...row, counts: row.counts.map(near) }))),
    );
  });

  test("has results that are known to be current, before and after one of them is refreshed in place", async () => {
    const { bytes } = await runOn(saved(format), "solve");
    for (const each of [saved(format), bytes]) {
      expect((await runOn(each, "briefing")).json.risks.map(({ current }) => current)).toEqual([true, true]);
      expect((await runOn(each, "year-groups")).findings.source).toMatch(/is the one on OFM Inventory\.$/);
    }
    const [before, after] = [saved(format), bytes].map(sheetsIn);
    const inputs = (sheets) => Object.keys(sheets).filter((name) => !name.startsWith("OFM"));
    expect([inputs(after), Object.keys(after)]).toEqual([inputs(before), expect.arrayContaining(Object.keys(before))]);
    expect(rowIn(after["OFM Hires"], "PA", "1LT")[3]).toBe(85);
    expect((await new XlsxWorkbook(bytes).outline()).formatVersion).toBe(2);
  });

  test("keeps every number of the five plan sheets in its cell", async () => {
    const [before, after] = [saved(format), (await runOn(saved(format), "solve")).bytes].map(sheetsIn);
    for (const name of ["OFM Summary", "OFM Hires", "OFM Promotions", "OFM Inventory", "OFM Limits"]) {
      const moved = before[name].flatMap((cells, row) =>
        cells.flatMap((value, column) =>
          typeof value === "number" && !(Math.abs(after[name][row]?.[column] - value) < 1e-6)
            ? [[name, row, column]]
            : [],
        ),
      );
      expect(moved).toEqual([]);
    }
  });
});

describe("a format 2 workbook with every kind of input and result, for an invented corps", () => {
  const bytes = saved("2-every-result");

  test("opens whole, with every result current", async () => {
    const statuses = await statusesIn(bytes, true);
    // That release had no Plan, Review or Options.
    const leads = Object.values(JOBS).flatMap((job) =>
      [JOBS.plan, JOBS.review, JOBS.options].includes(job) ? [] : job.sheets.slice(0, 1),
    );
    expect(Object.keys(statuses)).toEqual(leads);
    for (const [sheet, { current, state }] of Object.entries(statuses))
      expect([sheet, current, state]).toEqual([sheet, true, expect.stringMatching(/^(current|unchecked)$/)]);
  });

  test("still sees an edit", async () => {
    const changed = edited(bytes, (parts) => setCell(parts, "Separations", "E2", "><v>0.25</v>"));
    const statuses = await statusesIn(changed);
    expect([statuses["OFM Summary"].state, statuses["OFM Transition"].state]).toEqual(["current", "stale"]);
  });

  test("solved again, tells of no change since the last solve", async () => {
    expect((await runOn(bytes, "solve")).json.sinceLastSolve).toBeUndefined();
  });
});

test("results are read from their records, however the sheets are worded", async () => {
  const reworded = edited(saved(2), (parts) => {
    for (const cell of ["A1", "A5"]) setCell(parts, "OFM Summary", cell, ' t="str"><v>CLOSEST to my heart</v>');
    parts[sheetPath(parts, "OFM Inventory")] = parts[sheetPath(parts, "OFM Inventory")].replaceAll(">PA<", ">65D<");
  });
  expect(await statusesIn(reworded)).toEqual(await statusesIn(saved(2)));
  expect((await runOn(reworded, "year-groups")).findings.source).toMatch(/is the one on OFM Inventory/);
});

test.each([
  [
    "stripped",
    (parts) => {
      for (const path of Object.keys(parts)) if (path.startsWith("customXml/")) delete parts[path];
      for (const path of ["[Content_Types].xml", "xl/_rels/workbook.xml.rels"])
        parts[path] = parts[path].replace(/<[^<]*customXml[^>]*>/g, "");
    },
  ],
  [
    "mangled",
    (parts) => {
      for (const path of Object.keys(parts).filter((each) => /item\d+\.xml$/.test(each)))
        parts[path] = parts[path].replace('"findings"', '"findings":0,"x"');
    },
  ],
])("a workbook whose records were %s says so, and still solves", async (_, spoil) => {
  const bytes = edited(saved(2), spoil);
  expect((await statusesIn(bytes))["OFM Summary"]).toEqual({ complete: true, current: false, state: "unknown" });
  expect(statusIn((await runOn(bytes, "briefing")).bytes, "OFM Summary")).toBe("Not known");
  expect((await runOn(bytes, "compare", { first: "Base" })).json.inputs).toEqual([]);
  const again = await runOn(bytes, "solve");
  expect([counts(again.json.hires), (await statusesIn(again.bytes))["OFM Summary"].current]).toEqual([
    PUBLISHED_HIRES,
    true,
  ]);
});

test("a record is not believed once Undo has put the sheets back", async () => {
  const later = await runOn(saved(2), "solve", {}, { now: new Date("2031-01-01") });
  const undone = edited(later.bytes, (parts) => {
    parts[sheetPath(parts, "OFM Summary")] = unpacked(saved(2))[sheetPath(parts, "OFM Summary")];
  });
  expect((await statusesIn(undone))["OFM Summary"].record).toBeUndefined();
});

test("the record of a deleted sheet goes at the next write, and no record holds an ID", async () => {
  const renamed = edited(saved(2), (parts) => {
    parts["xl/workbook.xml"] = parts["xl/workbook.xml"].replace('"OFM Simulation"', '"Kept"');
  });
  const sheetsOf = async (bytes) => (await new XlsxWorkbook(bytes).records()).map(({ sheet }) => sheet);
  expect(await sheetsOf(renamed)).toContain("OFM Simulation");
  expect(await sheetsOf((await runOn(renamed, "solve")).bytes)).not.toContain("OFM Simulation");

  const { bytes } = await runOn(readFileSync("test/data/faults/out-adopt-drops-table.xlsx"), "rates", { adopt: true });
  const ids = new Set(
    sheetsIn(bytes)
      .History.slice(1)
      .map(([, id]) => String(id)),
  );
  const words = JSON.stringify(await new XlsxWorkbook(bytes).records()).match(/\w+/g);
  expect([words.includes("rates"), words.filter((word) => ids.has(word))]).toEqual([true, []]);
});
