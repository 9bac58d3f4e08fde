import type { Deck } from "../workbook/slides/deck.ts";
import { XlsxWorkbook } from "../workbook/xlsx/workbook.ts";
import { browserVersion } from "./office.ts";
import { Pane } from "./pane.ts";
import { download } from "./save.ts";

// What leaves the workbook: slides, a copy for mailing, and the roll-up that draws on other workbooks.

/** Briefs again, with the options as they now are, and saves those slides. */
export async function saveSlidesWithOptions(pane: Pane): Promise<void> {
  if (!(await pane.run("briefing", { aoc: undefined }))) return;
  const { deck, headline = "" } = pane.snapshot().results.briefing?.result ?? {};
  if (deck) await saveSlides(pane, deck, headline);
}

export function saveSlides(pane: Pane, deck: Deck, title: string): Promise<void> {
  return pane.attempt("The slides were not made", "Making the slides", async () => {
    const { pptxOf } = await import("../workbook/slides/write.ts");
    const name = `${title
      .replace(/[^\p{L}\d]+/gu, " ")
      .trim()
      .slice(0, 80)}.pptx`;
    download(pptxOf(deck), name);
    pane.set({
      notice: `${name} is in your downloads. If it is not, open the workbook at ${browserVersion()} and make the slides there.`,
    });
  });
}

/** In Excel the copy opens as a new workbook, since a pane on a Mac cannot save a file. */
export function mailCopy(pane: Pane): Promise<void> {
  return pane.attempt("No copy was made", "Making the copy", async () => {
    const { copyForMailing } = await import("../jobs/share/mailing/mailing.ts");
    const { bytes, notes } = await pane.pool.run(copyForMailing, await pane.bytes());
    if (pane.excel) await pane.excel.openAsNew(bytes);
    else download(bytes, (pane.snapshot().file?.name ?? "").replace(/\.\w+$/, " for mailing$&"));
    const next = pane.excel
      ? "The copy is open as a new workbook: save that, and mail it."
      : "The copy is in your downloads.";
    pane.set({ notice: [next, ...notes].join("\n") });
  });
}

export function rollUpFiles(pane: Pane, files: readonly File[], withThis: boolean): Promise<void> {
  return pane.attempt("The roll-up did not finish", "Reading the workbooks", async () => {
    const { rollUp, rollUpChange } = await import("../jobs/share/roll-up.ts");
    const corpsFiles = [
      ...(withThis ? [{ file: pane.snapshot().file?.name ?? "This workbook", open: async () => pane.workbook }] : []),
      ...files.map((file) => ({
        file: file.name,
        open: async () => new XlsxWorkbook(new Uint8Array(await file.arrayBuffer()), pane.pool.run),
      })),
    ];
    const result = await pane.cancellable((engine) => rollUp(corpsFiles, engine));
    pane.set({ rolledUp: { result, fingerprint: "", written: false } });
    await pane.write([await rollUpChange(result, { workbook: pane.workbook, ...(await pane.readQuietly()) })]);
    pane.set({ rolledUp: { result, fingerprint: "", written: true } });
  });
}
