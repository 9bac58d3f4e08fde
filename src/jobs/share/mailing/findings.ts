import { group } from "d3-array";
import { textOf, wordOf } from "../../../input/cells/words.ts";
import { isGrade, isListOfSurnames } from "../../../input/people/names.ts";
import type { Finding, Scanner } from "../../../input/people/scan.ts";
import { isCommonWord } from "../../../input/people/vocabulary.ts";
import type { StoredCell } from "../../../workbook/xlsx/screened/cells.ts";
import { isRead, type Surveyed } from "./survey.ts";

// The cells of a sheet that hold someone's ID or name.

export interface Found {
  readonly cell: StoredCell;
  readonly finding: Finding;
}

const MONEY = /cost|budget|dollar|amount|\bpay|salar|fund|price|revenue|sales|total|\$/i;
const SSN_FORMAT = /^000\\?-00\\?-0000$/;

/** Shown as money, a share or a date, or with a fraction. */
const isMeasure = ({ type, value, format = "" }: StoredCell): boolean =>
  type === "number" && (/[,%$€£.dy]/i.test(format) || !Number.isInteger(Number(value)));

export function findingsOn(sheet: Surveyed, cells: readonly StoredCell[], scanner: Scanner): Found[] {
  const { extents, role } = sheet;
  // The nearest text above a number, and to its left, tells whether it is an amount.
  const above: (string | undefined)[] = [];
  let beside: StoredCell | undefined;
  const findingIn = (cell: StoredCell): Finding | undefined => {
    const { row, column, type, value, format } = cell;
    if (value === undefined) return undefined;
    if (type === "number" && SSN_FORMAT.test(format ?? "")) return "certain";
    // A file may spell a number as 1.400000646E9, and a format may give an ID back its zeros.
    const padding = /^0+$/.exec(format ?? "")?.[0].length ?? 0;
    const spellings = type === "number" ? [value, String(Number(value)).padStart(padding, "0")] : [value];
    const findings = [...new Set(spellings)].map(scanner.inText);
    if (findings.includes("certain")) return "certain";
    const isFigure = Number.isFinite(Number(value));
    const labels = [above[column], beside?.row === row ? beside.value : undefined];
    if (!isFigure) {
      above[column] = value;
      beside = cell;
    }
    const isUnpadded = role !== "result" && scanner.isUnpaddedId(Number(value));
    const finding = isUnpadded ? "short ID" : findings.find(Boolean);
    if (!finding || !isFigure) return finding;
    // No class is as large as an ID, and a list of students may have theirs under Number.
    const isInput = extents.some((extent) => extent.table !== "Students" && isRead(extent, row, column));
    if (isMeasure(cell) || isInput) return undefined;
    const isAmount = Number(value) % 1_000 === 0 || labels.some((label = "") => MONEY.test(label));
    // An amount of up to six digits often equals some officer's ID by chance. A longer one seldom does.
    return isAmount && (finding === "shape" || Number(value) < 1e6) ? undefined : finding;
  };
  const found = cells.flatMap((cell) => {
    const finding = findingIn(cell);
    return finding ? { cell, finding } : [];
  });
  if (role === "result") return found;
  const surnames = surnamesAmong(sheet, cells, scanner);
  return [...found, ...surnames.map((cell): Found => ({ cell, finding: "certain" }))];
}

/** Whether the next cell on either side holds a rank. Grades side by side are headings, and do not count. */
function isBesideRank({ grid }: Surveyed, { row, column, value }: StoredCell): boolean {
  const cells = grid.rows[row] ?? [];
  return [-1, 1].some((step) => {
    const neighbour = cells[column + step];
    const areBothWords = wordOf(neighbour) === "major" && isCommonWord(textOf(value));
    return isGrade(neighbour) && !isGrade(cells[column + 2 * step]) && !areBothWords;
  });
}

/** Cells that hold only a surname. Many surnames are ordinary words, so one counts only with a rank, or among others. */
function surnamesAmong(sheet: Surveyed, cells: readonly StoredCell[], scanner: Scanner): StoredCell[] {
  const named = cells.flatMap((cell) => {
    const kind = cell.type === "text" ? scanner.asName(cell.value ?? "") : undefined;
    return kind && !sheet.extents.some((extent) => isRead(extent, cell.row, cell.column)) ? { cell, kind } : [];
  });
  return [...group(named, ({ cell }) => cell.column).values()].flatMap((column) => {
    // Beside an input table, a column of stations such as Bragg and Hood would look like a list.
    const isList = sheet.role === "other" && isListOfSurnames(column.map(({ cell }) => textOf(cell.value)));
    return column.flatMap(({ cell, kind }) => (isList || kind === "ranked" || isBesideRank(sheet, cell) ? cell : []));
  });
}
