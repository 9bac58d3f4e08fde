import type { CellRef } from "./address.ts";
import { authorizedIn, goalTarget, isDecided, rowOf, type Bounds, type Corps } from "./corps.ts";
import { GOALS, GRADES, bandWord, gradesIn, type Band, type Goal } from "./grades.ts";
import { junctionsOf } from "./junctions.ts";
import type { Force } from "./projection.ts";

/** One of the numbers in a `Force`. */
export interface Quantity {
  readonly of: Exclude<keyof Force, "losses">;
  readonly index: number;
}

/** `officers` is at least, or at most, `bound`; or `bound x pool` where there is a pool. */
export interface Rule {
  readonly kind: "authorization" | "limit" | "promotion" | "transfer" | "accession" | "pool" | "separation";
  readonly aoc: number;
  /** What the bound is called: "PT's maximum total". */
  readonly label: string;
  /** The same in a few words, for exported models. */
  readonly name: readonly (string | number)[];
  readonly officers: readonly Quantity[];
  readonly sense: "min" | "max";
  readonly bound: number;
  readonly pool?: readonly Quantity[];
  readonly cells: readonly CellRef[];
}

export interface GoalTarget {
  readonly goal: Goal;
  readonly target: number;
  readonly weight: number;
  readonly officers: readonly Quantity[];
}

/** Closer than this, in officers, is the solver's rounding. */
export const TOLERANCE = 1e-5;

const strengthIn = (aoc: number, band: Band): Quantity[] =>
  gradesIn(band).map((grade) => ({ of: "strength", index: rowOf(aoc, grade) }));

export function goalsOf(corps: Corps): GoalTarget[] {
  return GOALS.map((goal) => ({
    goal,
    target: goalTarget(corps, goal),
    weight: corps.weights[goal],
    officers: corps.specialties.flatMap((_, aoc) => strengthIn(aoc, goal)),
  }));
}

/** Each specialty must at least fill its own positions in every goal's band. */
function authorizationFloors(corps: Corps): Rule[] {
  return corps.specialties.flatMap((specialty, aoc) =>
    GOALS.filter((band) => authorizedIn(specialty, band) > 0).map((band) => ({
      kind: "authorization",
      aoc,
      label: `${specialty.code}'s ${bandWord(band)} authorization`,
      name: ["authorized", specialty.code, band],
      officers: strengthIn(aoc, band),
      sense: "min",
      bound: authorizedIn(specialty, band),
      cells: gradesIn(band).map((grade) => specialty.gradeCells[grade]),
    })),
  );
}

type Bounded = Pick<Rule, "kind" | "aoc" | "name" | "officers" | "pool">;

function between(corps: Corps, bounds: Bounds, what: string, { kind, aoc, name, officers, pool }: Bounded): Rule[] {
  const { code } = corps.specialties[aoc];
  const side = (sense: Rule["sense"], cell: CellRef): Rule => ({
    kind,
    aoc,
    officers,
    pool,
    label: `${code}'s ${sense}imum ${what}`,
    name: [sense, code, ...name],
    sense,
    bound: bounds[sense],
    cells: [cell],
  });
  return [
    ...(bounds.min > 0 ? [side("min", bounds.minCell)] : []),
    ...(bounds.max < Infinity ? [side("max", bounds.maxCell)] : []),
  ];
}

function limits(corps: Corps): Rule[] {
  return corps.limits.flatMap((limit) => {
    const { aoc, band } = limit;
    const what = band === "Total" ? "total" : `${bandWord(band)} strength`;
    return between(corps, limit, what, { kind: "limit", aoc, name: [band], officers: strengthIn(aoc, band) });
  });
}

function promotionBands(corps: Corps): Rule[] {
  return corps.boards.flatMap((board, index) =>
    isDecided(board)
      ? between(corps, board, `promotion rate to ${GRADES[board.grade]}`, {
          kind: "promotion",
          aoc: board.aoc,
          name: ["promoted", GRADES[board.grade]],
          officers: [{ of: "promotions", index }],
          pool: [{ of: "boardPools", index }],
        })
      : [],
  );
}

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

function accessionBounds(corps: Corps): Rule[] {
  return corps.entries.flatMap((entry, index) =>
    between(corps, entry, `${GRADES[entry.grade]} hires in year ${entry.year}`, {
      kind: "accession",
      aoc: entry.aoc,
      name: ["hires", GRADES[entry.grade], entry.year],
      officers: [{ of: "hires", index }],
    }),
  );
}

/** Transfers out of one cell cannot exceed it. `applies` sees the sum of their Max shares. */
function transferPools(corps: Corps, applies: (shares: number) => boolean): Rule[] {
  return [...junctionsOf(corps).transfersOut.values()].flatMap((indexes): Rule[] => {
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

/** Every hard rule. This one list feeds the programs, the check, the limits sheet and the account of a conflict. */
export function rulesOf(corps: Corps): Rule[] {
  return [
    ...authorizationFloors(corps),
    ...limits(corps),
    ...promotionBands(corps),
    ...transferBands(corps),
    ...transferPools(corps, (shares) => shares > 1),
    ...accessionBounds(corps),
  ];
}

/** Nobody is promoted or transferred who is not there. The bands imply this, until they are relaxed. */
export function poolCeilings(corps: Corps): Rule[] {
  const boards = promotionBands(corps).filter(({ sense }) => sense === "max");
  return [
    ...boards.map((rule): Rule => ({ ...rule, kind: "pool", name: ["ceiling", ...rule.name.slice(1)], bound: 1 })),
    ...transferPools(corps, () => true).map((rule) => ({ ...rule, name: ["ceiling", ...rule.name.slice(1)] })),
  ];
}

export const isTotalFloor = ({ kind, officers }: Rule): boolean =>
  kind === "authorization" && officers.length === GRADES.length;

export const dependsOnRates = (rule: Rule): boolean => rule.kind !== "accession";

export const countOf = (force: Force, quantities: readonly Quantity[]): number =>
  quantities.reduce((total, { of, index }) => total + force[of][index], 0);

export const requiredBy = (rule: Rule, force: Force): number =>
  rule.bound * (rule.pool ? countOf(force, rule.pool) : 1);

/** Officers to spare. Below zero, the rule is broken. */
export function slackOf(rule: Rule, force: Force): number {
  return (countOf(force, rule.officers) - requiredBy(rule, force)) * (rule.sense === "min" ? 1 : -1);
}

export function objectiveOf(corps: Corps, force: Force): number {
  return goalsOf(corps).reduce(
    (total, { weight, officers, target }) => total + weight * Math.abs(countOf(force, officers) - target),
    0,
  );
}

/** A bound as the user would type it. */
export function boundText(rule: Pick<Rule, "pool">, bound: number): string {
  return rule.pool ? `${Number((bound * 100).toFixed(2))}%` : String(Number(bound.toFixed(2)));
}

export const ruleText = (rule: Rule): string => `${rule.label} is ${boundText(rule, rule.bound)}`;
