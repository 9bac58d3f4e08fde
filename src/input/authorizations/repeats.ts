import { countsOtherwise } from "../cells/headings.ts";
import { Row } from "../cells/row.ts";
import { isBlank, textOf, wordOf } from "../cells/words.ts";

// Lines of one AOC and grade are summed. These checks warn when that may count a position twice.

const SUMMARY_VALUES = /^(all|recap|summary)$/;
const VERSION_HEADINGS = /^(fy|fiscalyear|year|version|edate|ccnum)$/;

/** The columns that are not read, and so may tell one line from another. */
export function otherColumns({ view, header }: Row): number[] {
  const known = [...header.columns.values()];
  return view.row(header.row).flatMap((heading, column) => (known.includes(column) || isBlank(heading) ? [] : column));
}

/** Warns if a column shows that the table mixes several years, includes requirements, or contains its own summary. */
export function warnOfVersions(rows: readonly Row[]): void {
  if (rows.length === 0) return;
  const { view, header } = rows[0];
  for (const column of otherColumns(rows[0])) {
    const valueIn = ({ index }: Row) => view.row(index)[column];
    const filled = rows.filter((row) => !isBlank(valueIn(row)));
    const other = filled.find((row) => wordOf(valueIn(row)) !== wordOf(valueIn(filled[0])));
    const suspect = VERSION_HEADINGS.test(wordOf(view.row(header.row)[column]))
      ? other
      : other && filled.find((row) => SUMMARY_VALUES.test(wordOf(valueIn(row))) || countsOtherwise(valueIn(row)));
    if (!suspect) continue;
    const fault = `is "${textOf(valueIn(suspect)).slice(0, 30)}", and other lines differ there, yet all of them are added together.`;
    view.warn(
      `${fault} If that counts positions twice, keep only one year's authorized lines.`,
      view.cell(suspect.index, column),
    );
  }
}

/** In a list with counts, two lines that match in every other column may be one line pasted twice. */
export function warnOfDuplicates(rows: readonly Row[]): void {
  if (!rows.at(0)?.header.columns.has("Authorized")) return;
  const others = otherColumns(rows[0]);
  const seen = new Map<string, Row>();
  for (const row of rows) {
    const identity = [row.value("AOC"), row.value("Grade"), ...others.map((column) => row.view.row(row.index)[column])]
      .map(textOf)
      .join("|");
    const first = seen.get(identity);
    if (!first) seen.set(identity, row);
    else
      row.view.warn(
        "repeats an earlier line, and is added to it. If it is the same positions again, remove one.",
        row.cell("AOC"),
        first.cell("AOC"),
      );
  }
}
