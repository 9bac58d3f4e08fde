import { cellAt, cellOf, emptySourceCells, sourceCellOf, type Dimensions, type SourcePlace } from "./corps.ts";

/** Where officers stand in a career. */
export interface Standing extends SourcePlace {
  /** For trainees, the last year of service that they spend in training. */
  readonly trainingEnds?: number;
}

export interface Headcount extends Standing {
  readonly count: number;
}

export interface State extends Standing {
  /** Its `cellOf`, by which it is counted in the inventory. */
  readonly cell: number;
  /** Its `sourceCellOf`, by which it finds its continuation rate. */
  readonly sourceCell: number;
  /** Selected this year by a field-grade board, and so exempt from this year's transfers and continuation rate. */
  readonly selected: boolean;
}

/** The state that hires come from and that leavers go to. */
export const OUTSIDE = 0;

/** When training ends, or nothing if it has ended by the standing's year. */
export const trainingIn = ({ year, trainingEnds = 0 }: Standing): number | undefined =>
  trainingEnds >= year ? trainingEnds : undefined;

/** The same for two standings exactly if they are one state at a year-end. */
export const standingKey = (shape: Dimensions, standing: Standing): number =>
  sourceCellOf(shape, standing) * cellOf(1, 0, 1) + (trainingIn(standing) ?? 0);

/** Numbers states as they are first named. */
export class States {
  readonly all: State[] = [{ aoc: -1, grade: -1, year: 0, cell: -1, sourceCell: -1, selected: false }];
  /** Of trained officers: two to a source's cell, the second for those selected. `OUTSIDE` marks one that is no state yet. */
  private readonly trained: Int32Array;
  /** Few cells hold trainees. */
  private readonly trainees = new Map<number, number>();

  constructor(private readonly shape: Dimensions) {
    this.trained = new Int32Array(2 * emptySourceCells(shape).length);
  }

  at(standing: Standing, selected = false): number {
    const { aoc, grade, year, source } = standing;
    const sourceCell = sourceCellOf(this.shape, standing);
    const trainingEnds = trainingIn(standing);
    const key = 2 * (trainingEnds ? standingKey(this.shape, standing) : sourceCell) + Number(selected);
    const known = trainingEnds ? this.trainees.get(key) : this.trained[key];
    if (known) return known;
    if (trainingEnds) this.trainees.set(key, this.all.length);
    else this.trained[key] = this.all.length;
    return this.all.push({ aoc, grade, year, source, trainingEnds, cell: cellAt(standing), sourceCell, selected }) - 1;
  }
}
