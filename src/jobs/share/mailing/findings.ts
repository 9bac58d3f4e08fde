import { group } from "d3-array";
import type { Finding, Scanner } from "../../../input/people/scan.ts";
import type { StoredCell } from "../../../workbook/xlsx/screened/cells.ts";
import { isRead, type Surveyed } from "./survey.ts";

// The cells of a sheet that hold someone's ID or name.

export interface Found {
  readonly cell: StoredCell;
  readonly finding: Finding;
}

/** With this many numbers in the shape of IDs, or surnames in a column, a sheet lists people. */
export const A_LIST = 3;

const MONEY = /cost|budget|dollar|amount|\bpay|salar|fund|price|revenue|sales|total|\$/i;
const SSN_FORMAT = /^000\\?-00\\?-0000$/;

/** Shown as money, a share or a date, or with a fraction. */
const isMeasure = ({ type, value, format = "" }: StoredCell): boolean =>
  type === "number" && (/[,%$€£.dy]/i.test(format) || !Number.isInteger(Number(value)));

export function findingsOn({ extents, role }: Surveyed, cells: readonly StoredCell[], scanner: Scanner): Found[] {
  // The latest words in each column, and in this row: what a number there is likely to be.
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
    const finding = findings.find(Boolean);
    if (!finding || !isFigure) return finding;
    if (isMeasure(cell) || extents.some((extent) => isRead(extent, row, column))) return undefined;
    const isAmount = Number(value) % 1_000 === 0 || labels.some((label = "") => MONEY.test(label));
    // An amount of six digits is often some officer's ID too, and one of seven seldom.
    return isAmount && (finding === "shape" || Number(value) < 1e6) ? undefined : finding;
  };
  const found = cells.flatMap((cell) => {
    const finding = findingIn(cell);
    return finding ? { cell, finding } : [];
  });
  return role === "other" ? [...found, ...namesAmong(cells, scanner)] : found;
}

/** Many surnames are ordinary words, so one counts only with its rank, or among others. */
function namesAmong(cells: readonly StoredCell[], scanner: Scanner): Found[] {
  const named = cells.flatMap((cell) => {
    const kind = cell.type === "text" ? scanner.asName(cell.value ?? "") : undefined;
    return kind ? { cell, kind } : [];
  });
  return [...group(named, ({ cell }) => cell.column).values()].flatMap((column) => {
    const isList = new Set(column.map(({ cell }) => cell.value)).size >= A_LIST;
    return column.flatMap(({ cell, kind }): Found[] =>
      isList || kind === "ranked" ? [{ cell, finding: "certain" }] : [],
    );
  });
}
