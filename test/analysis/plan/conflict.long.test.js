import fc from "fast-check";
import { solveAppendix } from "../../support/appendix.js";
import { jsonOf, resultOf, rowIn, specialist } from "../../support/engine.js";
import { parseBlock } from "../../support/excel/cells.js";
import { inventCorps } from "../../support/invent.js";
import { body } from "../../support/ledger.js";

function at(tables, address) {
  const [sheet, cell] = address.split("!");
  const { row, column } = parseBlock(cell);
  return [tables[sheet][row], column];
}

/** The same corps with only these rules, which must not be authorizations of several grades. */
function withOnly(tables, rules) {
  const loose = structuredClone(tables);
  for (const row of body(loose.Authorizations)) row.fill(0, 1);
  for (const row of body(loose.Limits)) row.fill(undefined, 2);
  for (const row of body(loose.Accessions)) row.fill(undefined, 3);
  for (const row of body(loose.Promotions).filter(([, grade]) => ["MAJ", "LTC", "COL"].includes(grade)))
    row.splice(3, 2, 0, 1);
  for (const { rule, cells } of rules) {
    const [code, band] = /^(.*)'s (total|company)/.exec(rule)?.slice(1) ?? [];
    if (cells.length > 1)
      loose.Limits.push([code, band === "total" ? "Total" : "Company", Number(rule.split(" is ")[1])]);
    else {
      const [row, column] = at(loose, cells[0]);
      const [original] = at(tables, cells[0]);
      row[column] = original[column];
    }
  }
  return loose;
}

/** Appendix A is the judge. */
async function expectMinimalAndMendable(tables, { conflict, remedies, otherConflicts }) {
  const feasible = async (rules) => (await solveAppendix(withOnly(tables, rules), { whole: true })) !== "Infeasible";
  expect(await feasible(conflict)).toBe(false);
  for (const spared of conflict) expect(await feasible(conflict.filter((rule) => rule !== spared))).toBe(true);
  for (const { cells, to } of otherConflicts.length > 0 ? [] : remedies.filter((remedy) => remedy.cells.length === 1)) {
    const mended = structuredClone(tables);
    const [row, column] = at(mended, cells[0]);
    const step = Math.sign(to - row[column]) * (cells[0].startsWith("Promotions") ? 0.0011 : 1);
    row[column] = to;
    expect(await solveAppendix(mended, { whole: true })).toEqual(expect.any(Number));
    row[column] = to - step;
    expect(await solveAppendix(mended, { whole: true })).toBe("Infeasible");
  }
}

test("PT's COL minimum at 30 conflicts with its maximum total, and the least change to either mends it", async () => {
  const tables = specialist();
  rowIn(tables.Limits, "PT", "COL")[2] = 30;
  const json = await jsonOf("solve", tables);
  expect(json).toMatchObject({ status: "infeasible", wholeHiresOnly: false });
  expect(json.conflict).toEqual(
    expect.arrayContaining([
      { rule: "PT's maximum total is 295", cells: ["Limits!D5"] },
      { rule: "PT's minimum COL strength is 30", cells: ["Limits!C6"] },
    ]),
  );
  expect(json.remedies[0].change).toMatch(/^Raise PT's maximum total from 295 to 418\.$/);
  await expectMinimalAndMendable(tables, json);
});

test("OT's total between 96 and 96.5 fails only for whole hires", async () => {
  const tables = specialist();
  rowIn(tables.Limits, "OT", "Total").splice(2, 2, 96, 96.5);
  const result = await resultOf("solve", tables);
  expect(result.json).toMatchObject({ status: "infeasible", wholeHiresOnly: true });
  expect(result.findings.main).toMatch(/Only whole hires are at fault/);
  expect((await jsonOf("solve", tables, { fractional: true })).status).toBe("optimal");
  await expectMinimalAndMendable(tables, result.json);
});

test("every conflict reported for a generated corps is infeasible and minimal", async () => {
  await fc.assert(
    fc.asyncProperty(
      fc.nat(),
      fc.constantFrom("MAJ", "LTC", "COL"),
      fc.double({ min: 0.4, max: 0.9, noNaN: true }),
      async (seed, grade, share) => {
        const tables = inventCorps({ seed, aocs: 2, paperShaped: true });
        tables.Limits = [tables.Limits[0], ["A002", "Total", undefined, 400], ["A002", grade, Math.round(400 * share)]];
        const json = await jsonOf("solve", tables);
        expect(json.status).toBe("infeasible");
        await expectMinimalAndMendable(tables, json);
      },
    ),
    { seed: 7, numRuns: 6 },
  );
});
