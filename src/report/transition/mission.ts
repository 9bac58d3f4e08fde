import { greatest, sum } from "d3-array";
import { isFirm } from "../../model/commitments.ts";
import { asListed, hasZones, rowOf, type Corps } from "../../model/corps.ts";
import { costOf } from "../../model/cost.ts";
import { GRADES } from "../../model/grades.ts";
import { listed } from "../../model/listed.ts";
import { selectedBy, type Force } from "../../model/projection.ts";
import { isCorpsWide } from "../../model/rules.ts";
import type { Sheet } from "../../workbook/sheet.ts";
import { missionGridOf } from "../outlook/mission-grid.ts";
import { Page } from "../page.ts";
import { FIELD_GRADES, cellsJson, namedInOrder, totalOf } from "../plan/decisions.ts";
import { ZONE_HEADINGS } from "../plan/tables.ts";
import { recordedPlan, type RecordedPlan } from "../record.ts";
import {
  WHOLE,
  WHOLE_PERCENT,
  YEAR,
  tabulate,
  tidy,
  type ColumnOf,
  type NumberFormat,
  type Shade,
  type Table,
} from "../table.ts";
import { counted, figure, money, titled } from "../words.ts";
import { scenariosSentence } from "./scenarios.ts";
import { splitSentence, studentWarnings } from "./assumed.ts";
import { awardSentences, awardTables, classTables, graduatesSentences, thinSentence } from "./classes.ts";
import { isOffBand, offBandSentences } from "./bands.ts";
import { AVERAGES } from "./spells.ts";
import { askSentences, entriesTable, hiresTable } from "./hires.ts";
import { HOW_TO_OVERRULE } from "./overruled.ts";
import { delayedSentences } from "./delays.ts";
import {
  countsOf,
  delayedIn,
  startOf,
  missionOf,
  releasedIn,
  shownScenario,
  yearName,
  yearsText,
  type Planned,
} from "./planned.ts";
import { strengthRulesSentence } from "./spells.ts";
import { shortfallSentences } from "./shortfall.ts";
import { reasonSentences } from "./reasons.ts";
import { breachWarnings } from "./warnings.ts";
import { withOverruledMarked, writtenMission, type MissionTable } from "./written.ts";

const PROMOTION_PLAN_YEARS = 5;

const boardsInto = ({ boards }: Corps, grade: number): number[] =>
  [...boards.keys()].filter((index) => boards[index].grade === grade);

/** Some boards' eligibles, selections and opportunity. All are blank if the boards have nobody. */
interface BoardFigures {
  readonly pool?: number;
  readonly selected?: number;
  readonly opportunity?: number;
  readonly look?: Shade;
}

function boardFigures(force: Force, boards: readonly number[]): BoardFigures {
  const pool = sum(boards, (index) => force.boardPools[index]);
  const selected = sum(boards, (index) => selectedBy(force, index));
  return pool + selected > 1e-9 ? { pool, selected, opportunity: pool > 1e-9 ? selected / pool : undefined } : {};
}

export function missionSentence(planned: Planned): string {
  const { corps } = planned.model;
  const force = missionOf(planned);
  const selections = FIELD_GRADES.map(
    (grade) => `${figure(boardFigures(force, boardsInto(corps, grade)).selected ?? 0)} for ${GRADES[grade]}`,
  );
  const others = [
    ...askSentences(planned),
    ...graduatesSentences(planned),
    ...awardSentences(planned),
    ...(corps.transfers.length > 0 ? [`Train ${figure(totalOf(force.transfers))} into another AOC.`] : []),
    ...(releasedIn(force) >= 0.05 ? [`Release ${figure(releasedIn(force))}.`] : []),
  ];
  return [
    `In ${yearName(planned, 1)}, hire ${figure(totalOf(force.hires))} officers, and select ${listed(selections)}.`,
    ...others,
  ].join(" ");
}

/** The officers who are released after next year, in the future that releases most. Nothing if there are none. */
export function laterReleasesSentence(planned: Planned): string | undefined {
  const { scenarios } = planned.model;
  const futures = planned.paths.map(({ years }, at) => {
    const counts = years.map(({ force }, index) => (index > 0 ? releasedIn(force) : 0));
    return { ...scenarios[at], counts, all: sum(counts) };
  });
  const { name, counts, all } = greatest(futures, (future) => future.all) ?? futures[0];
  if (all < 0.5) return undefined;
  const isTold = (count: number) => count >= Math.min(0.5, Math.max(...counts));
  const when = yearsText(planned, counts.findIndex(isTold) + 1, counts.findLastIndex(isTold) + 1);
  const future = futures.length > 1 ? `, if the future is "${name}"` : "";
  return `Later, the plan releases about ${counted(Math.round(all), "officer")} ${when}${future}.`;
}

