import { expose } from "comlink";
import { parentPort } from "node:worker_threads";
import { taskNamed } from "../jobs/tasks.ts";
import { claim } from "./claim.ts";
import type { Offer } from "./worker-thread.ts";
import { endpointOf } from "./node-endpoint.ts";

let queue: Promise<unknown> = Promise.resolve();

/** Offers are queued, so that the worker claims a task only when it is free to start it. */
const offer: Offer = (name, input, flag) => {
  const done = queue.then(async () => {
    const task = await taskNamed(name);
    return claim(flag) ? { output: await task(input as never) } : undefined;
  });
  queue = done.catch(() => undefined);
  return done;
};

if (parentPort) expose(offer, endpointOf(parentPort));
