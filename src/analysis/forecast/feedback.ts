import { sum } from "d3-array";
import { awardsAllowed, dueIn, firmHires, isFirm, selectionsAllowed } from "../../model/commitments.ts";
import { cellAt, isDecided, rowOf, type Corps } from "../../model/corps.ts";
import { arcsOf, type Arc, type Flow } from "../../model/flow.ts";
import { GRADES } from "../../model/grades.ts";
import { placed, placedWithin } from "../../model/pipeline.ts";
import { shareOf, type Allowed, type Force, type HireBounds } from "../../model/projection.ts";
import { limits, slackOf } from "../../model/rules.ts";
import { corpsIn } from "../../model/years-ahead.ts";
import { copy, zeros } from "../../solver/vectors.ts";
import { within, type Range } from "../range.ts";
import type { TransitionModel, TransitionScenario } from "../transition/model.ts";
import { rampIn } from "../transition/smoothing.ts";
import { roundDown, roundUp } from "../transition/whole-year.ts";
import { rowsOf } from "./headcounts.ts";
import type { Arrivals } from "./policy.ts";

// A corps that plans again each year. Solving inside every replication would take hours, so a simple feedback stands in:
// hires and boards make up part of the gap between the plan's strength and that which the officers on hand lead to.

/** The part of a gap that a year's boards, hires and awards make up. The closed-loop benchmark checks them. */
const GAINS = { boards: 0.35, hires: 0.3, awards: 0.5 };

/** A floor on the whole corps. A new plan makes up all that would be under it, and not just a part. */
interface Floor {
  /** The strengths that it counts, by `rowOf`. */
  readonly rows: readonly number[];
  /** The officers that the plan has to spare. */
  readonly slack: number;
}

/** What a year's feedback steers toward, and within what bounds. */
export interface YearTarget {
  /** By `rowOf`: those of the plan's officers at the last year-end who would stay this year, were nobody promoted. */
  readonly staying: readonly number[];
  readonly plan: Pick<Force, "hires" | "awards" | "promotions" | "boardPools">;
  /** By board: what commitments allow, in all zones. */
  readonly committed: readonly Allowed[];
  readonly firmHires: readonly HireBounds[];
  /** By entry point. */
  readonly hires: readonly (Range & { readonly ramp: number })[];
  readonly allHires: Range;
  readonly awards: readonly Range[];
  readonly floors: readonly Floor[];
}

/** By state at a year-end: the chance of staying next year with no promotion. */
function chancesOfStaying({ continuation }: Corps, flow: Flow): number[] {
  const chances = zeros(flow.states.length);
  for (const { from, to } of arcsOf(flow, "age")) chances[from] = continuation[flow.states[to].sourceCell];
  // Below MAJ a board promotes nearly all of its pool, whose own row often has no rate for that year.
  const aged = new Map(arcsOf(flow, "age").map(({ from, to }) => [to, from]));
  for (const { kind, from, to, rate } of arcsOf(flow, "select")) {
    const before = aged.get(from);
    if (kind !== "promotions" || rate === undefined || before === undefined) continue;
    chances[before] += rate * (continuation[flow.states[to].sourceCell] - chances[before]);
  }
  return chances;
}

/** The bounds, widened to take in the plan's own number where the plan had to break them. */
const around = (count: number, low: number, high: number): Range => ({
  low: Math.min(count, low),
  high: Math.max(count, high),
});

const floorsOf = (corps: Corps, force: Force): Floor[] =>
  limits(corps)
    .filter(({ aoc, sense }) => aoc === undefined && sense === "min")
    .map((rule) => ({ rows: rule.officers.map(({ index }) => index), slack: Math.max(0, slackOf(rule, force)) }));

/** `forces` are the plan's years in the scenario. */
export function targetsOf(
  model: TransitionModel,
  scenario: TransitionScenario,
  forces: readonly Force[],
): YearTarget[] {
  const { corps, flow, commitments, onHand } = model;
  const chances = chancesOfStaying(corps, flow);
  const rows = rowsOf(flow);
  return forces.map(({ hires, awards, promotions, boardPools }, year) => {
    const planYear = year + 1;
    const { byState } = year === 0 ? onHand : forces[year - 1];
    const staying = zeros(rowOf(flow.aocs, 0));
    for (let state = 1; state < byState.length; state++) staying[rows[state]] += byState[state] * chances[state];
    const ramps = rampIn(model, scenario, planYear);
    const committedHires = new Map(
      dueIn(commitments, planYear, "Hire")
        .filter((each) => !isFirm(each))
        .map((each) => [cellAt(each), each.count]),
    );
    const then = corpsIn(corps, scenario.rows, planYear);
    const cap = then.resources?.find(({ resource }) => resource === "Hires");
    const committedAwards = awardsAllowed(corps, commitments, planYear);
    return {
      staying,
      plan: { hires, awards, promotions, boardPools },
      committed: selectionsAllowed(corps, commitments, planYear),
      firmHires: firmHires(corps, commitments, planYear),
      hires: corps.entries.map((entry, index) => ({
        ...around(hires[index], Math.max(entry.min, committedHires.get(cellAt(entry)) ?? 0), entry.max),
        ramp: ramps[index],
      })),
      allHires: around(sum(hires), cap?.min ?? 0, cap?.max ?? Infinity),
      awards: (corps.sources ?? []).map(({ min, max }, source) =>
        around(
          awards[source],
          Math.max(min, committedAwards[source].least),
          Math.min(max, committedAwards[source].most),
        ),
      ),
      floors: floorsOf(then, forces[year]),
    };
  });
}

