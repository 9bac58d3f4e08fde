import type { ChangeRow } from "../input/ahead/what-ifs.ts";
import { textOf } from "../input/cells/words.ts";
import type { Inputs } from "../input/inputs.ts";
import { SETTINGS } from "../input/settings/settings.ts";
import { MAX_DOLLARS, MAX_OFFICERS } from "../input/tables.ts";
import { LONG_RUN_CHANGES } from "../model/changes.ts";
import { costParts } from "../model/cost.ts";
import { parseNumber } from "../workbook/numbers.ts";
import { sameName } from "../workbook/workbook.ts";

/** A what-if as it is being built in the pane. */
export interface WhatIfDraft {
  /** The name of the saved what-if that it started from. */
  readonly from?: string;
  readonly name: string;
  readonly rows: readonly ChangeRow[];
}

export const NEW_ROW: ChangeRow = { Change: "Authorizations", AOC: "", Grade: "", Amount: "" };

export const hasScope = ({ Change }: ChangeRow): boolean => Change === "Authorizations" || Change === "Retention";

/** One of the workbook's what-ifs, or a new one under a name that is free. */
export function draftOf({ whatIfs }: Inputs, name?: string): WhatIfDraft {
  const saved = whatIfs.find((each) => each.name === name);
  if (saved) return { from: saved.name, name: saved.name, rows: saved.rows };
  let number = whatIfs.length + 1;
  while (whatIfs.some((each) => sameName(each.name, `What-if ${number}`))) number++;
  return { name: `What-if ${number}`, rows: [NEW_ROW] };
}

export const changesFor = ({ corps }: Inputs): string[] =>
  LONG_RUN_CHANGES.filter((change) =>
    change === "Budget" ? costParts(corps).length > 0 : change !== "Training seats" || corps.transfers.length > 0,
  );

/** The sources that a change can be confined to, in the user's order. */
export const sourcesFor = ({ corps: { sources = [] } }: Inputs, { Change }: ChangeRow): string[] =>
  Change === "Retention" ? [...sources].sort((a, b) => a.position - b.position).map(({ name }) => name) : [];

function amountOf(row: ChangeRow): number | undefined {
  if (hasScope(row)) return SETTINGS.authorizations.parse(row.Amount.trim());
  const typed = parseNumber(row.Amount.replace("$", ""));
  const most = row.Change === "Budget" ? MAX_DOLLARS : MAX_OFFICERS;
  return typeof typed === "object" && !typed.percent && typed.value >= 0 && typed.value <= most
    ? typed.value
    : undefined;
}

export function rowError({ rows }: WhatIfDraft, index: number): string | undefined {
  const row = rows[index];
  const same = (other: ChangeRow) =>
    (["Change", "AOC", "Grade", "Source"] as const).every((key) => other[key] === row[key]);
  if (rows.slice(0, index).some(same)) return "This repeats an earlier change. Remove one.";
  if (amountOf(row) !== undefined) return undefined;
  return hasScope(row) ? `Enter ${SETTINGS.authorizations.expects}.` : "Enter a number, 0 or more.";
}

export function nameError({ from, name }: WhatIfDraft, { whatIfs }: Inputs): string | undefined {
  if (textOf(name) === "") return "Give the what-if a name.";
  const taken = whatIfs.some((each) => sameName(each.name, textOf(name)) && each.name !== from);
  return taken ? "Another what-if has that name. Choose a new one." : undefined;
}

export const isReady = (draft: WhatIfDraft, inputs: Inputs): boolean =>
  !nameError(draft, inputs) && draft.rows.every((_, index) => !rowError(draft, index));

/** Normalises a valid draft to what reading it back from the sheet would give. */
export function normalised({ name, rows }: WhatIfDraft): WhatIfDraft {
  return { name: textOf(name), rows: rows.map((row) => ({ ...row, Amount: String(amountOf(row)) })) };
}
