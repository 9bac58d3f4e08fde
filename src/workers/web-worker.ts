import { expose } from "comlink";
import { taskNamed } from "../jobs/tasks.ts";
import { locateSolver } from "../solver/highs.ts";
import type { Perform } from "./pool.ts";

const perform: Perform = async (name, input) => (await taskNamed(name))(input as never);

locateSolver(new URL("highs/runtime", import.meta.url).href);
expose(perform);
