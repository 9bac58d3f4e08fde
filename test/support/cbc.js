import { spawnSync } from "node:child_process";
import { readFileSync, rmSync } from "node:fs";

/** Solves a model file with native CBC. `prefix` wraps the command, as `/usr/bin/time` does. */
export function cbc(file, { options = [], prefix = [] } = {}) {
  const solution = `${file}.solution`;
  rmSync(solution, { force: true });
  const [command, ...words] = [...prefix, "cbc", file, ...options, "solve", "solution", solution];
  const started = performance.now();
  const { error, stdout, stderr } = spawnSync(command, words, { encoding: "utf8", maxBuffer: 2 ** 28 });
  const seconds = (performance.now() - started) / 1000;
  if (error)
    throw new Error(`${command} could not be run. On Debian: apt-get install coinor-cbc time`, { cause: error });
  if (/###|[1-9]\d* errors/.test(stdout))
    throw new Error(`CBC did not read the model cleanly:\n${stdout.slice(0, 1000)}`);
  const [, status, objective] = /^(.*?) - objective value +(\S+)/.exec(readFileSync(solution, "utf8"));
  return { status, objective: Number(objective), seconds, stderr };
}
