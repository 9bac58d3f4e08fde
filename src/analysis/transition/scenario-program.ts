import { dueIn } from "../../model/commitments.ts";
import { cellAt, continuationIn, creditOf, zonesOf } from "../../model/corps.ts";
import type { Arc } from "../../model/flow.ts";
import { LinearForms, times, type Part } from "../../model/forms.ts";
import { GRADES } from "../../model/grades.ts";
import { placementShares } from "../../model/pipeline.ts";
import { byRates } from "../../model/projection.ts";
import type { Quantity } from "../../model/rules.ts";
import { plus, type Name, type Program, type Row, type Sum } from "../../solver/program.ts";
import { addDecisions, sumsOf, type DecisionColumns } from "../decisions.ts";
import { addMixLinks } from "../links.ts";
import { upTo, type TransitionModel } from "./model.ts";
import type { ScenarioRules } from "./scenario-rules.ts";
import { roundDown, givenPicks } from "./whole-year.ts";

export interface YearColumns extends DecisionColumns {
  readonly separations: readonly number[];
}

export const columnsIn = ({ hires, promotions, transfers, awards, separations }: YearColumns): number[] =>
  [...hires, ...promotions, ...transfers, ...awards, ...separations].filter((column) => column !== undefined);

/** Where the constraints cannot all be met, those that come later in this list are relaxed first. */
export const PRIORITIES = ["commitments", "bounds", "resources", "smoothing"] as const;
export type Priority = (typeof PRIORITIES)[number];

/** One scenario's years, as variables and constraints of a program. */
export class ScenarioProgram {
  readonly columns: YearColumns[];
  readonly slackColumns: Record<Priority, number[]> = { commitments: [], bounds: [], resources: [], smoothing: [] };
  readonly forms: LinearForms;
  /** A variable that is fixed at 1. */
  readonly one: number;
  private readonly pending: {
    name: Name;
    parts: readonly Part[];
    own: Sum;
    bounds: Partial<Row>;
    corpsWide: boolean;
  }[] = [];

  /** Unless `elastic`, there are no slack variables, and the program is much smaller. */
  constructor(
    readonly program: Program,
    readonly model: TransitionModel,
    readonly scenarioRules: ScenarioRules,
    readonly elastic: boolean,
  ) {
    const { corps, commitments, years, whole } = model;
    const steady = byRates(corps, scenarioRules.scenario.steady);
    const leaving = upTo(years).map((planYear) => dueIn(commitments, planYear, "Lose").map(cellAt));
    const { reference } = scenarioRules;
    this.forms = new LinearForms(model.flow, (planYear) => reference[planYear - 1], {
      years: scenarioRules.years.length,
      leaving,
      rateOf({ kind, index, from, rate }, planYear) {
        if (kind === "continue") return continuationIn(corps, planYear)[model.flow.states[from].sourceCell];
        // Next year's picks outside the zone are given as whole numbers.
        if (kind === "belowZone" || kind === "aboveZone") return whole && planYear === 1 ? undefined : rate;
        if (rate !== undefined || planYear <= years) return rate;
        // The tail has no decisions, and follows the steady rates.
        if (kind === "promotions") return steady.promoted(index, 1);
        return kind === "transfers" ? steady.transferred(index, 1) : undefined;
      },
    });
    this.one = program.addColumn(["on", "hand"], { lower: 1, upper: 1 });
    this.addGiven();
    this.columns = upTo(years).map((planYear) => this.decide(planYear));
    this.addTailArrivals();
  }

  /** The constants, as multiples of `one`: today's officers, next year's `z[j]`, and the tail's hires. */
  private addGiven(): void {
    const { model, forms, scenarioRules, one } = this;
    forms.onHand(one, model.onHand.byState);
    const picks = givenPicks(model, 1);
    if (picks)
      for (const [index, board] of model.corps.boards.entries())
        for (const zone of zonesOf(board)) forms.decide(one, zone, index, 1, picks[zone][index]);
    for (const planYear of upTo(scenarioRules.years.length).slice(model.years))
      scenarioRules.scenario.steady.hires.forEach((count, index) => {
        if (model.corps.entries[index].source === undefined) forms.decide(one, "hires", index, planYear, count);
      });
  }

