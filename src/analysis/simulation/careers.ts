import { cellAt, cellOf, isDecided, type Board, type Corps, type EntryPoint } from "../../model/corps.ts";
import { GRADES } from "../../model/grades.ts";
import type { Batch } from "../engine.ts";
import { stream } from "../random.ts";
import { Scenarios, type Uncertainty } from "../scenarios.ts";

// Simulates officers one at a time. This checks the optimiser, so it uses neither its linear forms nor the projection.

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

/** Each officer has uniform draws: one for leaving, one for the board into each grade above 2LT, and one for transfers. */
const LEAVING = 0;
const MOVING = GRADES.length;

interface Events {
  board?: { readonly rate: number; readonly setsAside: boolean };
  transfers?: { readonly rate: number; readonly to: number }[];
}

/** What awaits an officer on the way into each cell. */
function calendarOf({ corps, promotionRates, transferRates }: CareerRequest): (Events | undefined)[] {
  const calendar = Array.from(corps.continuation, (): Events | undefined => undefined);
  const addBoard = ({ aoc, grade }: Board, year: number, rate: number, setsAside: boolean) => {
    const cell = cellOf(aoc, grade - 1, year);
    calendar[cell] = { board: { rate, setsAside } };
  };
  corps.boards.forEach((board, index) => {
    addBoard(board, board.year, promotionRates[index], isDecided(board));
    if (board.belowZone && board.year > 1) addBoard(board, board.year - 1, board.belowZone, true);
    if (board.aboveZone) addBoard(board, board.year + 1, board.aboveZone, true);
  });
  corps.transfers.forEach((transfer, index) => {
    const cell = cellAt(transfer);
    const { board, transfers = [] } = calendar[cell] ?? {};
    calendar[cell] = { board, transfers: [...transfers, { rate: transferRates[index], to: transfer.to }] };
  });
  return calendar;
}

/** The transfer that a uniform draw falls in, if any. Rescaled, the draw is uniform again, and serves for the next cell. */
function chooseTransfer(transfers: NonNullable<Events["transfers"]>, draw: number): { to?: number; rescaled: number } {
  let below = 0;
  for (const { rate, to } of transfers) {
    if (draw < below + rate) return { to, rescaled: (draw - below) / rate };
    below += rate;
  }
  return { rescaled: (draw - below) / (1 - below) };
}

/** Follows one officer from hire to departure, counting each year-end served. */
function serve(
  entry: EntryPoint,
  careerYears: number,
  draws: Float64Array,
  calendar: readonly (Events | undefined)[],
  rates: Float64Array,
  served: Float64Array,
): void {
  let { aoc, grade } = entry;
  let moving = draws[MOVING];
  // The officer leaves when the chance of having stayed so long falls below their draw.
  let staying = 1;
  for (let year = entry.year; year <= careerYears; year++) {
    let setAside = false;
    if (year > entry.year) {
      const board = calendar[cellOf(aoc, grade, year)]?.board;
      if (board && draws[grade + 1] < board.rate) {
        grade++;
        setAside = board.setsAside;
      } else if (board) {
        // Rescaled, the draw is uniform again, and serves for the next zone.
        draws[grade + 1] = (draws[grade + 1] - board.rate) / (1 - board.rate);
      }
      const transfers = setAside ? undefined : calendar[cellOf(aoc, grade, year)]?.transfers;
      if (transfers) {
        const { to = aoc, rescaled } = chooseTransfer(transfers, moving);
        aoc = to;
        moving = rescaled;
      }
    }
    if (!setAside) staying *= rates[cellOf(aoc, grade, year)];
    if (staying <= draws[LEAVING]) return;
    served[aoc * TALLIES + grade]++;
    served[aoc * TALLIES + GRADES.length]++;
  }
}

/**
 * A replication follows one year's hires through their careers. The years they serve are the steady-state strength.
 * The nth hire at an entry point has the same draws under every plan, which gives common random numbers.
 */
export function simulateCareers(request: CareerRequest & Batch) {
  const { corps, hires, uncertainty } = request;
  const calendar = calendarOf(request);
  const scenarios = new Scenarios(corps, uncertainty);
  const served = new Float64Array(corps.specialties.length * TALLIES);
  const sums = new Float64Array(served.length);
  const squares = new Float64Array(served.length);
  const draws = new Float64Array(MOVING + 1);
  for (let replication = request.first; replication < request.end; replication++) {
    const rates = request.drawnRates ? scenarios.draw("simulation", replication) : corps.continuation;
    served.fill(0);
    corps.entries.forEach((entry, index) => {
      const draw = stream(uncertainty.seed, "officers", replication, index);
      const count = Math.floor(hires[index] + draw());
      for (let officer = 0; officer < count; officer++) {
        for (let each = 0; each < draws.length; each++) draws[each] = draw();
        serve(entry, corps.careerYears, draws, calendar, rates, served);
      }
    });
    served.forEach((years, tally) => {
      sums[tally] += years;
      squares[tally] += years * years;
    });
  }
  return { sums, squares };
}
