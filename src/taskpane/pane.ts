import type { Engine } from "../analysis/engine.ts";
import { locate } from "../input/locate.ts";
import { InputError } from "../input/problems.ts";
import { SETTINGS, type SettingKey, type Settings } from "../input/settings.ts";
import { rangeNameOf, type TableName } from "../input/tables.ts";
import { savingWhatIf } from "../input/what-ifs.ts";
import type { Job } from "../jobs/job.ts";
import { JOBS, type JobName } from "../jobs/jobs.ts";
import { standingOf } from "../jobs/results.ts";
import { readInputs } from "../jobs/read.ts";
import { finishJob, prepareJob, publish } from "../jobs/run.ts";
import { blankSheet, insertion, starterSheets, type Starter } from "../jobs/starters.ts";
import type { CellRef } from "../model/address.ts";
import type { ExcelWorkbook } from "../workbook/excel/workbook.ts";
import { UsageError, type Change, type Workbook } from "../workbook/workbook.ts";
import { XlsxWorkbook } from "../workbook/xlsx/workbook.ts";
import { CancelledError, type WorkerPool } from "../workers/pool.ts";
import { settingsIn, type State } from "./state.ts";
import { draftOf, tidied, type WhatIfDraft } from "./what-if-draft.ts";

/** Typing comes in bursts, and one read after the burst is enough. */
const QUIET_MS = 400;

/** What the pane knows and does. The views only show it. */
export class Pane {
  private state: State = { results: {}, drafts: {} };
  private readonly listeners = new Set<() => void>();
  private file: XlsxWorkbook;
  private surveys = 0;
  private behind = false;
  private timer?: ReturnType<typeof setTimeout>;

  /** Without `excel`, the pane works on a file that the user opens. */
  constructor(
    private readonly pool: WorkerPool,
    readonly excel?: ExcelWorkbook,
  ) {
    this.file = new XlsxWorkbook(undefined, pool.run);
  }

  private get workbook(): Workbook {
    return this.excel ?? this.file;
  }

  snapshot = (): State => this.state;

  subscribe = (listener: () => void): (() => void) => {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  };

  private set(changes: Partial<State>): void {
    this.state = { ...this.state, ...changes };
    this.listeners.forEach((listener) => listener());
  }

  start(): Promise<void> {
    return this.attempt("The workbook could not be read", "Reading the workbook", async () => {
      // Watching first, so that no edit falls between the two.
      await this.excel?.watch(() => this.surveySoon());
      await this.survey();
    });
  }

  private async survey(withHistory = false): Promise<void> {
    const turn = ++this.surveys;
    const { workbook } = this;
    const read = await readInputs(workbook, { run: this.pool.run, progress: () => undefined }, withHistory);
    const jobs = Object.values<Job>(JOBS).filter(({ needs }) => needs !== "History");
    const standing = await standingOf(jobs, { workbook, ...read });
    if (turn === this.surveys) this.set({ survey: { ...read, standing }, refused: undefined });
  }

  /** A read fails here while a cell is being edited or another workbook is in front. It is made up for later. */
  private surveyQuietly(): Promise<void> {
    this.behind = false;
    return this.survey().catch(() => void (this.behind = true));
  }

  /** For when the user comes back to the pane. */
  catchUp(): void {
    if (this.behind) this.surveySoon();
  }

