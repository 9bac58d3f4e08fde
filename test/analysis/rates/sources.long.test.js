import { mean, sum } from "d3-array";
import { copyOf } from "../../../src/workbook/copy.ts";
import { xlsxWrite } from "../../../src/workbook/xlsx/write.ts";
import { expectNear, inputsOf, jsonOf, resultOf, runOn, sheetsIn } from "../../support/engine.js";
import { cellsBySource, recordsOf, sourcedRosters } from "../../support/sourced-rosters.js";
import { gridsOf, readTables } from "../../support/tables.js";

const medical = readTables("medical-corps");
const truth = cellsBySource(medical.Continuation);
const History = sourcedRosters(medical, { seed: 1 });
const withoutSources = (rows) => rows.map((row) => row.slice(0, 5));
const bytesOf = (tables) => xlsxWrite({ change: { sheets: gridsOf(tables).map(copyOf) } });
const EMPTY_SOURCES = [["Source", "Credit", "Lead years", "Yield"]];

/** An input sheet of a workbook, from its headings down. */
function tableIn(sheets, name) {
  const rows = sheets[name];
  return rows.slice(rows.findIndex((row) => row.length > 1 && row[1] !== undefined));
}

/** The first fall in each AOC and source's true rates, in the grade that most are then in. Year 13's new LTCs face no rate. */
const FALLS = [...new Set(recordsOf(medical.Continuation).map((row) => `${row.AOC} ${row.Source}`))].map((key) => {
  const [aoc, source] = key.split(" ");
  const cells = Array.from({ length: 18 }, (_, at) => ({ aoc, source, grade: at < 13 ? "MAJ" : "LTC", year: at + 1 }));
  return cells.find((cell) => truth(cell) > 0 && truth(cell) < 0.75);
});

describe("from 12 invented histories of the Medical Corps", () => {
  const runs = { known: [], unknown: [], without: [] };
  beforeAll(async () => {
    const { Authorizations, Promotions, Sources, Accessions, Transfers } = medical;
    const raw = { Authorizations, Promotions };
    for (let seed = 1; seed <= 12; seed++) {
      const rows = sourcedRosters(medical, { seed });
      runs.known.push(await jsonOf("rates", { ...raw, Sources, Accessions, Transfers, History: rows }));
      runs.unknown.push(await jsonOf("rates", { Authorizations, History: rows }, { draft: true }));
      runs.without.push(await jsonOf("rates", { ...raw, History: withoutSources(rows) }));
    }
  }, 120_000);
  const estimateOf = ({ continuation }, { aoc, source, grade, year }) =>
    continuation.find(
      (each) => each.aoc === aoc && (each.source ?? source) === source && each.grade === grade && each.year === year,
    )?.rate;
  const errorsOf = (jsons, source, yearsOn = 0) =>
    FALLS.filter((fall) => fall.source === source)
      .map((fall) => ({ ...fall, year: fall.year + yearsOn }))
      .filter(({ grade, year }) => grade === "MAJ" || year > 13)
      .filter(truth)
      .flatMap((cell) => jsons.flatMap((json) => estimateOf(json, cell) - truth(cell)))
      .filter(Number.isFinite);

  test.each([
    ["HPSP", "known", 0.95, 0.07],
    ["HPSP", "unknown", 0.95, 0.07],
    ["USUHS", "known", 0.8, 0.11],
    ["USUHS", "unknown", 0.8, 0.11],
    ["Direct", "known", 0.7, 0.15],
    ["Direct", "unknown", 0.7, 0.15],
  ])("the fall at the end of %s's obligation is recovered, with training %s", (source, training, share, error) => {
    const falls = FALLS.filter((fall) => fall.source === source);
    const inRightYear = runs[training].flatMap(({ obligationEnds }) =>
      falls.map(({ aoc, year }) =>
        Number(obligationEnds.some((end) => end.aoc === aoc && end.source === source && end.year === year)),
      ),
    );
    const size = (errors) => mean(errors, Math.abs);
    expect(mean(inRightYear)).toBeGreaterThanOrEqual(share);
    expect(size(errorsOf(runs[training], source))).toBeLessThan(error);
    expect(Math.abs(mean(errorsOf(runs[training], source)))).toBeLessThan(0.04);
    expect(size(errorsOf(runs[training], source, -1))).toBeLessThan(0.02);
  });

  // Direct officers are the only majors in year 4, so their fall shows even with no sources.
  test.each(["HPSP", "USUHS"])("%s's fall is nearer than it is without the column", (source) => {
    const error = (jsons) => mean(errorsOf(jsons, source), Math.abs);
    expect(error(runs.unknown)).toBeLessThan(0.75 * error(runs.without));
  });

  test("boards, transfers and credit are counted over all sources", () => {
    const opportunity = (grade) =>
      mean(runs.known, ({ boards }) => boards.find((each) => each.aoc === "61H" && each.grade === grade).opportunity);
    expectNear(["MAJ", "LTC", "COL"].map(opportunity), [0.93, 0.8, 0.55], 0.05);
    expectNear(
      mean(runs.known, ({ transfers }) => transfers[0].rate),
      0.15,
      0.02,
    );
    expect(
      runs.known.flatMap(({ promotions }) => promotions.filter(({ year }) => ![7, 13, 19].includes(year))),
    ).toEqual([]);
    for (const { sources } of runs.unknown) expect(sources.map(({ credit }) => credit)).toEqual([7, 0, 0]);
  });
});

