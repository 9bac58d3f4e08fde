import { range } from "d3-array";
import type { CellRef } from "../../model/address.ts";
import { isBlank, textOf } from "../cells/words.ts";
import type { Roster } from "./roster.ts";
import { OUT_OF_THE_FORCE, type WhoCounts } from "./who-counts.ts";

// A report may list reservists or leavers in a block of their own, with only a title to tell them apart.

/** Officers' rows, and the titles, notes and footers just above them. */
interface Block {
  readonly titles: readonly { readonly cell: CellRef; readonly text: string }[];
  readonly rows: number[];
}

function blocksIn({ view, header, officerRows }: Roster): Block[] {
  const headings = view.row(header.row);
  const titlesOn = (row: number) =>
    view
      .row(row)
      .flatMap((value, column) =>
        isBlank(value) || value === headings[column] ? [] : { cell: view.cell(row, column), text: textOf(value) },
      );
  const blocks: Block[] = [];
  let next = 0;
  for (const row of officerRows) {
    const titles = row > next ? range(next, row).flatMap(titlesOn) : [];
    if (titles.length > 0 || blocks.length === 0) blocks.push({ titles, rows: [] });
    blocks[blocks.length - 1].rows.push(row);
    next = row + 1;
  }
  return blocks;
}

/** "Excludes USAR" is a title for those who serve, and in a title SEP is the month. */
function wordForOutsiders(title: string): string | undefined {
  if (/\b(exclud\w+|without|less|no[tn]?)\b/i.test(title)) return undefined;
  return OUT_OF_THE_FORCE.exec(title.replace(/\bsep\b/gi, ""))?.[0];
}

/** A title that every block has is a page heading, and sets nobody apart. */
export function doubtTitledBlocks(roster: Roster, status: WhoCounts): void {
  const { view } = roster;
  const blocks = blocksIn(roster).map(({ titles, rows }) => ({
    rows,
    title: titles.find(({ text }) => wordForOutsiders(text)),
  }));
  if (blocks.every(({ title }) => title)) return;
  for (const { title, rows } of blocks) {
    if (!title || !rows.some((row) => status.counts(view.row(row)))) continue;
    // A title may name a person, so only the one word is quoted.
    const text = `Officers listed under a title that says "${wordForOutsiders(title.text)}" may not be in the force, and all were counted.`;
    const remedy = "If they do not count, remove their rows. If they do, remove the title.";
    view.report("warning", `puts the rosters in doubt. ${text} ${remedy}`, [title.cell], { doubt: { text } });
  }
}
