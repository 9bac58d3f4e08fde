import { asListed, authorizedIn, goalTarget, rowOf, type Corps } from "../../model/corps.ts";
import { sumOver, type Band, type Goal } from "../../model/grades.ts";
import { listed } from "../../model/listed.ts";
import { WHOLE, WHOLE_PERCENT, signed, tabulate, type Shade, type Table } from "../table.ts";
import { figure, officersOf } from "../words.ts";
import { totalOf } from "./decisions.ts";
import { HALF_AN_OFFICER } from "./tables.ts";

// Officers against positions, as a percentage and as a difference.

const SHOWN: readonly Goal[] = ["Company", "MAJ", "LTC", "COL", "Total"];
const LOW = 0.9;
const HIGH = 1.1;

const SHADES = { broken: "under 90%", attention: "short", ample: "110% or more" } as const;
export const FILL_SHADES = "Red is under 90%, yellow is short, and blue is 110% or more.";

export interface Standing {
  readonly officers: number;
  readonly positions: number;
}

export const fillOf = ({ officers, positions }: Standing): number | undefined =>
  positions > 0 ? officers / positions : undefined;

export const overOrUnder = ({ officers, positions }: Standing): number => officers - positions;

export function fillLook({ officers, positions }: Standing): Shade | undefined {
  if (positions === 0 || Math.abs(officers - positions) < HALF_AN_OFFICER) return undefined;
  if (officers < positions) return officers < LOW * positions ? "broken" : "attention";
  return officers >= HIGH * positions ? "ample" : undefined;
}

/** A band's officers and positions: the whole corps', or one AOC's own. `strength` is by `rowOf`. */
export function standing(corps: Corps, strength: ArrayLike<number>, band: Band, aoc?: number): Standing {
  const aocs = aoc === undefined ? [...corps.specialties.keys()] : [aoc];
  return {
    officers: totalOf(aocs.map((each) => sumOver(band, (grade) => strength[rowOf(each, grade)]))),
    positions: aoc === undefined ? goalTarget(corps, band) : authorizedIn(corps.specialties[aoc], band),
  };
}

/** A heat map of fill. `strength` is by `rowOf`. */
export function fillByGrade(corps: Corps, strength: ArrayLike<number>, title: string): Table {
  const rows = [undefined, ...asListed(corps)].map((aoc) => ({
    code: aoc === undefined ? undefined : corps.specialties[aoc].code,
    in: (band: Band) => standing(corps, strength, band, aoc),
  }));
  return tabulate(rows, {
    title,
    note: "An AOC is set against its own positions, and fills immaterial and THS ones too. The corps is set against all.",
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
    ],
  });
}

/** The bands that are short by an officer or more. The largest shortage for its band's size comes first. */
export function shortages(corps: Corps, strength: ArrayLike<number>, aocs: readonly (number | undefined)[]) {
  return aocs
    .flatMap((aoc) =>
      SHOWN.map((band) => {
        const { officers, positions } = standing(corps, strength, band, aoc);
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
export function shortTodaySentence(corps: Corps, strength: ArrayLike<number>): string {
  const grades = shortages(corps, strength, [undefined]).filter(({ band }) => band !== "Total");
  const counts = grades.map(
    ({ band, short }) => `${figure(short, 0)} ${short < 1.5 ? officersOf(band).replace(/s$/, "") : officersOf(band)}`,
  );
  return counts.length > 0
    ? `Today the corps is short ${listed(counts)}.`
    : "Today the corps has the officers for its positions in every grade.";
}
