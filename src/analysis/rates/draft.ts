import { greatest, group, least, rollups, sum } from "d3-array";
import { cellAt, cellOf, sourcePlaceOf } from "../../model/corps.ts";
import type { Board, Corps, Move, Place } from "../../model/corps.ts";
import { GRADES, MAJ } from "../../model/grades.ts";
import type { Movement } from "../../model/history.ts";
import {
  REGULAR,
  arrivalsAt,
  byPlaceAndSource,
  observedBoards,
  observedEntries,
  type ObservedEntry,
} from "./practice.ts";
import { evidenceIn, type RatesRequest } from "./rates.ts";
import { boardPlaceOf } from "./routes.ts";
import type { ObservedMove, Tallies } from "./tally.ts";

// A first Accessions, Promotions and Transfers, from what the rosters show that the corps has been doing.

/** A drafted row is on no sheet yet, so it has no cells to point to. */
export const NOWHERE = { sheet: "", row: 0, column: 0 };
export const UNPLACED: Omit<Move, keyof Place | "min" | "max"> = {
  cells: [],
  minCell: NOWHERE,
  maxCell: NOWHERE,
  currentCell: NOWHERE,
};

const rounded = (value: number, step: number): number => Number((Math.round(value / step) * step).toFixed(4));

/** The least share of an AOC's arrivals, or of one source's in it, that makes an entry point. Others count at the nearest one. */
const NOTABLE = 0.05;

function draftTransfers(
  seen: readonly ObservedMove[],
  joined: readonly ObservedEntry[],
  steps: number,
): Corps["transfers"] {
  const hiredInto = new Set(joined.filter(({ count }) => count >= REGULAR).map(({ aoc }) => aoc));
  return [...group(seen, ({ to }) => to ?? 0)]
    .flatMap(([to, moves]) => {
      const main = hiredInto.has(to) ? undefined : greatest(moves, ({ count }) => count);
      return moves
        .filter((move) => move === main || move.count >= REGULAR * steps)
        .map(({ aoc, grade, year, rate }) => {
          const max = Math.min(1, Math.ceil(200 * rate) / 100);
          return { ...UNPLACED, aoc, to, grade, year, min: 0, max, current: Math.floor(1e4 * rate) / 1e4 };
        });
    })
    .sort((a, b) => cellAt(a) - cellAt(b) || a.to - b.to);
}

/** An AOC's main entry point is unbounded. The others are held to the most that a year has brought. */
function draftEntries(
  { history, corps }: RatesRequest,
  joined: readonly ObservedEntry[],
  transfers: Corps["transfers"],
): Corps["entries"] {
  const occupied = [...history.onHand.keys()]
    .filter((cell) => history.onHand[cell] > 0)
    .map((cell) => sourcePlaceOf(corps, cell));
  const points = history.codes.flatMap((_, aoc) => {
    const own = joined.filter((entry) => entry.aoc === aoc);
    const peersOf = (source?: number) => own.filter((entry) => source === undefined || entry.source === source);
    const regular = own.filter(
      ({ source, count }) => count >= Math.max(REGULAR, NOTABLE * sum(peersOf(source), (each) => each.count)),
    );
    if (regular.length === 0 && transfers.some(({ to }) => to === aoc)) return [];
    const junior = least(
      occupied.filter((place) => place.aoc === aoc),
      ({ year }) => year,
    );
    const main = greatest(own, ({ count }) => count) ?? junior;
    const others = regular.filter((entry) => entry !== main).map((entry) => ({ ...entry, max: entry.most }));
    return main ? [{ ...main, max: Infinity }, ...others] : [];
  });
  const arrivals = arrivalsAt(points, joined);
  return points
    .map(({ aoc, grade, year, source, max }, at) => ({
      ...UNPLACED,
      aoc,
      grade,
      year,
      source,
      min: 0,
      max,
      current: rounded(arrivals[at], 0.1),
    }))
    .sort(byPlaceAndSource);
}

/** With fewer promotions, an AOC's commonest year may be outside the zone, so the corps' is used if within a year. */
const FEW_PROMOTIONS = 10;

export const commonestYear = (moves: readonly Pick<ObservedMove, "year" | "count">[]): number | undefined =>
  greatest(
    rollups(
      moves,
      (own) => sum(own, ({ count }) => count),
      ({ year }) => year,
    ),
    ([, count]) => count,
  )?.[0];

