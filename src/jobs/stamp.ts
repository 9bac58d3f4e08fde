import { caveatOf } from "../input/examples/caveat.ts";
import { fingerprint } from "../input/fingerprint.ts";
import type { Inputs } from "../input/inputs.ts";
import { SETTINGS, settingCell, type SettingKey, type Settings } from "../input/settings/settings.ts";
import { TABLES } from "../input/tables.ts";
import { asListed, type Corps } from "../model/corps.ts";
import { listed } from "../model/listed.ts";
import type { Stamp } from "../report/report.ts";
import { VERSION } from "../version.ts";
import type { Job } from "./job.ts";

/** The settings that have a value, each with its label on the Settings sheet. */
export const labelledSettings = (keys: readonly SettingKey[], settings: Settings) =>
  keys.flatMap((key) =>
    settings[key] === undefined ? [] : [[SETTINGS[key].label, settingCell(settings[key])] as const],
  );

export const isSaved = (key: SettingKey): boolean => !SETTINGS[key].perRun;

/** The settings that a result's record stores. Solve's other settings are covered by the fingerprint. */
export const recordedSettingsOf = (job: Job): SettingKey[] => [
  ...job.settings,
  ...(job.tables.includes("Accessions") ? (["nodes"] as const) : []),
];

/** The settings that are printed at the top of every result sheet, as one value to compare. */
export const headerSettingsKey = ({ corpsName, marking, rosterDoubt }: Settings): string | undefined =>
  (corpsName ?? marking ?? rosterDoubt) === undefined
    ? undefined
    : JSON.stringify([corpsName, marking, ...(rosterDoubt === undefined ? [] : [rosterDoubt])]);

export const timestampOf = (now: Date): string => `${now.toISOString().slice(0, 16).replace("T", " ")} UTC`;

export function nameOfCorps(corps: Corps, { corpsName }: Settings): string {
  const codes = asListed(corps).map((aoc) => corps.specialties[aoc].code);
  return corpsName ?? (codes.length > 0 ? `The corps of ${listed(codes, 4, "more AOCs")}` : "The corps in the rosters");
}

/** Most jobs do not read the rosters. */
const SHARED_TABLES = TABLES.filter((table) => table !== "History");

/**
 * The stamp printed on a result's sheets. `inputs` has the settings that the workbook will save, and `settings` has
 * this run's.
 */
export const stampOf = (job: Job, inputs: Inputs, settings: Settings, now: Date): Stamp => ({
  when: timestampOf(now),
  version: VERSION,
  settings: labelledSettings(job.settings.filter(isSaved), settings)
    .map(([label, value]) => `${label}: ${value}`)
    .join("; "),
  fingerprint: fingerprint(inputs, job.tables),
  sharedFingerprint: fingerprint(inputs, SHARED_TABLES),
  corps: nameOfCorps(inputs.corps, settings),
  marking: settings.marking,
  caveat: caveatOf(inputs.corps),
  // A job that reads the rosters finds its own doubts.
  doubt: job.requiredTable === "History" ? undefined : settings.rosterDoubt,
});
