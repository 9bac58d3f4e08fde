import type { Task } from "../analysis/engine.ts";
import { JOBS, nameOfJob, type JobName } from "./jobs.ts";
import type { Job, Runner, Tasks } from "./job.ts";

/** The tasks that any job may use. */
const SHARED: Readonly<Record<string, () => Promise<Tasks>>> = {
  "shared inputs": async () => ({ parseInputs: (await import("../input/inputs.ts")).parseInputs }),
  "shared files": () => import("../workbook/xlsx/tasks.ts"),
  "shared plan": () => import("../analysis/plan/tasks.ts"),
  "shared mailing": async () => ({ copyForMailing: (await import("./share/mailing/mailing.ts")).copyForMailing }),
};

/** Where a worker finds a task: in a job or a shared group, and under what name. */
export type TaskName = readonly [group: string, name: string];

const names = new Map<Task<never, unknown>, TaskName>();

function register(group: string, tasks: Tasks = {}): void {
  for (const [name, task] of Object.entries(tasks)) if (!names.has(task)) names.set(task, [group, name]);
}

/** Loads a job's code, and makes its tasks known. */
export async function runnerOf(job: Job): Promise<Runner> {
  const runner = await job.load();
  register(nameOfJob(job), runner.tasks);
  return runner;
}

export async function nameOfTask(task: Task<never, unknown>): Promise<TaskName> {
  for (const [group, load] of Object.entries(SHARED)) if (!names.has(task)) register(group, await load());
  const name = names.get(task);
  if (!name) throw new Error(`${task.name} is not one of the workers' tasks.`);
  return name;
}

export async function taskNamed([group, name]: TaskName): Promise<Task<never, unknown>> {
  const tasks = group in SHARED ? await SHARED[group]() : (await JOBS[group as JobName].load()).tasks;
  return (tasks as Tasks)[name];
}
