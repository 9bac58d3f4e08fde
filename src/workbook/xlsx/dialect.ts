/** A workbook is Transitional or Strict throughout. The two differ in their namespaces. */
export interface Dialect {
  readonly sheet: string;
  readonly relationships: string;
  readonly drawing: string;
  readonly anchors: string;
  readonly chart: string;
  readonly customXml: string;
}

const dialect = (uri: (family: string, name: string) => string): Dialect => ({
  sheet: uri("spreadsheetml", "main"),
  relationships: uri("officeDocument", "relationships"),
  drawing: uri("drawingml", "main"),
  anchors: uri("drawingml", "spreadsheetDrawing"),
  chart: uri("drawingml", "chart"),
  customXml: uri("officeDocument", "customXml"),
});

export const TRANSITIONAL = dialect((family, name) => `http://schemas.openxmlformats.org/${family}/2006/${name}`);
export const STRICT = dialect((family, name) => `http://purl.oclc.org/ooxml/${family}/${name}`);

const OFFICE = "application/vnd.openxmlformats-officedocument";

/** The content type of the workbook part of an .xlsm file, with macros or without. */
export const MACRO_ENABLED = "application/vnd.ms-excel.sheet.macroEnabled.main+xml";

/** By relationship type: how a new part is named, and its content type. */
export const KINDS = {
  officeDocument: ["xl/workbook.xml", `${OFFICE}.spreadsheetml.sheet.main+xml`],
  styles: ["xl/styles.xml", `${OFFICE}.spreadsheetml.styles+xml`],
  worksheet: ["xl/worksheets/sheet#.xml", `${OFFICE}.spreadsheetml.worksheet+xml`],
  chartsheet: ["xl/chartsheets/sheet#.xml", `${OFFICE}.spreadsheetml.chartsheet+xml`],
  table: ["xl/tables/table#.xml", `${OFFICE}.spreadsheetml.table+xml`],
  theme: ["xl/theme/theme#.xml", `${OFFICE}.theme+xml`],
  drawing: ["xl/drawings/drawing#.xml", `${OFFICE}.drawing+xml`],
  chart: ["xl/charts/chart#.xml", `${OFFICE}.drawingml.chart+xml`],
  customXml: ["customXml/item#.xml", "application/xml"],
  customXmlProps: ["customXml/itemProps#.xml", `${OFFICE}.customXmlProperties+xml`],
} as const;
