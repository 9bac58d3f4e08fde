import { overAndUnder } from "../../src/report/chart.ts";
import { altTextOf, barLabels, categoryLabels } from "../../src/workbook/labels.ts";
import { pptxOf } from "../../src/workbook/slides/write.ts";
import { AWKWARD, FULL_DECK } from "../support/decks.js";
import { allIn, treeOf } from "../support/graft.js";
import { unpacked } from "../support/package.js";
import { slidesIn } from "../support/slides.js";

const bytes = pptxOf(FULL_DECK);
const slides = slidesIn(bytes);
const named = (name, among = slides) => among.flatMap(({ shapes }) => shapes.filter((shape) => shape.name === name));
const titled = (start) => slides.filter(({ shapes }) => shapes[0].text.startsWith(start));
const valuesOf = (element, name) => allIn(element, name).map(({ attributes }) => attributes.val);

test("notes and users' text come back as they were given", () => {
  expect(slides[0].notes).toEqual(AWKWARD);
  expect(named("Title")[3].text).toBe(AWKWARD.join(" "));
  expect(slides.map(({ xml }) => xml).join()).not.toMatch(/<a:t>[^<]*_x0041_/);
});

test("titles, text, footers and numbers are placeholders, and a title that fits has no place or size of its own", () => {
  const kinds = slides[1].shapes.flatMap(({ placeholder }) => placeholder ?? []);
  expect(kinds).toEqual(["title", "body", "ftr", "sldNum"]);
  expect(/<p:sp>.*?<\/p:sp>/.exec(slides[0].xml)[0]).not.toMatch(/xfrm| sz=|Fill/);
  expect(named("Slide number").map(({ text }) => Number(text))).toEqual(slides.map((_, at) => at + 1));
  expect(named("Marking")).toHaveLength(2 * slides.length);
});

test("only the shades that have a meaning are not the theme's, and every font is", () => {
  const parts = Object.entries(unpacked(bytes)).filter(([path]) => /(slides|charts)\/\w+\.xml$/.test(path));
  const trees = parts.map(([, xml]) => treeOf(xml));
  const fonts = trees.flatMap((tree) => allIn(tree, "latin").map(({ attributes }) => attributes.typeface));
  const colors = trees.flatMap((tree) => valuesOf(tree, "srgbClr"));
  expect(new Set(fonts)).toEqual(new Set(["+mn-lt"]));
  expect(new Set(colors)).toEqual(new Set(["FFC7CE", "9C0006", "FFF2CC", "DDEBF7", "262626"]));
});

test("no shape leaves the slide or covers another", () => {
  const overlap = (a, b) =>
    Math.min(a.right, b.right) - Math.max(a.left, b.left) > 0.01 &&
    Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 0.01;
  const faults = slides.flatMap(({ shapes }, page) =>
    shapes.flatMap(({ name, box }, at) =>
      box.right > 960 || box.bottom > 540 || shapes.slice(0, at).some((other) => overlap(box, other.box))
        ? `${page + 1} ${name}`
        : [],
    ),
  );
  expect(faults).toEqual([]);
});

test("what is too long or too wide is continued, and nothing is lost", () => {
  const [long, wide, wordy] = FULL_DECK.slides.slice(4);
  const textsOf = (rows) => rows.map((cells) => cells.map(({ text }) => text));
  const down = named("Table", titled(long.title)).map(({ rows }) => textsOf(rows));
  expect(titled(long.title).map(({ shapes }) => shapes[0].text)).toEqual(
    [1, 2, 3, 4].map((page) => `Many bars (${page} of 4)`),
  );
  expect(down.map(([headings]) => headings[0])).toEqual(["AOC", "AOC", "AOC"]);
  expect(down.flatMap((rows) => rows.slice(1))).toEqual(textsOf(long.table.rows));

  const [left, right] = named("Table", titled(wide.title)).map(({ rows }) => textsOf(rows.slice(1)));
  expect(left.map((cells, row) => [...cells, ...right[row].slice(1)])).toEqual(textsOf(wide.table.rows));
  expect(
    named("Content", titled(wordy.title))
      .map(({ text }) => text)
      .join(" "),
  ).toBe(wordy.text.join(" "));
});

test("backups are labelled, and are a section of their own", () => {
  const sections = allIn(treeOf(unpacked(bytes)["ppt/presentation.xml"]), "section");
  expect(sections.map((each) => [each.attributes.name, allIn(each, "sldId").length])).toEqual([
    ["Briefing", 4],
    ["Backup", slides.length - 4],
  ]);
  expect(named("Backup")).toHaveLength(slides.length - 4);
});

test("bars carry their values, with over and under in different colours", () => {
  const [{ chart, descr }] = named("Chart");
  expect(valuesOf(chart, "showVal")).toEqual(["1", "1"]);
  expect(allIn(chart, "ser").map((series) => valuesOf(series, "schemeClr")[0])).toEqual(["accent2", "accent1"]);
  // PowerPoint repairs a stacked chart whose labels are past the ends of its bars.
  for (const bars of named("Chart").flatMap((each) => allIn(each.chart, "barChart")))
    expect(new Set(valuesOf(bars, "dLblPos"))).toEqual(
      new Set([valuesOf(bars, "grouping")[0] === "stacked" ? "ctr" : "outEnd"]),
    );
  expect(descr).toBe(
    "Bar chart: Officers over or under positions. Short: 2LT to CPT -40; MAJ -3; COL -19. Over: LTC 34.",
  );
});

test("a label that opens a paragraph is bold, and the text is whole", () => {
  const text = ["Cost and risk: None.", "It is 2 over. Worse: none."];
  const [{ xml, shapes }] = slidesIn(pptxOf({ footer: "", slides: [{ title: "Approve", text }] }));
  expect(Array.from(xml.matchAll(/ b="1"\/><a:t>(.*?)</g), ([, run]) => run)).toEqual(["Cost and risk:"]);
  expect(shapes.map((shape) => shape.text)).toContain(text.join(" "));
});

test("crowded years of service are thinned, but no name is left off", () => {
  const labelsOf = (length, name) =>
    categoryLabels({ categories: Array.from({ length }, (_, at) => name(at + 1)) }, { width: 400, size: 12 });
  const labels = [labelsOf(10, String), labelsOf(36, String), labelsOf(36, (at) => `A${at}`)];
  expect(labels.map(({ every }) => every)).toEqual([undefined, 2, undefined]);
});

test("every table and chart has alt text, which is the author's if there is one", () => {
  expect([...named("Table"), ...named("Chart")].filter(({ descr }) => !(descr.length > 30))).toEqual([]);
  const [fan] = FULL_DECK.slides[2].figures;
  expect(altTextOf(fan)).toContain("Expected: first FY27 200; last FY37 230; lowest FY27 200; highest FY37 230.");
  expect(altTextOf({ ...fan, description: "Majors recover." })).toBe("Majors recover.");
});

test("labels are turned on end, and then left out, as bars get narrower", () => {
  const labelsOf = (bars) => {
    const values = Array(bars).fill(1_234);
    return barLabels(
      { categories: values.map(String), lines: [], ...overAndUnder(values) },
      { width: 500, height: 300, size: 12 },
    );
  };
  expect([5, 30, 100].map((bars) => labelsOf(bars)?.upright)).toEqual([false, true, undefined]);
});
