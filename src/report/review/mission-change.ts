import { greatest, sum } from "d3-array";
import { listed } from "../../model/listed.ts";
import { totalOf } from "../plan/decisions.ts";
import { TENTHS, WHOLE, signed, tabulate, tidy, type Table } from "../table.ts";
import { HIRED, factsIn } from "../what-if/mission-facts.ts";
import type { Fact } from "../what-if/snapshot.ts";
import { capitalised, figure, fy, joined } from "../words.ts";
import { aocsOf, sameCode, type Reviewed } from "./reviewed.ts";

// The new mission, against what the saved plan had for the same year.

/** In the order that the changes are made. The remainder is what planning again would move had nothing changed. */
export const CAUSES = ["remainder", "officers", "current", "rates", "positions", "rules"] as const;
export type CauseKey = (typeof CAUSES)[number];

/** How far one change moves total hires, or several that give no plan apart. */
export interface Cause {
  readonly keys: readonly CauseKey[];
  readonly hires: number;
}

const NAMES: Readonly<Record<CauseKey, string>> = {
  remainder: "planning afresh",
  officers: "officers on hand",
  current: "recent hiring",
  rates: "rates",
  positions: "positions",
  rules: "rules",
};

const IN_SENTENCE: Readonly<Record<CauseKey, string>> = {
  ...NAMES,
  officers: "the officers on hand",
  current: "recent hiring",
  rates: "the new rates",
  positions: "changed positions",
  rules: "changed rules",
};

const SINGULAR: readonly CauseKey[] = ["remainder", "current"];

/** What the causes mean, where their names do not say. */
const NOTES: Partial<Record<CauseKey, string>> = {
  current:
    "The Hire ramp setting keeps a mission near recent hiring, so hiring off the plan moves the next mission too.",
  remainder:
    "Planning afresh is what would have moved had the year gone exactly to plan, since later years are planned less finely.",
};

/** These are listed even if they did not change. */
const ALWAYS: readonly CauseKey[] = ["officers", "rates", "positions", "rules"];

/** Whole hires are rounded anew in each plan, so a smaller move than this may be nothing more. */
const LEAST_FINDING = 1.5;

const isRemainder = ({ keys }: Cause): boolean => keys.every((key) => key === "remainder");
const nameOf = ({ keys }: Cause): string =>
  capitalised(
    listed(
      keys.map((key) => NAMES[key]),
      CAUSES.length,
    ),
  );
const hiresIn = (facts: readonly Fact[]): number => tidy(totalOf(facts.map(({ value }) => value)));

const formatOf = (hires: readonly Fact[]) => (hires.every(({ value }) => Number.isInteger(value)) ? WHOLE : TENTHS);

export interface MissionChange {
  readonly planned: number;
  readonly now: number;
  /** The remainder comes last. */
  readonly causes: readonly Cause[];
}

export function missionChangeOf({ saved, fiscalYear, newHires, causes }: Reviewed): MissionChange | undefined {
  if (!causes) return undefined;
  const unchanged = ALWAYS.filter((key) => !causes.some(({ keys }) => keys.includes(key)));
  const position = (cause: Cause) => (isRemainder(cause) ? CAUSES.length : CAUSES.indexOf(cause.keys[0]));
  const listedCauses = [...causes, ...unchanged.map((key) => ({ keys: [key], hires: 0 }))]
    .filter(({ keys, hires }) => hires !== 0 || keys.some((key) => ALWAYS.includes(key)))
    .sort((a, b) => position(a) - position(b));
  return { planned: hiresIn(factsIn(saved, HIRED, fiscalYear + 1)), now: hiresIn(newHires), causes: listedCauses };
}

export const missionChangeJson = ({ planned, now, causes }: MissionChange) => ({
  planned,
  now,
  causes: causes.map((cause) => ({ change: nameOf(cause), hires: cause.hires })),
});

/** A later year's hires are fractional. Beside a whole mission they are shown whole, and the first step takes the fraction. */
function asShown(change: MissionChange): MissionChange {
  const fractional = change.causes.filter(({ hires }) => !Number.isInteger(hires));
  if (!Number.isInteger(change.now) || fractional.length > 1) return change;
  const planned = Math.round(change.planned);
  const causes = change.causes.map((cause) =>
    fractional.includes(cause) ? { ...cause, hires: tidy(cause.hires + change.planned - planned) } : cause,
  );
  return { ...change, planned, causes: causes.filter((cause) => cause.hires !== 0 || !isRemainder(cause)) };
}

