import { mean, range, sum } from "d3-array";
import { SETTINGS } from "../../../src/input/settings/settings.ts";
import { figuresOf } from "../../../src/workbook/figure.ts";
import { pptxOf } from "../../../src/workbook/slides/write.ts";
import {
  exampleBytes,
  expectNear,
  medical,
  renamed,
  resultOf,
  rowIn,
  runOn,
  sheetsIn,
  specialist,
  textOf,
  valuesOf,
} from "../../support/engine.js";
import { allIn, treeOf } from "../../support/graft.js";
import { FOUR_OPTIONS, withOptions } from "../../support/options.js";
import { unpacked } from "../../support/package.js";
import { slidesIn } from "../../support/slides.js";

const settings = { fiscalYear: 2027, years: 5, replications: 300 };
const QUICK = { fiscalYear: 2027, years: 3, replications: 50 };
const example = async () =>
  Object.fromEntries(Object.entries(sheetsIn(await exampleBytes())).filter(([name]) => name !== "Settings"));

const withoutNotes = ({ slides }) => slides.map((slide) => ({ ...slide, notes: [] }));
const printed = (sheet) => valuesOf(sheet).slice(0, sheet.print.rows).flat().join("\n");
const whole = (value) => Math.sign(value) * Math.round(Math.abs(value)) + 0;
const numberIn = ({ text }) => Number(text.replace(/[,%$M]/g, ""));
const traceIn = ({ columns, lines }, name) => [...columns, ...lines].find((each) => each.name === name).values;
const gapIn = (words) => (words === "at strength" ? 0 : parseInt(words) * (words.endsWith("over") ? 1 : -1));

const RISK = /losses, (?:([A-Z\d]+) )?(.*?) ?(?:is|are) \d+ .*?short in (FY\d\d).* is (?:over )?(\d+)%/;

/** No cell address, sheet of results, setting's name or solver's term. Some settings' names are ordinary words. */
function expectPlain(shown) {
  const text = JSON.stringify(shown);
  expect(text).not.toMatch(/![A-Z]+\d|OFM [A-Z]|Actual Inventory|undefined|NaN|Infinity/);
  expect(text).not.toMatch(/solver|\bsolve\b|feasible|constraint|steady|optim|slack|replicat|scenario|\bgoals?\b/i);
  const labels = Object.values(SETTINGS).flatMap(({ label }) => (label.includes(" ") ? label : []));
  expect(labels.filter((label) => text.includes(label))).toEqual([]);
}

/** Each cell of a slide's table shows the sheet's value in the same row and under the same heading. */
function expectAsOnSheet({ columns, rows }, sheet) {
  const headings = rowIn(sheet, columns[0].heading);
  for (const cells of rows)
    for (const [at, { text }] of cells.entries()) {
      const value = rowIn(sheet, cells[0].text)[headings.indexOf(columns[at].heading)];
      if (typeof value !== "number") expect(text).toBe(value ?? "");
      else if (/^[<>]/.test(text)) expectNear(value, text.startsWith("<") ? 0 : 1, 0.01);
      else if (text.endsWith("M")) expectNear(numberIn({ text }), value / 1e6, 0.0501);
      else expectNear(numberIn({ text }), text.endsWith("%") ? 100 * value : value, 0.501);
    }
}

