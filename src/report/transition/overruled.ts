import { sum } from "d3-array";
import { rampIn } from "../../analysis/transition/smoothing.ts";
import { address } from "../../model/address.ts";
import { entriesOf, isFirm } from "../../model/commitments.ts";
import { named, type Corps } from "../../model/corps.ts";
import { listed } from "../../model/listed.ts";
import { selectedBy, type Force } from "../../model/projection.ts";
import type { Commitment } from "../../model/years-ahead.ts";
import { labelOf, type Decision } from "../outlook/mission-grid.ts";
import { figure } from "../words.ts";
import { yearName, type Planned } from "./planned.ts";

// Words for the numbers that the analyst has set with Exactly and At most rows.

export const HOW_TO_OVERRULE =
  "To change a number, type over it in the pane's Plan tab, or give Commitments a row with the Rule Exactly. The rest is then planned around it.";

const hiresAt = (corps: Corps): Decision[] => corps.entries.map((entry) => ({ what: "Hire", ...named(corps, entry) }));

function entryLabel(corps: Corps, index: number): string {
  const numbers = hiresAt(corps);
  return labelOf({ numbers }, numbers[index]);
}

/** What a row is about, by the name that the mission's grid gives it. */
export function commitmentLabel(corps: Corps, row: Commitment): string {
  if (row.what === "Award")
    return labelOf({ numbers: [] }, { what: "Award", source: corps.sources?.[row.source].name });
  if (row.what !== "Hire") return labelOf({ numbers: [] }, { what: "Promote", ...named(corps, row) });
  const entries = entriesOf(corps, row);
  if (entries.length === 1) return entryLabel(corps, entries[0]);
  const numbers = hiresAt(corps).map((each) => ({ ...each, source: undefined }));
  return labelOf({ numbers }, { what: "Hire", ...named(corps, row) });
}

/** A force's number of what a row is about. */
export function countFor(corps: Corps, row: Commitment, force: Force): number {
  if (row.what === "Award") return force.awards[row.source];
  return row.what === "Hire" ? sum(entriesOf(corps, row), (index) => force.hires[index]) : selectedBy(force, row.index);
}

/** "12 CD hires", "1 OT selection for COL" */
export const countedAs = (count: number, label: string): string =>
  `${figure(count)} ${count === 1 ? label.replace(/ (hire|selection|award)s( |$)/, " $1$2") : label}`;

const MOST_STEPS_TOLD = 3;

/** Says where hires change by more than Hire ramp allows, in a plan that has numbers set. */
export function rampWarnings(planned: Planned, lastYear = planned.model.years): string[] {
  const { model, paths } = planned;
  const { corps, commitments, scenarios, lastHires } = model;
  if (!commitments.some(isFirm)) return [];
  const years = paths[0].years.slice(0, lastYear);
  const steps = years.flatMap(({ force }, year) => {
    const before = year === 0 ? lastHires : years[year - 1].force.hires;
    return rampIn(model, scenarios[0], year + 1).flatMap((step, index) => {
      if (Math.abs(force.hires[index] - before[index]) < step + 0.05) return [];
      const row = commitments.find(
        (each) =>
          isFirm(each) && each.what === "Hire" && each.planYear === year + 1 && entriesOf(corps, each).includes(index),
      );
      const change = `${entryLabel(corps, index)} go from ${figure(before[index])} to ${figure(force.hires[index])}`;
      return { row, text: `${change} in ${yearName(planned, year + 1)}`, step };
    });
  });
  const others = steps.filter(({ row }) => !row).map(({ text }) => text);
  return [
    ...steps.flatMap(({ row, text, step }) =>
      row
        ? `${text}, as set in ${address(row.cell)}. The Hire ramp setting would otherwise move them by at most ${figure(step)} a year.`
        : [],
    ),
    ...(others.length > 0
      ? [`${listed(others, MOST_STEPS_TOLD, "more change")}, which is faster than the Hire ramp setting allows.`]
      : []),
  ];
}
