import { expose } from "comlink";
import { parentPort } from "node:worker_threads";
import { taskNamed } from "../jobs/tasks.ts";
import { claim } from "./claim.ts";
import type { Offer } from "./helper.ts";
import { endpointOf } from "./node-endpoint.ts";

let turn: Promise<unknown> = Promise.resolve();

/** One at a time, so that a task is claimed only when it can be begun. */
const offer: Offer = (name, input, flag) => {
  const done = turn.then(async () => {
    const task = await taskNamed(name);
    return claim(flag) ? { output: await task(input as never) } : undefined;
  });
  turn = done.catch(() => undefined);
  return done;
};

if (parentPort) expose(offer, endpointOf(parentPort));
