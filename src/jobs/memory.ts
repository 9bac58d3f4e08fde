import equal from "fast-deep-equal/es6/index.js";
import type { Engine, Task } from "../analysis/engine.ts";
import { bestPlan } from "../analysis/plan/solve.ts";
import { solveTransition } from "../analysis/transition/transition.ts";

// Typing over a number changes neither the objective force nor the plan that it is priced against, and options are set
// beside a plan that is made already. A task's output depends on its input alone, so it need not be worked out twice.

const REMEMBERED = new Set<Task<never, unknown>>([bestPlan, solveTransition]);

/** Enough for a plan and four options, each with its objective force. */
const MOST_KEPT = 10;

interface Kept {
  readonly task: Task<never, unknown>;
  readonly input: unknown;
  readonly output: unknown;
}

/** Returns a wrapper for engines. All that it wraps answer from one memory, if lately given the same problem. */
export function newMemory(): (engine: Engine) => Engine {
  /** The latest used first. */
  let kept: readonly Kept[] = [];
  return (engine) => ({
    ...engine,
    async run<Input, Output>(task: Task<Input, Output>, input: Input) {
      if (!REMEMBERED.has(task)) return engine.run(task, input);
      const known = kept.find((each) => each.task === task && equal(each.input, input));
      const latest = known ?? { task, input, output: await engine.run(task, input) };
      kept = [latest, ...kept.filter((each) => each !== latest)].slice(0, MOST_KEPT);
      return latest.output as Output;
    },
  });
}
