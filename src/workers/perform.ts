import { taskNamed } from "../jobs/tasks.ts";
import type { Perform } from "./pool.ts";

export const perform: Perform = async (name, input) => (await taskNamed(name))(input as never);
