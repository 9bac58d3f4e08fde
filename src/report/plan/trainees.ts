import { asListed, authorizedIn, hasTraining, traineePositionsIn, type Corps } from "../../model/corps.ts";
import { GOALS, GRADES, type Band } from "../../model/grades.ts";
import { TENTHS, tabulate, type Table } from "../table.ts";
import { figure, joined, officersOf } from "../words.ts";
import { totalOf, type Strength } from "./decisions.ts";
import { totalIn, traineesIn } from "./fill.ts";
import { HALF_AN_OFFICER, goalName } from "./tables.ts";

// What a plan says of officers in training. A corps with no training gets none of it.

export const WHO_COUNTS =
  "Only trained officers fill an AOC's own positions. The goals and the rows of Limits count trainees too.";

/** Trainees fill no AOC's own positions, so with too few others for them a goal must be overshot. */
function noRoomSentence(corps: Corps, stock: Strength): string | undefined {
  const roomIn = (band: Band) => totalOf(corps.immaterial.map((row) => authorizedIn(row, band)));
  const band = GOALS.findLast((goal) => traineesIn(corps, stock, goal) >= roomIn(goal) + HALF_AN_OFFICER);
  if (!band) return undefined;
  const trainees = `${figure(traineesIn(corps, stock, band))} ${officersOf(band)} in training`;
  return `There are ${figure(roomIn(band), 0)} immaterial and THS positions for the ${trainees}. If trainees have more positions than that, add them to the THS row of Authorizations.`;
}

export function traineesSentence(corps: Corps, stock: Strength): string | undefined {
  if (!hasTraining(corps)) return undefined;
  const all = Math.round(totalOf(stock.strength));
  const trainees = Math.round(traineesIn(corps, stock, "Total"));
  const split = `Of the ${figure(all)} officers, ${figure(trainees)} ${trainees === 1 ? "is" : "are"} in training and ${figure(all - trainees)} are trained.`;
  return joined(split, noRoomSentence(corps, stock));
}

/** The trainees' positions are in no fair share, so trained officers who fill them are over their shares. */
export function spareThsSentence(corps: Corps, stock: Strength): string | undefined {
  const positions = traineePositionsIn(corps, "Total");
  const trainees = traineesIn(corps, stock, "Total");
  return positions - trainees >= 1
    ? `Fair shares leave out ${figure(positions, 0)} THS positions for trainees, and only ${figure(trainees, 0)} officers are in training. Trained officers fill the rest.`
    : undefined;
}

/** The whole corps, and then each AOC. */
export function traineesTables(corps: Corps, stock: Strength): Table[] {
  if (!hasTraining(corps)) return [];
  const rows = [undefined, ...asListed(corps)].flatMap((aoc) => [
    { aoc, measure: "Trained", count: (band: Band) => totalIn(corps, stock.trained, band, aoc) },
    { aoc, measure: "In training", count: (band: Band) => traineesIn(corps, stock, band, aoc) },
  ]);
  const table = tabulate(rows, {
    title: "Trained officers and trainees by AOC and grade",
    note: WHO_COUNTS,
    row: ({ aoc }) => ({ look: aoc === undefined ? "total" : undefined }),
    columns: [
      {
        key: "aoc",
        heading: "AOC",
        value: ({ aoc }) => (aoc === undefined ? "All AOCs" : corps.specialties[aoc].code),
      },
      { key: "measure", heading: "Officers" },
      ([...GRADES, "Company", "Total"] as const).map((band) => ({
        key: band,
        heading: goalName(band),
        format: TENTHS,
        value: ({ count }) => count(band),
      })),
    ],
  });
  return [table];
}
