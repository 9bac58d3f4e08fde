import type { CellRef } from "./address.ts";
import {
  authorizedIn,
  cellAt,
  goalTarget,
  isDecided,
  named,
  rowOf,
  withShareCaps,
  zonesOf,
  type Bounds,
  type Corps,
  type Resource,
  type ResourceName,
} from "./corps.ts";
import { costParts } from "./cost.ts";
import { GOALS, GRADES, bandWord, gradesIn, type Band, type Goal } from "./grades.ts";
import type { Force } from "./projection.ts";

// The goals and constraints of one year. The symbols in these comments are those of docs/mathematics.md.

/** One of the numbers in a `Force`. */
export interface Quantity {
  readonly of: Exclude<keyof Force, "losses" | "byState">;
  readonly index: number;
  /** What each officer counts for, if not 1. */
  readonly each?: number;
}

/**
 * A linear constraint, which users call a rule: `officers ≥ bound` or `officers ≤ bound`. Where there is a pool, the
 * right-hand side is `bound × pool`.
 */
export interface Rule {
  readonly kind:
    | "authorization"
    | "limit"
    | "promotion"
    | "transfer"
    | "accession"
    | "pool"
    | "separation"
    | "resource"
    | "budget"
    | "award"
    | "commitment";
  /** None for a rule of the whole corps. */
  readonly aoc?: number;
  /** What a rule of the whole corps bounds. */
  readonly resource?: ResourceName;
  /** The bound comes from the AOC's fair share, and not from Limits. */
  readonly fromShare?: true;
  /** It comes from an Exactly or At most row of Commitments, and so is never relaxed. */
  readonly firm?: true;
  /** The cell of the firm rule that takes its place. A plan may break it, and says so. */
  readonly overruledBy?: CellRef;
  /** What users read: "PT's maximum total". */
  readonly label: string;
  /** The words of its identifier, which names its row in exported models. */
  readonly name: readonly (string | number)[];
  readonly officers: readonly Quantity[];
  readonly sense: "min" | "max";
  readonly bound: number;
  readonly pool?: readonly Quantity[];
  /** A budget is counted in units of this many dollars, about an officer's cost, so that one tolerance serves all rules. */
  readonly dollars?: number;
  readonly cells: readonly CellRef[];
}

export interface GoalTarget {
  readonly goal: Goal;
  readonly target: number;
  readonly weight: number;
  readonly officers: readonly Quantity[];
}

/** The feasibility tolerance, in officers. A smaller difference is the solver's rounding error. */
export const TOLERANCE = 1e-5;

/** `S[a,b]`, trainees included. With no AOC, the whole corps' `S[b]`. */
export const strengthIn = ({ specialties }: Corps, band: Band, aoc?: number): Quantity[] =>
  (aoc === undefined ? [...specialties.keys()] : [aoc]).flatMap((each) =>
    gradesIn(band).map((grade): Quantity => ({ of: "strength", index: rowOf(each, grade) })),
  );

/** `Q[a,b]`: the officers who can fill an AOC's own positions. */
export const trainedIn = (aoc: number, band: Band): Quantity[] =>
  gradesIn(band).map((grade) => ({ of: "trained", index: rowOf(aoc, grade) }));

/** The terms of the objective `Σ w[b] × |S[b] − T[b]|`. */
export function goalsOf(corps: Corps): GoalTarget[] {
  return GOALS.map((goal) => ({
    goal,
    target: goalTarget(corps, goal),
    weight: corps.weights[goal],
    officers: strengthIn(corps, goal),
  }));
}

/** Each AOC fills its own positions in every goal's band, with trained officers: `Q[a,b] ≥ A[a,b]`. */
function authorizationFloors(corps: Corps): Rule[] {
  return corps.specialties.flatMap((specialty, aoc) =>
    GOALS.filter((band) => authorizedIn(specialty, band) > 0).map((band) => ({
      kind: "authorization",
      aoc,
      label: `${specialty.code}'s ${bandWord(band)} authorization`,
      name: ["authorized", specialty.code, band],
      officers: trainedIn(aoc, band),
      sense: "min",
      bound: authorizedIn(specialty, band),
      cells: gradesIn(band).map((grade) => specialty.gradeCells[grade]),
    })),
  );
}

type Bounded = Pick<Rule, "kind" | "aoc" | "name" | "officers" | "pool" | "dollars" | "resource" | "fromShare">;

