import type { Figure } from "../figure.ts";
import type { Look } from "../sheet.ts";

// Slides as plain data.

export interface SlideTable {
  readonly columns: readonly { readonly heading: string; readonly numeric: boolean }[];
  readonly rows: readonly (readonly { readonly text: string; readonly look?: Look }[])[];
}

export interface Slide {
  /** The finding. */
  readonly title: string;
  readonly text: readonly string[];
  /** Under the text, side by side. A slide with neither has its text as bullets. */
  readonly table?: SlideTable;
  readonly figures?: readonly Figure[];
}

export interface Deck {
  /** The first is the cover. */
  readonly slides: readonly Slide[];
  /** For the head and foot of every slide. */
  readonly marking?: string;
  readonly footer: string;
}
