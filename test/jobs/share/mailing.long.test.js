import fc from "fast-check";
import { copyForMailing } from "../../../src/jobs/share/mailing/mailing.ts";
import { danglingIn } from "../../support/dangling.js";
import { PUBLISHED_HIRES, sheetsIn } from "../../support/engine.js";
import { packed, unpacked } from "../../support/package.js";
import { placesIn, planted, plantedParts, solvedWithRosters } from "../../support/planted.js";
import { everyByteOf, formulasIn } from "./inside.js";

const RUNS = Number(process.env.OFM_DAMAGE_RUNS ?? 15);

describe("IDs planted in a package", () => {
  let solved;
  let places;
  beforeAll(async () => {
    solved = await solvedWithRosters();
    places = placesIn(solved);
  });
  const digits = (length) => fc.integer({ min: 10 ** (length - 1) + 1e3, max: 2 * 10 ** (length - 1) - 9 });
  const idSets = fc
    .oneof(
      digits(10).map((number) => ["", number]),
      digits(8).map((number) => ["0", number]),
      digits(8).map((number) => ["", number]),
      digits(6).map((number) => ["INV", number]),
      digits(5).map((number) => ["pz", number]),
    )
    .map(([prefix, first]) => [0, 1, 2].map((step) => prefix + (first + 3 * step + 1)));

  function expectNoOne(whole, ids) {
    const { bytes, notes } = copyForMailing(whole);
    const everything = everyByteOf(bytes) + notes.join().toUpperCase();
    const around = (id) => everything.match(new RegExp(`.{0,60}${id}`, "i")) ?? [];
    expect([...ids, "Quillfeather"].filter((id) => everything.includes(id.toUpperCase())).flatMap(around)).toEqual([]);
    return bytes;
  }

  function expectWhole(bytes) {
    const sheets = sheetsIn(bytes);
    expect(danglingIn(unpacked(bytes))).toEqual([]);
    expect(sheets["OFM Hires"].slice(5, 10).map((row) => row[3])).toEqual(PUBLISHED_HIRES);
    expect(Object.keys(sheets)).toEqual(expect.arrayContaining(["Limits", "Mine", "OFM Summary", "OFM Plan Base"]));
  }

  test("with none planted, the user's formulas, table, chart, shapes and rules all go", () => {
    const { bytes, notes } = copyForMailing(planted(solved, ["1400000646"], () => "plain"));
    expectWhole(bytes);
    expect(formulasIn(bytes, "Mine")).toHaveLength(3);
    const all = Object.values(unpacked(bytes)).join();
    for (const kept of [
      "<c:pieChart",
      "<a:t>plai",
      "<x14:dataValidation ",
      "<calculatedColumnFormula",
      "<filter ",
      "&amp;Lplain",
    ])
      expect(all).toContain(kept);
    for (const told of [
      "custom views",
      "pictures on Mine",
      "notes and comments on Mine",
      "the Data Model",
      "hyperlinks",
    ])
      expect(notes.join()).toContain(told);
  });

  test("in every place at once, are in no byte of the copy", () => {
    expect(places.length).toBeGreaterThan(70);
    for (const ids of fc.sample(idSets, { seed: 1, numRuns: 5 })) {
      const whole = planted(solved, ids, (place) => ids[place.length % 3]);
      expectWhole(expectNoOne(whole, ids));
    }
  });

  // One place can hide another, as when a chart is left out for its title. So most runs fill few.
  test("in any few places, alone or joined to other text, are in no byte of the copy", () => {
    const joins = fc.constantFrom(["", ""], ["", "_COL"], ["x", "y"], ["", "2025"]);
    const property = fc.property(
      idSets,
      fc.subarray(places, { maxLength: 25 }),
      joins,
      (ids, filled, [before, after]) => {
        const at = (place) => (filled.includes(place) ? before + ids[place.length % 3] + after : "plain");
        expectWhole(expectNoOne(planted(solved, ids, at), ids));
      },
    );
    fc.assert(property, { seed: 21, numRuns: RUNS });
  });

  test("in any attribute or text of any part, are in no byte of the copy, unless none is made", () => {
    let made = 0;
    const property = fc.property(idSets, fc.infiniteStream(fc.nat()), ([id, ...others], draws) => {
      const parts = plantedParts(solved, [id, ...others], () => "plain");
      const paths = Object.keys(parts).filter((path) => !/rels$|Content_Types|workbook/.test(path));
      for (let count = 0; count < 30; count++) {
        const path = paths[draws.next().value % paths.length];
        const ends = [
          ...parts[path].matchAll(/ (?!xmlns|version|encoding|standalone|r=)[\w:]+="[^"]*|>[^<>\s][^<>]*(?=<)/g),
        ];
        const end = ends[draws.next().value % ends.length];
        if (end)
          parts[path] =
            parts[path].slice(0, end.index + end[0].length) + ` ${id}` + parts[path].slice(end.index + end[0].length);
      }
      try {
        expectNoOne(packed(parts), [id]);
        made++;
      } catch (error) {
        if (error.name !== "UsageError") throw error;
      }
    });
    fc.assert(property, { seed: 22, numRuns: RUNS });
    expect(made).toBeGreaterThan(0.8 * RUNS);
  });
});
