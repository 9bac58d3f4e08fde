import type { Deck, Slide, SlideTable } from "../../workbook/slides/deck.ts";
import type { Stamp } from "../report.ts";
import { asText, type Table } from "../table.ts";
import { DOUBTFUL, joined, said } from "../words.ts";
import type { Brief } from "./brief.ts";
import type { Part } from "./part.ts";

// The briefing as a deck: at most six slides, and then the backups.

function slideTable(table: Table): SlideTable {
  const { columns, cells } = asText(table);
  const rows = table.rows.map((row) => cells(row).map(({ text, look }) => ({ text, look: look ?? row.look })));
  return { description: joined(`${table.title}.`, table.note), columns, rows };
}

export const slideOf = ({ finding, text, table, figures, notes }: Part): Slide => ({
  title: finding.replace(/\.$/, ""),
  text,
  table: table && slideTable(table),
  figures,
  notes,
});

export const backupOf = (part: Part): Slide => ({ ...slideOf(part), backup: true });

export const deckOf = (slides: readonly Slide[], stamp: Stamp): Deck => ({
  slides,
  marking: stamp.marking,
  footer: joined(
    `${stamp.corps}. Made ${stamp.when.slice(0, 10)} by Objective Force.`,
    stamp.doubt && DOUBTFUL,
    stamp.caveat,
  ),
});

/** What the first slide of a deck carries, whatever it shows. */
function opening(slide: Slide, { warnings, premises, cautions, assumptions }: Brief): Slide {
  return {
    ...slide,
    warning: joined(...warnings) || undefined,
    notes: said(...(slide.notes ?? []), ...premises, ...cautions, ...assumptions),
  };
}

export function chiefsSlides(brief: Brief, title: string): Slide[] {
  const { why, today, mission, outlook, options, risks, backups, aocs } = brief;
  const sources = "Each line comes from a later slide, whose notes name the sheet. Plan writes those sheets.";
  // Today's two charts say what its table does, and leave it no room.
  const parts = [today && { ...today, table: undefined }, mission, outlook, options, risks];
  return [
    opening({ title, text: why, notes: [sources] }, brief),
    ...parts.flatMap((part) => (part ? slideOf(part) : [])),
    ...[...backups, ...aocs].map(backupOf),
  ];
}

export const consultantsSlides = (brief: Brief, aoc: Part): Slide[] => [opening(slideOf(aoc), brief)];
