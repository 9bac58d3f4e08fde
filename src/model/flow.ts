import { ZONES, cellAt, creditOf, isDecided, placeOf, zonesOf } from "./corps.ts";
import type { Board, Corps, Dimensions, Place, Source, Zone } from "./corps.ts";
import { GRADES } from "./grades.ts";
import { Intakes, standingOnEntry, standingOnTransfer, type EntryShape, type TransferShape } from "./intakes.ts";
import { OUTSIDE, States, standingKey, type Standing, type State } from "./states.ts";

// A corps as a network: the states that officers can be in, and the arcs that move them in a year. The order of a
// year's steps is written here and nowhere else. Every analysis is a reader of these stages.

/** An arc that a plan decides is named for its number in a `Force`. */
export type ArcKind =
  "age" | "promotions" | Zone | "transfers" | "hires" | "continue" | "join" | "knownLosses" | "separations";

export interface Arc {
  readonly kind: ArcKind;
  /** Of its board, transfer or entry point in the corps' lists. For every other kind, of its cell. */
  readonly index: number;
  /** Indexes of `Flow.states`. */
  readonly from: number;
  readonly to: number;
  /** The fixed share of `from` that takes it. An arc with none belongs to a decision. */
  readonly rate: number | undefined;
  /** If it shares a decision's pool with other arcs, its index in `Force.arcPools`. */
  readonly pooled: number | undefined;
}

/**
 * All of a stage's arcs draw on their states as they stood when it began, so nobody moves twice in one stage. Arcs of
 * one kind and index lie together, and share one pool: a board has an arc for each source and class of trainees.
 */
export interface Stage {
  readonly name: "age" | "select" | "transfer" | "hire" | "continue" | "lose" | "release";
  readonly arcs: readonly Arc[];
  /** Whether officers who take none of its arcs leave the corps. Otherwise they stay where they are. */
  readonly othersLeave: boolean;
}

export interface Flow {
  readonly aocs: number;
  readonly states: readonly State[];
  readonly stages: readonly Stage[];
  /** The arcs of each decision that draws on several states. Every officer in its pool has the same chance. */
  readonly pools: readonly (readonly Arc[])[];
  /** Where rates change with the plan year: the stages from each such year on. Read them through `flowIn`. */
  readonly dated?: readonly { readonly planYear: number; readonly stages: readonly Stage[] }[];
}

/** As much of a corps as shapes its flow. */
export interface FlowShape extends Dimensions, Pick<Corps, "continuation" | "datedContinuation" | "careerYears"> {
  readonly sources?: readonly Pick<Source, "credit">[];
  readonly entries: readonly EntryShape[];
  readonly boards: readonly (Place & Pick<Board, "min" | Zone>)[];
  readonly transfers: readonly TransferShape[];
}

export interface FlowOptions {
  /** Today's officers may be in states that no hire reaches. */
  readonly onHand?: readonly Standing[];
  readonly knownLosses?: readonly Place[];
  readonly separations?: readonly Place[];
  /** A state for every grade and year of each AOC's sources, for a reader that does not know the rates yet. */
  readonly everyState?: boolean;
}

/** Where a board's pool, or that of one of its other zones, stood at the last year-end, if it has so much `credit`. */
export const poolOf = ({ aoc, grade, year }: Place, zone?: Zone, credit = 0): Place => ({
  aoc,
  grade: grade - 1,
  year: year - credit - 1 + (zone ? ZONES[zone] : 0),
});

const yearOlder = ({ aoc, grade, year, source, trainingEnds }: Standing): Standing => ({
  aoc,
  grade,
  year: year + 1,
  source,
  trainingEnds,
});

type OpenArc = { -readonly [Key in keyof Arc]: Arc[Key] };

const arc = (kind: ArcKind, index: number, from: number, to: number, rate?: number): OpenArc => ({
  kind,
  index,
  from,
  to,
  rate,
  pooled: undefined,
});

/** A row that nobody can reach keeps one arc, so that it still has a pool and a number. */
const orElse = (standings: Standing[], { aoc, grade, year }: Place): Standing[] =>
  standings.length > 0 ? standings : [{ aoc, grade, year }];

/** For each zone of each board, its arcs. */
function selectArcs(shape: FlowShape, states: States, intakes: Intakes): OpenArc[][] {
  return shape.boards.flatMap((board, index) =>
    [undefined, ...zonesOf(board)].map((zone) => {
      const yearOf = (source?: number) => poolOf(board, zone, creditOf(shape, source)).year + 1;
      const inZoneRate = isDecided(board) ? undefined : board.min;
      const pool = intakes.within(board.aoc, board.grade - 1, yearOf, 1);
      return orElse(pool, yearOlder(poolOf(board, zone))).map((from) => {
        const to = states.at({ ...from, grade: board.grade }, isDecided(board));
        return arc(zone ?? "promotions", index, states.at(from), to, zone ? board[zone] : inZoneRate);
      });
    }),
  );
}

function everyStanding({ specialties, careerYears }: FlowShape, sourcesOf: Intakes["sourcesOf"]): Standing[] {
  const standings: Standing[] = [];
  for (let aoc = 0; aoc < specialties.length; aoc++)
    for (const source of sourcesOf(aoc))
      for (let grade = 0; grade < GRADES.length; grade++)
        for (let year = 1; year <= careerYears; year++) standings.push({ aoc, grade, year, source });
  return standings;
}

/**
 * Follows the officers who arrive by other arcs, and those on hand, until their rates or their careers end. Given `every`
 * standing, it follows them all whatever their rates.
 */