  /** The tail's hires from a source come from its students and awards, and are placed as in the steady state. */
  private addTailArrivals(): void {
    const { one } = this;
    const { corps, pipeline, years } = this.model;
    const { steady } = this.scenarioRules.scenario;
    const shares = placementShares(corps, steady.hires);
    for (const planYear of upTo(this.scenarioRules.years.length).slice(years)) {
      corps.entries.forEach(({ source }, index) => {
        if (source === undefined || !corps.sources) return;
        const { leadYears, yield: share } = corps.sources[source];
        const awardedIn = planYear - leadYears;
        const hire = (column: number, count: number) =>
          this.forms.decide(column, "hires", index, planYear, count * shares[index]);
        if (awardedIn < 1) hire(one, pipeline[source][planYear - 1].count);
        else if (awardedIn <= years) hire(this.columns[awardedIn - 1].awards[source], share);
        else hire(one, share * steady.awards[source]);
      });
    }
  }

  /** Whether a hire or a transfer of this plan can have reached a pool, and so changed its mix of sources. */
  private mixMayVary({ from }: Arc, planYear: number): boolean {
    const { corps, flow } = this.model;
    const pool = flow.states[from];
    const reaches = (year: number, source?: number) => {
      const yearsOnTheWay = pool.year + creditOf(corps, pool.source) - year - creditOf(corps, source);
      return yearsOnTheWay > 0 && yearsOnTheWay < planYear;
    };
    return (
      corps.entries.some(({ aoc, year, source }) => aoc === pool.aoc && reaches(year, source)) ||
      corps.transfers.some(({ to, year }) => to === pool.aoc && reaches(year, pool.source))
    );
  }

  /** Adds `h[e,t]`, `p[j,t]`, `x[m,t]`, `Aw[n,t]` and `u[c,t]`. With whole officers, hires are integers, as is all of plan year 1. */
  private decide(planYear: number): YearColumns {
    const { program, forms } = this;
    const { corps, separations, whole } = this.model;
    const integer = whole && planYear === 1;
    const [first] = this.scenarioRules.baseline;
    const decisions = addDecisions(program, forms, corps, { whole, allWhole: integer, planYear });
    const links = addMixLinks(program, forms, corps, planYear, (arc) => this.mixMayVary(arc, planYear));
    for (const { name, parts, own, bounds } of links) this.addConstraint(name, planYear, parts, own, bounds);
    return {
      ...decisions,
      separations: separations.map((place) => {
        const name = [
          "release",
          corps.specialties[place.aoc].code,
          GRADES[place.grade],
          `y${place.year}`,
          `t${planYear}`,
        ];
        const column = program.addColumn(name, {
          integer,
          upper: integer ? roundDown(place.max * first.inventory[cellAt(place)]) : Infinity,
        });
        forms.decide(column, "separations", cellAt(place), planYear);
        return column;
      }),
    };
  }

  /** `lower ≤ parts + own ≤ upper`. It waits for `finish`, since `parts` depend on variables that are yet to be added. */
  addConstraint(
    name: Name,
    planYear: number,
    parts: readonly Part[],
    own: Sum,
    bounds: Partial<Row>,
    corpsWide = false,
  ): void {
    this.pending.push({ name: [...name, `t${planYear}`], parts, own, bounds, corpsWide });
  }

  addVariable(name: Name, planYear: number, upper = Infinity): number {
    return this.program.addColumn([...name, `t${planYear}`], { upper });
  }

  /** A variable's name, without its plan year. */
  nameOf(column: number): Name {
    return this.program.columns[column].name.slice(0, -1);
  }

  /** Returns the new slack variable, or none if the program is not elastic. */
  addSlack(priority: Priority, name: Name, planYear: number): number[] {
    if (!this.elastic) return [];
    const column = this.addVariable(["slack", ...name], planYear);
    this.slackColumns[priority].push(column);
    return [column];
  }

  /** Each plan year's pools, as the program has them. */
  pools(): Record<"boardPools" | "transferPools", Sum[]>[] {
    const { corps, years } = this.model;
    const quantities = [
      ...corps.boards.map((_, index): Quantity => ({ of: "boardPools", index })),
      ...corps.transfers.map((_, index): Quantity => ({ of: "transferPools", index })),
    ];
    const rows = upTo(years).flatMap((planYear) => quantities.map((each) => times(1, [each], planYear)));
    const sums = sumsOf(this.forms.rows(rows), corps.continuation);
    return upTo(years).map(() => ({
      boardPools: sums.splice(0, corps.boards.length),
      transferPools: sums.splice(0, corps.transfers.length),
    }));
  }

  /** Adds the waiting constraints to the program, and returns the rows of those that span the whole corps. */
  finish(): number[] {
    const sums = sumsOf(this.forms.rows(this.pending.map(({ parts }) => parts)), this.model.corps.continuation);
    const rows = this.pending.map(({ name, own, bounds }, index) =>
      this.program.addRow(name, plus(sums[index], own), bounds),
    );
    return rows.filter((_, index) => this.pending[index].corpsWide);
  }
}
