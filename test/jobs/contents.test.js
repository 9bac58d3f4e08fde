import { group } from "d3-array";
import { JOBS } from "../../src/jobs/jobs.ts";
import { TABS } from "../../src/jobs/job.ts";
import { DESCRIPTIONS } from "../../src/report/share/contents.ts";
import { rowHeights } from "../../src/workbook/sheet.ts";
import { exampleBytes, runOn, sheetsIn, statusIn } from "../support/engine.js";
import { tabsOf } from "../support/graft.js";
import { edited, setCell, sheetPath, unpacked } from "../support/package.js";

const RUN = ["forecast", "what-if", "briefing", "transition", "year-groups", "solve"];
const settings = { years: 4, replications: 100, authorizations: -2, marking: "CUI & <draft>" };
let [bytes, sheets] = [undefined, []];

beforeAll(async () => {
  bytes = await exampleBytes();
  for (const job of RUN) {
    const result = await runOn(bytes, job, settings, { saveSettings: true });
    sheets = [...sheets, ...result.sheets];
    ({ bytes } = result);
  }
});

test("result tabs stand in the order of the questions, in their colours, each linked from OFM Contents", () => {
  const parts = unpacked(bytes);
  const tabs = tabsOf(parts).filter(({ name }) => name.startsWith("OFM"));
  const colors = new Map(Object.values(JOBS).flatMap((job) => job.sheets.map((name) => [name, TABS[job.tab].color])));
  const expected = [...colors].filter(([name]) => sheets.some((sheet) => sheet.name === name));
  expect(tabs.map(({ name, path }) => [name, `#${/tabColor rgb="FF(\w+)/.exec(parts[path])[1]}`])).toEqual([
    ["OFM Contents", "#000000"],
    ...expected,
  ]);
  const links = [...parts[sheetPath(parts, "OFM Contents")].matchAll(/location="(?:'|&apos;)(.*?)(?:'|&apos;)!A1"/g)];
  expect(links.map(([, name]) => name)).toEqual(expected.map(([name]) => name));
});

test("every sheet names the corps, says that the example's rates are fitted, and prints the marking", () => {
  const parts = unpacked(bytes);
  for (const [name, rows] of Object.entries(sheetsIn(bytes)).filter(([each]) => each.startsWith("OFM"))) {
    expect([name, rows.slice(0, 4).flat().join(" ")]).toEqual([
      name,
      expect.stringMatching(/^(?=.*Medical Specialist Corps)(?=.*fitted)(?=.*CUI & <draft>)/),
    ]);
    expect(parts[sheetPath(parts, name)].match(/CUI &amp;&amp; &lt;draft&gt;/g)).toHaveLength(2);
  }
});

describe("input sheets", () => {
  const marksOn = (file, name) => {
    const parts = unpacked(file);
    return /<headerFooter.*<\/headerFooter>/.exec(parts[sheetPath(parts, name)])?.[0].match(/CUI|Mine/g) ?? [];
  };

  test("print the marking, and lose it when it is taken out of Settings", async () => {
    const inputs = Object.keys(sheetsIn(bytes)).filter((name) => !name.startsWith("OFM"));
    expect(inputs.map((name) => marksOn(bytes, name).length)).toEqual(Array(9).fill(2));
    const row = sheetsIn(bytes).Settings.findIndex((cells) => cells[0] === "Marking");
    const cleared = edited(bytes, (parts) => setCell(parts, "Settings", `B${row + 1}`, "><v></v>"));
    const solved = await runOn(cleared, "solve");
    expect(inputs.flatMap((name) => marksOn(solved.bytes, name))).toEqual([]);
  });

  test("keep a header of the user's own, and a protected one is left alone", async () => {
    const own = edited(await exampleBytes(), (parts) => {
      const [limits, goals] = ["Limits", "Goals"].map((name) => sheetPath(parts, name));
      parts[limits] = parts[limits].replace(
        /<pageSetup .*?>/,
        "$&<headerFooter><oddHeader>Mine</oddHeader></headerFooter>",
      );
      parts[goals] = parts[goals].replace("</sheetData>", '$&<sheetProtection sheet="1"/>');
    });
    const solved = await runOn(own, "solve", { marking: "CUI" });
    expect(["Limits", "Goals"].map((name) => marksOn(solved.bytes, name))).toEqual([["Mine", "CUI"], []]);
  });
});

test("the contents say something different of every sheet that a job can write", () => {
  const described = Object.values(JOBS).flatMap((job) =>
    job.sheets.map((name) => [name, DESCRIPTIONS[name] ?? job.summary]),
  );
  const sheetsOf = group(new Map(described), ([, text]) => text);
  expect([...sheetsOf.values()].filter(({ length }) => length > 1)).toEqual([]);
  const listed = sheetsIn(bytes)["OFM Contents"].filter((row) => row[1]?.startsWith("OFM"));
  expect([listed.length > 10, listed.filter((row) => !row[2])]).toEqual([true, []]);
});

test("no sheet prints smaller than 62%", () => {
  const scales = sheets.flatMap(({ name, print }) => (print.scale ? [[name, print.scale]] : []));
  expect(scales.map(([name]) => name)).toContain("OFM Inventory");
  expect(scales.filter(([, scale]) => scale < 62)).toEqual([]);
});

test("no page break falls inside a chart", () => {
  const split = sheets.flatMap((sheet) => {
    const heights = rowHeights(sheet);
    const pointsBetween = (first, end) =>
      Array.from({ length: end - first }, (_, at) => heights[first + at] ?? 15).reduce((a, b) => a + b);
    return (sheet.print?.breaks ?? []).flatMap((row) =>
      (sheet.charts ?? []).flatMap(({ title, at }) =>
        at.row < row && pointsBetween(at.row, row) < at.height ? `${sheet.name}: ${title}` : [],
      ),
    );
  });
  expect([sheets.some(({ print, charts }) => print?.breaks?.length && charts?.length), split]).toEqual([true, []]);
});

test("the contents say which results an edit has dated", async () => {
  const statuses = (file) => ["OFM Summary", "OFM Mission", "OFM Year Groups"].map((name) => statusIn(file, name));
  expect(statuses(bytes)).toEqual(["Current", "Current", "Current"]);
  const changed = edited(bytes, (parts) => setCell(parts, "Actual Inventory", "E5", "><v>12</v>"));
  expect(statuses((await runOn(changed, "year-groups")).bytes)).toEqual(["Current", "OUT OF DATE", "Current"]);
});
