import type { Book, Tab } from "../book.ts";
import { tablesOn } from "../tables.ts";
import { SHEET_ORDER } from "../worksheet.ts";
import { escaped, tag } from "../xml.ts";
import { filledBy, sheetDataXml, type StoredCell, type StoredSheet } from "./cells.ts";
import type { Copying } from "./copying.ts";
import { screenedDrawing } from "./drawings.ts";
import { touches } from "./formulas.ts";
import type { ChosenSheet, Omitted, Screen } from "./screen.ts";
import { copied, copiedAsItIs, declaring, rebuilt, type Rules } from "./xml.ts";

/** What a sheet keeps besides its cells, drawing and tables. */
const KEPT = new Set(
  `sheetPr dimension sheetViews sheetFormatPr cols sheetProtection autoFilter mergeCells conditionalFormatting
  dataValidations hyperlinks printOptions pageMargins pageSetup headerFooter rowBreaks colBreaks ignoredErrors
  extLst`.split(/\s+/),
);

/** The extensions of Excel 2010 that are known. */
const EXTENSIONS = /^(sparklineGroups|conditionalFormattings|dataValidations|id)$/;
const X14 = "http://schemas.microsoft.com/office/spreadsheetml/2009/9/main";
const XM = "http://schemas.microsoft.com/office/excel/2006/main";

const FORMULA = /^(f|formula[12]?|calculatedColumnFormula|totalsRowFormula)$/;

/** Elements that can be left out while their sheet is kept, and what the user calls them. */
const PIECES: Readonly<Record<string, Omitted | undefined>> = {
  cfRule: "conditional formats",
  conditionalFormatting: "conditional formats",
  dataValidation: "data validation",
  sparklineGroup: "sparklines",
  hyperlink: "hyperlinks",
  filterColumn: "filters",
  headerFooter: "headers and footers",
  calculatedColumnFormula: "formulas",
  totalsRowFormula: "formulas",
  customSheetViews: "custom views",
  scenarios: "scenarios",
  protectedRanges: "ranges that may be edited",
};

function rulesFor({ from, screen, formulas, omissions }: Copying, sheet: ChosenSheet): Rules {
  const rules: Rules = {
    screen,
    prefixes: new Map([
      [from.dialect.sheet, ""],
      [X14, "x14"],
      [XM, "xm"],
    ]),
    special(element) {
      const { local, attributes, text, link } = element;
      const child = element.children().at(0);
      if (FORMULA.test(local) && !child)
        return formulas.goes(text, { sheet }) && rebuilt(element, rules, escaped(text));
      if (local === "ext") return child?.namespace === X14 && EXTENSIONS.test(child.local) ? undefined : "";
      if (local === "hyperlink" && (link ?? !formulas.goes(attributes.location ?? "", { sheet, marksOnly: true })))
        return false;
      // A filter keeps the values that it was set to, which may be from a column that is left out.
      if (local === "filterColumn" && sheet.emptied.length > 0) return false;
      if (local === "cfvo" && !formulas.goes(attributes.val ?? "", { sheet })) return false;
      const total = local === "tableColumn" ? element.child("totalsRowFormula") : undefined;
      if (total && !formulas.goes(total.text, { sheet }))
        return copiedAsItIs(element, rules, { totalsRowFunction: undefined });
      if (local === "sheetView" && Number(attributes.workbookViewId) > 0) return "";
      return /^(pivotSelection|sortState|xmlColumnPr)$/.test(local) ? "" : undefined;
    },
    leaveOut({ local, namespace }) {
      // In the extension, a range cannot stand without its rules.
      const piece = local === "cfRule" && namespace === X14 ? undefined : PIECES[local];
      if (piece) omissions.add(piece, sheet.name);
      return piece !== undefined;
    },
  };
  return rules;
}

