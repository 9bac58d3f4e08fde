import { whatIfErrors, type RowError } from "../../input/ahead/what-ifs.ts";
import { textOf } from "../../input/cells/words.ts";
import type { Inputs } from "../../input/inputs.ts";
import { LONG_RUN_CHANGES, type ChangeRow, type WhatIf } from "../../model/changes.ts";
import { sameName } from "../../workbook/workbook.ts";
import type { Choices, OptionField } from "./fields.ts";
import { BONUS, KINDS, kindOf, type Kind } from "./kinds.ts";

export interface ChangeDraft {
  readonly kind: Kind;
  readonly row: ChangeRow;
}

/** An option as it is being built in the pane. */
export interface OptionDraft {
  /** The saved option that it will replace. */
  readonly replaces?: string;
  /** Blank means one made from its changes. */
  readonly name: string;
  readonly changes: readonly ChangeDraft[];
}

/** With no Actual Inventory there are no years ahead, and only the long run can change. */
export function kindsFor(inputs: Inputs): Kind[] {
  const isLongRun = (kind: Kind) => kind !== BONUS && LONG_RUN_CHANGES.some((change) => change === kind.change);
  return KINDS.filter((kind) => (inputs.actual !== undefined || isLongRun(kind)) && (kind.applies?.(inputs) ?? true));
}

/** The fields that leave something to decide, each with its choices. */
export function fieldsOf({ kind, row }: ChangeDraft, inputs: Inputs): { field: OptionField; choices?: Choices }[] {
  return kind.fields
    .map((field) => ({ field, choices: field.choices?.(inputs, row) }))
    .filter(({ field: { column, blank }, choices }) => {
      if (column === "From" && !inputs.actual) return false;
      if (!choices) return true;
      return blank === undefined ? choices.length > 1 : choices.length > 0 || Boolean(row[column]);
    });
}

/** After an edit: clears each choice that the earlier fields now rule out, and makes those that they leave no doubt of. */
export function settled({ kind, row }: ChangeDraft, inputs: Inputs): ChangeDraft {
  const settle = (soFar: ChangeRow, { column, choices, blank }: OptionField): ChangeRow => {
    const values = choices?.(inputs, soFar).map(([value]) => value);
    if (!values || column === "From" || values.includes(soFar[column] ?? "")) return soFar;
    return { ...soFar, [column]: values.length === 1 && blank === undefined ? values[0] : "" };
  };
  return { kind, row: kind.fields.reduce(settle, row) };
}

export const newChange = (inputs: Inputs, kind = kindsFor(inputs)[0], values?: Partial<ChangeRow>): ChangeDraft =>
  settled({ kind, row: { Change: kind.change, AOC: "", Grade: "", Amount: "", ...kind.initial, ...values } }, inputs);

const madeName = ([{ kind, row }, ...others]: readonly ChangeDraft[]): string =>
  `${kind.name(row)}${others.length > 0 ? " and more" : ""}`;

/** A name that was made from the changes goes on following them. */
export function draftOf({ name, rows }: WhatIf): OptionDraft {
  const changes = rows.map((row) => ({ kind: kindOf(row), row }));
  return { replaces: name, name: name === madeName(changes) ? "" : name, changes };
}

const isTaken = (name: string, { replaces }: OptionDraft, { whatIfs }: Inputs): boolean =>
  whatIfs.some((each) => sameName(each.name, name) && each.name !== replaces);

export function nameOf(draft: OptionDraft, inputs: Inputs): string {
  if (textOf(draft.name)) return textOf(draft.name);
  const made = textOf(madeName(draft.changes));
  let name = made;
  for (let number = 2; isTaken(name, draft, inputs); number++) name = `${made} (${number})`;
  return name;
}

export function nameError(draft: OptionDraft, inputs: Inputs): string | undefined {
  const name = nameOf(draft, inputs);
  if (isTaken(name, draft, inputs)) return "Another option has that name. Choose a new one.";
  const hasNewComma = name.includes(",") && name !== draft.replaces;
  return hasNewComma ? "Leave out the comma, since commas separate the names of options." : undefined;
}

/** Each change's first error. The sheet allows a blank where the builder does not, as for a bonus with no cost. */
export function errorsIn({ changes }: OptionDraft, inputs: Inputs): (RowError | undefined)[] {
  const rows = changes.map(({ row }) => row);
  const onSheet = whatIfErrors(rows, inputs);
  return changes.map(({ kind, row }, at) => {
    const unfilled = kind.fields.find(({ column, blank }) => blank === undefined && !row[column]?.trim());
    const isTypedWrong = onSheet[at] && row[onSheet[at].column]?.trim();
    if (!unfilled || isTypedWrong) return onSheet[at];
    const hasNone = unfilled.choices?.(inputs, row).length === 0;
    return {
      column: unfilled.column,
      text: hasNone ? "The corps has no such officers to choose from." : "Fill this in.",
    };
  });
}
