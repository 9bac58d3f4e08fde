import { listed } from "../../model/listed.ts";
import type { Omissions, Omitted } from "../../workbook/xlsx/screened/screen.ts";

// What a copy for mailing lacks, for the person about to send it.

export interface SheetLeftOut {
  readonly name: string;
  readonly because: keyof typeof REASONS;
}

/** A sheet that is in the copy without some of its cells, or under another name. */
export interface Trimmed {
  readonly name: string;
  readonly renamed: boolean;
  readonly columns: readonly string[];
  readonly cells: readonly string[];
}

const REASONS = {
  roster: "Rosters left out",
  list: "Sheets left out, since a heading such as ID, SSN or Name shows a list of people",
  person: "Sheets left out, since they hold an officer's ID, SSN or name",
  shapes: "Sheets left out, since several of their cells look like IDs, names or e-mail addresses",
  "not known": "Sheets left out, since they hold macros or dialogs and not cells",
};

/** Omissions that need a sentence of their own. The rest are listed together. */
const CHANGES: Partial<Record<Omitted, (where: string) => string>> = {
  formulas: (where) => `Formulas that drew on what is left out, or held an ID, are now values${where}.`,
  "uncalculated formulas": (where) =>
    `Some formulas had no stored value, and are now blank${where}. To keep their values, save the workbook from Excel first.`,
  PivotTables: (where) => `PivotTables are now values${where}, since each keeps a copy of its source.`,
  "pictures and data types in cells": (where) => `Pictures and data types in cells now show #VALUE!${where}.`,
  "headers and footers": (where) =>
    `Headers and footers that held an ID or a name are gone${where}, and so is any marking in them.`,
  "the sensitivity label": () => "The copy has no sensitivity label. Set one before you send it.",
};

const MOST_NAMED = 12;

const onSheets = (sheets: ReadonlySet<string>): string =>
  sheets.size > 0 ? ` on ${listed([...sheets], MOST_NAMED, "more sheets")}` : "";

function trimmedNotes({ name, renamed, columns, cells }: Trimmed): (string | false)[] {
  return [
    renamed && `The sheet ${name} is so called because its own name held an ID or a person's name.`,
    columns.length > 0 &&
      `Left out of ${name}: ${listed(columns, MOST_NAMED, "more columns")}. The plan does not read ${columns.length > 1 ? "them, and they" : "it, and it"} could name people.`,
    cells.length > 0 &&
      `Left out of ${name}, for what looks like an ID or a name: ${listed(cells, MOST_NAMED, "more cells")}.`,
  ];
}

export interface Mailed {
  readonly sheets: readonly SheetLeftOut[];
  readonly trimmed: readonly Trimmed[];
  readonly omissions: Omissions;
  readonly hasShortIds: boolean;
  /** The Marking setting held personal data, and is blank in the copy. */
  readonly lostMarking: boolean;
  /** Something that the plan reads was among what is left out. */
  readonly inputsDiffer: boolean;
}

export function mailingNotes(mailed: Mailed): string[] {
  const { sheets, trimmed, omissions, hasShortIds, lostMarking, inputsDiffer } = mailed;
  const omitted = [...omissions.sheetsOf];
  const gone = omitted.flatMap(([what, where]) => (CHANGES[what] ? [] : what + onSheets(where)));
  const notes = [
    lostMarking &&
      "The copy has no marking, since the Marking in Settings held what looks like an ID or a name. Mark the copy before you send it.",
    ...Object.entries(REASONS).map(([reason, opening]) => {
      const names = sheets.flatMap(({ name, because }) => (because === reason ? name : []));
      return names.length > 0 && `${opening}: ${listed(names, Infinity)}.`;
    }),
    ...trimmed.flatMap(trimmedNotes),
    inputsDiffer && "The plan reads some of what is left out, so solving the copy would give another plan.",
    ...omitted.map(([what, where]) => CHANGES[what]?.(onSheets(where))),
    gone.length > 0 && `Also left out: ${gone.join("; ")}.`,
  ].flatMap((note) => note || []);
  return [
    ...(notes.length > 0 ? notes : ["No person was found, and nothing was left out."]),
    ...(hasShortIds
      ? [
          "IDs of under five characters, or of a value under 1,000, cannot be told from counts, and are found only by their headings.",
        ]
      : []),
    "A name with no heading cannot be recognised in every form, so look through the copy before you send it.",
  ];
}
