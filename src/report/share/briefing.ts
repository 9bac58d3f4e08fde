import { bisectRight, cumsum } from "d3-array";
import type { Sheet } from "../../workbook/sheet.ts";
import { Page } from "../page.ts";
import type { Report, Stamp } from "../report.ts";
import type { Table } from "../table.ts";
import { counted, doubtSentence } from "../words.ts";
import type { Brief, Part } from "./brief.ts";
import { abridged } from "./exhibits.ts";
import { placeFan } from "./fan.ts";
import { deckOf } from "./slides.ts";

const NOTES = "OFM Briefing Notes";

/** One page has room for this many AOCs, and this many characters of cautions. */
const MOST_ROWS = 8;
const CAUTIONS_ROOM = 1_000;
const COLUMNS = 7;

const risksTold = ({ risks }: Brief): readonly string[] =>
  risks.table ? risks.text : [[risks.finding, ...risks.text].join(" ")];

function addPart(page: Page, { heading, finding, text: more }: Part, table?: Table): void {
  page.section(heading);
  if (finding || more.length > 0) page.paragraph([finding, ...more].join(" ").trim());
  if (table) page.grid(table);
}

const titleOf = ({ title }: Brief, { corps, doubt }: Stamp, closest: boolean): string =>
  `${doubt ? "IN DOUBT: " : closest ? "CLOSEST PLAN: " : ""}${corps}: ${title}`;

const withoutSettings = (stamp: Stamp): Stamp => ({ ...stamp, settings: "" });

function sheetsOf(content: Brief, { stamp, closest, hadNotes, cautionsOn = NOTES }: Briefed): Sheet[] {
  const { today, mission, outlook, fan, risks, cautions, assumptions } = content;
  const title = titleOf(content, stamp, closest);
  const opening = [...content.premises, mission.finding].join(" ");
  const page = new Page(
    "OFM Briefing",
    title,
    opening,
    withoutSettings(stamp),
    closest || stamp.doubt ? "alarm" : "title",
  );
  for (let column = 0; column < COLUMNS; column++) page.widen(column, column === 0 ? 24 : 14);
  if (today) addPart(page, today, today.table);
  addPart(page, { ...mission, finding: "" }, abridged(mission.table, MOST_ROWS));
  addPart(page, outlook, outlook.table);
  if (fan) {
    const draw = page.reserve({ width: 520, height: 185 }, 0);
    draw(placeFan(page, fan.subject, fan.figure));
  }
  page.section(risks.heading);
  for (const risk of risksTold(content)) page.paragraph(risk);

  const fitting = Math.max(
    1,
    bisectRight(
      cumsum(cautions, ({ length }) => length + 30),
      CAUTIONS_ROOM,
    ),
  );
  page.section("Bear in mind");
  for (const caution of cautions.slice(0, fitting)) page.paragraph(caution, "stale");
  const more = cautions.length - fitting;
  if (more > 0)
    page.paragraph(
      `${counted(more, "more caution bears", "more cautions bear")} on these numbers. Read them on ${cautionsOn}.`,
      "stale",
    );
  page.paragraph(assumptions.join(" "), "note");
  const briefing = page.finish({ print: { portrait: true } });
  if (!hadNotes && (more <= 0 || cautionsOn !== NOTES)) return [briefing];
  const notes = new Page(
    NOTES,
    "Cautions on the briefing",
    "Every warning that bears on a number in OFM Briefing.",
    stamp,
  );
  for (const each of [...cautions, ...assumptions]) notes.paragraph(each);
  notes.widen(0, 56);
  return [briefing, notes.finish()];
}

export interface Briefed {
  readonly stamp: Stamp;
  /** There is no mission, and the long-run plan that is briefed in its place breaks a rule. */
  readonly closest: boolean;
  /** An earlier run wrote the sheet of further cautions, so it must be rewritten even if there are none now. */
  readonly hadNotes: boolean;
  /** Another sheet that has every caution, so that the briefing needs none of its own. */
  readonly cautionsOn?: string;
}

export function briefingReport(brief: Brief, briefed: Briefed): Report {
  const { stamp, closest, cautionsOn = NOTES } = briefed;
  const content = closest ? { ...brief, premises: ["No plan meets every rule.", ...brief.premises] } : brief;
  const { premises, today, mission, outlook, cautions } = content;
  const said = (part?: Part) => part && [part.finding, ...part.text].join(" ");
  const told = risksTold(content);
  const warnings = [...(stamp.doubt ? [doubtSentence(stamp.doubt)] : []), ...cautions];
  return {
    verdict: closest ? "no-plan" : cautions.length > 0 || content.fallsShort ? "caution" : "good",
    headline: closest ? "Briefing of the closest plan" : `Briefing: ${content.title}`,
    findings: {
      main: said(mission) ?? "",
      premises: premises.join(" ") || undefined,
      today: said(today),
      outlook: said(outlook),
      ...Object.fromEntries(told.map((risk, index) => [`risk${index + 1}`, risk])),
      assumptions: content.assumptions.join(" "),
    },
    stamp: withoutSettings(stamp),
    details: ["assumptions"],
    warnings,
    tables: [mission.table],
    json: { summary: said(mission), premises, cautions: warnings },
    sheets: sheetsOf(content, briefed),
    deck: deckOf(content, titleOf(content, stamp, closest), stamp, cautionsOn),
  };
}
