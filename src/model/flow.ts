import { ZONES, cellAt, cellOf, isDecided, placeOf, zonesOf } from "./corps.ts";
import type { Board, Corps, Place, Transfer, Zone } from "./corps.ts";
import { GRADES } from "./grades.ts";

// A corps as a network: the states that officers can be in, and the arcs that move them in a year. The order of a
// year's steps is written here and nowhere else. Every analysis is a reader of these stages.

export interface State extends Place {
  /** Its `cellOf`, by which it finds its continuation rate and is counted in the inventory. */
  readonly cell: number;
  /** Selected this year by a field-grade board, and so exempt from this year's transfers and continuation rate. */
  readonly selected: boolean;
}

/** The state that hires come from and that leavers go to. */
export const OUTSIDE = 0;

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
}

/** All of a stage's arcs draw on their states as they stood when it began, so nobody moves twice in one stage. */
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
}

/** As much of a corps as shapes its flow. */
export interface FlowShape extends Pick<Corps, "continuation" | "careerYears"> {
  readonly specialties: { readonly length: number };
  readonly entries: readonly Place[];
  readonly boards: readonly (Place & Pick<Board, "min" | Zone>)[];
  readonly transfers: readonly (Place & Pick<Transfer, "to">)[];
}

export interface FlowOptions {
  /** By `cellOf`. Today's officers may be in states that no hire reaches. */
  readonly onHand?: ArrayLike<number>;
  readonly knownLosses?: readonly Place[];
  readonly separations?: readonly Place[];
  /** A state for every grade and year, for a reader that does not know the rates yet. */
  readonly everyState?: boolean;
}

/** Where a board's pool, or that of one of its other zones, stood at the last year-end. */
export const poolOf = ({ aoc, grade, year }: Place, zone?: Zone): Place => ({
  aoc,
  grade: grade - 1,
  year: year - 1 + (zone ? ZONES[zone] : 0),
});

const yearOlder = ({ aoc, grade, year }: Place): Place => ({ aoc, grade, year: year + 1 });

/** Numbers states as they are first named. */
class States {
  readonly all: State[] = [{ aoc: -1, grade: -1, year: 0, cell: -1, selected: false }];
  /** Two to a cell, the second for those selected. `OUTSIDE` marks one that is not yet a state. */
  private readonly indexes: Int32Array;

  constructor(aocs: number) {
    this.indexes = new Int32Array(2 * cellOf(aocs, 0, 1));
  }

  get capacity(): number {
    return this.indexes.length + 1;
  }

  at(place: Place, selected = false): number {
    const cell = cellAt(place);
    const key = 2 * cell + Number(selected);
    if (this.indexes[key] === OUTSIDE) {
      this.indexes[key] = this.all.length;
      this.all.push({ aoc: place.aoc, grade: place.grade, year: place.year, cell, selected });
    }
    return this.indexes[key];
  }
}

const arc = (kind: ArcKind, index: number, from: number, to: number, rate?: number): Arc => ({
  kind,
  index,
  from,
  to,
  rate,
});

function selectArcs({ boards }: FlowShape, states: States): Arc[] {
  return boards.flatMap((board, index) =>
    [undefined, ...zonesOf(board)].map((zone) => {
      const from = yearOlder(poolOf(board, zone));
      const to = states.at({ ...from, grade: board.grade }, isDecided(board));
      const inZoneRate = isDecided(board) ? undefined : board.min;
      return arc(zone ?? "promotions", index, states.at(from), to, zone ? board[zone] : inZoneRate);
    }),
  );
}

function everyPlace({ specialties, careerYears }: FlowShape): Place[] {
  const places: Place[] = [];
  for (let aoc = 0; aoc < specialties.length; aoc++)
    for (let grade = 0; grade < GRADES.length; grade++)
      for (let year = 1; year <= careerYears; year++) places.push({ aoc, grade, year });
  return places;
}

