import { group, sort } from "d3-array";
import { asListed, hasTraining, type Corps } from "../../model/corps.ts";
import { arcsOf, compileFlow, type Arc, type ArcKind, type Flow } from "../../model/flow.ts";
import { OUTSIDE, type Standing } from "../../model/states.ts";
import { RATE, gridKey, type GridRow, type Layout } from "./live-layout.ts";

// The flow's arcs as the live model's formulas.

export interface LiveFlow extends Flow {
  /** Whether the corps has sources or training, so that an AOC and grade can have several rows, or none. */
  readonly isSplit: boolean;
  /** The rows of the inventory, in the user's order. */
  readonly rows: readonly GridRow[];
  /**
   * Whether promotions and transfers are typed as rates. A number that is shared among several rows depends on all of
   * their pools, and with credit one of those can depend on it in turn, which Excel would call a circular reference.
   */
  readonly typesRates: boolean;
}

const decisionOf = ({ kind, index }: Pick<Arc, "kind" | "index">): string => `${kind} ${index}`;

/** The flow without the arcs that no hire can get to, whatever rates are typed. */
function reachable(flow: Flow): Flow {
  const arcsOut = group(
    flow.stages.flatMap(({ arcs }) => arcs),
    ({ from }) => from,
  );
  const reached = new Set([OUTSIDE]);
  for (const state of reached) for (const { to } of arcsOut.get(state) ?? []) reached.add(to);
  const stages = flow.stages.map((stage) => ({ ...stage, arcs: stage.arcs.filter(({ from }) => reached.has(from)) }));
  return { ...flow, stages };
}

/** The states that hold officers at a year-end. */
const yearEndStates = (flow: Flow): number[] => arcsOf(flow, "continue").map(({ to }) => to);

/** Every year of a row has a formula, since the reader may type other rates. */
export function liveFlowOf(corps: Corps): LiveFlow {
  const isSplit = corps.sources !== undefined || hasTraining(corps);
  const whole = compileFlow(corps, { everyState: true });
  const flow = isSplit ? reachable(whole) : whole;
  const standings = yearEndStates(flow).map((state) => flow.states[state]);
  const listedAt = new Map(asListed(corps).map((aoc, position) => [aoc, position]));
  const rows = sort(
    new Map(standings.map((standing) => [gridKey(standing), standing])).values(),
    ({ aoc }) => listedAt.get(aoc),
    ({ source }) => (source === undefined ? -1 : corps.sources?.[source].position),
    ({ grade }) => grade,
    ({ trainingEnds = Infinity }) => trainingEnds,
  );
  const decided = [...arcsOf(flow, "select"), ...arcsOf(flow, "transfer")].filter(({ rate }) => rate === undefined);
  return { ...flow, isSplit, rows, typesRates: new Set(decided.map(decisionOf)).size < decided.length };
}

const asFactor = (formula: string): string => (/[+-]/.test(formula) ? `(${formula.replace(/^0\+/, "")})` : formula);

/** The formulas for each decision's pool, and for the officers at a year-end. */
export function formulasOf(flow: LiveFlow, at: Layout) {
  const { states } = flow;
  const held = new Set(yearEndStates(flow));
  let formulas = states.map((standing, state) => (held.has(state) ? at.held(standing) : "0"));
  const pools = new Map<string, string>();
  const carried = ({ kind, from }: Arc) =>
    kind === "continue" ? `${asFactor(formulas[from])}*${at.rate(states[from])}` : formulas[from].replace(/^0\+/, "");
  for (const { arcs, othersLeave } of flow.stages) {
    const sharing = group(othersLeave ? [] : arcs, decisionOf);
    for (const [decision, own] of sharing) pools.set(decision, own.map(({ from }) => formulas[from]).join("+"));
    const decided = (arc: Arc) =>
      sharing.get(decisionOf(arc))?.length === 1
        ? at.decision(arc.kind, arc.index)
        : `${asFactor(formulas[arc.from])}*${at.decision(arc.kind, arc.index, RATE)}`;
    const moved = othersLeave ? carried : decided;
    const after = othersLeave ? states.map(() => "") : [...formulas];
    if (!othersLeave) for (const arc of arcs) after[arc.from] += `-${moved(arc)}`;
    for (const arc of arcs) after[arc.to] += (after[arc.to] && "+") + moved(arc);
    formulas = after.map((formula) => formula || "0");
  }
  const byCell = new Map([...held].map((state) => [at.held(states[state]), formulas[state]]));
  return {
    pool: (kind: ArcKind, index: number) => pools.get(decisionOf({ kind, index })) ?? "0",
    /** Nothing for a year in which the row can hold nobody. */
    inventory: (standing: Standing) => byCell.get(at.held(standing)),
  };
}
