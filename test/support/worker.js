// The pane's worker, under Node.
import { expose } from "comlink";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { parentPort } from "node:worker_threads";

const built = (file) => import(pathToFileURL(join(process.env.OFM_NODE, file)));
const [{ taskNamed }, { endpointOf }] = await Promise.all([built("jobs/tasks.js"), built("workers/node-endpoint.js")]);
expose(async (name, input) => (await taskNamed(name))(input), endpointOf(parentPort));
