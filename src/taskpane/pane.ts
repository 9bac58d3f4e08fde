import type { Engine } from "../analysis/engine.ts";
import type { Inputs } from "../input/inputs.ts";
import { locate } from "../input/locate.ts";
import { InputError } from "../input/problems.ts";
import { savingSettings } from "../input/settings-sheet.ts";
import { SETTINGS, type SettingKey, type Settings } from "../input/settings.ts";
import { rangeNameOf, type TableName } from "../input/tables.ts";
import { savingWhatIf } from "../input/what-ifs.ts";
import type { Job } from "../jobs/job.ts";
import type { JobName } from "../jobs/jobs.ts";
import { standingOf } from "../jobs/results.ts";
import { readInputs } from "../jobs/read.ts";
import { blankSheet, insertion, starterSheets, type Starter } from "../jobs/starters.ts";
import { MAX_COLUMNS, MAX_ROWS, type CellRef } from "../model/address.ts";
import { mailingSentence } from "../report/words.ts";
import type { ExcelWorkbook } from "../workbook/excel/workbook.ts";
import { UsageError, type Change, type Workbook } from "../workbook/workbook.ts";
import { XlsxWorkbook } from "../workbook/xlsx/workbook.ts";
import { CancelledError, type WorkerPool } from "../workers/pool.ts";
import { download } from "./save.ts";
import { isStep, settingsIn, type State } from "./state.ts";
import { draftOf, tidied, type WhatIfDraft } from "./what-if-draft.ts";

const jobs = () => import("../jobs/jobs.ts");
const runner = () => import("../jobs/run.ts");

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

  private readQuietly(workbook: Workbook, withHistory = false) {
    return readInputs(workbook, { run: this.pool.run, progress: () => undefined }, withHistory);
  }

  private async survey(withHistory = false): Promise<void> {
    const turn = ++this.surveys;
    const { workbook } = this;
    const read = await this.readQuietly(workbook, withHistory);
    const all: Readonly<Record<string, Job>> = read.outline.sheets.some(({ ours }) => ours) ? (await jobs()).JOBS : {};
    const watched = Object.values(all).filter(({ needs }) => needs !== "History");
    const standing = await standingOf(watched, { workbook, ...read });
    const unstarted = read.inputs.problems.some(isStep) && read.outline.sheets.some(({ blank }) => !blank);
    const suggestions = unstarted
      ? await (await import("../jobs/suggest.ts")).suggestSheets(workbook, read.outline, read.inputs)
      : undefined;
    if (turn === this.surveys) this.set({ survey: { ...read, standing, suggestions }, refused: undefined });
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
      await (await runner()).publish(this.workbook, changes);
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
    const [{ JOBS }, { finishJob, prepareJob }] = await Promise.all([jobs(), runner()]);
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
      const { inputs } = await this.readQuietly(this.workbook);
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

  /** Points a table at the selected range, at the whole of another sheet, or back at its own. */
  point(table: TableName, at: "selection" | "sheet" | { readonly sheet: string }): Promise<void> {
    return this.attempt(`${table} could not be pointed there`, "Naming the range", async () => {
      const whole =
        typeof at === "object" ? { ...at, row: 0, column: 0, rows: MAX_ROWS, columns: MAX_COLUMNS } : undefined;
      const area = at === "selection" ? await this.excel?.selection() : whole;
      if (area && (area.rows < 2 || area.columns < 2))
        throw new UsageError("Select the whole table, with its headings, then try again.");
      const name = locate(await this.workbook.outline(), table)?.name ?? rangeNameOf(table);
      await this.write([{ names: [{ name, area }] }]);
    });
  }

  /** Keeps an answer in the workbook, and takes up whatever had raised the question. */
  private async answer(changeFor: (inputs: Inputs) => Promise<Change | undefined>): Promise<void> {
    const { refused } = this.state;
    await this.attempt("The answer could not be kept", "Keeping the answer", async () => {
      await this.write([(await changeFor((await this.readQuietly(this.workbook)).inputs)) ?? {}]);
      this.set({ busy: undefined });
      await (refused ? this.run(refused.job) : this.check());
    });
  }

  /** `said` is what each heading stands for. */
  nameColumns(table: TableName, said: Readonly<Record<string, string>>): Promise<void> {
    return this.answer(async (inputs) =>
      (await import("../jobs/headings.ts")).savingMeanings(this.workbook, inputs, table, said),
    );
  }

  settleDates(dateOrder: Settings["dateOrder"]): Promise<void> {
    return this.answer(async ({ settings, settingsPlace }) => savingSettings({ dateOrder }, settings, settingsPlace));
  }

  /** In Excel the copy opens as a new workbook, since a pane on a Mac cannot save a file. */
  mailCopy(): Promise<void> {
    return this.attempt("No copy was made", "Taking out the rosters", async () => {
      const { withoutRosters } = await import("../jobs/mailing.ts");
      const whole = this.excel ? await this.excel.bytes() : (this.file.bytes as Uint8Array);
      const { bytes, removed } = await this.pool.run(withoutRosters, whole);
      if (this.excel) await this.excel.openAsNew(bytes);
      else download(bytes, (this.state.file?.name ?? "").replace(/\.\w+$/, " for mailing$&"));
      const next = this.excel
        ? "The copy is open as a new workbook: save that, and mail it."
        : "The copy is in your downloads.";
      this.set({ notice: `${mailingSentence(removed)} ${next}` });
    });
  }

  select(cell: CellRef): void {
    this.excel?.select(cell).catch((error: Error) => this.set({ notice: error.message }));
  }

  open(file: File): Promise<void> {
    return this.attempt(`${file.name} could not be opened`, "Opening the workbook", async () => {
      const opened = new XlsxWorkbook(new Uint8Array(await file.arrayBuffer()), this.pool.run);
      // A file that cannot be read must not displace the one that is open.
      await this.readQuietly(opened);
      this.file = opened;
      this.set({ file: { name: file.name, unsaved: false }, results: {}, drafts: {}, whatIf: undefined });
      await this.survey();
    });
  }

  download(): void {
    const { file } = this.state;
    if (!file) return;
    download(this.file.bytes as Uint8Array, file.name.replace(/( solved)?(\.\w+)$/, " solved$2"));
    this.set({ file: { ...file, unsaved: false } });
  }
}
