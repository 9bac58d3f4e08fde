import { savingWhatIf } from "../input/ahead/what-ifs.ts";
import type { Inputs } from "../input/inputs.ts";
import { InputError, isError, type Problem } from "../input/problems.ts";
import { SETTINGS, type SettingKey, type Settings } from "../input/settings/settings.ts";
import { savingSettings } from "../input/settings/sheet.ts";
import { locate } from "../input/sheets/locate.ts";
import { rangeNameOf, type TableName } from "../input/tables.ts";
import { JOBS, nameOfJob, type JobName } from "../jobs/jobs.ts";
import { settingsOf, type Job } from "../jobs/job.ts";
import { problemsFor } from "../jobs/problems.ts";
import { readInputs } from "../jobs/read.ts";
import { standingOf } from "../jobs/results.ts";
import { blankSheet, insertion, starterSheets, type Starter } from "../jobs/start/starters.ts";
import { MAX_COLUMNS, MAX_ROWS, type CellRef } from "../model/address.ts";
import { listed } from "../model/listed.ts";
import { ExcelWorkbook } from "../workbook/excel/workbook.ts";
import { UsageError, type Change, type Workbook } from "../workbook/workbook.ts";
import { XlsxWorkbook } from "../workbook/xlsx/workbook.ts";
import { WorkerPool } from "../workers/pool.ts";
import { saveOver, type Held } from "./opened.ts";
import { download } from "./save.ts";
import { askedIn, isStep, outOfDate, settingsIn } from "./state.ts";
import { Store } from "./store.ts";
import { draftOf, tidied, type WhatIfDraft } from "./what-if-draft.ts";

const runner = () => import("../jobs/run.ts");

/** Typing comes in bursts, and one read after the burst is enough. */
const QUIET_MS = 400;

/** What the pane does with its workbook. The views only show it. */
export class Pane extends Store {
  private file: XlsxWorkbook;
  private held?: Held;
  private surveys = 0;
  private behind = false;
  private timer?: ReturnType<typeof setTimeout>;

  /** Without `excel`, the pane works on a file that the user opens. */
  constructor(
    pool: WorkerPool,
    readonly excel?: ExcelWorkbook,
  ) {
    super(pool);
    this.file = new XlsxWorkbook(undefined, pool.run);
  }

  get workbook(): Workbook {
    return this.excel ?? this.file;
  }

  async bytes(): Promise<Uint8Array> {
    return this.excel ? this.excel.bytes() : (this.file.bytes as Uint8Array);
  }

  start(): Promise<void> {
    return this.attempt("The workbook could not be read", "Reading the workbook", async () => {
      // Watching first, so that no edit falls between the two.
      await this.excel?.watch(() => this.surveySoon());
      await this.survey();
      this.rehearseSoon(async () => (await import("./rehearsal.tsx")).rehearse(this));
    });
  }

  readQuietly(workbook = this.workbook, withHistory = false) {
    return readInputs(workbook, { run: this.pool.run, progress: () => undefined }, withHistory);
  }

