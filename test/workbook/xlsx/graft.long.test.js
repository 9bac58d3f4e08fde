import fc from "fast-check";
import { readFileSync } from "node:fs";
import { verify } from "../../../src/workbook/xlsx/verify.ts";
import { xlsxWrite } from "../../../src/workbook/xlsx/write.ts";
import { PUBLISHED_HIRES, counts, exampleBytes, rowIn, runOn, sheetsIn } from "../../support/engine.js";
import { allIn, harmDone, linksOf, tabsOf, treeOf } from "../../support/graft.js";
import { edited, packed, sheetPath, unpacked } from "../../support/package.js";

const fault = (name) => readFileSync(`test/data/faults/out-${name}.xlsx`);
const MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
const LINKS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

let example, solved, changes;
beforeAll(async () => {
  example = await exampleBytes();
  ({ bytes: solved, changes } = await runOn(example, "solve"));
});

const refreshed = (bytes) => xlsxWrite({ bytes, change: changes[0] });

/** Adds a part to a sheet, with the element that refers to it. */
function attach(parts, sheet, type, path, xml, element) {
  const from = sheetPath(parts, sheet);
  const list = from.replace(/[^/]*$/, "_rels/$&.rels");
  parts[path] = xml;
  parts[list] = (
    parts[list] ??
    '<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships"></Relationships>'
  ).replace("</Relationships>", `<Relationship Id="${type}" Type="${LINKS}/${type}" Target="/${path}"/>$&`);
  parts[from] = parts[from].replace("</worksheet>", `${element}$&`);
}

function addTable(parts, sheet, ref, headings) {
  const columns = headings.map((name, at) => `<tableColumn id="${at + 1}" name="${name}"/>`).join("");
  const xml = `<table xmlns="${MAIN}" id="7" name="Mine" displayName="Mine" ref="${ref}"><autoFilter ref="${ref}"/><tableColumns count="${headings.length}">${columns}</tableColumns></table>`;
  attach(parts, sheet, "table", "xl/tables/t.xml", xml, '<tableParts count="1"><tablePart r:id="table"/></tableParts>');
}

test.each(["overwrites-own-sheet", "strict", "protected-sheet", "checkbox", "empty-styles"])(
  "out-%s gives the plan, and two solves leave the user's parts as they were",
  async (name) => {
    const first = await runOn(fault(name), "solve");
    const second = await runOn(first.bytes, "solve");
    expect(counts(second.json.hires)).toEqual(PUBLISHED_HIRES);
    expect(harmDone(unpacked(fault(name)), unpacked(second.bytes))).toEqual([]);
    expect(rowIn(sheetsIn(second.bytes)["OFM Hires"], "PA", "1LT")[3]).toBe(85);
  },
);

test("a Strict workbook gains nothing Transitional", () => {
  const [before, after] = [fault("strict"), refreshed(fault("strict"))].map(unpacked);
  const transitional = (xml = "") => xml.match(/schemas\.openxmlformats\.org\/(?!package)/g)?.length ?? 0;
  expect(Object.keys(after).filter((path) => transitional(after[path]) > transitional(before[path]))).toEqual([]);
});

