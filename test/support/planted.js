// A solved workbook with rosters, and with a slot for text in every kind of place that a package can hold some.
import { copyOf } from "../../src/workbook/copy.ts";
import { xlsxWrite } from "../../src/workbook/xlsx/write.ts";
import { exampleBytes, runOn } from "./engine.js";
import { packed, sheetPath, unpacked } from "./package.js";
import { LINKS, MAIN, attach } from "./rosters.js";

const DRAWING = "http://schemas.openxmlformats.org/drawingml/2006";
const X14 = "http://schemas.microsoft.com/office/spreadsheetml/2009/9/main";
const BOOK = "xl/workbook.xml";

/** Our sheets and the user's, with marks where the rosters' IDs go. */
export async function solvedWithRosters() {
  const tables = {
    "Roster History": [
      ["FY", "ID", "Name", "AOC", "Grade", "Year"],
      ...[0, 1, 2].map((at) => [2025, `@ID${at}@`, `Quillfeather${"abc"[at]}, Zephyrine`, "PT", "CPT", 5]),
    ],
    Mine: [["Key", "Count"]],
    Cells: [["Notes"]],
    Other: [["Notes"]],
  };
  const sheets = Object.entries(tables).map(([sheet, rows]) => copyOf({ sheet, rows }));
  const { bytes } = await runOn(xlsxWrite({ bytes: await exampleBytes(), change: { sheets } }), "solve");
  return unpacked((await runOn(bytes, "save", { name: "Base" })).bytes);
}

const inline = (r, text) => `<c r="${r}" t="inlineStr"><is><t>${text}</t></is></c>`;
const halves = (text) => [text.slice(0, 4), text.slice(4)];
const anchor = (inside) =>
  `<oneCellAnchor><from><col>4</col><colOff>0</colOff><row>1</row><rowOff>0</rowOff></from><ext cx="3000000" cy="2000000"/>${inside}<clientData/></oneCellAnchor>`;

function drawingOf(at) {
  const runs = halves(at("text box")).map((half) => `<a:r><a:t>${half}</a:t></a:r>`);
  const shape = (id, name, body) =>
    `<sp macro="${at("shape's macro")}"><nvSpPr><cNvPr id="${id}" name="${name}"/><cNvSpPr/></nvSpPr><spPr/><txBody><a:bodyPr/><a:p>${body}</a:p></txBody></sp>`;
  const chart = `<graphicFrame><nvGraphicFramePr><cNvPr id="4" name="C" descr="${at("alt text")}"/><cNvGraphicFramePr/></nvGraphicFramePr><xfrm><a:off x="0" y="0"/><a:ext cx="0" cy="0"/></xfrm><a:graphic><a:graphicData uri="${DRAWING}/chart"><c:chart xmlns:c="${DRAWING}/chart" r:id="chart"/></a:graphicData></a:graphic></graphicFrame>`;
  const picture = `<pic><nvPicPr><cNvPr id="5" name="P"/><cNvPicPr/></nvPicPr><blipFill><a:blip r:embed="image"/></blipFill><spPr/></pic>`;
  const objects = [shape(2, "Box", runs.join("")), shape(3, at("shape's name"), ""), chart, picture];
  return `<wsDr xmlns="${DRAWING}/spreadsheetDrawing" xmlns:a="${DRAWING}/main" xmlns:r="${LINKS}">${objects.map(anchor).join("")}</wsDr>`;
}

const chartOf = (at) =>
  `<chartSpace xmlns="${DRAWING}/chart" xmlns:a="${DRAWING}/main"><chart><title><tx><rich><a:bodyPr/><a:p><a:r><a:t>${at("chart's title")}</a:t></a:r></a:p></rich></tx></title><plotArea><pieChart><ser><idx val="0"/><order val="0"/><cat><strRef><f>Mine!$A$2</f><strCache><ptCount val="1"/><pt idx="0"><v>${at("chart's cache")}</v></pt></strCache></strRef></cat><val><numRef><f>Mine!$B$2</f></numRef></val></ser></pieChart></plotArea></chart><extLst><ext uri="x" xmlns:o="urn:o"><o:label>${at("chart's extension")}</o:label></ext></extLst></chartSpace>`;

