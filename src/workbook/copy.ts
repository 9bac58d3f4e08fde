import { parseNumber } from "./numbers.ts";
import type { Cell, Sheet } from "./sheet.ts";
import type { Grid, Value } from "./workbook.ts";

/** A CSV file, which has a decimal `mark`, holds its numbers as text, so they are parsed. */
function cellOf(value: Value, mark: Grid["decimalMark"]): Cell {
  if (typeof value === "object") return { value: value.error };
  if (typeof value === "boolean") return { value: String(value).toUpperCase() };
  if (typeof value !== "string" || !mark) return { value };
  const number = parseNumber(value, mark);
  // Codes such as 070, 65E1 and 1.10 would not come back as typed.
  const isCode = /^\s*(0\d|\d+e\d|[1-9]\d*\.[1-9]0\s*$|\D*$)/i.test(value) || value.length > 24;
  if (typeof number !== "object" || isCode) return value === "" ? {} : { value };
  return { value: number.value, format: number.percent ? "0.00%" : undefined };
}

/** The values of a sheet or a CSV file as a new sheet. Cells keep their addresses. */
export function copyOf({ sheet, rows, decimalMark }: Grid): Sheet {
  return {
    name: sheet.replace(/[[\]:*?/\\']/g, " ").slice(0, 31),
    role: "input",
    rows: Array.from(rows, (row = []) => Array.from(row, (value) => cellOf(value, decimalMark))),
    widths: [],
  };
}
