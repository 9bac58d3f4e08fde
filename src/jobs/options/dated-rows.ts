import { sum } from "d3-array";
import { FISCAL_YEAR, yearLabel } from "../../input/ahead/calendar.ts";
import type { Amendment } from "../../input/cells/amend.ts";
import type { Inputs } from "../../input/inputs.ts";
import type { TableName } from "../../input/tables.ts";
import { named, ownerOf, type Bounds } from "../../model/corps.ts";
import { GRADES } from "../../model/grades.ts";
import { isAboutSame, type YearsAhead } from "../../model/option.ts";
import { toExcelPrecision } from "../../workbook/numbers.ts";
import { exactText } from "../../report/options/describe.ts";
import { figure, money, officersOf } from "../../report/words.ts";
import { exactRow, type ExactNumber } from "../year/commitments.ts";

// The rows that an option adds to the dated tables, or changes there.

export interface RowEdit extends Amendment {
  /** What the row then says. */
  readonly text: string;
}

const boundsOf = ({ min, max }: Bounds) => ({ ...(min > 0 && { Min: min }), ...(max < Infinity && { Max: max }) });

const added = <Row>(before: readonly Row[] = [], after: readonly Row[] = []): Row[] =>
  after.filter((row) => !before.includes(row));

export function rowEdits(inputs: Inputs, ahead: YearsAhead): [TableName, RowEdit[]][] {
  const { corps, fiscalYear } = inputs;
  const yearOf = (planYear = 0) => yearLabel(fiscalYear + planYear);
  /** A row that is there already keeps the cells that say what it is about. */
  const edit = (
    row: number | undefined,
    planYear: number | undefined,
    about: Amendment["values"],
    numbers: Amendment["values"],
    text: string,
  ) => ({
    row,
    values: row === undefined ? { [FISCAL_YEAR]: yearOf(planYear), ...about, ...numbers } : numbers,
    text: `from ${yearOf(planYear)}, ${text}`,
  });
  const positions = added(inputs.futureAuthorizations, ahead.futureAuthorizations).map((row) => {
    const { code, planYear, scenario, authorized } = row;
    const old = inputs.futureAuthorizations.find(
      (each) => each.code === code && each.planYear === planYear && each.scenario === scenario,
    );
    const counts = Object.fromEntries(GRADES.map((grade, at) => [grade, toExcelPrecision(authorized[at])]));
    const text = `${code} has ${figure(sum(authorized))} positions${scenario === undefined ? "" : ` in "${scenario}"`}`;
    return edit(old?.gradeCells[0].row, planYear, { AOC: code, ...(scenario && { Future: scenario }) }, counts, text);
  });
  const resources = added(corps.resources, ahead.corps.resources).map((row) => {
    const { resource, planYear, max } = row;
    const old = corps.resources?.find((each) => each.resource === resource && each.planYear === planYear);
    const text =
      resource === "Budget" ? `the budget is ${money(max)}` : `at most ${figure(max)} ${resource.toLowerCase()} a year`;
    return edit(old?.maxCell.row, planYear, { Resource: resource }, boundsOf(row), text);
  });
  const limits = added(corps.datedLimits, ahead.corps.datedLimits).map((row) => {
    const { aoc, band, planYear, min } = row;
    const old = corps.datedLimits?.find((each) => each.aoc === aoc && each.band === band && each.planYear === planYear);
    const text = `at least ${figure(min)} ${officersOf(band, aoc === undefined ? undefined : ownerOf(corps, row))}`;
    return edit(old?.minCell.row, planYear, { AOC: ownerOf(corps, row), Grade: band }, boundsOf(row), text);
  });
  const commitments = added(inputs.commitments, ahead.commitments).map((row): RowEdit => {
    const { count, planYear } = row;
    const old = inputs.commitments.find((each) => each.rule === "Exactly" && isAboutSame(each, row));
    const about = row.what === "Award" ? { source: corps.sources?.[row.source].name } : named(corps, row);
    const number = { ...about, what: row.what as ExactNumber["what"], count };
    return {
      row: old?.cell.row,
      values: old ? { Number: count } : exactRow(number, fiscalYear + planYear, inputs),
      text: `in ${yearOf(planYear)}, exactly ${exactText({ subject: row, amount: count }, corps)}`,
    };
  });
  const all: [TableName, RowEdit[]][] = [
    ["Future Authorizations", positions],
    ["Resources", resources],
    ["Limits", limits],
    ["Commitments", commitments],
  ];
  return all.filter(([, edits]) => edits.length > 0);
}
