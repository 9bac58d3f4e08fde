import { inProcess } from "../../../src/analysis/engine.ts";
import { JOBS } from "../../../src/jobs/jobs.ts";
import { resultStatuses } from "../../../src/jobs/results.ts";
import { readInputs } from "../../../src/jobs/read.ts";
import { publish } from "../../../src/jobs/run.ts";
import { blankSheet, insertion, starterSheets } from "../../../src/jobs/start/starters.ts";
import { INCOMPLETE } from "../../../src/workbook/workbook.ts";
import { renamed, specialist } from "../../support/engine.js";
import { parseBlock } from "../../support/excel/cells.js";
import { changesOf, contents, host, open, read, useExcel, workbook } from "../../support/excel/in-process.js";
import { inventCorps, inventHistory } from "../../support/invent.js";
import { readTables } from "../../support/tables.js";

useExcel();

const run = async (...parameters) => publish(workbook, await changesOf(...parameters));

test("a refresh rewrites sheets in place, past filters, and keeps the user's chart", async () => {
  open();
  await run("solve");
  const [expected, ids] = [contents(), host.sheets.map(({ id }) => id)];
  host.sheet("OFM Hires").filtered.add(6);
  host.sheet("OFM Limits").filtered.add(7);
  host.sheet("OFM Limits").tables.push({ id: "t", name: "Table1", block: { row: 4, column: 0, rows: 5, columns: 3 } });
  host.sheet("OFM Hires").enter(40, 9, "left over");
  host.sheet("OFM Hires").charts.push({ id: "c", name: "Mine", series: [] });
  await run("solve");
  expect(contents()).toEqual({ ...expected, "OFM Hires": { ...expected["OFM Hires"], charts: [0] } });
  expect([host.sheets.map(({ id }) => id), host.deleted]).toEqual([ids, []]);
  expect(host.sheet("OFM Limits").tables[0].block.rows).toBe(host.sheet("OFM Limits").values().length - 4);
  expect(host.sheet("OFM Inventory").charts).toMatchObject([
    {
      type: "ColumnStacked",
      series: ["2LT", "1LT", "CPT", "MAJ", "LTC", "COL"].map((name) => ({ name, values: { rows: 1, columns: 30 } })),
    },
  ]);
  expect(host.sheet("OFM Inventory").frozen).toEqual({ rows: 5, columns: 2 });
});

test.each([
  [
    "a sheet of the user's with a result's name",
    () => host.addSheet("ofm LIMITS", [["mine"]]),
    /not made by Objective Force/,
  ],
  ["a protected workbook", () => (host.protected = true), /Protect Workbook/],
  [
    "a protected result sheet",
    async () => (await run("solve"), (host.sheet("OFM Limits").protected = true)),
    /Unprotect Sheet/,
  ],
  ["a cell being edited", () => (host.editing = true), /finish editing a cell/],
])("%s stops the write before it starts", async (_, arrange, message) => {
  open();
  const changes = await changesOf("solve");
  await arrange();
  const before = contents();
  await expect(publish(workbook, changes)).rejects.toThrow(message);
  expect(contents()).toEqual(before);
});

test("a chart that fails leaves the numbers written, and the sheets marked", async () => {
  open().seriesThrow = true;
  await expect(run("solve")).rejects.toThrow();
  expect(host.sheet("OFM Hires").values()).toEqual(expect.arrayContaining([[INCOMPLETE], ["PA", "1LT", 2, 85]]));
});

test("users' text stays text on every sheet, and in charts", async () => {
  const codes = ["=1+1", "007", "1-2", "'65E1"];
  open(renamed(specialist(), codes));
  for (const job of ["solve", "model", "briefing"]) await run(job);
  await run("save", { name: "=2+2" });
  await run("compare", { first: "=2+2" });
  for (const sheet of ["OFM Hires", "OFM Inventory", "OFM Model", "OFM Briefing"]) {
    expect(
      host
        .sheet(sheet)
        .values()
        .map(([first]) => first),
    ).toEqual(expect.arrayContaining(codes));
  }
  const formulas = host.sheets.flatMap(({ cells }) => cells.flat().flatMap((cell) => cell?.formula ?? []));
  expect(formulas.filter((formula) => /1\+1|2\+2/.test(formula.replace(/[A-Z]+\d+/g, "")))).toEqual([]);
  expect(host.sheet("OFM Compare").charts[0].series[0].name).toBe("=2+2");
});

