import { TASKS } from "../jobs/tasks.ts";
import type { Perform } from "./pool.ts";

export const perform: Perform = async (name, input) => TASKS[name](input as never);