describe("adopting rates into an Excel table", () => {
  const tableIn = (bytes) => {
    const table = treeOf(unpacked(bytes)["xl/tables/table1.xml"]);
    return { ...table.attributes, headings: allIn(table, "tableColumn").map(({ attributes }) => attributes.name) };
  };

  test("out-adopt-drops-table: the table stays where it was, and covers the new rates", async () => {
    const { bytes, json } = await runOn(fault("adopt-drops-table"), "rates", { adopt: true });
    const rows = sheetsIn(bytes).Continuation;
    expect(tableIn(bytes)).toMatchObject({ name: "Rates", ref: `A1:AF${rows.length}`, headings: rows[0] });
    for (const { aoc, grade, year, rate } of json.continuation)
      expect(rowIn(rows, aoc, grade)[year + 1]).toBeCloseTo(rate, 3);
    expect(sheetsIn(bytes).Mine).toEqual(sheetsIn(fault("adopt-drops-table")).Mine);
  });

  test.each([
    ["long", ["Rank", "Specialty", "Notes", "Year", "Rate"], 5],
    ["short of years", ["AOC", "Grade", "2", "3"], 32],
  ])("a table that is %s keeps its own headings", async (_, headings, width) => {
    const rows = [[], [], [undefined, ...headings]].map((cells) => cells.map((value) => ({ value })));
    const bare = edited(fault("adopt-drops-table"), (parts) => {
      const table = parts["xl/tables/table1.xml"].replaceAll("A1:AF23", `B3:${"BCDEF"[headings.length - 1]}4`);
      const columns = headings.map((name, at) => `<tableColumn id="${at + 1}" name="${name}"/>`).join("");
      parts["xl/tables/table1.xml"] = table.replace(/<tableColumn .*\/>/, columns);
    });
    const laidOut = xlsxWrite({
      bytes: bare,
      change: { sheets: [{ name: "Continuation", role: "input", rows, widths: [] }] },
    });
    const { bytes } = await runOn(laidOut, "rates", { adopt: true });
    const [table, sheet] = [tableIn(bytes), sheetsIn(bytes).Continuation];
    expect([table.headings.slice(0, headings.length), table.headings.length]).toEqual([headings, width]);
    expect([table.ref.replace(/:[A-Z]+/, ":"), sheet[2].slice(1)]).toEqual([`B3:${sheet.length}`, table.headings]);
    const usual = await runOn(fault("adopt-drops-table"), "rates", { adopt: true });
    const inputsOf = async (file) => (await runOn(file, "rates")).tables[0].rows;
    expect(await inputsOf(bytes)).toEqual(await inputsOf(usual.bytes));
  });
});

describe("a refresh", () => {
  test("gives the same parts again, and no more styles", () => {
    const [once, twice] = [solved, refreshed(solved)].map(unpacked);
    expect(Object.keys(twice).sort()).toEqual(Object.keys(once).sort());
    expect(twice["xl/styles.xml"]).toBe(once["xl/styles.xml"]);
    expect(twice["xl/workbook.xml"]).toContain('fullCalcOnLoad="1"');
  });

  test("keeps the notes, tab colour, code name and footer that the user gave a result sheet", () => {
    const marked = edited(solved, (parts) => {
      const path = sheetPath(parts, "OFM Hires");
      parts[path] = parts[path].replace("<sheetPr>", '<sheetPr codeName="Hires"><tabColor rgb="FFFF0000"/>');
      const footer = '<headerFooter><oddFooter>CUI</oddFooter></headerFooter><legacyDrawing r:id="vmlDrawing"/>';
      attach(parts, "OFM Hires", "vmlDrawing", "xl/drawings/notes.xml", "<xml/>", footer);
    });
    const [before, after] = [marked, refreshed(marked)].map(unpacked);
    for (const path of [sheetPath(before, "OFM Hires"), "xl/drawings/notes.xml"])
      expect(after[path]).toBe(before[path]);
  });

  test("leaves a hidden result sheet hidden, and opens on the next", () => {
    const hidden = edited(solved, (parts) => {
      parts["xl/workbook.xml"] = parts["xl/workbook.xml"].replace('name="OFM Summary"', '$& state="hidden"');
    });
    const parts = unpacked(refreshed(hidden));
    const tabs = tabsOf(parts);
    expect(tabs.filter(({ state }) => state).map(({ name }) => name)).toEqual(["OFM Summary"]);
    expect(tabs[/activeTab="(\d+)"/.exec(parts["xl/workbook.xml"])[1]].name).toBe("OFM Hires");
  });

  test("keeps a table made of a result, and removes one whose cells are gone unless a formula uses it", () => {
    const withTable = (ref, headings, formula) =>
      edited(solved, (parts) => {
        addTable(parts, "OFM Inventory", ref, headings);
        const path = sheetPath(parts, "Goals");
        if (formula) parts[path] = parts[path].replace("</row>", `<c r="H1"><f>${formula}</f><v>1</v></c>$&`);
      });
    const kept = refreshed(withTable("A5:D7", ["AOC", "Grade", "All years", "1"]));
    expect([treeOf(unpacked(kept)["xl/tables/t.xml"]).attributes.ref, sheetsIn(kept)["OFM Inventory"][4][3]]).toEqual([
      "A5:D12",
      "1",
    ]);
    expect(Object.keys(unpacked(refreshed(withTable("AZ5:AZ7", ["Mine"])))).sort()).toEqual(
      Object.keys(unpacked(solved)).sort(),
    );
    expect(() => refreshed(withTable("AZ5:AZ7", ["x"], "SUM(Mine[x])"))).toThrow(/would remove the table Mine/);
  });

  test("drops the calculation chain only when it replaces a formula", async () => {
    const chained = (bytes) =>
      edited(bytes, (parts) => {
        parts["xl/calcChain.xml"] = `<calcChain xmlns="${MAIN}"><c r="B9" i="1"/></calcChain>`;
        parts["xl/_rels/workbook.xml.rels"] = parts["xl/_rels/workbook.xml.rels"].replace(
          "</Relationships>",
          `<Relationship Id="chain" Type="${LINKS}/calcChain" Target="calcChain.xml"/>$&`,
        );
      });
    const live = await runOn(solved, "model");
    const after = [refreshed(chained(live.bytes)), xlsxWrite({ bytes: chained(live.bytes), change: live.changes[0] })];
    expect(after.map((bytes) => Object.entries(unpacked(bytes)).join().includes("calcChain"))).toEqual([true, false]);
  });
});

