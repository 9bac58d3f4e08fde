import type { Sheet } from "../../workbook/sheet.ts";
import { Page } from "../page.ts";
import type { Stamp } from "../report.ts";
import { text } from "../table.ts";

export const CONTENTS = "OFM Contents";
export const ROLL_UP = "OFM Roll-up";
/** Starts the name of an input sheet that was copied aside. */
export const BACKUP_PREFIX = "OFM Old ";

/** One of our sheets. */
export interface Listed {
  readonly sheet: string;
  readonly question: string;
  readonly answers: string;
  readonly status: string;
  readonly doubtful?: boolean;
  readonly made?: string;
}

const WIDTHS = [25, 27, 52, 20, 12];
const ANSWERS = 2;

export function contentsSheet(all: readonly Listed[], stamp: Stamp): Sheet {
  const sentence = `Every result in this workbook. Its status is as of ${stamp.when}: if an input has been edited since, it may be out of date.`;
  const page = new Page(CONTENTS, "Contents", sentence, { ...stamp, settings: "" });
  WIDTHS.forEach((width, column) => page.widen(column, width));
  const top = 1 + page.headingRow({ columns: ["Question", "Sheet", "What it says", "Status", "Made"].map(text) });
  const firsts = all.map(({ answers }, at) => answers !== all[at - 1]?.answers);
  all.forEach(({ sheet, question, answers, status, doubtful, made }, at) =>
    page.add([
      { value: question === all[at - 1]?.question ? undefined : question, look: "lead" },
      { value: sheet, look: "link" },
      { value: firsts[at] ? answers : undefined, look: "paragraph" },
      { value: status, look: doubtful ? "stale" : "paragraph" },
      { value: made?.slice(0, 10), look: "paragraph" },
    ]),
  );
  all.forEach(
    ({ answers }, at) => firsts[at] && page.heighten(top + at, Math.ceil(answers.length / (WIDTHS[ANSWERS] - 2))),
  );
  return page.finish({
    links: all.map(({ sheet }, at) => ({ row: top + at, column: 1, sheet })),
    tabColor: "#000000",
    marking: stamp.marking,
  });
}