export function costSentence(planned: Planned): string | undefined {
  const { corps } = planned.model;
  const cost = costOf(corps, missionOf(planned));
  const paidFor = costOf(corps, missionOf(planned), "awards") ? "Awards, hiring and training" : "Hiring and training";
  const what = corps.costs ? "The force costs" : `${paidFor} cost`;
  return cost === undefined ? undefined : `${what} ${money(cost)} in ${yearName(planned, 1)}, at the costs entered.`;
}

/** Promotions below MAJ are at a fixed rate, and so fractional. A mission in whole officers shows them rounded. */
export const withWholeBoards = ({ model }: Planned, force: Force): Force =>
  model.whole ? { ...force, promotions: force.promotions.map((count) => Math.round(tidy(count))) } : force;

export function boardsTable(planned: Planned): Table {
  const { corps } = planned.model;
  const force = withWholeBoards(planned, missionOf(planned));
  const format = countsOf(planned);
  const zoned = hasZones(corps);
  const byZone = { belowZone: force.belowZone, inZone: force.promotions, aboveZone: force.aboveZone };
  const rows = GRADES.map((name, grade) => {
    const boards = boardsInto(corps, grade);
    return { grade: name, boards, ...boardFigures(force, boards) };
  }).filter(({ pool }) => pool !== undefined);
  return tabulate(rows, {
    title: `Boards in ${yearName(planned, 1)}`,
    note: `Opportunity is all selections over those eligible in the zone.${zoned ? "" : " All selections are in the zone."} Below MAJ the rate is fixed, and the number is what it should give.`,
    columns: [
      { key: "grade", heading: "To" },
      { key: "pool", heading: "Eligible", format },
      zoned &&
        ZONE_HEADINGS.map((zone) => ({
          ...zone,
          format,
          detail: true,
          value: ({ boards }) => sum(boards, (index) => byZone[zone.key][index]),
        })),
      { key: "selected", heading: "Select", format },
      { key: "opportunity", heading: "Opportunity", format: WHOLE_PERCENT },
    ],
  });
}

function floorsTable(planned: Planned): Table {
  const { corps, whole } = planned.model;
  const force = missionOf(planned);
  const boardAt = new Map(corps.boards.map(({ aoc, grade }, index) => [rowOf(aoc, grade), index]));
  const figuresOf = (aoc: number, grade: number): BoardFigures => {
    const index = boardAt.get(rowOf(aoc, grade));
    if (index === undefined) return {};
    const off = whole && isOffBand(corps.boards[index], selectedBy(force, index), force.boardPools[index]);
    return { ...boardFigures(force, [index]), look: off ? "attention" : undefined };
  };
  const aocs = asListed(corps);
  const shaded = aocs.some((aoc) => FIELD_GRADES.some((grade) => figuresOf(aoc, grade).look));
  return tabulate(aocs, {
    title: "Selections by AOC (board floors)",
    note: `The number that each board should select from each AOC, in all zones.${shaded ? " Yellow is outside the AOC's band of opportunity. Officers are whole, so that is allowed by less than one officer, or by more if a commitment comes first." : ""}`,
    columns: [
      { key: "aoc", heading: "AOC", value: (aoc) => corps.specialties[aoc].code },
      fieldGradeColumns(countsOf(planned), "floor", figuresOf),
    ],
  });
}

/** Three columns for each field grade. `noun` names its selections. */
function fieldGradeColumns<Row>(
  counts: NumberFormat,
  noun: string,
  figuresOf: (row: Row, grade: number) => BoardFigures,
): ColumnOf<Row>[] {
  return FIELD_GRADES.flatMap((grade) => {
    const column = (of: "pool" | "selected" | "opportunity", heading: string, format: NumberFormat) => ({
      key: `${of}.${GRADES[grade]}`,
      heading,
      format,
      value: (row: Row) => figuresOf(row, grade)[of],
      look: (row: Row) => figuresOf(row, grade).look,
    });
    return [
      column("pool", `Eligible for ${GRADES[grade]}`, counts),
      column("selected", `${GRADES[grade]} ${noun}`, counts),
      column("opportunity", "Opportunity", WHOLE_PERCENT),
    ];
  });
}

function seatsTable(planned: Planned): Table {
  const { corps, whole } = planned.model;
  const force = missionOf(planned);
  const format = countsOf(planned);
  const rows = corps.transfers.map((transfer, index) => {
    const count = force.transfers[index];
    const pool = force.transferPools[index];
    return { ...transfer, count, pool, off: whole && isOffBand(transfer, count, pool) };
  });
  return tabulate(namedInOrder(corps, rows), {
    title: "Training seats",
    note: rows.some(({ off }) => off)
      ? "Shaded: too few are eligible for whole seats to keep to the band of shares, so this is the nearest."
      : undefined,
    row: ({ off }) => ({ look: off ? "attention" : undefined }),
    columns: [
      { key: "aoc", heading: "From", total: "Total" },
      { key: "to", heading: "Into", value: ({ to }) => corps.specialties[to].code },
      { key: "grade", heading: "Grade" },
      { key: "year", heading: "Year of service", format: YEAR },
      { key: "pool", heading: "Eligible", format },
      { key: "count", heading: "Seats", format, total: totalOf(force.transfers) },
    ],
  });
}

