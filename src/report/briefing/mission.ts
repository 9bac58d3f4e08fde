import { sum } from "d3-array";
import type { Reason } from "../../analysis/transition/reasons.ts";
import { opportunitiesOf } from "../../analysis/transition/smoothing.ts";
import { asListed } from "../../model/corps.ts";
import { GOALS, GRADES, type Goal } from "../../model/grades.ts";
import { listed } from "../../model/listed.ts";
import { selectedBy } from "../../model/projection.ts";
import type { Figure } from "../../workbook/figure.ts";
import { GREY, PALETTE } from "../chart.ts";
import { NEAR_YEARS } from "../forecast/findings.ts";
import { hiresToday, selectedFor } from "../outlook/tables.ts";
import { FIELD_GRADES, totalOf } from "../plan/decisions.ts";
import type { Table } from "../table.ts";
import { awardSentences, awardsOf } from "../transition/classes.ts";
import { askSentences } from "../transition/hires.ts";
import { laterReleasesSentence, missionSentence } from "../transition/mission.ts";
import { asksOf, missionOf, releasedIn, showsAsks, yearName, type Planned } from "../transition/planned.ts";
import { plainReason, reasonSentences } from "../transition/reasons.ts";
import { counted, figure, joined, officersOf, said } from "../words.ts";
import { MOST_ROWS, abridged, actionsTable, shortLabel } from "./exhibits.ts";
import type { Part } from "./part.ts";

// The mission against this year's, with the reason for each large change.

const MOST_TOLD = 3;

/** A change is large if it reaches `officers`, and also either a `share` of the old number or `many` officers. */
const LARGE = { officers: 1.999, share: 0.1, many: 4.999 };

/** The hires that the mission is set against: this year's, or else the long run's. */
function hiresBefore({ model: { corps, scenarios } }: Planned) {
  return hiresToday(corps) === undefined
    ? { heading: "Long-run hires", hires: scenarios[0].steady.hires, isToday: false }
    : { heading: "Hires this year", hires: corps.entries.map(({ current }) => current), isToday: true };
}

/** "approve 106 hires and 77 field-grade promotions for FY28" */
export function decisionOf(planned: Planned): string {
  const force = missionOf(planned);
  const awards = sum(awardsOf(planned), ({ count, differsFromHires }) => (differsFromHires ? count : 0));
  const promotions = sum(FIELD_GRADES, (grade) => selectedFor(planned.model.corps, force, grade));
  const ifAny = (count: number, noun: string) => count >= 0.5 && counted(Math.round(count), noun);
  const asked = said(
    counted(Math.round(totalOf(force.hires)), "hire"),
    ifAny(awards, "award"),
    ifAny(promotions, "field-grade promotion"),
    ifAny(releasedIn(force), "release"),
  );
  return `approve ${listed(asked)} for ${yearName(planned, 1)}`;
}

/** Some of the mission's numbers together. */
interface Change {
  /** The AOC whose hires these are, or else the grade that a board selects for. */
  readonly aoc?: number;
  readonly grade?: Goal;
  /** "PT hires" */
  readonly subject: string;
  /** This year's number. None if it is not entered. */
  readonly from?: number;
  readonly to: number;
  readonly longRun: number;
  readonly reasons: readonly Reason[];
}

