import type { CellRef } from "../model/address.ts";
import { figuresOf, type Figure } from "../workbook/figure.ts";
import type { Sheet } from "../workbook/sheet.ts";
import type { Deck } from "../workbook/slides/deck.ts";
import type { RecordedPlan } from "./record.ts";
import type { Table } from "./table.ts";
import type { InputTables } from "./what-if/input-tables.ts";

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

/** The charts of a report's sheets, the one that says most first. */
export function picturesOf({ sheets, picture = 0 }: Pick<Report, "sheets" | "picture">): Figure[] {
  const figures = sheets.flatMap(figuresOf);
  return [...figures.slice(picture, picture + 1), ...figures.filter((_, index) => index !== picture)];
}

/** For `Report.picture`, where the lead sheet's last chart says most. */
export const lastChartOf = ({ charts = [] }: Sheet): number => Math.max(0, charts.length - 1);

/** What an analysis has to say, in every form that it is wanted in. */
export interface Report {
  /** `no-plan`: the rules conflict. `caution`: there is a result, but it needs a second look. */
  readonly verdict: "good" | "caution" | "no-plan";
  readonly headline: string;
  readonly findings: Findings;
  /** The findings, by name, that are small print or in the solver's terms. */
  readonly details?: readonly string[];
  readonly warnings?: readonly string[];
  /** The index of the lead sheet's chart that says most, if it is not the first. */
  readonly picture?: number;
  readonly deck?: Deck;
  readonly lists?: readonly LinkedList[];
  readonly tables: readonly Table[];
  readonly json: Readonly<Record<string, unknown>>;
  /** The lead sheet first. */
  readonly sheets: readonly Sheet[];
  /** The plan that the sheets show, for the record. */
  readonly plan?: RecordedPlan;
  readonly inputs?: InputTables;
  /** On its sheets, if it is not the run's own. */
  readonly stamp?: Stamp;
}

/** When, how and from what a result was made. */
export interface Stamp {
  readonly when: string;
  readonly version: string;
  readonly settings: string;
  readonly fingerprint: string;
  /** Its name, or else its AOCs. */
  readonly corps: string;
  readonly marking?: string;
  /** That the figures are an example's. */
  readonly caveat?: string;
  /** Why the rosters behind the rates are in doubt. */
  readonly doubt?: string;
}
