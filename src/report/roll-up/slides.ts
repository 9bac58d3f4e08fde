import { least } from "d3-array";
import { listed } from "../../model/listed.ts";
import type { Figure } from "../../workbook/figure.ts";
import type { Deck, Slide, SlideTable } from "../../workbook/slides/deck.ts";
import { BAND_COLOR, PALETTE, overAndUnder } from "../chart.ts";
import { FILL_SHADES } from "../plan/fill.ts";
import type { Stamp } from "../report.ts";
import { ROLL_UP } from "../share/contents.ts";
import { WHOLE_PERCENT, asText, show, type Table, type TableRow } from "../table.ts";
import { capitalised, counted, figure, fy, joined, money, officersOf, said } from "../words.ts";
import { BANDS, bandName, type Rolled, type Unread } from "./tables.ts";

// The roll-up for the Surgeon General. Every number is read from the tables of its sheet, so the two agree.

export interface RolledUp {
  readonly all: readonly Rolled[];
  readonly unread: readonly Unread[];
  /** For the analyst, so they go in the notes. */
  readonly warnings: readonly string[];
  readonly stamp: Stamp;
  readonly strength: Table;
  readonly training?: Table;
  readonly mission: Table;
  readonly cost: Table;
  /** None unless some corps' officers on hand are known. */
  readonly ahead?: { readonly fillByGrade: Table; readonly gapsByGrade: Table; readonly fillByYear: Table };
}

const totalRow = ({ rows }: Table): TableRow => rows[rows.length - 1];
const numberIn = ({ values }: TableRow, key: string): number => Number(values[key]);
const nameIn = ({ values }: TableRow): string => String(values.name).replace(/ \*$/, "");
const whole = (row: TableRow, key: string): string => figure(numberIn(row, key), 0);
const percent = (row: TableRow, key: string): string => show(numberIn(row, key), WHOLE_PERCENT);

/** The corps that have a figure in the column. */
const corpsWith = ({ rows }: Table, key: string): TableRow[] =>
  rows.slice(0, -1).filter(({ values }) => values[key] !== undefined);

/** Some of a table's columns, after the corps' names. A column with no figure is left out. */
function slideTable(table: Table, description: string, keys = table.columns.map(({ key }) => key)): SlideTable {
  const kept = table.columns.filter(
    ({ key }) => key === "name" || (keys.includes(key) && corpsWith(table, key).length > 0),
  );
  const { columns, cells } = asText({ ...table, columns: kept });
  const rows = table.rows.map((row) => cells(row).map(({ text, look }) => ({ text, look: look ?? row.look })));
  return { description, columns, rows };
}

const sourceOf = (...tables: readonly Table[]): string[] => [
  `Source: ${listed(tables.map(({ title }) => `"${title}"`))} on the sheet ${ROLL_UP}.`,
  ...tables.flatMap(({ note }) => note ?? []),
];

function gapsFigure(title: string, categories: readonly string[], gaps: readonly number[]): Figure {
  const bars = overAndUnder(gaps.map(Math.round));
  return {
    title,
    categoryTitle: "",
    valueTitle: "Officers",
    categories,
    lines: [],
    format: "+#,##0;-#,##0;0",
    ...bars,
  };
}

/** "The 3 corps", or the one's name, with the verb that agrees. */
function subject(rows: readonly TableRow[], singular: string, plural: string): string {
  return rows.length === 1 ? `${nameIn(rows[0])} ${singular}` : `The ${rows.length} corps ${plural}`;
}

function todaySlide({ strength, training }: RolledUp): Slide {
  const key = "difference.today";
  const rows = corpsWith(strength, key);
  const worst = least(rows, (row) => numberIn(row, key)) ?? rows[0];
  const short = -Math.round(numberIn(worst, key));
  const others = rows.filter((row) => row !== worst && Math.round(numberIn(row, key)) < 0).map(nameIn);
  return {
    title:
      short > 0
        ? `${nameIn(worst)} ${others.length > 0 ? "has the largest shortage today, at" : "is short today by"} ${counted(short, "officer")}`
        : "No corps has fewer officers than positions today",
    text: said(
      others.length > 0 && `${listed(others, 6)} ${others.length > 1 ? "are" : "is"} short as well.`,
      training &&
        numberIn(totalRow(training), "unfilled") >= 1 &&
        `These totals count ${whole(totalRow(training), "trainees")} officers in training. AOCs lack ${whole(totalRow(training), "unfilled")} trained officers for their own positions.`,
    ),
    table: slideTable(strength, "Each corps' positions, officers on hand and fill today.", [
      "positions",
      "onHand",
      "fill.today",
    ]),
    figures: [
      gapsFigure(
        "Officers over or short today",
        rows.map(nameIn),
        rows.map((row) => numberIn(row, key)),
      ),
    ],
    notes: sourceOf(strength, ...(training ? [training] : [])),
  };
}

