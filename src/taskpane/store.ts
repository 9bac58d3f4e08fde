import type { Engine } from "../analysis/engine.ts";
import type { Tab } from "../jobs/job.ts";
import { CancelledError, WorkerPool } from "../workers/pool.ts";
import type { PageName, State } from "./state.ts";

/** The warm-up starts after this long, once the first screen is showing. */
const WARM_UP_DELAY_MS = 500;

/** The pane's state, and the one thing that it is doing. */
export class Store {
  protected state: State = { pages: {}, results: {}, drafts: {} };
  private readonly listeners = new Set<() => void>();

  private warmingUp?: Promise<void>;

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
      this.set({ busy: undefined, early: undefined });
    }
  }

  /**
   * Schedules the warm-up, which is skipped if a job starts first. A failure is ignored, since a job would report it.
   */
  protected scheduleWarmUp(warmUp: () => Promise<void>): void {
    setTimeout(() => {
      this.warmingUp ??= warmUp().catch(() => undefined);
    }, WARM_UP_DELAY_MS);
  }

  async cancellable<Output>(work: (engine: Engine) => Promise<Output>): Promise<Output> {
    const engine = this.pool.engine((label, done, total) =>
      this.set({ busy: { label, done, total, cancel: engine.stop } }),
    );
    try {
      engine.progress(this.state.busy?.label ?? "", 0, 1);
      // Wait for any warm-up, whose worker will be ready sooner than a new one. If none has started, none will.
      this.warmingUp ??= Promise.resolve();
      await this.warmingUp;
      const output = await work(engine);
      // Work on the main thread cannot be interrupted, so its output is discarded here.
      if (engine.stopped()) throw new CancelledError();
      return output;
    } finally {
      engine.stop();
    }
  }

  show(tab: Tab, page?: PageName | null): void {
    // A notice is about what was just done, and would puzzle on another tab.
    if (tab !== this.state.tab) this.set({ notice: undefined });
    this.set({ tab, pages: page === undefined ? this.state.pages : { ...this.state.pages, [tab]: page } });
  }

  dismiss(): void {
    this.set({ failure: undefined, notice: undefined });
  }
}