/** One field-grade board, and where its arcs lie in the select stage. */
interface BoardArcs {
  readonly index: number;
  readonly inZone: number[];
  readonly otherZones: number[];
}

/** One replication's feedback. Each year `look` comes first, then `select` and then `hire`. */
export class Feedback {
  /** By `rowOf`: the officers by which this year-end would fall short of the plan. */
  private readonly gaps: number[];
  private readonly chances: readonly number[];
  private readonly rows: readonly number[];
  private readonly arcs: readonly Arc[];
  /** From the top grade down, since each promotion opens a vacancy below. */
  private readonly boards: readonly BoardArcs[];
  private readonly selected: Float64Array;
  private readonly hires: Float64Array;
  /** By board, and by entry point: how many more this year's bands, bounds and ramps allow. */
  private readonly room: Record<"boards" | "hires", number[]>;
  /** By entry point: how far last year's hires were from the plan's. */
  private readonly lastChange: Float64Array;
  private lastPlan?: readonly number[];
  /** By plan year so far, and then by source: the awards made beyond the plan's. */
  private extraAwards: number[][] = [];

  constructor(
    private readonly corps: Corps,
    flow: Flow,
  ) {
    this.gaps = zeros(rowOf(flow.aocs, 0));
    this.chances = chancesOfStaying(corps, flow);
    this.rows = rowsOf(flow);
    this.arcs = arcsOf(flow, "select");
    const boards = corps.boards.map((_, index): BoardArcs => ({ index, inZone: [], otherZones: [] }));
    this.arcs.forEach(({ kind, index }, at) => boards[index][kind === "promotions" ? "inZone" : "otherZones"].push(at));
    this.boards = boards.filter(({ index }) => isDecided(corps.boards[index])).reverse();
    this.selected = new Float64Array(this.arcs.length).fill(NaN);
    this.hires = new Float64Array(corps.entries.length);
    this.room = { boards: zeros(corps.boards.length), hires: zeros(corps.entries.length) };
    this.lastChange = new Float64Array(corps.entries.length);
  }

  start(): void {
    this.lastPlan = undefined;
    this.lastChange.fill(0);
    this.extraAwards = [];
  }

  /** `counts` are by state, at the last year-end. The first year's mission is already made, so it has no gaps. */
  look({ staying }: YearTarget, counts: readonly number[]): void {
    const { gaps, rows, chances } = this;
    gaps.fill(0);
    if (!this.lastPlan) return;
    copy(gaps, staying);
    for (let state = 1; state < counts.length; state++) gaps[rows[state]] -= counts[state] * chances[state];
  }

  /** By arc of the select stage: the number to take it, or NaN where that is left to chance. */
  select({ plan, committed, floors }: YearTarget, counts: readonly number[], chances: Float64Array): Float64Array {
    const { arcs, gaps, selected, corps } = this;
    for (const { index, inZone, otherZones } of this.boards) {
      const { aoc, grade, min, max } = corps.boards[index];
      let others = 0;
      for (const at of otherZones) {
        selected[at] = chances[at] * counts[arcs[at].from];
        others += selected[at];
      }
      let pool = 0;
      for (const at of inZone) pool += counts[arcs[at].from];
      const planned = plan.promotions[index];
      const atSameRate = pool * shareOf(planned, plan.boardPools[index], min);
      const wanted = atSameRate + GAINS.boards * (planned + gaps[rowOf(aoc, grade)] - atSameRate);
      const low = Math.max(roundDown(min * pool), committed[index].least) - others;
      const high = roundUp(max * pool) - others;
      const inBand = this.lastPlan ? Math.max(low, Math.min(wanted, high)) : planned;
      const count = within(Math.min(inBand, committed[index].most - others), { low: 0, high: pool });
      for (const at of inZone) selected[at] = count * shareOf(counts[arcs[at].from], pool, 0);
      gaps[rowOf(aoc, grade)] -= count - planned;
      gaps[rowOf(aoc, grade - 1)] += count - planned;
      this.room.boards[index] = Math.max(0, Math.min(high, committed[index].most - others, pool) - count);
    }
    if (this.lastPlan) for (const floor of floors) this.selectUpTo(floor, counts);
    return selected;
  }

  /** The share of `room` that it takes to reach a floor, when `gained` officers are already on their way. */
  private shareToReach({ rows, slack }: Floor, room: number, gained = 0): number {
    return within(shareOf(sum(rows, (row) => this.gaps[row]) - gained - slack, room, 0), { low: 0, high: 1 });
  }

