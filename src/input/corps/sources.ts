import { byCode, type Source } from "../../model/corps.ts";
import type { Value } from "../../workbook/workbook.ts";
import { meansAllSources } from "../cells/codes.ts";
import { bestCandidate, headerOf } from "../cells/header.ts";
import type { Key, Layout } from "../cells/headings.ts";
import { Duplicates, scaleOf, type Row, type Scale } from "../cells/row.ts";
import { dataRows, startsLikeNote } from "../cells/rows.ts";
import { isNumber } from "../cells/unread.ts";
import type { View } from "../cells/view.ts";
import { codeKey, isBlank, isTotal, textOf } from "../cells/words.ts";

export const SOURCES_LAYOUT: Layout = {
  required: ["Source"],
  optional: ["Credit", "Lead years", "Yield", "Cost", "Min", "Max"],
};

const MAX_SOURCES = 50;
const LONGEST_NAME = 40;
const MOST_CREDIT = 25;
const MOST_LEAD_YEARS = 10;
/** Awards are hires over the yield, so a smaller one gives numbers that mean nothing. */
const LEAST_YIELD = 0.01;

/** Whether another table has this text in it. */
type IsNamed = (name: string) => boolean;

/**
 * Whether a sheet called Sources is this table. A list of citations or of funds may have a Source and a Credit or a
 * Cost, so a few such headings count only over a row that another table names, and that has no words in them.
 */
export function holdsSources(view: View, isNamed: IsNamed): boolean {
  const { headings = [], row = 0 } = bestCandidate(view, [SOURCES_LAYOUT]) ?? {};
  if (headings.length < 2) return false;
  if (headings.length > 3 || headings.some(({ key }) => key === "Lead years" || key === "Yield")) return true;
  const fits = (key: Key, value: Value) =>
    key === "Source" ? isNamed(textOf(value)) : isBlank(value) || isNumber(value);
  const below = headings.some(({ key }) => key === "Source") ? view.rows.slice(row + 1) : [];
  return below.some((cells) => headings.every(({ key, column }) => fits(key, cells?.[column])));
}

/** "Source A" is a name, and "Source: G-1" a note. */
const mayBeName = (text: string): boolean =>
  text !== "" &&
  text.length <= LONGEST_NAME &&
  !isTotal(text) &&
  (!startsLikeNote(text) || /^source[^:]*$/i.test(text));

/** A name alone makes a whole row, unless it stands apart from the table, as a marking at the foot of a page does. */
function isFootnote(row: Row, isNamed: IsNamed): boolean {
  const standsApart = row.view.row(row.index - 1).every(isBlank);
  const isAlone = (SOURCES_LAYOUT.optional ?? []).every((key) => row.isBlank(key));
  return standsApart && isAlone && !isNamed(textOf(row.value("Source")));
}

function nameIn(row: Row): string | undefined {
  const name = textOf(row.value("Source"));
  if (name === "") return row.refuse("Source", "Enter the source's name, such as ROTC, or remove the row.");
  if (name.length > LONGEST_NAME) return row.refuse("Source", `Enter a name of at most ${LONGEST_NAME} characters.`);
  if (meansAllSources(name))
    return row.refuse("Source", "In the other tables that means every source. Give each source a row and a name.");
  row.about.push(name);
  return name;
}

function yieldIn(row: Row, scale: Scale): number | undefined {
  const share = row.share("Yield", scale, 1);
  if (share === undefined || share >= LEAST_YIELD) return share;
  const remedy = "Enter the share of awards that become hires, from 1% to 100%. To close a source, give it a Max of 0.";
  return row.refuse("Yield", remedy);
}

/** In order of name. Nothing if there is no such table or it has no rows, and empty if it cannot be read. */
export function readSources(view: View | undefined, isNamed: IsNamed): Source[] | undefined {
  if (!view) return undefined;
  const header = headerOf(view, [SOURCES_LAYOUT]);
  if (!header) return [];
  const rows = dataRows(view, header, { subject: "Source", knows: mayBeName }).filter(
    (row) => !isFootnote(row, isNamed),
  );
  if (rows.length === 0) return undefined;
  if (rows.length > MAX_SOURCES) {
    rows[MAX_SOURCES].refuse("Source", `There may be at most ${MAX_SOURCES} sources. Merge those that are alike.`);
    return [];
  }
  const scale = scaleOf(rows, ["Yield"]);
  const duplicates = new Duplicates();
  const sources = rows.flatMap((row, position): Source[] => {
    const name = nameIn(row);
    const terms = {
      credit: row.wholeYears("Credit", MOST_CREDIT) ?? 0,
      leadYears: row.wholeYears("Lead years", MOST_LEAD_YEARS) ?? 0,
      yield: yieldIn(row, scale) ?? 1,
      cost: row.dollars("Cost", 0) || undefined,
      ...row.bounds((key) => row.count(key, key === "Min" ? 0 : Infinity), Infinity),
    };
    if (name === undefined || duplicates.found(row, ["Source"], [codeKey(name)])) return [];
    return [{ name, position, ...terms, nameCell: row.cell("Source") }];
  });
  return sources.sort((a, b) => byCode(a.name, b.name));
}
