import { asListed, authorizedIn, goalTarget, hasTraining, rowOf, type Corps } from "../../model/corps.ts";
import { sumOver, type Band, type Goal } from "../../model/grades.ts";
import { listed } from "../../model/listed.ts";
import { WHOLE, WHOLE_PERCENT, signed, tabulate, type Shade, type Table } from "../table.ts";
import { figure, officersOf } from "../words.ts";
import { totalOf, type Strength } from "./decisions.ts";
import { HALF_AN_OFFICER } from "./tables.ts";

// Officers against positions, as a percentage and as a difference.

const SHOWN: readonly Goal[] = ["Company", "MAJ", "LTC", "COL", "Total"];
const LOW_PERCENT = 90;
const HIGH_PERCENT = 110;

export const SHADES = { broken: "under 90%", attention: "short", ample: "110% or more" } as const;
export const FILL_SHADES = "Red is under 90%, yellow is short, and blue is 110% or more.";

export interface Standing {
  readonly officers: number;
  readonly positions: number;
}

export const fillOf = ({ officers, positions }: Standing): number | undefined =>
  positions > 0 ? officers / positions : undefined;

export const overOrUnder = ({ officers, positions }: Standing): number => officers - positions;

/** Goes by the whole percent that is shown, so that "100%" is never shaded as short. */
export function fillLook({ officers, positions }: Standing): Shade | undefined {
  if (positions === 0 || Math.abs(officers - positions) < HALF_AN_OFFICER) return undefined;
  const percent = Math.round((100 * officers) / positions);
  if (percent < 100) return percent < LOW_PERCENT ? "broken" : "attention";
  return percent >= HIGH_PERCENT ? "ample" : undefined;
}

/** A band's entries in an array by `rowOf`, for one AOC or for all. */
export function totalIn(corps: Corps, rows: Float64Array, band: Band, aoc?: number): number {
  const aocs = aoc === undefined ? [...corps.specialties.keys()] : [aoc];
  return totalOf(aocs.map((each) => sumOver(band, (grade) => rows[rowOf(each, grade)])));
}

/** A band's trainees: the whole corps', or one AOC's. */
export const traineesIn = (corps: Corps, { strength, trained }: Strength, band: Band, aoc?: number): number =>
  totalIn(corps, strength, band, aoc) - totalIn(corps, trained, band, aoc);

/** In a band, all the corps' officers against all its positions, or one AOC's trained officers against its own. */
export function standing(corps: Corps, stock: Strength, band: Band, aoc?: number): Standing {
  return {
    officers: totalIn(corps, aoc === undefined ? stock.strength : stock.trained, band, aoc),
    positions: aoc === undefined ? goalTarget(corps, band) : authorizedIn(corps.specialties[aoc], band),
  };
}

/** A heat map of fill. */
export function fillByGrade(corps: Corps, stock: Strength, title: string): Table {
  const rows = [undefined, ...asListed(corps)].map((aoc) => ({
    code: aoc === undefined ? undefined : corps.specialties[aoc].code,
    in: (band: Band) => standing(corps, stock, band, aoc),
    trainees: traineesIn(corps, stock, "Total", aoc),
  }));
  const training = hasTraining(corps);
  return tabulate(rows, {
    title,
    note: training
      ? "An AOC's trained officers are set against its own positions. The corps, with its trainees, is set against all."
      : "An AOC is set against its own positions, and fills immaterial and THS ones too. The corps is set against all.",
    shades: SHADES,
    attentionFirst: true,
    row: ({ code }) => ({ aoc: code }),
    columns: [
      {
        key: "aoc",
        heading: "AOC",
        value: ({ code }) => code ?? "Corps",
        look: ({ code }) => (code === undefined ? "total" : undefined),
      },
      SHOWN.map((band) => ({
        key: `fill.${band}`,
        heading: band === "Company" ? "2LT to CPT" : band,
        format: WHOLE_PERCENT,
        value: (row) => fillOf(row.in(band)),
        look: (row) => fillLook(row.in(band)),
      })),
      SHOWN.map((band) => ({
        key: `difference.${band}`,
        heading: `${band} over or under`,
        format: signed(WHOLE),
        detail: true,
        value: (row) => overOrUnder(row.in(band)),
        look: (row) => fillLook(row.in(band)),
      })),
      training && { key: "trainees", heading: "In training", format: WHOLE },
    ],
  });
}

/** The bands that are short by an officer or more. The largest shortage for its band's size comes first. */
export function shortages(corps: Corps, stock: Strength, aocs: readonly (number | undefined)[]) {
  return aocs
    .flatMap((aoc) =>
      SHOWN.map((band) => {
        const { officers, positions } = standing(corps, stock, band, aoc);
        return {
          band,
          aoc: aoc === undefined ? undefined : corps.specialties[aoc].code,
          positions,
          short: positions - officers,
        };
      }),
    )
    .filter(({ short }) => short >= 1)
    .sort((a, b) => b.short / Math.sqrt(b.positions + 10) - a.short / Math.sqrt(a.positions + 10));
}

/** "Today the corps is short 22 majors and 3 colonels." */
export function shortTodaySentence(corps: Corps, stock: Strength): string {
  const grades = shortages(corps, stock, [undefined]).filter(({ band }) => band !== "Total");
  const counts = grades.map(
    ({ band, short }) => `${figure(short, 0)} ${short < 1.5 ? officersOf(band).replace(/s$/, "") : officersOf(band)}`,
  );
  return counts.length > 0
    ? `Today the corps is short ${listed(counts)}.`
    : "Today the corps has the officers for its positions in every grade.";
}
