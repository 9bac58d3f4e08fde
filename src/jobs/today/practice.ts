import { group, mean, sum } from "d3-array";
import { arrivalsAt, entriesLacking, type ObservedBoard } from "../../analysis/rates/practice.ts";
import type { Rates } from "../../analysis/rates/rates.ts";
import type { Amendment } from "../../input/cells/amend.ts";
import type { Settings } from "../../input/settings/settings.ts";
import { cellAt, hasZones, inListedOrder, named, type Corps, type Move } from "../../model/corps.ts";
import { YEARS } from "../../model/grades.ts";

// What adopting types into the tables of hires, boards and transfers.

const rounded = (share: number): number => Number(Math.min(1, share).toFixed(4));

function hiring(corps: Corps, rates: Rates, { keepPractice, addEntries }: Settings): Amendment[] {
  const added = addEntries ? entriesLacking(rates.entries, corps) : [];
  const points = [...corps.entries, ...added];
  const staying = new Map(rates.continuation.map((estimate) => [cellAt(estimate), estimate.rate]));
  // A roster shows only the hires who lasted their first year.
  const hires = arrivalsAt(points, rates.entries).map((count, at) => count / (staying.get(cellAt(points[at])) || 1));
  const current = (...served: number[]): Amendment["values"] =>
    keepPractice ? {} : { Current: Number((mean(served, (at) => hires[at]) ?? 0).toFixed(1)) };
  return [
    // A row for All serves several entry points.
    ...[...group(corps.entries.keys(), (at) => corps.entries[at].minCell.row)].map(([row, served]) => ({
      row,
      values: current(...served),
    })),
    ...added.map((entry, at) => {
      const { aoc, grade, year } = named(corps, entry);
      // With no Max, the plan could hire any number where the corps has only ever found a few.
      return { values: { AOC: aoc, Grade: grade, Year: year, Max: entry.most, ...current(corps.entries.length + at) } };
    }),
  ];
}

function promoting({ boards }: Corps, rates: Rates): Amendment[] {
  const seen = new Map(rates.boards.map((board) => [cellAt(board), board]));
  const zoned =
    hasZones({ boards }) || rates.boards.some(({ belowZone, aboveZone }) => belowZone.count + aboveZone.count > 0);
  // A row for All serves several boards.
  return [...group(boards, ({ minCell }) => minCell.row)].flatMap(([row, served]) => {
    const observed = served.flatMap((board) => seen.get(cellAt(board)) ?? []);
    if (observed.length === 0) return [];
    const rate = (of: (board: ObservedBoard) => ObservedBoard["inZone"]) => {
      const picks = observed.map(of);
      const pools = sum(picks, ({ pool }) => pool);
      return rounded(
        pools > 0 ? sum(picks, (each) => each.rate * each.pool) / pools : (mean(picks, (each) => each.rate) ?? 0),
      );
    };
    const { year } = served[0];
    const zones = {
      "Below zone": year > 2 ? rate(({ belowZone }) => belowZone) : 0,
      "Above zone": year < YEARS ? rate(({ aboveZone }) => aboveZone) : 0,
    };
    return [{ row, values: { ...(zoned && zones), Current: rate(({ opportunity }) => opportunity) } }];
  });
}

function training({ transfers }: Corps, rates: Rates): Amendment[] {
  const seen = new Map(rates.transfers.map((move) => [`${cellAt(move)} ${move.to}`, move.rate]));
  return transfers.map((transfer) => ({
    row: transfer.minCell.row,
    // Rounded down, so that the shares out of one cell never pass 100%.
    values: { Current: Math.floor(1e4 * (seen.get(`${cellAt(transfer)} ${transfer.to}`) ?? 0)) / 1e4 },
  }));
}

const newRow = (values: Readonly<Record<string, string | number | undefined>>): Amendment => ({
  values: Object.fromEntries(
    Object.entries(values).flatMap(([key, value]) => (value === undefined ? [] : [[key, value]])),
  ),
});

function draftedRows(corps: Corps) {
  const placed = (move: Move) => {
    const { aoc, grade, year } = named(corps, move);
    return { ["to" in move ? "From" : "AOC"]: aoc, Grade: grade, Year: year, Current: move.current };
  };
  return {
    Accessions: inListedOrder(corps, corps.entries).map((entry) =>
      newRow({ ...placed(entry), Max: entry.max < Infinity ? entry.max : undefined }),
    ),
    Promotions: inListedOrder(corps, corps.boards).map((board) => {
      const { min: Min, max: Max, target: Target, belowZone, aboveZone } = board;
      return newRow({ ...placed(board), Min, Max, Target, "Below zone": belowZone, "Above zone": aboveZone });
    }),
    Transfers: inListedOrder(corps, corps.transfers).map((move) =>
      newRow({ ...placed(move), To: corps.specialties[move.to].code, Min: move.min, Max: move.max }),
    ),
  };
}

/** `corps` is `typed` with anything that has been drafted. */
export function amendmentsOf(typed: Corps, corps: Corps, rates: Rates, settings: Settings) {
  const drafted = draftedRows(corps);
  const practice = (of: typeof promoting) => (settings.keepPractice ? [] : of(corps, rates));
  return [
    ["Accessions", corps.entries.length > typed.entries.length ? drafted.Accessions : hiring(corps, rates, settings)],
    ["Promotions", corps.boards.length > typed.boards.length ? drafted.Promotions : practice(promoting)],
    ["Transfers", corps.transfers.length > typed.transfers.length ? drafted.Transfers : practice(training)],
  ] as const;
}
