import type { CellRef } from "../../model/address.ts";
import { CHANGES, isShift, type InputChange, type WhatIf } from "../../model/changes.ts";
import type { Corps } from "../../model/corps.ts";
import { costParts } from "../../model/cost.ts";
import { BANDS, GRADES, gradesIn } from "../../model/grades.ts";
import { sameName, type Change, type Value } from "../../workbook/workbook.ts";
import { Codes } from "../cells/codes.ts";
import { headerIfOurs, type Header } from "../cells/header.ts";
import { dataRows } from "../cells/rows.ts";
import { Duplicates, type Row } from "../cells/row.ts";
import type { View } from "../cells/view.ts";
import { didYouMean, isBlank, textOf, wordOf } from "../cells/words.ts";
import { NO_COSTS, parseResource, refuseScope, scopeIn, warnOfSmallBudget } from "../corps/resources.ts";
import type { Location } from "../sheets/locate.ts";
import { inputSheet } from "../sheets/template.ts";

const COLUMNS = ["Name", "Change", "AOC", "Grade", "Amount"] as const;

/** One row of the table, less its name, as it is typed. */
export interface ChangeRow extends Readonly<Record<Exclude<(typeof COLUMNS)[number], "Name">, string>> {
  readonly Source?: string;
}

/** Where the what-ifs are in the user's table, and where more can be added. */
export interface WhatIfsPlace {
  readonly location: Location;
  readonly columns: readonly number[];
  readonly rows: readonly { readonly name: string; readonly row: number }[];
  readonly freeRow: number;
  /** If the table has no Source column, where its heading could be added. */
  readonly freeHeading?: CellRef;
}

function parseChange(value: Value): InputChange["change"] | undefined {
  if (/^(authori[sz]ations?|positions)$/.test(wordOf(value))) return "Authorizations";
  return /^(retention|continuation)$/.test(wordOf(value)) ? "Retention" : parseResource(value);
}

/** Nothing for a row that applies to every source. */
function sourcesIn(row: Row, codes: Codes, change: InputChange["change"]): string[] | undefined {
  const { source } = codes.readSource(row) ?? {};
  if (!codes.sources || source === undefined) return undefined;
  if (change !== "Retention") {
    const remedy =
      "Only Retention can change for one source. Clear this cell. A source's awards are bounded in Sources.";
    return row.refuse("Source", remedy);
  }
  return [codes.sources[source].name];
}

function changeIn(row: Row, codes: Codes, corps: Corps): InputChange | undefined {
  const hint = didYouMean(textOf(row.value("Change")), CHANGES);
  const change = parseChange(row.value("Change")) ?? row.refuse("Change", `Enter one of ${CHANGES.join(", ")}.${hint}`);
  if (!change) return undefined;
  row.about.push(change);
  const scopeColumns = scopeIn(row);
  const sources = sourcesIn(row, codes, change);
  if (change !== "Authorizations" && change !== "Retention") {
    refuseScope(row);
    if (change === "Budget" && costParts(corps).length === 0) row.refuse("Change", NO_COSTS);
    const amount = change === "Budget" ? row.dollars("Amount") : row.count("Amount");
    return amount === undefined ? undefined : { change, amount, cell: row.cell("Amount") };
  }
  const aoc = scopeColumns.includes("AOC") ? codes.read(row) : undefined;
  const band = scopeColumns.includes("Grade") ? row.band("Grade", BANDS) : undefined;
  if (change === "Retention" && aoc !== undefined && aoc >= corps.specialties.length)
    row.refuse(
      "AOC",
      "Those positions have no officers of their own to retain. Enter an AOC, or leave it blank for all.",
    );
  const unit = change === "Retention" ? "points, such as -3" : "percent, such as -10";
  const amount = row.change("Amount", `Enter a change from -100 to 100 ${unit}.`);
  if (amount === undefined) return undefined;
  const grades = band && band !== "Total" ? gradesIn(band).map((grade) => GRADES[grade]) : undefined;
  return { change, amount, aocs: aoc === undefined ? undefined : [codes.listed[aoc].code], grades, sources };
}

/** An amount outside this range was probably meant as a fraction or as the new level, and not as a change. */
const PLAUSIBLE = { Authorizations: { least: 1, most: 50 }, Retention: { least: 0.1, most: 25 } };

function warnOfImplausibleAmount(view: View, corps: Corps, change: InputChange, cell: CellRef): void {
  if (change.change === "Budget") warnOfSmallBudget(view, corps, change.amount, cell);
  if (!isShift(change)) return;
  const { amount } = change;
  const { least, most } = PLAUSIBLE[change.change];
  const inPoints = change.change === "Retention";
  const unit = inPoints ? " points" : "%";
  const example = inPoints ? "-3 is 3 points lower" : "-10 is a tenth fewer";
  if (amount > most || (amount !== 0 && Math.abs(amount) < least))
    view.warn(
      `is read as a change of ${amount > 0 ? "+" : ""}${amount}${unit}. Check that it is meant: ${example}.`,
      cell,
    );
}

