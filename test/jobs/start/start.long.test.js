import { randomLcg } from "d3-random";
import { starterSheets } from "../../../src/jobs/start/starters.ts";
import { copyOf } from "../../../src/workbook/copy.ts";
import { xlsxWrite } from "../../../src/workbook/xlsx/write.ts";
import { PUBLISHED_HIRES, counts, exampleBytes, inputsOf, runOn, sheetsIn, specialist } from "../../support/engine.js";
import { inventCorps } from "../../support/invent.js";
import { LAYOUTS } from "../../support/layouts.js";
import { body, sum } from "../../support/ledger.js";
import { gridsOf } from "../../support/tables.js";
import { rostersOf, usualPolicy, worldOf } from "../../support/world.js";

const bytesOf = (tables, bytes) => xlsxWrite({ bytes, change: { sheets: gridsOf(tables).map(copyOf) } });
const placesOf = (moves, { specialties }) =>
  moves.map(({ aoc, to, grade, year }) => [specialties[aoc].code, to, grade, year]);

describe("drafting", () => {
  test("a plan of rosters alone is refused, with the way to draft what is missing", async () => {
    await expect(runOn(await exampleBytes("extracts"), "plan")).rejects.toThrow(
      "There is no Accessions sheet. It can be drafted from the rosters",
    );
  });

  test("the invented extracts give the entry points and boards that they were drawn from, and a plan", async () => {
    const drafted = await runOn(await exampleBytes("extracts"), "rates", { draft: true });
    const areResults = Object.keys(sheetsIn(drafted.bytes)).map((name) => name.startsWith("OFM"));
    expect(areResults).toEqual([...areResults].sort());
    const { corps } = inputsOf(sheetsIn(drafted.bytes));
    expect(placesOf(corps.entries, corps).map(([code, , ...at]) => [code, ...at])).toEqual([
      ["65A", 1, 3],
      ["65B", 0, 1],
      ["65C", 0, 1],
      ["65D", 1, 2],
      ["65D", 2, 4],
    ]);
    expect(new Set(corps.boards.map(({ grade, year }) => `${grade} ${year}`))).toEqual(
      new Set(["1 2", "2 4", "3 11", "4 17", "5 22"]),
    );
    const { json } = await runOn(drafted.bytes, "solve");
    expect(json.objective).toBeLessThan(1);
    expect(Math.abs(sum(counts(json.hires)) - sum(PUBLISHED_HIRES))).toBeLessThan(8);
  });

  test.each([1, 2, 3])(
    "an invented corps with transfers (seed %i) is drafted with no error, and solves",
    async (seed) => {
      const tables = inventCorps({ seed, aocs: 8 });
      const { json: truth } = await runOn(bytesOf(tables), "solve");
      const hires = body(tables.Accessions).map(
        ([aoc, grade]) => truth.hires.find((each) => each.aoc === aoc && each.grade === grade).count,
      );
      const { rows } = rostersOf(worldOf(tables, usualPolicy(hires), randomLcg(seed / 7)), 5);
      const raw = bytesOf({ Authorizations: tables.Authorizations, "Roster History": rows });
      const { json } = await runOn((await runOn(raw, "rates", { draft: true })).bytes, "solve", { fractional: true });
      expect(json.status).toBe("optimal");
      expect(sum(counts(json.hires)) / sum(hires)).toBeCloseTo(1, 0.5);
    },
  );

  test("an AOC that also receives a transfer has no Max on its main entry point, as the draft says", async () => {
    const tables = specialist();
    tables.Transfers = [
      ["From", "To", "Grade", "Year", "Min", "Max"],
      ["PA", "PT", "CPT", 6, 0.1, 0.1],
    ];
    const { rows } = rostersOf(worldOf(tables, usualPolicy([8, 20, 10, 85, 5]), randomLcg(0.3)), 5);
    const raw = bytesOf({ Authorizations: tables.Authorizations, "Roster History": rows });
    const { bytes, findings } = await runOn(raw, "rates", { draft: true });
    const { entries, transfers, specialties } = inputsOf(sheetsIn(bytes)).corps;
    expect(transfers.map(({ to }) => specialties[to].code)).toEqual(["PT"]);
    expect(entries.filter(({ aoc }) => aoc === transfers[0].to).map(({ max }) => max)).toEqual([Infinity]);
    expect(findings.review).toContain("main entry point has no Max");
  });

  test("it types into a blank template, and leaves a table that has rows", async () => {
    const [{ Promotions }, extracts] = [specialist(), await starterSheets("extracts")];
    const boards = [Promotions[0], ...Promotions.slice(6, 11).map((row) => row.with(0, "All"))];
    const bytes = bytesOf(
      { Promotions: boards },
      xlsxWrite({ bytes: await exampleBytes("blank"), change: { sheets: extracts } }),
    );
    const sheets = sheetsIn((await runOn(bytes, "rates", { draft: true })).bytes);
    expect(sheets.Accessions[4].slice(0, 3)).toEqual(["65A", "1LT", 3]);
    expect(sheets.Promotions.map((row) => row.slice(0, 6))).toEqual(boards);
    expect(Object.keys(sheets).filter((name) => /Old/.test(name))).toEqual([]);
  });

  test("adopting leaves a sheet of loss rates as it is, and writes the share who stay beside it", async () => {
    const tables = LAYOUTS["a sheet named Loss rates"][0]();
    const { rows } = rostersOf(worldOf(specialist(), usualPolicy(10), randomLcg(0.3)), 2);
    const before = bytesOf({ ...tables, "Roster History": rows });
    const sheets = sheetsIn((await runOn(before, "rates", { adopt: true })).bytes);
    expect(sheets["Loss rates"]).toEqual(sheetsIn(before)["Loss rates"]);
    expect(inputsOf(sheets).locations.find(({ table }) => table === "Continuation").sheet).toBe("Continuation");
  });
});
