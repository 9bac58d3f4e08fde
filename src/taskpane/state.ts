import { textOf } from "../input/cells/words.ts";
import type { Inputs } from "../input/inputs.ts";
import { isError, type Problem } from "../input/problems.ts";
import { SETTINGS, type SettingKey, type Settings } from "../input/settings/settings.ts";
import type { JobName } from "../jobs/jobs.ts";
import type { EarlyMission, Job, Result, Tab } from "../jobs/job.ts";
import type { typedOver } from "../jobs/mission/typed-over.ts";
import { readsRosters, type ResultStatus } from "../jobs/results.ts";
import type { Suggestions } from "../jobs/start/suggest.ts";
import type { pendingDating } from "../jobs/year/dating.ts";
import type { ResultRecord } from "../report/record.ts";
import type { Outline, Value } from "../workbook/workbook.ts";
import type { OptionDraft } from "./options/draft.ts";

export type TypedOver = Awaited<ReturnType<typeof typedOver>>[number];

/** The workbook as it was last read. */
export interface WorkbookScan {
  readonly outline: Outline;
  readonly inputs: Inputs;
  readonly statuses: readonly ResultStatus[];
  /** Only while a required table is still to be filled in. */
  readonly suggestions?: Suggestions;
  /** The numbers that the user has typed over OFM Mission. */
  readonly typedOver: readonly TypedOver[];
  /** Set if the fiscal year has moved under rows that are dated by plan year. */
  readonly dating?: ReturnType<typeof pendingDating>;
}

export type PageName = JobName | "inputs" | "mail-copy" | "roll-up";

/** An input that is merely not filled in yet is shown as a step on the checklist, and not as an error. */
export const isUnfilled = (problem: Problem): boolean => isError(problem) && problem.unfilled === true;

export const outOfDate = (scan?: WorkbookScan): ResultStatus[] =>
  scan?.statuses.filter(({ state, job }) => state !== "current" && !readsRosters(job, scan.inputs)) ?? [];

/** The per-run settings that a result was made with, such as a what-if's name. The format keys them by label. */
export function perRunSettings(job: Job, record?: ResultRecord): Partial<Settings> {
  const keys = job.settings.filter((key) => SETTINGS[key].perRun);
  const typed = keys.map((key) => [key, textOf(record?.settings[SETTINGS[key].label] as Value)] as const);
  return settingsIn(Object.fromEntries(typed), keys);
}

/** Settings as typed in the pane, and not yet saved in the workbook. */
export type Drafts = Readonly<Partial<Record<SettingKey, string>>>;

export interface Shown {
  readonly result: Result;
  /** The fingerprint of the inputs that it came from. */
  readonly fingerprint: string;
  readonly written: boolean;
  /** See `optionsBriefedBy`. */
  readonly optionsBriefed?: string;
  /** The run's warnings. Watching the inputs does not find those about rosters or merged cells. */
  readonly problems?: readonly Problem[];
}

export interface State {
  readonly scan?: WorkbookScan;
  /** Undefined until the user chooses one. */
  readonly tab?: Tab;
  /** The page that is open on each tab. It is null where the user has closed them all. */
  readonly pages: Readonly<Partial<Record<Tab, PageName | null>>>;
  /** Outside Excel, the file that is open. */
  readonly file?: { readonly name: string; readonly unsaved: boolean; readonly hasHandle?: boolean };
  readonly busy?: {
    readonly label: string;
    readonly done: number;
    readonly total: number;
    readonly cancel?: () => void;
  };
  readonly failure?: { readonly title: string; readonly message: string; readonly retry?: () => void };
  readonly notice?: string;
  /** Problems that only a run could find: those of History, or a sheet that the job needs. */
  readonly refused?: { readonly job: JobName; readonly problems: readonly Problem[] };
  readonly results: Readonly<Partial<Record<JobName, Shown>>>;
  /** The mission of the plan that is being made, until the rest of it is ready. */
  readonly early?: EarlyMission;
  readonly rolledUp?: Shown;
  readonly drafts: Drafts;
  /** The option that is open in the builder. */
  readonly option?: OptionDraft;
  /** The options that are not ticked for comparing. */
  readonly leftOut?: readonly string[];
  readonly longRunOption?: string;
}

export function draftError(key: SettingKey, text: string | undefined): string | undefined {
  const { parse, expects } = SETTINGS[key];
  return text?.trim() && parse(text.trim()) === undefined ? `Enter ${expects}.` : undefined;
}

/** Parses the drafts of these settings. A blank one means the default. */
export function settingsIn(drafts: Drafts, keys: readonly SettingKey[]): Partial<Settings> {
  const typed = keys.flatMap((key) => {
    const text = drafts[key]?.trim();
    return text === undefined ? [] : [[key, text === "" ? SETTINGS[key].initial : SETTINGS[key].parse(text)]];
  });
  return Object.fromEntries(typed) as Partial<Settings>;
}
