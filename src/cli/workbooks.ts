import { readFile } from "node:fs/promises";
import { inProcess } from "../analysis/engine.ts";
import { checkOutput, isSameFile, openInput } from "../files/files.ts";
import { isError } from "../input/problems.ts";
import { readInputs } from "../jobs/read.ts";
import { starterSheets, type Starter } from "../jobs/start/starters.ts";
import { counted } from "../report/words.ts";
import { UsageError } from "../workbook/workbook.ts";
import { xlsxWrite } from "../workbook/xlsx/write.ts";
import { EXIT } from "./analysis.ts";
import { problemJson, say, sayJson, tell, tellProblems } from "./print.ts";
import { save } from "./save.ts";

export async function example(file: string, { corps, force }: { corps: Starter; force?: boolean }): Promise<void> {
  await checkOutput(file, [".xlsx"]);
  const bytes = xlsxWrite({ change: { sheets: await starterSheets(corps) } });
  const existing = await readFile(file).catch(() => undefined);
  if (existing && existing.length > 0 && !existing.equals(bytes) && !force) {
    throw new UsageError(`${file} already exists. Choose another name, or add --force to replace it.`);
  }
  await save(file, bytes);
}

export async function check(input: string, { json }: { json?: boolean }): Promise<void> {
  const { inputs } = await readInputs((await openInput(input)).workbook, inProcess, true);
  const { problems, locations, corps } = inputs;
  const errors = problems.filter(isError).length;
  const tables = locations.map(({ table, sheet }) => ({ table, sheet }));
  tellProblems(problems);
  if (json) sayJson({ ok: errors === 0, aocs: corps.specialties.length, tables, problems: problems.map(problemJson) });
  else {
    say(`Tables found: ${tables.map(({ table }) => table).join(", ") || "none"}.`);
    say(
      `${counted(corps.specialties.length, "AOC")}, ${counted(errors, "error")}, ${counted(problems.length - errors, "warning")}.`,
    );
  }
  process.exitCode = errors > 0 ? EXIT.badInput : EXIT.done;
}

export async function mailCopy(input: string, { out }: { out: string }): Promise<void> {
  const opened = await openInput(input);
  await checkOutput(out, [opened.extension]);
  if (await isSameFile(input, out)) throw new UsageError("That would delete your rosters. Give the copy another name.");
  // Loaded only now, since it lays out every input sheet to learn their words.
  const { copyForMailing } = await import("../jobs/share/mailing/mailing.ts");
  const { bytes, notes } = copyForMailing((await opened.copy()).bytes as Uint8Array);
  await save(out, bytes);
  notes.forEach(tell);
}
