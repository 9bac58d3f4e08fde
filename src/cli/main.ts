#!/usr/bin/env node
import { CommanderError } from "commander";
import { setFlagsFromString } from "node:v8";
import { InputError } from "../input/problems.ts";
import { EXIT } from "./analysis.ts";
import { problemJson, sayJson, tell, tellProblems } from "./print.ts";
import { program } from "./program.ts";

// By default V8 optimises so much of HiGHS that a small plan is done long before it is, and Node waits for it.
setFlagsFromString("--wasm-tiering-budget=200000000");
// Nor does a command run long enough to repay deep inlining, whose compiling takes a core from the workers.
setFlagsFromString("--max-inlined-bytecode-size-cumulative=200");

/** Errors from workers keep only their names. */
const EXIT_BY_NAME: Readonly<Record<string, number | undefined>> = {
  InputError: EXIT.badInput,
  UsageError: EXIT.badInput,
  NoPlanError: EXIT.noPlan,
};

function fail(error: Error): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.done : EXIT.badInput;
  const problems = error instanceof InputError ? error.problems : [];
  if (problems.length > 0) tellProblems(problems);
  else tell(`error: ${error.message}`);
  if (process.argv.includes("--json")) sayJson({ error: error.message, problems: problems.map(problemJson) });
  return EXIT_BY_NAME[error.name] ?? EXIT.other;
}

// A reader such as `head` may close the pipe early.
process.stdout.on("error", (error: NodeJS.ErrnoException) =>
  process.exit(error.code === "EPIPE" ? EXIT.done : EXIT.other),
);

await program.parseAsync().catch((error: Error) => (process.exitCode = fail(error)));