function plantOnMine(parts, at) {
  const path = sheetPath(parts, "Mine");
  const formulas = [
    `<c r="B2"><f>LEN("${at("formula's text")}")*0+2</f><v>2</v></c>`,
    `<c r="B3"><f>LEN("${halves(at("joined in a formula")).join('"&amp;"')}")*0+3</f><v>3</v></c>`,
    `<c r="B4"><f>COUNTA('Roster History'!B2:B4)</f><v>3</v></c>`,
    `<c r="B5"><f>SUM(Counts[Count])</f><v>8</v></c>`,
  ];
  const rows = formulas.map((cell, row) => `<row r="${row + 2}">${inline(`A${row + 2}`, "k")}${cell}</row>`);
  parts[path] = `<?note ${at("processing instruction")}?>
    <worksheet xmlns="${MAIN}" xmlns:r="${LINKS}" xmlns:o="urn:${at("namespace")}" xmlns:p${at("prefix")}="urn:p">
    <!-- ${at("XML comment")} --><sheetPr codeName="${at("code name")}"/>
    <sheetData><row r="1">${inline("A1", "Key")}${inline("B1", "Count")}</row>${rows.join("")}</sheetData>
    <protectedRanges><protectedRange sqref="A1" name="${at("protected range")}"/></protectedRanges>
    <scenarios><scenario name="S" count="1"><inputCells r="D1" val="${at("scenario")}"/></scenario></scenarios>
    <customSheetViews><customSheetView guid="{00000000-0000-0000-0000-000000000001}"/></customSheetViews>
    <conditionalFormatting sqref="A2"><cfRule type="expression" priority="1"><formula>A2="${at("conditional format")}"</formula></cfRule></conditionalFormatting>
    <dataValidations count="2"><dataValidation type="list" sqref="D2"><formula1>"${at("validation's list")}"</formula1></dataValidation>
    <dataValidation sqref="D3" prompt="${at("validation's prompt")}"/></dataValidations>
    <hyperlinks><hyperlink ref="A2" r:id="web"/><hyperlink ref="A3" location="Mine!A1" tooltip="${at("tooltip")}"/></hyperlinks>
    <headerFooter><oddFooter>&amp;L${at("footer")}</oddFooter></headerFooter>
    <drawing r:id="drawing"/><tableParts count="1"><tablePart r:id="table"/></tableParts>
    <extLst><ext uri="y"><o:x o:y="${at("extension's attribute")}">${at("extension")}</o:x></ext>
    <ext uri="{CCE6A557-97BC-4b89-ADB6-D9C93CAAB3DF}" xmlns:x14="${X14}"><x14:dataValidations count="1" xmlns:xm="http://schemas.microsoft.com/office/excel/2006/main">
    <x14:dataValidation type="list" error="${at("newer validation")}"><x14:formula1><xm:f>Limits!$A$5:$A$9</xm:f></x14:formula1><xm:sqref>D4</xm:sqref></x14:dataValidation>
    </x14:dataValidations></ext></extLst></worksheet>`;
  const table = `<table xmlns="${MAIN}" id="1" name="Counts" displayName="Counts" ref="A1:B4" comment="${at("table's comment")}"><autoFilter ref="A1:B4"><filterColumn colId="0"><filters><filter val="k"/><filter val="${at("filter")}"/></filters></filterColumn></autoFilter><tableColumns count="2"><tableColumn id="1" name="Key"/><tableColumn id="2" name="Count"><calculatedColumnFormula>LEN("${at("table's formula")}")</calculatedColumnFormula></tableColumn></tableColumns></table>`;
  attach(parts, path, "table", "xl/tables/counts.xml", table);
  attach(parts, path, "drawing", "xl/drawings/mine.xml", drawingOf(at));
  attach(parts, "xl/drawings/mine.xml", "chart", `xl/charts/${at("part's name")}.xml`, chartOf(at));
  attach(parts, "xl/drawings/mine.xml", "image", "xl/media/image.png", `\x89PNG ${at("picture")}`);
  for (const type of ["comments", "threadedComment", "pivotTable", "slicer", "namedSheetView", "ctrlProp"])
    attach(
      parts,
      path,
      type,
      `xl/${type}.xml`,
      `<${type} xmlns="${MAIN}" name="${at(type)}"/>`,
      at(`ID of ${type}`) + type,
    );
  attach(parts, path, "printerSettings", "xl/printer.bin", Buffer.from(at("printer"), "utf16le").toString("latin1"));
  const links = path.replace(/[^/]*$/, "_rels/$&.rels");
  parts[links] = parts[links].replace(
    "</Relationships>",
    `<Relationship Id="web" Type="${LINKS}/hyperlink" Target="mailto:${at("hyperlink")}@example.mil" TargetMode="External"/>$&`,
  );
}

