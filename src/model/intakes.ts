import type { EntryPoint, Place, Transfer } from "./corps.ts";
import { trainingIn, type Standing } from "./states.ts";

// Which sources, and which classes of trainees, an AOC can hold. A flow has arcs for these alone.

export type EntryShape = Pick<EntryPoint, keyof Place | "source" | "trainingYears">;
export type TransferShape = Pick<Transfer, keyof Place | "to" | "trainingYears">;

const trainingAfter = ({ year, trainingYears }: EntryShape | TransferShape): number | undefined =>
  trainingYears ? year + trainingYears - 1 : undefined;

export const standingOnEntry = (entry: EntryShape): Standing => ({
  aoc: entry.aoc,
  grade: entry.grade,
  year: entry.year,
  source: entry.source,
  trainingEnds: trainingAfter(entry),
});

export const standingOnTransfer = (transfer: TransferShape, source?: number): Standing =>
  standingOnEntry({ ...transfer, aoc: transfer.to, source });

/** The officers who come into each AOC, or are in it today. */
export class Intakes {
  /** By AOC: for each source and end of training, the lowest grade and year. */
  private readonly earliest = new Map<number, Standing[]>();

  constructor(entries: readonly EntryShape[], transfers: readonly TransferShape[], onHand: readonly Standing[]) {
    for (const entry of entries) this.add(standingOnEntry(entry));
    for (const standing of onHand) this.add(standing);
    for (const transfer of [...transfers].sort((a, b) => a.year - b.year))
      for (const { source } of this.drawnBy(transfer)) this.add(standingOnTransfer(transfer, source));
  }

  private add(standing: Standing): void {
    const known = this.earliest.get(standing.aoc) ?? [];
    this.earliest.set(standing.aoc, known);
    const at = known.findIndex(
      (each) => each.source === standing.source && each.trainingEnds === standing.trainingEnds,
    );
    if (at < 0) known.push(standing);
    else if (standing.grade < known[at].grade || standing.year < known[at].year) {
      const grade = Math.min(standing.grade, known[at].grade);
      known[at] = { ...standing, grade, year: Math.min(standing.year, known[at].year) };
    }
  }

  sourcesOf(aoc: number): (number | undefined)[] {
    const sources = [...new Set(this.earliest.get(aoc)?.map(({ source }) => source))];
    return sources.length > 0 ? sources.sort((a = -1, b = -1) => a - b) : [undefined];
  }

  /**
   * The standings of those who may be in an AOC and grade, in the year of service that `yearOf` gives for their source.
   * `since` is how many years they must have been there.
   */
  within(aoc: number, grade: number, yearOf: (source?: number) => number, since = 0): Standing[] {
    const found: Standing[] = [];
    for (const first of this.earliest.get(aoc) ?? []) {
      const { source } = first;
      const year = yearOf(source);
      const trainingEnds = trainingIn({ ...first, year });
      const isNew = !found.some((each) => each.source === source && each.trainingEnds === trainingEnds);
      if (isNew && first.grade <= grade && first.year + since <= year)
        found.push({ aoc, grade, year, source, trainingEnds });
    }
    return found.sort((a, b) => (a.source ?? -1) - (b.source ?? -1) || (a.trainingEnds ?? 0) - (b.trainingEnds ?? 0));
  }

  /** A transfer draws on trained officers of every source. */
  drawnBy({ aoc, grade, year }: Place): Standing[] {
    return this.within(aoc, grade, () => year, 1).filter(({ trainingEnds }) => !trainingEnds);
  }
}
