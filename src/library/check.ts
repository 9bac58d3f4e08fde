import type { Problem } from "../input/problems.ts";
import { readInputs } from "../jobs/read.ts";
import { withMovedYear } from "../jobs/year/moved.ts";
import { withEngine, type RunOptions } from "./engine.ts";
import { open, type Input } from "./input.ts";

/** Every problem in the inputs, with a way to follow the reading of long rosters or to stop it. */
export function check(input: Input, options?: RunOptions): Promise<readonly Problem[]>;
/** Every problem in the inputs, as `ofm check` lists them. Only a file that cannot be read at all throws. */
export function check(input: Input): Promise<readonly Problem[]>;
// The second signature lets `paths.map(check)` compile.
export function check(input: Input, options: RunOptions = {}): Promise<readonly Problem[]> {
  return withEngine(options, async (engine) => {
    engine.progress("Reading the workbook", 0, 1);
    const { workbook } = await open(input, engine);
    return (await withMovedYear({ workbook, ...(await readInputs(workbook, engine, true)) })).problems;
  });
}
