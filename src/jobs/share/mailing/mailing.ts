import { fingerprint } from "../../../input/fingerprint.ts";
import { Scanner } from "../../../input/people/scan.ts";
import { TABLES } from "../../../input/tables.ts";
import { mailingNotes } from "../../../report/share/mailing.ts";
import { UsageError } from "../../../workbook/workbook.ts";
import { Book } from "../../../workbook/xlsx/book.ts";
import { textOfPart } from "../../../workbook/xlsx/element.ts";
import { sheetReader } from "../../../workbook/xlsx/screened/cells.ts";
import { screenedCopy } from "../../../workbook/xlsx/screened/copy.ts";
import { choose } from "./choose.ts";
import { findingsOn } from "./findings.ts";
import { peopleIn, survey, type Surveyed } from "./survey.ts";

export interface MailCopy {
  readonly bytes: Uint8Array;
  /** What was left out, and what could not be checked. */
  readonly notes: readonly string[];
}

/** Scans the finished copy afresh: every byte for IDs, and every sheet for lists of people. */
function refuseIfPersonal(copy: Book, sheets: readonly Surveyed[], scanner: Scanner): void {
  const { archive } = copy.parts;
  const read = sheetReader(copy);
  const sheet = sheets.find(
    (each) =>
      each.lists.length > 0 ||
      scanner.inPart(textOfPart(archive.get(each.tab.path))) ||
      findingsOn(each, read(each.tab).cells, scanner).some(({ finding }) => finding === "certain"),
  );
  const others = archive.paths().filter((path) => !sheets.some(({ tab }) => tab.path === path));
  if (!sheet && !others.some((path) => scanner.inPart(textOfPart(archive.get(path))))) return;
  const remedy = sheet
    ? `Remove the people from the sheet "${sheet.tab.name}", then try again.`
    : "Copy the input sheets' values to a new workbook, solve that, and mail it.";
  throw new UsageError(`The finished copy still held personal data, so it was not kept. ${remedy}`);
}

/** A new workbook with the inputs, the results, and whatever else is understood and has no personal data. */
export function copyForMailing(original: Uint8Array): MailCopy {
  const book = new Book(original);
  const { inputs, sheets } = survey(book);
  const known = peopleIn(book, inputs, sheets);
  const scanner = new Scanner(known);
  const read = sheetReader(book);
  const choices = sheets.map((sheet) => choose(sheet, scanner, () => read(sheet.tab)));
  const { bytes, omissions } = screenedCopy(
    book,
    choices.flatMap(({ chosen }) => chosen ?? []),
    { stopsText: (text) => scanner.inText(text) !== undefined, stopsMarkup: scanner.inMarkup },
  );
  const copy = new Book(bytes);
  const finished = survey(copy);
  refuseIfPersonal(copy, finished.sheets, scanner);
  const notes = mailingNotes({
    sheets: choices.flatMap(({ leftOut }) => leftOut ?? []),
    trimmed: choices.flatMap(({ trimmed }) => trimmed ?? []),
    omissions,
    hasShortIds: known.hasShortIds,
    lostMarking: inputs.settings.marking !== finished.inputs.settings.marking,
    inputsDiffer: fingerprint(finished.inputs, TABLES) !== fingerprint(inputs, TABLES),
  });
  return { bytes, notes };
}
