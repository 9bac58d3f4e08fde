import { readFile } from "node:fs/promises";
import { inProcess } from "../analysis/engine.ts";
import { checkOutput, isSameFile, openInput } from "../files/files.ts";
import { yearLabel } from "../input/ahead/calendar.ts";
import { isError } from "../input/problems.ts";
import { parseFiscalYear } from "../input/rosters/dates.ts";
import { readInputs } from "../jobs/read.ts";
import { publish } from "../jobs/run.ts";
import { starterSheets, type Starter } from "../jobs/start/starters.ts";
import { byPlanYear, datingRows, tablesByPlanYear } from "../jobs/year/dating.ts";
import { withMovedYear } from "../jobs/year/moved.ts";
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
  const { workbook } = await openInput(input);
  const read = await readInputs(workbook, inProcess, true);
  const { problems, locations, corps } = await withMovedYear({ workbook, ...read });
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

export async function dateRows(input: string, { year1, out }: { year1: string; out: string }): Promise<void> {
  const firstYear = /\d\d/.test(year1) ? parseFiscalYear(year1) : undefined;
  if (firstYear === undefined) throw new UsageError("Give --year-1 a fiscal year, such as FY28 or 2028.");
  const opened = await openInput(input);
  await checkOutput(out, [opened.extension]);
  const copy = await opened.copy();
  const { inputs } = await readInputs(copy, inProcess, false);
  await publish(copy, await datingRows(copy, inputs, firstYear - 1));
  await save(out, copy.bytes as Uint8Array);
  const left = (await readInputs(copy, inProcess, false)).inputs;
  const errors = left.problems.filter(
    (problem) => isError(problem) && left.datedTables.some(({ location }) => location.table === problem.table),
  );
  tellProblems(errors);
  say(
    byPlanYear(inputs).length === 0
      ? "No row is dated by Plan year, so nothing was changed."
      : `The Plan years in ${tablesByPlanYear(inputs)} are now fiscal years, with year 1 as ${yearLabel(firstYear)}${errors.length > 0 ? ", except where there is an error" : ""}.`,
  );
  process.exitCode = errors.length > 0 ? EXIT.badInput : EXIT.done;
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
