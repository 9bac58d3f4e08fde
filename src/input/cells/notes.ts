import { headerOf, type Header } from "./header.ts";
import type { Layout } from "./headings.ts";
import { dataRows } from "./rows.ts";
import type { Row } from "./row.ts";
import type { View } from "./view.ts";
import { textOf } from "./words.ts";

// A heading that earlier releases did not read may already stand over a column of the user's own notes.

/** The heading for a column that is added beside notes which have its usual one. */
export const addedHeading = (key: string): string => `${key} (OFM)`;

interface Trial {
  readonly header: Header;
  readonly column: number;
  readonly heading: string;
  readonly rows: readonly Row[];
}

/** The table's rows, read without reporting anything. Nothing, unless it has the column `key`. */
export function trialRows(view: View, layout: Layout, key: string): Trial | undefined {
  const trial = view.trial();
  const header = headerOf(trial, [layout]);
  const column = header?.columns.get(key);
  if (!header || column === undefined) return undefined;
  const rows = dataRows(trial, header, { subject: layout.required[0] });
  return { header, column, heading: textOf(view.row(header.row)[column]), rows };
}

export function warnOfNotes(view: View, { header, column, rows }: Trial, remedy: string): void {
  for (const { index } of rows) view.take(view.cell(index, column));
  view.warn(`heads a column that is taken for notes, and is not read. ${remedy}`, view.cell(header.row, column));
}