function plantInCells(parts, at) {
  const addRow = (sheet, cells, row = 900) => {
    const path = sheetPath(parts, sheet);
    parts[path] = parts[path].replace("</sheetData>", `<row r="${row}">${cells}</row>$&`);
  };
  const runs = halves(at("rich text")).map((half) => `<r><t>${half}</t></r>`);
  const strings = `<si>${runs.join("")}</si><si><t>${at("unused text")}</t></si><si><t>Kana</t><rPh sb="0" eb="1"><t>${at("phonetic guide")}</t></rPh></si>`;
  attach(parts, BOOK, "sharedStrings", "xl/text.xml", `<sst xmlns="${MAIN}">${strings}</sst>`);
  const escape = (sign) => `_x${sign.charCodeAt(0).toString(16).padStart(4, "0")}_`;
  addRow("Cells", `<c r="A900" t="s"><v>0</v></c>${inline("B900", at("escaped text").replace(/./, escape))}`);
  addRow("Other", `<c r="A900" t="str"><f>'Roster History'!B2&amp;"-CPT"</f><v>${at("formula's value")}-CPT</v></c>`);
  addRow("Mine", '<c r="A900" t="s"><v>2</v></c>');
  addRow("Limits", inline("A900", `Note: ask ${at("note under an input")}`));
  addRow("OFM Summary", inline("A900", at("note on a result")));
  addRow("OFM Plan Base", inline("H9000", at("note on a saved plan")), 9000);
  const beside = (sheet, row, cell) => {
    const path = sheetPath(parts, sheet);
    parts[path] = parts[path].replace(new RegExp(`(<row r="${row}".*?)</row>`), `$1${cell}</row>`);
  };
  beside("Authorizations", 5, inline("H5", at("column beside an input")));
  const number = /^[1-9]\d+$/.test(at("number")) ? at("number") : 1;
  beside("Goals", 5, `<c r="D5"><v>${number}</v></c>`);
}

function plantInBook(parts, at) {
  const names = `<definedName name="N${at("defined name")}">Mine!$A$1</definedName><definedName name="Who" comment="${at("name's comment")}">"${at("name's formula")}"</definedName>`;
  parts[BOOK] = parts[BOOK].replace('name="Other"', `name="${at("sheet's name")}"`)
    .replace("<bookViews", `<fileSharing userName="${at("last user")}"/>$&`)
    .replace("</definedNames>", `${names}$&`)
    .replace(
      "</workbook>",
      `<customWorkbookViews><customWorkbookView name="${at("custom view")}" guid="{00000000-0000-0000-0000-000000000001}" windowWidth="1" windowHeight="1" activeSheetId="1"/></customWorkbookViews>$&`,
    );
  parts["xl/styles.xml"] = parts["xl/styles.xml"]
    .replace("</numFmts>", `<numFmt numFmtId="300" formatCode="&quot;${at("number format")}&quot;"/>$&`)
    .replace("</fonts>", `<font><name val="${at("font")}"/></font>$&`)
    .replace("</cellStyles>", `<cellStyle name="${at("cell style")}" xfId="0"/>$&`);
  attach(parts, BOOK, "theme", "xl/theme.xml", `<theme xmlns="${DRAWING}/main" name="${at("theme")}"/>`);
  for (const type of "pivotCacheDefinition externalLink connections vbaProject powerPivotData person".split(" "))
    if (type !== "vbaProject" || at(type) !== "plain")
      attach(parts, BOOK, type, `xl/${type}.xml`, `<x v="${at(type)}"/>`);
  attach(parts, BOOK, "customXml", "customXml/theirs.xml", `<x>${at("custom XML")}</x>`, "theirs");
  for (const type of ["core-properties", "custom-properties", "extended-properties", "thumbnail"])
    attach(parts, "", type, `docProps/${type}.xml`, `<x>${at(type)}</x>`);
  parts["orphan.xml"] = `<x>${at("orphan")}</x>`;
  const record = Object.keys(parts).find((path) => parts[path].includes('"kind":"solve"'));
  parts[record] = parts[record].replace('"main":"', `$&${at("record")} `);
  const chart = Object.keys(parts).find((path) => /charts\/chart1/.test(path));
  parts[chart] = parts[chart].replace(/<a:t>/, `$&${at("our chart")} `);
}

/** `at` gives the text for each place. `ids` are the IDs on the roster. */
export function plantedParts(solved, ids, at) {
  const parts = { ...solved };
  const roster = sheetPath(parts, "Roster History");
  parts[roster] = parts[roster].replace(/@ID(\d)@/g, (_, index) => ids[index]);
  plantOnMine(parts, at);
  plantInCells(parts, at);
  plantInBook(parts, at);
  return parts;
}

export const planted = (...parameters) => packed(plantedParts(...parameters));

export function placesIn(solved) {
  const places = new Set();
  plantedParts(solved, [], (place) => {
    places.add(place);
    return "plain";
  });
  return [...places];
}
