import { group, sum } from "d3-array";
import { authorizedIn, byCode, namedImmaterial, type Corps, type Positions } from "../../model/corps.ts";
import { GRADES } from "../../model/grades.ts";
import { codeReadAsNumberMessage } from "../cells/codes.ts";
import { TOP_ROWS, bestCandidate, isComplete, scoreOf } from "../cells/header.ts";
import { sumPastLimitMessage } from "../cells/totals.ts";
import type { View } from "../cells/view.ts";
import { aocBehindNumber, aocInPositionCode, codeKey, inWords } from "../cells/words.ts";
import { MAX_AOCS, MAX_OFFICERS } from "../tables.ts";
import { GRADES_ALONE, GRID, gridLines } from "./grid.ts";
import { aocOf, seemsImmaterial, type ReferencedCodes } from "./kinds.ts";
import { tooManyAocs, type Line } from "./line.ts";
import { LIST, OUTLINE, isOutline, listLines, outlineLines } from "./list.ts";

export type Authorizations = Pick<Corps, "specialties" | "immaterial">;

/** Detects the layout, and reads it. Grades may run across, run down, or be a column of a list. */
function linesIn(view: View, mentions: ReferencedCodes): Line[] | undefined {
  const across = bestCandidate(view, [GRID, GRADES_ALONE]);
  if (across && isComplete(across)) return gridLines(view, across, mentions);
  const list = bestCandidate(view, [LIST]);
  if (isComplete(list)) return listLines(view, list);
  const outline = bestCandidate(view, [OUTLINE]);
  if (outline && isOutline(outline)) return outlineLines(view, outline);
  const down = view.rows.length < TOP_ROWS ? bestCandidate(view.turn(), [GRADES_ALONE]) : undefined;
  // A list with unrecognised headings repeats each grade down one column, and must not pass for a transposed grid.
  const transposed = down && down.headings.length < 2 * scoreOf(down) && scoreOf(down) > scoreOf(across);
  const grid = transposed ? down : across;
  const grades = grid?.headings.filter(({ key }) => GRADES.some((grade) => grade === key)).length ?? 0;
  return grid && grades > 1 ? gridLines(view, grid, mentions) : listLines(view, list);
}

function sumLines(code: string, lines: readonly Line[]): Positions {
  const [{ row }] = lines;
  return {
    code,
    position: row.index,
    authorized: GRADES.map((_, grade) => sum(lines, ({ counts }) => counts[grade])),
    codeCell: row.cell("AOC"),
    gradeCells: GRADES.map((_, grade) => lines.find(({ cells }) => cells[grade])?.cells[grade] ?? row.cell("AOC")),
  };
}

/** Checks the sums, which may pass the limit even though no single line does. */
function checkSize(view: View, { code, authorized, gradeCells }: Positions): void {
  authorized.forEach((count, grade) => {
    if (count > MAX_OFFICERS) view.error(sumPastLimitMessage(`${code}, ${GRADES[grade]}`, count), gradeCells[grade]);
  });
}

/** Whether the Kind column calls a code immaterial on any of its lines. Lines that disagree are refused. */
function kindOf(lines: readonly Line[]): boolean | undefined {
  const [first, ...others] = lines.filter(({ immaterial }) => immaterial !== undefined) as (Line | undefined)[];
  const conflicting = others.find((line) => line?.immaterial !== first?.immaterial);
  if (first)
    conflicting?.row.refuse(
      "Kind",
      "An earlier line gives this code another. Make them the same.",
      first.row.cell("Kind"),
    );
  return first?.immaterial;
}

function warnOfPositionCodes(view: View, lines: readonly Line[], mentions: ReferencedCodes): void {
  const positionLines = lines.filter(({ code }) => aocOf(code, mentions) !== code && !/^...[ -]?00$/.test(code));
  if (positionLines.length === 0) return;
  const read = [...new Set(positionLines.map(({ code }) => `${code} as ${aocOf(code, mentions)}`))];
  const remedy = "To plan one on its own, name it in Accessions or Transfers.";
  view.warn(
    `is a position code, and counts under its AOC: ${inWords(read)}. ${remedy}`,
    positionLines[0].row.cell("AOC"),
  );
}

function warnOfNumbers(view: View, lines: readonly Line[], mentions: ReferencedCodes): void {
  const amongArmyCodes = lines.some(({ code }) => aocInPositionCode(code) !== undefined);
  for (const { code, row } of lines) {
    const aoc = aocBehindNumber(code);
    if (aoc && !mentions.has(code) && (amongArmyCodes || mentions.has(aoc)))
      view.warn(codeReadAsNumberMessage(aoc), row.cell("AOC"));
  }
}

function warnOfInferred(view: View, inferred: readonly Positions[]): void {
  if (inferred.length === 0) return;
  const codes = inWords(
    inferred.map(({ code }) => code),
    12,
  );
  const positions = sum(inferred, (each) => authorizedIn(each, "Total")).toLocaleString("en-US");
  const have = inferred.length > 1 ? "have" : "has";
  const their = inferred.length > 1 ? "their" : "its";
  view.warn(
    `lists ${codes}, which ${have} no entry point, transfer or rates. So ${their} positions (${positions}) are taken to be immaterial: any AOC may fill them. To settle it, add a column headed Kind, and enter AOC or Immaterial there.`,
    ...inferred.slice(0, 20).map(({ codeCell }) => codeCell),
  );
}

export function readAuthorizations(view: View | undefined, mentions: ReferencedCodes): Authorizations | undefined {
  const lines = view && linesIn(view, mentions);
  if (!lines) return undefined;
  warnOfPositionCodes(view, lines, mentions);
  warnOfNumbers(view, lines, mentions);
  const listed = [...group(lines, ({ code }) => codeKey(aocOf(code, mentions)))]
    .sort(([a], [b]) => byCode(a, b))
    .map(([, aocLines]) => {
      const positions = sumLines(aocOf(aocLines[0].code, mentions), aocLines);
      checkSize(view, positions);
      const { code } = positions;
      const declared = kindOf(aocLines) ?? (namedImmaterial(code) || undefined);
      const inferred =
        declared === undefined && authorizedIn(positions, "Total") > 0 && seemsImmaterial(code, mentions);
      return { positions, inferred, immaterial: declared ?? inferred };
    });
  const positionsWhere = (test: (each: (typeof listed)[number]) => boolean) =>
    listed.filter(test).map(({ positions }) => positions);
  const specialties = positionsWhere(({ immaterial }) => !immaterial);
  if (specialties.length > MAX_AOCS) return tooManyAocs(view);
  warnOfInferred(
    view,
    positionsWhere(({ inferred }) => inferred),
  );
  if (specialties.length === 0) {
    const message = "starts a table that lists no AOC. Add a row for each AOC, with its positions by grade.";
    return view.report("error", message, [view.corner], { unfilled: lines.length === 0 || undefined });
  }
  return { specialties, immaterial: positionsWhere(({ immaterial }) => immaterial) };
}
