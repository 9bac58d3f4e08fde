// The example with rosters as Excel would save them: shared text, and formulas, names and a PivotTable that draw on them.
import { copyOf } from "../../src/workbook/copy.ts";
import { xlsxWrite } from "../../src/workbook/xlsx/write.ts";
import { exampleBytes, runOn } from "./engine.js";
import { edited, setCell, sheetPath } from "./package.js";

export const MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
export const LINKS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
const TYPES = "application/vnd.openxmlformats-officedocument.spreadsheetml";

export function attach(parts, from, type, path, xml, id = type) {
  const list = from.replace(/[^/]*$/, "_rels/$&.rels");
  parts[list] = (
    parts[list] ??
    '<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships"></Relationships>'
  ).replace("</Relationships>", `<Relationship Id="${id}" Type="${LINKS}/${type}" Target="/${path}"/>$&`);
  if (xml === undefined) return;
  parts[path] = xml;
  parts["[Content_Types].xml"] = parts["[Content_Types].xml"].replace(
    "</Types>",
    `<Override PartName="/${path}" ContentType="${TYPES}.${type}+xml"/>$&`,
  );
}

export async function withRosters(
  mine = [
    ["Count", 2],
    ["Again", 2],
    ["Named", 2],
    ["Own", 3],
  ],
) {
  const roster = (id) => [
    ["ID", "AOC", "Grade", "Year"],
    [id, "PT", "CPT", 5],
    ["SECRET0002", "PT", "CPT", 6],
  ];
  const tables = {
    FY24: roster("SECRET0001"),
    Mine: mine,
    FY25: roster("SECRET0001"),
    "Old 'dump": roster("SECRET0003"),
  };
  const sheets = Object.entries(tables).map(([sheet, rows]) => ({ ...copyOf({ sheet, rows }), name: sheet }));
  const { bytes } = await runOn(xlsxWrite({ bytes: await exampleBytes(), change: { sheets } }), "solve");
  return edited(bytes, (parts) => {
    const [book, cache] = ["xl/workbook.xml", "xl/pivotCache/cache.xml"];
    attach(
      parts,
      book,
      "sharedStrings",
      "xl/text.xml",
      `<sst xmlns="${MAIN}"><si><t>SECRET0001</t></si><si><t>Count</t></si></sst>`,
    );
    setCell(parts, "FY24", "A2", ' t="s"><v>0</v>');
    setCell(parts, "Mine", "A1", ' t="s"><v>1</v>');
    setCell(parts, "Mine", "B1", '><f t="shared" ref="B1:B2" si="0">COUNT(\'FY25\'!D:D)</f><v>2</v>');
    setCell(parts, "Mine", "B2", '><f t="shared" si="0"/><v>2</v>');
    setCell(parts, "Mine", "B3", "><f>COUNT(Years)</f><v>2</v>");
    setCell(parts, "Mine", "B4", "><f>B1+1</f><v>3</v>");
    const source = '<cacheSource type="worksheet"><worksheetSource ref="A1:A3" sheet="FY25"/></cacheSource>';
    const fields =
      '<cacheFields><cacheField name="ID"><sharedItems><s v="SECRET0002"/></sharedItems></cacheField></cacheFields>';
    attach(
      parts,
      book,
      "pivotCacheDefinition",
      cache,
      `<pivotCacheDefinition xmlns="${MAIN}">${source}${fields}</pivotCacheDefinition>`,
    );
    const pivot = `<pivotTableDefinition xmlns="${MAIN}" name="P" cacheId="1" dataCaption="V"><location ref="F1:F2" firstHeaderRow="1" firstDataRow="1" firstDataCol="0"/></pivotTableDefinition>`;
    attach(parts, sheetPath(parts, "Mine"), "pivotTable", "xl/pivotTables/p.xml", pivot);
    attach(parts, "xl/pivotTables/p.xml", "pivotCacheDefinition", cache);
    parts[book] = parts[book]
      .replace("</definedNames>", "<definedName name=\"Years\">'Old ''dump'!$D:$D</definedName>$&")
      .replace("</workbook>", '<pivotCaches><pivotCache cacheId="1" r:id="pivotCacheDefinition"/></pivotCaches>$&');
  });
}
