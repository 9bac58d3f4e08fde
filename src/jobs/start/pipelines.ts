import type { Extent } from "../../input/cells/view.ts";
import { isBlank, textOf, wordOf } from "../../input/cells/words.ts";
import type { Inputs } from "../../input/inputs.ts";
import { pipelineHeadings, templateOf } from "../../input/sheets/columns.ts";
import { locate } from "../../input/sheets/locate.ts";
import { isBlankTemplate } from "../../input/sheets/template.ts";
import { MAX_COLUMNS } from "../../model/address.ts";
import { listed } from "../../model/listed.ts";
import type { Sheet } from "../../workbook/sheet.ts";
import { findSheet, type Change, type Entry, type Grid, type Workbook } from "../../workbook/workbook.ts";
import { blankSheet, hasSourcesTable, insertion } from "./starters.ts";

// Readies a workbook for a corps with scholarships, residencies or schools. No cell that the user typed is moved.

/** Sources and Students, unless they are there already. */
async function newSheets(workbook: Workbook, inputs: Inputs): Promise<readonly Sheet[]> {
  const outline = await workbook.outline();
  const students = locate(outline, "Students");
  const hasStudents = students !== undefined && !findSheet(outline, students.sheet)?.blank;
  const { sheets = [] } = await insertion(workbook, [
    ...(hasSourcesTable(inputs) ? [] : [blankSheet("Sources", true)]),
    ...(hasStudents ? [] : [blankSheet("Students", true)]),
  ]);
  return sheets;
}

function missingHeadings({ rows }: Grid, { table, row, turned }: Extent): string[] {
  const present = turned ? rows.map((cells) => cells?.[row]) : (rows[row] ?? []);
  return pipelineHeadings(table).filter((heading) => !present.some((each) => wordOf(textOf(each)) === wordOf(heading)));
}

/** Each heading goes over the next empty column to the right of the table. */
function headingCells({ rows }: Grid, { sheet, top, row, columns }: Extent, headings: readonly string[]): Entry[] {
  const isUsed = (column: number) => rows.slice(top).some((cells) => !isBlank(cells?.[column]));
  let column = Math.max(...columns);
  return headings.map((value) => {
    do column++;
    while (isUsed(column));
    return { sheet, row, column, value };
  });
}

/** The change, and what to tell the user of it. A template that is still blank is written afresh, with its help. */
export async function addingPipelines(workbook: Workbook, inputs: Inputs): Promise<{ change: Change; notice: string }> {
  const added = await newSheets(workbook, inputs);
  const differs = ({ table }: Extent) =>
    templateOf(table, true).help !== templateOf(table, false).help || pipelineHeadings(table).length > 0;
  const extents = inputs.extents.filter(differs);
  const grids = await workbook.read(extents.map(({ sheet }) => ({ sheet })));
  const rewritten: Sheet[] = [];
  const cells: Entry[] = [];
  const leftToUser: string[] = [];
  extents.forEach((extent, at) => {
    const { table, sheet, turned } = extent;
    const { area } = inputs.locations.find((each) => each.table === table && each.sheet === sheet) ?? {};
    const headings = missingHeadings(grids[at], extent);
    const hasRoom = !turned && (!area || area.columns === MAX_COLUMNS);
    if (!area && isBlankTemplate(grids[at], table)) rewritten.push({ ...blankSheet(table, true), name: sheet });
    else if (hasRoom) cells.push(...headingCells(grids[at], extent, headings));
    else if (headings.length > 0) leftToUser.push(`Add ${listed(headings)} to the headings of ${table} yourself.`);
  });
  const widened = [...new Set(cells.map(({ sheet }) => sheet))];
  const sentences = [
    added.length > 0 && `Added ${listed(added.map(({ name }) => name))}.`,
    widened.length > 0 && `The new columns are on the right of ${listed(widened)}.`,
    ...leftToUser,
    "List any sources first, and then name them in Accessions.",
  ];
  return { change: { sheets: [...added, ...rewritten], cells }, notice: sentences.filter(Boolean).join(" ") };
}
