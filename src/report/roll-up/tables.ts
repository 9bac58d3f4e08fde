import { range, sort, sum } from "d3-array";
import { goalTarget, hasTraining, type Corps } from "../../model/corps.ts";
import { costOf } from "../../model/cost.ts";
import { GRADES, type Goal } from "../../model/grades.ts";
import { listed } from "../../model/listed.ts";
import { selectedBy, type Force } from "../../model/projection.ts";
import { corpsIn } from "../../model/years-ahead.ts";
import { overFutures } from "../forecast/expected.ts";
import { FIELD_GRADES, totalOf } from "../plan/decisions.ts";
import { SHADES, fillLook, fillOf, overOrUnder, standing, type Standing } from "../plan/fill.ts";
import type { SolveJson } from "../plan/plan.ts";
import { MILLIONS, WHOLE, WHOLE_PERCENT, signed, tabulate, type Column, type ColumnOf, type Table } from "../table.ts";
import { awardsDiffer, awardsOf } from "../transition/classes.ts";
import { ASK_HEADING, asksOf, missionOf, showsAsks, yearName, type Planned } from "../transition/planned.ts";
import { fy } from "../words.ts";

// Several corps side by side, and in total.

export interface Rolled {
  readonly name: string;
  readonly corps: Corps;
  /** The steady force, or the closest plan's if `feasible` is false. */
  readonly force: Force;
  readonly feasible: boolean;
  /** The transition plan, if the corps' officers on hand are known. */
  readonly planned?: Planned;
  readonly warnings: readonly string[];
  /** The rosters behind its rates are in doubt. */
  readonly inDoubt: boolean;
  /** Solve's JSON for this corps. */
  readonly json: SolveJson & { readonly rosterDoubt?: string };
}

export interface Unread {
  readonly name: string;
  readonly error: string;
}

type Measure = (corps: Rolled) => number | undefined;

/** A column of some measure of each corps. */
type MeasureColumn = Column & { readonly of: Measure };

/** One corps, or all of them for the total. */
interface Group {
  readonly name: string;
  readonly members: readonly Rolled[];
  readonly look?: "total";
}

interface Summed {
  readonly title: string;
  readonly measures: readonly MeasureColumn[];
  /** What a corps that has no figure is missing. */
  readonly lacks: string;
  /** Further columns, which are not sums. */
  readonly more?: readonly ColumnOf<Group>[];
}

export const positionsIn = ({ corps }: Rolled) => goalTarget(corps, "Total");
export const onHandOf = ({ planned }: Rolled) => planned && sum(planned.model.onHand.inventory);
const plannedIn = ({ force }: Rolled) => sum(force.strength);

/** A star marks a corps that has no plan within its rules. */
const labelOf = ({ name, feasible }: Rolled): string => (feasible ? name : `${name} *`);

const groupsOf = (all: readonly Rolled[], total = "Total"): Group[] => [
  ...all.map((each) => ({ name: labelOf(each), members: [each] })),
  { name: total, members: all, look: "total" },
];

/** A total is of the corps that have the figure, and the note says which do not. */
function summedTable(all: readonly Rolled[], { title, measures, lacks, more = [] }: Summed): Table {
  const lacking = all.filter((each) => measures.some(({ of }) => of(each) === undefined)).map(({ name }) => name);
  return tabulate(groupsOf(all, lacking.length > 0 ? "Total, of those known" : "Total"), {
    title,
    note:
      lacking.length > 0 ? `Blank, and left out of the total, for want of ${lacks}: ${listed(lacking, 6)}.` : undefined,
    row: ({ look }) => ({ look }),
    columns: [
      { key: "name", heading: "Corps" },
      measures.map(({ of, ...column }) => ({
        ...column,
        value: ({ members }) => {
          const known = members.flatMap((each) => of(each) ?? []);
          return known.length > 0 ? totalOf(known) : undefined;
        },
      })),
      more,
    ],
  });
}

const WHEN = { today: "today", planned: "in the long run" };