/** A board for each grade above the lowest that an AOC's officers enter in, each after the one before. */
function boardPlaces(corps: Corps, promotions: readonly ObservedMove[]): Place[] {
  const picked = GRADES.map((_, grade) => promotions.filter((move) => move.grade === grade && move.count > 0));
  return corps.specialties.flatMap((_, aoc) => {
    const ways = [
      ...corps.entries.filter((each) => each.aoc === aoc).map((entry) => boardPlaceOf(corps, entry)),
      ...corps.transfers.filter(({ to }) => to === aoc),
    ];
    const first = least(ways, ({ grade, year }) => cellOf(0, grade, year));
    const places: Place[] = [];
    for (let grade = (first?.grade ?? Infinity) + 1, after = first?.year ?? 0; grade < GRADES.length; grade++) {
      const moves = picked[grade].filter((move) => move.aoc === aoc);
      const own = commonestYear(moves);
      const usual = commonestYear(picked[grade]);
      const sure = sum(moves, ({ count }) => count) >= FEW_PROMOTIONS || Math.abs((own ?? NaN) - (usual ?? NaN)) > 1;
      const year = sure ? own : usual;
      if (year === undefined) continue;
      after = Math.max(year, after + 1);
      if (after <= corps.careerYears) places.push({ aoc, grade, year: after });
    }
    return places;
  });
}

/** Of those who stayed, the share promoted. Early and late promotions count too, since the model has one year for all. */
function fixedRate(corps: Corps, { aoc, grade, year }: Place, movements: readonly Movement[]): number {
  const counted = (test: (from: Place, to: Place) => boolean) =>
    sum(movements, ({ from, to, count }) =>
      from?.aoc === aoc && from.grade === grade - 1 && to && test(from, boardPlaceOf(corps, to)) ? count : 0,
    );
  const promoted = counted((_, to) => to.grade === grade);
  const faced = counted((_, to) => to.year === year || (to.year < year && to.grade === grade));
  return faced > 0 && promoted > 0 ? Math.min(1, rounded(promoted / faced, 0.01)) : 1;
}

/** The paper's own bands are up to this far either side of their targets. */
export const BAND = 0.2;

function withBands(corps: Corps, tallies: Tallies, thin: number): Board[] {
  const { boards, careerYears } = corps;
  const seen = observedBoards(corps, tallies, thin);
  const byCell = new Map(seen.map((board) => [cellAt(board), board]));
  return boards.map((board) => {
    if (board.grade < MAJ) return board;
    const { aoc, grade, year } = board;
    const largest = greatest(
      seen.filter((each) => each.grade === grade),
      ({ inZone }) => inZone.pool,
    );
    const observed = byCell.get(cellOf(aoc, grade, year)) ?? largest;
    const current = Math.min(1, rounded(observed?.opportunity.rate ?? 0.5, 0.01));
    const zone = (rate = 0, exists: boolean) => (exists && rounded(rate, 0.01)) || undefined;
    return {
      ...board,
      min: Math.max(0, rounded(current - BAND, 0.05)),
      max: Math.min(1, rounded(current + BAND, 0.05)),
      target: current,
      current,
      belowZone: zone(observed?.belowZone.rate, year > 2),
      aboveZone: zone(observed?.aboveZone.rate, year < careerYears),
    };
  });
}

/** Drafts the corps' entry points and boards, where it has none. Transfers are drafted only along with entry points. */
export function draftCorps(request: RatesRequest): Corps {
  const { steps, movements, tallies } = evidenceIn(request);
  let { corps } = request;
  if (corps.entries.length === 0) {
    const joined = observedEntries(corps, movements, steps.length);
    const transfers =
      corps.transfers.length > 0 ? corps.transfers : draftTransfers(tallies.transfers, joined, steps.length);
    corps = { ...corps, transfers, entries: draftEntries(request, joined, transfers) };
  }
  if (corps.boards.length > 0) return corps;
  const boards = boardPlaces(corps, tallies.promotions).map((place) => {
    const rate = place.grade < MAJ ? fixedRate(corps, place, movements) : 0;
    return { ...UNPLACED, ...place, min: rate, max: rate, target: rate };
  });
  const drafted = { ...corps, boards };
  return { ...corps, boards: withBands(drafted, evidenceIn({ ...request, corps: drafted }).tallies, request.thin) };
}