describe.each(["specialist", "medical", "transfers"])("the deck of the %s corps", (corps) => {
  let deck, book, json, sheets;
  const rowsUnder = (sheet, title) => book[sheet].slice(book[sheet].findIndex(([first]) => first === title));
  const pivot = (fiscalYear, measure, aoc, grades) =>
    sum(book["OFM Pivot Data"], (row) =>
      row[0] === fiscalYear && row[3] === measure && (aoc ?? row[1]) === row[1] && (grades?.includes(row[2]) ?? true)
        ? row[4]
        : 0,
    );
  const trained = (year, aoc, grades) => pivot(year, "Expected", aoc, grades) - pivot(year, "In training", aoc, grades);
  const BANDS = [["2LT", "1LT", "CPT"], ["MAJ"], ["LTC"], ["COL"]];
  beforeAll(async () => {
    const plan = await runOn(await exampleBytes(corps), "plan", { ...settings, replications: 100 });
    ({ deck, json, sheets } = plan);
    book = sheetsIn(plan.bytes);
  }, 120_000);

  test("asks for the mission in its first title, and says why, the cost and the risk in three lines", () => {
    const [{ title, text }, today, , gain, risks] = deck.slides;
    const promotions = pivot(2028, "Selections", undefined, ["MAJ", "LTC", "COL"]);
    expect(title).toMatch(new RegExp(`: approve ${pivot(2028, "Hires")} hires.* ${promotions} field-grade promotions`));
    expect(text).toEqual([today, gain, risks].map((slide) => expect.stringContaining(slide.title)));
    const cost = json.transition.years[0].cost;
    expect(text[2]).toContain(cost ? `$${Number((cost / 1e6).toFixed(1))} million in FY28` : "No costs are entered");
  });

  test("has five slides with charts and sources, and then backups, and the page tells the same story", () => {
    const main = deck.slides.filter(({ backup }) => !backup);
    expect(main).toEqual(deck.slides.slice(0, 5));
    expect(main.slice(1).map(({ figures }) => figures.length > 0)).toEqual([true, true, true, true]);
    for (const { notes } of deck.slides.slice(1)) expect(notes[0]).toMatch(/ on (OFM|Future Authorizations)/);
    const exhibits = deck.slides.flatMap(({ table = [], figures = [] }) => [table, figures].flat());
    expect(exhibits.filter(({ description }) => !(description?.length > 12))).toEqual([]);
    const page = printed(sheets.find(({ name }) => name === "OFM Briefing"));
    for (const sentence of [
      ...main.slice(1, 4).map(({ title }) => title),
      ...main.slice(1).flatMap(({ text }) => text),
    ])
      expect(page).toContain(sentence);
    expectPlain([withoutNotes(deck), page]);
  });

  test("has today's gaps and fill as the workbook has them", () => {
    const { title, figures } = deck.slides[1];
    const [grades, aocs] = figures.map(({ columns, categories }) =>
      categories.map((_, at) => sum(columns, ({ values }) => values[at])),
    );
    const gaps = BANDS.map(
      (band) => pivot(2027, "Expected", undefined, band) - pivot(2027, "Positions", undefined, band),
    );
    expect(grades).toEqual(gaps.map(whole));
    expect(grades.map(Math.abs)).toEqual(expect.arrayContaining(title.match(/\d+/g).map(Number)));
    const fills = rowsUnder("OFM Outlook", "Fill by AOC and fiscal year");
    expect(aocs).toEqual(figures[1].categories.map((aoc) => Math.round(100 * rowIn(fills, aoc)[1]) / 100));
  });

  test("has the mission as the workbook has it", () => {
    const { table, figures } = deck.slides[2];
    const at = (heading) => table.columns.findIndex((each) => each.heading === heading);
    for (const row of table.rows) {
      const aoc = row[0].text === "Corps" ? undefined : row[0].text;
      expect(["Hire", "Select for MAJ", "Select for COL"].map((heading) => numberIn(row[at(heading)]))).toEqual([
        pivot(2028, "Hires", aoc),
        pivot(2028, "Selections", aoc, ["MAJ"]),
        pivot(2028, "Selections", aoc, ["COL"]),
      ]);
    }
    expect(traceIn(figures[0], "FY28")).toEqual(figures[0].categories.map((aoc) => pivot(2028, "Hires", aoc)));
    expect(sum(traceIn(figures[0], "This year"))).toBe(rowIn(rowsUnder("OFM Outlook", "Year by year"), "Hires")[1]);
  });

  test("sets the plan against changing nothing as the workbook does, in the year that its title cites", () => {
    const { title, text, table, figures } = deck.slides[3];
    const rows = rowsUnder("OFM Outlook", "Against changing nothing");
    const pairOf = (label) => {
      const at = rows.findIndex(([first]) => first?.toLowerCase() === label.toLowerCase());
      return [rows[at].slice(2), rows[at + 1].slice(2)];
    };
    const [, year, group, ...gaps] = /^In (FY\d\d) the plan leaves (.*?) (at strength|\d+ \w+), against (.*) if/.exec(
      title,
    );
    const series = ["This plan", "Change nothing"].map((name) => traceIn(figures[0], name));
    expect(series).toEqual(pairOf(group).map((values) => values.map(whole)));
    expect(series.map((values) => values[figures[0].categories.indexOf(year)])).toEqual(gaps.map(gapIn));
    const unchanged = json.forecast.current.years.map(({ goals }) => goals[0].expected - goals[0].target);
    expectNear(pairOf("All officers")[1], unchanged, 1e-6);
    for (const [{ text: label }, ...cells] of table.rows.slice(0, 2)) {
      const [own, other] = pairOf(label).map((values) => Math.round(mean(values)));
      expect(cells.map(numberIn)).toEqual([own, other]);
      const side = text.find((each) => each.startsWith(own > other ? "Worse" : "Better"));
      if (own !== other) expect(side).toMatch(new RegExp(`average( year,)? ${own}[a-z ]*, against ${other}\\.`));
    }
  });

  test("has at most three risks, each with a remedy, and the first is in its chart", () => {
    const { title, table, figures } = deck.slides[4];
    expect(table.rows.length).toBeLessThanOrEqual(3);
    for (const [risk, remedy] of table.rows) {
      expect(remedy.text).toContain("would lessen it");
      for (const { text } of [risk, remedy]) expect(String(book["OFM Briefing"])).toContain(text);
    }
    for (const [{ text }] of table.rows.filter(([risk]) => risk.text.startsWith("At expected"))) {
      const [, whose, grade, year, percent] = RISK.exec(text);
      const goal =
        { "company-grade officers": "Company", majors: "MAJ", "lieutenant colonels": "LTC" }[grade] ?? "Total";
      const chances = rowsUnder("OFM Outlook", "Chance of a shortage").filter(
        ([aoc]) => aoc === "AOC" || aoc === (whose ?? "Whole corps"),
      );
      const row = chances.find(([, band]) => band.startsWith(goal));
      expect(Math.min(99, Math.round(100 * row[chances.findLast(([aoc]) => aoc === "AOC").indexOf(year)]))).toBe(
        Number(percent),
      );
    }
    const [, short, year] = /(\d+) short in (FY\d\d)/.exec(title);
    const [fan] = figures;
    const at = fan.categories.indexOf(year);
    const level = title.endsWith("run high") ? fan.band[0].values : traceIn(fan, "Expected");
    expectNear(fan.lines[0].values[at] - level[at], Number(short), 1);
    const written = rowsUnder("OFM Outlook", "Strength by grade").filter(([first]) => first === "Expected");
    expect(
      [...written, rowIn(rowsUnder("OFM Outlook", "Year by year"), "Expected")].map((row) => row.slice(1).map(whole)),
    ).toContainEqual(traceIn(fan, "Expected"));
  });

  test("has a page for each AOC, with the workbook's numbers", () => {
    const codes = deck.slides[2].figures[0].categories;
    const pages = deck.slides.slice(-codes.length);
    expect(pages.map(({ title }) => title.split(" ")[0]).sort()).toEqual([...codes].sort());
    for (const { title, text, table, figures } of pages) {
      const [aoc, ...words] = title.split(" ");
      expect(words.join(" ").match(/\b\d+/g).map(Number)).toEqual(
        [trained(2027, aoc), pivot(2027, "Positions", aoc), trained(2032, aoc)].map(whole),
      );
      expect(table.rows.slice(0, 4).map((row) => numberIn(row[2]))).toEqual(
        BANDS.map((band) => whole(trained(2027, aoc, band))),
      );
      expect(text[0]).toMatch(
        new RegExp(`^In FY28, (hire|\\w+ hires are) ${pivot(2028, "Hires", aoc) || "(nobody|0)"}\\b`),
      );
      expect(traceIn(figures[0], "Expected")).toEqual(range(2027, 2033).map((year) => whole(trained(year, aoc))));
      expectNear(sum(figures[1].columns.flatMap(({ values }) => values)), pivot(2027, "Expected", aoc), 1e-6);
    }
  });

  test("has backups whose every cell is on OFM Outlook", () => {
    for (const [title, section] of [
      ["The corps, year by year", "Year by year"],
      ["Fill by AOC and fiscal year, the lowest first", "Fill by AOC and fiscal year"],
    ])
      expectAsOnSheet(deck.slides.find((slide) => slide.title === title).table, rowsUnder("OFM Outlook", section));
  });

  test("headlines a grade in which the plan gains over all the years, and not only in one", () => {
    const [own, other] = ["This plan", "Change nothing"].map((name) => traceIn(deck.slides[3].figures[0], name));
    expect(sum(own, Math.abs)).toBeLessThan(sum(other, Math.abs));
  });

  if (corps === "specialist")
    test("does not count today's shortage of majors as a risk", () => {
      expect(deck.slides[1].title).toBe("Today the corps is over by 46 company-grade officers and short by 22 majors");
      expect(JSON.stringify(deck.slides[4].table)).not.toMatch(/losses, majors/);
    });

  if (corps === "medical")
    test("puts the AOCs in trouble first, and says that it does worse in company grades at first", () => {
      expect(deck.slides.slice(-8, -6).map(({ title }) => title.split(" ")[0])).toEqual(["61J", "60W"]);
      expect(deck.slides[3].text[1]).toMatch(/^Worse: .*In FY\d\d, company-grade officers are \d+ short/);
    });

  if (corps === "transfers")
    test("says where positions go, where each future leads, and who is released later", () => {
      const { text } = deck.slides[0];
      expect(text[0]).toMatch(/Positions go from 890 to \d+ by FY\d\d under "Cut of 15%", or /);
      const { years } = json.transition.futures.find(({ name }) => name === "Cut of 30%");
      const released = Math.round(sum(years.slice(1), ({ separations }) => sum(separations, ({ count }) => count)));
      for (const told of [text[2], String(book["OFM Mission"])])
        expect(told).toMatch(new RegExp(`releases about ${released} officers .*"Cut of 30%"`));
      const futures = deck.slides.find(({ title }) => title === "Where each future leads");
      expect(futures.text.join().match(/Under ".*?" \(\d+%\)/g)).toHaveLength(3);
    });
});

