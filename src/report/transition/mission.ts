import { sum } from "d3-array";
import { down, up } from "../../analysis/transition/whole-year.ts";
import { asListed, cellOf, hasZones, inListedOrder, isDecided, named, type Corps } from "../../model/corps.ts";
import { costOf } from "../../model/cost.ts";
import { GRADES, MAJ } from "../../model/grades.ts";
import { listed } from "../../model/listed.ts";
import { selectedBy, type Force } from "../../model/projection.ts";
import type { Sheet } from "../../workbook/sheet.ts";
import { Page } from "../page.ts";
import { cellsJson, totalOf } from "../plan/decisions.ts";
import {
  TENTHS,
  WHOLE,
  WHOLE_PERCENT,
  YEAR,
  detail,
  number,
  text,
  tidy,
  type NumberFormat,
  type Table,
  type TableRow,
} from "../table.ts";
import { figure, money, share, titled } from "../words.ts";
import { futuresSentence } from "./futures.ts";
import { closestSentence, missionOf, releasedIn, shownFuture, yearName, type Planned } from "./planned.ts";
import { reasonSentences } from "./reasons.ts";
import { horizonWarnings, breachWarnings } from "./warnings.ts";

const FIELD_GRADES = [MAJ, MAJ + 1, MAJ + 2];
const PROMOTION_PLAN_YEARS = 5;

const countsOf = ({ model }: Planned): NumberFormat => (model.whole ? WHOLE : TENTHS);

const boardsInto = ({ boards }: Corps, grade: number): number[] =>
  [...boards.keys()].filter((index) => boards[index].grade === grade);

/** Some boards' eligibles, selections and opportunity. */
function boardFigures(force: Force, boards: readonly number[]): (number | undefined)[] {
  const [pool, selected] = [
    sum(boards, (index) => force.boardPools[index]),
    sum(boards, (index) => selectedBy(force, index)),
  ];
  return pool + selected > 1e-9
    ? [pool, selected, pool > 1e-9 ? selected / pool : undefined]
    : [undefined, undefined, undefined];
}

export function missionSentence(planned: Planned): string {
  const [{ corps }, force] = [planned.model, missionOf(planned)];
  const selections = FIELD_GRADES.map(
    (grade) => `${figure(boardFigures(force, boardsInto(corps, grade))[1] ?? 0)} for ${GRADES[grade]}`,
  );
  const others = [
    ...(corps.transfers.length > 0 ? [`Train ${figure(totalOf(force.transfers))} into another AOC.`] : []),
    ...(releasedIn(force) >= 0.05 ? [`Release ${figure(releasedIn(force))}.`] : []),
  ];
  return [
    `In ${yearName(planned, 1)}, hire ${figure(totalOf(force.hires))} officers, and select ${listed(selections)}.`,
    ...others,
  ].join(" ");
}

export function costSentence(planned: Planned): string | undefined {
  const { corps } = planned.model;
  const cost = costOf(corps, missionOf(planned));
  const what = corps.costs ? "The force costs" : "Hiring and training cost";
  return cost === undefined ? undefined : `${what} ${money(cost)} in ${yearName(planned, 1)}, at the costs entered.`;
}

export function hiresTable(planned: Planned): Table {
  const [{ corps, scenarios }, { hires }] = [planned.model, missionOf(planned)];
  const [{ steady }] = scenarios;
  const current = corps.entries.map((entry) => entry.current);
  const rows = corps.entries.map((entry, index) => ({
    ...entry,
    counts: [hires[index], current[index], steady.hires[index]],
  }));
  const allCurrent = current.every((count) => count !== undefined) ? totalOf(current) : undefined;
  return {
    title: `Hires in ${yearName(planned, 1)}`,
    note: `Steady is what keeps the force right once it is right${scenarios.length > 1 ? `, in "${scenarios[0].name}"` : ""}.${current.some((count) => count !== undefined) ? "" : " Current practice is not entered."}`,
    columns: [
      text("AOC"),
      text("Grade"),
      detail(number("Year of service", YEAR)),
      ...["Hire", "Current", "Steady"].map((heading) => number(heading, countsOf(planned))),
    ],
    rows: [
      ...inListedOrder(corps, rows).map((row) => {
        const { aoc, grade, year } = named(corps, row);
        return { aoc, values: [aoc, grade, year, ...row.counts] };
      }),
      { values: ["Total", undefined, undefined, totalOf(hires), allCurrent, totalOf(steady.hires)], look: "total" },
    ],
  };
}

