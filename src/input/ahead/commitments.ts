import { cellAt, isDecided, type Corps, type Move, type SourcePlace } from "../../model/corps.ts";
import { GRADES } from "../../model/grades.ts";
import { entriesFrom } from "../../model/pipeline.ts";
import { COMMITMENTS, COMMITMENT_RULES, type Commitment, type PlaceCommitment } from "../../model/years-ahead.ts";
import { meansAll, type Codes } from "../cells/codes.ts";
import { bestCandidate, headerIfOurs } from "../cells/header.ts";
import type { Layout } from "../cells/headings.ts";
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

const LAYOUT: Layout = {
  required: ["Plan year", "What", "AOC", "Grade", "Number"],
  optional: ["Year"],
  seldom: ["Rule"],
};
const AWARDS_ONLY: Layout = { required: ["Plan year", "What", "Source", "Number"], seldom: ["Rule"] };

/** A message about a source with no entry point shows no more than this many of those that have no source. */
const MOST_ENTRIES_NAMED = 3;

type Who = Omit<SourcePlace, "year">;

/** The entry point or board that a row refers to. Year may be blank if those of the AOC and grade have only one. */
function moveIn(
  row: Row,
  moves: readonly (Move & SourcePlace)[],
  { aoc, grade, source }: Who,
  noun: string,
  table: string,
) {
  const inGrade = [...moves.entries()].filter(([, move]) => move.aoc === aoc && move.grade === grade);
  if (inGrade.length === 0)
    return row.refuse(
      "Grade",
      `That AOC has no ${noun} into ${GRADES[grade]}. Correct the grade, or add one to ${table}.`,
    );
  const candidates = inGrade.filter(([, move]) => source === undefined || move.source === source);
  if (candidates.length === 0)
    return row.refuse(
      "Source",
      `That AOC has no ${noun} into ${GRADES[grade]} from it. Correct the source, or add one to ${table}.`,
      ...inGrade.flatMap(([, move]) => move.cells),
    );
  const years = [...new Set(candidates.map(([, move]) => move.year))];
  const year = row.isBlank("Year") && years.length === 1 ? years[0] : row.year();
  const found = candidates.find(([, move]) => move.year === year);
  if (found) return { index: found[0], year: found[1].year };
  if (year === undefined) return undefined;
  return row.refuse("Year", `Enter the ${noun}'s year of service, which is ${years.join(" or ")}.`);
}

function placeIn(row: Row, what: PlaceCommitment["what"], who: Who, { entries, boards }: Corps) {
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

/** Boards and known losses do not see source, so only a hire keeps the one that its row names. */
function sourceIn(row: Row, what: Commitment["what"] | undefined, codes: Codes): Pick<Who, "source"> | undefined {
  const from = codes.readSource(row);
  if (what === "Hire" || from?.source === undefined) return from;
  if (what)
    row.view.warn(
      "has no effect: a promotion or a loss is of officers from every source. Clear it.",
      row.cell("Source"),
    );
  return {};
}

function officersIn(row: Row, what: PlaceCommitment["what"] | undefined, codes: Codes, corps: Corps) {
  const aoc = codes.read(row);
  const from = sourceIn(row, what, codes);
  const grade = row.grade();
  if (!what || aoc === undefined || !from || grade === undefined) return undefined;
  const place = placeIn(row, what, { aoc, grade, ...from }, corps);
  return place && { what, aoc, grade, ...from, ...place };
}

function awardsIn(row: Row, codes: Codes, corps: Corps) {
  if (!codes.sources) return row.refuse("What", "An award is a source's. Add a Sources table, or remove the row.");
  const source = codes.readOneSource(row);
  for (const key of ["AOC", "Grade", "Year"].filter((each) => !row.isBlank(each) && !meansAll(row.value(each))))
    row.view.warn("has no effect: an award is its source's, and is placed only on arrival. Clear it.", row.cell(key));
  if (source === undefined) return undefined;
  if (entriesFrom(corps, source).length > 0) return { what: "Award", source } as const;
  const lacking = corps.entries.filter((entry) => entry.source === undefined).slice(0, MOST_ENTRIES_NAMED);
  return row.refuse(
    "Source",
    "No entry point is from that source. Add one to Accessions, or remove the row.",
    ...lacking.flatMap(({ cells }) => cells),
  );
}

function whatIn(row: Row, codes: Codes): Commitment["what"] | undefined {
  const choices = COMMITMENTS.filter((what) => what !== "Award" || codes.sources);
  const what = COMMITMENTS.find((each) => SYNONYMS[each].test(wordOf(row.value("What"))));
  return what ?? row.refuse("What", `Enter one of ${choices.join(", ")}.`);
}

function layoutOf(view: View, codes: Codes): Layout {
  const layout = codes.withSource(LAYOUT);
  const lacksPlace = codes.sources && bestCandidate(view, [layout])?.missing.join() === "AOC,Grade";
  return lacksPlace ? AWARDS_ONLY : layout;
}

const cellOrNone = (commitment: Commitment): number => (commitment.what === "Award" ? -1 : cellAt(commitment));

/** Rows for the same thing add up, so that a list may have one for each person. */
export function readCommitments(view: View | undefined, codes: Codes, corps: Corps): Commitment[] {
  const header = view && headerIfOurs(view, layoutOf(view, codes));
  if (!view || !header) return [];
  const rows = dataRows(view, header, {
    subject: header.columns.has("AOC") ? "AOC" : "Source",
    knows: (text) => codes.knows(text) || codes.findSource(text) !== undefined,
    writtenOnce: ["Plan year", "What"],
    totals: (totals, rows) => checkTotalRows(totals, rows, { keys: ["Number"] }),
  });
  codes.warnOfUnreadSources(rows);
  const sums = new Map<string, Commitment>();
  for (const row of rows) {
    const what = whatIn(row, codes);
    const planYear = row.planYear();
    const subject = what === "Award" ? awardsIn(row, codes, corps) : officersIn(row, what, codes, corps);
    const count = row.count("Number");
    if (count !== undefined && !Number.isInteger(count))
      row.refuse("Number", `Enter a whole number of ${what === "Award" ? "awards" : "officers"}.`);
    const typed = COMMITMENT_RULES.find((each) => wordOf(each) === wordOf(row.value("Rule")));
    const rule = typed === "At least" ? undefined : typed;
    if (!subject || !planYear || count === undefined || (count === 0 && !rule)) continue;
    const commitment = { planYear, ...subject, count, rule, cell: row.cell("Number") };
    const key = `${planYear} ${what} ${cellOrNone(commitment)} ${subject.source} ${rule}`;
    const earlier = sums.get(key);
    sums.set(key, earlier ? { ...earlier, count: earlier.count + count } : commitment);
  }
  const order = ({ what }: Commitment) => COMMITMENTS.indexOf(what);
  return [...sums.values()].sort(
    (a, b) =>
      a.planYear - b.planYear ||
      order(a) - order(b) ||
      cellOrNone(a) - cellOrNone(b) ||
      (a.source ?? -1) - (b.source ?? -1),
  );
}
