import type { CellRef } from "./address.ts";
import { continuationIn, type Corps, type Positions, type SourcePlace } from "./corps.ts";

/** A row of Future Authorizations. It applies from its plan year on. */
export interface FutureAuthorization extends Positions {
  readonly planYear: number;
  /** The name of its scenario. A row with none applies in every scenario. */
  readonly scenario?: string;
}

/** One way that the authorizations may go. Users call it a future. */
export interface AuthorizationScenario {
  readonly name: string;
  readonly chance: number;
}

export const COMMITMENTS = ["Hire", "Promote", "Lose", "Award"] as const;

export const COMMITMENT_RULES = ["At least", "At most", "Exactly"] as const;
export type CommitmentRule = (typeof COMMITMENT_RULES)[number];

interface Due {
  readonly planYear: number;
  readonly count: number;
  /** Absent for At least. */
  readonly rule?: Exclude<CommitmentRule, "At least">;
  readonly cell: CellRef;
}

/**
 * The number hired, promoted or lost in one place in a plan year. Only a hire may name a source. One that names
 * none is of all the entry points in its place together.
 */
export interface PlaceCommitment extends Due, SourcePlace {
  readonly what: "Hire" | "Promote" | "Lose";
  /** The index of the board, or of the first such entry point, in the corps' list. */
  readonly index: number;
}

/** The number of a source's awards in a plan year. */
export interface AwardCommitment extends Due {
  readonly what: "Award";
  readonly source: number;
}

export type Commitment = PlaceCommitment | AwardCommitment;

/** Where a drawdown may release officers. */
export interface Separation {
  readonly aoc: number;
  readonly grade: number;
  readonly year: number;
  /** The largest share of the cell that may be released in a year. */
  readonly max: number;
  /** The cost of releasing one officer, as a multiple of the largest goal weight. */
  readonly weight: number;
  readonly maxCell: CellRef;
}

/** Each scenario with the rows that apply in it. Where none is named, there is one that is certain. */
export function scenariosIn(rows: readonly FutureAuthorization[], scenarios: readonly AuthorizationScenario[]) {
  const all: readonly Partial<AuthorizationScenario>[] = scenarios.length > 0 ? scenarios : [{}];
  return all.map(({ name, chance = 1 }) => ({
    name,
    chance,
    rows: rows.filter(({ scenario = name }) => scenario === name),
  }));
}

/** The corps with the authorizations, limits, resources and rates of a plan year. `authorizations` is in order of plan year. */
export function corpsIn(corps: Corps, authorizations: readonly FutureAuthorization[], planYear: number): Corps {
  const latest = new Map(authorizations.filter((row) => row.planYear <= planYear).map((row) => [row.code, row]));
  const update = (row: Positions): Positions => ({ ...(latest.get(row.code) ?? row), position: row.position });
  const begun = corps.resources?.filter((row) => (row.planYear ?? 0) <= planYear);
  const resources = begun && [...new Map(begun.map((row) => [row.resource, { ...row, planYear: undefined }])).values()];
  const dated = corps.datedLimits?.filter((row) => row.planYear <= planYear) ?? [];
  const limits = [...new Map([...corps.limits, ...dated].map((row) => [`${row.aoc} ${row.band}`, row])).values()];
  return {
    ...corps,
    resources,
    limits,
    datedLimits: undefined,
    continuation: continuationIn(corps, planYear),
    datedContinuation: undefined,
    specialties: corps.specialties.map(update),
    immaterial: corps.immaterial.map(update),
  };
}
