import type { Engine } from "../analysis/engine.ts";
import type { Inputs } from "../input/inputs.ts";
import type { SettingKey, Settings } from "../input/settings.ts";
import type { TableName } from "../input/tables.ts";
import type { Report, Stamp } from "../report/report.ts";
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
  readonly now: Date;
}

export interface Result extends Report {
  /** Changes to make after the result sheets are written, in order. */
  readonly afterwards?: readonly Change[];
  /** Settings to keep in the workbook along with those changes. */
  readonly keep?: Partial<Settings>;
  /** A further step to put to the user: the same job again with a switch turned on. */
  readonly offer?: {
    readonly setting: "closest" | "adopt" | "draft" | "fair";
    readonly label: string;
    readonly confirm?: string;
  };
}

/** One thing that the user can ask for. The pane and the command line are both built from these. */
export interface Job {
  readonly title: string;
  /** The question it answers. */
  readonly summary: string;
  readonly settings: readonly SettingKey[];
  /** An error in one of these stops the job, and a change to one dates its results. */
  readonly tables: readonly TableName[];
  /** An optional table that this job cannot do without. */
  readonly needs?: TableName;
  /** Its whole purpose is what it leaves in the workbook. */
  readonly onlyWrites?: true;
  /** The first of its sheets. */
  readonly lead?: string;
  run(context: Context): Promise<Result>;
  exportModel?(context: Context, format: ModelFormat): Promise<string>;
}
