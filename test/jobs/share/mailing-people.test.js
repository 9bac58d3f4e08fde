import { copyForMailing } from "../../../src/jobs/share/mailing/mailing.ts";
import { copyOf } from "../../../src/workbook/copy.ts";
import { xlsxWrite } from "../../../src/workbook/xlsx/write.ts";
import { exampleBytes, runOn, sheetsIn } from "../../support/engine.js";
import { edited, sheetPath, unpacked } from "../../support/package.js";

const NOTHING = "No person was found, and nothing was left out.";
const SURNAMES = "Quillfeather Zandrowski Okonvale Vexley Young Long Major Price Short May Low Cost".split(" ");
const GIVEN = "Tobiah Ysolde Corwin Jareth Ondine Pell Sorrel Maribeth Tobiah Ysolde Corwin Jareth".split(" ");

const rosterOf = (ids) => [
  ["FY", "DODID", "Name", "AOC", "Grade", "YOS"],
  ...ids.map((id, at) => [2025, id, `${SURNAMES[at]}, ${GIVEN[at]} A`.toUpperCase(), "PA", "CPT", 5]),
];
const ROSTER = rosterOf(SURNAMES.map((_, at) => 1_400_000_646 + 7_919 * at));

let example;
beforeAll(async () => {
  example = await exampleBytes();
});

function workbook(tables, bytes = example) {
  const sheets = Object.entries(tables).map(([sheet, rows]) => copyOf({ sheet, rows }));
  return xlsxWrite({ bytes, change: { sheets } });
}
const typedIn = (bytes, cell) => xlsxWrite({ bytes, change: { cells: [cell] } });
const withNote = (bytes, value) => typedIn(bytes, { sheet: "Limits", row: 1, column: 0, value });
const textIn = (bytes) => Object.values(unpacked(bytes)).join();
const mine = (rows, tables) => sheetsIn(copyForMailing(workbook({ ...tables, Mine: rows })).bytes).Mine;
const noteIn = (bytes, text) => sheetsIn(copyForMailing(withNote(bytes, text)).bytes).Limits[1]?.[0];

test.each([
  [["FY", "EMPLID", "AOC", "Grade", "Accessions", "Promotions", "Below zone"]],
  [["Term", "DODID", "Opportunity", "Company grade", "Below zone", "Target", "Optional", "year group"]],
  [["EMPLID", "Continuation"]],
  [["Last name", "Above zone", "Corps name", "Plan year"]],
])("the data dictionary %j costs the inputs nothing", (terms) => {
  const { bytes, notes } = copyForMailing(workbook({ Dictionary: terms.map((term) => [term, "Its meaning"]) }));
  expect(sheetsIn(bytes)).toEqual(sheetsIn(example));
  expect(notes).toHaveLength(2);
});

test("a fiscal year in a data dictionary is not looked for as an ID", () => {
  const whole = workbook({ Dictionary: [["EMPLID"], ["AOC"], ["Grade"], ["FY2025"]] });
  expect(noteIn(whole, "As of FY2025")).toBe("As of FY2025");
});

describe("under a heading that is not known", () => {
  const listOf = (heading, values) => [["Grade", heading], ...values.map((value) => ["MAJ", value])];

  test.each([
    ["Leaver", ["TARNWICK, AMBROSE A"]],
    ["Assigned", ["Tarnwick, Ambrose", "O'Pennyroyal-Young, Ysolde"]],
    ["Selected", ["Ambrose Tarnwick", "Ysolde Pennyroyal", "Corwin Young", "Vacant"]],
    ["POC", ["TARNWICK AMBROSE A", "PENNYROYAL YSOLDE", "ASHGROVE CORWIN LEE"]],
  ])("%s, names beside a grade are found, and are then known elsewhere", (heading, names) => {
    const whole = withNote(workbook({ Mine: listOf(heading, names) }), "Less CPT Tarnwick");
    const { bytes, notes } = copyForMailing(whole);
    expect(textIn(bytes)).not.toMatch(/tarnwick|pennyroyal/i);
    expect(notes[0]).toMatch(/^Sheets left out.*: Mine\.$/);
  });

  test.each([
    ["Where", ["Fort Bragg, NC", "Killeen, TX", "Tacoma, WA"]],
    ["Duty station", ["San Antonio", "El Paso", "Seoul, Korea"]],
    ["Job", ["Flight Surgeon", "Physical Therapist", "Chief, Nutrition Care"]],
  ])("%s, places and titles beside a grade are kept", (heading, values) => {
    expect(mine(listOf(heading, values))).toEqual(listOf(heading, values));
  });
});

