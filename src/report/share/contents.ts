import type { Cell, Sheet } from "../../workbook/sheet.ts";
import { Page } from "../page.ts";
import type { Stamp } from "../report.ts";

export const CONTENTS = "OFM Contents";
export const ROLL_UP = "OFM Roll-up";
/** Starts the name of an input sheet that was copied aside. */
export const BACKUP_PREFIX = "OFM Old ";

/** A sheet that the add-in wrote. */
export interface Listed {
  readonly sheet: string;
  readonly tab: string;
  readonly answers: string;
  readonly status: string;
  readonly doubtful?: boolean;
  readonly made?: string;
}

/** A sheet, and whether it is the first with its tab or its answer, which are not repeated. */
type Line = Listed & { readonly newTab: boolean; readonly newAnswer: boolean };

const ANSWER_WIDTH = 52;

const COLUMNS: readonly { heading: string; width: number; cell: (line: Line) => Cell }[] = [
  {
    heading: "Step",
    width: 15,
    cell: ({ tab, newTab }) => ({ value: newTab ? tab : undefined, look: "lead" }),
  },
  { heading: "Sheet", width: 27, cell: ({ sheet }) => ({ value: sheet, look: "link" }) },
  {
    heading: "What it says",
    width: ANSWER_WIDTH,
    cell: ({ answers, newAnswer }) => ({ value: newAnswer ? answers : undefined, look: "paragraph" }),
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
    const line = {
      ...each,
      newTab: each.tab !== all[at - 1]?.tab,
      newAnswer: each.answers !== all[at - 1]?.answers,
    };
    const cells = COLUMNS.map(({ cell }) => cell(line));
    links.push({ row: page.nextRow, column: cells.findIndex(({ look }) => look === "link"), sheet: line.sheet });
    if (line.newAnswer) page.heighten(page.nextRow, Math.ceil(line.answers.length / (ANSWER_WIDTH - 2)));
    page.add(cells);
  }
  return page.finish({
    links,
    tabColor: "#000000",
    marking: stamp.marking,
  });
}