function changesOf(planned: Planned): Change[] {
  const { corps, scenarios } = planned.model;
  const [{ steady }] = scenarios;
  const force = missionOf(planned);
  const reasonsFor = (kind: Reason["of"], indexes: readonly number[]) =>
    planned.reasons.filter(({ of, indexes: [index] }) => of === kind && indexes.includes(index));
  const { isToday } = hiresBefore(planned);
  const hires = asListed(corps).map((aoc) => {
    const own = [...corps.entries.keys()].filter((index) => corps.entries[index].aoc === aoc);
    return {
      aoc,
      subject: `${corps.specialties[aoc].code} hires`,
      from: isToday ? sum(own, (index) => corps.entries[index].current) : undefined,
      to: sum(own, (index) => force.hires[index]),
      longRun: sum(own, (index) => steady.hires[index]),
      reasons: reasonsFor("hires", own),
    };
  });
  const opportunities = opportunitiesOf(corps, steady);
  const boards = FIELD_GRADES.flatMap((grade) => {
    const own = [...corps.boards.keys()].filter((at) => corps.boards[at].grade === grade && force.boardPools[at] > 0);
    if (own.some((index) => corps.boards[index].current === undefined)) return [];
    return {
      grade: GRADES[grade] as Goal,
      subject: `Selections for ${GRADES[grade]}`,
      from: sum(own, (index) => (corps.boards[index].current ?? 0) * force.boardPools[index]),
      to: sum(own, (index) => selectedBy(force, index)),
      longRun: sum(own, (index) => opportunities[index] * force.boardPools[index]),
      reasons: reasonsFor("promotions", own),
    };
  });
  return [...hires, ...boards];
}

const sizeOf = ({ from, to, longRun }: Change): number => Math.abs(Math.round(to) - Math.round(from ?? longRun));

const isLarge = (change: Change): boolean =>
  sizeOf(change) >= Math.max(LARGE.officers, Math.min(LARGE.many, LARGE.share * (change.from ?? change.longRun)));

/** What this year's number would leave of next year's strength, if the change makes up for that. */
function gapReason(planned: Planned, { grade = "Company", from, to }: Change): string | undefined {
  if (from === undefined) return undefined;
  const { achieved, target } = planned.paths[0].years[0].goals[GOALS.indexOf(grade)];
  const otherwise = achieved - target - (to - from);
  if (Math.sign(to - from) * otherwise > -1) return undefined;
  const further = (achieved - target) * Math.sign(otherwise) >= 0.5 ? "further " : "";
  return `Otherwise ${officersOf(grade)} would be ${further}${otherwise > 0 ? "over" : "under"} strength in ${yearName(planned, 1)}.`;
}

/**
 * The plan's reasons say why a number is not the long run's. One of them explains a change from this year only if it
 * pulls the same way. Otherwise the change is a step toward the long run.
 */
function changeSentences(planned: Planned, change: Change): string {
  const { grade, subject, from, to, longRun, reasons } = change;
  const way = Math.sign(to - (from ?? longRun));
  const pull = ({ planned: count, steady }: Reason) => way * (count - steady);
  const pulling = reasons.filter((reason) => pull(reason) > 0).sort((a, b) => pull(b) - pull(a));
  const isPast = way * (to - longRun) >= 1;
  const need = grade
    ? `At the long-run rate they would be ${figure(longRun, 0)}.`
    : `The long run needs ${figure(longRun, 0)} a year.`;
  const why = said(
    ...(isPast ? pulling.map((reason) => plainReason(planned, reason)) : []),
    (isPast || grade) && gapReason(planned, change),
    from !== undefined && need,
  );
  const before =
    from === undefined
      ? `${way > 0 ? "above" : "below"} the long run's ${figure(longRun, 0)}`
      : `${way > 0 ? "up" : "down"} from ${figure(from, 0)}${grade ? " at this year's rate" : ""}`;
  return joined(`${subject} are ${figure(to, 0)}, ${before}.`, why.at(0));
}

/** Why one AOC's hires change. Nothing if they change little. */
export function hiresChangeSentence(planned: Planned, aoc: number): string | undefined {
  const change = changesOf(planned).find((each) => each.aoc === aoc && isLarge(each));
  return change && changeSentences(planned, change);
}

