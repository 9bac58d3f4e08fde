import {
  cellAt,
  cellOf,
  creditOf,
  isDecided,
  sourceCellOf,
  type Board,
  type Corps,
  type EntryPoint,
} from "../../model/corps.ts";
import { GRADES, MAX_YEARS } from "../../model/grades.ts";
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

/** What each AOC's officers are counted as. */
export const TALLIES = [...GRADES, "Total", "Trained"] as const;
const TOTAL = TALLIES.indexOf("Total");
const TRAINED = TALLIES.indexOf("Trained");

/** Each officer has uniform draws: one for leaving, one for the board into each grade above 2LT, and one for transfers. */
const LEAVING = 0;
const MOVING = GRADES.length;

interface Events {
  board?: { readonly rate: number; readonly setsAside: boolean };
  transfers?: { readonly rate: number; readonly to: number; readonly trainingYears?: number }[];
}

/** What awaits an officer on the way into each cell. For a board, the cell's year counts the officer's credit. */
function calendarOf({ corps, promotionRates, transferRates }: CareerRequest): (Events | undefined)[] {
  const calendar = Array.from({ length: cellOf(corps.specialties.length, 0, 1) }, (): Events | undefined => undefined);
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
    const { to, trainingYears } = transfer;
    calendar[cell] = { board, transfers: [...transfers, { rate: transferRates[index], to, trainingYears }] };
  });
  return calendar;
}

/** The transfer that a uniform draw falls in, if any. Rescaled, the draw is uniform again, and serves for the next cell. */
function chooseTransfer(transfers: NonNullable<Events["transfers"]>, draw: number) {
  let below = 0;
  for (const chosen of transfers) {
    if (draw < below + chosen.rate) return { chosen, rescaled: (draw - below) / chosen.rate };
    below += chosen.rate;
  }
  return { rescaled: (draw - below) / (1 - below) };
}

/** Follows one officer from hire to departure, counting each year-end served. */
function serve(
  entry: EntryPoint,
  corps: Corps,
  draws: Float64Array,
  calendar: readonly (Events | undefined)[],
  rates: Float64Array,
  served: Float64Array,
): void {
  let { aoc, grade } = entry;
  const credit = creditOf(corps, entry.source);
  const sourceRates = sourceCellOf(corps, { aoc: 0, grade: 0, year: 1, source: entry.source });
  let trainedFrom = entry.year + (entry.trainingYears ?? 0);
  let moving = draws[MOVING];
  // The officer leaves when the chance of having stayed so long falls below their draw.
  let staying = 1;
  for (let year = entry.year; year <= corps.careerYears; year++) {
    let setAside = false;
    if (year > entry.year) {
      const board = year + credit <= MAX_YEARS ? calendar[cellOf(aoc, grade, year + credit)]?.board : undefined;
      if (board && draws[grade + 1] < board.rate) {
        grade++;
        setAside = board.setsAside;
      } else if (board) {
        // Rescaled, the draw is uniform again, and serves for the next zone.
        draws[grade + 1] = (draws[grade + 1] - board.rate) / (1 - board.rate);
      }
      const transfers = setAside || year < trainedFrom ? undefined : calendar[cellOf(aoc, grade, year)]?.transfers;
      if (transfers) {
        const { chosen, rescaled } = chooseTransfer(transfers, moving);
        aoc = chosen?.to ?? aoc;
        trainedFrom = year + (chosen?.trainingYears ?? 0);
        moving = rescaled;
      }
    }
    if (!setAside) staying *= rates[sourceRates + cellOf(aoc, grade, year)];
    if (staying <= draws[LEAVING]) return;
    served[aoc * TALLIES.length + grade]++;
    served[aoc * TALLIES.length + TOTAL]++;
    if (year >= trainedFrom) served[aoc * TALLIES.length + TRAINED]++;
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
  const served = new Float64Array(corps.specialties.length * TALLIES.length);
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
        serve(entry, corps, draws, calendar, rates, served);
      }
    });
    served.forEach((years, tally) => {
      sums[tally] += years;
      squares[tally] += years * years;
    });
  }
  return { sums, squares };
}
