/** A function of plain data, so that it can run in a worker. */
export type Task<Input, Output> = (input: Input) => Output | Promise<Output>;

/** Where tasks run. An analysis splits its work the same way whatever the engine, so results never depend on it. */
export interface Engine {
  run<Input, Output>(task: Task<Input, Output>, input: Input): Promise<Output>;
  progress(label: string, done: number, total: number): void;
}

/** Runs each task on the caller's thread. */
export const inProcess: Engine = {
  run: async (task, input) => task(input),
  progress: () => undefined,
};

/** Runs a task on each input, as many at a time as the engine allows, and keeps their order. */
export function runEach<Input, Output>(
  engine: Engine,
  label: string,
  task: Task<Input, Output>,
  inputs: readonly Input[],
): Promise<Output[]> {
  let done = 0;
  engine.progress(label, done, inputs.length);
  return Promise.all(
    inputs.map(async (input) => {
      const output = await engine.run(task, input);
      done++;
      engine.progress(label, done, inputs.length);
      return output;
    }),
  );
}

export function runOne<Input, Output>(
  engine: Engine,
  label: string,
  task: Task<Input, Output>,
  input: Input,
): Promise<Output> {
  engine.progress(label, 0, 1);
  return engine.run(task, input);
}

/** Scenarios or replications `first` up to, but not including, `end`. */
export interface Batch {
  readonly first: number;
  readonly end: number;
}

export function batches(count: number, size: number): Batch[] {
  return Array.from({ length: Math.ceil(count / size) }, (_, index) => ({
    first: index * size,
    end: Math.min(count, (index + 1) * size),
  }));
}