function causesSentence({ planned, now, causes }: MissionChange): string | undefined {
  const found = causes
    .filter(({ hires }) => Math.abs(hires) >= LEAST_FINDING)
    .sort((a, b) => Math.abs(b.hires) - Math.abs(a.hires))
    .slice(0, 3);
  const rest = now - planned - sum(found, ({ hires }) => hires);
  const hasRest = Math.abs(rest) >= 0.05;
  if (found.length === 0)
    return hasRest ? "No one cause moves it by more than rounding does, so read nothing into that." : undefined;
  const parts = found.map(({ keys, hires }) => {
    const names = keys.map((key) => IN_SENTENCE[key]);
    const s = keys.length === 1 && SINGULAR.includes(keys[0]) ? "s" : "";
    const verb = hires > 0 ? `add${s}` : `take${s} away`;
    return `${listed(names, CAUSES.length)} ${keys.length > 1 ? "together " : ""}${verb} ${figure(Math.abs(hires))}`;
  });
  return joined(
    `${capitalised(listed(parts))}.`,
    hasRest && `Smaller causes ${rest > 0 ? "add" : "take away"} ${figure(Math.abs(rest))}.`,
  );
}

/** Each AOC's hires next year, as they are shown. With no `aoc`, the corps'. */
function hiresOf({ saved, fiscalYear, newHires }: Reviewed, aoc?: string) {
  const { digits } = formatOf(newHires);
  const [planned, now] = [factsIn(saved, HIRED, fiscalYear + 1), newHires].map((facts) =>
    Number(hiresIn(facts.filter((fact) => aoc === undefined || sameCode(fact.aoc, aoc))).toFixed(digits)),
  );
  return { aoc, planned, now, change: now - planned };
}

/** A total that hardly moves can hide large moves between AOCs. */
function largestMoveSentence(reviewed: Reviewed): string | undefined {
  const rows = aocsOf(reviewed).map((aoc) => hiresOf(reviewed, aoc));
  const most = greatest(rows, ({ change }) => Math.abs(change));
  if (!most || rows.length < 2 || Math.abs(most.change) < LEAST_FINDING) return undefined;
  return `${most.aoc} moves most, from ${figure(most.planned)} to ${figure(most.now)}.`;
}

export function missionSentence(reviewed: Reviewed, change?: MissionChange): string {
  const { fiscalYear, newHires, awaitsAdoption } = reviewed;
  const mission = `${fy(fiscalYear + 1)} mission`;
  const opening = awaitsAdoption ? `Once the new roster is adopted, the ${mission} will be` : `The ${mission} is`;
  const start = `${opening} ${figure(hiresIn(newHires))} hires`;
  if (!change) return `${start}. The saved plan does not reach that year, so there is nothing to compare it with.`;
  const shown = asShown(change);
  const same = figure(shown.planned) === figure(shown.now);
  return joined(
    same
      ? `${start}, as was planned for that year.`
      : `${start}, where ${figure(shown.planned)} were planned for that year.`,
    causesSentence(shown),
    largestMoveSentence(reviewed),
  );
}

export function causesTable({ fiscalYear }: Reviewed, change: MissionChange): Table {
  const { planned, now, causes } = asShown(change);
  const format = [planned, now, ...causes.map(({ hires }) => hires)].every(Number.isInteger) ? WHOLE : TENTHS;
  return tabulate(causes, {
    title: `Why the ${fy(fiscalYear + 1)} mission goes from ${figure(planned)} to ${figure(now)} hires`,
    note: joined(
      "The plan is made again with each change in turn, and another order would share the total out differently.",
      ...causes.flatMap(({ keys }) => keys.map((key) => NOTES[key])),
    ),
    columns: [
      { key: "change", heading: "Cause", value: nameOf, total: "Total" },
      { key: "hires", heading: "Hires", format: signed(format), total: now - planned },
    ],
  });
}

export function newMissionTable(reviewed: Reviewed): Table {
  const { fiscalYear, newHires } = reviewed;
  const format = formatOf(newHires);
  const total = hiresOf(reviewed);
  const rows = aocsOf(reviewed).map((aoc) => hiresOf(reviewed, aoc));
  const addsUp = Math.abs(sum(rows, ({ planned }) => planned) - total.planned) < 0.05;
  return tabulate(
    rows.filter(({ planned, now }) => planned > 0 || now > 0),
    {
      title: `${fy(fiscalYear + 1)} hires by AOC`,
      note: addsUp ? undefined : "The planned hires are rounded, so they do not quite add up to their total.",
      row: ({ aoc }) => ({ aoc }),
      columns: [
        { key: "aoc", heading: "AOC", total: "Total" },
        { key: "planned", heading: "Planned", format, total: total.planned },
        { key: "now", heading: "Now", format, total: total.now },
        { key: "change", heading: "Change", format: signed(format), total: total.change },
      ],
    },
  );
}
