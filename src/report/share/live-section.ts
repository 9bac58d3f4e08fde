import type { Plan } from "../../analysis/plan/plan.ts";
import type { Corps } from "../../model/corps.ts";
import type { Rule } from "../../model/rules.ts";
import type { Cell } from "../../workbook/sheet.ts";
import type { Heading } from "../page.ts";
import { OFFICERS, excelFormat, type NumberFormat } from "../table.ts";
import type { LiveFlow, formulasOf } from "./live-flow.ts";
import type { Contents, Layout } from "./live-layout.ts";

// What every section of the live model's sheet is made from.

export interface LiveModel extends Contents, Pick<Plan, "force" | "objective"> {
  readonly corps: Corps;
  readonly cost: number | undefined;
  readonly rules: readonly Rule[];
  readonly at: Layout;
  readonly flow: LiveFlow;
  readonly formulas: ReturnType<typeof formulasOf>;
}

/** Not a `Table`, because its cells are formulas, which point at the positions that `layoutOf` gives. */
export interface Section {
  readonly title: string;
  readonly columns: readonly Heading[];
  readonly rows: readonly Cell[][];
}

export const calculated = (formula: string, value: number, format: NumberFormat = OFFICERS): Cell => ({
  formula,
  value,
  format: excelFormat(format),
});

export const given = (value: number | undefined, format: NumberFormat = OFFICERS): Cell => ({
  value,
  format: excelFormat(format),
});

export const numbers = (...headings: (string | number)[]): Heading[] =>
  headings.map((heading) => ({ heading, format: OFFICERS }));