/** Follows the officers who arrive by other arcs, and those on hand, until their rates or their careers end. */
function careerArcs(shape: FlowShape, states: States, arrivals: readonly Arc[], options: FlowOptions) {
  const { onHand = [], everyState = false } = options;
  const age: Arc[] = [];
  const join: Arc[] = [];
  const continuing: Arc[] = [];
  const occupied = new Uint8Array(states.capacity);
  const exposed = new Uint8Array(states.capacity);
  const occupy = (state: number) => {
    const { cell, year } = states.all[state];
    if (occupied[state] || year >= shape.careerYears) return;
    occupied[state] = 1;
    const older = states.at(yearOlder(states.all[state]));
    age.push(arc("age", cell, state, older, 1));
    expose(older);
  };
  const expose = (state: number) => {
    if (exposed[state]) return;
    exposed[state] = 1;
    const { cell } = states.all[state];
    const rate = shape.continuation[cell] ?? 0;
    continuing.push(arc("continue", cell, state, state, rate));
    if (everyState || rate !== 0) occupy(state);
  };
  for (const { to } of arrivals) {
    if (states.all[to].selected) join.push(arc("join", states.all[to].cell, to, states.at(states.all[to]), 1));
    else expose(to);
  }
  for (const { to } of join) occupy(to);
  for (let cell = 0; cell < onHand.length; cell++) if (onHand[cell] > 0) occupy(states.at(placeOf(cell)));
  if (everyState) for (const place of everyPlace(shape)) expose(states.at(place));
  // In order of cell, so that a seed's draws do not depend on the order in which states were found.
  continuing.sort((a, b) => a.index - b.index);
  return { age, continuing: continuing.concat(join) };
}

export function compileFlow(shape: FlowShape, options: FlowOptions = {}): Flow {
  const states = new States(shape.specialties.length);
  const select = selectArcs(shape, states);
  const transfer = shape.transfers.map((row, index) =>
    arc("transfers", index, states.at(row), states.at({ ...row, aoc: row.to })),
  );
  const hire = shape.entries.map((entry, index) => arc("hires", index, OUTSIDE, states.at(entry)));
  const { age, continuing } = careerArcs(shape, states, [...select, ...transfer, ...hire], options);
  const exits = (kind: ArcKind, places: readonly Place[] = []) =>
    [...new Set(places.map(cellAt))].map((cell) => arc(kind, cell, states.at(placeOf(cell)), OUTSIDE));
  const stages: Stage[] = [
    { name: "age", arcs: age, othersLeave: true },
    { name: "select", arcs: select, othersLeave: false },
    { name: "transfer", arcs: transfer, othersLeave: false },
    { name: "hire", arcs: hire, othersLeave: false },
    { name: "continue", arcs: continuing, othersLeave: true },
    // Only as many as the continuation rate has not already taken.
    { name: "lose", arcs: exits("knownLosses", options.knownLosses), othersLeave: false },
    { name: "release", arcs: exits("separations", options.separations), othersLeave: false },
  ];
  return { aocs: shape.specialties.length, states: states.all, stages };
}

const steadyFlows = new WeakMap<Corps, Flow>();

/** The flow of a corps that only its own hires fill. It is compiled once. */
export function steadyFlow(corps: Corps): Flow {
  const flow = steadyFlows.get(corps) ?? compileFlow(corps);
  steadyFlows.set(corps, flow);
  return flow;
}

export const arcsOf = ({ stages }: Flow, name: Stage["name"]): readonly Arc[] =>
  stages.find((stage) => stage.name === name)?.arcs ?? [];

/** The states that officers can be in at a year-end, by cell. */
export function yearEndStates({ states }: Flow): Map<number, number> {
  const byCell = new Map<number, number>();
  states.forEach(({ cell, selected }, state) => {
    if (state !== OUTSIDE && !selected) byCell.set(cell, state);
  });
  return byCell;
}