/** `Min ≤ officers ≤ Max`, as one constraint for each side that is bounded. `owner` names a source that it belongs to. */
function between(corps: Corps, bounds: Bounds, what: string, bounded: Bounded, owner?: string): Rule[] {
  const { kind, aoc, name, officers, pool, dollars, resource, fromShare } = bounded;
  const code = aoc === undefined ? owner : corps.specialties[aoc].code;
  const side = (sense: Rule["sense"], cell: CellRef): Rule => ({
    kind,
    aoc,
    officers,
    pool,
    dollars,
    resource,
    fromShare,
    label: `${code ?? "the corps"}'${code === undefined ? "" : "s"} ${sense}imum ${what}`,
    name: [sense, ...(code === undefined ? [] : [code]), ...name],
    sense,
    bound: bounds[sense] / (dollars ?? 1),
    cells: [cell],
  });
  return [
    ...(bounds.min > 0 ? [side("min", bounds.minCell)] : []),
    ...(bounds.max < Infinity ? [side("max", bounds.maxCell)] : []),
  ];
}

/** `Min ≤ S[a,b] ≤ Max` for each row of Limits, and `Q[a,Total] ≤ Max` for each cap that comes from a fair share. */
export function limits(corps: Corps): Rule[] {
  return withShareCaps(corps).limits.flatMap((limit) => {
    const { aoc, band, fromShare } = limit;
    const what = fromShare ? "total for its fair share" : band === "Total" ? "total" : `${bandWord(band)} strength`;
    const officers = fromShare && aoc !== undefined ? trainedIn(aoc, band) : strengthIn(corps, band, aoc);
    return between(corps, limit, what, { kind: "limit", aoc, fromShare, name: [band], officers });
  });
}

/** `p[j] + z[j]`: a board's selections in the zone, and then those below and above it. */
export const selections = ({ boards }: Corps, index: number): Quantity[] =>
  (["promotions", ...zonesOf(boards[index])] as const).map((of) => ({ of, index }));

/** `Min × P[j] ≤ p[j] + z[j] ≤ Max × P[j]` for each board into MAJ or above. */
function promotionBands(corps: Corps): Rule[] {
  return corps.boards.flatMap((board, index) =>
    isDecided(board)
      ? between(corps, board, `promotion rate to ${GRADES[board.grade]}`, {
          kind: "promotion",
          aoc: board.aoc,
          name: ["promoted", GRADES[board.grade]],
          officers: selections(corps, index),
          pool: [{ of: "boardPools", index }],
        })
      : [],
  );
}

/** `Min × X[m] ≤ x[m] ≤ Max × X[m]` for each transfer. */
function transferBands(corps: Corps): Rule[] {
  return corps.transfers.flatMap((transfer, index) => {
    const { code } = corps.specialties[transfer.to];
    return between(corps, transfer, `transfer rate to ${code} (${GRADES[transfer.grade]}, year ${transfer.year})`, {
      kind: "transfer",
      aoc: transfer.aoc,
      name: ["to", code, GRADES[transfer.grade], transfer.year],
      officers: [{ of: "transfers", index }],
      pool: [{ of: "transferPools", index }],
    });
  });
}

/** `Min ≤ h[e] ≤ Max` for each entry point. */
function accessionBounds(corps: Corps): Rule[] {
  return corps.entries.flatMap((entry, index) => {
    const { grade, year, source } = named(corps, entry);
    return between(corps, entry, `${grade} hires ${source === undefined ? "" : `from ${source} `}in year ${year}`, {
      kind: "accession",
      aoc: entry.aoc,
      name: ["hires", grade, year, ...(source === undefined ? [] : [source])],
      officers: [{ of: "hires", index }],
    });
  });
}

/** `Min ≤ Aw[n] ≤ Max` for each source. */
function awardBounds(corps: Corps): Rule[] {
  return (corps.sources ?? []).flatMap((source, index) =>
    between(
      corps,
      source,
      "awards",
      { kind: "award", name: ["awards"], officers: [{ of: "awards", index }] },
      source.name,
    ),
  );
}

/** What a resource counts: `Σ h[e]` for hires, `Σ x[m]` for training seats and `C` for the budget. */
function usageOf(corps: Corps, { resource }: Resource): Bounded {
  const all = (of: "hires" | "transfers", list: readonly unknown[]) => list.map((_, index) => ({ of, index }));
  if (resource === "Hires")
    return { kind: "resource", resource, name: ["hires"], officers: all("hires", corps.entries) };
  if (resource === "Training seats")
    return { kind: "resource", resource, name: ["seats"], officers: all("transfers", corps.transfers) };
  const parts = costParts(corps);
  const dollars = 10 ** Math.floor(Math.log10(parts.reduce((most, { each }) => Math.max(most, each), 1)));
  const officers = parts.map((part) => ({ ...part, each: part.each / dollars }));
  return { kind: "budget", resource, name: ["budget"], officers, dollars };
}

/** `Min ≤ usage ≤ Max` for each row of Resources that has no plan year. */
function resourceBounds(corps: Corps): Rule[] {
  return (corps.resources ?? [])
    .filter(({ planYear }) => planYear === undefined)
    .flatMap((row) => between(corps, row, row.resource.toLowerCase(), usageOf(corps, row)));
}

