import { availableParallelism } from "node:os";
import { setImmediate } from "node:timers/promises";
import { inProcess, type Engine, type Task } from "../analysis/engine.ts";
import { claim, unclaimed, type Claim } from "./claim.ts";
import { WorkerThread } from "./worker-thread.ts";
import type { Work } from "./pool.ts";

/** Each worker costs about 70 MB on a large corps. */
export const MAX_THREADS = 3;

/** Less work than this would be finished before workers had started and warmed up. */
const WORTH_SHARING_MS = 1_000;

/** A kind of task that has not been timed is assumed to take this share of the previous task's time. */
const UNTIMED_SHARE = 0.25;

type QueuedWork = Work & { offered?: Claim };

/**
 * The command line has no page to keep responsive, so it runs tasks on the main thread and starts workers only if there
 * is enough to share. A busy thread cannot hand out work, so tasks are offered to workers in advance, and whichever
 * thread claims one first runs it.
 */
export class ThreadPool {
  private readonly size: number;
  private readonly workers: WorkerThread[] = [];
  private readonly waiting: QueuedWork[] = [];
  private draining = false;
  private last?: { readonly task: unknown; readonly ms: number };

  /** If the user gives a number of threads, work is shared however little of it there is. */
  constructor(private readonly requestedSize?: number) {
    this.size = requestedSize ?? Math.min(MAX_THREADS, availableParallelism());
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
    for (const worker of this.workers) worker.close();
  }

  private isWorthSharing(next: Work): boolean {
    const { task, ms = 0 } = this.last ?? {};
    const tasks = this.waiting.length + 1;
    const expectedMs = ms * (task === next.task ? tasks : Math.max(1, tasks * UNTIMED_SHARE));
    return (
      this.size > 1 && (this.requestedSize !== undefined || this.workers.length > 0 || expectedMs > WORTH_SHARING_MS)
    );
  }

  /** Workers take tasks from the back of the queue while this thread takes them from the front. */
  private async offer(): Promise<void> {
    const unoffered = this.waiting.filter(({ offered }) => !offered).reverse();
    for (const [at, work] of unoffered.entries()) {
      const index = at % (this.size - 1);
      this.workers[index] ??= new WorkerThread();
      work.offered = unclaimed();
      await this.workers[index].offer(work, work.offered).catch(work.reject);
    }
  }

  private async drain(): Promise<void> {
    this.draining = true;
    // Wait a microtask, so that the rest of the batch is queued first.
    await Promise.resolve();
    while (this.waiting.length > 0) {
      const work = this.waiting.shift() as QueuedWork;
      if (work.offered && !claim(work.offered)) continue;
      if (!work.offered && this.isWorthSharing(work)) await this.offer();
      const started = performance.now();
      await inProcess.run(work.task, work.input as never).then(work.resolve as (output: unknown) => void, work.reject);
      this.last = { task: work.task, ms: performance.now() - started };
      // Yield to the event loop, so that the workers' results can arrive.
      if (this.workers.length > 0) await setImmediate();
    }
    this.draining = false;
  }
}