/** Fill, and officers over or under, among the corps whose strength is known. */
function fillColumns(when: keyof typeof WHEN, of: Measure): ColumnOf<Group>[] {
  const standingOf = ({ members }: Group): Standing => {
    const known = members.filter((each) => of(each) !== undefined);
    return { officers: sum(known, of), positions: sum(known, positionsIn) };
  };
  const look = (group: Group) => fillLook(standingOf(group));
  return [
    {
      key: `fill.${when}`,
      heading: `Fill ${WHEN[when]}`,
      format: WHOLE_PERCENT,
      value: (group) => fillOf(standingOf(group)),
      look,
    },
    {
      key: `difference.${when}`,
      heading: `Over or under ${WHEN[when]}`,
      format: signed(WHOLE),
      detail: true,
      value: (group) => (standingOf(group).positions > 0 ? overOrUnder(standingOf(group)) : undefined),
      look,
    },
  ];
}

/** Today's positions that their own AOCs have no trained officer for. The corps' fill hides these. */
function unfilledIn({ corps, planned }: Rolled): number | undefined {
  if (!planned) return undefined;
  const standings = corps.specialties.map((_, aoc) => standing(corps, planned.model.onHand, "Total", aoc));
  return sum(standings, (each) => Math.max(0, -overOrUnder(each)));
}

/** None unless some corps has training. */
export function trainingTables(all: readonly Rolled[]): Table[] {
  if (!all.some(({ corps }) => hasTraining(corps))) return [];
  const table = summedTable(all, {
    title: "Trained officers and trainees today",
    lacks: "Actual Inventory",
    measures: [
      {
        key: "trained",
        heading: "Trained",
        format: WHOLE,
        of: ({ planned }) => planned && sum(planned.model.onHand.trained),
      },
      {
        key: "trainees",
        heading: "In training",
        format: WHOLE,
        of: ({ planned }) => planned && sum(planned.model.onHand.trainees),
      },
      { key: "unfilled", heading: "Short in their own AOCs", format: WHOLE, of: unfilledIn },
    ],
  });
  return [table];
}

export const strengthTable = (all: readonly Rolled[]): Table =>
  summedTable(all, {
    title: "Strength and fill",
    lacks: "Actual Inventory",
    measures: [
      { key: "positions", heading: "Positions", format: WHOLE, of: positionsIn },
      { key: "onHand", heading: "On hand", format: WHOLE, of: onHandOf },
      { key: "planned", heading: "Long run", format: WHOLE, of: plannedIn },
    ],
    more: [...fillColumns("today", onHandOf), ...fillColumns("planned", plannedIn)],
  });

export const askedBy = ({ planned }: Rolled) => planned && sum(asksOf(planned));
export const someAskForOther = (all: readonly Rolled[]) => all.some(({ planned }) => planned && showsAsks(planned));

export function missionTable(all: readonly Rolled[]): Table {
  const years = [...new Set(all.flatMap(({ planned }) => (planned ? yearName(planned, 1) : [])))].sort();
  const selected = (grade: number): MeasureColumn => ({
    key: `selected.${GRADES[grade]}`,
    heading: `Select for ${GRADES[grade]}`,
    format: WHOLE,
    of: ({ planned }) =>
      planned &&
      sum(planned.model.corps.boards, (board, at) => (board.grade === grade ? selectedBy(missionOf(planned), at) : 0)),
  });
  const awards: MeasureColumn = {
    key: "awards",
    heading: "Awards to make",
    format: WHOLE,
    of: ({ planned }) =>
      planned && sum(awardsOf(planned), ({ count, differsFromHires }) => (differsFromHires ? count : 0)),
  };
  return summedTable(all, {
    title: years.length > 0 ? `The mission for ${listed(years)}` : "The mission",
    lacks: "Actual Inventory",
    measures: [
      {
        key: "hires",
        heading: "Hire",
        format: WHOLE,
        of: ({ planned }) => planned && totalOf(missionOf(planned).hires),
      },
      ...(someAskForOther(all) ? [{ key: "ask", heading: ASK_HEADING, format: WHOLE, of: askedBy }] : []),
      ...FIELD_GRADES.map(selected),
      { key: "steadyHires", heading: "Long-run hires", format: WHOLE, of: ({ force }) => totalOf(force.hires) },
      ...(all.some(({ corps }) => corps.sources?.some(awardsDiffer)) ? [awards] : []),
    ],
  });
}