/** `Σ x[m] ≤ X[m]` over the transfers out of one cell. `applies` is given the sum of their Max shares. */
function transferPools(corps: Corps, applies: (shares: number) => boolean): Rule[] {
  const byCell = new Map<number, number[]>();
  for (const [index, cell] of corps.transfers.map(cellAt).entries())
    byCell.set(cell, [...(byCell.get(cell) ?? []), index]);
  return [...byCell.values()].flatMap((indexes): Rule[] => {
    const transfers = indexes.map((index) => corps.transfers[index]);
    const shares = transfers.reduce((total, { max }) => total + max, 0);
    const { aoc, grade, year } = transfers[0];
    const { code } = corps.specialties[aoc];
    if (!applies(shares)) return [];
    return [
      {
        kind: "pool",
        aoc,
        label: `${code}'s pool for transfers (${GRADES[grade]}, year ${year})`,
        name: ["pool", code, GRADES[grade], year],
        officers: indexes.map((index) => ({ of: "transfers", index })),
        sense: "max",
        bound: 1,
        pool: [{ of: "transferPools", index: indexes[0] }],
        cells: transfers.map(({ maxCell }) => maxCell),
      },
    ];
  });
}

/** Every constraint of the steady state. The programs, the check, the limits sheet and the conflicts all use this list. */
export function rulesOf(corps: Corps): Rule[] {
  return [
    ...authorizationFloors(corps),
    ...limits(corps),
    ...promotionBands(corps),
    ...transferBands(corps),
    ...transferPools(corps, (shares) => shares > 1),
    ...accessionBounds(corps),
    ...awardBounds(corps),
    ...resourceBounds(corps),
  ];
}

/**
 * `p[j] ≤ P[j]` and `Σ x[m] ≤ X[m]`: no more officers move than are in the pool. `rulesOf` implies these, so they are
 * needed only when its constraints are relaxed.
 */
export function poolCeilings(corps: Corps): Rule[] {
  const boards = promotionBands(corps).filter(({ sense }) => sense === "max");
  return [
    ...boards.map((rule): Rule => ({
      ...rule,
      kind: "pool",
      name: ["ceiling", ...rule.name.slice(1)],
      officers: rule.officers.slice(0, 1),
      bound: 1,
    })),
    ...transferPools(corps, () => true).map((rule) => ({ ...rule, name: ["ceiling", ...rule.name.slice(1)] })),
  ];
}

/** The same for one rule in any plan year, and in any part of the corps that has it. */
export const ruleKey = ({ name, fromShare }: Rule): string => JSON.stringify({ name, fromShare });

export const isTotalFloor = ({ kind, officers }: Rule): boolean =>
  kind === "authorization" && officers.length === GRADES.length;

export const dependsOnRates = (rule: Rule): boolean => !["accession", "award", "resource"].includes(rule.kind);

export const isCorpsWide = ({ aoc }: Rule): boolean => aoc === undefined;

/** A bound on the whole corps' hires, seats or cost, or on a source's awards. */
export const isResource = ({ kind }: Rule): boolean => kind === "resource" || kind === "budget" || kind === "award";

/** Strength rules are the floors and caps on strength. They are relaxed before the others, which are policy rules. */
export const isStrengthRule = ({ kind }: Rule): boolean => kind === "authorization" || kind === "limit";

export const countOf = (force: Force, quantities: readonly Quantity[]): number =>
  quantities.reduce((total, { of, index, each = 1 }) => total + each * force[of][index], 0);

export const requiredBy = (rule: Rule, force: Force): number =>
  rule.bound * (rule.pool ? countOf(force, rule.pool) : 1);

/** A constraint's slack, in officers. Its breach is `v[i] = max(0, −slack)`. */
export function slackOf(rule: Rule, force: Force): number {
  return (countOf(force, rule.officers) - requiredBy(rule, force)) * (rule.sense === "min" ? 1 : -1);
}

/** `Σ w[b] × |S[b] − T[b]|` */
export function objectiveOf(corps: Corps, force: Force): number {
  return goalsOf(corps).reduce(
    (total, { weight, officers, target }) => total + weight * Math.abs(countOf(force, officers) - target),
    0,
  );
}

/** A rule's number in the units of its cell. */
export const asEntered = ({ dollars }: Pick<Rule, "dollars">, count: number): number =>
  dollars ? Math.round(count * dollars) : count;

/** A bound as the user would type it. */
export function boundText(rule: Pick<Rule, "pool" | "dollars">, bound: number): string {
  if (rule.dollars) return `$${asEntered(rule, bound).toLocaleString("en-US")}`;
  return rule.pool ? `${Number((bound * 100).toFixed(2))}%` : String(Number(bound.toFixed(2)));
}

export const ruleText = (rule: Rule): string => `${rule.label} is ${boundText(rule, rule.bound)}`;
