import { savingWhatIf } from "../../input/ahead/what-ifs.ts";
import type { Inputs } from "../../input/inputs.ts";
import { insertion } from "../../jobs/start/starters.ts";
import type { ChangeRow } from "../../model/changes.ts";
import { sameName } from "../../workbook/workbook.ts";
import type { Pane } from "../pane.ts";
import { planNow } from "../planning.ts";
import type { State, WorkbookScan } from "../state.ts";
import { nameOf, type OptionDraft } from "./draft.ts";
import { BONUS } from "./kinds.ts";
import { BONUS_CAVEAT, suggestedChanges } from "./suggest.ts";

// What the analyst does with options: keeping them on the What-ifs sheet, comparing them, and making one the plan.

export const MOST_COMPARED = 4;

const inputsOf = (pane: Pane): Inputs => (pane.snapshot().scan as WorkbookScan).inputs;

/** The names of the options that are ticked, in the sheet's order. */
export function comparedIn({ whatIfs }: Inputs, { leftOut = [] }: State): string[] {
  return whatIfs.flatMap(({ name }) => (leftOut.includes(name) ? [] : name)).slice(0, MOST_COMPARED);
}

export function tick(pane: Pane, names: readonly string[]): void {
  pane.set({ leftOut: inputsOf(pane).whatIfs.flatMap(({ name }) => (names.includes(name) ? [] : name)) });
}

/** With no rows, the option is removed. */
async function write(pane: Pane, name: string, rows: readonly ChangeRow[]): Promise<void> {
  const { whatIfsPlace } = (await pane.readQuietly()).inputs;
  const change = savingWhatIf(name, rows, whatIfsPlace);
  if (whatIfsPlace) await pane.write([change]);
  else if (rows.length > 0) await pane.write([await insertion(pane.workbook, change.sheets ?? [])]);
}

export async function compare(pane: Pane): Promise<boolean> {
  const inputs = inputsOf(pane);
  const names = comparedIn(inputs, pane.snapshot());
  const isDefault = names.join() === comparedIn(inputs, { ...pane.snapshot(), leftOut: [] }).join();
  return pane.run("options", { names: isDefault ? undefined : names });
}

export async function tryInLongRun(pane: Pane, name: string): Promise<void> {
  pane.show("options", "what-if");
  pane.set({ longRunOption: name });
  await pane.run("what-if", { name }, { drafts: {} });
}

/** The saved option is ticked. If four others were, the first of them makes room. */
export function saveOption(pane: Pane, draft: OptionDraft, andRun: boolean): Promise<void> {
  const inputs = inputsOf(pane);
  const name = nameOf(draft, inputs);
  const others = comparedIn(inputs, pane.snapshot()).filter((each) => each !== draft.replaces);
  const rows = draft.changes.map(({ row }) => row);
  return pane.attempt("The option could not be saved", "Saving the option", async () => {
    await write(pane, name, rows);
    if (draft.replaces && !sameName(draft.replaces, name)) await write(pane, draft.replaces, []);
    tick(pane, [...others, name].slice(-MOST_COMPARED));
    pane.set({ option: undefined });
    if (!andRun) return;
    pane.set({ busy: undefined });
    await (inputs.actual ? compare(pane) : tryInLongRun(pane, name));
  });
}

export function removeOption(pane: Pane, name: string): Promise<void> {
  return pane.attempt("The option could not be removed", "Removing the option", async () => {
    await write(pane, name, []);
    pane.set({ option: undefined });
  });
}

/** The suggestions come from the plan, so it is made first unless the pane has a current one. */
export async function suggestOptions(pane: Pane, hasPlan: boolean): Promise<void> {
  if (!hasPlan && !(await pane.run("plan"))) {
    // The Plan tab says why there is none.
    if (pane.snapshot().refused) pane.show("plan");
    return;
  }
  const { outlook, mission } = pane.snapshot().results.plan?.result ?? {};
  if (!outlook || !mission) return pane.show("plan");
  const inputs = inputsOf(pane);
  const changes = suggestedChanges(inputs, outlook, mission);
  // The name says that its figures are not the user's, wherever the option is shown.
  const names = changes.map(({ kind, row }) => `${kind.name(row)}${kind === BONUS ? " (example)" : ""}`);
  const others = comparedIn(inputs, pane.snapshot()).filter((name) => !names.includes(name));
  await pane.attempt("The options could not be saved", "Saving the options", async () => {
    for (const [at, name] of names.entries())
      if (!inputs.whatIfs.some((each) => sameName(each.name, name))) await write(pane, name, [changes[at].row]);
    tick(pane, [...others, ...names].slice(-MOST_COMPARED));
    pane.set({ busy: undefined });
    const isCompared = await compare(pane);
    if (isCompared && changes.some(({ kind }) => kind === BONUS)) pane.set({ notice: BONUS_CAVEAT });
  });
}

/**
 * The edits are worked out afresh. Those of the comparison name cells by position, and sorting a table or inserting a
 * row since then would not have marked it out of date.
 */
export async function makeThePlan(pane: Pane, name: string): Promise<void> {
  if (!(await pane.run("options", { choose: name }, { withoutSheets: true }))) return;
  pane.set({ results: { ...pane.snapshot().results, options: undefined } });
  if (await planNow(pane)) pane.set({ notice: `"${name}" is now part of the plan.` });
}