describe("a surname from the roster", () => {
  const tables = { "Roster History": ROSTER };

  test.each([
    "Zandrowski, Y.",
    "C. Okonvale",
    "M. Price",
    "Per MAJ Vexley, 3 Mar",
    "Chief (COL Quillfeather)",
    "Losses, less CPT Young",
    "Ask Quillfeather about the losses",
    "Okonvale, Vexley and Long",
  ])("is found in %j", (text) => {
    expect(noteIn(workbook(tables), text)).toBeUndefined();
  });

  test.each([
    "Young officers stay. Long tours are a Major cause",
    "A. Price of a seat",
    "Promotion to MAJ may slip. Ask for LTC. Long waits follow",
    "Short, Long and Low",
    "Sorted per Price",
    "MAJ Cost",
  ])("is an ordinary word in %j", (text) => {
    expect(noteIn(workbook(tables), text)).toBe(text);
  });

  test("is found in the cell beside a rank", () => {
    expect(mine([["MAJ", "Vexley"]], tables)).toBeUndefined();
    expect(mine([["Young", "CPT"]], tables)).toBeUndefined();
  });

  test.each([
    [[["Young", "Long", "Major", "Price"]]],
    [[["Young"], ["Long"], ["Major"], ["Price"]]],
    [[["Price", "CPT", "MAJ"]]],
  ])("is an ordinary word in the cells %j", (rows) => {
    expect(mine(rows, tables)).toEqual(rows);
  });

  test("is found in a validation's list", () => {
    const whole = edited(workbook(tables), (parts) => {
      const path = sheetPath(parts, "Goals");
      parts[path] = parts[path].replace(/<formula1>[^<]*/, '<formula1>"Vexley,Okonvale,Zandrowski"');
    });
    expect(textIn(whole)).toContain("Vexley");
    expect(textIn(copyForMailing(whole).bytes)).not.toContain("Vexley");
  });

  test("is not seen in the words of a result", async () => {
    const { bytes } = await runOn(example, "solve");
    expect(sheetsIn(copyForMailing(workbook(tables, bytes)).bytes)).toEqual(sheetsIn(bytes));
  });
});

describe("with no roster", () => {
  test.each([
    "POC: MAJ Tobiah Quillfeather",
    "From CPT Ysolde A. Young",
    "LTC ZANDROWSKI, YSOLDE",
    "Per COL Vexley",
    "Prepared by: Ysolde Zandrowski",
    "Write to tobiah.quillfeather.mil@example.mil",
  ])("%j is left out for its shape", (text) => {
    expect(noteIn(example, text)).toBeUndefined();
  });

  test.each([
    "MAJ Promotions",
    "COL Positions",
    "Per MAJ Board Results",
    "CPT Career Course",
    "LTC Physician Assistants",
    "Major Weapon Systems",
    "2LT 1LT CPT MAJ LTC COL",
    "MAJ AUTH STR",
    "12 hires @ 1.5 each",
  ])("%j is kept", (text) => {
    expect(noteIn(example, text)).toBe(text);
  });

  test("the user's sheet loses only the line that names its author", () => {
    expect(mine([["Read me"], ["Prepared by: CPT Ysolde Zandrowski"]]).flat()).toEqual(["Read me"]);
  });

  test("a lookup of AOCs is kept if it holds titles, and left out if it could hold a person", () => {
    const lookup = (name) => [
      ["AOC", "Name"],
      ["PT", "Physical Therapy"],
      ["RD", name],
    ];
    expect(mine(lookup("Dietitian"))).toEqual(lookup("Dietitian"));
    expect(mine(lookup("Quillfeather"))).toBeUndefined();
  });
});

describe("a known ID", () => {
  test.each(["1,400,000,646", "1.400000646E+09", "See 1 400 000 646"])("is found as %j", (text) => {
    expect(mine([[text]], { "Roster History": ROSTER })).toBeUndefined();
  });

  test("is found without its leading zeros, unless it is then a year or a small count", () => {
    const tables = { "Roster History": rosterOf(["00004334", "00002025", "00000012"]) };
    expect(mine([[2025], [12], [4335], [4334]], tables).flat()).toEqual([2025, 12, 4335]);
  });

  test.each([10_000, 100_000, 1_000_000, 1_000_000_000])("of %d is not seen in a validation's limit", (id) => {
    const { bytes } = copyForMailing(workbook({ "Roster History": rosterOf([id]) }));
    const validations = (file) => textIn(file).match(/<dataValidation /g).length;
    expect(validations(bytes)).toBe(validations(example));
  });
});

test("the account begins by saying that a marking with a name in it is gone", async () => {
  const markedAs = async (marking) => copyForMailing((await runOn(example, "solve", { marking })).bytes);
  const { bytes, notes } = await markedAs("CUI - POC MAJ Tobiah Quillfeather");
  expect(textIn(bytes)).not.toContain("Quillfeather");
  expect(notes[0]).toMatch(/^The copy has no marking/);
  expect((await markedAs("CUI")).notes[0]).toBe(NOTHING);
});
