import { roundDown, roundUp } from "../../analysis/transition/whole-year.ts";
import { inListedOrder, isDecided, named } from "../../model/corps.ts";
import { GRADES } from "../../model/grades.ts";
import { selectedBy } from "../../model/projection.ts";
import { counted, figure, joined, officersOf } from "../words.ts";
import { missionOf, type Planned } from "./planned.ts";

// Next year's boards select whole officers, and each may be less than one officer outside its band.

interface RateBand {
  readonly min: number;
  readonly max: number;
}

/** Whether a count is outside the whole numbers that its band of rates allows. */
export const isOffBand = ({ min, max }: RateBand, count: number, pool: number): boolean =>
  count < roundUp(min * pool) || count > roundDown(max * pool);

/** The boards that use that freedom. One that is further out was forced there, and has a warning instead. */
function boardsOffBand(planned: Planned) {
  const { corps, whole } = planned.model;
  const force = missionOf(planned);
  const boards = corps.boards.map((board, index) => ({
    ...board,
    count: Math.round(selectedBy(force, index)),
    pool: force.boardPools[index],
  }));
  return inListedOrder(corps, whole ? boards.filter(isDecided) : [])
    .filter((board) => isOffBand(board, board.count, board.pool))
    .filter(({ min, max, count, pool }) => count >= roundDown(min * pool) && count <= roundUp(max * pool));
}

type OffBand = ReturnType<typeof boardsOffBand>[number];

function boardSentence({ model }: Planned, board: OffBand): string {
  const { min, max, count, pool } = board;
  const { aoc } = named(model.corps, board);
  const rank = officersOf(GRADES[board.grade]).replace(/s$/, "");
  const side = count > max * pool ? `over ${aoc}'s maximum` : `under ${aoc}'s minimum`;
  const bound = `${side} of ${figure(100 * (count > max * pool ? max : min))}%`;
  const selected = count === 0 ? "none" : figure(count);
  if (pool === 1)
    return `Only one ${aoc} officer is eligible for ${rank}, and the board selects ${count === 1 ? "one" : selected}, which is ${bound}.`;
  return `${aoc} has ${figure(pool)} officers eligible for ${rank}, and the board selects ${selected}, which is ${bound} by less than one officer.`;
}

const MOST_TOLD = 3;

/** Says where a board is outside its band, the furthest in opportunity first. Nothing if none is. */
export function offBandSentences(planned: Planned): string | undefined {
  const outside = ({ min, max, count, pool }: OffBand) => Math.max(min - count / pool, count / pool - max);
  const boards = boardsOffBand(planned).sort((a, b) => outside(b) - outside(a));
  const told = boards.length > MOST_TOLD ? boards.slice(0, MOST_TOLD - 1) : boards;
  const others = boards.length - told.length;
  const rest =
    others > 0 &&
    `Another ${counted(others, "board")} are less than one officer outside their bands, and are shaded on OFM Mission.`;
  return joined(...told.map((board) => boardSentence(planned, board)), rest) || undefined;
}