test("saving a setting changes its cell alone, even where rows and cells have no addresses", () => {
  const cells = [
    { sheet: "Goals", row: 5, column: 1, value: "a <b>" },
    { sheet: "Goals", row: 60, column: 3, value: 7 },
  ];
  const bare = edited(example, (parts) => {
    const path = sheetPath(parts, "Goals");
    parts[path] = parts[path].replace(/<c r="\w+"/g, "<c").replace(/<row r="[5-9]"/g, "<row");
  });
  const expected = sheetsIn(example).Goals;
  expected[5][1] = "a <b>";
  const rows = sheetsIn(xlsxWrite({ bytes: bare, change: { cells } })).Goals;
  expect([rows.slice(0, expected.length), rows[60]]).toEqual([expected, [undefined, undefined, undefined, 7]]);
});

test("any text comes back as it was written", () => {
  const awkward = fc.constantFrom("_x000D_", "_x005F_", "\r\n", "\0", "\ud800", "]]>", " ", "=1+1", "&amp;", "\uffff");
  const text = fc
    .array(fc.oneof(awkward, fc.string({ unit: "binary" })), { minLength: 1 })
    .map((each) => `${each.join("")} `);
  fc.assert(
    fc.property(text, (value) => {
      const sheets = [{ name: "O'Neil & <co>", role: "input", widths: [], rows: [[{ value }]] }];
      expect(sheetsIn(xlsxWrite({ change: { sheets } }))).toEqual({ "O'Neil & <co>": [[value]] });
    }),
    { seed: 1, numRuns: 60 },
  );
});

test.each([
  ["was altered", (parts) => (parts[sheetPath(parts, "Limits")] += " ")],
  ["is missing", (parts) => delete parts["xl/charts/chart1.xml"]],
  ["nothing leads to", (parts) => (parts["xl/stray.xml"] = "<a/>")],
  ["cannot be read back", (parts) => (parts["xl/charts/chart1.xml"] = "<a><b></a>")],
  [
    "styles' fonts were altered",
    (parts) => (parts["xl/styles.xml"] = parts["xl/styles.xml"].replace("Calibri", "Arial")),
  ],
  [
    "D9 reads wrongly",
    (parts) => (parts[sheetPath(parts, "OFM Hires")] = parts[sheetPath(parts, "OFM Hires")].replace(">85<", ">58<")),
  ],
])("a new package is refused if a part %s", (words, spoil) => {
  expect(() => verify(example, solved, changes[0])).not.toThrow();
  expect(() => verify(example, edited(solved, spoil), changes[0])).toThrow(new RegExp(`${words}.*nothing was written`));
});

