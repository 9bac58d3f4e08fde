import { countsOtherwise } from "../cells/headings.ts";
import { Row } from "../cells/row.ts";
import { isBlank, textOf, wordOf } from "../cells/words.ts";

// Lines of one AOC and grade are summed. These say when that may count a position twice.

const SAYS_AGAIN = /^(all|recap|summary)$/;
const VERSIONS = /^(fy|fiscalyear|year|version|edate|ccnum)$/;

/** The columns that are not read, and so may tell one line from another. */
export function otherColumns({ view, header }: Row): number[] {
  const known = [...header.columns.values()];
  return view.row(header.row).flatMap((heading, column) => (known.includes(column) || isBlank(heading) ? [] : column));
}

/** A column that shows the table to hold several years, requirements as well, or a summary of itself. */
export function warnOfVersions(rows: readonly Row[]): void {
  if (rows.length === 0) return;
  const { view, header } = rows[0];
  for (const column of otherColumns(rows[0])) {
    const valueIn = ({ index }: Row) => view.row(index)[column];
    const filled = rows.filter((row) => !isBlank(valueIn(row)));
    const other = filled.find((row) => wordOf(valueIn(row)) !== wordOf(valueIn(filled[0])));
    const odd = VERSIONS.test(wordOf(view.row(header.row)[column]))
      ? other
      : other && filled.find((row) => SAYS_AGAIN.test(wordOf(valueIn(row))) || countsOtherwise(valueIn(row)));
    if (!odd) continue;
    const fault = `is "${textOf(valueIn(odd)).slice(0, 30)}", and other lines differ there, yet all of them are added together.`;
    view.warn(
      `${fault} If that counts positions twice, keep only one year's authorized lines.`,
      view.cell(odd.index, column),
    );
  }
}

/** In a list with counts, two lines that differ in nothing else are as likely one line pasted twice. */
export function warnOfTwins(rows: readonly Row[]): void {
  if (!rows.at(0)?.header.columns.has("Authorized")) return;
  const [others, seen] = [otherColumns(rows[0]), new Map<string, Row>()];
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
