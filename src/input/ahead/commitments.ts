import type { CellRef } from "../../model/address.ts";
import { byCode, isDecided, type Corps, type Move, type SourcePlace } from "../../model/corps.ts";
import { GRADES } from "../../model/grades.ts";
import { entriesFrom } from "../../model/pipeline.ts";
import { COMMITMENTS, type Commitment, type PlaceCommitment } from "../../model/years-ahead.ts";
import { meansAll, type Codes } from "../cells/codes.ts";
import { bestCandidate, headerIfOurs } from "../cells/header.ts";
import type { Layout } from "../cells/headings.ts";
import { dataRows } from "../cells/rows.ts";
import type { Row } from "../cells/row.ts";
import { checkTotalRows } from "../cells/totals.ts";
import type { View } from "../cells/view.ts";
import { wordOf } from "../cells/words.ts";
import { DATES, FISCAL_YEAR, dateKeyOf, type Calendar } from "./calendar.ts";
import { cellOrNone, checkContradictions, ruleIn, withRule, type Typed } from "./commitment-rules.ts";

const SYNONYMS: Readonly<Record<Commitment["what"], RegExp>> = {
  Hire: /^(hires?|accessions?)$/,
  Promote: /^promot(e|ions?)$/,
  Lose: /^(lose|loss|losses|retire|retirements?)$/,
  Award: /^(awards?|scholarships?)$/,
};

const LAYOUT: Layout = { required: [FISCAL_YEAR, "What", "AOC", "Grade", "Number"], optional: ["Year"] };
const AWARDS_ONLY: Layout = { required: [FISCAL_YEAR, "What", "Source", "Number"] };

/** A message about a source with no entry point shows no more than this many of those that have no source. */
const MOST_ENTRIES_NAMED = 3;
const MOST_PAST_NAMED = 20;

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

/** With `onlyGrade`, a blank Grade is taken for the one grade that the AOC hires into. */
export function officersIn(
  row: Row,
  what: PlaceCommitment["what"] | undefined,
  codes: Codes,
  corps: Corps,
  onlyGrade = false,
) {
  const aoc = codes.read(row);
  const from = sourceIn(row, what, codes);
  const own = corps.entries.filter((entry) => entry.aoc === aoc && (from?.source ?? entry.source) === entry.source);
  const isImplied = onlyGrade && row.isBlank("Grade") && new Set(own.map((entry) => entry.grade)).size === 1;
  const grade = isImplied ? own[0].grade : row.grade();
  if (!what || aoc === undefined || !from || grade === undefined) return undefined;
  const place = placeIn(row, what, { aoc, grade, ...from }, corps);
  return place && { what, aoc, grade, ...from, ...place };
}

export function awardsIn(row: Row, codes: Codes, corps: Corps) {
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

function layoutOf(view: View, codes: Codes, calendar: Calendar): Layout {
  const layout = codes.withSource(LAYOUT);
  const missing = bestCandidate(view, [layout])?.missing.filter((key) => key !== FISCAL_YEAR);
  const lacksPlace = codes.sources && missing?.join() === "AOC,Grade";
  return withRule(view, calendar.layoutOf(view, lacksPlace ? AWARDS_ONLY : layout));
}

function warnOfPast(view: View, cells: readonly CellRef[], calendar: Calendar): void {
  if (cells.length === 0) return;
  const which =
    cells.length > 1 ? `is in one of ${cells.length} past commitments, which are` : "is in a past commitment, which is";
  const message = `${which} ignored: the plan starts in ${calendar.label(1)}.`;
  view.report("warning", message, cells.slice(0, MOST_PAST_NAMED), { harmless: true });
}

function commitmentIn(row: Row, planYear: number | undefined, codes: Codes, corps: Corps): Typed | undefined {
  const what = whatIn(row, codes);
  const subject = what === "Award" ? awardsIn(row, codes, corps) : officersIn(row, what, codes, corps);
  const count = row.count("Number");
  if (count !== undefined && !Number.isInteger(count))
    row.refuse("Number", `Enter a whole number of ${what === "Award" ? "awards" : "officers"}.`);
  const typed = ruleIn(row, what);
  if (!subject || !planYear || count === undefined || !typed) return undefined;
  const rule = typed === "At least" ? undefined : typed;
  return count === 0 && !rule
    ? undefined
    : { planYear, ...subject, count, rule, cell: row.cell("Number"), rows: [row] };
}

/** At least rows for the same thing add up, so that a list may have one for each person. Past rows are left out. */
export function readCommitments(view: View | undefined, codes: Codes, corps: Corps, calendar: Calendar): Commitment[] {
  const header = view && headerIfOurs(view, layoutOf(view, codes, calendar));
  if (!view || !header) return [];
  const rows = dataRows(view, header, {
    subject: header.columns.has("AOC") ? "AOC" : "Source",
    knows: (text) => codes.knows(text) || codes.findSource(text) !== undefined,
    writtenOnce: [...DATES, "What"],
    alternatives: DATES,
    totals: (totals, rows) => checkTotalRows(totals, rows, { keys: ["Number"] }),
  });
  calendar.keep(view, header, rows);
  codes.warnOfUnreadSources(rows);
  const sums = new Map<string, Typed>();
  const past: CellRef[] = [];
  for (const row of rows) {
    const planYear = calendar.planYearOf(row);
    if (planYear !== undefined && planYear <= 0) {
      // It may name an AOC or a board that is gone by now, so the rest of it is not checked.
      view.takeRow(row.index);
      past.push(row.cell(dateKeyOf(row)));
      continue;
    }
    const commitment = commitmentIn(row, planYear, codes, corps);
    if (!commitment) continue;
    const { what, source, rule, count } = commitment;
    const key = `${planYear} ${what} ${cellOrNone(commitment)} ${source} ${rule}`;
    const earlier = sums.get(key);
    if (!earlier) sums.set(key, commitment);
    else if (!rule) sums.set(key, { ...earlier, count: earlier.count + count, rows: [...earlier.rows, row] });
    else {
      const message = `(${row.about.join(", ")}) repeats an earlier ${rule} row for the same year. Such rows do not add up, so remove one.`;
      view.error(message, commitment.cell, earlier.cell);
    }
  }
  warnOfPast(view, past, calendar);
  checkContradictions([...sums.values()], corps);
  const order = ({ what }: Commitment) => COMMITMENTS.indexOf(what);
  const commitments = [...sums.values()].map(({ rows, ...commitment }): Commitment => commitment);
  return commitments.sort(
    (a, b) =>
      a.planYear - b.planYear ||
      order(a) - order(b) ||
      cellOrNone(a) - cellOrNone(b) ||
      (a.source ?? -1) - (b.source ?? -1) ||
      byCode(a.rule ?? "", b.rule ?? ""),
  );
}
