import { inProcess, type Engine } from "../analysis/engine.ts";
import { UsageError } from "../workbook/workbook.ts";
import { nodePool } from "../workers/node-pool.ts";

/** How far a run has got. Each step counts from 0 again. */
export interface Progress {
  /** The step in words, such as "Solving". It is for people, and may change between versions. */
  readonly label: string;
  /** How many of the step's parts are finished. */
  readonly done: number;
  /** How many parts the step has. */
  readonly total: number;
}

/** How to follow a run, and how to stop it. */
export interface RunOptions {
  /** Called as each step starts, and as each of its parts is finished. */
  readonly onProgress?: (progress: Progress) => void;
  /**
   * Aborting it stops the run, even in the middle of a solve, and rejects with the signal's reason. With a signal the
   * work is done on worker threads. Without one it is done on the calling thread.
   */
  readonly signal?: AbortSignal;
}

/** An error loses its class on the way back from a worker. */
function restoreClass(error: Error): never {
  throw error.name === "UsageError" ? new UsageError(error.message) : error;
}

/** Does the work on the engine that the options call for. No worker outlives it. */
export async function withEngine<Output>(
  { onProgress, signal }: RunOptions,
  work: (engine: Engine) => Promise<Output>,
): Promise<Output> {
  const progress: Engine["progress"] = (label, done, total) => onProgress?.({ label, done, total });
  if (!signal) return work({ ...inProcess, progress });

  signal.throwIfAborted();
  const pool = nodePool();
  const engine = pool.engine(progress);
  signal.addEventListener("abort", engine.stop);
  try {
    return await work({ ...engine, run: (task, input) => engine.run(task, input).catch(restoreClass) });
  } finally {
    signal.removeEventListener("abort", engine.stop);
    engine.stop();
    pool.close();
    signal.throwIfAborted();
  }
}