describe("a deck with options", () => {
  let deck, sheet, names;
  beforeAll(async () => {
    const tables = withOptions(await example(), ...FOUR_OPTIONS);
    names = FOUR_OPTIONS.map(({ Name }) => Name);
    ({ deck } = await resultOf("plan", tables, QUICK, { slides: true }));
    sheet = valuesOf((await resultOf("options", tables, QUICK)).sheets[0]);
  }, 120_000);

  test("tells of them on its first slide, and has no word that is for the analyst", () => {
    expect(deck.slides.filter(({ backup }) => !backup)).toHaveLength(6);
    expect(deck.slides[0].text[3]).toMatch(/^Options: /);
    expect(deck.slides[0].text[3]).toContain(deck.slides[4].title);
    expectPlain(withoutNotes(deck));
  });

  test("has their numbers and sentences as OFM Options has them", () => {
    const [main, , whole, told] = deck.slides.slice(4);
    for (const { table } of [main, whole]) {
      expect(table.rows.map(([{ text }]) => text)).toEqual(["Recommended plan", ...names, "Change nothing"]);
      expectAsOnSheet(table, sheet);
    }
    const byYear = sheet.slice(sheet.findIndex(([first]) => first === "End of"));
    const [{ lines, categories }] = main.figures;
    for (const { name, values } of lines)
      expectNear(
        values,
        categories.map((year) => rowIn(byYear, year)[byYear[0].indexOf(name)]),
        1e-6,
      );
    for (const sentence of [main.title, ...told.text]) expect(sheet.flat().join(" ")).toContain(sentence);
  });

  test("keeps their names as text", () => {
    const cells = slidesIn(pptxOf(deck))[4].shapes.flatMap(({ rows }) => rows.map(([{ text }]) => text));
    expect(cells).toEqual(expect.arrayContaining(names));
  });
});

