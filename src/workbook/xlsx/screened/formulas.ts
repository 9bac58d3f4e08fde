import { parseBlock, type Block } from "../../../model/address.ts";
import type { Book, DefinedName } from "../book.ts";
import type { ChosenSheet, Screen } from "./screen.ts";

// A formula is copied only if everything that it refers to is understood and is copied too.

const WORD = String.raw`[\p{L}_\\][\p{L}\d_.\\?]*`;
const CELL = String.raw`\$?[A-Z]{1,3}\$?\d{1,7}`;
const TOKEN = new RegExp(
  [
    String.raw`(?<text>"(?:[^"]|"")*")`,
    String.raw`#[A-Z/\d_]+[!?]?`,
    String.raw`(?:'(?<quoted>(?:[^']|'')+)'|(?<bare>[\p{L}\d_.]+(?::[\p{L}\d_.]+)?))!`,
    String.raw`(?<cells>${CELL}(?::${CELL})?|\$?[A-Z]{1,3}:\$?[A-Z]{1,3}|\$?\d{1,7}:\$?\d{1,7})(?![\p{L}\d_.([!])`,
    String.raw`(?<call>${WORD})\(`,
    String.raw`(?<name>${WORD})(?<columns>\[(?:'.|[^[\]']|\[(?:'.|[^[\]'])*\])*\])?`,
    String.raw`[\d.]+(?:E[+-]?\d+)?`,
    String.raw`[-+*/^&=<>%,;:(){}@\s]`,
  ].join("|"),
  "uy",
);

/** These read a PivotTable, a server, another part of the file, or a place that only calculating them would show. */
const UNSAFE_CALL =
  /^(_xll|_xludf)|^(_xlfn\.)?(GETPIVOTDATA|CUBE\w+|INDIRECT|SHEETS?|CELL|INFO|_FV|FIELDVALUE|IMAGE|ANCHORARRAY|RTD|WEBSERVICE|STOCKHISTORY|HYPERLINK|PY|FORMULATEXT|ISFORMULA)$/i;

/** A validation's limit, such as 1000000, which may equal an ID by chance. */
const ROUND_LIMIT = /^\d0+$/;

const overlap = (a: Block, b: Block): boolean =>
  a.row < b.row + b.rows &&
  b.row < a.row + a.rows &&
  a.column < b.column + b.columns &&
  b.column < a.column + a.columns;

export const touches = ({ emptied }: ChosenSheet, block: Block): boolean =>
  emptied.some((each) => overlap(each, block));

interface Place {
  /** The formula's sheet. A name that is defined for the whole workbook has none. */
  readonly sheet?: ChosenSheet;
  /** A shared formula's references move this far over its cells. */
  readonly reach?: Pick<Block, "rows" | "columns">;
  /** It only marks cells, as a print area does, so what they hold does not matter. */
  readonly marksOnly?: boolean;
}

export class Formulas {
  /** The defined names that go into the copy. */
  readonly names: readonly DefinedName[];
  private readonly sheets: ReadonlyMap<string, ChosenSheet>;
  private readonly defined: ReadonlySet<string>;
  private readonly hasMacros: boolean;
  /** The names and tables that formulas may use, in lower case. */
  private usable = new Set<string>();

  constructor(
    book: Book,
    chosen: readonly ChosenSheet[],
    tables: readonly string[],
    private readonly screen: Screen,
  ) {
    const named = chosen.filter(({ tab, name, stored }) => stored && name === tab.name);
    this.sheets = new Map(named.map((sheet) => [sheet.name.toLowerCase(), sheet]));
    this.hasMacros = book.parts.related(book.path, "vbaProject").length > 0;
    const sheetOf = ({ scope }: DefinedName) => chosen.find(({ tab }) => tab.index === scope);
    const all = book.names().filter((name) => name.scope === undefined || sheetOf(name));
    const keyOf = ({ name }: DefinedName) => name.toLowerCase();
    this.defined = new Set(all.map(keyOf));
    let names = all.filter(({ name }) => !screen.stopsText(name) && !isLeftOver(name));
    // Names use names, so leaving one out may take others with it.
    for (let count = Infinity; names.length < count;) {
      count = names.length;
      const lost = new Set(all.filter((name) => !names.includes(name)).map(keyOf));
      this.usable = new Set(
        [...tables.map((name) => name.toLowerCase()), ...names.map(keyOf)].filter((key) => !lost.has(key)),
      );
      names = names.filter((name) =>
        this.goes(name.formula, { sheet: sheetOf(name), marksOnly: name.name.startsWith("_xlnm.") }),
      );
    }
    this.names = names;
  }

  goes(formula: string, { sheet: home, reach = { rows: 1, columns: 1 }, marksOnly }: Place): boolean {
    if (ROUND_LIMIT.test(formula)) return true;
    const token = new RegExp(TOKEN);
    let sheet = home;
    let typed = "";
    while (token.lastIndex < formula.length) {
      const match = token.exec(formula);
      if (!match) return false;
      const { quoted, bare, cells, call, name } = match.groups as Record<string, string | undefined>;
      // An address such as A12345 is not an ID.
      typed += cells === undefined ? match[0] : " ";
      const named = quoted?.replaceAll("''", "'") ?? bare;
      if (named !== undefined) {
        sheet = this.sheets.get(named.toLowerCase());
        if (!sheet) return false;
        continue;
      }
      const block = cells === undefined ? undefined : parseBlock(cells);
      if (block && sheet && !marksOnly) {
        const swept = { ...block, rows: block.rows + reach.rows - 1, columns: block.columns + reach.columns - 1 };
        if (touches(sheet, swept)) return false;
      }
      if (call !== undefined && !this.mayCall(call, home)) return false;
      if (name !== undefined && !/^(true|false)$|^_xl(pm|eta)\./i.test(name) && !this.usable.has(name.toLowerCase()))
        return false;
      sheet = home;
    }
    // An ID may be typed in pieces, and joined.
    return !this.screen.stopsText(typed) && !this.screen.stopsText(typed.replace(/"\s*[&,]\s*"/g, ""));
  }

  private mayCall(name: string, home?: ChosenSheet): boolean {
    const key = name.toLowerCase();
    if (this.defined.has(key)) return this.usable.has(key);
    if (key === "offset") return [...this.sheets.values()].every(({ emptied }) => emptied.length === 0);
    // A macro's function cannot be told from Excel's own, and the copy has no macros.
    return !UNSAFE_CALL.test(name) && (!this.hasMacros || home?.ours === true);
  }
}

/** Names that Excel keeps for itself, for custom views, slicers, connections and newer charts. */
export const isLeftOver = (name: string): boolean => /\.wvu\.|^(Slicer_|NativeTimeline_|_xl(?!nm\.))/i.test(name);
