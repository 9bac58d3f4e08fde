import fc from "fast-check";
import { isError, problemText } from "../../src/input/problems.ts";
import { inputsOf, resultOf, specialist } from "../support/engine.js";
import { columnName, parseBlock } from "../support/excel/cells.js";
import { inventCorps } from "../support/invent.js";
import { body } from "../support/ledger.js";
import { edited } from "./edited.js";
import { nurses } from "./nurses.js";

test.each([
  ["the example", specialist],
  ["a corps with transfers", () => inventCorps({ seed: 16, aocs: 4 })],
  [
    "a corps with sources",
    () => edited({ "Accessions!A4": "66F", "Accessions!C4": "CPT", "Accessions!D4": 4 }, nurses()),
  ],
])("any one damaged cell of %s gives a plan, a conflict, or a message that names that cell", async (_, make) => {
  const junk = fc.oneof(
    fc.constantFrom(
      undefined,
      "",
      "n/a",
      "TBD",
      "-",
      "=1+1",
      "<b>",
      true,
      { error: "#N/A" },
      0,
      1,
      -1,
      0.5,
      1.5,
      1e-12,
      1e6,
      1e300,
      "50%",
      "1,5",
    ),
    fc.constantFrom(
      "PT",
      "A002",
      "THS",
      "All",
      "Total",
      "CPT",
      "MAJ",
      "2LT",
      "COL",
      "AOC",
      "Year",
      "Max",
      "ROTC",
      "Corps",
    ),
    fc.integer({ min: 0, max: 35 }),
    fc.string({ maxLength: 6 }),
  );
  const sheets = Object.entries(make());
  const anyCell = fc
    .constantFrom(...sheets)
    .chain(([name, rows]) =>
      fc
        .tuple(fc.nat(rows.length - 1), fc.oneof(fc.nat(Math.min(2, rows[0].length - 1)), fc.nat(rows[0].length - 1)))
        .map(([row, column]) => `${name}!${columnName(column)}${row + 1}`),
    );
  await fc.assert(
    fc.asyncProperty(anyCell, junk, async (address, value) => {
      const tables = edited({ [address]: value }, make());
      const { problems } = inputsOf(tables);
      const { row, column } = parseBlock(address.split("!")[1]);
      // A row handed to another real AOC is a good row. All that can be named is the AOC left without one.
      const handedOver = row > 0 && body(make().Authorizations).some(([code]) => code === value);
      const named = `${address.replace("!", "'?!")}\\b${handedOver ? `|\\b${make()[address.split("!")[0]][row][column]}\\b` : ""}`;
      if (problems.some(isError)) expect(problems.map(problemText).join("\n")).toMatch(new RegExp(named));
      else
        expect((await resultOf("solve", tables, { fractional: true })).json.status).toMatch(/^(optimal|infeasible)$/);
    }),
    { seed: 17, numRuns: Number(process.env.OFM_DAMAGE_RUNS ?? 150) },
  );
});
