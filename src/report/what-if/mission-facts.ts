import { min } from "d3-array";
import type { Forecast } from "../../analysis/forecast/forecast.ts";
import { measureOf } from "../../analysis/forecast/replications.ts";
import type { Spread } from "../../analysis/statistics.ts";
import { asListed, type Corps } from "../../model/corps.ts";
import { GOALS, GRADES } from "../../model/grades.ts";
import { countIn, type AnyDecision } from "../plan/decisions.ts";
import { askFor, decisionsOf, missionOf, showsAsks, type Planned } from "../transition/planned.ts";
import type { Fact, Snapshot } from "./snapshot.ts";

// The mission and the years after it, as a saved plan keeps them. The items are part of the workbook format.

export const ON_HAND = "On hand";
export const HIRED = "Hired";
/** Stored only where the Recruiting yield makes it differ from the number hired. */
export const ASKED = "Asked for";
export const AWARDED = "Awarded";
export const SELECTED = "Selected";
export const OFFICERS = "Officers";
/** From the day that the plan starts to the end of the fiscal year. */
export const LOST = "Lost so far";

/** Boards, transfers and each AOC's grades make most of a large corps' rows, so only this many years of them are kept. */
export const DETAILED_YEARS = 5;

function placeOf(decision: AnyDecision): Omit<Fact, "section" | "value"> {
  if (decision.kind === "awards") return { item: AWARDED, source: decision.source };
  const { kind, aoc, grade, year, source, to } = decision;
  if (kind === "promotions") return { item: SELECTED, aoc, grade };
  return { item: kind === "hires" ? HIRED : `To ${to}`, aoc, grade, year, source };
}

/** Each year's decisions, in the likeliest future. */
export function missionFacts(planned: Planned): Fact[] {
  const { hires, awards, all } = decisionsOf(planned);
  const decided = planned.paths[0].years.flatMap(({ force }, at) =>
    (at < DETAILED_YEARS ? all.filter((each) => each.decided) : [...hires, ...awards]).map((decision): Fact => {
      const fiscalYear = planned.fiscalYear + at + 1;
      return { section: "Mission", ...placeOf(decision), fiscalYear, value: countIn(force, decision) };
    }),
  );
  const asked = hires
    .filter(({ source }) => showsAsks(planned) && source === undefined)
    .map((hire): Fact => {
      const value = askFor(planned, { count: countIn(missionOf(planned), hire) });
      return { section: "Mission", ...placeOf(hire), item: ASKED, fiscalYear: planned.fiscalYear + 1, value };
    });
  return [...asked, ...decided];
}

/** `expected` is the figure that the sheets show, where that is not the simulation's mean. */
type Forecasted = Spread & { readonly expected?: number };

/** Each year's strength and losses, with their ranges. A grade that nobody is ever in is left out. */
export function outlookFacts(corps: Corps, { policies: [years] }: Forecast, today: number): Fact[] {
  return years.flatMap(({ outcomes, losses }, at) => {
    const fact = (item: string, where: Partial<Fact>, { mean, expected = mean, p5, p95 }: Forecasted): Fact => {
      return { section: "Outlook", item, ...where, fiscalYear: today + at + 1, value: expected, low: p5, high: p95 };
    };
    const ofAoc = (index: number) => {
      const aoc = corps.specialties[index].code;
      const grades = at < DETAILED_YEARS ? GRADES.filter((grade) => outcomes[measureOf(grade, index)].mean > 0) : [];
      return [
        ...[...grades, "Total" as const].map((grade) =>
          fact(OFFICERS, { aoc, grade }, outcomes[measureOf(grade, index)]),
        ),
        fact(LOST, { aoc }, losses[1 + index]),
      ];
    };
    return [
      ...GOALS.map((grade) => fact(OFFICERS, { grade }, outcomes[measureOf(grade)])),
      fact(LOST, {}, losses[0]),
      ...asListed(corps).flatMap(ofAoc),
    ];
  });
}

/** The fiscal year of a plan's mission, if it has one. */
export const missionYearOf = ({ facts }: Snapshot): number | undefined =>
  min(facts, ({ section, fiscalYear }) => (section === "Mission" ? fiscalYear : undefined));

/** What a plan has of one item in a fiscal year. */
export const factsIn = ({ facts }: Pick<Snapshot, "facts">, item: string, fiscalYear: number): Fact[] =>
  facts.filter(
    (fact) =>
      fact.item === item &&
      fact.fiscalYear === fiscalYear &&
      (fact.section === "Mission" || fact.section === "Outlook"),
  );
