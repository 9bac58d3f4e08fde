import { Button, makeStyles, mergeClasses, tokens } from "@fluentui/react-components";
import { sum } from "d3-array";
import { wordOf } from "../../input/cells/words.ts";
import type { Inputs } from "../../input/inputs.ts";
import { isError } from "../../input/problems.ts";
import { REQUIRED_TABLES, TABLES, rangeNameOf, type TableName } from "../../input/tables.ts";
import { hasTable } from "../../input/sheets/locate.ts";
import { hasSourcesTable } from "../../jobs/start/starters.ts";
import { address } from "../../model/address.ts";
import { goalTarget } from "../../model/corps.ts";
import { counted, fy } from "../../report/words.ts";
import { isUnfilled, type WorkbookScan } from "../state.ts";
import { Banner, CellLink, useCommonStyles, usePane } from "./common.tsx";
import { Problems } from "./problems.tsx";
import { LayOutButton } from "./start/by-hand.tsx";
import { PipelinesChoice } from "./start/pipelines.tsx";

const useStyles = makeStyles({
  items: {
    display: "grid",
    gridTemplateColumns: "repeat(auto-fill, minmax(min(100%, 340px), 1fr))",
    columnGap: tokens.spacingHorizontalXXXL,
  },
});

const isNamed = (table: TableName, { outline }: WorkbookScan): boolean =>
  outline.names.some(({ name }) => wordOf(name) === wordOf(rangeNameOf(table)));

function TableItem({ table, scan }: { readonly table: TableName; readonly scan: WorkbookScan }) {
  const common = useCommonStyles();
  const [pane, { busy }] = usePane();
  const location = scan.inputs.locations.find((each) => each.table === table);
  const named = isNamed(table, scan);
  const action = (label: string, act: () => Promise<void>) => (
    <Button
      size="small"
      aria-label={`${label}: ${table}`}
      disabledFocusable={busy !== undefined}
      onClick={() => void act()}
    >
      {label}
    </Button>
  );
  return (
    <li className={mergeClasses(common.row, common.spread)}>
      <p className={common.text}>
        <b>{table}</b>:{" "}
        {location ? (
          <CellLink cell={location.area ?? { sheet: location.sheet, row: 0, column: 0 }}>
            {location.area ? `found at ${address(location.area)}` : "found"}
          </CellLink>
        ) : REQUIRED_TABLES.includes(table) ? (
          "required, and not there yet"
        ) : (
          "optional"
        )}
      </p>
      <div className={common.row}>
        {!location && !named && action("Add sheet", () => pane.insertTable(table))}
        {pane.excel && action("Use selection", () => pane.pointTableAt(table, "selection"))}
        {named && action("Forget range", () => pane.pointTableAt(table, "sheet"))}
      </div>
    </li>
  );
}

function readSentence({ corps, actual, settings }: Inputs): string {
  const positions = `${counted(corps.specialties.length, "AOC")}, with ${counted(goalTarget(corps, "Total"), "position")}`;
  if (!actual) return `${positions}. There is no Actual Inventory, so the plan is for the long run only.`;
  const when = settings.fiscalYear === undefined ? "" : ` at the end of ${fy(settings.fiscalYear)}`;
  return `${positions} and ${counted(Math.round(sum(actual)), "officer")} on hand${when}.`;
}

/** Whether the data can be trusted. */
export function DataSummary({ scan: { inputs } }: { readonly scan: WorkbookScan }) {
  const styles = useCommonStyles();
  const [pane, { busy }] = usePane();
  const { problems, history } = inputs;
  const unread = !history && hasTable(inputs, "History");
  return (
    <>
      {!problems.some(isError) && (
        <Banner
          intent={problems.length > 0 ? "info" : "success"}
          title={problems.length > 0 ? undefined : "No problems"}
        >
          {readSentence(inputs)}
          {unread && " The rosters are read only when you check every table."}
        </Banner>
      )}
      <Problems problems={problems} />
      <Button className={styles.aside} disabledFocusable={busy !== undefined} onClick={() => void pane.check()}>
        Check every table
      </Button>
    </>
  );
}

export function InputsView({ scan }: { readonly scan: WorkbookScan }) {
  const styles = useStyles();
  const common = useCommonStyles();
  const [pane] = usePane();
  const isForSources = (table: TableName) => table === "Sources" || table === "Students";
  const tables = TABLES.filter((table) => !isForSources(table) || hasSourcesTable(scan.inputs) || isNamed(table, scan));
  const isStarting = scan.inputs.problems.some(isUnfilled);
  return (
    <div className={common.stack}>
      <p className={common.quiet}>
        A table is found by its sheet&apos;s name.
        {pane.excel && " To use a range of your own, select it with its headings and choose Use selection."}
      </p>
      <ul className={mergeClasses(common.list, styles.items)} aria-label="Tables">
        {tables.map((table) => (
          <TableItem key={table} table={table} scan={scan} />
        ))}
      </ul>
      {!isStarting && <LayOutButton scan={scan} />}
      {!isStarting && <PipelinesChoice scan={scan} />}
    </div>
  );
}