function careerArcs(
  shape: FlowShape,
  states: States,
  arrivals: readonly Arc[],
  { onHand, every }: Record<"onHand" | "every", readonly Standing[]>,
) {
  const age: Arc[] = [];
  const join: Arc[] = [];
  const continuing: Arc[] = [];
  const occupied = new Set<number>();
  const exposed = new Set<number>();
  const occupy = (state: number) => {
    const { cell, year } = states.all[state];
    if (occupied.has(state) || year >= shape.careerYears) return;
    occupied.add(state);
    const older = states.at(yearOlder(states.all[state]));
    age.push(arc("age", cell, state, older, 1));
    expose(older);
  };
  const expose = (state: number) => {
    if (exposed.has(state)) return;
    exposed.add(state);
    const { cell, sourceCell } = states.all[state];
    const rate = shape.continuation[sourceCell] ?? 0;
    continuing.push(arc("continue", cell, state, state, rate));
    if (every.length > 0 || rate !== 0) occupy(state);
  };
  for (const { to } of arrivals) {
    if (states.all[to].selected) join.push(arc("join", states.all[to].cell, to, states.at(states.all[to]), 1));
    else expose(to);
  }
  for (const { to } of join) occupy(to);
  for (const standing of onHand) occupy(states.at(standing));
  for (const standing of every) expose(states.at(standing));
  // In order of cell, so that a seed's draws do not depend on the order in which states were found.
  continuing.sort((a, b) => a.index - b.index);
  return { age, continuing: continuing.concat(join) };
}

/** For each of the places, an arc out of each of its states. */
function exitArcs(kind: ArcKind, places: readonly Place[], states: States): OpenArc[][] {
  if (places.length === 0) return [];
  const statesIn = new Map(places.map((place) => [cellAt(place), [] as number[]]));
  states.all.forEach(({ cell, selected }, state) => {
    if (!selected) statesIn.get(cell)?.push(state);
  });
  return [...statesIn].map(([cell, own]) =>
    (own.length > 0 ? own : [states.at(placeOf(cell))]).map((state) => arc(kind, cell, state, OUTSIDE)),
  );
}

export function compileFlow(shape: FlowShape, options: FlowOptions = {}): Flow {
  const { onHand = [], knownLosses = [], separations = [], everyState } = options;
  const states = new States(shape);
  const reached = new Intakes(shape.entries, shape.transfers, onHand);
  const every = everyState ? everyStanding(shape, (aoc) => reached.sourcesOf(aoc)) : [];
  const intakes = everyState ? new Intakes(shape.entries, shape.transfers, [...onHand, ...every]) : reached;
  const select = selectArcs(shape, states, intakes);
  const transfer = shape.transfers.map((row, index) =>
    orElse(intakes.drawnBy(row), row).map((from) =>
      arc("transfers", index, states.at(from), states.at(standingOnTransfer(row, from.source))),
    ),
  );
  const hire = shape.entries.map((entry, index) => arc("hires", index, OUTSIDE, states.at(standingOnEntry(entry))));
  const { age, continuing } = careerArcs(shape, states, [...select, ...transfer, hire].flat(), { onHand, every });
  const lose = exitArcs("knownLosses", knownLosses, states);
  const release = exitArcs("separations", separations, states);
  const pools = [...select, ...transfer, ...lose, ...release].filter((arcs) => arcs.length > 1);
  for (const [index, each] of pools.flat().entries()) each.pooled = index;
  const stages: Stage[] = [
    { name: "age", arcs: age, othersLeave: true },
    { name: "select", arcs: select.flat(), othersLeave: false },
    { name: "transfer", arcs: transfer.flat(), othersLeave: false },
    { name: "hire", arcs: hire, othersLeave: false },
    { name: "continue", arcs: continuing, othersLeave: true },
    // Only as many as the continuation rate has not already taken.
    { name: "lose", arcs: lose.flat(), othersLeave: false },
    { name: "release", arcs: release.flat(), othersLeave: false },
  ];
  const dated = shape.datedContinuation?.map(({ planYear, rates }) => {
    const arcs = continuing.map((each) =>
      each.kind === "continue" ? { ...each, rate: rates[states.all[each.from].sourceCell] } : each,
    );
    return { planYear, stages: stages.map((stage) => (stage.name === "continue" ? { ...stage, arcs } : stage)) };
  });
  return { aocs: shape.specialties.length, states: states.all, stages, pools, dated };
}

/** The flow with a plan year's rates, and those only. Its states and arcs are the same in every year. */
export function flowIn(flow: Flow, planYear: number): Flow {
  if (!flow.dated) return flow;
  const { stages } = flow.dated.findLast((each) => each.planYear <= planYear) ?? flow;
  return { ...flow, stages, dated: undefined };
}

const steadyFlows = new WeakMap<Corps, Flow>();

/** Spares a second compilation for a `copy` that differs in nothing that shapes the flow. */
export function shareFlow(corps: Corps, copy: Corps): void {
  steadyFlows.set(copy, steadyFlow(corps));
}

/** The flow of a corps that only its own hires fill. It is compiled once. */
export function steadyFlow(corps: Corps): Flow {
  const flow = steadyFlows.get(corps) ?? compileFlow(corps);
  steadyFlows.set(corps, flow);
  return flow;
}

export const arcsOf = ({ stages }: Flow, name: Stage["name"]): readonly Arc[] =>
  stages.find((stage) => stage.name === name)?.arcs ?? [];

/** Returns a function that finds the state of officers at a year-end, if the flow has one. */
export function stateFinder({ aocs, states }: Flow): (standing: Standing) => number | undefined {
  const shape = { specialties: { length: aocs } };
  const byKey = new Map<number, number>();
  states.forEach((each, state) => {
    if (state !== OUTSIDE && !each.selected) byKey.set(standingKey(shape, each), state);
  });
  return (standing) => byKey.get(standingKey(shape, standing));
}
