import { execFileSync } from "node:child_process";
import { inProcess } from "../../src/analysis/engine.ts";
import { rollUp } from "../../src/jobs/share/roll-up.ts";
import { pptxOf } from "../../src/workbook/slides/write.ts";
import { XlsxWorkbook } from "../../src/workbook/xlsx/workbook.ts";
import { FULL_DECK, deckWithOptions, largeDeck } from "../support/decks.js";
import { exampleBytes, runOn, scratchFile } from "../support/engine.js";
import { allIn } from "../support/graft.js";
import { convert, wordsByPage } from "../support/libreoffice.js";
import { edited } from "../support/package.js";
import { slidesIn } from "../support/slides.js";

/** A word's box is its font's whole height, which may reach a little past its line. */
const SLACK = 2;

const isWithin = (word, box) =>
  word.left >= box.left - SLACK &&
  word.right <= box.right + SLACK &&
  word.top >= box.top - SLACK &&
  word.bottom <= box.bottom + SLACK;

/** A line may end after a hyphen or a slash. */
const wordsIn = (text) => text.split(/[\s/•-]+/).filter(Boolean);

/** A chart's title, and its categories if it has bars. A line's years may be thinned out, as may years of service. */
function wordsOnChart(chart) {
  const isThinned = allIn(chart, "tickLblSkip").length > 0;
  const categories = isThinned ? [] : allIn(chart, "barChart").flatMap((bars) => allIn(allIn(bars, "cat")[0], "v"));
  return [...allIn(chart, "t"), ...categories].map(({ text }) => text).join(" ");
}

/** Every word that LibreOffice does not draw whole, and inside its own shape or cell. */
function strayWords(bytes, font) {
  // Shrinking to fit is turned off, since PowerPoint does it only when the text is edited.
  const changed = edited(bytes, (parts) => {
    for (const path of Object.keys(parts).filter((each) => each.endsWith(".xml")))
      parts[path] = parts[path].replaceAll('"Calibri"', `"${font}"`).replaceAll("normAutofit", "noAutofit");
  });
  const pdf = convert(scratchFile("deck.pptx", changed), "pdf");
  expect(execFileSync("pdffonts", [pdf], { encoding: "utf8" })).toContain(font.replaceAll(" ", ""));
  const pages = wordsByPage(pdf);
  const slides = slidesIn(bytes);
  expect(pages).toHaveLength(slides.length);
  return slides.flatMap(({ shapes }, page) =>
    shapes
      .flatMap((shape) => [shape.chart ? { ...shape, text: wordsOnChart(shape.chart) } : shape, ...shape.rows.flat()])
      .flatMap(({ text, box }) => {
        const drawn = pages[page].filter((word) => isWithin(word, box)).flatMap((word) => wordsIn(word.text));
        const missing = wordsIn(text).filter((word) => !drawn.includes(word) || !drawn.splice(drawn.indexOf(word), 1));
        return missing.map((word) => `slide ${page + 1}: "${word}" of "${text}"`);
      }),
  );
}

describe("no text overflows or breaks inside a word", () => {
  let bytes;
  // One file holds every deck, since starting LibreOffice takes most of the time.
  beforeAll(async () => {
    const corps = ["specialist", "medical"];
    const decks = [FULL_DECK];
    for (const each of corps)
      decks.push((await runOn(await exampleBytes(each), "briefing", { replications: 100 })).deck);
    decks.push(...(await Promise.all([deckWithOptions(), largeDeck()])));
    const files = corps.map((file) => ({ file, open: async () => new XlsxWorkbook(await exampleBytes(file)) }));
    decks.push((await rollUp(files, inProcess)).deck);
    bytes = pptxOf({ ...FULL_DECK, slides: decks.flatMap(({ slides }) => slides) });
  });

  test.each(["Carlito", "DejaVu Sans"])("in %s", (font) => {
    expect(strayWords(bytes, font)).toEqual([]);
  });

  test("and the check does find it in type that is a third larger", () => {
    const enlarged = edited(pptxOf({ ...FULL_DECK, slides: FULL_DECK.slides.slice(2, 3) }), (parts) => {
      const path = "ppt/slides/slide1.xml";
      parts[path] = parts[path].replace(/ sz="(\d+)"/g, (_, size) => ` sz="${Math.round(1.33 * size)}"`);
    });
    expect(strayWords(enlarged, "DejaVu Sans")).toContainEqual(expect.stringContaining('"Authorizations" of'));
  });
});
