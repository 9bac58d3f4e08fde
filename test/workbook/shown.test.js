import { inProcess } from "../../src/analysis/engine.ts";
import { readInputs } from "../../src/jobs/read.ts";
import { ExcelWorkbook } from "../../src/workbook/excel/workbook.ts";
import { numberDisplayOf } from "../../src/workbook/shown.ts";
import { XlsxWorkbook } from "../../src/workbook/xlsx/workbook.ts";
import { xlsxWrite } from "../../src/workbook/xlsx/write.ts";
import { exampleBytes, runOn, specialist } from "../support/engine.js";
import { ExcelHost } from "../support/excel/host.js";
import { bootOffice } from "../support/excel/runtime.js";
import { edited, setCell, sheetPath } from "../support/package.js";

const read = async (workbook) => (await readInputs(workbook, inProcess, true, { merges: true })).inputs;

test.each([
  ["m/d/yyyy", "2025-09-30"],
  ["[$-409]d\\-mmm\\-yy;@", "2025-09-30"],
  ["yyyy-mm-dd h:mm AM/PM", "2025-09-30"],
  ["General", 45_930],
  ['0 "days"', 45_930],
  ["#,##0_);[Red](#,##0)", 45_930],
  ["0.00E+00", 45_930],
  ["0000000", "0045930"],
])("45930 in the format %s is read as %j", (format, shown) => {
  expect(numberDisplayOf(format, 1900).read(45_930)).toBe(shown);
});

test("Excel and a file agree on percentages, dates from 1904, merges, hidden sheets and manual calculation", async () => {
  const History = [
    ["Snapshot", "ID", "AOC", "Grade", "Year"],
    [44_103, "A", "PT", "CPT", 5],
    [44_468, "A", "PT", "CPT", 6],
  ];
  const tables = { ...specialist(), "Goals FY27": [["Goal"]], "Roster History": History };
  const formats = [
    ["Limits", 1, 2, "0%"],
    ["Accessions", 1, 2, "d-mmm"],
    ["Roster History", 1, 0, "d-mmm-yy"],
  ];

  const host = (await bootOffice("1.13"))(new ExcelHost().addTables(tables));
  Object.assign(host, { dates1904: true, calculationMode: "Manual" });
  for (const [sheet, row, column, format] of formats) host.sheet(sheet).cell(row, column).format = format;
  host.sheet("Goals").visibility = "Hidden";
  host.sheet("Limits").merges.push({ block: { row: 4, column: 3, rows: 2, columns: 1 } });
  host.sheet("Authorizations").cell(1, 2).formula = "=6*2";

  const sheets = Object.entries(tables).map(([name, rows]) => {
    const formatOf = (...at) => formats.find((each) => each.slice(0, 3).join() === [name, ...at].join())?.[3];
    const cells = rows.map((each, row) => each.map((value, column) => ({ value, format: formatOf(row, column) })));
    return { name, role: "input", widths: [], rows: cells };
  });
  const bytes = edited(xlsxWrite({ change: { sheets } }), (parts) => {
    const limits = sheetPath(parts, "Limits");
    parts[limits] = parts[limits].replace("</sheetData>", '$&<mergeCells><mergeCell ref="D5:D6"/></mergeCells>');
    setCell(parts, "Authorizations", "C2", "><f>6*2</f><v>12</v>");
    parts["xl/workbook.xml"] = parts["xl/workbook.xml"]
      .replace("<bookViews", '<workbookPr date1904="1"/>$&')
      .replace('name="Goals"', '$& state="hidden"')
      .replace("</workbook>", '<calcPr calcMode="manual"/>$&');
  });

  const [inExcel, inFile] = [await read(new ExcelWorkbook()), await read(new XlsxWorkbook(bytes))];
  expect(inFile.problems.map(({ message }) => message)).toEqual(
    expect.arrayContaining(
      [/is "1904-01-04"/, /shows 9300%/, /calculate manually/, /merged/, /hidden sheet "Goals"/].map(
        expect.stringMatching,
      ),
    ),
  );
  expect(inFile.history.fiscalYears).toEqual([2024, 2025]);
  expect([inExcel.problems, inExcel.history, host.unknown]).toEqual([inFile.problems, inFile.history, []]);
  // Office.js still has a timer to run.
  await new Promise((resolve) => setTimeout(resolve, 100));
});

test("a formula that really is 0 is still read after we have asked Excel to calculate on opening", async () => {
  const typed = edited(await exampleBytes(), (parts) => setCell(parts, "Authorizations", "B5", "><f>1-1</f><v>0</v>"));
  const { bytes } = await runOn((await runOn(typed, "solve")).bytes, "solve");
  expect((await read(new XlsxWorkbook(bytes))).problems).toEqual([]);
});
