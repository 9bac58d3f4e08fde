import type { Endpoint } from "comlink";
import adapter from "comlink/dist/umd/node-adapter.js";
import type { MessagePort, Worker } from "node:worker_threads";

// The adapter's types describe an ES module, and its file is CommonJS.
export const endpointOf = adapter as unknown as (port: MessagePort | Worker) => Endpoint;