test("reading honours the used range's offset, error values and padded codes, and sees a co-author's edit", async () => {
  const { Authorizations, ...tables } = renamed(specialist(), ["070"]);
  const sheet = open(tables).addSheet("Authorizations", Authorizations, { row: 9, column: 3 });
  Object.assign(sheet.cell(10, 3), { value: 70, format: "000" });
  sheet.cell(900_000, 9_000).format = "0.0";
  expect((await read()).problems).toEqual([]);
  await host.type("Authorizations", "F11", "#N/A");
  expect((await read()).problems).toMatchObject([
    { message: expect.stringMatching(/^Authorizations!F11 \(070, 1LT\) is the error #N\/A/) },
  ]);
});

test("a read that is too large, or that comes back null, is taken in halves", async () => {
  const tables = specialist();
  tables.History = [
    ["FY", "ID", "AOC", "Grade", "Year", "Remarks"],
    ...Array.from({ length: 3_000 }, (_, id) => [2025, id, "PT", "CPT", 5, "x".repeat(3_000)]),
  ];
  open(tables).largestRead = 4_000;
  expect(Math.max(...(await read(true)).history.onHand)).toBe(3_000);
});

test("round trips follow the size of the data, not the number of AOCs", async () => {
  const syncsFor = async (tables) => {
    open(tables);
    await run("solve");
    return host.syncs;
  };
  expect(await syncsFor(readTables("invented-100"))).toBeLessThanOrEqual((await syncsFor(specialist())) + 4);
});

test("settings are kept in the workbook, changing only their own cells", async () => {
  open({ ...specialist(), Settings: [["Mine"], ["Setting", "Value", "Why"], ["seed", 5, "lucky"]] });
  await run("monte-carlo", { seed: 7, scenarios: 3, sd: 0.005 }, { saveSettings: true });
  expect(host.sheet("Settings").values()).toEqual([
    ["Mine"],
    ["Setting", "Value", "Why"],
    ["seed", 7, "lucky"],
    ["Scenarios", 3],
  ]);
  open();
  await run("solve", { fractional: true }, { saveSettings: true });
  expect((await read()).settings.fractional).toBe(true);
});

test("the template has formats and validation, and never replaces a sheet", async () => {
  open({});
  await publish(workbook, [await insertion(workbook, await starterSheets("blank"))]);
  const sheet = host.sheet("Promotions");
  expect([sheet.cell(4, 0).format, sheet.cell(4, 3).format, sheet.validations.length]).toEqual(["@", "0.00%", 8]);
  await expect(insertion(workbook, await starterSheets("specialist"))).rejects.toThrow(/already has Authorizations/);
});

test("the sheet for rosters gets a name that Excel allows, and is found by it", async () => {
  open();
  await publish(workbook, [await insertion(workbook, [blankSheet("History")])]);
  expect((await read(true)).locations).toContainEqual({ table: "History", sheet: "Roster History" });
  await expect(insertion(workbook, [blankSheet("History")])).rejects.toThrow(/already has Roster History/);
});

test("adopting rates keeps an Excel table, which grows to cover them, even after a failure", async () => {
  const tables = inventCorps({ seed: 18, aocs: 1 });
  tables.History = inventHistory(tables, { seed: 1, hires: 10, years: 2 });
  tables.Continuation = tables.Continuation.slice(0, 3).map((row) => row.slice(0, 6));
  const prepare = () =>
    open(tables)
      .sheet("Continuation")
      .tables.push({ id: "t", name: "Rates", block: { row: 0, column: 0, rows: 3, columns: 6 } });
  prepare();
  const changes = await changesOf("rates", { adopt: true });
  await publish(workbook, changes);
  const syncs = host.syncs;
  for (const back of [3, 4, Infinity]) {
    prepare();
    await changesOf("rates", { adopt: true });
    host.failAt = { sync: syncs - back, part: 0.5 };
    await publish(workbook, changes).catch(() => publish(workbook, changes));
    const [rows, [table]] = [host.sheet("Continuation").values(), host.sheet("Continuation").tables];
    expect(rows[0].slice(0, 7)).toEqual(["AOC", "Grade", "1", "2", "3", "4", "5"]);
    expect(table).toMatchObject({ name: "Rates", block: { row: 0, rows: rows.length, columns: rows[0].length } });
  }
});

test("each result keeps one record, which tells whether it is current", async () => {
  open();
  const solveStatus = async () => {
    const all = await resultStatuses([JOBS.solve], { workbook, ...(await readInputs(workbook, inProcess, false)) });
    return all[0];
  };
  await run("solve");
  await host.type("Authorizations", "D5", 500);
  expect(await solveStatus()).toMatchObject({ current: false, record: { kind: "solve", state: "good" } });
  await run("solve");
  expect([(await solveStatus()).current, host.customXml.length]).toEqual([true, 1]);
});

describe("with another workbook in front", () => {
  test.each([true, false])("a first solve says to switch back, and then works (names throw: %s)", async (names) => {
    open().namesThrowBehind = names;
    const changes = await changesOf("solve");
    host.behindFrom = 0;
    await expect(publish(workbook, changes)).rejects.toThrow(/switch back to this workbook/);
    host.behindFrom = Infinity;
    await publish(workbook, changes);
    expect(host.active).toBe("OFM Summary");
  });

  test("a refresh is whole, though Excel refuses the niceties", async () => {
    open().namesThrowBehind = false;
    await run("solve");
    const expected = contents();
    Object.assign(host, { behindFrom: 0, active: "Goals" });
    await run("solve");
    expect([contents(), host.active]).toEqual([expected, "Goals"]);
  });
});

test("a hidden result sheet is refreshed, and stays hidden", async () => {
  open();
  await run("solve");
  host.sheet("OFM Summary").visibility = "Hidden";
  await run("solve");
  expect([host.sheet("OFM Summary").values()[0], host.sheet("OFM Summary").visibility, host.active]).toEqual([
    ["The objective force"],
    "Hidden",
    "OFM Hires",
  ]);
});

test("a link leaves Undo alone, unhides a hidden sheet, and says why when it may not", async () => {
  open();
  const cell = { sheet: "Limits", row: 2, column: 1 };
  await host.type("Limits", "C3", 5);
  await workbook.select(cell);
  expect([host.selection, host.canUndo]).toMatchObject([cell, true]);
  host.sheet("Limits").visibility = "Hidden";
  host.protected = true;
  await expect(workbook.select(cell)).rejects.toThrow(/"Limits" is hidden.*Protect Workbook/);
  host.protected = false;
  await workbook.select(cell);
  expect(host.sheet("Limits").visibility).toBe("Visible");
});

test("a fan's low end is neither drawn nor in the legend", async () => {
  const tables = specialist();
  open({ ...tables, History: inventHistory(tables, { seed: 1, hires: 10, years: 5 }) });
  await run("backtest");
  const [{ series }] = host.sheet("OFM Backtest").charts;
  expect(series).toMatchObject([
    { name: "Low", unfilled: true, Visible: false },
    { name: "90% range" },
    { ChartType: "Line" },
    { ChartType: "Line" },
  ]);
});

test("bars carry their values, and a chart has alt text if Excel lists it as a shape", async () => {
  open();
  await run("solve");
  const [chart] = host.sheet("OFM Summary").charts;
  expect(chart.series).toMatchObject(Array(2).fill({ HasDataLabels: true, labels: { Position: "OutsideEnd" } }));
  expect(chart.AltTextDescription).toMatch(/^Bar chart: Planned strength.* MAJ \d+/);
  const expected = contents();
  open().chartsAreNoShapes = true;
  await run("solve");
  expect([contents(), host.sheet("OFM Summary").charts[0].AltTextDescription]).toEqual([expected, undefined]);
});

test("input sheets print the marking, but for a header that is the user's own", async () => {
  open().sheet("Limits").CenterHeader = "Mine";
  await run("solve", { marking: "CUI" });
  const marked = expect.stringMatching(/CUI$/);
  expect([host.sheet("Accessions"), host.sheet("Limits")]).toMatchObject([
    { CenterHeader: marked, CenterFooter: marked },
    { CenterHeader: "Mine", CenterFooter: marked },
  ]);
});

describe("a write that is lost with no error", () => {
  const lose = (sheet, address) => (host.beingEdited = { sheet, ...parseBlock(address) });
  const isMarked = (sheet) => host.sheet(sheet).values()[0][0] === INCOMPLETE;

  test.each([
    ["a number", "D9"],
    ["an old value beyond the new ones", "K40"],
  ])("in %s is named, leaves the result marked incomplete, and can be retried", async (_, address) => {
    open();
    await run("solve");
    await host.type("OFM Hires", address, 7);
    lose("OFM Hires", address);
    const changes = await changesOf("solve");
    await expect(publish(workbook, changes)).rejects.toThrow(`did not keep what was written to 'OFM Hires'!${address}`);
    expect(["OFM Hires", "OFM Summary"].map(isMarked)).toEqual([true, true]);
    host.beingEdited = undefined;
    await publish(workbook, changes);
    expect(["OFM Hires", "OFM Summary"].map(isMarked)).toEqual([false, false]);
  });

  test("in the mark itself stops the write before any number changes", async () => {
    open();
    await run("solve");
    const before = host.sheet("OFM Hires").values();
    await host.type("Authorizations", "D5", 500);
    lose("OFM Hires", "A1");
    await expect(run("solve")).rejects.toThrow("'OFM Hires'!A1");
    expect(host.sheet("OFM Hires").values()).toEqual(before);
  });

  test("in a setting is named", async () => {
    open({
      ...specialist(),
      Settings: [
        ["Setting", "Value"],
        ["Fractional hires", "No"],
      ],
    });
    lose("Settings", "B2");
    await expect(run("solve", { fractional: true }, { saveSettings: true })).rejects.toThrow("Settings!B2");
  });

  test("is not seen in numbers that the workbook rounds to what they show", async () => {
    open().precisionAsDisplayed = true;
    await run("solve");
    expect(isMarked("OFM Summary")).toBe(false);
  });
});

test("a table past the row limit is refused unread, and a stray cell that far down is not", async () => {
  const sheet = open().sheet("Limits");
  sheet.enter(300_000, 0, "'The end");
  expect((await read()).problems).toEqual([]);
  sheet.enter(150_000, 0, "'PA");
  const before = host.syncs;
  expect((await read()).problems).toMatchObject([{ message: expect.stringMatching(/^Limits!A1 .* 200,000 rows/) }]);
  expect(host.syncs - before).toBeLessThan(8);
});
