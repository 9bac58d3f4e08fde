import { range } from "d3-array";

// The invented Medical Corps' continuation rates. They are apart from the rest of it, since every run looks for them.

/** The first year after an obligation, the rate in that year, and the rate from then until retirement is near. */
type Curve = readonly [aoc: string, source: string, firstFree: number, fall: number, midCareer?: number];

const CURVES: readonly Curve[] = [
  ["61H", "HPSP", 8, 0.568, 0.835],
  ["61H", "USUHS", 11, 0.574, 0.872],
  ["61H", "Direct", 4, 0.635, 0.868],
  ["61F", "HPSP", 8, 0.45, 0.852],
  ["61F", "USUHS", 11, 0.678, 0.841],
  ["62A", "HPSP", 8, 0.592, 0.875],
  ["62A", "USUHS", 11, 0.575, 0.831],
  ["60W", "HPSP", 9, 0.531, 0.877],
  ["60W", "USUHS", 12, 0.627, 0.841],
  ["60W", "Direct", 4, 0.633, 0.831],
  ["60N", "HPSP", 9, 0.483, 0.852],
  ["60N", "USUHS", 12, 0.644, 0.842],
  ["61J", "HPSP", 12, 0.485, 0.841],
  ["61J", "USUHS", 14, 0.639],
  ["61M", "HPSP", 10, 0.453, 0.872],
  ["61M", "USUHS", 13, 0.653, 0.862],
  ["60H", "HPSP", 12, 0.478, 0.88],
  ["60H", "USUHS", 14, 0.699],
];

const MID_CAREER_ENDS = 14;
const OBLIGED = 0.99;

function rateIn(year: number, [, , firstFree, fall, midCareer = fall]: Curve): number {
  if (year < firstFree) return OBLIGED;
  if (year === firstFree) return fall;
  if (year <= MID_CAREER_ENDS) return midCareer;
  if (year <= 20) return 0.96;
  return year === 21 ? 0.55 : 0.8;
}

/** The first and last year of service in each grade. */
// prettier-ignore
function gradesOf([aoc, source, firstFree]: Curve): Record<string, readonly [number, number]> {
  if (source === "Direct") return { MAJ: [1, 17], LTC: [6, 28], COL: [12, 36] };
  // Cardiologists come from internal medicine, and a captain who is passed over serves out the obligation.
  return { CPT: [aoc === "60H" ? 4 : 1, Math.max(8, firstFree - 1)], MAJ: [7, 24], LTC: [13, 28], COL: [19, 36] };
}

export const medicalRates = () =>
  CURVES.flatMap((curve) =>
    Object.entries(gradesOf(curve)).map(([grade, [first, last]]) => ({
      aoc: curve[0],
      source: curve[1],
      grade,
      first,
      rates: range(first, last + 1).map((year) => rateIn(year, curve)),
    })),
  );

/** The rates that tell this corps from any other. The rest are round numbers that anyone might type. */
export const isTelltale = (year: number, rate: number): boolean => year <= MID_CAREER_ENDS && rate !== OBLIGED;
