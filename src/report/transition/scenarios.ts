import { sum } from "d3-array";
import type { PathYear } from "../../analysis/transition/path.ts";
import type { Strategy } from "../../analysis/transition/transition.ts";
import { listed } from "../../model/listed.ts";
import { isStrengthRule } from "../../model/rules.ts";
import { totalOf } from "../plan/decisions.ts";
import { WHOLE, WHOLE_PERCENT, tabulate, type Table } from "../table.ts";
import { figure, share } from "../words.ts";
import { releasedIn, yearName, type Planned } from "./planned.ts";

/** What a strategy gives up in each authorization scenario, over the plan and its tail. */
export const MEASURES = {
  total: {
    noun: "officer-years over or under total strength",
    of: ({ goals: [total] }) => Math.abs(total.achieved - total.target),
  },
  grades: {
    noun: "officer-years over or under the grades' positions",
    of: ({ goals }) => sum(goals.slice(1), ({ target, achieved }) => Math.abs(achieved - target)),
  },
  strengthRules: {
    noun: "officer-years outside the AOCs' floors and caps",
    of: ({ breaches }) => sum(breaches, ({ rule, officers }) => (isStrengthRule(rule) ? officers : 0)),
  },
  releases: { noun: "releases", of: ({ force }) => releasedIn(force) },
} satisfies Record<string, { noun: string; of: (year: PathYear) => number }>;

const measured = ({ paths }: Strategy, { of }: { of: (year: PathYear) => number }): number[] =>
  paths.map(({ years, tail }) => sum([...years, ...tail], of));

export function scenariosSentence(planned: Planned): string | undefined {
  const { scenarios, knownIn, years } = planned.model;
  if (scenarios.length < 2) return undefined;
  const names = listed(
    scenarios.map(({ name, chance }) => `"${name}" (${share(chance)})`),
    10,
  );
  if (knownIn === 1)
    return `The future is taken to be known already, so this mission is that of the likeliest. The futures are ${names}.`;
  const then =
    knownIn > years ? "" : ` From ${yearName(planned, knownIn)}, once it is known, each has a plan of its own.`;
  return `This mission does best on average over ${scenarios.length} futures: ${names}.${then}`;
}

export function betSentence(planned: Planned): string | undefined {
  const { model, bet, objective } = planned;
  if (!bet || model.knownIn === 1) return undefined;
  const betting = `Betting on "${model.scenarios[0].name}" alone`;
  // Rounding to whole officers alone can move the objective by 0.5%.
  if (bet.objective - objective < 0.005 * objective) return `${betting} would do about as well.`;
  const changes = Object.values(MEASURES).flatMap((measure) => {
    const expected = (strategy: Strategy) =>
      sum(measured(strategy, measure), (amount, at) => amount * model.scenarios[at].chance);
    const own = expected(planned);
    const other = expected(bet);
    return Math.abs(other - own) < 0.5
      ? []
      : `${figure(Math.abs(other - own), 0)} ${other > own ? "more" : "fewer"} ${measure.noun}`;
  });
  const firstHires = ({ paths }: Strategy) => figure(totalOf(paths[0].years[0].force.hires));
  const own = firstHires(planned);
  const other = firstHires(bet);
  const hiring = own === other ? "would choose differently" : `would hire ${other} and not ${own}`;
  const effect = changes.length > 0 ? ` On average over the futures, that means ${listed(changes)}.` : "";
  return `${betting} ${hiring}.${effect} With the swings in hires and boards that follow, it is ${share(bet.objective / objective - 1)} worse in all.`;
}

/** None if there is only one authorization scenario. */
export function scenarioTables(planned: Planned): Table[] {
  const { model, paths, bet } = planned;
  if (!bet) return [];
  const known = Math.min(model.knownIn, model.years);
  const rows = model.scenarios.map((scenario, at) => ({ ...scenario, at }));
  const table = tabulate(rows, {
    title: "Each future, once it is known",
    note: "An officer-year is one officer over or under a grade's positions for one year, counted through the plan and the years after it.",
    columns: [
      { key: "name", heading: "Future" },
      { key: "chance", heading: "Chance", format: WHOLE_PERCENT },
      {
        key: "hires",
        heading: `Hire in ${yearName(planned, known)}`,
        format: WHOLE,
        value: ({ at }) => totalOf(paths[at].years[known - 1].force.hires),
      },
      {
        key: "steadyHires",
        heading: "Long-run hires",
        format: WHOLE,
        detail: true,
        value: ({ steady }) => totalOf(steady.hires),
      },
      {
        key: "released",
        heading: "Release in all",
        format: WHOLE,
        value: ({ at }) => measured(planned, MEASURES.releases)[at],
      },
      {
        key: "off",
        heading: "Officer-years off",
        format: WHOLE,
        detail: true,
        value: ({ at }) => measured(planned, MEASURES.grades)[at],
      },
      {
        key: "offAfterBet",
        heading: "Off after betting on the first",
        format: WHOLE,
        detail: true,
        value: ({ at }) => measured(bet, MEASURES.grades)[at],
      },
    ],
  });
  return [table];
}