/** Below MAJ the flow keeps the fixed rate, and a mission gives the whole number nearest to what that should give. */
export const withWholeBoards = ({ model }: Planned, force: Force): Force =>
  model.whole ? { ...force, promotions: force.promotions.map((count) => Math.round(tidy(count))) } : force;

export function boardsTable(planned: Planned): Table {
  const [{ corps }, force, counts] = [planned.model, withWholeBoards(planned, missionOf(planned)), countsOf(planned)];
  const zones = hasZones(corps) ? (["belowZone", "promotions", "aboveZone"] as const) : [];
  return {
    title: `Boards in ${yearName(planned, 1)}`,
    note: `Opportunity is all selections over those eligible in the zone.${zones.length > 0 ? "" : " All selections are in the zone."} Below MAJ the rate is fixed, and the number is what it should give.`,
    columns: [
      text("To"),
      number("Eligible", counts),
      ...zones.map((_, at) => detail(number(["Below zone", "In zone", "Above zone"][at], counts))),
      number("Select", counts),
      number("Opportunity", WHOLE_PERCENT),
    ],
    rows: GRADES.flatMap((name, grade) => {
      const boards = boardsInto(corps, grade);
      const [pool, selected, opportunity] = boardFigures(force, boards);
      const byZone = zones.map((zone) => sum(boards, (index) => force[zone][index]));
      return pool === undefined ? [] : [{ values: [name, pool, ...byZone, selected, opportunity] }];
    }),
  };
}

/** Whether a count is outside its band only because the band holds no whole number, or other zones fill it. */
const isOffBand = ({ min, max }: { min: number; max: number }, count: number, pool: number): boolean =>
  count < up(min * pool) || count > down(max * pool);

function floorsTable(planned: Planned): Table {
  const [{ corps, whole }, force, counts] = [planned.model, missionOf(planned), countsOf(planned)];
  const boardAt = new Map(corps.boards.map(({ aoc, grade }, index) => [cellOf(aoc, grade, 1), index]));
  const rows = asListed(corps).map((aoc): TableRow => {
    const boards = FIELD_GRADES.map((grade) => boardAt.get(cellOf(aoc, grade, 1)));
    const off = boards.map(
      (index) =>
        whole &&
        index !== undefined &&
        isOffBand(corps.boards[index], selectedBy(force, index), force.boardPools[index]),
    );
    return {
      values: [
        corps.specialties[aoc].code,
        ...boards.flatMap((index) => boardFigures(force, index === undefined ? [] : [index])),
      ],
      looks: [undefined, ...off.flatMap((each) => Array<TableRow["look"]>(3).fill(each ? "attention" : undefined))],
    };
  });
  const shaded = rows.some(({ looks }) => looks?.some(Boolean));
  return {
    title: "Selections by AOC (board floors)",
    note: `The number that each board should select from each AOC, in all zones.${shaded ? " Shaded: outside the AOC's band of opportunity, since no whole number lies in it or a commitment comes first." : ""}`,
    columns: [text("AOC"), ...byFieldGrade(counts, "floor")],
    rows,
  };
}

const byFieldGrade = (counts: NumberFormat, selected: string) =>
  FIELD_GRADES.flatMap((grade) => [
    number(`Eligible for ${GRADES[grade]}`, counts),
    number(`${GRADES[grade]} ${selected}`, counts),
    number("Opportunity", WHOLE_PERCENT),
  ]);

function seatsTable(planned: Planned): Table {
  const [{ corps, whole }, force, counts] = [planned.model, missionOf(planned), countsOf(planned)];
  const transfers = corps.transfers.map((transfer, index) => ({
    ...transfer,
    count: force.transfers[index],
    pool: force.transferPools[index],
  }));
  const rows = inListedOrder(corps, transfers).map((transfer): TableRow => {
    const [{ aoc, grade, year }, { to, count, pool }] = [named(corps, transfer), transfer];
    return {
      values: [aoc, corps.specialties[to].code, grade, year, pool, count],
      look: whole && isOffBand(transfer, count, pool) ? "attention" : undefined,
    };
  });
  return {
    title: "Training seats",
    note: rows.some(({ look }) => look)
      ? "Shaded: no whole number lies within the band of shares, so this is the nearest."
      : undefined,
    columns: [
      text("From"),
      text("Into"),
      text("Grade"),
      number("Year of service", YEAR),
      number("Eligible", counts),
      number("Seats", counts),
    ],
    rows: [
      ...rows,
      { values: ["Total", undefined, undefined, undefined, undefined, totalOf(force.transfers)], look: "total" },
    ],
  };
}

