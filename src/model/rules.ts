import type { CellRef } from "./address.ts";
import {
  authorizedIn,
  goalTarget,
  isDecided,
  rowOf,
  withShareCaps,
  zonesOf,
  type Bounds,
  type Corps,
  type Resource,
} from "./corps.ts";
import { costParts } from "./cost.ts";
import { GOALS, GRADES, bandWord, gradesIn, type Band, type Goal } from "./grades.ts";
import { junctionsOf } from "./junctions.ts";
import type { Force } from "./projection.ts";

/** One of the numbers in a `Force`. */
export interface Quantity {
  readonly of: Exclude<keyof Force, "losses">;
  readonly index: number;
  /** What each officer counts for, if not 1. */
  readonly each?: number;
}

/** `officers` is at least, or at most, `bound`; or `bound x pool` where there is a pool. */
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
    | "commitment"
    | "opportunity";
  /** None for a rule of the whole corps. */
  readonly aoc?: number;
  /** What the bound is called: "PT's maximum total". */
  readonly label: string;
  /** The same in a few words, for exported models. */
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

/** Closer than this, in officers, is the solver's rounding. */
export const TOLERANCE = 1e-5;

export const strengthIn = (aoc: number, band: Band): Quantity[] =>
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

type Bounded = Pick<Rule, "kind" | "aoc" | "name" | "officers" | "pool" | "dollars">;

function between(corps: Corps, bounds: Bounds, what: string, bounded: Bounded): Rule[] {
  const { kind, aoc, name, officers, pool, dollars } = bounded;
  const code = aoc === undefined ? undefined : corps.specialties[aoc].code;
  const side = (sense: Rule["sense"], cell: CellRef): Rule => ({
    kind,
    aoc,
    officers,
    pool,
    dollars,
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

function limits(corps: Corps): Rule[] {
  return withShareCaps(corps).limits.flatMap((limit) => {
    const { aoc, band } = limit;
    const what = limit.fromShare
      ? "total for its fair share"
      : band === "Total"
        ? "total"
        : `${bandWord(band)} strength`;
    return between(corps, limit, what, { kind: "limit", aoc, name: [band], officers: strengthIn(aoc, band) });
  });
}

/** Those picked in the zone, and then in the zones beside it. */
export const selections = ({ boards }: Corps, index: number): Quantity[] =>
  (["promotions", ...zonesOf(boards[index])] as const).map((of) => ({ of, index }));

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

function drawOn(corps: Corps, { resource }: Resource): Bounded {
  const all = (of: "hires" | "transfers", list: readonly unknown[]) => list.map((_, index) => ({ of, index }));
  if (resource === "Hires") return { kind: "resource", name: ["hires"], officers: all("hires", corps.entries) };
  if (resource === "Training seats")
    return { kind: "resource", name: ["seats"], officers: all("transfers", corps.transfers) };
  const parts = costParts(corps);
  const dollars = 10 ** Math.floor(Math.log10(parts.reduce((most, { each }) => Math.max(most, each), 1)));
  const officers = parts.map((part) => ({ ...part, each: part.each / dollars }));
  return { kind: "budget", name: ["budget"], officers, dollars };
}

function resourceBounds(corps: Corps): Rule[] {
  return (corps.resources ?? [])
    .filter(({ planYear }) => planYear === undefined)
    .flatMap((row) => between(corps, row, row.resource.toLowerCase(), drawOn(corps, row)));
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
    ...resourceBounds(corps),
  ];
}

/** Nobody is promoted or transferred who is not there. The bands imply this, until they are relaxed. */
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

export const isTotalFloor = ({ kind, officers }: Rule): boolean =>
  kind === "authorization" && officers.length === GRADES.length;

export const dependsOnRates = (rule: Rule): boolean => rule.kind !== "accession" && rule.kind !== "resource";

export const isResource = ({ aoc }: Rule): boolean => aoc === undefined;

/** Needs are the floors and caps on strength. They give way before the other rules, which are means and law. */
export const isStrengthRule = ({ kind }: Rule): boolean => kind === "authorization" || kind === "limit";

export const countOf = (force: Force, quantities: readonly Quantity[]): number =>
  quantities.reduce((total, { of, index, each = 1 }) => total + each * force[of][index], 0);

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

/** A rule's number in the units of its cell. */
export const asEntered = ({ dollars }: Pick<Rule, "dollars">, count: number): number =>
  dollars ? Math.round(count * dollars) : count;

/** A bound as the user would type it. */
export function boundText(rule: Pick<Rule, "pool" | "dollars">, bound: number): string {
  if (rule.dollars) return `$${asEntered(rule, bound).toLocaleString("en-US")}`;
  return rule.pool ? `${Number((bound * 100).toFixed(2))}%` : String(Number(bound.toFixed(2)));
}

export const ruleText = (rule: Rule): string => `${rule.label} is ${boundText(rule, rule.bound)}`;
