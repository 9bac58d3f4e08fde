import { isDecided, named, type NamedPlace } from "../../model/corps.ts";
import { selectedBy } from "../../model/projection.ts";
import type { CommitmentRule } from "../../model/years-ahead.ts";
import { awardsDiffer, sourcesAsListed } from "../transition/classes.ts";
import { missionOf, type Planned } from "../transition/planned.ts";

/** One of the mission's decisions, as a row of Commitments names it. An award has only a source. */
export interface Decision extends Partial<NamedPlace> {
  readonly what: "Hire" | "Promote" | "Award";
}

/** A number of the mission that the analyst may overrule. */
export interface MissionNumber extends Decision {
  readonly count: number;
  /** The number a year in the objective force. */
  readonly longRun: number;
  /** For a board: those eligible in the zone. */
  readonly eligible?: number;
  /** The row of Commitments that holds it. */
  readonly rule?: CommitmentRule;
}

export interface MissionGrid {
  readonly fiscalYear: number;
  /** Hires, awards and then selections, each in the user's order. */
  readonly numbers: readonly MissionNumber[];
}

export function missionGridOf(planned: Planned): MissionGrid {
  const { corps, scenarios } = planned.model;
  const force = missionOf(planned);
  const [{ steady }] = scenarios;
  const hires = corps.entries.map((entry, index): MissionNumber => {
    return { what: "Hire", ...named(corps, entry), count: force.hires[index], longRun: steady.hires[index] };
  });
  const awards = sourcesAsListed(corps)
    .filter(awardsDiffer)
    .map(({ name, index }): MissionNumber => {
      return { what: "Award", source: name, count: force.awards[index], longRun: steady.awards[index] };
    });
  const selections = corps.boards.flatMap((board, index): MissionNumber[] => {
    const counts = { count: selectedBy(force, index), longRun: selectedBy(steady, index) };
    return isDecided(board)
      ? [{ what: "Promote", ...named(corps, board), ...counts, eligible: force.boardPools[index] }]
      : [];
  });
  return { fiscalYear: planned.fiscalYear + 1, numbers: [...hires, ...awards, ...selections] };
}