  private selectUpTo(floor: Floor, counts: readonly number[]): void {
    const { arcs, corps, gaps, room, selected } = this;
    const own = this.boards.filter(({ index }) => {
      const { aoc, grade } = corps.boards[index];
      return floor.rows.includes(rowOf(aoc, grade)) && !floor.rows.includes(rowOf(aoc, grade - 1));
    });
    const share = this.shareToReach(
      floor,
      sum(own, ({ index }) => room.boards[index]),
    );
    for (const { index, inZone } of own) {
      const { aoc, grade } = corps.boards[index];
      const more = share * room.boards[index];
      const pool = sum(inZone, (at) => counts[arcs[at].from]);
      for (const at of inZone) selected[at] += more * shareOf(counts[arcs[at].from], pool, 0);
      room.boards[index] -= more;
      gaps[rowOf(aoc, grade)] -= more;
      gaps[rowOf(aoc, grade - 1)] += more;
    }
  }

  private hireUpTo(floor: Floor, planned: readonly number[]): void {
    const { corps, hires, room } = this;
    const own = corps.entries.flatMap(({ aoc, grade }, index) => (floor.rows.includes(rowOf(aoc, grade)) ? index : []));
    const gained = sum(own, (index) => hires[index] - planned[index]);
    const share = this.shareToReach(
      floor,
      sum(own, (index) => room.hires[index]),
      gained,
    );
    for (const index of own) {
      hires[index] += share * room.hires[index];
      room.hires[index] *= 1 - share;
    }
  }

  /** By entry point. Each AOC's gap is shared among its entry points as the plan's hires are. */
  hire(target: YearTarget): void {
    const { corps, gaps, hires, lastChange, lastPlan } = this;
    const planned = target.plan.hires;
    const inAoc = new Float64Array(corps.specialties.length);
    corps.entries.forEach(({ aoc }, index) => {
      inAoc[aoc] += planned[index];
    });
    corps.entries.forEach(({ aoc }, index) => {
      let gap = 0;
      for (let grade = 0; grade < GRADES.length; grade++) gap += gaps[rowOf(aoc, grade)];
      const wanted = planned[index] + GAINS.hires * gap * shareOf(planned[index], inAoc[aoc], 0);
      const { ramp, ...bounds } = target.hires[index];
      const last = (lastPlan?.[index] ?? planned[index]) + lastChange[index];
      const step = Math.max(ramp, Math.abs(planned[index] - (lastPlan?.[index] ?? planned[index])));
      hires[index] = within(within(wanted, { low: last - step, high: last + step }), bounds);
      this.room.hires[index] = Math.max(0, Math.min(last + step, bounds.high) - hires[index]);
    });
    if (lastPlan) for (const floor of target.floors) this.hireUpTo(floor, planned);
    const { firmHires: firm, allHires } = target;
    // A cap on all hires falls on those that no Exactly row sets.
    const cap = () => ({ entries: [...hires.keys()], least: allHires.low, most: allHires.high });
    if (firm.length > 0) hires.set(placedWithin(corps, hires, [...firm, cap()]));
    const total = sum(hires);
    const factor = firm.length > 0 ? 1 : shareOf(within(total, allHires), total, 1);
    for (let index = 0; index < hires.length; index++) {
      hires[index] *= factor;
      lastChange[index] = hires[index] - planned[index];
    }
    this.lastPlan = planned;
  }

  /** After `award`: the hires wanted, with those that are set kept to their numbers in classes of the size now due. */
  place({ firmHires: firm }: YearTarget, arrivals: readonly Arrivals[]): ArrayLike<number> {
    const { corps, hires } = this;
    if (firm.length === 0 || arrivals.length === 0) return hires;
    const sizes = arrivals.map(({ due, chance }) => due * chance);
    return placedWithin(corps, placed(corps, Array.from(hires), sizes), firm, sizes);
  }

  /** After `hire`: changes this year's awards by the hires that are wanted and not yet on their way. */
  award({ plan, awards }: YearTarget, arrivals: readonly Arrivals[]): { arrivals: Arrivals[]; cost: number } {
    const { sources = [] } = this.corps;
    const { extraAwards, lastChange } = this;
    const extra = sources.map(({ leadYears, yield: share }, source) => {
      const wanted = sum(arrivals[source].entries, (entry) => lastChange[entry]) / share;
      const onTheWay = leadYears > 0 ? sum(extraAwards.slice(-leadYears), (year) => year[source]) : 0;
      const change = leadYears > 0 ? GAINS.awards * (wanted / GAINS.hires - onTheWay) : wanted;
      return Math.round(within(plan.awards[source] + change, awards[source]) - plan.awards[source]);
    });
    extraAwards.push(extra);
    return {
      cost: sum(sources, ({ cost = 0 }, source) => cost * extra[source]),
      arrivals: arrivals.map((each, source) => {
        const more = extraAwards.at(-1 - sources[source].leadYears)?.[source] ?? 0;
        return { ...each, due: Math.max(0, each.due + more) };
      }),
    };
  }
}
