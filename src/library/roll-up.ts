import { basename } from "node:path";
import { rollUp as rollUpFiles } from "../jobs/share/roll-up.ts";
import { sentencesOf } from "../report/report.ts";
import type { RollUpJson } from "../report/roll-up/report.ts";
import { pptxOf } from "../workbook/slides/write.ts";
import { UsageError } from "../workbook/workbook.ts";
import { xlsxWrite } from "../workbook/xlsx/write.ts";
import { withEngine, type RunOptions } from "./engine.ts";
import { open, type Input } from "./input.ts";
import type { Plain } from "./json.ts";
import type { Analysis } from "./result.ts";

/** Several corps together. Each of `json.corps` is narrowed by its own `status`. */
export interface RollUp extends Analysis<Plain<RollUpJson>> {
  /** False if any corps that was read has no long-run plan that meets every rule. */
  readonly feasible: boolean;
  /** The roll-up, as a workbook of its own. */
  workbook(): Promise<Uint8Array>;
  /** The roll-up, as a PowerPoint file. */
  slides(): Uint8Array;
}

/**
 * Strength, fill, mission and cost of several corps, each under its own settings, as `ofm roll-up` gives them. A corps
 * goes by its Corps name setting, or else by its file's name. Bytes have none, so they are "Workbook 1" and so on.
 * A corps that cannot be read is left out of the totals, and listed in `json.failed`.
 *
 * @throws `UsageError` if none can be read.
 */
export async function rollUp(inputs: readonly Input[], options: RunOptions = {}): Promise<RollUp> {
  const isList: boolean = Array.isArray(inputs);
  if (!isList || inputs.length === 0) throw new UsageError("Give a list with a workbook or a folder for each corps.");
  return withEngine(options, async (engine) => {
    const files = inputs.map((input, index) => ({
      file: typeof input === "string" ? basename(input) : `Workbook ${index + 1}`,
      open: async () => (await open(input, engine)).workbook,
    }));
    const { json, feasible, findings, warnings = [], sheets, deck } = await rollUpFiles(files, engine);
    return {
      json: json as RollUp["json"],
      feasible,
      findings: sentencesOf(findings),
      warnings,
      slides: () => pptxOf(deck),
      workbook: async () => xlsxWrite({ change: { sheets } }),
    };
  });
}
