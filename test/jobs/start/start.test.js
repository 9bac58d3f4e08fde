import { copyOf } from "../../../src/workbook/copy.ts";
import { xlsxWrite } from "../../../src/workbook/xlsx/write.ts";
import { PUBLISHED_HIRES, counts, exampleBytes, runOn, sheetsIn, specialist } from "../../support/engine.js";
import { gridsOf } from "../../support/tables.js";

const bytesOf = (tables, bytes) => xlsxWrite({ bytes, change: { sheets: gridsOf(tables).map(copyOf) } });

describe("laying out the rate cells", () => {
  const typed = {
    Authorizations: [specialist().Authorizations[0], ["DOC", 0, 0, 9, 5, 0, 0]],
    Accessions: [
      ["AOC", "Grade", "Year"],
      ["DOC", "CPT", 3],
    ],
    Promotions: [
      ["AOC", "Grade", "Year", "Min", "Max"],
      ["All", "CPT", 2, 1, 1],
      ["All", "MAJ", 9, 0.5, 0.9],
    ],
  };
  const shaded = ({ afterwards }) =>
    afterwards[1].sheets[0].rows.flatMap((cells) => {
      const years = cells.flatMap(({ look }, column) => (look === "attention" ? column - 1 : []));
      return years.length > 0 ? [[cells[1].value, years[0], years.at(-1), years.length]] : [];
    });

  test("shades what officers reach, and then keeps what was typed", async () => {
    const first = await runOn(bytesOf(typed, await exampleBytes("blank")), "lay-out");
    expect([shaded(first), first.afterwards[0].sheets]).toEqual([
      [
        ["CPT", 3, 30, 28],
        ["MAJ", 10, 30, 21],
      ],
      [],
    ]);
    const cells = [0.9, 0].map((value, at) => ({ sheet: "Continuation", row: 5, column: 11 + at, value }));
    const second = await runOn(xlsxWrite({ bytes: first.bytes, change: { cells } }), "lay-out");
    const sheets = sheetsIn(second.bytes);
    expect(shaded(second)[1]).toEqual(["MAJ", 10, 11, 2]);
    expect([sheets.Continuation[5].slice(11), sheets["OFM Old Continuation 1"][7].slice(11)]).toEqual([
      [0.9, 0],
      [0.9, 0],
    ]);
  });

  test("leaves the example's plan as it was", async () => {
    const { bytes } = await runOn(await exampleBytes(), "lay-out");
    expect(counts((await runOn(bytes, "solve")).json.hires)).toEqual(PUBLISHED_HIRES);
  });
});
