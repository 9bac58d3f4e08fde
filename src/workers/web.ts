import { WorkerPool } from "./pool.ts";

const MAX_WORKERS = 4;

export const webPool = (): WorkerPool =>
  new WorkerPool(
    (crashed) => {
      const worker = new Worker(new URL(/* webpackChunkName: "worker" */ "./web-worker.ts", import.meta.url));
      worker.addEventListener("error", crashed);
      worker.addEventListener("messageerror", crashed);
      return { endpoint: worker, terminate: () => worker.terminate() };
    },
    Math.min(MAX_WORKERS, navigator.hardwareConcurrency || 1),
  );
