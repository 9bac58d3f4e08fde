import { BAND } from "../../analysis/rates/draft.ts";
import type { Corps, NamedPlace } from "../../model/corps.ts";
import { listed } from "../../model/listed.ts";
import { namedInOrder } from "../plan/decisions.ts";
import { TENTHS, WHOLE, WHOLE_PERCENT, YEAR, tabulate, type ColumnOf, type Table } from "../table.ts";
import { counted, points } from "../words.ts";
import { draftedSourcesFindings, sourceColumn } from "./sources.ts";

// What was drafted from the rosters, for the analyst to review.

const PLACE_COLUMNS: readonly ColumnOf<NamedPlace>[] = [
  { key: "aoc", heading: "AOC" },
  { key: "grade", heading: "Grade" },
  { key: "year", heading: "Year", format: YEAR },
];

const sourcesTable = ({ sources = [] }: Corps): Table =>
  tabulate(sources, {
    title: "Drafted sources",
    columns: [
      { key: "name", heading: "Source" },
      { key: "credit", heading: "Credit", format: WHOLE },
    ],
  });

const entriesTable = (corps: Corps): Table =>
  tabulate(namedInOrder(corps, corps.entries), {
    title: "Drafted entry points",
    row: ({ aoc }) => ({ aoc }),
    columns: [
      PLACE_COLUMNS,
      sourceColumn(corps.entries.some(({ source }) => source !== undefined)),
      { key: "max", heading: "Max", format: WHOLE, value: ({ max }) => (max < Infinity ? max : undefined) },
      { key: "current", heading: "Today", format: TENTHS },
    ],
  });

const boardsTable = (corps: Corps): Table =>
  tabulate(namedInOrder(corps, corps.boards), {
    title: "Drafted boards",
    row: ({ aoc }) => ({ aoc }),
    columns: [
      PLACE_COLUMNS,
      { key: "min", heading: "Min", format: WHOLE_PERCENT },
      { key: "max", heading: "Max", format: WHOLE_PERCENT },
      { key: "target", heading: "Today", format: WHOLE_PERCENT },
    ],
  });

const transfersTable = (corps: Corps): Table =>
  tabulate(namedInOrder(corps, corps.transfers), {
    title: "Drafted transfers",
    row: ({ aoc }) => ({ aoc }),
    columns: [
      PLACE_COLUMNS,
      { key: "to", heading: "To", value: ({ to }) => corps.specialties[to].code },
      { key: "max", heading: "Max", format: WHOLE_PERCENT },
      { key: "current", heading: "Today", format: WHOLE_PERCENT },
    ],
  });

/** What there is to say of sources that were drafted. */
export interface DraftedSources {
  /** By source. Absent where the rosters do not show it. */
  readonly credits: readonly (number | undefined)[];
  /** Accessions had rows, and the draft replaces them. */
  readonly replacesEntries: boolean;
}

/** `typed` is what the draft keeps of the corps, and `corps` is the corps with it. */
export function draftReport(typed: Corps, corps: Corps, sources?: DraftedSources) {
  const entries = corps.entries.length - typed.entries.length;
  const boards = corps.boards.length - typed.boards.length;
  const transfers = corps.transfers.length - typed.transfers.length;
  const tables = [
    sources !== undefined && sourcesTable(corps),
    entries > 0 && entriesTable(corps),
    boards > 0 && boardsTable(corps),
    transfers > 0 && transfersTable(corps),
  ];
  const parts = [
    sources !== undefined && counted(sources.credits.length, "source"),
    entries > 0 && counted(entries, "entry point"),
    boards > 0 && counted(boards, "board"),
    transfers > 0 && counted(transfers, "transfer"),
  ];
  const checks = [
    entries > 0 && "Each AOC's main entry point has no Max, and any other is held to its best year.",
    sources?.replacesEntries &&
      "The Min and Max that Accessions had were for all sources together, so they are not kept.",
    boards > 0 && `Boards into MAJ and above may go ${points(BAND)} either way from today's opportunity.`,
    transfers > 0 && "Transfers may double.",
  ];
  return {
    what: listed(parts.filter((part) => part !== false)),
    review: `The draft shows what the corps did, not what it may do. ${checks.filter(Boolean).join(" ")} Change these to your own limits.`,
    sources: sources && draftedSourcesFindings(corps, sources.credits),
    tables: tables.filter((each) => each !== false),
  };
}