export const costTable = (all: readonly Rolled[]): Table =>
  summedTable(all, {
    title: "Cost a year",
    lacks: "costs or Actual Inventory",
    measures: [
      {
        key: "nextYear",
        heading: "Next year",
        format: MILLIONS,
        of: ({ planned }) => planned && costOf(planned.model.corps, missionOf(planned)),
      },
      { key: "steady", heading: "Long run", format: MILLIONS, of: ({ corps, force }) => costOf(corps, force) },
    ],
  });

/** One column of a heat map of fill. A corps that has no figure for it leaves the total blank as well. */
interface FillColumn {
  readonly key: string;
  readonly heading: string;
  readonly of: (planned: Planned) => Standing | undefined;
}

function fillTable(all: readonly Rolled[], title: string, note: string, fills: readonly FillColumn[]): Table {
  const known = all.filter(({ planned }) => planned);
  const columns = fills.map(({ key, heading, of }) => {
    const standingOf = ({ members }: Group): Standing => {
      const each = members.flatMap(({ planned }) => (planned && of(planned)) ?? []);
      const whole = each.length === members.length ? each : [];
      return { officers: sum(whole, ({ officers }) => officers), positions: sum(whole, ({ positions }) => positions) };
    };
    return { key, heading, standingOf, look: (group: Group) => fillLook(standingOf(group)) };
  });
  return tabulate(groupsOf(known, known.length < all.length ? "Total, of those known" : "Total"), {
    title,
    note,
    shades: SHADES,
    row: ({ look }) => ({ look }),
    columns: [
      { key: "name", heading: "Corps" },
      columns.map(({ standingOf, ...column }) => ({
        ...column,
        format: WHOLE_PERCENT,
        value: (group) => fillOf(standingOf(group)),
      })),
    ],
  });
}

export const BANDS = ["Company", "MAJ", "LTC", "COL"] as const;
export const bandName = (band: Goal): string => (band === "Company" ? "2LT to CPT" : band);

const todayIn = ({ model }: Planned, band: Goal): Standing => standing(model.corps, model.onHand, band);

export const fillByGradeTable = (all: readonly Rolled[]): Table =>
  fillTable(
    all,
    "Fill by grade today",
    "Officers on hand against positions.",
    BANDS.map((band) => ({ key: band, heading: bandName(band), of: (planned) => todayIn(planned, band) })),
  );

export const gapsByGradeTable = (all: readonly Rolled[]): Table =>
  summedTable(
    all.filter(({ planned }) => planned),
    {
      title: "Officers over or under by grade today",
      lacks: "Actual Inventory",
      measures: BANDS.map((band) => ({
        key: band,
        heading: bandName(band),
        format: signed(WHOLE),
        of: ({ planned }) => planned && Math.round(overOrUnder(todayIn(planned, band))),
      })),
    },
  );

/** A corps' expected strength against its positions at the end of a fiscal year, if its plan has that year. */
export function standingIn(planned: Planned, fiscalYear: number): Standing | undefined {
  const { corps, scenarios, years } = planned.model;
  const planYear = fiscalYear - planned.fiscalYear;
  if (planYear <= 0 || planYear > years) return planYear === 0 ? todayIn(planned, "Total") : undefined;
  return {
    officers: overFutures(scenarios, (at) => sum(planned.paths[at].years[planYear - 1].force.strength)),
    positions: overFutures(scenarios, (at) => goalTarget(corpsIn(corps, scenarios[at].rows, planYear), "Total")),
  };
}

/** The most years after today that the roll-up follows. */
const YEARS_AHEAD = 10;

/** Every fiscal year that some corps' plan has, from today on. */
export function fiscalYearsOf(all: readonly Rolled[]): number[] {
  const years = all.flatMap(({ planned }) =>
    planned ? range(planned.fiscalYear, planned.fiscalYear + Math.min(YEARS_AHEAD, planned.model.years) + 1) : [],
  );
  return sort(new Set(years));
}

export const fillByYearTable = (all: readonly Rolled[]): Table =>
  fillTable(
    all,
    "Fill by fiscal year",
    "Expected strength against positions at the end of each year, if each corps follows its plan.",
    fiscalYearsOf(all).map((year) => ({
      key: String(year),
      heading: fy(year),
      of: (planned) => standingIn(planned, year),
    })),
  );
