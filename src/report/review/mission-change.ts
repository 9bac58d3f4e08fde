import { sum } from "d3-array";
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
  remainder: "rounding and planning a year further",
  officers: "officers on hand",
  current: "current hires",
  rates: "rates",
  positions: "positions",
  rules: "rules",
};

const IN_SENTENCE: Readonly<Record<CauseKey, string>> = {
  ...NAMES,
  officers: "the officers on hand",
  current: "the current hires that the ramp starts from",
  rates: "the new rates",
  positions: "changed positions",
  rules: "changed rules",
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
    .filter((cause) => !isRemainder(cause) && Math.abs(cause.hires) >= LEAST_FINDING)
    .sort((a, b) => Math.abs(b.hires) - Math.abs(a.hires))
    .slice(0, 3);
  const rest = now - planned - sum(found, ({ hires }) => hires);
  if (found.length === 0)
    return Math.abs(rest) < 0.05
      ? undefined
      : "No change in the inputs moves it by more than rounding does, so read nothing into the difference.";
  const parts = found.map(({ keys, hires }) => {
    const what = listed(
      keys.map((key) => IN_SENTENCE[key]),
      CAUSES.length,
    );
    return `${what} ${keys.length > 1 ? "together " : ""}${hires > 0 ? "add" : "take away"} ${figure(Math.abs(hires))}`;
  });
  const others = causes.filter((cause) => !found.includes(cause) && cause.hires !== 0);
  const what = others.every(isRemainder) ? `only ${NAMES.remainder}` : "smaller changes and rounding";
  return joined(`${capitalised(listed(parts))}.`, Math.abs(rest) >= 0.05 && `The rest comes of ${what}.`);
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
  );
}

export function causesTable({ fiscalYear }: Reviewed, change: MissionChange): Table {
  const { planned, now, causes } = asShown(change);
  const format = [planned, now, ...causes.map(({ hires }) => hires)].every(Number.isInteger) ? WHOLE : TENTHS;
  return tabulate(causes, {
    title: `Why the ${fy(fiscalYear + 1)} mission goes from ${figure(planned)} to ${figure(now)} hires`,
    note: "The plan is made again with each change in turn. Another order would share the total out a little differently.",
    columns: [
      { key: "change", heading: "Cause", value: nameOf, total: "Total" },
      { key: "hires", heading: "Hires", format: signed(format), total: now - planned },
    ],
  });
}

export function newMissionTable(reviewed: Reviewed): Table {
  const { saved, fiscalYear, newHires } = reviewed;
  const format = newHires.every(({ value }) => Number.isInteger(value)) ? WHOLE : TENTHS;
  const shown = (hires: number) => Number(hires.toFixed(format.digits));
  const rowOf = (aoc?: string) => {
    const [planned, now] = [factsIn(saved, HIRED, fiscalYear + 1), newHires].map((facts) =>
      shown(hiresIn(facts.filter((fact) => aoc === undefined || sameCode(fact.aoc, aoc)))),
    );
    return { aoc, planned, now, change: now - planned };
  };
  const total = rowOf();
  const rows = aocsOf(reviewed).map(rowOf);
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
