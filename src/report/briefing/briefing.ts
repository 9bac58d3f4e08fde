import type { Sheet } from "../../workbook/sheet.ts";
import { Page } from "../page.ts";
import type { Findings, Report, Stamp } from "../report.ts";
import { doubtSentence, joined, said } from "../words.ts";
import type { AocPart } from "./aoc.ts";
import type { Brief } from "./brief.ts";
import { chiefsPage, consultantsPage } from "./page.ts";
import type { Part } from "./part.ts";
import { chiefsSlides, consultantsSlides, deckOf } from "./slides.ts";

export interface Briefed {
  readonly stamp: Stamp;
  /** There is no mission, and the long-run plan that is briefed in its place breaks a rule. */
  readonly closest: boolean;
  /** An earlier release wrote a sheet of further cautions, which must not be left as it was. */
  readonly hadNotes: boolean;
  /** Brief only this AOC. */
  readonly aoc?: AocPart;
}

function notesSheet({ cautions, assumptions }: Brief, stamp: Stamp): Sheet {
  const sentence = "Every warning that bears on a number in OFM Briefing.";
  const notes = new Page("OFM Briefing Notes", "Cautions on the briefing", sentence, stamp);
  for (const each of [...cautions, ...assumptions]) notes.paragraph(each);
  notes.widen(0, 56);
  return notes.finish();
}

const told = (part?: Part): string | undefined => part && joined(part.finding, ...part.text);

function findingsOf({ summary, premises, today, outlook, options, risks }: Brief, aoc?: AocPart): Findings {
  if (aoc) return { main: aoc.finding, outlook: joined(...aoc.text) };
  return {
    main: summary,
    premises: joined(...premises) || undefined,
    today: told(today),
    outlook: told(outlook),
    options: options?.finding,
    ...Object.fromEntries(
      (risks?.told.length ? risks.told : said(told(risks))).map((risk, index) => [`risk${index + 1}`, risk]),
    ),
  };
}

const briefJson = (brief: Brief, cautions: readonly string[]) => ({
  summary: brief.summary,
  premises: brief.premises,
  cautions,
});

export type BriefJson = ReturnType<typeof briefJson>;

export function briefingReport(content: Brief, { stamp: full, closest, hadNotes, aoc }: Briefed): Report<BriefJson> {
  const stamp = { ...full, settings: "" };
  const doubt = stamp.doubt && doubtSentence(stamp.doubt);
  const conflict = closest && "No plan meets every rule.";
  const brief = {
    ...content,
    premises: said(conflict, ...content.premises),
    warnings: said(doubt, conflict, ...content.warnings),
  };
  const cautions = said(doubt, ...brief.cautions);
  const whose = `${doubt ? "IN DOUBT: " : closest ? "CLOSEST PLAN: " : ""}${stamp.corps}`;
  const title = aoc ? `${brief.title} for ${aoc.code}` : brief.title;
  const heading = { title: `${whose}: ${title}`, stamp, isAlarming: Boolean(closest || doubt) };
  const slides = aoc ? consultantsSlides(brief, aoc) : chiefsSlides(brief, `${whose}: ${brief.decision ?? title}`);
  return {
    verdict: closest ? "no-plan" : brief.cautions.length > 0 || brief.isTroubled ? "caution" : "good",
    headline: closest ? "Briefing of the closest plan" : `Briefing: ${title}`,
    findings: { ...findingsOf(brief, aoc), assumptions: joined(...brief.assumptions) },
    stamp,
    details: ["today", "risk2", "risk3", "assumptions"],
    warnings: cautions,
    tables: [aoc?.table ?? brief.actions],
    json: briefJson(brief, cautions),
    sheets: [
      aoc ? consultantsPage(brief, heading, aoc) : chiefsPage(brief, heading),
      ...(hadNotes ? [notesSheet(brief, full)] : []),
    ],
    deck: deckOf(slides, stamp),
  };
}
