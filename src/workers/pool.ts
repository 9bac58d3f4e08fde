import { wrap, type Endpoint, type Remote } from "comlink";
import type { Engine, Task } from "../analysis/engine.ts";
import { nameOfTask, type TaskName } from "../jobs/tasks.ts";

export type Perform = (name: TaskName, input: unknown) => Promise<unknown>;

/** Starts a worker. `crashed` is called if it dies or cannot load. */
export type Spawn = (crashed: () => void) => { readonly endpoint: Endpoint; terminate(): void };

export class CancelledError extends Error {
  override name = "CancelledError";
}

export interface Work {
  readonly task: Task<never, unknown>;
  readonly input: unknown;
  readonly resolve: (output: never) => void;
  readonly reject: (error: unknown) => void;
}

interface PooledWorker {
  readonly perform: Remote<Perform>;
  terminate(): void;
  work?: Work;
}

/** Workers are started when there is work for them, and replaced when they fail. */
export class WorkerPool {
  private readonly workers = new Set<PooledWorker>();
  private waiting: Work[] = [];

  constructor(
    private readonly spawn: Spawn,
    private readonly size: number,
  ) {}

  get isStarted(): boolean {
    return this.workers.size > 0;
  }

  run = <Input, Output>(task: Task<Input, Output>, input: Input): Promise<Output> =>
    new Promise((resolve, reject) => {
      this.waiting.push({ task, input, resolve, reject });
      this.dispatch();
    });

  /** An engine for one run. Once it is stopped, its pending tasks and any later ones reject with `CancelledError`. */
  engine(progress: Engine["progress"]): Engine & { stop: () => void; stopped: () => boolean } {
    let stopped = false;
    return {
      run: (task, input) => (stopped ? Promise.reject(new CancelledError()) : this.run(task, input)),
      progress: (...report) => {
        if (!stopped) progress(...report);
      },
      stopped: () => stopped,
      stop: () => {
        stopped = true;
        this.cancel();
      },
    };
  }

  /** A solve cannot be interrupted from outside, so its worker is ended. */
  private cancel(): void {
    const abandoned = this.waiting;
    this.waiting = [];
    for (const pooled of [...this.workers].filter(({ work }) => work)) this.retire(pooled, new CancelledError());
    for (const work of abandoned) work.reject(new CancelledError());
  }

  close(): void {
    this.cancel();
    for (const pooled of this.workers) this.retire(pooled, new CancelledError());
  }

  private retire(pooled: PooledWorker, error: unknown): void {
    if (!this.workers.delete(pooled)) return;
    pooled.terminate();
    pooled.work?.reject(error);
  }

  private start(): PooledWorker {
    const spawned = this.spawn(() => {
      this.retire(
        pooled,
        new Error(
          "The calculation stopped unexpectedly, perhaps for want of memory or because part of the add-in did not load. Nothing was changed. Try again.",
        ),
      );
      this.dispatch();
    });
    const pooled: PooledWorker = { perform: wrap<Perform>(spawned.endpoint), terminate: () => spawned.terminate() };
    this.workers.add(pooled);
    return pooled;
  }

  private dispatch(): void {
    while (this.waiting.length > 0) {
      const idle = [...this.workers].find(({ work }) => !work);
      if (!idle && this.workers.size >= this.size) return;
      const pooled = idle ?? this.start();
      const work = this.waiting.shift() as Work;
      pooled.work = work;
      void nameOfTask(work.task)
        .then((name) => pooled.perform(name, work.input))
        .then(
          (output) => {
            pooled.work = undefined;
            work.resolve(output as never);
          },
          // WASM that has thrown cannot be trusted again.
          (error: unknown) => this.retire(pooled, error),
        )
        .then(() => this.dispatch());
    }
  }
}
