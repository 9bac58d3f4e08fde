import { zipSync } from "fflate";
import { copyFileSync, readFileSync, readdirSync } from "node:fs";
import { dirname } from "node:path";
import { XlsxWorkbook } from "../../../src/workbook/xlsx/workbook.ts";
import { PUBLISHED_HIRES, counts, exampleFile, ofm, runOnFile, scratchFile, sheetsIn } from "../../support/engine.js";
import { editParts, partsIn, setCell, sheetPath } from "../../support/package.js";

let example;
beforeAll(async () => (example = await exampleFile()));

/** The example with a sheet of the user's own, which has a formula and a chart. */
async function withOwnSheet(name) {
  const workbook = new XlsxWorkbook(readFileSync(example));
  const cells = (column) => ({ sheet: name, row: 0, column, rows: 1, columns: 1 });
  const chart = {
    title: "Mine",
    categoryTitle: "x",
    valueTitle: "y",
    categories: cells(0),
    lines: [],
    at: { row: 3, column: 0, width: 200, height: 100 },
  };
  const rows = [[{ value: "Hires" }, { formula: "'OFM Hires'!D6*2", value: 0 }]];
  await workbook.write({
    sheets: [
      {
        name,
        role: "input",
        widths: [],
        rows,
        charts: [{ ...chart, columns: [{ name: cells(0), values: cells(1), color: "#000000" }] }],
      },
    ],
  });
  return scratchFile("mine.xlsx", workbook.bytes);
}

test("refreshing again and again keeps the user's sheets, formulas, charts and macros, and leaves no litter", async () => {
  const file = editParts(
    await withOwnSheet("Mine"),
    (parts) => {
      // A gap in the charts' numbers, as deleting one can leave.
      parts["xl/charts/chart2.xml"] = parts["xl/charts/chart1.xml"];
      delete parts["xl/charts/chart1.xml"];
      for (const path of ["[Content_Types].xml", "xl/drawings/_rels/drawing1.xml.rels"])
        parts[path] = parts[path].replace("chart1.xml", "chart2.xml");
      parts["xl/vbaProject.bin"] = "\x01\x02macro\xff";
      parts["xl/_rels/workbook.xml.rels"] = parts["xl/_rels/workbook.xml.rels"].replace(
        "</Relationships>",
        '<Relationship Id="rId99" Type="http://schemas.microsoft.com/office/2006/relationships/vbaProject" Target="vbaProject.bin"/>$&',
      );
      parts["[Content_Types].xml"] = parts["[Content_Types].xml"].replace(
        "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet.main+xml",
        "application/vnd.ms-excel.sheet.macroEnabled.main+xml",
      );
    },
    scratchFile("macros.xlsm"),
  );
  const [before, values] = [partsIn(file), sheetsIn(file)];
  const listing = () => [Object.keys(partsIn(file)).length, Object.keys(sheetsIn(file))];
  expect(ofm("solve", file, "--out", file).status).toBe(0);
  const listings = [listing()];
  while (listings.length < 3) listings.push((await runOnFile(file, "solve")) && listing());
  expect(listings).toEqual(Array(3).fill(listings[0]));
  const after = partsIn(file);
  for (const path of ["xl/vbaProject.bin", "xl/charts/chart2.xml", "xl/drawings/drawing1.xml"])
    expect(after[path]).toBe(before[path]);
  expect(after[sheetPath(after, "Mine")]).toMatch(/OFM Hires'!D6\*2/);
  expect(after["[Content_Types].xml"]).toContain("macroEnabled");
  expect(after["xl/_rels/workbook.xml.rels"]).toContain("vbaProject.bin");
  expect(sheetsIn(file)).toMatchObject(values);
  expect(readdirSync(dirname(file))).toEqual(["macros.xlsm"]);
  expect(ofm("solve", file, "--out", scratchFile("plain.xlsx"))).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/\.xlsm.*macros/),
  });
});

test("a chart that the user put on a result sheet outlives a refresh", async () => {
  const file = await exampleFile();
  await runOnFile(file, "solve");
  editParts(
    file,
    (parts) =>
      (parts["xl/drawings/drawing1.xml"] = parts["xl/drawings/drawing1.xml"].replace("OFM chart 1", "My chart")),
  );
  await runOnFile(file, "solve");
  expect(partsIn(file)["xl/drawings/drawing1.xml"].match(/name="[^"]*chart[^"]*"/g)).toEqual([
    'name="My chart"',
    'name="OFM chart 1"',
  ]);
});

test("a user's own OFM Hires is never overwritten, and nor is the output file", async () => {
  const out = scratchFile("out.xlsx", "earlier");
  expect(ofm("solve", await withOwnSheet("ofm hires"), "--out", out)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/"ofm hires" was not made by Objective Force/),
  });
  expect(readFileSync(out, "utf8")).toBe("earlier");
});

