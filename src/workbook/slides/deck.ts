import type { Figure } from "../figure.ts";
import type { Look } from "../sheet.ts";

// Slides as plain data. The writer chooses every position and font size, and continues a slide that is too full.

export interface SlideTable {
  /** Alt text: what the table shows. Without it, the headings are listed. */
  readonly description?: string;
  readonly columns: readonly { readonly heading: string; readonly numeric: boolean }[];
  readonly rows: readonly (readonly { readonly text: string; readonly look?: Look }[])[];
}

export interface Slide {
  /** The finding. */
  readonly title: string;
  /** Paragraphs. On a slide with no table or figure they are bullets, in large type. */
  readonly text: readonly string[];
  /** Stands in a red box under the title. */
  readonly warning?: string;
  /** A table and one figure stand side by side under the text. With two figures, the table is beside the text. */
  readonly table?: SlideTable;
  readonly figures?: readonly Figure[];
  /** Speaker notes, a paragraph each. */
  readonly notes?: readonly string[];
  /** It is labelled "Backup", and is in PowerPoint's section of that name. Backups come last. */
  readonly backup?: boolean;
}

export interface Deck {
  readonly slides: readonly Slide[];
  /** For the head and foot of every slide. */
  readonly marking?: string;
  readonly footer: string;
}
