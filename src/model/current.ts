import { isDecided, type Corps, type Move } from "./corps.ts";
import { awardsFor } from "./pipeline.ts";
import type { Policy } from "./projection.ts";
import { hasPool, reachOf } from "./reach.ts";

export const hasCurrent = ({ entries, boards, transfers }: Corps): boolean =>
  [...entries, ...boards, ...transfers].some(({ current }) => current !== undefined);

/** The rows whose Current is needed, and blank. */
export function lackingCurrent(corps: Corps): Move[] {
  const { occupied } = reachOf(corps);
  const boards = corps.boards.filter((board) => isDecided(board) && hasPool(corps, occupied, board));
  return [...corps.entries, ...boards, ...corps.transfers].filter(({ current }) => current === undefined);
}

/** Today's practice, with `otherwise` where Current is blank. */
export function currentPolicy(corps: Corps, otherwise: Policy): Policy {
  const { entries, boards, transfers } = corps;
  const hires = entries.map(({ current }, index) => current ?? otherwise.hires[index]);
  return {
    hires,
    awards: awardsFor(corps, hires),
    promoted(index, pool, others = 0) {
      const { current } = boards[index];
      return current === undefined ? otherwise.promoted(index, pool, others) : Math.max(0, current * pool - others);
    },
    transferred: (index, pool) => pool * (transfers[index].current ?? otherwise.transferred(index, 1)),
  };
}
