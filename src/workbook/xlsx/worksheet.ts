import { blockName, cellName, topOf } from "../../model/address.ts";
import { LINE_POINTS, rowHeights, type Sheet, type Validation } from "../sheet.ts";
import { cellXml } from "./cells.ts";
import type { Element } from "./element.ts";
import type { Styles } from "./styles.ts";
import { escaped, tag } from "./xml.ts";

export const SHEET_ORDER = `sheetPr dimension sheetViews sheetFormatPr cols sheetData sheetCalcPr sheetProtection
  protectedRanges scenarios autoFilter sortState dataConsolidate customSheetViews mergeCells phoneticPr
  conditionalFormatting dataValidations hyperlinks printOptions pageMargins pageSetup headerFooter rowBreaks colBreaks
  customProperties cellWatches ignoredErrors smartTags drawing legacyDrawing legacyDrawingHF drawingHF picture
  oleObjects controls webPublishItems tableParts extLst`.split(/\s+/);

/** The elements that are replaced along with the cells. All others, such as notes and controls, are the user's. */
const REPLACED =
  `dimension sheetViews sheetFormatPr cols sheetData autoFilter sortState mergeCells conditionalFormatting
  dataValidations hyperlinks`.split(/\s+/);

/** A column's stored width includes the space beside its characters. */
const PADDING = 0.7109375;

function rowsXml(sheet: Sheet, styles: Styles): string {
  const { name, rows } = sheet;
  const heights = rowHeights(sheet);
  const written = rows.map((cells, row) => {
    const ht = heights[row];
    const inside = cells.map((cell, column) => cellXml({ sheet: name, row, column }, cell, styles.of(cell))).join("");
    return inside && tag("row", { r: row + 1, ht, customHeight: ht && 1 }, inside);
  });
  return written.join("");
}

function viewXml({ freeze, role }: Sheet, tabSelected: string | undefined): string {
  const pane = freeze?.columns ? "bottomRight" : "bottomLeft";
  const frozen = freeze && {
    xSplit: freeze.columns || undefined,
    ySplit: freeze.rows,
    topLeftCell: cellName(freeze.rows, freeze.columns),
    activePane: pane,
    state: "frozen",
  };
  const view = { showGridLines: role === "input" ? undefined : 0, tabSelected, workbookViewId: 0 };
  return tag("sheetViews", {}, tag("sheetView", view, frozen && tag("pane", frozen) + tag("selection", { pane })));
}

function ruleOf(validation: Validation): { type: string; formulas: string[] } {
  if ("list" in validation) return { type: "list", formulas: [`"${validation.list.join(",")}"`] };
  return { type: validation.whole ? "whole" : "decimal", formulas: [`${validation.min}`, `${validation.max}`] };
}

function validationXml(validation: Validation): string {
  const { type, formulas } = ruleOf(validation);
  const alert = { errorStyle: "warning", allowBlank: 1, showErrorMessage: 1, error: validation.message };
  return tag(
    "dataValidation",
    { type, ...alert, sqref: blockName(validation.block) },
    ...formulas.map((formula, index) => tag(`formula${index + 1}`, {}, escaped(formula))),
  );
}

const linkXml = ({ row, column, sheet }: NonNullable<Sheet["links"]>[number]): string =>
  tag("hyperlink", { ref: cellName(row, column), location: topOf(sheet) });

const listXml = (name: string, items: readonly string[], counted = true): string[] =>
  items.length > 0 ? [tag(name, { count: counted ? items.length : undefined }, items.join(""))] : [];

function layoutXml(sheet: Sheet, styles: Styles): string[] {
  const { rows, widths, tall = [], validations = [], alerts = [], charts = [], links = [] } = sheet;
  const columns = rows.reduce((widest, cells) => Math.max(widest, cells.length), 1);
  const sized = widths.map((width, at) => ({ min: at + 1, max: at + 1, width: width + PADDING, customWidth: 1 }));
  const merged = tall
    .filter(({ span }) => span > 1)
    .map(({ row, span }) => ({ row, column: 0, rows: 1, columns: span }));
  return [
    tag("dimension", { ref: blockName({ row: 0, column: 0, rows: Math.max(1, rows.length), columns }) }),
    // The rows left free for a chart must have the height that the layout assumed, whatever the workbook's font.
    tag("sheetFormatPr", { defaultRowHeight: LINE_POINTS, customHeight: charts.length > 0 ? 1 : undefined }),
    ...listXml(
      "cols",
      sized.map((column) => tag("col", column)),
      false,
    ),
    ...listXml(
      "mergeCells",
      merged.map((block) => tag("mergeCell", { ref: blockName(block) })),
    ),
    ...alerts.map(({ block, formula }, index) => {
      const rule = { type: "expression", dxfId: styles.alert(), priority: index + 1 };
      const condition = tag("cfRule", rule, tag("formula", {}, escaped(formula)));
      return tag("conditionalFormatting", { sqref: blockName(block) }, condition);
    }),
    ...listXml("hyperlinks", links.map(linkXml), false),
    ...listXml("dataValidations", validations.map(validationXml)),
  ];
}

export const hasFormulas = (worksheet: Element): boolean =>
  /<([^\s<>:]+:)?f[\s/>]/.test(worksheet.child("sheetData")?.toString() ?? "");

/** Gives a sheet these cells and this layout. Returns the relationships that the old cells used. */
export function fillWorksheet(worksheet: Element, sheet: Sheet, styles: Styles): string[] {
  const selected = worksheet.child("sheetViews")?.child("sheetView")?.attributes.tabSelected;
  const old = REPLACED.flatMap((local) => worksheet.children(local));
  for (const element of old) element.remove();
  for (const xml of [viewXml(sheet, selected), ...layoutXml(sheet, styles)]) worksheet.place(xml, SHEET_ORDER);
  const data = worksheet.ensure("sheetData", SHEET_ORDER);
  data.nodes = [data.qualify(rowsXml(sheet, styles))];
  return old.flatMap((element) => element.descendants()).flatMap(({ link }) => link ?? []);
}
