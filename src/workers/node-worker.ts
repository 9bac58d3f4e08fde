import { expose } from "comlink";
import { parentPort } from "node:worker_threads";
import { endpointOf } from "./node-endpoint.ts";
import { perform } from "./perform.ts";

if (parentPort) expose(perform, endpointOf(parentPort));
