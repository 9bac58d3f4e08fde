import type { Engine } from "../analysis/engine.ts";
import type { Inputs } from "../input/inputs.ts";
import { InputError, isError, type Problem } from "../input/problems.ts";
import { SETTINGS, type SettingKey, type Settings } from "../input/settings/settings.ts";
import { savingSettings } from "../input/settings/sheet.ts";
import { locate } from "../input/sheets/locate.ts";
import { rangeNameOf, type TableName } from "../input/tables.ts";
import { JOBS, nameOfJob, type JobName } from "../jobs/jobs.ts";
import { settingsOf, type EarlyMission, type Job } from "../jobs/job.ts";
import { problemsFor } from "../jobs/problems.ts";
import { readInputs } from "../jobs/read.ts";
import { resultStatuses, type ResultStatus } from "../jobs/results.ts";
import { blankSheet, hasPipelines, insertion, starterSheets, type Starter } from "../jobs/start/starters.ts";
import { MAX_COLUMNS, MAX_ROWS, type CellRef } from "../model/address.ts";
import { listed } from "../model/listed.ts";
import { ExcelWorkbook } from "../workbook/excel/workbook.ts";
import { UsageError, type Change, type Workbook } from "../workbook/workbook.ts";
import { XlsxWorkbook } from "../workbook/xlsx/workbook.ts";
import { WorkerPool } from "../workers/pool.ts";
import { saveOver, type OpenFile } from "./opened.ts";
import { optionsBriefedBy } from "./options/briefed.ts";
import { download } from "./save.ts";
import { isUnfilled, outOfDate, perRunSettings, settingsIn, type Drafts } from "./state.ts";
import { Store } from "./store.ts";

const loadRunner = () => import("../jobs/run.ts");
const loadPlanning = () => import("./planning.ts");

interface RunOptions {
  /** In place of the settings as they are typed in the pane. */
  readonly drafts?: Drafts;
  /** Make its changes to the inputs, but leave its report off the workbook. */
  readonly withoutSheets?: boolean;
  /** The user has answered for any numbers typed over OFM Mission. */
  readonly answered?: boolean;
}

/** Typing comes in bursts, so the workbook is reread only after this long without an edit. */
const DEBOUNCE_MS = 400;

