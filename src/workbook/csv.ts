import Papa from "papaparse";
import { AMBIGUOUS_SEPARATOR } from "./numbers.ts";
import { UsageError, type Grid, type Workbook } from "./workbook.ts";

export interface CsvFile {
  /** The file's name without its ending. */
  readonly sheet: string;
  readonly bytes: Uint8Array;
}

function decode(bytes: Uint8Array): string {
  // Without a byte-order mark, UTF-16 is recognised by the zero byte beside each ASCII letter.
  const zeros = (parity: number) => bytes.subarray(0, 64).filter((byte, at) => at % 2 === parity && byte === 0).length;
  if ((bytes[0] === 0xff && bytes[1] === 0xfe) || zeros(1) > 2 + zeros(0))
    return new TextDecoder("utf-16le").decode(bytes);
  if ((bytes[0] === 0xfe && bytes[1] === 0xff) || zeros(0) > 2 + zeros(1))
    return new TextDecoder("utf-16be").decode(bytes);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    // Node 20 reads Windows-1252 as Latin-1 unless it streams, and would lose the dashes.
    return new TextDecoder("windows-1252").decode(bytes, { stream: true });
  }
}

/** The separator that splits the most rows. A title line or a decimal comma does not mislead it. */
function delimiterOf(text: string): string {
  const score = (delimiter: string) => {
    const { data } = Papa.parse<string[]>(text.slice(0, 20_000), { delimiter, preview: 60 });
    return data.filter((row) => row.length > 1).length;
  };
  return ["\t", ";", "|", ","].reduce((best, next) => (score(next) > score(best) ? next : best));
}

function parse({ sheet, bytes }: CsvFile) {
  const decoded = decode(bytes).replace(/\r\n?/g, "\n").replace(/\cZ$/, "");
  if (decoded.includes("\0")) {
    throw new UsageError(`${sheet}.csv is not a text file. Save the sheet again from Excel as "CSV UTF-8".`);
  }
  const [hint, declared] = /^sep=(.)\n/i.exec(decoded) ?? ["", undefined];
  const text = decoded.slice(hint.length);
  const delimiter = declared ?? delimiterOf(text);
  const { data, errors } = Papa.parse<string[]>(text, { delimiter, newline: "\n" });
  const unclosed = errors.find(({ code }) => code === "MissingQuotes");
  if (unclosed) {
    const row = (unclosed.row ?? 0) + 1;
    throw new UsageError(
      `${sheet}.csv has a quotation mark in row ${row} that is never closed. Close it or remove it.`,
    );
  }
  return { sheet, delimiter, rows: data };
}

/** Files with the same separator are taken to share a locale, so one unambiguous decimal in any of them decides. */
function decimalMarkOf(files: readonly ReturnType<typeof parse>[], delimiter: string): Grid["decimalMark"] {
  if (delimiter === ",") return ".";
  const shows = (decimal: RegExp) =>
    files.some(
      (file) =>
        file.delimiter === delimiter &&
        file.rows.some((row) => row.some((cell) => decimal.test(cell) && !AMBIGUOUS_SEPARATOR.test(cell.trim()))),
    );
  const point = shows(/^\s*\d+\.\d+\s*%?\s*$/);
  const comma = shows(/^\s*\d+,\d+\s*%?\s*$/);
  return point === comma ? "unknown" : point ? "." : ",";
}

export function csvGrids(files: readonly CsvFile[]): Grid[] {
  const parsed = files.map(parse);
  return parsed.map(({ sheet, rows, delimiter }) => ({ sheet, rows, decimalMark: decimalMarkOf(parsed, delimiter) }));
}

/** A folder of CSV files, or any other cells held in memory. It cannot be written to. */
export function gridWorkbook(grids: readonly Grid[]): Workbook {
  const sheets = grids.map(({ sheet }) => ({ name: sheet, ours: false, protected: false }));
  return {
    outline: async () => ({ sheets, names: [], structureProtected: false }),
    read: async (requests) => requests.flatMap(({ sheet }) => grids.find((grid) => grid.sheet === sheet) ?? []),
    records: async () => [],
    write: async () => {
      throw new UsageError("CSV files are only read. Write the results to an .xlsx file.");
    },
  };
}