/** An Excel table is copied only if all its cells are, since Excel repairs one whose headings are gone. */
export function tablesThatGo(book: Book, sheet: ChosenSheet, screen: Screen) {
  const rules: Rules = {
    screen,
    prefixes: new Map([[book.dialect.sheet, ""]]),
    special: ({ local }) => (FORMULA.test(local) || /^(extLst|filterColumn|sortState)$/.test(local) ? "" : undefined),
  };
  return tablesOn(book, sheet.tab).filter(
    ({ block, path }) => !touches(sheet, block) && copied(book.parts.read(path), rules) !== false,
  );
}

function copyTables(copying: Copying, sheet: ChosenSheet, path: string, rules: Rules): string {
  const { from, to, screen, omissions } = copying;
  const tables = tablesThatGo(from, sheet, screen);
  if (tables.length < tablesOn(from, sheet.tab).length) omissions.add("Excel tables", sheet.name);
  const entries = tables.map((table) => {
    const xml = copiedAsItIs(from.parts.read(table.path), rules, declaring(rules));
    if (!xml) throw new Error("An Excel table passed its check, and then could not be copied.");
    return tag("tablePart", { "r:id": to.attach(path, "table", xml).id });
  });
  return entries.length > 0 ? tag("tableParts", { count: entries.length }, ...entries) : "";
}

/** A formula that cannot be copied is replaced by its value. */
function withSafeFormulas({ formulas, omissions }: Copying, sheet: ChosenSheet, stored: StoredSheet): StoredSheet {
  const sharedThatGo = new Set<string | undefined>();
  const goes = (cell: StoredCell, { text, attributes: { t, si } }: NonNullable<StoredCell["formula"]>): boolean => {
    if (t === "shared" && text === "") return sharedThatGo.has(si);
    if (t === "dataTable") return sheet.emptied.length === 0;
    const filled = filledBy(cell);
    const safe = !touches(sheet, filled) && formulas.goes(text, { sheet, reach: t === "shared" ? filled : undefined });
    if (safe && t === "shared") sharedThatGo.add(si);
    return safe;
  };
  const cells = stored.cells.map((cell) => {
    if (cell.rich) omissions.add("pictures and data types in cells", sheet.name);
    if (!cell.formula || (!cell.rich && goes(cell, cell.formula))) return cell;
    omissions.add(cell.value === undefined ? "uncalculated formulas" : "formulas", sheet.name);
    return { ...cell, formula: undefined };
  });
  return { ...stored, cells };
}

/** Adds the sheet to the copy, and returns its tab there. A chart sheet whose chart cannot be copied is not added. */
export function copySheet(copying: Copying, sheet: ChosenSheet): Tab | undefined {
  const { from, to, omissions } = copying;
  const { tab, name, stored } = sheet;
  const drawing = screenedDrawing(copying, sheet);
  if (!stored && !drawing) return undefined;
  const kind = stored ? "worksheet" : "chartsheet";
  const added = to.addTab(name, kind, tab.hidden ? "hidden" : undefined);
  const rules = rulesFor(copying, sheet);
  const children = from.parts
    .read(tab.path)
    .children()
    .filter(({ namespace }) => namespace === from.dialect.sheet);
  for (const { local } of children) if (!KEPT.has(local) && PIECES[local]) omissions.add(PIECES[local], name);
  const made: Readonly<Record<string, string | undefined>> = {
    sheetData: stored && sheetDataXml(withSafeFormulas(copying, sheet, stored)),
    drawing: drawing && tag("drawing", { "r:id": drawing.attachTo(added.path) }),
    tableParts: copyTables(copying, sheet, added.path, rules),
  };
  const inOrder = SHEET_ORDER.flatMap((local) =>
    KEPT.has(local)
      ? children.filter((child) => child.local === local).map((child) => copied(child, rules))
      : made[local],
  );
  to.parts.replace(added.path, tag(kind, { ...declaring(rules), "xmlns:r": to.dialect.relationships }, ...inOrder));
  return added;
}
