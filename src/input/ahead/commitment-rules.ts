import { group, sum } from "d3-array";
import { address } from "../../model/address.ts";
import { cellAt, type Corps } from "../../model/corps.ts";
import { COMMITMENT_RULES, type Commitment, type CommitmentRule } from "../../model/years-ahead.ts";
import type { Layout } from "../cells/headings.ts";
import { addedHeading, trialRows, warnOfNotes } from "../cells/notes.ts";
import type { Row } from "../cells/row.ts";
import type { View } from "../cells/view.ts";
import { didYouMean, nearest, textOf, wordOf } from "../cells/words.ts";
import { PLAN_YEAR } from "./calendar.ts";

// The Rule column of Commitments, and rows whose rules cannot all be kept.

const ALIASES = { Rule: [new RegExp(`^${wordOf(addedHeading("Rule"))}$`), /^rule$/] };

const textIn = (row: Row): string => textOf(row.value("Rule"));

const parseRule = (text: string): CommitmentRule | undefined =>
  text === "" ? "At least" : COMMITMENT_RULES.find((each) => wordOf(each) === wordOf(text));

/** Adds Rule to the layout, unless the table is of the age of Plan year and has only notes under that heading. */
export function withRule(view: View, layout: Layout): Layout {
  const ruled = { ...layout, seldom: [...(layout.seldom ?? []), "Rule"], aliases: { ...layout.aliases, ...ALIASES } };
  if (!layout.required.includes(PLAN_YEAR)) return ruled;
  const trial = trialRows(view, ruled, "Rule");
  if (!trial) return layout;
  const others = trial.rows.map(textIn).filter((text) => parseRule(text) !== "At least");
  if (others.length === 0 || others.some((text) => parseRule(text) ?? nearest(text, COMMITMENT_RULES))) return ruled;
  warnOfNotes(view, trial, `Each row is a minimum. To set its rule, enter one of ${COMMITMENT_RULES.join(", ")}.`);
  return layout;
}

export function ruleIn(row: Row, what: Commitment["what"] | undefined): CommitmentRule | undefined {
  const rule = parseRule(textIn(row));
  if (!rule) {
    const hint = didYouMean(textIn(row), COMMITMENT_RULES);
    return row.refuse("Rule", `Enter one of ${COMMITMENT_RULES.join(", ")}, or leave it blank for At least.${hint}`);
  }
  if (what !== "Lose" || rule === "At least") return rule;
  return row.refuse("Rule", "Others may leave too, so a loss takes only At least. Enter that, or clear the cell.");
}

export const cellOrNone = (commitment: Commitment): number => (commitment.what === "Award" ? -1 : cellAt(commitment));

/** A commitment, and the rows that add up to it. */
export type Typed = Commitment & { readonly rows: readonly Row[] };

const isFloor = ({ rule }: Typed) => rule !== "At most";
const isCeiling = ({ rule }: Typed) => rule !== undefined;

function refuseIfAbove(floors: readonly Typed[], ceilings: readonly Typed[]): boolean {
  const total = (all: readonly Typed[]) => sum(all, ({ count }) => count);
  if (total(floors) <= total(ceilings)) return false;
  const cellsOf = (all: readonly Typed[]) => all.flatMap(({ rows }) => rows.map((row) => row.cell("Number")));
  const [ceiling, floor] = [ceilings, floors].map(cellsOf);
  const [row] = ceilings[0].rows;
  const allows = ceiling.length > 1 ? "and the other sources' rows allow" : "allows";
  const asks = floor.length > 1 ? "and the rows that add to it ask" : "asks";
  const message = `(${row.about.join(", ")}) ${allows} no more than ${total(ceilings)}, but ${address(floor[0])} ${asks} for ${total(floors)} in the same year. Change or remove one of them.`;
  row.view.error(message, ...ceiling, ...floor);
  return true;
}

/** `place` has the commitments for one thing in one year. A hire with no source is of all the place's sources. */
function checkPlace(place: readonly Typed[], { entries }: Corps): void {
  const bySource = group(place, ({ source }) => source);
  const boundsOf = (source?: number) => {
    const own = bySource.get(source) ?? [];
    return {
      floor: own
        .filter(isFloor)
        .sort((a, b) => b.count - a.count)
        .slice(0, 1),
      ceiling: own
        .filter(isCeiling)
        .sort((a, b) => a.count - b.count)
        .slice(0, 1),
    };
  };
  const clashes = (floors: readonly Typed[], ceilings: readonly Typed[]) =>
    ceilings.length > 0 && refuseIfAbove(floors, ceilings);
  if ([...bySource.keys()].map(boundsOf).some(({ floor, ceiling }) => clashes(floor, ceiling))) return;
  if (place[0].what !== "Hire") return;
  const whole = boundsOf(undefined);
  const parts = entries
    .filter((entry) => cellAt(entry) === cellOrNone(place[0]))
    .map(({ source }) => (source === undefined ? { floor: [], ceiling: [] } : boundsOf(source)));
  const floors = parts.flatMap(({ floor }) => floor);
  const ceilings = parts.flatMap(({ ceiling }) => ceiling);
  if (!clashes(floors, whole.ceiling) && ceilings.length === parts.length) clashes(whole.floor, ceilings);
}

/** Reports rows that ask for more than others allow. */
export function checkContradictions(commitments: readonly Typed[], corps: Corps): void {
  const places = group(commitments, (each) => `${each.planYear} ${each.what} ${cellOrNone(each)}`);
  for (const place of places.values()) checkPlace(place, corps);
}