test("it is one page, and its JSON has the transition's mission and the forecast's chances", async () => {
  const bytes = await exampleBytes();
  const { sheets, json, verdict } = await runOn(bytes, "briefing", settings);
  const rows = valuesOf(sheets[0]);
  expect([sheets.length, sheets[0].print.scale, rows[0][0], verdict]).toEqual([
    1,
    undefined,
    "Medical Specialist Corps: FY28 officer plan",
    "caution",
  ]);
  const { mission } = (await runOn(bytes, "transition", settings)).json;
  expect([json.mission, rowIn(rows, "Corps").slice(1, 3)]).toEqual([
    mission,
    [119, sum(mission.hires, ({ count }) => count)],
  ]);

  const { years } = (await runOn(bytes, "forecast", { ...settings, policy: "replanned" })).json;
  const [{ goal, fiscalYear, chance }] = json.chances;
  const forecast = years.find((each) => each.fiscalYear === fiscalYear).goals.find((each) => each.goal === goal);
  expect([goal, chance, json.chances.length <= 3]).toEqual(["MAJ", forecast.chanceShort, true]);
});

test("warnings are on the first slide and the page in plain words, and their cells are in the notes", async () => {
  const tables = await example();
  rowIn(tables.Authorizations, "OT")[4] = undefined;
  rowIn(tables.Authorizations, "Total")?.splice(1);
  tables.Resources = [
    ["Resource", "Max"],
    ["Hires", 110],
  ];
  tables.Commitments = [
    ["Plan year", "What", "AOC", "Grade", "Year", "Number", "Rule"],
    [1, "Hire", "CD", "2LT", 1, 16, "Exactly"],
  ];
  const { sheets, deck } = await resultOf("briefing", tables, { ...QUICK, fiscalYear: 2022, fractional: true });
  const [{ warning, notes }] = deck.slides;
  for (const words of ["FY23, which is past", "maximum hires of 110", "fractions", "data on authorizations"])
    for (const told of [warning, printed(sheets[0])]) expect(told).toContain(words);
  for (const told of [textOf(sheets), notes.join()]) expect(told).toMatch(/Authorizations!E\d.*blank/);
  expect(deck.slides[2].text).toContain("CD hires are 16, up from 9. That follows from a number that was set by hand.");
  expectPlain([withoutNotes(deck), printed(sheets[0])]);
});

