import { expose } from "comlink";
import { parentPort } from "node:worker_threads";
import { taskNamed } from "../jobs/tasks.ts";
import { endpointOf } from "./node-endpoint.ts";
import type { Perform } from "./pool.ts";

const perform: Perform = async (name, input) => (await taskNamed(name))(input as never);

if (parentPort) expose(perform, endpointOf(parentPort));
