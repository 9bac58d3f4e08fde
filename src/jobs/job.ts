import type { Engine, Task } from "../analysis/engine.ts";
import type { Inputs } from "../input/inputs.ts";
import type { SettingKey, Settings } from "../input/settings/settings.ts";
import type { TableName } from "../input/tables.ts";
import type { JsonObject, Linked, Report, Stamp } from "../report/report.ts";
import type { MissionGrid } from "../report/outlook/mission-grid.ts";
import type { ModelFormat } from "../solver/export.ts";
import type { Change, Outline, Workbook } from "../workbook/workbook.ts";

export interface Context {
  readonly workbook: Workbook;
  readonly outline: Outline;
  readonly inputs: Inputs;
  /** The workbook's settings, with this run's on top. */
  readonly settings: Settings;
  readonly engine: Engine;
  readonly stamp: Stamp;
  /** The stamp that another job would have in this run. */
  readonly stampFor: (job: Job) => Stamp;
  readonly now: Date;
  /** See `Request.horizon`. */
  readonly horizon?: number;
  /** See `Request.slides`. */
  readonly slides?: boolean;
  /** See `Request.onMission`. */
  readonly onMission?: (early: EarlyMission) => void;
}

/** Next year's mission, and the price of any numbers set in it. */
export interface EarlyMission {
  readonly mission: MissionGrid;
  readonly price?: string;
}

/** Another job's report, whose sheets a result includes. */
export interface Included {
  readonly job: Job;
  readonly report: Report;
  readonly stamp: Stamp;
}

/** How to make an option the plan. */
export interface Choice {
  readonly name: string;
  /** Each input that would change, in words. */
  readonly edits: readonly Linked[];
  readonly notes: readonly string[];
  /** To be written in order. None if there is a `refusal`. */
  readonly changes: readonly Change[];
  readonly refusal?: string;
}

export interface Result<Json extends JsonObject = JsonObject> extends Report<Json> {
  readonly choices?: readonly Choice[];
  /** Each gets its own record, as if its job had been run. */
  readonly included?: readonly Included[];
  /** Changes to make after the result sheets are written, in order. */
  readonly afterwards?: readonly Change[];
  /** Settings to save in the workbook along with those changes. */
  readonly keep?: Partial<Settings>;
  /** A next step to offer the user: the same job again, with a setting turned on. */
  readonly offer?: {
    readonly setting: "closest" | "adopt" | "draft" | "fair";
    readonly label: string;
    readonly confirm?: string;
  };
}

/** The pane's tabs, in the order of the year's work, each with the colour of its sheets' tabs. */
export const TABS = {
  data: { title: "Data", color: "#7F7F7F" },
  plan: { title: "Plan", color: "#2F5597" },
  options: { title: "Options", color: "#7030A0" },
  brief: { title: "Brief", color: "#BF9000" },
  methods: { title: "Methods", color: "#4BACC6" },
} as const;

export type Tab = keyof typeof TABS;

/** A job's code, which is loaded when it is first run. */
export interface Runner {
  run(context: Context): Promise<Result>;
  exportModel?(context: Context, format: ModelFormat): Promise<string>;
  /** The tasks that it gives to workers, apart from the shared ones in `tasks.ts`. */
  readonly tasks?: Tasks;
}

export type Tasks = Readonly<Record<string, Task<never, unknown>>>;

/** One thing that the user can ask for. The pane and the command line are both built from these. */
export interface Job {
  readonly title: string;
  readonly summary: string;
  /** Where the pane lists it. */
  readonly tab?: Tab;
  /**
   * Every setting that it reads, directly or through other jobs. A change to one makes its results stale. Solve's
   * settings need not be listed.
   */
  readonly settings: readonly SettingKey[];
  /** An error in one of these stops the job, and a change to one makes its results stale. */
  readonly tables: readonly TableName[];
  /** An optional table that this job cannot do without. */
  readonly requiredTable?: TableName;
  /** The job that it comes down to in a workbook with no Actual Inventory, whose status it then shares. */
  readonly withNoInventory?: Job;
  /** The sheets that it may write. The first is always written, and the result's record is kept under its name. */
  readonly sheets: readonly string[];
  /** Its only output is a change to the workbook, so the command requires `--out`. */
  readonly onlyWrites?: true;
  /** If only some of `tables` stop it: an error in another just leaves part of the result out. */
  readonly stoppedBy?: readonly TableName[];
  readonly exportsModel?: true;
  readonly makesSlides?: true;
  load(): Promise<Runner>;
}

export const settingsOf = (job: Job): SettingKey[] => [...job.settings, "corpsName", "marking"];
