import { sum } from "d3-array";
import { fy } from "../words.ts";
import { ON_HAND, missionYearOf } from "./mission-facts.ts";
import { isChanged, labelOf, paired, type Pair } from "./pairs.ts";
import type { Snapshot } from "./snapshot.ts";

/** How the inputs that bear only on the years ahead differ. None unless both plans have a mission. */
export function changesAhead(first: Snapshot, second: Snapshot): Pair[] {
  if ([first, second].some((plan) => missionYearOf(plan) === undefined)) return [];
  const [before, after] = [first, second].map(({ facts }) =>
    facts.filter(({ section }) => section === "Start" || section === "Ahead"),
  );
  const pairs = paired(before, after);
  const onHand = pairs.filter(({ item }) => item === ON_HAND);
  // A year on, nearly every year group differs, so they are given as one total.
  const total: Pair = {
    section: "Start",
    item: "Officers on hand",
    first: sum(onHand, (pair) => pair.first),
    second: sum(onHand, (pair) => pair.second),
    change: sum(onHand, (pair) => pair.change),
  };
  return [
    ...(onHand.some(isChanged) ? [total] : []),
    ...pairs.filter((pair) => pair.item !== ON_HAND && isChanged(pair)),
  ];
}

export function aheadLabelOf(pair: Pair): string {
  const when = [pair.fiscalYear && fy(pair.fiscalYear), pair.future].filter(Boolean).join(", ");
  return labelOf({ ...pair, section: "Input" }) + (when && ` (${when})`);
}
