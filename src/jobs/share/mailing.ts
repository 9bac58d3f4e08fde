import { readMeanings } from "../../input/cells/meanings.ts";
import { View } from "../../input/cells/view.ts";
import { parseInputs, sheetsToRead } from "../../input/inputs.ts";
import { idsOn } from "../../input/rosters/ids.ts";
import { idOf } from "../../input/rosters/sightings.ts";
import { UsageError, type Grid } from "../../workbook/workbook.ts";
import { Book } from "../../workbook/xlsx/book.ts";
import { textOfPart } from "../../workbook/xlsx/element.ts";
import { xlsxOutline } from "../../workbook/xlsx/outline.ts";
import { gridsOf } from "../../workbook/xlsx/read.ts";
import { removeSheets } from "../../workbook/xlsx/removal.ts";

/** A short ID may be any number by chance, and one middling one may. */
function holdsIds(words: Iterable<string>, ids: ReadonlySet<string>): boolean {
  const found = new Set<string>();
  for (const word of words) if (word.length >= 5 && ids.has(word)) found.add(word);
  return found.size >= 3 || [...found].some((id) => id.length >= 9 || (id.length >= 7 && /\D/.test(id)));
}

const wordsIn = (text: string): string[] => [text, ...text.split(/[^\p{L}\d-]+/u)];

function refuseStrayIds(book: Book, grids: readonly Grid[], ids: ReadonlySet<string>): void {
  const sheet = grids.find(({ rows }) =>
    holdsIds(
      rows.flat().flatMap((value) => wordsIn(idOf(value))),
      ids,
    ),
  )?.sheet;
  if (sheet) throw new UsageError(`The sheet "${sheet}" also holds IDs from the rosters. Remove them, then try again.`);
  const { archive } = book.parts;
  if (archive.paths().some((path) => /\/model\/.*\.data$/i.test(path)))
    throw new UsageError(
      "The workbook has a Data Model, which may keep a copy of the rosters. Remove it, then try again.",
    );
  const sheets = book.tabs().map(({ path }) => path);
  for (const path of archive.paths().filter((each) => /\.xml$/i.test(each) && !sheets.includes(each))) {
    const texts = [
      ...textOfPart(archive.get(path)).matchAll(/<(?:\w+:)?(?:t|v|text)(?:\s[^>]*)?>([^<]+)| v="([^"]+)"/g),
    ];
    if (
      holdsIds(
        texts.flatMap(([, text, value]) => wordsIn((text ?? value).toUpperCase())),
        ids,
      )
    )
      throw new UsageError(
        "A note, a chart, a PivotTable or a link to another workbook also holds IDs from the rosters. Remove it, then try again.",
      );
  }
}

export interface MailCopy {
  readonly bytes: Uint8Array;
  /** The sheets that were taken out. */
  readonly removed: readonly string[];
}

/** The workbook less its rosters: those that are read, and any other sheet with their headings. */
export function withoutRosters(bytes: Uint8Array): MailCopy {
  const [book, outline] = [new Book(bytes), xlsxOutline(bytes)];
  const requests = book
    .tabs()
    .filter(({ path }) => book.parts.archive.has(path))
    .map(({ name }) => ({ sheet: name }));
  const grids = gridsOf(book, requests);
  const inputSheets = sheetsToRead(outline, false).map(({ sheet }) => sheet);
  const { sources } = parseInputs({ outline, grids: grids.filter(({ sheet }) => inputSheets.includes(sheet)) });
  const headings = sources.find(({ table }) => table === "Column Headings");
  const listed = grids.find(({ sheet }) => sheet === headings?.sheet);
  const meanings = readMeanings(headings && listed && new View(headings, listed))("History");
  const rosters = grids.flatMap((grid) => {
    const source = sources.find(({ table, sheet }) => table === "History" && sheet === grid.sheet);
    const other = sources.find(({ table, sheet }) => table !== "History" && sheet === grid.sheet);
    if (source && other)
      throw new UsageError(
        `The sheet "${grid.sheet}" holds ${other.table} as well as rosters. Move one to a sheet of its own, then try again.`,
      );
    const ids = other ? undefined : idsOn(new View({ table: "History", sheet: grid.sheet }, grid, undefined, meanings));
    const isNamedOne = source && (!source.standsIn || /roster/i.test(grid.sheet));
    return ids || isNamedOne ? [{ sheet: grid.sheet, ids: ids ?? [] }] : [];
  });
  const removed = rosters.map(({ sheet }) => sheet);
  if (removed.length === 0) return { bytes, removed };
  removeSheets(book, removed);
  const copy = book.parts.pack();
  const reopened = new Book(copy);
  const left = requests.filter(({ sheet }) => !removed.includes(sheet));
  refuseStrayIds(reopened, gridsOf(reopened, left), new Set(rosters.flatMap(({ ids }) => ids)));
  return { bytes: copy, removed };
}
