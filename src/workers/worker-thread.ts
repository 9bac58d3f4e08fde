import { wrap } from "comlink";
import { Worker } from "node:worker_threads";
import { nameOfTask, type TaskName } from "../jobs/tasks.ts";
import type { Claim } from "./claim.ts";
import { endpointOf } from "./node-endpoint.ts";
import type { Work } from "./pool.ts";

/** Resolves to undefined if another thread claimed the task first. */
export type Offer = (name: TaskName, input: unknown, flag: Claim) => Promise<{ output: unknown } | undefined>;

/** A Node worker that is offered tasks. */
export class WorkerThread {
  private readonly worker = new Worker(new URL("./node-worker.js", import.meta.url), {
    resourceLimits: { maxYoungGenerationSizeMb: 8 },
  });
  private readonly remote = wrap<Offer>(endpointOf(this.worker));
  private readonly pending = new Set<Work>();

  constructor() {
    const crashed = () => {
      const error = new Error("The calculation stopped unexpectedly, perhaps for want of memory. Try --workers 1.");
      for (const work of this.pending) work.reject(error);
    };
    this.worker.on("error", crashed).on("exit", crashed);
  }

  /** Returns once the offer is sent. */
  async offer(work: Work, flag: Claim): Promise<void> {
    const name = await nameOfTask(work.task);
    this.pending.add(work);
    void this.remote(name, work.input, flag)
      .then((done) => {
        if (done) work.resolve(done.output as never);
      }, work.reject)
      .finally(() => this.pending.delete(work));
  }

  close(): void {
    this.pending.clear();
    void this.worker.terminate();
  }
}
