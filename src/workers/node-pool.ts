import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import { endpointOf } from "./node-endpoint.ts";
import { MAX_THREADS } from "./node.ts";
import { WorkerPool } from "./pool.ts";

/** The pane's pool, on Node's threads. It runs nothing on the calling thread, so any task can be stopped. */
export const nodePool = (
  size = Math.min(MAX_THREADS, availableParallelism()),
  file: string | URL = new URL("./node-pool-worker.js", import.meta.url),
): WorkerPool =>
  new WorkerPool((crashed) => {
    // A worker refuses some of the flags that it would inherit, such as --input-type.
    const worker = new Worker(file, { execArgv: [] }).on("error", crashed).on("exit", crashed);
    return { endpoint: endpointOf(worker), terminate: () => void worker.terminate() };
  }, size);
