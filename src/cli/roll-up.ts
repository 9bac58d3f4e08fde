import { basename } from "node:path";
import { checkOutput, isSameFile, openInput } from "../files/files.ts";
import { rollUp } from "../jobs/share/roll-up.ts";
import { UsageError } from "../workbook/workbook.ts";
import { xlsxWrite } from "../workbook/xlsx/write.ts";
import { ThreadPool } from "../workers/node.ts";
import { EXIT } from "./analysis.ts";
import { progressBar, reportText, say, sayJson, tell } from "./print.ts";
import { save } from "./save.ts";

interface Flags {
  readonly json?: boolean;
  readonly out?: string;
  readonly slides?: string;
  readonly workers?: number;
}

export async function rollUpCommand(inputs: readonly string[], { json, out, slides, workers }: Flags): Promise<void> {
  if (out !== undefined) await checkOutput(out, [".xlsx"]);
  if (slides !== undefined) await checkOutput(slides, [".pptx"]);
  for (const input of inputs) {
    if (out !== undefined && (await isSameFile(input, out)))
      throw new UsageError(`The roll-up is a workbook of its own, and would replace ${input}. Give it another name.`);
  }
  const pool = new ThreadPool(workers);
  const bar = progressBar();
  try {
    const workbooks = inputs.map((path) => ({
      file: basename(path),
      open: async () => (await openInput(path, pool.run)).workbook,
    }));
    const result = await rollUp(workbooks, pool.engine(bar.progress));
    bar.stop();
    for (const warning of result.warnings ?? []) tell(`warning: ${warning}`);
    if (out !== undefined) await save(out, xlsxWrite({ change: { sheets: result.sheets } }));
    if (slides !== undefined) await save(slides, (await import("../workbook/slides/write.ts")).pptxOf(result.deck));
    if (json) sayJson(result.json);
    else say(reportText(result));
    process.exitCode = result.failed > 0 ? EXIT.badInput : result.feasible ? EXIT.done : EXIT.noPlan;
  } finally {
    bar.stop();
    pool.close();
  }
}
