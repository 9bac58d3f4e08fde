import { availableParallelism } from "node:os";
import { setImmediate } from "node:timers/promises";
import { inProcess, type Engine, type Task } from "../analysis/engine.ts";
import { claim, unclaimed, type Claim } from "./claim.ts";
import { Helper } from "./helper.ts";
import type { Work } from "./pool.ts";

/** Each worker costs about 70 MB on a large corps. */
const MOST_THREADS = 3;

/** Less work than this is done before workers would have started and caught up. */
const WORTH_SHARING_MS = 1_000;

/** Another task's time says roughly how hard the corps is. An untried task is taken to need this share of it. */
const UNTRIED = 0.25;

/**
 * A command has no page to keep alive, so it works on its own thread, and workers join in if there is enough to share.
 * A busy thread cannot hand out work. So each task is offered to a worker at once, and is done by whoever claims it first.
 */
export class Threads {
  private readonly size: number;
  private readonly helpers: Helper[] = [];
  private readonly waiting: (Work & { offered?: Claim })[] = [];
  private draining = false;
  private last?: { readonly task: unknown; readonly ms: number };

  /** Given a number of threads, it shares all that can be shared. */
  constructor(private readonly asked?: number) {
    this.size = asked ?? Math.min(MOST_THREADS, availableParallelism());
  }

  run = <Input, Output>(task: Task<Input, Output>, input: Input): Promise<Output> =>
    new Promise((resolve, reject) => {
      this.waiting.push({ task, input, resolve, reject });
      if (!this.draining) void this.drain();
    });

  engine(progress: Engine["progress"]): Engine {
    return { run: this.run, progress };
  }

  close(): void {
    this.waiting.length = 0;
    for (const helper of this.helpers) helper.close();
  }

  private isWorthSharing(next: Work): boolean {
    const { task, ms = 0 } = this.last ?? {};
    const tasks = this.waiting.length + 1;
    const ahead = ms * (task === next.task ? tasks : Math.max(1, tasks * UNTRIED));
    return this.size > 1 && (this.asked !== undefined || this.helpers.length > 0 || ahead > WORTH_SHARING_MS);
  }

  /** Workers begin at the far end, and this thread comes to meet them. */
  private async offer(): Promise<void> {
    const fresh = this.waiting.filter(({ offered }) => !offered).reverse();
    for (const [at, work] of fresh.entries()) {
      const helper = (this.helpers[at % (this.size - 1)] ??= new Helper());
      await helper.offer(work, (work.offered = unclaimed())).catch(work.reject);
    }
  }

  private async drain(): Promise<void> {
    this.draining = true;
    // The tasks of one batch are all asked for in the same turn.
    await Promise.resolve();
    for (let work; (work = this.waiting.shift());) {
      if (work.offered && !claim(work.offered)) continue;
      if (!work.offered && this.isWorthSharing(work)) await this.offer();
      const started = performance.now();
      await inProcess.run(work.task, work.input as never).then(work.resolve as (output: unknown) => void, work.reject);
      this.last = { task: work.task, ms: performance.now() - started };
      // Lets the workers' answers in.
      if (this.helpers.length > 0) await setImmediate();
    }
    this.draining = false;
  }
}