test("a transfer's pool leaves out a source that is still in training", async () => {
  const Accessions = medical.Accessions.map((row) => (row[0] === "61F" && row[1] === "USUHS" ? row.with(4, 5) : row));
  const tables = { ...medical, Accessions };
  const rows = sourcedRosters(tables, { seed: 2 });
  const { transfers } = await jsonOf("rates", { ...tables, History: rows });
  const trained = rows.filter(
    ([fy, , aoc, , year, source]) => fy < 2027 && `${aoc} ${year} ${source}` === "61F 3 HPSP",
  );
  expect(transfers.map(({ pool }) => pool)).toEqual([trained.length]);
});

describe("adopting", () => {
  test("writes rates, hires and the last roster by source, and the corps still solves", async () => {
    const { bytes, json } = await runOn(bytesOf({ ...medical, History }), "rates", { adopt: true });
    const sheets = sheetsIn(bytes);
    expect(json.continuation.filter(({ source }) => !source)).toEqual([]);
    const adopted = cellsBySource(tableIn(sheets, "Continuation"));
    expectNear(
      json.continuation.map(adopted),
      json.continuation.map(({ rate }) => rate),
      1e-3,
    );
    const onHand = cellsBySource(tableIn(sheets, "Actual Inventory"));
    expect(sum(json.inventory, onHand)).toBe(History.filter(([fy]) => fy === 2027).length);
    const hires = (table) => recordsOf(table).map((row) => row.Current);
    expectNear(hires(tableIn(sheets, "Accessions")), hires(medical.Accessions), 1);
    expect((await runOn(bytes, "solve")).verdict).not.toBe("no-plan");
  });

  test("from rosters with no sources keeps the sources' own rows, and says so", async () => {
    const tables = { ...medical, History: withoutSources(History) };
    const { offer, json } = await resultOf("rates", tables);
    expect(json.continuation.filter(({ source }) => source)).toEqual([]);
    expect(offer.confirm).toMatch(/a source's own rows in Continuation are kept/);
    const { bytes, findings } = await runOn(bytesOf(tables), "rates", { adopt: true });
    const sheets = sheetsIn(bytes);
    expect(findings.sources).toMatch(/Actual Inventory loses its sources/);
    expect(FALLS.map(cellsBySource(tableIn(sheets, "Continuation")))).toEqual(FALLS.map(truth));
    const hires = (table) => recordsOf(table).map((row) => row.Current);
    expectNear(hires(tableIn(sheets, "Accessions")), hires(medical.Accessions), 1);
  });

  test("an entry point with no source gets rates from the sources that it stands for", async () => {
    const Accessions = [
      ["AOC", "Grade", "Year"],
      ["All", "CPT", 1],
    ];
    const { continuation } = await jsonOf("rates", { ...medical, Accessions, History });
    const cells = continuation.filter(({ aoc, grade, year }) => `${aoc} ${grade} ${year}` === "61F MAJ 8");
    expect(cells.map(({ source }) => source)).toEqual([undefined, "HPSP", "USUHS"]);
    expect(cells[0].officers).toBe(cells[1].officers + cells[2].officers);
  });
});

describe("drafting", () => {
  const raw = { Authorizations: medical.Authorizations, History };
  const places = (table) =>
    recordsOf(table)
      .map((row) => `${row.AOC} ${row.Source} ${row.Grade} ${row.Year}`)
      .sort();

  test("from raw extracts gives Sources and their entry points, and asks for the rest", async () => {
    const estimated = await resultOf("rates", raw);
    expect(estimated.findings.sources).toMatch(/the draft adds a Sources sheet/);
    expect(estimated.offer).toEqual({ setting: "draft", label: "Draft the inputs" });
    const { bytes, findings } = await runOn(bytesOf(raw), "rates", { draft: true });
    const sheets = sheetsIn(bytes);
    expect(recordsOf(tableIn(sheets, "Sources")).map((row) => [row.Source, row.Credit, row.Yield])).toEqual([
      ["Direct", 7, undefined],
      ["HPSP", 0, undefined],
      ["USUHS", 0, undefined],
    ]);
    expect(places(tableIn(sheets, "Accessions"))).toEqual(places(medical.Accessions));
    expect(new Set(recordsOf(tableIn(sheets, "Promotions")).map((row) => row.Year))).toEqual(new Set([7, 13, 19]));
    expect(findings.credit).toMatch(/inferred.*Direct has 7 years/);
    expect(findings.needed).toMatch(/Lead years, Yield and Cost.*Training years.*Students/);
    expect((await runOn(bytes, "solve")).verdict).not.toBe("no-plan");
  });

  test("into an empty Sources replaces Accessions, and keeps its training and a copy", async () => {
    const Accessions = [
      ["AOC", "Grade", "Year", "Training years", "Max"],
      ["All", "CPT", 1, 3, 50],
    ];
    const tables = { ...raw, Promotions: medical.Promotions, Accessions, Sources: EMPTY_SOURCES };
    expect((await resultOf("rates", tables)).offer).toMatchObject({
      setting: "draft",
      confirm: expect.stringMatching(/replaces Accessions/),
    });
    const { bytes, findings } = await runOn(bytesOf(tables), "rates", { adopt: true });
    const sheets = sheetsIn(bytes);
    expect(tableIn(sheets, "Sources").slice(1)).toEqual([
      ["Direct", 7],
      ["HPSP", 0],
      ["USUHS", 0],
    ]);
    const entries = recordsOf(tableIn(sheets, "Accessions"));
    expect(entries.filter((row) => row["Training years"] === 3)).toHaveLength(14);
    expect(findings.main).toMatch(/previous values are on OFM Old Accessions 1/);
  });

  test("leaves alone a Sources sheet of the user's own", async () => {
    const Sources = [["Where the figures came from"], ["The FY27 budget"]];
    const { afterwards, findings } = await resultOf("rates", { ...raw, Sources }, { draft: true });
    const written = afterwards.flatMap(({ sheets = [] }) => sheets.map(({ name }) => name));
    expect(written).toContain("Accessions");
    expect(written).not.toContain("Sources");
    expect(findings.sources).toMatch(/rename your own Sources sheet/);
  });
});

describe("the column of sources", () => {
  const messagesOf = (tables) =>
    inputsOf(tables).problems.flatMap((each) => (each.table === "History" ? each.message : []));
  const withValues = (valueOf) => History.map((row, at) => (at === 0 ? row : row.with(5, valueOf(row, at))));

  test("changes no result where there is no Sources table", async () => {
    const tables = {
      Authorizations: medical.Authorizations,
      Accessions: [
        ["AOC", "Grade", "Year"],
        ["All", "CPT", 1],
      ],
    };
    const result = await resultOf("rates", { ...tables, History });
    const before = await resultOf("rates", { ...tables, History: withoutSources(History) });
    expect(result.json).toEqual(before.json);
    expect(result.stamp.fingerprint).toBe(before.stamp.fingerprint);
    expect(result.findings).toEqual({
      ...before.findings,
      sources: expect.stringMatching(/not read.*add a sheet named Sources/),
    });
  });

  test.each(["SOC", "Source of commission", "ACCESSION_SOURCE"])("may be headed %s", (heading) => {
    const tables = { ...medical, History: History.with(0, History[0].with(5, heading)) };
    expect(inputsOf(tables).history.sources).toEqual(["Direct", "HPSP", "USUHS"]);
    expect(messagesOf(tables)).toEqual([]);
  });

  test("is warned of where it is blank, unknown or changed, and is never quoted", () => {
    const rows = [
      ["FY", "ID", "AOC", "Grade", "Year", "Source"],
      ...[
        [undefined, "HPSP"],
        ["Okonkwo", undefined],
        ["HPSP", "USUHS"],
        ["usuhs", undefined],
      ].flatMap((given, at) => given.map((source, step) => [2026 + step, `ZQ${at}`, "61H", "CPT", 1 + step, source])),
    ];
    const messages = messagesOf({ ...medical, History: rows });
    expect(messages).toEqual([
      expect.stringMatching(/F2 gives no source.*Enter the officer's source/),
      expect.stringMatching(/F4 is not one of the corps' sources.*add the source to Sources/),
      expect.stringMatching(/F7 is not the source on the officer's last row.*Correct one/),
    ]);
    expect(messages.join()).not.toMatch(/Okonkwo/);
    const { movements, sources } = inputsOf({ ...medical, History: rows }).history;
    expect(movements.map(({ from, to, count }) => [sources[from.source], sources[to.source], count])).toEqual([
      [undefined, undefined, 2],
      ["HPSP", "HPSP", 1],
      ["USUHS", "USUHS", 1],
    ]);
  });

  test.each([
    ["IDs", ([, id]) => id],
    ["names", ([, id]) => `Name ${String.fromCharCode(65 + (id.slice(2) % 26), 97 + (id.slice(2) % 23))}`],
    ["raters", ([, id]) => ["Okonkwo, Ada", "Lindqvist, Per"][id.slice(2) % 2]],
    ["the system exported from", ([fy]) => (fy < 2025 ? "TAPDB" : "IPPS-A")],
  ])("is not drafted from if it holds %s", (_, valueOf) => {
    const tables = { Authorizations: medical.Authorizations, Sources: EMPTY_SOURCES, History: withValues(valueOf) };
    expect(inputsOf(tables).history.sources).toBeUndefined();
    expect(messagesOf(tables)).toContainEqual(expect.stringMatching(/F1 heads a column that does not plainly hold/));
  });

  test("gives no source for a name that has slipped into it", async () => {
    const { 1: id } = History.at(-1);
    const rows = withValues((row) => (row[1] === id ? "Okonkwo" : row[5]));
    const result = await resultOf("rates", { Authorizations: medical.Authorizations, History: rows }, { draft: true });
    expect(result.findings.noSource).toMatch(/1 officer has no source/);
    expect(JSON.stringify(result)).not.toMatch(/Okonkwo/);
  });
});