test("a Medical Corps whose residents are not marked as in training is warned of its AOCs' fill", async () => {
  const tables = medical();
  for (const sheet of ["Accessions", "Transfers"]) {
    const at = tables[sheet][0].indexOf("Training years");
    tables[sheet] = tables[sheet].map((row) => row.toSpliced(at, 1));
  }
  const { deck, warnings } = await resultOf("plan", tables, { ...QUICK, fractional: true });
  expect(deck.slides[0].warning).toContain("The AOCs average 149% fill, with nobody counted as in training.");
  expect(warnings).toContainEqual(expect.stringMatching(/149% fill.*Enter their Training years/));
});

describe("one AOC's briefing", () => {
  test("is its page of the whole deck, with its two charts on one printed page", async () => {
    const tables = await example();
    const all = await resultOf("briefing", tables, QUICK);
    const { deck, sheets, json } = await resultOf("briefing", tables, { ...QUICK, aoc: "pt" });
    const { title, text, table, figures } = all.deck.slides.find((slide) => slide.title.startsWith("PT has"));
    expect([deck.slides, json]).toMatchObject([[{ title, text, table, figures }], all.json]);
    expect(printed(sheets[0])).toMatch(new RegExp(`FY28 officer plan for PT\n${title}`));
    expect(figuresOf(sheets[0]).map(({ title }) => title)).toEqual(figures.map(({ title }) => title));
  });

  test("is refused for a code that is no AOC, and with no officers on hand", async () => {
    await expect(resultOf("briefing", await example(), { aoc: "THS" })).rejects.toThrow(
      'There is no AOC "THS". Choose from OT, PT, CD and PA.',
    );
    await expect(resultOf("briefing", specialist(), { aoc: "PT" })).rejects.toThrow("Add Actual Inventory");
  });
});

test("with no officers on hand it briefs the steady plan in whole officers, and says that this is no mission", async () => {
  const { json, deck } = await resultOf("briefing", specialist());
  const { summary, premises } = json;
  expect(deck.slides[0].warning).toMatch(/^This is no mission for next year/);
  expectPlain(withoutNotes(deck));
  expect([summary, premises[0]]).toEqual([
    expect.stringContaining(
      "In the long run, hire 128 officers a year, and select about 56 for MAJ, 17 for LTC and 4 for COL.",
    ),
    expect.stringMatching(/^This is no mission for next year/),
  ]);
});

test("the deck has native charts with their data and native tables, and users' text is text in both", async () => {
  const codes = ["<a:t>&", "=1+1", '"x"', "_x0041_"];
  const { deck } = await resultOf("briefing", renamed(await example(), codes), QUICK);
  const parts = unpacked(pptxOf(deck));
  const all = (pattern) => Object.keys(parts).filter((path) => pattern.test(path));
  const textsIn = (pattern, name) =>
    all(pattern).flatMap((path) => allIn(treeOf(parts[path]), name).map(({ text }) => text));
  const [slides, charts] = [/slides\/slide\d+\.xml$/, /charts\/chart\d+\.xml$/];
  expect([all(slides).length, all(/embeddings/).length]).toEqual([deck.slides.length, all(charts).length]);
  expect(textsIn(slides, "t")).toEqual(expect.arrayContaining(codes.slice(0, 3)));
  expect(textsIn(charts, "v")).toEqual(expect.arrayContaining(codes.slice(0, 3)));
  const embedded = all(/embeddings/).flatMap((path) =>
    Object.values(sheetsIn(Buffer.from(parts[path], "latin1"))).flat(2),
  );
  expect(embedded).toEqual(expect.arrayContaining(codes));
});

test("a marking stays on when the next run does not give it again", async () => {
  const marked = await runOn(await exampleBytes(), "solve", { marking: "CUI" });
  const { bytes } = await runOn(marked.bytes, "year-groups");
  expect(String(sheetsIn(bytes)["OFM Contents"])).toContain("CUI");
});
