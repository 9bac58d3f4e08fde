import type { Corps } from "../../model/corps.ts";
import { costOf } from "../../model/cost.ts";
import type { Force } from "../../model/projection.ts";
import { DOLLARS, tabulate, type Table } from "../table.ts";
import { money } from "../words.ts";

export function costSentence(corps: Corps, force: Force): string | undefined {
  const cost = costOf(corps, force);
  if (cost === undefined) return undefined;
  const paidFor = costOf(corps, force, "awards") ? "Awards, hiring and training" : "Hiring and training";
  return corps.costs
    ? `The force costs ${money(cost)} a year in the long run, at the costs entered.`
    : `${paidFor} cost ${money(cost)} a year in the long run. With no Costs sheet, officers' pay is not counted.`;
}

/** None for a corps with no costs. */
export function costTables(corps: Corps, force: Force): Table[] {
  const total = costOf(corps, force);
  if (total === undefined) return [];
  const kinds = [
    { label: "Officers", kind: "strength" },
    { label: "Hiring", kind: "hires" },
    { label: "Training seats", kind: "transfers" },
    ...(corps.sources ? ([{ label: "Awards", kind: "awards" }] as const) : []),
  ] as const;
  const table = tabulate(kinds, {
    title: "Cost each year",
    note: `Only what is entered under Costs, and under Cost in ${corps.sources ? "Sources, " : ""}Accessions and Transfers.`,
    columns: [
      { key: "label", heading: "For", total: "Total" },
      { key: "cost", heading: "Cost", format: DOLLARS, value: ({ kind }) => costOf(corps, force, kind), total },
    ],
  });
  return [table];
}
