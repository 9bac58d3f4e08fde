import type { Inputs } from "../../../input/inputs.ts";
import type { TableName } from "../../../input/tables.ts";
import { hasTable } from "../../../input/sheets/locate.ts";
import { address } from "../../../model/address.ts";
import { hasSourcesTable } from "../../../jobs/start/starters.ts";
import { listed } from "../../../model/listed.ts";
import { counted } from "../../../report/words.ts";
import { isUnfilled, type WorkbookScan } from "../../state.ts";
import { usePane } from "../common.tsx";
import { ConfirmedButton } from "../confirm.tsx";
import { positionsText } from "./from-extracts.tsx";
import { PipelinesChoice, pipelineSteps } from "./pipelines.tsx";
import { Steps, TableLink, type TableStep } from "./steps.tsx";

const KEEPS_RATES = "Continuation is written again with its rates filled in. The sheet as it is now is kept as a copy.";

export function LayOutButton({ scan: { inputs } }: { readonly scan: WorkbookScan }) {
  const [pane] = usePane();
  const hasContent =
    inputs.typedRates ?? inputs.problems.some(({ table, unfilled }) => table === "Continuation" && !unfilled);
  return (
    <ConfirmedButton
      label="Lay out the rate cells"
      confirm={hasContent ? KEEPS_RATES : undefined}
      act={() => void pane.run("lay-out")}
    />
  );
}

/** A blank row has a problem for each source that reads it. Those of missing rows all point at the headings. */
function rowsWithoutRates({ problems, extents }: Inputs): number {
  const { row: headings = Infinity } = extents.find(({ table }) => table === "Continuation") ?? {};
  const rows = problems
    .filter((problem) => isUnfilled(problem) && problem.table === "Continuation")
    .map(({ cells, message }) => (cells.length > 0 && cells[0].row > headings ? address(cells[0]) : message));
  return new Set(rows).size;
}

/** The checklist for a blank template. */
export function ByHand({ scan }: { readonly scan: WorkbookScan }) {
  const [pane] = usePane();
  const { corps, typedRates } = scan.inputs;
  const has = (table: TableName) => hasTable(scan.inputs, table);
  const step: TableStep = (table, title, result, how) => ({
    title,
    done: result !== false,
    text: (
      <>
        {has(table) ? <TableLink table={table} scan={scan} /> : `There is no ${table} sheet yet. It holds`}:{" "}
        {result || how}
      </>
    ),
    actions: !has(table) && (
      <ConfirmedButton label={`Add the ${table} sheet`} act={() => void pane.insertTable(table)} />
    ),
  });
  const entered = new Set([...corps.entries.map(({ aoc }) => aoc), ...corps.transfers.map(({ to }) => to)]);
  const lacking = corps.specialties.flatMap(({ code }, aoc) => (entered.has(aoc) ? [] : code));
  const still = corps.entries.length > 0 ? ` Still to do: ${listed(lacking)}.` : "";
  const unrated = rowsWithoutRates(scan.inputs);
  const left = typedRates
    ? `${counted(unrated, "row")} still to fill in.`
    : "Lay out the cells, and fill in those that are shaded.";
  const entrySteps = hasSourcesTable(scan.inputs)
    ? pipelineSteps(scan.inputs, lacking, step)
    : [
        step(
          "Accessions",
          "Say where officers enter",
          corps.entries.length > 0 && lacking.length === 0 && `${counted(corps.entries.length, "entry point")}.`,
          `the grade and year of service in which each AOC hires.${still}`,
        ),
      ];
  const steps = [
    step(
      "Authorizations",
      "List the positions",
      corps.specialties.length > 0 && positionsText(scan),
      "a row for each AOC, with its positions by grade.",
    ),
    ...entrySteps,
    step(
      "Promotions",
      "List the boards",
      corps.boards.length > 0 && `${counted(corps.boards.length, "board")}.`,
      "each board's year and its least and most share promoted. All as the AOC serves every one.",
    ),
    {
      ...step(
        "Continuation",
        "Enter the rates",
        unrated === 0 && typedRates !== undefined && "every row has rates.",
        `the share who stay each year. ${left}`,
      ),
      independent: corps.entries.length > 0,
      actions: <LayOutButton scan={scan} />,
    },
    { title: "Plan", done: false, text: "When the steps above are done, press Plan on the Plan tab." },
  ];
  return (
    <>
      <PipelinesChoice scan={scan} />
      <Steps steps={steps} />
    </>
  );
}
