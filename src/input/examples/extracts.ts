import { randomLcg } from "d3-random";
import { GRADES, MAJ, USUAL_YEARS } from "../../model/grades.ts";
import type { Cell, Sheet } from "../../workbook/sheet.ts";
import type { Entries } from "../sheets/template.ts";
import type { TableName } from "../tables.ts";
import { example } from "./specialist-corps.ts";

// Invented extracts: the Specialist Corps' positions as a document, and six rosters of officers drawn at its fitted rates.

const CODES: Readonly<Record<string, string>> = {
  OT: "65A",
  PT: "65B",
  CD: "65C",
  PA: "65D",
  SPIMM: "65X",
  AMIMM: "05A",
};
const HIRES = [8, 21, 10, 80, 6];
const FIRST_ROSTER = 2020;
const LAST_ROSTER = 2025;
const UNITS = 6;

const entriesOf = (name: TableName): Entries => example.find(({ table }) => table === name)?.entries ?? [];

function documentLines(): Entries {
  const lines = entriesOf("Authorizations").flatMap(([aoc = "", ...counts]) =>
    counts.flatMap((count, grade) =>
      Array.from({ length: UNITS }, (_, unit) => ({
        unit,
        code: aoc in CODES ? `${CODES[aoc]}00` : aoc,
        grade,
        positions: Math.floor((Number(count) + unit) / UNITS),
      })),
    ),
  );
  return lines
    .filter(({ positions }) => positions > 0)
    .sort((a, b) => a.unit - b.unit)
    .map(({ unit, code, grade, positions }) => [`WZZ${unit}AA`, code, `O${grade + 1}`, positions]);
}

interface Officer {
  readonly id: string;
  readonly aoc: string;
  readonly grade: number;
  readonly year: number;
  readonly since: string;
}

const MONTHS = ["JAN", "FEB", "MAR", "APR", "MAY", "JUN", "JUL", "AUG"];

function rosterRows(): Entries {
  const random = randomLcg(0.65);
  const rowFor = (name: TableName) => {
    const rows = new Map(entriesOf(name).map((row) => [`${row[0]} ${row[1]}`, row]));
    return (aoc: string, grade: number) => rows.get(`${aoc} ${GRADES[grade]}`) ?? [];
  };
  const boardFor = rowFor("Promotions");
  const ratesFor = rowFor("Continuation");
  const servesOn = (officer: Officer): Officer[] => {
    const year = officer.year + 1;
    const [, , boardYear, fixed, , , , , today = fixed] = boardFor(officer.aoc, officer.grade + 1);
    const grade = officer.grade + Number(boardYear === year && random() < Number(today));
    const rate = grade > officer.grade && grade >= MAJ ? 1 : Number(ratesFor(officer.aoc, grade)[year + 1] ?? 0);
    return random() < rate ? [{ ...officer, grade, year }] : [];
  };
  const rows: Entries[number][] = [];
  let officers: Officer[] = [];
  let serial = 0;
  for (let fiscalYear = FIRST_ROSTER - USUAL_YEARS; fiscalYear <= LAST_ROSTER; fiscalYear++) {
    const hired = entriesOf("Accessions").flatMap(([aoc, grade, year], at) =>
      Array.from({ length: Math.round(HIRES[at] * (0.85 + 0.3 * random())) }, () => ({
        id: `INV${String(++serial).padStart(6, "0")}`,
        aoc: String(aoc),
        grade: GRADES.findIndex((name) => name === grade),
        year: Number(year),
        since: `15-${MONTHS[serial % MONTHS.length]}-${String(fiscalYear + 1 - Number(year)).slice(2)}`,
      })),
    );
    officers = [...officers.flatMap(servesOn), ...hired];
    if (fiscalYear < FIRST_ROSTER) continue;
    for (const { id, aoc, grade, since } of officers)
      rows.push([`30-SEP-${fiscalYear % 100}`, id, CODES[aoc], GRADES[grade], since]);
  }
  return rows;
}

function extract(name: string, title: string, headings: readonly string[], entries: Entries): Sheet {
  const top: Cell[][] = [
    [{ value: title, look: "section" }],
    [],
    headings.map((value) => ({ value, look: "heading" })),
  ];
  const rows = [...top, ...entries.map((row) => row.map((value) => ({ value })))];
  return { name, role: "input", rows, widths: headings.map(() => 16), freeze: { rows: top.length, columns: 0 } };
}

export const extracts = (): Sheet[] => [
  extract(
    "Authorizations",
    "INVENTED authorization document: no real units",
    ["UIC", "POSCO", "GRADE", "AUTH"],
    documentLines(),
  ),
  extract(
    "Roster History",
    "INVENTED year-end rosters: no real people",
    ["SNAPSHOT_DT", "EMPLID", "PAOC", "RANK", "BASD"],
    rosterRows(),
  ),
];