/** The example as another program might have saved it. */
function respelt({ names, ids, sheetIds, prefix, linkPrefix, foreign, strict, absolute, quotes }) {
  const parts = unpacked(example);
  const [book, list, types] = ["xl/workbook.xml", "xl/_rels/workbook.xml.rels", "[Content_Types].xml"];
  const old = tabsOf(parts).map(({ path }) => [path, parts[path]]);
  for (const [path] of old) delete parts[path];
  old.forEach(([path, xml], index) => {
    parts[`xl/${names[index]}`] = xml;
    parts[types] = parts[types].replace(`"/${path}"`, `"~/xl/${encodeURI(names[index])}"`);
    parts[list] = parts[list].replace(`"${path.slice(3)}"`, `"~${absolute ? "/xl/" : ""}${encodeURI(names[index])}"`);
  });
  for (const path of [types, list]) parts[path] = parts[path].replaceAll('"~', '"');
  for (const path of [book, list]) parts[path] = parts[path].replace(/"rId(\d+)"/g, (_, at) => `"${ids[at]}"`);
  parts[book] = parts[book]
    .replace(/sheetId="(\d+)"/g, (_, at) => `sheetId="${sheetIds[at]}"`)
    .replace(/\br(?=:id)|(?<=xmlns:)r\b/g, linkPrefix);
  for (const path of [book, "xl/styles.xml", ...names.slice(0, old.length).map((name) => `xl/${name}`)]) {
    let xml = parts[path];
    if (prefix) xml = xml.replace(/<(\/?)(?=\w+[\s/>])/g, `<$1${prefix}:`).replace("xmlns=", `xmlns:${prefix}=`);
    if (foreign) {
      const inside = `<!-- <sheets> --><u:${foreign} name="Limits" r="A5" id="rId1"><u:v>9</u:v></u:${foreign}>`;
      xml = xml
        .replace(/ xmlns(:\w+)?="[^"]*main"/, '$& xmlns:u="urn:unknown" u:note="a > b"')
        .replace(/<\/(\w+:)?(workbook|styleSheet|worksheet|sheets|definedNames|row)>/g, `${inside}$&`);
    }
    parts[path] = quotes ? xml.replace(/ (count|activeTab)="(\d+)"/g, "\n  $1 = '$2'") : xml;
  }
  const toStrict = (xml) =>
    xml.replace(/schemas\.openxmlformats\.org\/(?!package)(\w+)\/2006/g, "purl.oclc.org/ooxml/$1");
  return strict ? Object.fromEntries(Object.entries(parts).map(([path, xml]) => [path, toStrict(xml)])) : parts;
}

test("whatever its part names, IDs, prefixes and unknown elements, two solves leave the user's parts unchanged", async () => {
  const numbered = (stem, ending = "") => Array.from({ length: 16 }, (_, at) => `${stem}${at + 1}${ending}`);
  const some = (choices) => fc.shuffledSubarray(choices, { minLength: 16, maxLength: 16 });
  const odd = ["drawings/drawing1.xml", "charts/Chart1.xml", "my sheets/a b.xml", "data.xml", "Worksheets/Sheet17.xml"];
  const spellings = fc.record({
    names: some([...numbered("worksheets/sheet", ".xml"), ...odd]),
    ids: some([...numbered("rId"), "rId17", "rId18", "R5f", "sheet"]),
    sheetIds: some([...numbered(""), "17", "18", "19", "65000"]),
    prefix: fc.constantFrom("", "x", "r2"),
    linkPrefix: fc.constantFrom("r", "ns1"),
    foreign: fc.constantFrom("", "sheet", "c", "definedName", "later"),
    strict: fc.boolean(),
    absolute: fc.boolean(),
    quotes: fc.boolean(),
  });
  await fc.assert(
    fc.asyncProperty(spellings, async (spelling) => {
      const before = respelt(spelling);
      const second = await runOn(refreshed(packed(before)), "solve");
      const after = unpacked(second.bytes);
      expect([counts(second.json.hires), harmDone(before, after)]).toEqual([PUBLISHED_HIRES, []]);
      const [drawing] = linksOf(after, sheetPath(after, "OFM Summary"));
      expect(linksOf(after, drawing.path).map(({ type }) => type)).toEqual(["chart"]);
    }),
    { seed: 1, numRuns: Number(process.env.OFM_DAMAGE_RUNS ?? 12) },
  );
});
