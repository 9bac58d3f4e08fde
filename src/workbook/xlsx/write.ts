import type { Style } from "excelize-wasm";
import { absoluteAddress, blockName, cellName, columnName } from "../../model/address.ts";
import { LOOKS, blocksOf, type Appearance, type Cell, type Sheet, type Validation } from "../sheet.ts";
import { FORMAT_NAME, FORMAT_VERSION, OWNER_NAME, UsageError, sameName, type Change } from "../workbook.ts";
import { addChart, solid } from "./charts.ts";
import { loadExcelize, ok, type Excelize, type File } from "./excelize.ts";
import { afterWriting, beforeWriting } from "./refresh.ts";

function styleOf({ look, format, indent }: Cell): Style {
  const { bold, size = 11, color = "#000000", fill, align, vertical, wrap }: Appearance = look ? LOOKS[look] : {};
  return {
    Font: { Bold: bold ?? false, Size: size, Color: color.slice(1), Family: "Calibri" },
    Alignment: {
      Horizontal: align ?? (indent ? "left" : ""),
      Indent: indent ? 1 : 0,
      Vertical: vertical ?? "",
      WrapText: wrap ?? false,
    },
    ...(fill && { Fill: solid(fill) }),
    ...(format && { CustomNumFmt: format }),
  };
}

function writeCells(file: File, { name, rows }: Sheet): void {
  rows.forEach((cells, row) => {
    const values = cells.map(({ value, formula }) => (formula ? null : (value ?? null)));
    if (values.some((value) => value !== null)) ok(file.SetSheetRow(name, cellName(row, 0), values));
    cells.forEach(({ formula }, column) => formula && ok(file.SetCellFormula(name, cellName(row, column), formula)));
  });
  const styles = new Map<string, number>();
  for (const block of blocksOf(rows, ({ look, format, indent }) =>
    look || format || indent ? `${look}|${format}|${indent}` : undefined,
  )) {
    const style = styles.get(block.key) ?? ok(file.NewStyle(styleOf(rows[block.row][block.column]))).style;
    styles.set(block.key, style);
    const [first, last] = blockName(block).split(":");
    ok(file.SetCellStyle(name, first, last, style));
  }
}

function ruleOf(validation: Validation) {
  if ("list" in validation) return { Type: "list", Formula1: `"${validation.list.join(",")}"` };
  const Type = validation.whole ? "whole" : "decimal";
  return { Type, Operator: "between", Formula1: `${validation.min}`, Formula2: `${validation.max}` };
}

function writeLayout(file: File, sheet: Sheet): void {
  const { name, freeze, print } = sheet;
  sheet.widths.forEach((width, column) => ok(file.SetColWidth(name, columnName(column), columnName(column), width)));
  for (const { row, height, span } of sheet.tall ?? []) {
    ok(file.SetRowHeight(name, row + 1, height));
    if (span > 1) ok(file.MergeCell(name, cellName(row, 0), cellName(row, span - 1)));
  }
  if (freeze) {
    const ActivePane = freeze.columns > 0 ? "bottomRight" : "bottomLeft";
    const TopLeftCell = cellName(freeze.rows, freeze.columns);
    ok(file.SetPanes(name, { Freeze: true, XSplit: freeze.columns, YSplit: freeze.rows, TopLeftCell, ActivePane }));
  }
  for (const validation of sheet.validations ?? []) {
    const alert = { AllowBlank: true, ShowErrorMessage: true, ErrorStyle: "warning", Error: validation.message };
    ok(file.AddDataValidation(name, { Sqref: blockName(validation.block), ...alert, ...ruleOf(validation) }));
  }
  for (const { block, formula } of sheet.alerts ?? []) {
    const { color, fill } = LOOKS.broken;
    const { style } = ok(file.NewConditionalStyle({ Font: { Color: color.slice(1) }, Fill: solid(fill) }));
    ok(file.SetConditionalFormat(name, blockName(block), [{ Type: "formula", Criteria: formula, Format: style }]));
  }
  ok(file.SetSheetView(name, 0, { ShowGridLines: sheet.role === "input", TopLeftCell: "A1", View: "normal" }));
  ok(file.SetSheetProps(name, { FitToPage: true }));
  const Orientation = print?.portrait ? "portrait" : "landscape";
  ok(file.SetPageLayout(name, { Orientation, FitToWidth: 1, FitToHeight: print?.onePage ? 1 : 0 }));
}

/** `Scope` is a sheet's name. Without a formula the name is only deleted. */
function setName(file: File, Name: string, formula?: string, Scope = "Workbook"): void {
  for (const old of ok(file.GetDefinedName()).definedNames ?? []) {
    if (sameName(old.Name ?? "", Name) && sameName(old.Scope ?? "", Scope)) ok(file.DeleteDefinedName(old));
  }
  if (formula !== undefined)
    ok(file.SetDefinedName({ Name, RefersTo: formula, ...(Scope !== "Workbook" && { Scope }) }));
}

function open(library: Excelize, bytes: Uint8Array | undefined, sheets: readonly Sheet[]): File {
  if (bytes) {
    const file = library.OpenReader(beforeWriting(bytes, sheets));
    if (file.error) throw new UsageError(`The workbook cannot be added to (${file.error}). Save it again from Excel.`);
    return file;
  }
  const file = ok(library.NewFile());
  ok(file.SetSheetName("Sheet1", sheets[0].name));
  ok(file.SetDocProps({ Creator: "Objective Force" }));
  return file;
}

/** The workbook with the change made. Without `bytes`, a new workbook. */
export async function xlsxWrite({ bytes, change }: { bytes?: Uint8Array; change: Change }): Promise<Uint8Array> {
  const { sheets = [], cells = [], names = [] } = change;
  const library = await loadExcelize();
  const file = open(library, bytes, sheets);
  for (const described of sheets) {
    const { index } = ok(file.NewSheet(described.name));
    const sheet = { ...described, name: ok(file.GetSheetName(index)).name };
    writeCells(file, sheet);
    writeLayout(file, sheet);
    sheet.charts?.forEach((chart, number) => addChart(library, file, sheet.name, chart, number));
    if (sheet.role === "result") setName(file, OWNER_NAME, `${FORMAT_VERSION}`, sheet.name);
  }
  for (const { sheet, row, column, value } of cells) ok(file.SetCellValue(sheet, cellName(row, column), value));
  for (const { name, area } of names) setName(file, name, area && absoluteAddress(area));
  setName(file, FORMAT_NAME, `${FORMAT_VERSION}`);
  if (sheets.length > 0) ok(file.SetActiveSheet(ok(file.GetSheetIndex(sheets[0].name)).index));
  // Users' formulas that point at result sheets hold old values until Excel calculates them.
  ok(file.SetCalcProps({ FullCalcOnLoad: true }));
  return afterWriting(ok(file.WriteToBuffer()).buffer as Uint8Array, sheets);
}
