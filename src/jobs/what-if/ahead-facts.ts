import { SETTINGS } from "../../input/settings/settings.ts";
import { named, ownerOf, sourcePlaceOf, type Bounds } from "../../model/corps.ts";
import { GRADES } from "../../model/grades.ts";
import { ON_HAND } from "../../report/what-if/mission-facts.ts";
import type { Fact } from "../../report/what-if/snapshot.ts";
import type { Context } from "../job.ts";
import { fiscalYearIn, onHandIn } from "../today/on-hand.ts";

// The inputs that only the years ahead need, as a saved plan keeps them. The items are part of the workbook format.

export const STUDENTS = "Students";
/** Of Current, only the hires bear on the plan: the ramp starts from them. */
export const CURRENT = "Current hires";
export const CHANCE = "Chance";
/** These three begin an item, and the rest of it says which. */
export const COMMITMENT = "Commitment: ";
export const SETTING = "Setting: ";
export const STAY_NEAR = "Stay near plan: ";

const PLAN_SETTINGS = ["years", "ramp", "knownIn", "steadiness", "penalty", "nodes", "tolerance"] as const;

type Unsorted = Omit<Fact, "section">;

function startFacts(context: Context): Unsorted[] {
  const { corps, students } = context.inputs;
  const onHand = onHandIn(context);
  return [
    ...corps.entries.flatMap((entry) =>
      entry.current === undefined ? [] : { item: CURRENT, ...named(corps, entry), value: entry.current },
    ),
    ...students.map(({ source, fiscalYear, count }) => {
      return { item: STUDENTS, source: corps.sources?.[source].name, fiscalYear, value: count };
    }),
    ...[...onHand.keys()]
      .filter((cell) => onHand[cell] > 0)
      .map((cell) => ({ item: ON_HAND, ...named(corps, sourcePlaceOf(corps, cell)), value: onHand[cell] })),
  ];
}

function settingFacts({ settings }: Context): Unsorted[] {
  return [
    ...PLAN_SETTINGS.map((key) => ({ item: SETTING + SETTINGS[key].label, value: settings[key] })),
    ...(settings.stayNear === undefined ? [] : [{ item: STAY_NEAR + settings.stayNear, value: 1 }]),
  ];
}

function datedFacts(context: Context): Unsorted[] {
  const { corps, futureAuthorizations, authorizationScenarios, commitments, separations } = context.inputs;
  const dated = (planYear: number) => ({ fiscalYear: fiscalYearIn(context) + planYear });
  // The Min is kept even if it is 0, since a row with no bounds lifts an earlier one's.
  const bounds = (what: string, where: Partial<Fact>, { min, max }: Bounds) => [
    { ...where, item: `${what} Min`, value: min },
    ...(max < Infinity ? [{ ...where, item: `${what} Max`, value: max }] : []),
  ];
  return [
    ...authorizationScenarios.map(({ name, chance }) => ({ item: CHANCE, future: name, value: chance })),
    ...futureAuthorizations.flatMap(({ code, authorized, planYear, scenario }) =>
      GRADES.map((grade, at) => {
        return { item: "Authorized", aoc: code, grade, ...dated(planYear), future: scenario, value: authorized[at] };
      }),
    ),
    ...(corps.datedLimits ?? []).flatMap((limit) =>
      bounds("Limit", { aoc: ownerOf(corps, limit), grade: limit.band, ...dated(limit.planYear) }, limit),
    ),
    ...(corps.resources ?? []).flatMap((row) =>
      row.planYear ? bounds(`Resource ${row.resource}`, dated(row.planYear), row) : [],
    ),
    ...commitments.map((row) => ({
      item: `${COMMITMENT}${row.what}, ${row.rule ?? "At least"}`,
      ...(row.what === "Award" ? { source: corps.sources?.[row.source].name } : named(corps, row)),
      ...dated(row.planYear),
      value: row.count,
    })),
    ...separations.flatMap((row) => [
      { item: "Separation Max", ...named(corps, row), value: row.max },
      { item: "Separation Weight", ...named(corps, row), value: row.weight },
    ]),
  ];
}

/** With the steady state's inputs, these are all that it takes to make the plan again. */
export const aheadFacts = (context: Context): Fact[] => [
  ...[...settingFacts(context), ...datedFacts(context)].map((fact): Fact => ({ section: "Ahead", ...fact })),
  ...startFacts(context).map((fact): Fact => ({ section: "Start", ...fact })),
];
