import { contains } from "../../model/address.ts";
import { isFullyWritten, sameName, type Grid } from "../../workbook/workbook.ts";
import type { Problems } from "../problems.ts";
import type { Location } from "../sheets/locate.ts";
import { REQUIRED_TABLES } from "../tables.ts";
import { View, type Meanings } from "./view.ts";
import { isBlank } from "./words.ts";

function warnOfOldValues(view: View): void {
  const { area, sheet } = view.location;
  const formula = view.grid.unrefreshed?.find(({ row, column }) => !area || contains(area, row, column));
  if (!formula) return;
  view.warn(
    "is a formula, and the workbook is set to calculate manually, so the table's values may be out of date. In Excel, choose Formulas > Calculation Options > Automatic, and save.",
    { sheet, row: formula.row, column: formula.column },
  );
}

/** A view of a location's cells. Undefined if they were not read, are only partly written, or are empty. */
export function viewOf(
  location: Location,
  grids: readonly Grid[],
  problems: Problems,
  meanings?: Meanings,
): View | undefined {
  const grid = grids.find(({ sheet }) => sameName(sheet, location.sheet));
  if (!grid) return undefined;
  const view = new View(location, grid, problems, meanings);
  if (grid.tooLong) return view.refuseAsTooLong();
  if (!isFullyWritten(grid))
    return view.error("says that this sheet was only partly written. Insert or adopt it again.", view.cell(0, 0));
  if (!view.rows.some((cells) => cells?.some((value) => !isBlank(value)))) {
    if (location.standsIn && location.table !== "Authorizations") return undefined;
    const required = REQUIRED_TABLES.includes(location.table);
    const message = `starts a table that is empty${required ? ". Fill it in" : ", so there is taken to be none. Fill it in, or remove it"}.`;
    return view.report(required ? "error" : "warning", message, [view.corner], { unfilled: true });
  }
  warnOfOldValues(view);
  return view;
}
