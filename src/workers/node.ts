import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import { endpointOf } from "./node-endpoint.ts";
import { WorkerPool } from "./pool.ts";

/** Each costs about 70 MB on a large corps. */
const MOST_WORKERS = 3;

export const nodePool = (size = Math.min(MOST_WORKERS, availableParallelism())): WorkerPool =>
  new WorkerPool((crashed) => {
    const worker = new Worker(new URL("./node-worker.js", import.meta.url), {
      resourceLimits: { maxYoungGenerationSizeMb: 8 },
    });
    worker.on("error", crashed).on("exit", crashed);
    return { endpoint: endpointOf(worker), terminate: () => void worker.terminate() };
  }, size);