function releasesTable(planned: Planned): Table {
  const force = missionOf(planned);
  const rows = cellsJson(planned.model.corps, force.separations).map(({ aoc, grade, year, count }) => ({
    values: [aoc, grade, year, count],
  }));
  return {
    title: `Releases at the end of ${yearName(planned, 1)}`,
    columns: [text("AOC"), text("Grade"), number("Year of service", YEAR), number("Release", countsOf(planned))],
    rows: [...rows, { values: ["Total", undefined, undefined, releasedIn(force)], look: "total" }],
  };
}

function promotionPlan(planned: Planned): Table {
  const [{ corps, scenarios }, [{ years, tail }]] = [planned.model, planned.paths];
  const basis = scenarios.length > 1 ? ` They are for ${shownFuture(planned)}.` : "";
  return {
    title: "Five-year promotion plan",
    note: `Years after the first are expected numbers, to be planned again each year.${basis}`,
    columns: [text("Year"), ...byFieldGrade(WHOLE, "selections")],
    rows: [...years, ...tail].slice(0, PROMOTION_PLAN_YEARS).map(({ force }, index) => ({
      values: [
        yearName(planned, index + 1),
        ...FIELD_GRADES.flatMap((grade) => boardFigures(force, boardsInto(corps, grade))),
      ],
    })),
  };
}

/** The boards at which no whole number lies in the band, in a sentence. */
export function nearestSentence(planned: Planned): string | undefined {
  const [{ corps, whole }, force] = [planned.model, missionOf(planned)];
  const phrases = inListedOrder(
    corps,
    corps.boards.map((board, index) => ({ ...board, count: selectedBy(force, index), pool: force.boardPools[index] })),
  )
    .filter((board) => whole && isDecided(board) && up(board.min * board.pool) > down(board.max * board.pool))
    .map(
      ({ count, pool, min, max, ...board }) =>
        `${named(corps, board).aoc} ${GRADES[board.grade]} (${count} of ${figure(pool)}, for ${share(min)} to ${share(max)})`,
    );
  return phrases.length > 0
    ? `No whole number lies in the band for ${listed(phrases, 3, "more boards")}, so the nearest is taken.`
    : undefined;
}

function committedSentence({ model: { commitments, years } }: Planned): string | undefined {
  const nouns = { Hire: "committed hires", Promote: "approved promotions", Lose: "known losses" };
  const counts = Object.entries(nouns).flatMap(([what, noun]) => {
    const count = sum(commitments, (each) => (each.what === what && each.planYear <= years ? each.count : 0));
    return count > 0 ? `${noun} (${count})` : [];
  });
  return counts.length > 0 ? `The plan allows for ${listed(counts)}.` : undefined;
}

/** `outlook` says what the mission leads to. */
export function missionSheet(planned: Planned, outlook: string): Sheet {
  const { model, stamp, corpsName } = planned;
  const page = new Page(
    "OFM Mission",
    titled(`${yearName(planned, 1)} officer mission`, corpsName),
    missionSentence(planned),
    { ...stamp, settings: "" },
  );
  if (!model.whole)
    page.paragraph(
      "NOT IN WHOLE OFFICERS: Fractional hires is on. Turn it off, and plan again, before you send this.",
      "stale",
    );
  page.findings({
    main: outlook,
    cost: costSentence(planned),
    futures: futuresSentence(planned),
    committed: committedSentence(planned),
    closest: closestSentence(planned),
    slacks: [...breachWarnings(planned, PROMOTION_PLAN_YEARS), ...horizonWarnings(planned)].join(" "),
  });
  page.table(hiresTable(planned));
  page.table(boardsTable(planned));
  page.table(floorsTable(planned));
  if (model.corps.transfers.length > 0) page.table(seatsTable(planned));
  if (releasedIn(missionOf(planned)) > 1e-6) page.table(releasesTable(planned));
  else if (model.separations.length > 0) {
    page.paragraph("Nobody is released.");
    page.gap();
  }
  const reasons = reasonSentences(planned);
  page.section("Why these differ from the steady numbers");
  for (const reason of reasons.length > 0 ? reasons : ["None differs by much."]) page.paragraph(reason);
  page.gap();
  page.table(promotionPlan(planned));
  return page.finish();
}
