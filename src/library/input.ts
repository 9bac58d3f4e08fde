import { types } from "node:util";
import type { Engine } from "../analysis/engine.ts";
import { openBytes, openInput } from "../files/files.ts";
import { UsageError } from "../workbook/workbook.ts";

/** The path of an .xlsx or .xlsm workbook or of a folder of CSV files, or a workbook's bytes. */
export type Input = string | Uint8Array | ArrayBuffer;

export async function open(input: Input, engine: Engine) {
  const run: Engine["run"] = (task, taskInput) => engine.run(task, taskInput);
  if (typeof input === "string") return openInput(input, run);
  if (!types.isUint8Array(input) && !types.isArrayBuffer(input))
    throw new UsageError("The input must be a path, or a workbook's bytes in a Uint8Array or an ArrayBuffer.");
  // A copy, since the caller may reuse its buffer before it asks for the result's workbook.
  return openBytes(new Uint8Array(types.isArrayBuffer(input) ? input.slice(0) : input), run);
}
