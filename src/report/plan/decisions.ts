import {
  asListed,
  cellOf,
  inListedOrder,
  isDecided,
  named,
  rowOf,
  yearsOfService,
  type Corps,
  type Move,
  type NamedPlace,
  type SourcePlace,
} from "../../model/corps.ts";
import { costOf } from "../../model/cost.ts";
import { GRADES, MAJ, type GradeName } from "../../model/grades.ts";
import { selectedBy, shareOf, type Force, type Stock } from "../../model/projection.ts";
import { hasPool, reachOf } from "../../model/reach.ts";

export const FIELD_GRADES = [MAJ, MAJ + 1, MAJ + 2];

export type DecisionKind = "hires" | "promotions" | "transfers";

/** One of a plan's decisions, as reports list it. */
export interface Decision extends NamedPlace {
  readonly kind: DecisionKind;
  /** Its index in the corps' entries, boards or transfers. */
  readonly index: number;
  readonly to?: string;
  /** False for a promotion whose rate is fixed. */
  readonly decided: boolean;
  /** The label without its verb: "PA 1LT". */
  readonly name: string;
  readonly label: string;
}

/** The number of awards to make from a source. It has no AOC, since that is chosen when the officers arrive. */
export interface Award extends Pick<Decision, "decided" | "name" | "label"> {
  readonly kind: "awards";
  /** Its index in the corps' sources. */
  readonly index: number;
  readonly source: string;
  readonly aoc?: undefined;
}

export type AnyDecision = Decision | Award;

export interface Listing extends Readonly<Record<DecisionKind, readonly Decision[]>> {
  readonly awards: readonly Award[];
  /** Hires, awards, promotions and then transfers. */
  readonly all: readonly AnyDecision[];
}

/** Sorts items by the order in which the user listed their AOCs, and then their sources. No source comes first. */
function byAocAndSource<Item extends Pick<SourcePlace, "aoc" | "source">>(
  corps: Corps,
  items: readonly Item[],
): Item[] {
  const position = ({ source }: Item) => (source === undefined ? -1 : (corps.sources?.[source].position ?? -1));
  const bySource = [...items].sort((a, b) => position(a) - position(b));
  return inListedOrder(corps, bySource);
}

const awardsOf = ({ sources = [] }: Corps): Award[] =>
  [...sources.entries()]
    .sort(([, a], [, b]) => a.position - b.position)
    .map(([index, { name }]) => ({
      kind: "awards",
      index,
      source: name,
      decided: true,
      name: `${name} awards`,
      label: `Make ${name} awards`,
    }));

/** The corps' decisions, in the user's order. A board that nobody reaches is left out, unless `used`. */
export function listing(corps: Corps, used: (board: number) => boolean = () => false): Listing {
  const { occupied } = reachOf(corps);
  const inOrder = <Item extends Move & SourcePlace>(moves: readonly Item[]) =>
    byAocAndSource(
      corps,
      moves.map((move, index) => ({ aoc: move.aoc, source: move.source, index, move })),
    );
  const hires = inOrder(corps.entries).map(({ index, move: entry }): Decision => {
    const place = named(corps, entry);
    const shared = corps.entries.some(
      (other) =>
        other !== entry && other.aoc === entry.aoc && other.grade === entry.grade && other.source === entry.source,
    );
    const from = place.source === undefined ? "" : ` from ${place.source}`;
    const name = `${place.aoc} ${place.grade}${from}${shared ? `, year ${place.year}` : ""}`;
    return {
      ...place,
      kind: "hires",
      index,
      decided: true,
      name,
      label: `Hire ${name}`,
    };
  });
  const promotions = inOrder(corps.boards)
    .filter(({ index, move: board }) => hasPool(corps, occupied, board) || used(index))
    .map(({ index, move: board }): Decision => {
      const place = named(corps, board);
      return {
        ...place,
        kind: "promotions",
        index,
        decided: isDecided(board),
        name: `${place.aoc} to ${place.grade}`,
        label: `Promote ${place.aoc} to ${place.grade}`,
      };
    });
  const transfers = inOrder(corps.transfers).map(({ index, move: transfer }): Decision => {
    const place = named(corps, transfer);
    const to = corps.specialties[transfer.to].code;
    const name = `${place.aoc} to ${to}, ${place.grade} year ${place.year}`;
    return {
      ...place,
      kind: "transfers",
      index,
      to,
      decided: true,
      name,
      label: `Transfer ${name}`,
    };
  });
  const awards = awardsOf(corps);
  return { hires, awards, promotions, transfers, all: [...hires, ...awards, ...promotions, ...transfers] };
}

