import { sum } from "d3-array";
import { ReferencedCodes, isImmaterial } from "../../../input/authorizations/kinds.ts";
import type { Inputs } from "../../../input/inputs.ts";
import { hasSourcesTable } from "../../../jobs/start/starters.ts";
import { listed } from "../../../model/listed.ts";
import { counted } from "../../../report/words.ts";
import type { WorkbookScan } from "../../state.ts";
import { useCommonStyles, usePane } from "../common.tsx";
import { ConfirmedButton } from "../confirm.tsx";
import type { Step, TableStep } from "./steps.tsx";

const ADDS =
  "It adds the sheets Sources and Students, and columns for Source and Training years. Nothing that you have typed is moved.";

/** The one choice that brings in sources and training. It is offered again while no entry point names a source. */
export function PipelinesChoice({ scan: { inputs } }: { readonly scan: WorkbookScan }) {
  const styles = useCommonStyles();
  const [pane] = usePane();
  const { sources, entries } = inputs.corps;
  const unnamed = sources !== undefined && entries.length > 0 && entries.every(({ source }) => source === undefined);
  if (hasSourcesTable(inputs) && !unnamed) return null;
  return (
    <div className={styles.tight}>
      <p className={styles.quiet}>
        {unnamed
          ? "No row of Accessions names a source yet. It needs a Source column for that."
          : "Does the corps have scholarships, residencies or schools?"}
      </p>
      <ConfirmedButton
        label="Add sources and training"
        confirm={entries.length > 0 ? ADDS : undefined}
        act={() => void pane.addPipelines()}
      />
    </div>
  );
}

/** The checklist's steps for the ways into such a corps. `lacking` are the AOCs that nobody enters yet. */
export function pipelineSteps({ corps, students }: Inputs, lacking: readonly string[], step: TableStep): Step[] {
  const { sources = [], entries, transfers, immaterial } = corps;
  const hires = entries.length > 0;
  // A corps with a school may have no sources, and shows so by going on to Accessions.
  const settled = sources.length > 0 || hires;
  const names =
    sources.length > 0
      ? listed(
          sources.map(({ name }) => name),
          6,
        )
      : "none";
  const allCounted = sources.every(
    ({ leadYears }, source) => leadYears === 0 || students.some((each) => each.source === source),
  );
  const enrolled =
    students.length > 0
      ? counted(
          sum(students, ({ count }) => count),
          "student",
        )
      : "none needed";
  // A code such as 66F is read as immaterial until Transfers names it.
  const unnamed = immaterial.map(({ code }) => code).filter((code) => !isImmaterial(code, new ReferencedCodes([], [])));
  const unentered = transfers.length > 0 ? lacking : [...lacking, ...unnamed];
  const schools = transfers.length > 0 ? counted(transfers.length, "transfer") : "none";
  const still = hires ? ` Nobody enters ${listed(unentered)} yet.` : "";
  return [
    step(
      "Sources",
      "List the sources",
      settled && `${names}.`,
      "each way into the corps, such as a scholarship, with its years from award to hire. Skip this if there are only schools.",
    ),
    step(
      "Students",
      "Count the students",
      settled && allCounted && `${enrolled}.`,
      "those now enrolled under each source that has lead years, by the fiscal year they are due.",
    ),
    step(
      "Accessions",
      "Say where officers enter",
      hires && `${counted(entries.length, "entry point")}.`,
      "a row for each AOC and source, with the grade and year of service at entry, and Training years if a residency follows.",
    ),
    step(
      "Transfers",
      "List the schools",
      hires && unentered.length === 0 && `${schools}.`,
      `each school that takes officers from one AOC into another, with its Training years.${still}`,
    ),
  ];
}