/** The heading of the first empty column on the table's right. */
function freeHeadingOf(view: View, header: Header): CellRef {
  let column = Math.max(...header.columns.values()) + 1;
  const isTaken = () => view.grid.rows.slice(header.row).some((cells) => !isBlank(cells?.[column]));
  while (isTaken()) column++;
  return { sheet: view.location.sheet, row: header.row, column };
}

export function readWhatIfs(view: View | undefined, corps: Corps): { whatIfs: WhatIf[]; place?: WhatIfsPlace } {
  const codes = new Codes([...corps.specialties, ...corps.immaterial], corps.specialties.length > 0, corps.sources);
  const header = headerIfOurs(view, codes.withSource({ required: COLUMNS }));
  if (!view || !header) return { whatIfs: [] };
  const duplicates = new Duplicates();
  const whatIfs: { name: string; changes: InputChange[] }[] = [];
  const knows = (text: string) => parseChange(text) !== undefined;
  const rows = dataRows(view, header, { subject: "Change", knows, writtenOnce: ["Name"] }).map((row) => {
    const name = textOf(row.value("Name")) || (row.refuse("Name", "Give the what-if a name, such as PA cut.") ?? "");
    const change = changeIn(row, codes, corps);
    if (change) warnOfImplausibleAmount(view, corps, change, row.cell("Amount"));
    const scope = change && isShift(change) ? [change.aocs, change.grades, change.sources].map(String) : [];
    if (name && change && !duplicates.found(row, ["Change"], [name.toLowerCase(), change.change, ...scope])) {
      const whatIf = whatIfs.find((each) => sameName(each.name, name));
      if (whatIf) whatIf.changes.push(change);
      else whatIfs.push({ name, changes: [change] });
    }
    return { name, row: row.index };
  });
  const columns = [...COLUMNS, "Source"].flatMap((key) => header.columns.get(key) ?? []);
  const freeHeading = header.columns.has("Source") ? undefined : freeHeadingOf(view, header);
  const freeRow = view.grid.rows.findLastIndex((cells) => columns.some((column) => !isBlank(cells?.[column]))) + 1;
  return { whatIfs, place: { location: view.location, columns, rows, freeRow, freeHeading } };
}

export function changeRow(change: InputChange): ChangeRow {
  const { aocs = [], grades = [], sources = [] } = isShift(change) ? change : {};
  const Grade = grades.length > 1 ? "Company" : (grades.at(0) ?? "");
  return { Change: change.change, AOC: aocs.at(0) ?? "", Grade, Amount: String(change.amount), Source: sources.at(0) };
}

/** Percent and points are written with their unit, so that the cell's format cannot alter what they mean. */
function amountCell({ Change, Amount }: ChangeRow): string | number {
  const amount = Number(Amount);
  return Change === "Authorizations" ? `${amount}%` : Change === "Retention" ? `${amount} points` : amount;
}

/** It has a Source column if any entry has a source. */
/** The change that saves a what-if. It overwrites the what-if's present rows, and appends any more to the table. */
export function savingWhatIf(name: string, changes: readonly ChangeRow[], place?: WhatIfsPlace): Change {
  const entries = changes.map((each) => [name, each.Change, each.AOC, each.Grade, amountCell(each), each.Source]);
  if (!place)
    return {
      sheets: [
        inputSheet(
          "What-ifs",
          entries,
          "",
          changes.some(({ Source }) => Source),
        ),
      ],
    };
  const { sheet, area, name: rangeName } = place.location;
  const rows = place.rows.filter((each) => sameName(each.name, name)).map(({ row }) => row);
  let end = place.freeRow;
  while (rows.length < entries.length) {
    rows.push(end);
    end++;
  }
  const heading = changes.some(({ Source }) => Source) ? place.freeHeading : undefined;
  const columns = heading ? [...place.columns, heading.column] : place.columns;
  const cells = [
    ...(heading ? [{ ...heading, value: "Source" }] : []),
    ...rows.flatMap((row, index) =>
      columns.map((column, at) => ({ sheet, row, column, value: entries.at(index)?.[at] ?? "" })),
    ),
  ];
  if (!area || !rangeName) return { cells, names: [] };
  const grown = {
    ...area,
    rows: end > place.freeRow ? Math.max(area.rows, end - area.row) : area.rows,
    columns: Math.max(area.columns, Math.max(...columns) + 1 - area.column),
  };
  const hasGrown = grown.rows > area.rows || grown.columns > area.columns;
  return { cells, names: hasGrown ? [{ name: rangeName, area: grown }] : [] };
}
