import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import { inProcess, type Engine, type Task } from "../analysis/engine.ts";
import { endpointOf } from "./node-endpoint.ts";
import { WorkerPool, type Work } from "./pool.ts";

/** Each costs about 70 MB on a large corps. */
const MOST_WORKERS = 3;

/** Less work than this is done before workers would have started and caught up. */
const WORTH_SHARING_MS = 1_000;

const poolOf = (size: number): WorkerPool =>
  new WorkerPool((crashed) => {
    const worker = new Worker(new URL("./node-worker.js", import.meta.url), {
      resourceLimits: { maxYoungGenerationSizeMb: 8 },
    });
    worker.on("error", crashed).on("exit", crashed);
    return { endpoint: endpointOf(worker), terminate: () => void worker.terminate() };
  }, size);

const perform = ({ run }: Pick<Engine, "run">, { task, input, resolve, reject }: Work): Promise<void> =>
  run(task, input as never).then((output) => resolve(output as never), reject);

/** A command has no page to keep alive, so it works on its own thread until there is enough work to share. */
export class Threads {
  private readonly size: number;
  private readonly pool: WorkerPool;
  private readonly waiting: Work[] = [];
  private draining = false;
  private last?: { readonly task: unknown; readonly ms: number };

  /** Given a number of threads, it shares all that can be shared. */
  constructor(private readonly asked?: number) {
    this.size = asked ?? Math.min(MOST_WORKERS, availableParallelism());
    this.pool = poolOf(this.size);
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
    this.pool.close();
  }

  private isWorthSharing(): boolean {
    const { length } = this.waiting;
    if (this.size === 1 || length === 1) return false;
    const { task, ms = 0 } = this.last ?? {};
    // Another task's time says only whether the corps is a hard one.
    const ahead = task === this.waiting[0].task ? length * ms : ms;
    return this.asked !== undefined || this.pool.isStarted || ahead > WORTH_SHARING_MS;
  }

  private async drain(): Promise<void> {
    this.draining = true;
    // The tasks of one batch are all asked for in the same turn.
    await Promise.resolve();
    while (this.waiting.length > 0) {
      if (this.isWorthSharing()) for (const work of this.waiting.splice(0)) void perform(this.pool, work);
      else {
        const [work, started] = [this.waiting.shift() as Work, performance.now()];
        await perform(inProcess, work);
        this.last = { task: work.task, ms: performance.now() - started };
      }
    }
    this.draining = false;
  }
}
