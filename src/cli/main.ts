#!/usr/bin/env node
import { CommanderError } from "commander";
import { setFlagsFromString } from "node:v8";
import { InputError } from "../input/problems.ts";
import { EXIT } from "./analysis.ts";
import { problemJson, sayJson, tell, tellProblems } from "./print.ts";
import { program } from "./program.ts";

// By default V8 optimises so much of HiGHS that a small plan finishes first, and Node then waits for the compiler.
setFlagsFromString("--wasm-tiering-budget=200000000");
// A command is also too short to repay deep inlining, and compiling it takes a core from the workers.
setFlagsFromString("--max-inlined-bytecode-size-cumulative=200");

/** By name, because an error loses its class on the way back from a worker. */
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

await program.parseAsync().catch((error: Error) => {
  process.exitCode = fail(error);
});
