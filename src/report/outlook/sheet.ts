import type { Sheet } from "../../workbook/sheet.ts";
import { Page } from "../page.ts";
import type { LinkedList } from "../report.ts";
import type { Table } from "../table.ts";
import { yearName, type Planned } from "../transition/planned.ts";
import { titled } from "../words.ts";
import { placeFan, type Fan } from "./fan.ts";

export const OUTLOOK = "OFM Outlook";

export interface OutlookPage {
  readonly mission: string;
  /** The few sentences that follow the mission. */
  readonly findings: readonly string[];
  readonly fill: Table;
  readonly years: Table;
  /** The plan against changing nothing. */
  readonly gaps: Table;
  readonly fans: readonly { readonly subject: string; readonly figure: Fan }[];
  readonly chances: Table;
  readonly warnings: readonly string[];
  readonly conflicts: readonly LinkedList[];
  readonly smallPrint: readonly string[];
}

/** The width of a year's column, and that of all of them, which two charts abreast need. */
const WIDTHS = { year: 8, allYears: 88 };

export function outlookSheet(planned: Planned, content: OutlookPage): Sheet {
  const { model, corpsName, stamp } = planned;
  const { fill, fans, warnings } = content;
  const title = titled(`outlook to ${yearName(planned, model.years)}`, corpsName);
  const page = new Page(OUTLOOK, title, content.mission, { ...stamp, settings: "" });
  const years = fill.columns.length - 1;
  for (let column = 1; column <= years; column++) page.widen(column, Math.max(WIDTHS.year, WIDTHS.allYears / years));
  for (const finding of content.findings) page.paragraph(finding);
  if (warnings.length > 0) page.paragraph('Read "Bear in mind", below, before you rely on these numbers.', "stale");
  page.gap();
  page.table(fill);
  page.table(content.years);
  if (warnings.length > 0) {
    page.section("Bear in mind");
    for (const warning of warnings) page.paragraph(warning, "stale");
    page.gap();
  }
  page.lists(content.conflicts);
  page.table(content.gaps);

  const draws = page.together(() => {
    page.section("Strength by grade");
    page.paragraph("At the end of each fiscal year.", "note");
    return page.gallery(fans.length, 210);
  });
  for (const [at, { subject, figure }] of fans.entries())
    draws[at](page.together(() => placeFan(page, subject, figure)));

  page.together(() => {
    page.section("What these numbers rest on");
    for (const each of [...content.smallPrint, `Settings: ${stamp.settings}.`]) page.paragraph(each, "note");
    page.gap();
  });
  // It comes last because it can run over several pages, each of which repeats its headings.
  const { headingRow } = page.table(content.chances);
  return page.finish({}, { upright: true, titles: { row: headingRow, columns: 0 } });
}