test("formulas give their stored values, hidden rows count, and one with no value, an error or TRUE is named", () => {
  const file = editParts(
    example,
    (parts) => {
      setCell(parts, "Authorizations", "D5", "><f>30+1</f><v>31</v>");
      setCell(
        parts,
        "Authorizations",
        "A5",
        ' t="inlineStr"><is><r><t>O</t></r><r><t>T</t></r><rPh><t>x</t></rPh></is>',
      );
      parts[sheetPath(parts, "Limits")] = parts[sheetPath(parts, "Limits")].replace('<row r="5"', '$& hidden="1"');
    },
    scratchFile("formulas.xlsx"),
  );
  expect(counts(ofm("solve", file, "--json").json.hires)).toEqual(PUBLISHED_HIRES);
  editParts(file, (parts) => {
    setCell(parts, "Authorizations", "D5", "><f>30+1</f>");
    setCell(parts, "Authorizations", "D6", ' t="e"><f>1/0</f><v>#DIV/0!</v>');
    setCell(parts, "Continuation", "E5", ' t="b"><v>1</v>');
  });
  expect(ofm("check", file).stderr).toMatch(/D5 .*no stored value[^]*D6 .*#DIV\/0![^]*E5 .*TRUE/);
});

test("a name may point at an Excel table", () => {
  const file = editParts(
    example,
    (parts) => {
      const path = sheetPath(parts, "Limits");
      parts["xl/tables/table1.xml"] = '<table displayName="Caps" ref="A4:D12"/>';
      parts[path.replace(/[^/]*$/, "_rels/$&.rels")] =
        '<Relationships><Relationship Id="rId1" Type="x/table" Target="../tables/table1.xml"/></Relationships>';
      parts["xl/workbook.xml"] = parts["xl/workbook.xml"]
        .replace('name="Limits"', 'name="Other"')
        .replace("<definedNames>", '$&<definedName name="OFM_Limits">Caps[#All]</definedName>');
    },
    scratchFile("table.xlsx"),
  );
  expect(ofm("solve", file, "--json").json.objective).toBeCloseTo(0.015298, 6);
});

/** The limit is applied to the sizes in the zip's directory, before anything is unpacked. */
function declaringTooMuch() {
  const zip = Buffer.from(zipSync({ "xl/large.xml": new Uint8Array(9) }, { level: 0 }));
  zip.writeUInt32LE(501 * 2 ** 20, zip.indexOf("PK\x01\x02") + 24);
  return zip;
}

const OLE = Buffer.from("d0cf11e0a1b11ae1", "hex");

test.each([
  ["old .xls format", () => Buffer.concat([OLE, Buffer.from("Workbook", "utf16le")])],
  ["is encrypted", () => Buffer.concat([OLE, Buffer.from("EncryptedPackage", "utf16le")])],
  [
    "its sensitivity label",
    () => Buffer.concat([OLE, Buffer.from("EncryptedPackage DRMEncryptedTransform", "utf16le")]),
  ],
  ["damaged", () => readFileSync(example).subarray(0, 4_000)],
  [
    "damaged",
    () =>
      readFileSync(
        editParts(
          example,
          (parts) => (parts[sheetPath(parts, "Limits")] = "<worksheet><sheetData>"),
          scratchFile("cut.xlsx"),
        ),
      ),
  ],
  ["not an Excel workbook", () => "AOC,Grade"],
  ["is empty", () => ""],
  [".xlsb format", () => zipSync({ "xl/workbook.bin": new Uint8Array(1) })],
  ["more than the limit of 500 MB", declaringTooMuch],
])("a file is named for what it is: %s", (words, content) => {
  expect(ofm("solve", scratchFile("input.xlsx", content()))).toMatchObject({
    status: 2,
    stdout: "",
    stderr: expect.stringContaining(words),
  });
});

test("a protected result sheet is refused", () => {
  const file = scratchFile("locked.xlsx");
  copyFileSync("test/data/format-1.xlsx", file);
  editParts(
    file,
    (parts) =>
      (parts[sheetPath(parts, "OFM Limits")] = parts[sheetPath(parts, "OFM Limits")].replace(
        "</sheetData>",
        '$&<sheetProtection sheet="1"/>',
      )),
  );
  expect(ofm("solve", file, "--out", file)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/"OFM Limits" is protected/),
  });
});

test("sheets past their table's row limit are not parsed, and rows with no value do not count", async () => {
  const withRows = (row) =>
    readFileSync(
      editParts(
        example,
        (parts) => {
          for (const path of ["Limits", "Goals"].map((name) => sheetPath(parts, name)))
            parts[path] = parts[path].replace("</sheetData>", `${row.repeat(60)}$&`);
        },
        scratchFile("long.xlsx"),
      ),
    );
  const tooLong = async (bytes, ...sheets) => {
    const grids = await new XlsxWorkbook(bytes).read(
      sheets.map((sheet) => ({ sheet, limit: { table: "", rows: 99 } })),
    );
    return grids.map((grid) => grid.tooLong ?? false);
  };
  // The rows are not well formed, so parsing them would throw.
  expect(await tooLong(withRows("<row><c><v>1</v></row>"), "Limits", "Goals")).toEqual([true, true]);
  expect(await tooLong(withRows("<row><c><v>1</v></c></row>"), "Limits")).toEqual([false]);
  expect(await tooLong(withRows('<row><c s="0"></c></row>'), "Limits", "Goals")).toEqual([false, false]);
});
