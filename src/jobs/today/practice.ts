import { group, mean, sum } from "d3-array";
import { arrivalsAt, entriesLacking, type ObservedBoard } from "../../analysis/rates/practice.ts";
import type { Rates } from "../../analysis/rates/rates.ts";
import type { Amendment } from "../../input/cells/amend.ts";
import type { Settings } from "../../input/settings/settings.ts";
import { cellAt, hasZones, inListedOrder, named, sourceCellOf, type Corps, type Move } from "../../model/corps.ts";

// The values that adopting rates enters in Sources, Accessions, Promotions and Transfers.

const rounded = (share: number): number => Number(Math.min(1, share).toFixed(4));

function accessionAmendments(corps: Corps, rates: Rates, { keepPractice, addEntries }: Settings): Amendment[] {
  const added = addEntries ? entriesLacking(rates.entries, corps) : [];
  const entryPoints = [...corps.entries, ...added];
  const continuation = new Map(rates.continuation.map((estimate) => [sourceCellOf(corps, estimate), estimate.rate]));
  const firstYearRate = (cell: number) => (continuation.get(cell) ?? corps.continuation[cell]) || 1;
  // A roster shows only the hires who lasted their first year.
  const hires = arrivalsAt(entryPoints, rates.entries).map(
    (count, at) => count / firstYearRate(sourceCellOf(corps, entryPoints[at])),
  );
  // Rosters with no sources cannot say how the sources of one place share its hires. Only their Current can.
  const unshared = new Set(
    [...group(corps.entries, cellAt)].flatMap(([cell, sharing]) =>
      !rates.bySource && sharing.length > 1 && !sharing.some((entry) => entry.current) ? cell : [],
    ),
  );
  const current = (...served: number[]): Amendment["values"] =>
    keepPractice || served.some((at) => unshared.has(cellAt(entryPoints[at])))
      ? {}
      : { Current: Number((mean(served, (at) => hires[at]) ?? 0).toFixed(1)) };
  return [
    // A row for All serves several entry points.
    ...[...group(corps.entries.keys(), (at) => corps.entries[at].minCell.row)].map(([row, served]) => ({
      row,
      values: current(...served),
    })),
    ...added.map((entry, at) => {
      const { aoc, source, grade, year } = named(corps, entry);
      const place = { AOC: aoc, Source: source, Grade: grade, Year: year };
      // With no Max, the plan could hire any number where the corps has only ever found a few.
      return newRow({ ...place, Max: entry.most, ...current(corps.entries.length + at) });
    }),
  ];
}

function promotionAmendments({ boards, careerYears }: Corps, rates: Rates): Amendment[] {
  const observedAt = new Map(rates.boards.map((board) => [cellAt(board), board]));
  const zoned =
    hasZones({ boards }) || rates.boards.some(({ belowZone, aboveZone }) => belowZone.count + aboveZone.count > 0);
  // A row for All serves several boards.
  return [...group(boards, ({ minCell }) => minCell.row)].flatMap(([row, served]) => {
    const observed = served.flatMap((board) => observedAt.get(cellAt(board)) ?? []);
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
      "Above zone": year < careerYears ? rate(({ aboveZone }) => aboveZone) : 0,
    };
    return [{ row, values: { ...(zoned && zones), Current: rate(({ opportunity }) => opportunity) } }];
  });
}

function transferAmendments({ transfers }: Corps, rates: Rates): Amendment[] {
  const observedAt = new Map(rates.transfers.map((move) => [`${cellAt(move)} ${move.to}`, move.rate]));
  return transfers.map((transfer) => ({
    row: transfer.minCell.row,
    // Rounded down, so that the shares out of one cell never pass 100%.
    values: { Current: Math.floor(1e4 * (observedAt.get(`${cellAt(transfer)} ${transfer.to}`) ?? 0)) / 1e4 },
  }));
}

const newRow = (values: Readonly<Record<string, string | number | undefined>>): Amendment => ({
  values: Object.fromEntries(
    Object.entries(values).flatMap(([key, value]) => (value === undefined ? [] : [[key, value]])),
  ),
});

function draftedRows(corps: Corps) {
  const commonColumns = (move: Move) => {
    const { aoc, source, grade, year } = named(corps, move);
    return { ["to" in move ? "From" : "AOC"]: aoc, Source: source, Grade: grade, Year: year, Current: move.current };
  };
  return {
    Sources: (corps.sources ?? []).map(({ name, credit }) => newRow({ Source: name, Credit: credit })),
    Accessions: inListedOrder(corps, corps.entries).map((entry) =>
      newRow({
        ...commonColumns(entry),
        "Training years": entry.trainingYears,
        Max: entry.max < Infinity ? entry.max : undefined,
        Cost: entry.cost,
      }),
    ),
    Promotions: inListedOrder(corps, corps.boards).map((board) => {
      const { min: Min, max: Max, target: Target, belowZone, aboveZone } = board;
      return newRow({ ...commonColumns(board), Min, Max, Target, "Below zone": belowZone, "Above zone": aboveZone });
    }),
    Transfers: inListedOrder(corps, corps.transfers).map((move) =>
      newRow({ ...commonColumns(move), To: corps.specialties[move.to].code, Min: move.min, Max: move.max }),
    ),
  };
}

/**
 * The amendments to each table. `typed` is the corps as entered, and `corps` adds any rows drafted from the rosters.
 */
export function amendmentsOf(typed: Corps, corps: Corps, rates: Rates, settings: Settings) {
  const drafted = draftedRows(corps);
  const practice = (of: typeof promotionAmendments) => (settings.keepPractice ? [] : of(corps, rates));
  return [
    ["Sources", typed.sources ? [] : drafted.Sources],
    [
      "Accessions",
      corps.entries.length > typed.entries.length ? drafted.Accessions : accessionAmendments(corps, rates, settings),
    ],
    ["Promotions", corps.boards.length > typed.boards.length ? drafted.Promotions : practice(promotionAmendments)],
    ["Transfers", corps.transfers.length > typed.transfers.length ? drafted.Transfers : practice(transferAmendments)],
  ] as const;
}
