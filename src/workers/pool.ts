import { wrap, type Endpoint, type Remote } from "comlink";
import type { Engine, Task } from "../analysis/engine.ts";
import { nameOfTask, type TaskName } from "../jobs/tasks.ts";

export type Perform = (name: TaskName, input: unknown) => Promise<unknown>;

/** A started worker. `crashed` is called if it dies or cannot load. */
export type Spawn = (crashed: () => void) => { readonly endpoint: Endpoint; terminate(): void };

export class CancelledError extends Error {
  override name = "CancelledError";
}

export interface Work {
  readonly task: Task<never, unknown>;
  readonly input: unknown;
  readonly resolve: (output: never) => void;
  readonly reject: (error: unknown) => void;
}

interface Member {
  readonly perform: Remote<Perform>;
  terminate(): void;
  work?: Work;
}

/** Workers are started when there is work for them, and replaced when they fail. */
export class WorkerPool {
  private readonly members = new Set<Member>();
  private waiting: Work[] = [];

  constructor(
    private readonly spawn: Spawn,
    private readonly size: number,
  ) {}

  get isStarted(): boolean {
    return this.members.size > 0;
  }

  run = <Input, Output>(task: Task<Input, Output>, input: Input): Promise<Output> =>
    new Promise((resolve, reject) => {
      this.waiting.push({ task, input, resolve, reject });
      this.dispatch();
    });

  /** An engine for one run. Once it is stopped, all its work fails, and so does any more that is asked of it. */
  engine(progress: Engine["progress"]): Engine & { stop: () => void; stopped: () => boolean } {
    let stopped = false;
    return {
      run: (task, input) => (stopped ? Promise.reject(new CancelledError()) : this.run(task, input)),
      progress: (...report) => stopped || progress(...report),
      stopped: () => stopped,
      stop: () => {
        stopped = true;
        this.cancel();
      },
    };
  }

  /** A solve cannot be interrupted from outside, so its worker is ended. */
  private cancel(): void {
    const abandoned = this.waiting;
    this.waiting = [];
    for (const member of [...this.members].filter(({ work }) => work)) this.retire(member, new CancelledError());
    for (const work of abandoned) work.reject(new CancelledError());
  }

  close(): void {
    this.cancel();
    for (const member of this.members) this.retire(member, new CancelledError());
  }

  private retire(member: Member, error: unknown): void {
    if (!this.members.delete(member)) return;
    member.terminate();
    member.work?.reject(error);
  }

  private start(): Member {
    const worker = this.spawn(() => {
      this.retire(
        member,
        new Error(
          "The calculation stopped unexpectedly, perhaps for want of memory or because part of the add-in did not load. Nothing was changed. Try again.",
        ),
      );
      this.dispatch();
    });
    const member: Member = { perform: wrap<Perform>(worker.endpoint), terminate: () => worker.terminate() };
    this.members.add(member);
    return member;
  }

  private dispatch(): void {
    while (this.waiting.length > 0) {
      const idle = [...this.members].find(({ work }) => !work);
      if (!idle && this.members.size >= this.size) return;
      const member = idle ?? this.start();
      const work = this.waiting.shift() as Work;
      member.work = work;
      void nameOfTask(work.task)
        .then((name) => member.perform(name, work.input))
        .then(
          (output) => {
            member.work = undefined;
            work.resolve(output as never);
          },
          // WASM that has thrown cannot be trusted again.
          (error: unknown) => this.retire(member, error),
        )
        .then(() => this.dispatch());
    }
  }
}