function gradesSlide({ fillByGrade, gapsByGrade }: NonNullable<RolledUp["ahead"]>): Slide {
  const total = totalRow(gapsByGrade);
  const gaps = BANDS.map((band) => ({ band, gap: numberIn(total, band) }));
  const worst = least(gaps, ({ gap }) => gap) ?? gaps[0];
  const cells = BANDS.flatMap((band) => corpsWith(fillByGrade, band).map((row) => ({ row, band })));
  const lowest = least(cells, ({ row, band }) => numberIn(row, band));
  return {
    title:
      worst.gap < 0
        ? `${capitalised(officersOf(worst.band))} are the largest shortage by grade, at ${figure(-worst.gap, 0)} in all`
        : "In total, every grade has the officers for its positions",
    text: said(
      lowest?.row.looks?.[lowest.band] &&
        numberIn(lowest.row, lowest.band) < 1 &&
        `The lowest fill is ${percent(lowest.row, lowest.band)}, for ${officersOf(lowest.band)} in ${nameIn(lowest.row)}.`,
      FILL_SHADES,
    ),
    table: slideTable(fillByGrade, "Today's officers as a percentage of positions, by corps and grade."),
    figures: [
      gapsFigure(
        "Officers over or short today, in all",
        BANDS.map(bandName),
        gaps.map(({ gap }) => gap),
      ),
    ],
    notes: sourceOf(fillByGrade, gapsByGrade),
  };
}

function missionYears({ all }: RolledUp): string {
  const years = new Set(all.flatMap(({ planned }) => (planned ? fy(planned.fiscalYear + 1) : [])));
  return years.size === 1 ? `in ${[...years][0]}` : "next year";
}

function selectionsSentence({ mission }: RolledUp): string {
  const counts = (["MAJ", "LTC", "COL"] as const).map(
    (grade) => `${whole(totalRow(mission), `selected.${grade}`)} for ${grade}`,
  );
  return `Boards select ${listed(counts)}.`;
}

function costSentence({ cost, ahead }: RolledUp, when: string): string | undefined {
  const key = ahead ? "nextYear" : "steady";
  const rows = corpsWith(cost, key);
  if (rows.length === 0) return undefined;
  const whose =
    rows.length === cost.rows.length - 1 ? "The force costs" : `The officers of ${listed(rows.map(nameIn), 4)} cost`;
  return `${whose} ${money(numberIn(totalRow(cost), key))} ${when}.`;
}

function missionSlide(rolledUp: RolledUp): Slide {
  const { mission, cost, ahead } = rolledUp;
  const rows = corpsWith(mission, ahead ? "hires" : "steadyHires");
  const trace = (key: string, name: string, color: string) => ({
    name,
    color,
    values: rows.map((row) => Math.round(numberIn(row, key))),
  });
  const when = missionYears(rolledUp);
  const key = ahead ? "hires" : "steadyHires";
  const most = least(rows, (row) => -numberIn(row, key)) ?? rows[0];
  const share = rows.length > 1 ? `, and ${nameIn(most)} takes ${whole(most, key)} of them` : "";
  const hires = whole(totalRow(mission), key);
  return {
    title: ahead ? `The mission ${when} is ${hires} hires${share}` : `The long run takes ${hires} hires a year${share}`,
    text: said(
      ahead &&
        "Long-run hires are what keeps a corps at strength once it is there. The mission starts from today's force.",
    ),
    table: slideTable(mission, "Each corps' hires and selections for promotion."),
    figures: [
      {
        title: "Hires by corps",
        categoryTitle: "",
        valueTitle: "Hires a year",
        categories: rows.map(nameIn),
        columns: [
          ...(ahead ? [trace("hires", "Mission", PALETTE[0])] : []),
          trace("steadyHires", "Long run", ahead ? BAND_COLOR : PALETTE[0]),
        ],
        lines: [],
      },
    ],
    notes: sourceOf(mission, cost),
  };
}

/** For each corps that is short in some year: when it is lowest, and when it recovers. The lowest comes first. */
function shortSpells(fillByYear: Table) {
  const spells = fillByYear.rows.slice(0, -1).flatMap((row) => {
    const years = fillByYear.columns.slice(1).filter(({ key }) => row.values[key] !== undefined);
    const short = years.filter(({ key }) => row.looks?.[key] && numberIn(row, key) < 1);
    const lowest = least(short, ({ key }) => numberIn(row, key));
    const recovers = years.at(years.indexOf(short[short.length - 1]) + 1)?.heading;
    return lowest ? [{ row, lowest, recovers, last: years[years.length - 1].heading }] : [];
  });
  return spells.sort((a, b) => numberIn(a.row, a.lowest.key) - numberIn(b.row, b.lowest.key));
}

