// A million roster rows as a workbook: in the clean layout, or as a personnel system exports them.
import { strToU8, zipSync } from "fflate";

const MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
const LINKS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
const GRADES = ["2LT", "1LT", "CPT", "MAJ", "LTC", "COL"];
const [OFFICERS, YEARS] = [100_000, 10];

/** Each takes an officer in a fiscal year. A date is its serial number in a date format. */
const LAYOUTS = {
  clean: {
    FY: ({ fy }) => fy,
    ID: ({ id }) => id,
    AOC: ({ aoc }) => aoc,
    Grade: ({ grade }) => GRADES[grade],
    Year: ({ fy, since }) => fy + 1 - since,
  },
  raw: {
    SNAPSHOT_DT: ({ fy }) => `30-SEP-${fy % 100}`,
    EMPLID: ({ id }) => id,
    PAOC: ({ aoc }) => `${aoc}00`,
    GRADE: ({ grade, at }) => `O${grade + 1}${grade < 3 && at % 9 === 0 ? "E" : ""}`,
    RANK: ({ grade, at }) => `${GRADES[grade]}${at % 7 === 0 ? "(P)" : ""}`,
    BASD: ({ since, at }) => ({ date: Date.UTC(since, 0, 1 + (at % 270)) / 864e5 + 25_569 }),
  },
};

export function rosterWorkbook(layout) {
  const strings = new Map();
  const cell = (value, name) => {
    if (typeof value === "object") return `<c r="${name}" s="1"><v>${value.date}</v></c>`;
    if (typeof value === "number") return `<c r="${name}"><v>${value}</v></c>`;
    if (!strings.has(value)) strings.set(value, strings.size);
    return `<c r="${name}" t="s"><v>${strings.get(value)}</v></c>`;
  };
  const rows = [];
  const add = (values) => {
    const row = rows.length + 1;
    rows.push(`<row r="${row}">${values.map((value, at) => cell(value, `${"ABCDEF"[at]}${row}`)).join("")}</row>`);
  };
  add(Object.keys(LAYOUTS[layout]));
  for (let fy = 2026 - YEARS; fy <= 2025; fy++) {
    for (let at = 0; at < OFFICERS; at++) {
      const since = 2016 - (at % 20);
      const grade = [2, 4, 11, 17, 22].filter((year) => fy + 1 - since >= year).length;
      const officer = { fy, at, since, grade, id: String(at * 7_919).padStart(10, "0"), aoc: `65${"ABCD"[at % 4]}` };
      add(Object.values(LAYOUTS[layout]).map((of) => of(officer)));
    }
  }
  const links = (...all) =>
    `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">${all.map((type) => `<Relationship Id="${type}" Type="${LINKS}/${type}" Target="/${type}.xml"/>`).join("")}</Relationships>`;
  const positions = [["AOC", ...GRADES], ...[..."ABCD"].map((letter) => [`65${letter}`, 1, 1, 1, 1, 1, 1])].map(
    (values, row) => `<row>${values.map((value, at) => cell(value, `${"ABCDEFG"[at]}${row + 1}`)).join("")}</row>`,
  );
  const sheet = (cells) => `<worksheet xmlns="${MAIN}"><sheetData>${cells.join("")}</sheetData></worksheet>`;
  const parts = {
    "_rels/.rels": links("officeDocument"),
    "_rels/officeDocument.xml.rels": links("worksheet", "positions", "styles", "sharedStrings").replace(
      "ships/positions",
      "ships/worksheet",
    ),
    "officeDocument.xml": `<workbook xmlns="${MAIN}" xmlns:r="${LINKS}"><sheets><sheet name="Roster History" r:id="worksheet"/><sheet name="Authorizations" r:id="positions"/></sheets></workbook>`,
    "worksheet.xml": sheet(rows),
    "positions.xml": sheet(positions),
    "styles.xml": `<styleSheet xmlns="${MAIN}"><cellXfs><xf numFmtId="0"/><xf numFmtId="15"/></cellXfs></styleSheet>`,
    "sharedStrings.xml": `<sst xmlns="${MAIN}">${[...strings.keys()].map((text) => `<si><t>${text}</t></si>`).join("")}</sst>`,
  };
  return zipSync(Object.fromEntries(Object.entries(parts).map(([path, xml]) => [path, strToU8(xml)])), { level: 1 });
}
