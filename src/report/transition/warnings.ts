import { group } from "d3-array";
import { outdatedLimits, type OutdatedLimit } from "../../analysis/transition/outdated-limits.ts";
import type { OffPathInventory } from "../../analysis/transition/off-path.ts";
import { address } from "../../model/address.ts";
import { named, ownerOf, type Corps } from "../../model/corps.ts";
import { bandWord } from "../../model/grades.ts";
import { listed } from "../../model/listed.ts";
import { asEntered, isStrengthRule } from "../../model/rules.ts";
import { ruleList } from "../plan/conflict.ts";
import { cellsText, ruleKey } from "../plan/rules.ts";
import type { LinkedList } from "../report.ts";
import { PERCENT, show } from "../table.ts";
import { counted, figure, money, share } from "../words.ts";
import { studentWarnings } from "./assumed.ts";
import { rampWarnings } from "./overruled.ts";
import { startOf, yearName, yearsText, type Planned } from "./planned.ts";

const LISTED = 20;

const withRest = (sentences: readonly string[], rest: (count: number) => string): string[] =>
  sentences.length > LISTED ? [...sentences.slice(0, LISTED), rest(sentences.length - LISTED)] : [...sentences];

function offPathWarning(corps: Corps, cell: OffPathInventory): string {
  const { aoc, grade, year, source } = named(corps, cell);
  // A fraction comes of sharing out officers who have no source.
  const from = source === undefined ? "" : ` ${Number.isInteger(cell.count) ? "" : "taken to be "}from ${source}`;
  const why = cell.pastBoard ? "past their board and past their last rate" : "where the objective force has nobody";
  const then =
    cell.rate > 0
      ? `They are kept, and continue at the nearest rate, ${show(cell.rate, PERCENT)}`
      : "They are counted today, and leave next year as losses";
  return `Actual Inventory has ${figure(cell.count)} ${aoc} ${grade}${from} in year ${year}, ${why}. ${then}.`;
}

function clashWarning(
  planned: Planned,
  { limit, sense, planYear, scenarioName, positionsToday, positions }: OutdatedLimit,
): string {
  const whose = limit.aoc === undefined ? "The corps'" : `${ownerOf(planned.model.corps, limit)}'s`;
  const what = limit.band === "Total" ? "total" : `${bandWord(limit.band)} strength`;
  const when = `${yearName(planned, planYear)}${scenarioName === undefined ? "" : ` ("${scenarioName}")`}`;
  const due = limit.aoc === undefined ? "them" : "its fair share";
  const effect = sense === "min" ? `holds it above ${due}` : "keeps it from filling them";
  return `${whose} ${sense}imum ${what} of ${figure(limit[sense])} (${address(limit[`${sense}Cell`])}) fights its new positions, which go from ${figure(positionsToday)} to ${figure(positions)} by ${when}: it ${effect}. To change it from then on, add a row to Limits with Fiscal year ${yearName(planned, planYear)}.`;
}

/** Each year's commitments, bands, bounds and resources that the plan has to break by over half an officer. */
export const brokenRules = ({ model, paths }: Planned, lastYear = model.years) =>
  paths[0].years
    .slice(0, lastYear)
    .flatMap(({ breaches }, index) =>
      breaches
        .filter(({ rule, officers }) => !isStrengthRule(rule) && officers > (rule.dollars ? 0.005 : 0.5))
        .map((breach) => ({ ...breach, year: index + 1 })),
    );

export function breachWarnings(planned: Planned, lastYear = planned.model.years): string[] {
  const broken = brokenRules(planned, lastYear);
  const { commitments, pipeline } = planned.model;
  const givens = [
    "Today's force",
    ...(pipeline.some(({ length }) => length > 0) ? ["its classes in school"] : []),
    ...(commitments.length > 0 ? ["its commitments"] : []),
  ];
  const keyOf = ({ rule }: (typeof broken)[number]) => `${ruleKey(rule)} ${rule.overruledBy?.row}`;
  const warnings = [...group(broken, keyOf).values()].map((years) => {
    const { rule, year } = years[0];
    const worst = Math.max(...years.map(({ officers }) => officers));
    const unit = rule.officers[0]?.of === "awards" ? "award" : "officer";
    const by = rule.dollars ? money(asEntered(rule, worst)) : counted(Math.round(worst), unit);
    const cause =
      rule.kind !== "commitment"
        ? `${listed(givens)} ${givens.length > 1 ? "leave" : "leaves"} no way to keep it.`
        : `Too few officers are there${rule.officers[0].of === "left" ? " in that year of service" : ""}.`;
    const why = rule.overruledBy ? `That rule gives way to the number set in ${address(rule.overruledBy)}.` : cause;
    return `The plan is ${years.length > 1 ? "up to " : ""}${by} ${rule.sense === "max" ? "over" : "under"} ${rule.label} (${cellsText(rule)}) ${yearsText(planned, year, years[years.length - 1].year)}. ${why}`;
  });
  return [...warnings, ...rampWarnings(planned, lastYear)];
}

export const isPast = ({ fiscalYear, thisYear }: Planned): boolean => fiscalYear + 1 < thisYear;

/** Warns of settings that are probably mistakes. */
function settingWarnings(planned: Planned): string[] {
  const { model } = planned;
  return [
    ...(isPast(planned)
      ? [
          `This mission is for ${yearName(planned, 1)}, which is past. If Actual Inventory is newer than ${yearName(planned, 0)}, correct the Fiscal year setting.`,
        ]
      : []),
    ...(model.ramp > 1
      ? [`Hire ramp is read as ${share(model.ramp)}, which hardly limits hires. For 10%, enter 0.1.`]
      : []),
  ];
}

/** The warnings for a briefing. One sentence covers all the limits that clash with new positions. */
export function briefWarnings(planned: Planned): string[] {
  const clashes = outdatedLimits(planned.model);
  const owners = clashes.map(({ limit }) =>
    limit.aoc === undefined ? "the corps" : ownerOf(planned.model.corps, limit),
  );
  const codes = [...new Set(owners)];
  const fought = `The floors and caps of ${listed(codes, 6, "more AOCs")} were set for today's positions, and pull the plan away from the new ones. Plan names each, on OFM Outlook.`;
  return [
    ...settingWarnings(planned),
    ...(codes.length > 0 ? [fought] : []),
    ...breachWarnings(planned),
    ...studentWarnings(startOf(planned)),
  ];
}

export const transitionWarnings = (planned: Planned): string[] => [
  ...settingWarnings(planned),
  ...withRest(
    outdatedLimits(planned.model).map((clash) => clashWarning(planned, clash)),
    (count) => `${count} more limits fight their new positions in the same way.`,
  ),
  ...withRest(breachWarnings(planned), (count) => `${count} more rules give way.`),
  ...studentWarnings(startOf(planned)),
  ...withRest(
    planned.model.offPath.map((cell) => offPathWarning(planned.model.corps, cell)),
    (count) => `Actual Inventory has ${count} more such cells, treated the same way.`,
  ),
];

/** The rules that conflict in the steady state, at each scenario's final authorizations. */
export const conflictLists = ({ model, conflicts }: Planned): LinkedList[] =>
  model.scenarios.flatMap(({ name }, index) =>
    (conflicts[index] ?? []).map(({ rules }) =>
      ruleList(`In the long run${name === undefined ? "" : ` of "${name}"`}, these cannot all hold`, rules),
    ),
  );
