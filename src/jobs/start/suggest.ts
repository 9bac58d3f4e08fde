import { GRID } from "../../input/authorizations/grid.ts";
import { LIST } from "../../input/authorizations/list.ts";
import { bestCandidate, isComplete, scoreOf } from "../../input/cells/header.ts";
import { View } from "../../input/cells/view.ts";
import type { Inputs } from "../../input/inputs.ts";
import { ROSTER } from "../../input/rosters/roster.ts";
import type { Outline, Workbook } from "../../workbook/workbook.ts";

export type Extract = "Authorizations" | "History";

/** The sheets that no table uses yet, and the first of them that has each extract's headings. */
export interface Suggestions extends Partial<Record<Extract, string>> {
  readonly free: readonly string[];
}

const TOP_ROWS = 30;

export async function suggestSheets(workbook: Workbook, outline: Outline, { locations }: Inputs): Promise<Suggestions> {
  const free = outline.sheets.flatMap(({ name, ours, blank, hidden }) =>
    ours || blank || hidden || locations.some(({ sheet }) => sheet === name) ? [] : name,
  );
  const grids = await workbook.read(free.map((sheet) => ({ sheet, rows: TOP_ROWS })));
  const views = grids.map((grid) => new View({ table: "History", sheet: grid.sheet }, grid));
  const isRoster = (view: View) => {
    const candidate = bestCandidate(view, [ROSTER]);
    return scoreOf(candidate) > 2 && candidate?.headings.some(({ key }) => key === "ID" || key === "FY");
  };
  const hasPositions = (view: View) => !isRoster(view) && isComplete(bestCandidate(view, [GRID, LIST]));
  return {
    free,
    History: views.find(isRoster)?.location.sheet,
    Authorizations: views.find(hasPositions)?.location.sheet,
  };
}
