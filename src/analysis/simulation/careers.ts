import { cellAt, cellOf, isDecided, type Corps } from "../../model/corps.ts";
import { GRADES, YEARS } from "../../model/grades.ts";
import type { Batch } from "../engine.ts";
import { stream } from "../random.ts";
import { Scenarios, type Uncertainty } from "../scenarios.ts";

// Officers one at a time. This checks the optimiser, so it uses neither its linear forms nor the projection.

export interface CareerRequest {
  readonly corps: Corps;
  readonly hires: readonly number[];
  readonly promotionRates: readonly number[];
  readonly transferRates: readonly number[];
  readonly uncertainty: Uncertainty;
  readonly drawnRates: boolean;
}

/** Each AOC is tallied by grade, and then in total. */
export const TALLIES = GRADES.length + 1;

/** An officer's luck: one draw for each board, one for leaving and one for transfers. */
const LEAVING = 0;
const MOVING = GRADES.length;

interface Events {
  board?: { readonly rate: number; readonly setsAside: boolean };
  transfers?: { readonly rate: number; readonly to: number }[];
}

/** What awaits an officer on the way into each cell. */
function calendarOf({ corps, promotionRates, transferRates }: CareerRequest): (Events | undefined)[] {
  const calendar = Array.from(corps.continuation, (): Events | undefined => undefined);
  corps.boards.forEach((board, index) => {
    const events = (calendar[cellOf(board.aoc, board.grade - 1, board.year)] ??= {});
    events.board = { rate: promotionRates[index], setsAside: isDecided(board) };
    for (const [year, rate] of [
      [board.year - 1, board.belowZone],
      [board.year + 1, board.aboveZone],
    ]) {
      if (year && rate) (calendar[cellOf(board.aoc, board.grade - 1, year)] ??= {}).board = { rate, setsAside: true };
    }
  });
  corps.transfers.forEach((transfer, index) => {
    ((calendar[cellAt(transfer)] ??= {}).transfers ??= []).push({ rate: transferRates[index], to: transfer.to });
  });
  return calendar;
}

/** Follows one officer from hire to departure, counting each year-end served. */
function serve(
  entry: Corps["entries"][number],
  luck: Float64Array,
  calendar: readonly (Events | undefined)[],
  rates: Float64Array,
  served: Float64Array,
): void {
  let { aoc, grade } = entry;
  let moving = luck[MOVING];
  // The officer leaves when the chance of having stayed so long falls below their draw.
  let staying = 1;
  for (let year = entry.year; year <= YEARS; year++) {
    let setAside = false;
    if (year > entry.year) {
      const board = calendar[cellOf(aoc, grade, year)]?.board;
      if (board && luck[grade + 1] < board.rate) {
        grade++;
        setAside = board.setsAside;
      } else if (board) {
        // What is left of the draw is uniform again, for the next zone.
        luck[grade + 1] = (luck[grade + 1] - board.rate) / (1 - board.rate);
      }
      const transfers = setAside ? undefined : calendar[cellOf(aoc, grade, year)]?.transfers;
      if (transfers) {
        let below = 0;
        const taken = transfers.find(({ rate }) => moving < below + rate || ((below += rate), false));
        // What is left of the draw is uniform again, for the next transfer.
        moving = (moving - below) / (taken ? taken.rate : 1 - below);
        aoc = taken?.to ?? aoc;
      }
    }
    if (!setAside) staying *= rates[cellOf(aoc, grade, year)];
    if (staying <= luck[LEAVING]) return;
    served[aoc * TALLIES + grade]++;
    served[aoc * TALLIES + GRADES.length]++;
  }
}

/**
 * A replication follows one year's hires through their careers. The years they serve are the steady-state strength.
 * The nth hire at an entry point has the same luck under every plan, which gives common random numbers.
 */
export function simulateCareers(request: CareerRequest & Batch) {
  const { corps, hires, uncertainty } = request;
  const calendar = calendarOf(request);
  const scenarios = new Scenarios(corps, uncertainty);
  const [served, sums, squares] = [0, 0, 0].map(() => new Float64Array(corps.specialties.length * TALLIES));
  const luck = new Float64Array(MOVING + 1);
  for (let replication = request.first; replication < request.end; replication++) {
    const rates = request.drawnRates ? scenarios.draw("simulation", replication) : corps.continuation;
    served.fill(0);
    corps.entries.forEach((entry, index) => {
      const draw = stream(uncertainty.seed, "officers", replication, index);
      const count = Math.floor(hires[index] + draw());
      for (let officer = 0; officer < count; officer++) {
        for (let each = 0; each < luck.length; each++) luck[each] = draw();
        serve(entry, luck, calendar, rates, served);
      }
    });
    served.forEach((years, tally) => {
      sums[tally] += years;
      squares[tally] += years * years;
    });
  }
  return { sums, squares };
}
