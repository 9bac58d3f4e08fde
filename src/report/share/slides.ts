import { range } from "d3-array";
import type { Deck, Slide, SlideTable } from "../../workbook/slides/deck.ts";
import type { Stamp } from "../report.ts";
import { asText, type Table } from "../table.ts";
import { DOUBTFUL, counted, doubtSentence } from "../words.ts";
import type { Brief, Part } from "./brief.ts";
import { abridged } from "./exhibits.ts";

// The briefing as a deck of four to ten slides.

const AOCS_PER_SLIDE = 12;
const MOST_BESIDE_CHART = 7;
const MOST_MISSION_SLIDES = 4;
const CAUTIONS_PER_SLIDE = 6;
const MOST_SLIDES = 10;

function slideTable(table: Table): SlideTable {
  const { columns, cells } = asText(table);
  const rows = table.rows.map((row) => cells(row).map(({ text, look }) => ({ text, look: look ?? row.look })));
  return { columns, rows };
}

const headline = (sentence: string): string => sentence.replace(/\.$/, "");

const slideOf = ({ finding, text: more, table, figures }: Part): Slide => ({
  title: headline(finding),
  text: more.length > 0 ? [more.join(" ")] : [],
  table: table && slideTable(table),
  figures,
});

function chunks<Item>(items: readonly Item[], size: number): Item[][] {
  return range(0, items.length, size).map((first) => items.slice(first, first + size));
}

/** The mission's table, over as many slides as it needs. Each slide repeats the corps' total. */
function missionSlides({ premises, mission }: Brief): Slide[] {
  const table = abridged(mission.table, AOCS_PER_SLIDE * MOST_MISSION_SLIDES);
  const aocs = table.rows.slice(0, -1);
  const pages = chunks(aocs, Math.ceil(aocs.length / Math.ceil(aocs.length / AOCS_PER_SLIDE)));
  return pages.map((rows, at) => {
    const slide = slideOf({
      ...mission,
      text: [...premises, ...mission.text],
      figures: aocs.length <= MOST_BESIDE_CHART ? mission.figures : [],
      table: { ...table, rows: [...rows, ...table.rows.slice(-1)] },
    });
    return pages.length > 1 ? { ...slide, title: `${slide.title} (${at + 1}/${pages.length})` } : slide;
  });
}

function cautionSlides({ cautions, assumptions }: Brief, room: number, elsewhere: string): Slide[] {
  const all = [...cautions, ...assumptions];
  const fitting = room * CAUTIONS_PER_SLIDE - 1;
  const told =
    all.length > fitting + 1
      ? [...all.slice(0, fitting), `${all.length - fitting} more are on the sheet ${elsewhere}.`]
      : all;
  const title =
    cautions.length > 0
      ? `These numbers come with ${counted(cautions.length, "caution")}`
      : "These numbers rest on the rates entered";
  return chunks(told, CAUTIONS_PER_SLIDE).map((each) => ({ title, text: each }));
}

/** `elsewhere` is the sheet that has every caution. */
export function deckOf(content: Brief, title: string, stamp: Stamp, elsewhere: string): Deck {
  const { premises, today, mission, outlook, risks } = content;
  const doubts = stamp.doubt ? [doubtSentence(stamp.doubt)] : [];
  const slides = [
    {
      title,
      text: [...doubts, ...premises, ...[today, mission, outlook, risks].flatMap((part) => part?.finding ?? [])],
    },
    ...(today ? [slideOf(today)] : []),
    ...missionSlides(content),
    slideOf(outlook),
    ...(risks.table
      ? [
          slideOf({
            ...risks,
            text: [
              "Short by is the average number of officers missing, when there is a shortage.",
              ...(risks.delays ?? []),
            ],
          }),
        ]
      : []),
  ];
  return {
    slides: [
      ...slides,
      ...cautionSlides(
        { ...content, cautions: [...doubts, ...content.cautions] },
        MOST_SLIDES - slides.length,
        elsewhere,
      ),
    ],
    marking: stamp.marking,
    footer: [
      `${stamp.corps}. Made ${stamp.when.slice(0, 10)} by Objective Force.`,
      stamp.doubt && DOUBTFUL,
      stamp.caveat,
    ]
      .filter(Boolean)
      .join(" "),
  };
}