function hiresFigure(planned: Planned, table: Table): Figure {
  const rows = table.rows.filter(({ aoc }) => aoc !== undefined);
  const { heading, isToday } = hiresBefore(planned);
  const countsIn = (key: string) => rows.map(({ values }) => Math.round(Number(values[key])));
  const before = countsIn("before");
  const hires = countsIn("hires");
  const year = yearName(planned, 1);
  return {
    title: rows.length < planned.model.corps.specialties.length ? "Hires in the AOCs that differ most" : "Hires by AOC",
    description: `${heading}, and then in ${year}: ${rows.map(({ aoc }, at) => `${aoc} ${before[at]} and ${hires[at]}`).join("; ")}.`,
    categoryTitle: "",
    valueTitle: "Hires",
    categories: rows.map(({ aoc = "" }) => shortLabel(aoc)),
    columns: [
      { name: isToday ? "This year" : "Long run", color: GREY, values: before },
      { name: year, color: PALETTE[0], values: hires },
    ],
    lines: [],
    format: "#,##0",
  };
}

/** A row for every AOC, and then the corps'. */
export const missionTable = (planned: Planned): Table =>
  actionsTable(planned.model.corps, missionOf(planned), {
    asks: showsAsks(planned) ? asksOf(planned) : undefined,
    before: hiresBefore(planned),
  });

function hiresSentence(planned: Planned): string {
  const { hires: others, isToday } = hiresBefore(planned);
  const before = Math.round(sum(others));
  const hires = Math.round(totalOf(missionOf(planned).hires));
  const [less, same, more] = isToday ? ["down from", "the same as", "up from"] : ["below", "the same as", "above"];
  const against = hires === before ? same : hires < before ? less : more;
  const { scenarios } = planned.model;
  const future = scenarios.length > 1 ? ` under "${scenarios[0].name}"` : "";
  const other = isToday ? `this year's ${figure(before, 0)}` : `the long run's ${figure(before, 0)} a year${future}`;
  return `In ${yearName(planned, 1)}, hire ${counted(hires, "officer")}, ${against} ${other}.`;
}

/** Next year's number can mislead, since the plan counts on other numbers after it. */
function laterHiresSentence(planned: Planned): string | undefined {
  const later = planned.paths[0].years.slice(1, NEAR_YEARS).map(({ force }) => Math.round(totalOf(force.hires)));
  if (later.length === 0 || planned.paths.length > 1) return undefined;
  const counts = [...new Set([Math.min(...later), Math.max(...later)])].map((count) => figure(count, 0));
  return `Through ${yearName(planned, 1 + later.length)}, the plan then hires ${counts.join(" to ")} a year.`;
}

/** Drafted hires are averages of past years, and a reader will add up the column. */
function roundingSentence({ rows }: Table, heading: string): string | false {
  const counts = rows.map(({ values }) => Math.round(Number(values.before)));
  return sum(counts.slice(0, -1)) !== counts.at(-1) && `${heading} are rounded, so they do not add to their total.`;
}

export function missionPart(planned: Planned): Part {
  const large = changesOf(planned)
    .filter(isLarge)
    .sort((a, b) => sizeOf(b) - sizeOf(a));
  const reasons = large.map((change) => changeSentences(planned, change));
  const untold = large.length - MOST_TOLD;
  const table = abridged(missionTable(planned), MOST_ROWS);
  const released = releasedIn(missionOf(planned));
  return {
    heading: `The ${yearName(planned, 1)} mission`,
    finding: hiresSentence(planned),
    text: said(
      ...reasons.slice(0, MOST_TOLD),
      large.length === 0 && "No AOC's hires differ by much.",
      joined(
        ...askSentences(planned),
        ...awardSentences(planned),
        released >= 0.5 && `Release ${counted(Math.round(released), "officer")} in ${yearName(planned, 1)}.`,
        laterHiresSentence(planned),
        laterReleasesSentence(planned),
        roundingSentence(table, hiresBefore(planned).heading),
      ),
    ),
    table,
    figures: [hiresFigure(planned, table)],
    notes: said(
      `The numbers are on OFM Mission, and those of later years on OFM Outlook. ${missionSentence(planned)}`,
      planned.price,
      untold > 0 && `The other large changes: ${joined(...reasons.slice(MOST_TOLD))}`,
      planned.reasons.length > 0 && `Against the long run: ${joined(...reasonSentences(planned))}`,
    ),
  };
}
