import type { Engine } from "../analysis/engine.ts";
import { CancelledError, WorkerPool } from "../workers/pool.ts";
import type { State } from "./state.ts";

/** By then the first screen is up, and the user is reading it. */
const READING_MS = 500;

/** The pane's state, and the one thing that it is doing. */
export class Store {
  protected state: State = { results: {}, drafts: {} };
  private readonly listeners = new Set<() => void>();

  private rehearsal?: Promise<void>;

  constructor(readonly pool: WorkerPool) {}

  snapshot = (): State => this.state;

  subscribe = (listener: () => void): (() => void) => {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  };

  set(changes: Partial<State>): void {
    this.state = { ...this.state, ...changes };
    this.listeners.forEach((listener) => listener());
  }

  /** Does one thing at a time. A failure is shown with a way to try the same thing again. */
  async attempt(title: string, label: string, work: () => Promise<void>): Promise<void> {
    if (this.state.busy) return;
    this.set({ busy: { label, done: 0, total: 1 }, failure: undefined, notice: undefined, refused: undefined });
    try {
      await work();
    } catch (error) {
      const retry = () => void this.attempt(title, label, work);
      if (error instanceof CancelledError) this.set({ notice: "Cancelled. Nothing was changed." });
      else this.set({ failure: { title, message: (error as Error).message, retry } });
    } finally {
      this.set({ busy: undefined });
    }
  }

  /** Unless real work comes first. A failure here will show itself then. */
  protected rehearseSoon(rehearse: () => Promise<void>): void {
    setTimeout(() => void (this.rehearsal ??= rehearse().catch(() => undefined)), READING_MS);
  }

  async cancellable<Output>(work: (engine: Engine) => Promise<Output>): Promise<Output> {
    const engine = this.pool.engine((label, done, total) =>
      this.set({ busy: { label, done, total, cancel: engine.stop } }),
    );
    try {
      engine.progress(this.state.busy?.label ?? "", 0, 1);
      // Its worker is nearer ready than a new one would be.
      await (this.rehearsal ??= Promise.resolve());
      const output = await work(engine);
      // Work that needed no worker runs to its end, and is dropped here.
      if (engine.stopped()) throw new CancelledError();
      return output;
    } finally {
      engine.stop();
    }
  }

  dismiss(): void {
    this.set({ failure: undefined, notice: undefined });
  }
}