/** The items in the user's order, with each one's AOC, grade and any source by name. */
export const namedInOrder = <Item extends SourcePlace>(
  corps: Corps,
  items: readonly Item[],
): (Omit<Item, keyof SourcePlace> & NamedPlace)[] =>
  byAocAndSource(corps, items).map((item) => ({ ...item, ...named(corps, item) }));

/** The key of a decision's column in a table. */
export const decisionKey = ({ kind, index }: AnyDecision): string => `${kind}.${index}`;

/** A board's count is from all three zones. */
export const countIn = (force: Force, { kind, index }: AnyDecision): number =>
  kind === "promotions" ? selectedBy(force, index) : force[kind][index];

/** The share of the pool, which for a board is its opportunity. A hire or an award has none. */
export function rateIn(force: Force, decision: AnyDecision): number | undefined {
  const { kind, index } = decision;
  if (kind === "hires" || kind === "awards") return undefined;
  return shareOf(countIn(force, decision), (kind === "promotions" ? force.boardPools : force.transferPools)[index], 0);
}

export const zonesIn = (force: Force, { kind, index }: AnyDecision) =>
  kind === "promotions"
    ? { belowZone: force.belowZone[index], inZone: force.promotions[index], aboveZone: force.aboveZone[index] }
    : undefined;

/** Unlike d3's `sum`, this keeps a NaN, so that a faulty sheet is refused and not written. */
export const totalOf = (counts: Iterable<number>): number => [...counts].reduce((total, count) => total + count, 0);

/** The four lists of decisions in JSON, each entry with the fields that `numbers` gives it. */
export function decisionsJson<Numbers>(
  { hires, awards, promotions, transfers }: Listing,
  numbers: (decision: AnyDecision) => Numbers,
) {
  const entry = (decision: Decision) => ({
    aoc: decision.aoc,
    grade: decision.grade,
    year: decision.year,
    ...(decision.source !== undefined && { source: decision.source }),
    ...numbers(decision),
  });
  return {
    hires: hires.map(entry),
    awards: awards.map((award) => ({ source: award.source, ...numbers(award) })),
    promotions: promotions.map(entry),
    transfers: transfers.map((decision) => {
      const { aoc: from, to = "", grade, year } = decision;
      return { from, to, grade, year, ...numbers(decision) };
    }),
  };
}

/** Every entry of an array by `rowOf`. */
export function rowsJson(corps: Corps, rows: Float64Array): { aoc: string; grade: GradeName; count: number }[] {
  return asListed(corps).flatMap((aoc) =>
    GRADES.map((grade, index) => ({ aoc: corps.specialties[aoc].code, grade, count: rows[rowOf(aoc, index)] })),
  );
}

/** All officers by `rowOf`, and those of them who are trained. */
export type Strength = Pick<Stock, "strength" | "trained">;

export function strengthJson(corps: Corps, stock: Strength) {
  const trained = rowsJson(corps, stock.trained);
  return rowsJson(corps, stock.strength).map((row, at) => ({ ...row, trained: trained[at].count }));
}

/** The cells of an array by `cellOf` that are above zero. */
export function cellsJson(
  corps: Pick<Corps, "specialties" | "careerYears">,
  cells: ArrayLike<number>,
): (NamedPlace & { count: number })[] {
  return asListed(corps).flatMap((aoc) =>
    GRADES.flatMap((_, grade) =>
      yearsOfService(corps).flatMap((year) => {
        const count = cells[cellOf(aoc, grade, year)];
        return count > 1e-9 ? [{ ...named(corps, { aoc, grade, year }), count }] : [];
      }),
    ),
  );
}

export const forceJson = (corps: Corps, decisions: Listing, force: Force) => ({
  ...decisionsJson(decisions, (decision) => ({
    count: countIn(force, decision),
    rate: rateIn(force, decision),
    ...zonesIn(force, decision),
  })),
  strength: strengthJson(corps, force),
  cost: costOf(corps, force),
});
