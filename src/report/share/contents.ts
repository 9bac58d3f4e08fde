import type { Cell, Sheet } from "../../workbook/sheet.ts";
import { Page } from "../page.ts";
import type { Stamp } from "../report.ts";

export const CONTENTS = "OFM Contents";
export const ROLL_UP = "OFM Roll-up";
/** Starts the name of an input sheet that was copied aside. */
export const BACKUP_PREFIX = "OFM Old ";

/** What each sheet says. One that is its job's only sheet may go by the job's summary. */
export const DESCRIPTIONS: Readonly<Record<string, string | undefined>> = {
  "OFM Rates": "Every continuation rate that the rosters give, with what it rests on.",
  "OFM Rates Summary": "What the rosters show of losses, boards and hires, and how far to trust it.",
  "OFM Rates Inventory": "The officers on the latest roster, by AOC, grade and year of service.",
  "OFM Outlook": "Start here. The years ahead: fill, hires, selections, strength, cost and the chance of a shortage.",
  "OFM Mission": "Next year's hires and selections in whole officers, and the reasons for them.",
  "OFM Pivot Data": "The plan's numbers by fiscal year, AOC and grade, as one table for a PivotTable.",
  "OFM Summary": "The objective force: the strength that the corps settles at in the long run.",
  "OFM Hires": "Hires a year in the long run.",
  "OFM Promotions": "Promotions a year in the long run, with each board's opportunity.",
  "OFM Transfers": "Officers a year who train into another AOC in the long run.",
  "OFM Inventory": "The objective force by AOC, grade and year of service.",
  "OFM Limits": "Every rule on the objective force, and the room that it has to spare.",
  "OFM Year Groups": "Where today's force is over or under strength, by grade and year group.",
  "OFM Year Groups by AOC": "Each AOC's year groups against the objective force, with a chart.",
  "OFM Transition": "The way from today's force to the objective force, grade by grade.",
  "OFM Transition Decisions": "Every hire, promotion, transfer and release, year by year.",
  "OFM Transition Strength": "Strength and fill by AOC and grade, year by year.",
  "OFM Transition Risks": "Who is short or over on the way, and until when.",
  "OFM Forecast": "Each grade's strength and likely range under one policy, against changing nothing.",
  "OFM Forecast Shortfalls": "The chance of a shortage by AOC, grade and year, under each policy.",
  "OFM Forecast Strength": "Each AOC's strength and likely range, by grade and year.",
  "OFM Options": "The chief's options side by side: each one's mission, unfilled positions and cost.",
  "OFM What-if": "How the long run changes if authorizations, retention or resources do.",
  "OFM Sweep": "Long-run hires and strength over a range of changes to authorizations or retention.",
  "OFM Model": "The long-run model as ordinary formulas, for people who have only Excel.",
  "OFM Briefing": "One page for a corps chief: the decision asked for, why, what it buys, and the risks.",
  "OFM Briefing Notes": "Every caution on the briefing.",
  "OFM SAA": "One plan that does best on average over many possible long-run continuation rates.",
  "OFM SAA Rules": "How often that plan keeps each rule.",
  "OFM SAA Inventory": "That plan's force by AOC, grade and year of service.",
  "OFM Simulation": "A check of the plan, made by following individual officers through their careers.",
  "OFM Simulation Strength": "Simulated strength against planned, by AOC and grade.",
};

/** A sheet that the add-in wrote. */
export interface Listed {
  readonly sheet: string;
  readonly tab: string;
  readonly answers: string;
  readonly status: string;
  readonly doubtful?: boolean;
  readonly made?: string;
}

/** A sheet, and whether it is the first with its tab, which is not repeated. */
type Line = Listed & { readonly newTab: boolean };

/** A copy set aside is hidden, and a link cannot open a hidden sheet. */
const isLinked = (sheet: string): boolean => !sheet.startsWith(BACKUP_PREFIX);

const ANSWER_WIDTH = 52;

const COLUMNS: readonly { heading: string; width: number; cell: (line: Line) => Cell }[] = [
  {
    heading: "Tab",
    width: 15,
    cell: ({ tab, newTab }) => ({ value: newTab ? tab : undefined, look: "lead" }),
  },
  {
    heading: "Sheet",
    width: 27,
    cell: ({ sheet }) => ({ value: sheet, look: isLinked(sheet) ? "link" : "paragraph" }),
  },
  {
    heading: "What it says",
    width: ANSWER_WIDTH,
    cell: ({ answers }) => ({ value: answers, look: "paragraph" }),
  },
  {
    heading: "Status",
    width: 20,
    cell: ({ status, doubtful }) => ({ value: status, look: doubtful ? "stale" : "paragraph" }),
  },
  { heading: "Made", width: 12, cell: ({ made }) => ({ value: made?.slice(0, 10), look: "paragraph" }) },
];

export function contentsSheet(all: readonly Listed[], stamp: Stamp): Sheet {
  const sentence = `Every result in this workbook. Its status is as of ${stamp.when}: if an input has been edited since, it may be out of date.`;
  const page = new Page(CONTENTS, "Contents", sentence, { ...stamp, settings: "" });
  COLUMNS.forEach(({ width }, column) => page.widen(column, width));
  page.headingRow(COLUMNS);
  const links = [];
  for (const [at, each] of all.entries()) {
    const line = { ...each, newTab: each.tab !== all[at - 1]?.tab };
    const cells = COLUMNS.map(({ cell }) => cell(line));
    if (isLinked(line.sheet))
      links.push({ row: page.nextRow, column: cells.findIndex(({ look }) => look === "link"), sheet: line.sheet });
    page.heighten(page.nextRow, Math.ceil(line.answers.length / (ANSWER_WIDTH - 2)));
    page.add(cells);
  }
  return page.finish({
    links,
    tabColor: "#000000",
    marking: stamp.marking,
  });
}
