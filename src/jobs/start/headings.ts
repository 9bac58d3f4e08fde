import { amended } from "../../input/cells/amend.ts";
import { MEANINGS_LAYOUT } from "../../input/cells/meanings.ts";
import type { Inputs } from "../../input/inputs.ts";
import { inputSheet, underHeadings } from "../../input/sheets/template.ts";
import type { TableName } from "../../input/tables.ts";
import { UsageError, type Change, type Workbook } from "../../workbook/workbook.ts";

/** The change that saves the user's `meanings`, keyed by heading, on the Column Headings sheet. */
export async function savingMeanings(
  workbook: Workbook,
  { locations }: Inputs,
  table: TableName,
  meanings: Readonly<Record<string, string>>,
): Promise<Change> {
  const rows = Object.entries(meanings).map(([Heading, meaning]) => ({ Table: table, Heading, "Read as": meaning }));
  const location = locations.find((each) => each.table === "Column Headings");
  if (!location) return { sheets: [inputSheet("Column Headings", underHeadings("Column Headings", rows))] };
  const [grid] = await workbook.read([{ sheet: location.sheet }]);
  const amendment = amended(
    location,
    grid,
    MEANINGS_LAYOUT,
    rows.map((values) => ({ values })),
  );
  if (amendment) return amendment.change;
  throw new UsageError(
    `The sheet "${location.sheet}" lacks the headings ${MEANINGS_LAYOUT.required.join(", ")}. Add them, or rename it.`,
  );
}
