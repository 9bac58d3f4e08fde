import type { Figure } from "../../workbook/figure.ts";
import type { Sheet } from "../../workbook/sheet.ts";
import { chartOf, type ChartSpec } from "../chart.ts";
import { placeFan } from "../outlook/fan.ts";
import { Page } from "../page.ts";
import type { Stamp } from "../report.ts";
import { WHOLE, tabulate, type Table } from "../table.ts";
import { capitalised, doubtSentence, joined } from "../words.ts";
import type { Brief } from "./brief.ts";
import type { Part } from "./part.ts";

// The briefing as one printed page. The analyst's notes and the charts' numbers are under it, and do not print.

const COLUMNS = 7;
const WIDTHS = { first: 24, others: 14 };
/** With more AOCs a chart would make the print too small. Options take the room of the chart and of today's table. */
const MOST_AOCS_WITH_CHART = 5;
/** The page is scaled to fit by its length, so wider paragraphs make larger print. */
const PARAGRAPH_WIDTH = 120;
const CHART_WIDTH = 630;

/** Writes a figure's numbers, and returns its chart. */
function placeFigure(page: Page, figure: Figure): ChartSpec {
  const { band, categories, columns, lines, format: _format, ...chart } = figure;
  page.section(chart.title);
  if (band) return placeFan(page, "Officers", { ...figure, band });
  const keyed = (kind: string, traces: Figure["lines"]) => traces.map((each, at) => ({ ...each, key: kind + at }));
  const series = { columns: keyed("column", columns), lines: keyed("line", lines) };
  const table = tabulate([...categories.keys()], {
    title: chart.title,
    columns: [
      { key: "category", heading: chart.categoryTitle || "Year", value: (at) => categories[at] },
      [...series.columns, ...series.lines].map(({ key, name, values }) => ({
        key,
        heading: name,
        format: WHOLE,
        value: (at) => values[at] ?? undefined,
      })),
    ],
  });
  return chartOf(page.grid(table), { ...chart, categories: "category", ...series });
}

export interface Heading {
  readonly title: string;
  readonly stamp: Stamp;
  readonly isAlarming: boolean;
}

/** `write` adds the page's sections, and calls `draw` where a figure goes. */
function sheetOf(
  brief: Brief,
  { title, stamp, isAlarming }: Heading,
  { opening, unprinted }: { opening: string; unprinted?: Table },
  write: (page: Page, draw: (figure: Figure, height: number) => void) => void,
): Sheet {
  const page = new Page("OFM Briefing", title, opening, stamp, isAlarming ? "alarm" : "title");
  for (let column = 0; column < COLUMNS; column++) page.widen(column, column === 0 ? WIDTHS.first : WIDTHS.others);
  // The stamp has already told of any doubt about the rosters.
  const warning = joined(...brief.warnings.filter((each) => !stamp.doubt || each !== doubtSentence(stamp.doubt)));
  if (warning) page.paragraph(warning, "doubt");
  const charts: { figure: Figure; place: (spec: ChartSpec) => void }[] = [];
  write(page, (figure, height) => charts.push({ figure, place: page.reserve({ width: CHART_WIDTH, height }, 0) }));
  page.paragraph(brief.assumptions[brief.assumptions.length - 1], "note");
  const printed = page.nextRow;

  page.gap();
  page.section("For the analyst (not printed)");
  for (const caution of [...brief.premises, ...brief.cautions]) page.paragraph(caution, "stale");
  for (const assumption of brief.assumptions.slice(0, -1)) page.paragraph(assumption, "note");
  page.paragraph(brief.summary, "note");
  page.gap();
  if (unprinted) page.grid(unprinted);
  for (const { figure, place } of charts) place(placeFigure(page, figure));
  return page.finish({ print: { portrait: true, rows: printed } }, {}, PARAGRAPH_WIDTH);
}

function addPart(page: Page, { heading, finding, text, table }: Part): void {
  page.section(heading);
  page.paragraph(joined(finding, ...text));
  if (table) page.grid(table);
}

export function chiefsPage(brief: Brief, heading: Heading): Sheet {
  const { decision, today, mission, outlook, options, risks, cost } = brief;
  const opening = joined(decision ? `${capitalised(decision)}.` : mission.finding, cost);
  return sheetOf(brief, heading, { opening, unprinted: risks && outlook.table }, (page, draw) => {
    if (today) addPart(page, options ? { ...today, table: undefined } : today);
    addPart(page, decision ? mission : { ...mission, finding: "" });
    if (!risks) return addPart(page, outlook);
    page.section(outlook.heading);
    page.paragraph(joined(outlook.finding, outlook.text[0]));
    for (const paragraph of outlook.text.slice(1)) page.paragraph(paragraph);
    if (options) addPart(page, { ...options, text: [joined(...options.text)] });
    else if (outlook.figures && brief.aocs.length <= MOST_AOCS_WITH_CHART) draw(outlook.figures[0], 150);
    page.section(risks.heading);
    for (const risk of risks.told) page.paragraph(risk);
    const rest = joined(risks.told.length === 0 && risks.finding, ...risks.text);
    if (rest) page.paragraph(rest);
  });
}

export function consultantsPage(brief: Brief, heading: Heading, { finding, text, table, figures = [] }: Part): Sheet {
  return sheetOf(brief, heading, { opening: finding }, (page, draw) => {
    for (const paragraph of text) page.paragraph(paragraph);
    page.gap();
    if (table) page.grid(table);
    for (const figure of figures) draw(figure, 225);
  });
}
