import type { CellRef } from "./address.ts";
import type { Corps, Place, Positions } from "./corps.ts";
import { compileFlow, type Flow } from "./flow.ts";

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

export const COMMITMENTS = ["Hire", "Promote", "Lose"] as const;

/** The least number hired, promoted or lost in one place in a plan year. */
export interface Commitment extends Place {
  readonly planYear: number;
  readonly what: (typeof COMMITMENTS)[number];
  /** The index of the entry point or the board in the corps' list. */
  readonly index: number;
  readonly count: number;
  readonly cell: CellRef;
}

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

/** The corps with the authorizations, limits and resources of a plan year. `authorizations` is in order of plan year. */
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
    specialties: corps.specialties.map(update),
    immaterial: corps.immaterial.map(update),
  };
}

/** The flow of a corps that starts from today's officers, with an arc for each known loss and each release. */
export function flowAhead(
  corps: Corps,
  from: { onHand: Float64Array; commitments: readonly Commitment[]; separations: readonly Separation[] },
): Flow {
  const knownLosses = from.commitments.filter(({ what }) => what === "Lose");
  return compileFlow(corps, { onHand: from.onHand, knownLosses, separations: from.separations });
}