function outlookFinding(fillByYear: Table): string {
  const spells = shortSpells(fillByYear);
  const lasting = spells.filter(({ recovers }) => recovers === undefined);
  if (spells.length === 0) return "Under these plans no corps is expected to fall short in total";
  if (lasting.length === 0) {
    const latest = fillByYear.columns.findLast(({ heading }) => spells.some(({ recovers }) => recovers === heading));
    return `Under these plans every corps is expected to be at strength from ${latest?.heading}`;
  }
  const who = lasting.length > 2 ? `${lasting.length} corps` : listed(lasting.map(({ row }) => nameIn(row)));
  const when = lasting.every(({ last }) => last === lasting[0].last) ? `in ${lasting[0].last}` : "in their last years";
  return `Under these plans ${who} ${lasting.length > 1 ? "are" : "is"} expected to be short ${when}`;
}

function outlookSlide(fillByYear: Table): Slide {
  const lows = shortSpells(fillByYear).map(
    ({ row, lowest }) => `${nameIn(row)} is lowest in ${lowest.heading}, at ${percent(row, lowest.key)}.`,
  );
  return {
    title: outlookFinding(fillByYear),
    text: said(
      joined(...lows.slice(0, 3)),
      `These are expected officers against positions, in all grades together. ${FILL_SHADES}`,
    ),
    table: slideTable(fillByYear, "Expected officers as a percentage of positions, by corps and fiscal year."),
    notes: [...sourceOf(fillByYear), "Each corps' own briefing has its grades, its AOCs and the chance of a shortage."],
  };
}

/** What makes a total untrustworthy, in plain words. */
function warningOf({ all, unread }: RolledUp): string | undefined {
  const names = (is: (corps: Rolled, at: number) => boolean) =>
    listed([...new Set(all.filter(is).map(({ name }) => name))], 4);
  const inDoubt = names((each) => each.inDoubt);
  const twice = names(({ name }, at) => all.findIndex((other) => other.name === name) < at);
  const unmet = names(({ feasible }) => !feasible);
  const unknown = all.some(({ planned }) => planned) && names(({ planned }) => !planned);
  const years = new Set(all.flatMap(({ planned }) => planned?.fiscalYear ?? []));
  const sentences = joined(
    inDoubt && `Do not rely on the numbers for ${inDoubt}: the rosters behind them are in doubt.`,
    unread.length > 0 &&
      `${counted(unread.length, "corps is", "corps are")} missing from every total, for data that could not be read.`,
    twice && `The totals count ${twice} more than once.`,
    unknown && `These slides leave out ${unknown}, whose officers on hand are not known.`,
    unmet && `* No plan for ${unmet} keeps every rule in the long run, so the closest is shown.`,
    years.size > 1 && "The missions are for different fiscal years.",
  );
  return sentences || undefined;
}

function summarySlide(rolledUp: RolledUp, findings: readonly string[]): Slide {
  const { strength, mission, ahead, warnings } = rolledUp;
  const when = missionYears(rolledUp);
  const frame = { warning: warningOf(rolledUp), notes: [...sourceOf(strength, mission), ...warnings] };
  const total = totalRow(strength);
  const corps = corpsWith(strength, "positions");
  if (!ahead) {
    return {
      title: `${subject(corps, "needs", "need")} ${whole(totalRow(mission), "steadyHires")} hires a year in the long run`,
      text: said(
        `That keeps ${whole(total, "planned")} officers for ${whole(total, "positions")} positions.`,
        costSentence(rolledUp, "a year in the long run"),
        "There is no mission for next year, since the officers on hand are not known.",
      ),
      ...frame,
    };
  }
  return {
    title: `${subject(corps, "plans", "plan")} to hire ${whole(totalRow(mission), "hires")} officers ${when}`,
    text: said(
      `Today there are ${whole(total, "onHand")} officers for ${whole(total, "positions")} positions, a fill of ${percent(total, "fill.today")}.`,
      ...findings.map((finding) => `${finding}.`),
      joined(selectionsSentence(rolledUp), costSentence(rolledUp, when)),
    ),
    ...frame,
  };
}

export function rollUpDeck(rolledUp: RolledUp): Deck {
  const { ahead, stamp } = rolledUp;
  const today = ahead ? [todaySlide(rolledUp), gradesSlide(ahead)] : [];
  const outlook = ahead ? [outlookSlide(ahead.fillByYear)] : [];
  const findings = [...today, ...outlook].map(({ title }) => title);
  return {
    slides: [summarySlide(rolledUp, findings), ...today, missionSlide(rolledUp), ...outlook],
    marking: stamp.marking,
    footer: joined(`Made ${stamp.when.slice(0, 10)} by Objective Force.`, stamp.caveat),
  };
}
