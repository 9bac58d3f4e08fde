import type { Grid, Value } from "../../workbook/workbook.ts";
import { textOf, wordOf } from "../cells/words.ts";
import { remembered } from "../rosters/roster.ts";
import { THING } from "./headings.ts";
import { SHORTEST_LIST, isGrade, nameShapeOf, type NameShape } from "./names.ts";

// Names under a heading that is not known, or under none. They are found by their shape.

/** Titles and places have the shape of names too. */
const HEADS_THINGS = new RegExp(`(${THING}|title|description|location|installation|post|reason|status)s?(name)?$`);

interface Column {
  /** Its different texts in the rows that have a grade. */
  readonly besideGrades: Set<string>;
  /** The last text above those. */
  heading?: string;
}

/**
 * "Smith, John A" is a name anywhere. "Smith, John" and "John Smith" are names if they make up most of a column
 * beside grades. `skips` marks the cells that are not looked at.
 */
export function unlistedNames(
  { rows }: Grid,
  skips: (row: number, column: number) => boolean,
): { name: string; shape: NameShape }[] {
  const shapeOf = remembered((value: Value) => nameShapeOf(textOf(value)));
  const holdsGrade = remembered(isGrade);
  const names = new Set<string>();
  const columns: (Column | undefined)[] = [];
  rows.forEach((cells = [], row) => {
    const hasGrade = cells.some((value) => typeof value === "string" && holdsGrade(value));
    cells.forEach((value, at) => {
      if (typeof value !== "string" || skips(row, at)) return;
      if (shapeOf(value) === "with initial") names.add(value);
      columns[at] ??= { besideGrades: new Set() };
      const column = columns[at];
      if (hasGrade) column.besideGrades.add(value);
      else if (column.besideGrades.size === 0) column.heading = value;
    });
  });
  for (const column of columns) {
    if (!column || HEADS_THINGS.test(wordOf(column.heading))) continue;
    const shaped = [...column.besideGrades].filter(shapeOf);
    const isEnough = shaped.length >= SHORTEST_LIST || shaped.some((name) => shapeOf(name) !== "first last");
    if (isEnough && 2 * shaped.length >= column.besideGrades.size) for (const name of shaped) names.add(name);
  }
  return [...names].map((name) => ({ name: textOf(name), shape: shapeOf(name) as NameShape }));
}
