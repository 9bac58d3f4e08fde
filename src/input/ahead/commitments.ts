import { cellAt, isDecided, type Corps, type Place } from "../../model/corps.ts";
import { GRADES } from "../../model/grades.ts";
import { COMMITMENTS, type Commitment, type PlaceCommitment } from "../../model/years-ahead.ts";
import type { Codes } from "../cells/codes.ts";
import { headerIfOurs } from "../cells/header.ts";
import { dataRows } from "../cells/rows.ts";
import type { Row } from "../cells/row.ts";
import { checkTotalRows } from "../cells/totals.ts";
import type { View } from "../cells/view.ts";
import { wordOf } from "../cells/words.ts";

const SYNONYMS: Readonly<Record<Commitment["what"], RegExp>> = {
  Hire: /^(hires?|accessions?)$/,
  Promote: /^promot(e|ions?)$/,
  Lose: /^(lose|loss|losses|retire|retirements?)$/,
  Award: /^(awards?|scholarships?)$/,
};

/** The entry point or board that a row refers to. Year may be blank if the AOC and grade have only one. */
function moveIn(row: Row, moves: readonly Place[], { aoc, grade }: Omit<Place, "year">, noun: string, table: string) {
  const candidates = [...moves.entries()].filter(([, move]) => move.aoc === aoc && move.grade === grade);
  if (candidates.length === 0)
    return row.refuse(
      "Grade",
      `That AOC has no ${noun} into ${GRADES[grade]}. Correct the grade, or add one to ${table}.`,
    );
  const year = row.isBlank("Year") && candidates.length === 1 ? candidates[0][1].year : row.year();
  const found = candidates.find(([, move]) => move.year === year);
  if (found) return { index: found[0], year: found[1].year };
  const years = candidates.map(([, move]) => move.year).join(" or ");
  return year === undefined ? undefined : row.refuse("Year", `Enter the ${noun}'s year of service, which is ${years}.`);
}

function placeIn(row: Row, what: PlaceCommitment["what"], who: Omit<Place, "year">, { entries, boards }: Corps) {
  if (what === "Hire") return moveIn(row, entries, who, "entry point", "Accessions");
  if (what === "Lose") {
    const year = row.year();
    return year === undefined ? undefined : { index: 0, year };
  }
  const board = moveIn(row, boards, who, "board", "Promotions");
  return !board || isDecided(boards[board.index])
    ? board
    : row.refuse(
        "Grade",
        "Below MAJ a board's rate is fixed. Enter the grade promoted into, MAJ or above, or remove the row.",
      );
}

/** Rows for the same thing add up, so that a list may have one for each person. */
export function readCommitments(view: View | undefined, codes: Codes, corps: Corps): Commitment[] {
  const header = headerIfOurs(view, { required: ["Plan year", "What", "AOC", "Grade", "Number"], optional: ["Year"] });
  if (!view || !header) return [];
  const sums = new Map<string, PlaceCommitment>();
  for (const row of dataRows(view, header, {
    subject: "AOC",
    knows: codes.knows,
    writtenOnce: ["Plan year", "What"],
    totals: (totals, rows) => checkTotalRows(totals, rows, { keys: ["Number"] }),
  })) {
    const what =
      COMMITMENTS.find((each) => SYNONYMS[each].test(wordOf(row.value("What")))) ??
      row.refuse("What", `Enter one of ${COMMITMENTS.join(", ")}.`);
    const planYear = row.planYear();
    const aoc = codes.read(row);
    const grade = row.grade();
    const count = row.count("Number");
    if (count !== undefined && !Number.isInteger(count)) row.refuse("Number", "Enter a whole number of officers.");
    if (!what || what === "Award" || aoc === undefined || grade === undefined) continue;
    const place = placeIn(row, what, { aoc, grade }, corps);
    if (!place || !planYear || !count) continue;
    const key = `${planYear} ${what} ${aoc} ${grade} ${place.year}`;
    const { count: earlier = 0, cell = row.cell("Number") } = sums.get(key) ?? {};
    sums.set(key, { planYear, what, aoc, grade, ...place, count: earlier + count, cell });
  }
  const order = ({ what }: Commitment) => COMMITMENTS.indexOf(what);
  return [...sums.values()].sort((a, b) => a.planYear - b.planYear || order(a) - order(b) || cellAt(a) - cellAt(b));
}
