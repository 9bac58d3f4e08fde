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
  type Place,
} from "../../model/corps.ts";
import { costOf } from "../../model/cost.ts";
import { GRADES, MAJ, type GradeName } from "../../model/grades.ts";
import { selectedBy, shareOf, type Force } from "../../model/projection.ts";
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

export type Listing = Readonly<Record<DecisionKind | "all", readonly Decision[]>>;

/** The corps' decisions, with AOCs in the user's order. A board that nobody reaches is left out, unless `used`. */
export function listing(corps: Corps, used: (board: number) => boolean = () => false): Listing {
  const { occupied } = reachOf(corps);
  const inOrder = <Item extends Move>(moves: readonly Item[]) =>
    inListedOrder(
      corps,
      moves.map((move, index) => ({ aoc: move.aoc, index, move })),
    );
  const hires = inOrder(corps.entries).map(({ index, move: entry }): Decision => {
    const place = named(corps, entry);
    const shared = corps.entries.some(
      (other) => other !== entry && other.aoc === entry.aoc && other.grade === entry.grade,
    );
    const name = `${place.aoc} ${place.grade}${shared ? `, year ${place.year}` : ""}`;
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
  return { hires, promotions, transfers, all: [...hires, ...promotions, ...transfers] };
}

/** The items in the user's order of AOCs, with each one's AOC and grade by name. */
export const namedInOrder = <Item extends Place>(
  corps: Corps,
  items: readonly Item[],
): (Omit<Item, keyof Place> & NamedPlace)[] =>
  inListedOrder(corps, items).map((item) => ({ ...item, ...named(corps, item) }));

/** The key of a decision's column in a table. */
export const decisionKey = ({ kind, index }: Decision): string => `${kind}.${index}`;

/** A board's count is from all three zones. */
export const countIn = (force: Force, { kind, index }: Decision): number =>
  kind === "promotions" ? selectedBy(force, index) : force[kind][index];

/** The share of the pool, which for a board is its opportunity. A hire has none. */
export function rateIn(force: Force, decision: Decision): number | undefined {
  const { kind, index } = decision;
  if (kind === "hires") return undefined;
  return shareOf(countIn(force, decision), (kind === "promotions" ? force.boardPools : force.transferPools)[index], 0);
}

export const zonesIn = (force: Force, { kind, index }: Decision) =>
  kind === "promotions"
    ? { belowZone: force.belowZone[index], inZone: force.promotions[index], aboveZone: force.aboveZone[index] }
    : undefined;

/** Unlike d3's `sum`, this keeps a NaN, so that a faulty sheet is refused and not written. */
export const totalOf = (counts: Iterable<number>): number => [...counts].reduce((total, count) => total + count, 0);

/** The three lists of decisions in JSON, each entry with the fields that `numbers` gives it. */
export function decisionsJson<Numbers>(
  { hires, promotions, transfers }: Listing,
  numbers: (decision: Decision) => Numbers,
) {
  const entry = (decision: Decision) => ({
    aoc: decision.aoc,
    grade: decision.grade,
    year: decision.year,
    ...numbers(decision),
  });
  return {
    hires: hires.map(entry),
    promotions: promotions.map(entry),
    transfers: transfers.map((decision) => {
      const { aoc: from, to = "", grade, year } = decision;
      return { from, to, grade, year, ...numbers(decision) };
    }),
  };
}

export function strengthJson(corps: Corps, strength: Float64Array): { aoc: string; grade: GradeName; count: number }[] {
  return asListed(corps).flatMap((aoc) =>
    GRADES.map((grade, index) => ({ aoc: corps.specialties[aoc].code, grade, count: strength[rowOf(aoc, index)] })),
  );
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
  strength: strengthJson(corps, force.strength),
  cost: costOf(corps, force),
});
