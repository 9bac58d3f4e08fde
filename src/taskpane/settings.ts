import { SETTINGS, type SettingKey } from "../input/settings/settings.ts";
import { JOBS, type JobName } from "../jobs/jobs.ts";
import { settingsOf } from "../jobs/job.ts";
import { savedPlanNames } from "../jobs/what-if/saved-plans.ts";
import { draftError, type Drafts, type WorkbookScan } from "./state.ts";

// Where the pane shows each setting. Most jobs read many, and all of them are on the Settings sheet.

/** These are shown on one page only, though other jobs read them. The rest are shown with every job that does. */
const HOMES: Readonly<Partial<Record<JobName, readonly SettingKey[]>>> = {
  plan: ["fiscalYear", "years", "ramp", "recruitingYield", "knownIn", "fair"],
  solve: ["fractional", "nodes", "stayNear", "tolerance"],
  transition: ["steadiness"],
  forecast: ["yearShock", "rateYears", "recruitingShock"],
  briefing: ["corpsName", "marking"],
};

/** These pages show only their own, since they would otherwise repeat the forecast's. */
const OWN_ONLY: readonly JobName[] = ["plan", "briefing", "save", "review", "compare"];

/** A result offers these as its next step. */
const OFFERED: readonly SettingKey[] = ["closest", "adopt", "draft"];

function matters(key: SettingKey, { inputs, outline }: WorkbookScan): boolean {
  const { corps, actual, authorizationScenarios, settings } = inputs;
  if (key === "sources") return corps.sources !== undefined;
  if (key === "knownIn") return authorizationScenarios.length > 1;
  if (key === "stayNear") return savedPlanNames(outline).length > 0 || settings.stayNear !== undefined;
  if (key === "recruitingYield" || key === "recruitingShock")
    return actual !== undefined && corps.entries.some(({ source }) => source === undefined);
  return actual !== undefined || !["years", "ramp", "aoc"].includes(key);
}

export function settingsOn(name: JobName, scan: WorkbookScan): SettingKey[] {
  const own = HOMES[name] ?? [];
  const housed = Object.values(HOMES).flat();
  const others = settingsOf(JOBS[name]).filter((key) =>
    SETTINGS[key].perRun ? !OFFERED.includes(key) : !housed.includes(key) && !OWN_ONLY.includes(name),
  );
  // Room to move is measured by the tolerance.
  const also = name === "sensitivity" ? (["tolerance"] as const) : [];
  return [...own, ...also, ...others].filter((key) => matters(key, scan));
}

/** The label of a setting that the job reads, and that is wrongly typed on any page. */
export function invalidSetting(name: JobName, drafts: Drafts): string | undefined {
  const key = settingsOf(JOBS[name]).find((each) => draftError(each, drafts[each]));
  return key && SETTINGS[key].label;
}
