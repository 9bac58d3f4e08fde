import type { CellRef } from "../model/address.ts";
import { figuresOf, type Figure } from "../workbook/figure.ts";
import type { Sheet } from "../workbook/sheet.ts";
import type { Deck } from "../workbook/slides/deck.ts";
import type { Part } from "./briefing/part.ts";
import type { MissionGrid } from "./outlook/mission-grid.ts";
import type { Outlook } from "./outlook/outlook.ts";
import type { RecordedPlan } from "./record.ts";
import type { Table } from "./table.ts";
import type { InputTables } from "./what-if/input-tables.ts";
import { doubtSentence } from "./words.ts";

/** A sentence about some input cells. */
export interface Linked {
  readonly text: string;
  readonly cells: readonly CellRef[];
}

export interface LinkedList {
  readonly title: string;
  readonly items: readonly Linked[];
}

/** Sentences that can be repeated to a corps chief, in the order to say them. Records keep them by these names. */
export interface Findings {
  readonly main: string;
  readonly [name: string]: string | undefined;
}

export const sentencesOf = (findings: Findings): string[] => Object.values(findings).flatMap((each) => each || []);

/** The charts of a report's sheets, with the main one first. */
export function picturesOf({ sheets, picture = 0 }: Pick<Report, "sheets" | "picture">): Figure[] {
  const figures = sheets.flatMap(figuresOf);
  return [...figures.slice(picture, picture + 1), ...figures.filter((_, index) => index !== picture)];
}

/** The index of a sheet's last chart, for `Report.picture`. */
export const lastChartOf = ({ charts = [] }: Sheet): number => Math.max(0, charts.length - 1);

export type JsonObject = Readonly<Record<string, unknown>>;

/** An analysis' result in every form: sentences, tables, JSON, sheets and slides. */
export interface Report<Json extends JsonObject = JsonObject> {
  /** `no-plan`: the rules conflict. `caution`: there is a result, but it needs a second look. */
  readonly verdict: "good" | "caution" | "no-plan";
  readonly headline: string;
  readonly findings: Findings;
  /** The keys of the findings that are small print, or are in the solver's terms. */
  readonly details?: readonly string[];
  readonly warnings?: readonly string[];
  /** The index of the main chart among the lead sheet's, if it is not the first. */
  readonly picture?: number;
  readonly deck?: Deck;
  /** Its section of the briefing. The record keeps it, so that it need not be worked out again. */
  readonly part?: Part;
  readonly outlook?: Outlook;
  readonly mission?: MissionGrid;
  readonly lists?: readonly LinkedList[];
  readonly tables: readonly Table[];
  readonly json: Json;
  /** The lead sheet first. */
  readonly sheets: readonly Sheet[];
  /** The plan that the sheets show, for the record. */
  readonly plan?: RecordedPlan;
  readonly inputs?: InputTables;
  /** The stamp on its sheets, if that differs from the run's. */
  readonly stamp?: Stamp;
}

/** When, how and from what a result was made. */
export interface Stamp {
  readonly when: string;
  readonly version: string;
  readonly settings: string;
  /** Of the tables that the job reads. Its record keeps this, so that only a change to one of them dates the result. */
  readonly fingerprint: string;
  /** Of every input but the rosters, so that the sheets of all jobs print the same. */
  readonly sharedFingerprint?: string;
  /** The corps' name, or else its AOCs. */
  readonly corps: string;
  readonly marking?: string;
  /** A warning that the figures come from an example. */
  readonly caveat?: string;
  /** Why the rosters behind the rates are in doubt. */
  readonly doubt?: string;
}

/** Puts any doubt about the rosters first among a report's warnings. The sheets already show it, from the stamp. */
export function withDoubt<Each extends Report>(report: Each, { doubt }: Stamp): Each {
  if (doubt === undefined) return report;
  return {
    ...report,
    verdict: report.verdict === "good" ? "caution" : report.verdict,
    warnings: [...new Set([doubtSentence(doubt), ...(report.warnings ?? [])])],
    json: { ...report.json, rosterDoubt: doubt },
  };
}
