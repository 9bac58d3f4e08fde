import {
  change,
  choice,
  grade,
  integer,
  list,
  markingText,
  nameText,
  number,
  share,
  yesNo,
  type Kind,
} from "./kinds.ts";

export interface Definition<T = unknown, Flag extends string = string> extends Kind<T> {
  readonly label: string;
  readonly flag: Flag;
  readonly help: string;
  readonly initial: T;
  /** It applies to one run only, and is not saved in the workbook. */
  readonly perRun?: true;
}

export const MAX_SCENARIOS = 100_000;
const scenarios = integer(1, MAX_SCENARIOS);
const sd = number(0, 0.5);

const saved = <T, Flag extends string>(
  label: string,
  flag: Flag,
  kind: Kind<T>,
  initial: NoInfer<T>,
  help: string,
): Definition<T, Flag> => ({
  ...kind,
  label,
  flag,
  initial,
  help,
});
const perRun: typeof saved = (...definition) => ({ ...saved(...definition), perRun: true });
const optional = <T>(kind: Kind<T>): Kind<T | undefined> => kind;

export const SETTINGS = {
  corpsName: saved("Corps name", "corps-name", optional(nameText), undefined, "For every result sheet and slide."),
  marking: saved(
    "Marking",
    "marking",
    optional(markingText),
    undefined,
    "Your text for the head and foot of every page and slide.",
  ),
  fractional: saved("Fractional hires", "fractional", yesNo, false, "Allow part of an officer to be hired."),
  fair: saved(
    "Hold to fair shares",
    "fair",
    yesNo,
    false,
    "Keep each AOC within a fifth over its fair share, even at a cost to the goals. A Total Max in Limits overrides it.",
  ),
  nodes: saved(
    "Search limit",
    "search-limit",
    integer(1, 10_000_000),
    2_000,
    "The most branches to try in the search for whole hires.",
  ),
  stayNear: saved(
    "Stay near plan",
    "stay-near",
    optional(nameText),
    undefined,
    "Keep hires as near this saved plan as the tolerance allows.",
  ),
  tolerance: saved(
    "Tolerance",
    "tolerance",
    number(0, 1_000_000),
    0.1,
    "How many weighted officers may be given up on the goals, to keep hires from moving.",
  ),
  scenarios: saved("Scenarios", "scenarios", scenarios, 100, "How many sets of continuation rates to draw."),
  sd: saved("SD", "sd", sd, 0.005, "Standard deviation of each uncertain rate: 0.005 is half a point."),
  seed: saved("Seed", "seed", integer(0, 2 ** 32 - 1), 1, "The same seed gives the same draws."),
  whole: saved(
    "Whole hires under uncertainty",
    "whole",
    yesNo,
    false,
    "Hire whole officers in Monte Carlo and SAA. Slower.",
  ),
  scenarioList: saved(
    "Experiment scenarios",
    "scenario-list",
    list(scenarios, 8),
    [10, 50, 100],
    "The experiment's numbers of scenarios.",
  ),
  sdList: saved(
    "Experiment SDs",
    "sd-list",
    list(sd, 8),
    [0.005, 0.01, 0.05, 0.1],
    "The experiment's standard deviations.",
  ),
  iterations: saved("Iterations", "iterations", integer(1, 1_000), 10, "How many independent samples SAA solves."),
  evaluation: saved(
    "Evaluation scenarios",
    "evaluation",
    integer(2, MAX_SCENARIOS),
    10_000,
    "Fresh scenarios for choosing and costing the SAA plan.",
  ),
  penalty: saved(
    "Penalty",
    "penalty",
    number(0, 1_000_000),
    10,
    "Cost of an officer in breach of a rule, as a multiple of the largest goal weight.",
  ),
  strict: saved("Strict", "strict", yesNo, false, "Hold every rule in every SAA scenario. Often no such plan exists."),
  stopAtGap: saved(
    "Stop at gap",
    "stop-at-gap",
    optional(number(0.0001, 1)),
    undefined,
    "Double the SAA sample until the gap is surely below this share of the cost, such as 5%.",
  ),
  replications: saved(
    "Replications",
    "replications",
    integer(2, MAX_SCENARIOS),
    999,
    "How many futures to forecast, or year groups to simulate.",
  ),
  simulated: saved(
    "Plan to simulate",
    "plan",
    choice("deterministic", "saa"),
    "deterministic",
    "The plan that Solve gives, or the one from SAA.",
  ),
  drawnRates: saved("Drawn rates", "drawn-rates", yesNo, false, "Draw new continuation rates for each replication."),
  yearShock: saved(
    "Year shock",
    "year-shock",
    optional(number(0, 1)),
    undefined,
    "How far losses swing from year to year beyond chance: 0.1 is 10%. Blank takes it from History, or else assumes 10%.",
  ),
  rateYears: saved(
    "Years behind the rates",
    "rate-years",
    optional(integer(1, 100)),
    undefined,
    "How many years the rates were measured over, which may have been good or bad ones. Adopting rates sets it.",
  ),
  historyYears: saved(
    "History years",
    "history-years",
    integer(1, 100),
    5,
    "How many of the latest year-to-year steps to pool.",
  ),
  dateOrder: saved(
    "Date order",
    "date-order",
    optional(choice("month-first", "day-first")),
    undefined,
    "For roster dates such as 03/04/2019. Needed only if no other date shows the order, and it matters.",
  ),
  thin: saved(
    "Thin cell size",
    "thin",
    integer(0, 10_000),
    30,
    "A rate from fewer officers than this is moved toward the corps' rate, scaled to the AOC's own losses.",
  ),
  fiscalYear: saved(
    "Fiscal year",
    "fiscal-year",
    optional(integer(1900, 2200)),
    undefined,
    "The year of Actual Inventory. Blank means the current one.",
  ),
  years: saved("Plan years", "years", integer(1, 30), 10, "How many years the transition plan and the forecast cover."),
  steadiness: saved(
    "Steadiness",
    "steadiness",
    number(0.001, 1_000),
    0.5,
    "Cost of each hire, promotion or transfer away from its long-run number.",
  ),
  ramp: saved(
    "Hire ramp",
    "hire-ramp",
    number(0, 1_000),
    0.25,
    "The most that an entry point's hires may change in a year: 0.25 is 25%. Two officers are always allowed.",
  ),
  recruitingYield: saved(
    "Recruiting yield",
    "recruiting-yield",
    share(0.05, 2, 85),
    1,
    "The share of the hires asked for who arrive, where they have no source: 0.85 is 85%. The mission says how many to ask for.",
  ),
  recruitingShock: saved(
    "Recruiting shock",
    "recruiting-shock",
    optional(share(0, 0.5, 6)),
    undefined,
    "The SD of that share from year to year: 0.06 is 6 points. Blank takes it from History, or else assumes none.",
  ),
  knownIn: saved(
    "Future known in",
    "future-known-in",
    integer(1, 30),
    2,
    "The first plan year whose decisions can depend on which future has come.",
  ),
  rosterDoubt: saved(
    "Doubt about the rosters",
    "roster-doubt",
    optional(nameText),
    undefined,
    "Adopting rates sets or clears it, and every result repeats it. Clear it yourself only if the rosters are right.",
  ),

  closest: perRun(
    "Write the closest plan",
    "closest",
    yesNo,
    false,
    "If the rules conflict, write the plan that breaks them least.",
  ),
  adopt: perRun(
    "Adopt the rates",
    "adopt",
    yesNo,
    false,
    "Make the estimates the inputs, keeping the previous values.",
  ),
  draft: perRun(
    "Draft the inputs",
    "draft",
    yesNo,
    false,
    "Adopt the rates, and draft Accessions, Promotions and Transfers from the rosters where they are missing or empty.",
  ),
  keepPractice: perRun(
    "When adopting, leave the zones and Current as they are",
    "keep-practice",
    yesNo,
    false,
    "Otherwise they are filled in from the rosters too.",
  ),
  addEntries: perRun(
    "When adopting, add entry points",
    "add-entries",
    yesNo,
    false,
    "Those that the rosters show, and Accessions lacks.",
  ),
  policy: perRun(
    "Policy",
    "policy",
    choice("recommended", "replanned", "current", "steady"),
    "recommended",
    "What to forecast: the transition plan held fixed (recommended) or made again each year (replanned), today's hires and boards (current), or Solve's (steady).",
  ),
  name: perRun(
    "Name",
    "name",
    optional(nameText),
    undefined,
    "The name of a saved plan or of a what-if, such as FY27 base.",
  ),
  names: perRun(
    "Options",
    "names",
    optional(list(nameText, 4)),
    undefined,
    "Up to four names from the What-ifs sheet. Blank means the first four.",
  ),
  choose: perRun(
    "Option to make the plan",
    "choose",
    optional(nameText),
    undefined,
    "Lists the input cells that this option would change. With --out, changes them.",
  ),
  aoc: perRun("AOC", "aoc", optional(nameText), undefined, "Brief this one AOC, for its consultant."),
  first: perRun("First plan", "first", optional(nameText), undefined, "A saved plan."),
  second: perRun(
    "Second plan",
    "second",
    optional(nameText),
    undefined,
    "Another saved plan. Blank means the plan from today's inputs.",
  ),
  authorizations: perRun("Change authorizations by (%)", "authorizations", change, 0, "-10 is a cut of a tenth."),
  retention: perRun("Change retention by (points)", "retention", change, 0, "2 turns a rate of 90% into 92%."),
  aocs: perRun(
    "AOCs",
    "aocs",
    optional(list(nameText, 1_000)),
    undefined,
    "Such as PT, PA. Blank means all, with immaterial and THS.",
  ),
  grades: perRun("Grades", "grades", optional(list(grade, 6)), undefined, "Such as CPT, MAJ. Blank means all."),
  sources: perRun(
    "Sources",
    "sources",
    optional(list(nameText, 100)),
    undefined,
    "Whose retention changes, in a corps that has sources. Blank means all.",
  ),
  vary: perRun(
    "Vary",
    "vary",
    choice("authorizations", "retention"),
    "authorizations",
    "Authorizations move in percent, retention in points.",
  ),
  from: perRun("From", "from", change, -4, "The first change to try."),
  to: perRun("To", "to", change, 4, "The last change to try."),
  steps: perRun("Steps", "steps", integer(2, 41), 5, "How many changes to try, evenly spaced."),
  factors: perRun("Multiply each weight by", "factors", list(number(0, 1_000), 8), [0, 0.1, 10], "Each goal in turn."),
};

export type SettingKey = keyof typeof SETTINGS;
export type Settings = { readonly [Key in SettingKey]: (typeof SETTINGS)[Key]["initial"] };

export const SETTING_KEYS = Object.keys(SETTINGS) as SettingKey[];
export const SAVED_KEYS = SETTING_KEYS.filter((key) => !SETTINGS[key].perRun);
export const DEFAULT_SETTINGS = Object.fromEntries(SETTING_KEYS.map((key) => [key, SETTINGS[key].initial])) as Settings;

/** A setting's value as it is written in a cell. */
export function settingCell(value: Settings[SettingKey]): string | number {
  if (typeof value === "boolean") return value ? "Yes" : "No";
  return typeof value === "object" ? value.join(", ") : (value ?? "");
}