  private surveySoon(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => (this.state.busy ? this.surveySoon() : void this.surveyQuietly()), QUIET_MS);
  }

  /** Does one thing at a time. A failure is shown with a way to try the same thing again. */
  private async attempt(title: string, label: string, work: () => Promise<void>): Promise<void> {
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

  private async write(changes: readonly Change[]): Promise<void> {
    try {
      await publish(this.workbook, changes);
      if (!this.excel) this.set({ file: { name: this.state.file?.name ?? "Objective Force.xlsx", unsaved: true } });
    } finally {
      await this.surveyQuietly();
    }
  }

  private async cancellable<Output>(work: (engine: Engine) => Promise<Output>): Promise<Output> {
    const engine = this.pool.engine((label, done, total) =>
      this.set({ busy: { label, done, total, cancel: engine.stop } }),
    );
    try {
      const output = await work(engine);
      // Work that needed no worker runs to its end, and is dropped here.
      if (engine.stopped()) throw new CancelledError();
      return output;
    } finally {
      engine.stop();
    }
  }

  /** Solving and writing are two attempts, so that Retry after a failed write does not solve again. */
  async run(name: JobName, extra: Partial<Settings> = {}): Promise<void> {
    const job: Job = JOBS[name];
    await this.attempt(`${job.title} did not finish`, "Reading the workbook", async () => {
      const settings = { ...settingsIn(this.state.drafts, job.settings), ...extra };
      const finished = await this.cancellable(async (engine) => {
        const request = { workbook: this.workbook, engine, settings, saveSettings: true };
        const context = await prepareJob(job, request);
        return { ...(await finishJob(job, context, request)), fingerprint: context.stamp.fingerprint };
      }).catch(async (error: unknown) => {
        if (!(error instanceof InputError)) throw error;
        await this.surveyQuietly();
        this.set({
          refused: { job: name, problems: error.problems },
          results: { ...this.state.results, [name]: undefined },
        });
      });
      if (!finished) return;
      const show = (written: boolean) =>
        this.set({ results: { ...this.state.results, [name]: { ...finished, written } } });
      show(false);
      this.set({ busy: undefined });
      await this.attempt("The results are ready, but could not be written", "Writing the sheets", async () => {
        await (finished.changes.length > 0 ? this.write(finished.changes) : this.surveyQuietly());
        const kept = Object.entries(this.state.drafts).filter(
          ([key]) => !(key in settings) || SETTINGS[key as SettingKey].passing,
        );
        this.set({ drafts: Object.fromEntries(kept) });
        show(true);
      });
    });
  }

  draft(key: SettingKey, text: string): void {
    this.set({ drafts: { ...this.state.drafts, [key]: text } });
  }

  draftWhatIf(whatIf: WhatIfDraft | string): void {
    this.set({ whatIf });
  }

  /** Keeps the what-if on its sheet, unless it is there already, and runs it from there. */
  async tryWhatIf(draft: WhatIfDraft): Promise<void> {
    const { name, rows } = tidied(draft);
    await this.attempt("The what-if could not be kept", "Keeping the what-if", async () => {
      const { inputs } = await readInputs(this.workbook, { run: this.pool.run, progress: () => undefined }, false);
      const same = JSON.stringify(draftOf(inputs, name).rows) === JSON.stringify(rows);
      if (inputs.whatIfsPlace && !same) await this.write([savingWhatIf(name, rows, inputs.whatIfsPlace)]);
      else if (!same) await this.write([await insertion(this.workbook, savingWhatIf(name, rows).sheets ?? [])]);
      this.set({ busy: undefined, whatIf: name });
      await this.run("what-if", { name, authorizations: 0, retention: 0, aocs: undefined, grades: undefined });
    });
  }

  dismiss(): void {
    this.set({ failure: undefined, notice: undefined });
  }

  check(): Promise<void> {
    return this.attempt("The inputs could not be checked", "Checking every table", () => this.survey(true));
  }

  /** Retry writes the same sheets again. It could not ask afresh, since some may be there by then. */
  private insert(sheetsOf: () => ReturnType<typeof starterSheets>): Promise<void> {
    let change: Change | undefined;
    return this.attempt("The sheets could not be added", "Adding the sheets", async () => {
      change ??= await insertion(this.workbook, await sheetsOf());
      await this.write([change]);
    });
  }

  insertStarter(starter: Starter): Promise<void> {
    return this.insert(() => starterSheets(starter));
  }

  insertTable(table: TableName): Promise<void> {
    return this.insert(async () => [blankSheet(table)]);
  }

  /** Points a table at the selected range, or back at its own sheet. */
  point(table: TableName, at: "selection" | "sheet"): Promise<void> {
    return this.attempt(`${table} could not be pointed there`, "Naming the range", async () => {
      const area = at === "selection" ? await this.excel?.selection() : undefined;
      if (area && (area.rows < 2 || area.columns < 2))
        throw new UsageError("Select the whole table, with its headings, then try again.");
      const name = locate(await this.workbook.outline(), table)?.name ?? rangeNameOf(table);
      await this.write([{ names: [{ name, area }] }]);
    });
  }

  select(cell: CellRef): void {
    this.excel?.select(cell).catch((error: Error) => this.set({ notice: error.message }));
  }

  open(file: File): Promise<void> {
    return this.attempt(`${file.name} could not be opened`, "Opening the workbook", async () => {
      const opened = new XlsxWorkbook(new Uint8Array(await file.arrayBuffer()), this.pool.run);
      // A file that cannot be read must not displace the one that is open.
      await readInputs(opened, { run: this.pool.run, progress: () => undefined }, false);
      this.file = opened;
      this.set({ file: { name: file.name, unsaved: false }, results: {}, drafts: {}, whatIf: undefined });
      await this.survey();
    });
  }

  download(): void {
    const { file } = this.state;
    if (!file) return;
    const link = document.createElement("a");
    link.href = URL.createObjectURL(new Blob([this.file.bytes as Uint8Array<ArrayBuffer>]));
    link.download = file.name.replace(/( solved)?(\.\w+)$/, " solved$2");
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
    this.set({ file: { ...file, unsaved: false } });
  }
}