  private async survey(withHistory = false): Promise<void> {
    const turn = ++this.surveys;
    const { workbook } = this;
    const read = await this.readQuietly(workbook, withHistory);
    const standing = await standingOf(Object.values(JOBS), { workbook, ...read });
    const unstarted = read.inputs.problems.some(isStep) && read.outline.sheets.some(({ blank }) => !blank);
    const suggestions = unstarted
      ? await (await import("../jobs/start/suggest.ts")).suggestSheets(workbook, read.outline, read.inputs)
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

  async write(changes: readonly Change[]): Promise<void> {
    try {
      await (await runner()).publish(this.workbook, changes);
      if (!this.excel) this.set({ file: { name: "Objective Force.xlsx", ...this.state.file, unsaved: true } });
    } finally {
      await this.surveyQuietly();
    }
  }

  /** A job's own reading can clear Undo, which is the quickest way to mend a slip. So it is not begun in vain. */
  private async refuseKnownErrors(job: Job): Promise<void> {
    const isWrong = (problem: Problem) => isError(problem) && problem.table !== "History";
    if (!this.state.survey || !problemsFor(job, this.state.survey.inputs).some(isWrong)) return;
    const problems = problemsFor(job, (await this.readQuietly()).inputs);
    if (problems.some(isWrong)) throw new InputError(problems);
  }

  /** Solving and writing are two attempts, so that Retry after a failed write does not solve again. */
  async run(name: JobName, extra: Partial<Settings> = {}, drafts = this.state.drafts): Promise<void> {
    const job: Job = JOBS[name];
    await this.attempt(`${job.title} did not finish`, "Reading the workbook", async () => {
      const { finishJob, prepareJob } = await runner();
      const settings = { ...settingsIn(drafts, settingsOf(job)), ...extra };
      const finished = await this.cancellable(async (engine) => {
        const request = { workbook: this.workbook, engine, settings, saveSettings: true };
        await this.refuseKnownErrors(job);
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

  /** Runs each result that is out of date again, as it was asked for. Solve goes first, since others start from its plan. */
  async refresh(): Promise<void> {
    const due = outOfDate(this.state.survey).sort(
      (a, b) => Number(b.job === JOBS.solve) - Number(a.job === JOBS.solve),
    );
    for (const { job, record } of due) {
      await this.run(nameOfJob(job), askedIn(job, record), {});
      // Only a cancellation leaves a notice.
      if (this.state.notice) return;
    }
    const left = outOfDate(this.state.survey).map(({ job }) => job.title);
    const notice =
      left.length > 0 ? `Not refreshed: ${listed(left)}. Open each to see why.` : "Every result is up to date.";
    this.set({ notice, failure: undefined });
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
      const { inputs } = await this.readQuietly();
      const same = JSON.stringify(draftOf(inputs, name).rows) === JSON.stringify(rows);
      if (inputs.whatIfsPlace && !same) await this.write([savingWhatIf(name, rows, inputs.whatIfsPlace)]);
      else if (!same) await this.write([await insertion(this.workbook, savingWhatIf(name, rows).sheets ?? [])]);
      this.set({ busy: undefined, whatIf: name });
      await this.run("what-if", { name, authorizations: 0, retention: 0, aocs: undefined, grades: undefined });
    });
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
  private async answer(changeFor: (inputs: Inputs) => Promise<Change | undefined>, asker?: JobName): Promise<void> {
    const job = this.state.refused?.job ?? asker;
    await this.attempt("The answer could not be kept", "Keeping the answer", async () => {
      await this.write([(await changeFor((await this.readQuietly()).inputs)) ?? {}]);
      this.set({ busy: undefined });
      await (job ? this.run(job) : this.check());
    });
  }

  /** `said` is what each heading stands for. */
  keepMeanings(table: TableName, said: Readonly<Record<string, string>>, asker?: JobName): Promise<void> {
    const changeFor = async (inputs: Inputs) =>
      (await import("../jobs/start/headings.ts")).savingMeanings(this.workbook, inputs, table, said);
    return this.answer(changeFor, asker);
  }

  settleDates(dateOrder: Settings["dateOrder"]): Promise<void> {
    return this.answer(async ({ settings, settingsPlace }) => savingSettings({ dateOrder }, settings, settingsPlace));
  }

  select(cell: CellRef): void {
    this.excel?.select(cell).catch((error: Error) => this.set({ notice: error.message }));
  }

  /** From a handle, the file can be read again and saved over. */
  open(source: File | FileSystemFileHandle): Promise<void> {
    return this.attempt(`${source.name} could not be opened`, "Opening the workbook", async () => {
      const file = "getFile" in source ? await source.getFile() : source;
      const opened = new XlsxWorkbook(new Uint8Array(await file.arrayBuffer()), this.pool.run);
      // A file that cannot be read must not displace the one that is open.
      await this.readQuietly(opened);
      this.file = opened;
      this.held = "getFile" in source ? { handle: source, modified: file.lastModified } : undefined;
      const state = { name: file.name, unsaved: false, held: this.held !== undefined };
      this.set({ file: state, results: {}, rolledUp: undefined, drafts: {}, whatIf: undefined });
      await this.survey();
    });
  }

  async reload(): Promise<void> {
    if (this.held) await this.open(this.held.handle);
  }

  saveBack(): Promise<void> {
    return this.attempt(`${this.state.file?.name} was not saved`, "Saving", async () => {
      const {
        held,
        state: { file },
      } = this;
      if (!held || !file) return;
      this.held = await saveOver(held, await this.bytes());
      this.set({ file: { ...file, unsaved: false } });
    });
  }

  download(): void {
    const { file } = this.state;
    if (!file) return;
    download(this.file.bytes as Uint8Array, file.name.replace(/( solved)?(\.\w+)$/, " solved$2"));
    this.set({ file: { ...file, unsaved: false } });
  }
}
