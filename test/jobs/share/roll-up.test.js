import { readFileSync } from "node:fs";
import { inProcess } from "../../../src/analysis/engine.ts";
import { rollUp } from "../../../src/jobs/share/roll-up.ts";
import { XlsxWorkbook } from "../../../src/workbook/xlsx/workbook.ts";
import { exampleBytes, ofm, scratchFile } from "../../support/engine.js";
import { slidesIn } from "../../support/slides.js";

describe("the deck", () => {
  const filesOf = (...corps) =>
    corps.map((file) => ({ file, open: async () => new XlsxWorkbook(await exampleBytes(file)) }));
  const wordsOn = ({ title, warning, text }) => [title, warning ?? [], text].flat().join(" ");
  let result;
  beforeAll(async () => (result = await rollUp(filesOf("specialist", "medical"), inProcess)));

  test("names the corps that is shortest, and its mission is the sum of each one's", () => {
    const hires = result.json.corps
      .flatMap(({ mission }) => mission.hires)
      .reduce((total, { count }) => total + count, 0);
    expect(result.deck.slides.map(({ title }) => title)).toEqual([
      expect.stringMatching(`^The 2 corps plan to hire ${hires} officers in FY`),
      "Medical Corps (invented) is short today by 69 officers",
      "Majors are the largest shortage by grade, at 61 in all",
      expect.stringContaining(`is ${hires} hires`),
      expect.stringMatching(/every corps is expected to be at strength from FY\d\d$/),
    ]);
    expect(result.verdict).toBe("caution");
  });

  test("has no number that is not on the sheet, and no word that is for the analyst", () => {
    const numbersIn = (text) => text.match(/\d+(?:[,.]\d+)*/g) ?? [];
    const values = result.sheets[0].rows.flat().map(({ value, format = "" }) => {
      if (typeof value !== "number") return value;
      if (format.includes('"M"')) return (value / 1e6).toFixed(1);
      return Math.round(Math.abs(format.includes("%") ? 100 * value : value)).toLocaleString("en-US");
    });
    const onSheet = numbersIn(values.join(" "));
    for (const slide of result.deck.slides) {
      const cells = slide.table?.rows.flat().map(({ text }) => text) ?? [];
      const bars = (slide.figures ?? []).flatMap(({ columns }) => columns.flatMap((each) => each.values));
      expect(onSheet).toEqual(expect.arrayContaining(numbersIn([wordsOn(slide), ...cells, ...bars].join(" "))));
      expect(wordsOn(slide)).not.toMatch(
        /!\$?[A-Z]+\$?\d|OFM|Actual Inventory|setting|solve|objective|feasible|steady|undefined|NaN/i,
      );
      expect(slide.notes[0]).toMatch(/OFM Roll-up/);
    }
  });

  test("says that its numbers are long run where no officers on hand are known", () => {
    const slides = scratchFile("long-run.pptx");
    ofm("roll-up", "test/data/specialist-corps", "--slides", slides);
    expect(slidesIn(readFileSync(slides)).map(({ shapes }) => shapes[0].text)).toEqual([
      "specialist-corps needs 128 hires a year in the long run",
      "The long run takes 128 hires a year",
    ]);
  });
});