/** What the pane does with its workbook. The views only show it. */
export class Pane extends Store {
  private file: XlsxWorkbook;
  private openFile?: OpenFile;
  private scanCount = 0;
  private scanFailed = false;
  /** The saved plan that each job was last run on, for running it again once its question is answered. */
  private readonly lastNames: Partial<Record<JobName, Partial<Settings>>> = {};
  private memory?: (engine: Engine) => Engine;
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
      // Watch before reading, so that no edit is missed between the two.
      await this.excel?.watch(() => this.scheduleRescan());
      await this.rescan();
      this.scheduleWarmUp(async () => (await import("./warm-up.tsx")).warmUp(this));
    });
  }

  readQuietly(workbook = this.workbook, withHistory = false) {
    return readInputs(workbook, { run: this.pool.run, progress: () => undefined }, withHistory);
  }

  private async rescan(withHistory = false): Promise<void> {
    // This read sees the edits that a waiting one was for.
    clearTimeout(this.timer);
    this.scanCount++;
    const scanNumber = this.scanCount;
    const { workbook } = this;
    const read = await this.readQuietly(workbook, withHistory);
    const statuses = await resultStatuses(Object.values(JOBS), { workbook, ...read });
    const unstarted = read.inputs.problems.some(isUnfilled) && read.outline.sheets.some(({ blank }) => !blank);
    const suggestions = unstarted
      ? await (await import("../jobs/start/suggest.ts")).suggestSheets(workbook, read.outline, read.inputs)
      : undefined;
    const questions =
      statuses.length > 0 ? await (await loadPlanning()).questionsIn({ workbook, ...read }, statuses) : {};
    const scan = { ...read, statuses, suggestions, typedOver: [], ...questions };
    if (scanNumber === this.scanCount) this.set({ scan, refused: undefined });
  }

  /** A read fails while a cell is being edited or another workbook is in front. `catchUp` then tries again. */
  private tryRescan(): Promise<void> {
    this.scanFailed = false;
    return this.rescan().catch(() => {
      this.scanFailed = true;
    });
  }

  /** Repeats a failed read, when the user comes back to the pane. */
  catchUp(): void {
    if (this.scanFailed) this.scheduleRescan();
  }

  private scheduleRescan(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      if (this.state.busy) this.scheduleRescan();
      else void this.tryRescan();
    }, DEBOUNCE_MS);
  }

  async write(changes: readonly Change[]): Promise<void> {
    try {
      await (await loadRunner()).publish(this.workbook, changes);
      if (!this.excel) this.set({ file: { name: "Objective Force.xlsx", ...this.state.file, unsaved: true } });
    } finally {
      await this.tryRescan();
    }
  }

  /** A job's read can clear Undo, the quickest way to fix a typo. So known errors are refused before that read. */
  private async refuseKnownErrors(job: Job): Promise<void> {
    const isWrong = (problem: Problem) => isError(problem) && problem.table !== "History";
    if (!this.state.scan || !problemsFor(job, this.state.scan.inputs).some(isWrong)) return;
    const problems = problemsFor(job, (await this.readQuietly()).inputs);
    if (problems.some(isWrong)) throw new InputError(problems);
  }

  /** The user may have typed a moment ago, so the scan that shows the question is made again. */
  private async askFirst(): Promise<undefined> {
    await this.tryRescan();
    scrollTo(0, 0);
    this.set({ notice: "Nothing was run. First answer the question at the top." });
  }

  /**
   * Returns whether the result was written. Solving and writing are two attempts, so that Retry after a failed write
   * does not solve again.
   */
  async run(name: JobName, extra: Partial<Settings> = {}, options: RunOptions = {}): Promise<boolean> {
    const { drafts = this.state.drafts, withoutSheets, answered } = options;
    const job: Job = JOBS[name];
    let isWritten = false;
    await this.attempt(`${job.title} did not finish`, "Reading the workbook", async () => {
      this.lastNames[name] = "name" in extra ? { name: extra.name } : {};
      const [{ finishJob, prepareJob }, { newMemory }] = await Promise.all([loadRunner(), import("../jobs/memory.ts")]);
      const remembering = (this.memory ??= newMemory());
      const settings = { ...settingsIn(drafts, settingsOf(job)), ...extra };
      const finished = await this.cancellable(async (engine) => {
        const request = {
          workbook: this.workbook,
          engine: remembering(engine),
          settings,
          saveSettings: true,
          withoutSheets,
          onMission: name === "plan" ? (early: EarlyMission) => this.set({ early }) : undefined,
        };
        await this.refuseKnownErrors(job);
        const context = await prepareJob(job, request);
        if (!answered && (await (await loadPlanning()).mustAsk(job, context))) return this.askFirst();
        const optionsBriefed = optionsBriefedBy(name, context, this.state.scan);
        return { ...(await finishJob(job, context, request)), fingerprint: context.stamp.fingerprint, optionsBriefed };
      }).catch(async (error: unknown) => {
        if (!(error instanceof InputError)) throw error;
        await this.tryRescan();
        this.set({
          refused: { job: name, problems: error.problems },
          results: { ...this.state.results, [name]: undefined },
        });
      });
      if (!finished) return;
      const { optionsBriefed } = finished;
      const show = (written: boolean) => {
        const included = (finished.result.included ?? []).map(
          ({ job: other, report, stamp }) =>
            [nameOfJob(other), { result: report, fingerprint: stamp.fingerprint, written, optionsBriefed }] as const,
        );
        this.set({
          results: { ...this.state.results, ...Object.fromEntries(included), [name]: { ...finished, written } },
        });
      };
      show(false);
      this.set({ busy: undefined });
      await this.attempt("The results are ready, but could not be written", "Writing the sheets", async () => {
        if (finished.changes.length > 0) await this.write(finished.changes);
        else await this.tryRescan();
        const remaining = Object.entries(this.state.drafts).filter(
          ([key]) => !(key in settings) || SETTINGS[key as SettingKey].perRun,
        );
        this.set({ drafts: Object.fromEntries(remaining) });
        show(true);
        isWritten = true;
      });
    });
    return isWritten;
  }

  /**
   * Reruns each stale result with its original per-run settings. Plan goes first, since it refreshes others, and then
   * Solve, since others start from its plan.
   */
  async refresh(): Promise<void> {
    const rank = ({ job }: ResultStatus) => [JOBS.solve, JOBS.plan].indexOf(job);
    for (const { job, record } of outOfDate(this.state.scan).sort((a, b) => rank(b) - rank(a))) {
      if (!outOfDate(this.state.scan).some((status) => status.job === job)) continue;
      await this.run(nameOfJob(job), perRunSettings(job, record), { drafts: {} });
      // Only a cancellation or a question leaves a notice.
      if (this.state.notice) return;
    }
    const stillStale = outOfDate(this.state.scan).map(({ job }) => job.title);
    const notice =
      stillStale.length > 0
        ? `Not refreshed: ${listed(stillStale)}. Open each to see why.`
        : "Every result is up to date.";
    this.set({ notice, failure: undefined });
  }

  draft(key: SettingKey, text: string): void {
    this.set({ drafts: { ...this.state.drafts, [key]: text } });
  }

  check(): Promise<void> {
    return this.attempt("The inputs could not be checked", "Checking every table", () => this.rescan(true));
  }

  /**
   * Retry reuses the first attempt's change. A new one would be refused, since some of the sheets may exist by then.
   */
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
    const { scan } = this.state;
    return this.insert(async () => [blankSheet(table, scan && hasPipelines(scan.inputs))]);
  }

  /** As in `insert`, Retry reuses the first attempt's change. */
  addPipelines(): Promise<void> {
    let adding: { change: Change; notice: string } | undefined;
    return this.attempt("Sources and training could not be added", "Adding sources and training", async () => {
      const { addingPipelines } = await import("../jobs/start/pipelines.ts");
      adding ??= await addingPipelines(this.workbook, (await this.readQuietly()).inputs);
      await this.write([adding.change]);
      this.set({ notice: adding.notice });
    });
  }

  /** Points a table at the selected range, at the whole of another sheet, or back at its own. */
  pointTableAt(table: TableName, at: "selection" | "sheet" | { readonly sheet: string }): Promise<void> {
    return this.attempt(`${table} could not be pointed there`, "Naming the range", async () => {
      const wholeSheet =
        typeof at === "object" ? { ...at, row: 0, column: 0, rows: MAX_ROWS, columns: MAX_COLUMNS } : undefined;
      const area = at === "selection" ? await this.excel?.selection() : wholeSheet;
      if (area && (area.rows < 2 || area.columns < 2))
        throw new UsageError("Select the whole table, with its headings, then try again.");
      const name = locate(await this.workbook.outline(), table)?.name ?? rangeNameOf(table);
      await this.write([{ names: [{ name, area }] }]);
    });
  }

  /** Saves an answer in the workbook, and reruns the job or the check that raised the question. */
  private async answer(changeFor: (inputs: Inputs) => Promise<Change | undefined>, asker?: JobName): Promise<void> {
    const job = this.state.refused?.job ?? asker;
    await this.attempt("The answer could not be kept", "Keeping the answer", async () => {
      await this.write([(await changeFor((await this.readQuietly()).inputs)) ?? {}]);
      this.set({ busy: undefined });
      const withoutSheets = this.state.scan?.inputs.problems.some(isUnfilled);
      if (job) await this.run(job, this.lastNames[job], { withoutSheets });
      else await this.check();
    });
  }

  /** `meanings` is keyed by heading. */
  saveMeanings(table: TableName, meanings: Readonly<Record<string, string>>, asker?: JobName): Promise<void> {
    const changeFor = async (inputs: Inputs) =>
      (await import("../jobs/start/headings.ts")).savingMeanings(this.workbook, inputs, table, meanings);
    return this.answer(changeFor, asker);
  }

  saveDateOrder(dateOrder: Settings["dateOrder"]): Promise<void> {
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
      this.openFile = "getFile" in source ? { handle: source, modified: file.lastModified } : undefined;
      const state = { name: file.name, unsaved: false, hasHandle: this.openFile !== undefined };
      this.set({
        file: state,
        tab: undefined,
        results: {},
        rolledUp: undefined,
        drafts: {},
        option: undefined,
        leftOut: undefined,
      });
      await this.rescan();
    });
  }

  async reload(): Promise<void> {
    if (this.openFile) await this.open(this.openFile.handle);
  }

  saveBack(): Promise<void> {
    return this.attempt(`${this.state.file?.name} was not saved`, "Saving", async () => {
      const { openFile } = this;
      const { file } = this.state;
      if (!openFile || !file) return;
      this.openFile = await saveOver(openFile, await this.bytes());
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