function releasesTable(planned: Planned): Table {
  const force = missionOf(planned);
  return tabulate(cellsJson(planned.model.corps, force.separations), {
    title: `Releases at the end of ${yearName(planned, 1)}`,
    columns: [
      { key: "aoc", heading: "AOC", total: "Total" },
      { key: "grade", heading: "Grade" },
      { key: "year", heading: "Year of service", format: YEAR },
      { key: "count", heading: "Release", format: countsOf(planned), total: releasedIn(force) },
    ],
  });
}

function promotionPlan(planned: Planned): Table {
  const { corps, scenarios } = planned.model;
  const [{ years, tail }] = planned.paths;
  const basis = scenarios.length > 1 ? ` They are for ${shownScenario(planned)}.` : "";
  const rows = [...years, ...tail]
    .slice(0, PROMOTION_PLAN_YEARS)
    .map(({ force }, index) => ({ year: yearName(planned, index + 1), force }));
  const figuresOf = ({ force }: { force: Force }, grade: number) => boardFigures(force, boardsInto(corps, grade));
  return tabulate(rows, {
    title: "Five-year promotion plan",
    note: `Years after the first are expected numbers, to be planned again each year.${basis}`,
    columns: [{ key: "year", heading: "Year" }, fieldGradeColumns(WHOLE, "selections", figuresOf)],
  });
}

function committedSentence({ model: { commitments, years } }: Planned): string | undefined {
  const nouns = {
    Hire: "committed hires",
    Promote: "approved promotions",
    Lose: "known losses",
    Award: "committed awards",
  };
  const counts = Object.entries(nouns).flatMap(([what, noun]) => {
    const count = sum(commitments, (each) =>
      each.what === what && !isFirm(each) && each.planYear <= years ? each.count : 0,
    );
    return count > 0 ? `${noun} (${count})` : [];
  });
  return counts.length > 0 ? `The plan allows for ${listed(counts)}.` : undefined;
}

/** The tables that give next year's orders, and then those that follow the reasons. */
function missionTables(planned: Planned): Record<"orders" | "backup", MissionTable[]> {
  const { corps } = planned.model;
  const as = (kind: MissionTable["kind"], ...tables: Table[]) => tables.map((table) => ({ kind, table }));
  return {
    orders: [
      ...as(corps.sources ? "placements" : "hires", hiresTable(planned)),
      ...as("awards", ...awardTables(planned)),
      ...as("other", ...classTables(planned)),
      ...as("boards", boardsTable(planned)),
      ...as("floors", floorsTable(planned)),
      ...(corps.transfers.length > 0 ? as("seats", seatsTable(planned)) : []),
      ...(releasedIn(missionOf(planned)) > 1e-6 ? as("releases", releasesTable(planned)) : []),
    ],
    backup: [...as("other", promotionPlan(planned)), ...(corps.sources ? as("hires", entriesTable(planned)) : [])],
  };
}

/** The mission for its result's record, by which a number typed over OFM Mission is noticed. */
export function recordedMission(planned: Planned): RecordedPlan {
  const { orders, backup } = missionTables(planned);
  const written = writtenMission(missionGridOf(planned), [...orders, ...backup]);
  return { ...recordedPlan(planned.model.corps, missionOf(planned)), inventory: [], written };
}

/** `outcome` is the sentence that says what the mission leads to. */
export function missionSheet(planned: Planned, outcome: string): Sheet {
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
    main: `${outcome} ${AVERAGES}`,
    price: planned.price,
    releases: laterReleasesSentence(planned),
    ceilings: strengthRulesSentence(planned, isCorpsWide),
    nearest: offBandSentences(planned),
    thin: thinSentence(planned),
    delayed: delayedSentences(startOf(planned), delayedIn(planned)),
    cost: costSentence(planned),
    futures: scenariosSentence(planned),
    committed: committedSentence(planned),
    closest: shortfallSentences(planned),
    warnings: [...breachWarnings(planned, PROMOTION_PLAN_YEARS), ...studentWarnings(startOf(planned))].join(" "),
    split: splitSentence(startOf(planned)),
  });
  const grid = missionGridOf(planned);
  const { orders, backup } = missionTables(planned);
  for (const each of orders) page.table(withOverruledMarked(grid, each));
  if (model.separations.length > 0 && !orders.some(({ kind }) => kind === "releases")) {
    page.paragraph("Nobody is released.");
    page.gap();
  }
  const reasons = reasonSentences(planned);
  const noReason = model.pipeline.some(({ length }) => length > 0)
    ? "Apart from the size of the class that is already in school, none differs by much."
    : "None differs by much.";
  page.section("Why these differ from the long run");
  for (const reason of reasons.length > 0 ? reasons : [noReason]) page.paragraph(reason);
  page.gap();
  for (const each of backup) page.table(withOverruledMarked(grid, each));
  page.paragraph(HOW_TO_OVERRULE, "note");
  return page.finish();
}
