import { Button, makeStyles, mergeClasses, tokens } from "@fluentui/react-components";
import { wordOf } from "../../input/cells/words.ts";
import { REQUIRED_TABLES, TABLES, rangeNameOf, type TableName } from "../../input/tables.ts";
import { hasSourcesTable } from "../../jobs/start/starters.ts";
import { address } from "../../model/address.ts";
import { counted } from "../../report/words.ts";
import { isUnfilled, type WorkbookScan } from "../state.ts";
import { Banner, CellLink, useCommonStyles, usePane } from "./common.tsx";
import { Problems } from "./problems.tsx";
import { LayOutButton } from "./start/by-hand.tsx";
import { PipelinesChoice } from "./start/pipelines.tsx";

const useStyles = makeStyles({
  item: { paddingBottom: tokens.spacingVerticalS, borderBottom: `1px solid ${tokens.colorNeutralStroke2}` },
});

const isNamed = (table: TableName, { outline }: WorkbookScan): boolean =>
  outline.names.some(({ name }) => wordOf(name) === wordOf(rangeNameOf(table)));

function TableItem({ table, scan }: { readonly table: TableName; readonly scan: WorkbookScan }) {
  const styles = useStyles();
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
    <li className={mergeClasses(common.tight, styles.item)}>
      <p className={common.text}>
        <b>{table}</b>:{" "}
        {location ? (
          <CellLink cell={location.area ?? { sheet: location.sheet, row: 0, column: 0 }}>
            {location.area ? `found at ${address(location.area)}` : "found"}
          </CellLink>
        ) : REQUIRED_TABLES.includes(table) ? (
          "required, and not there yet"
        ) : (
          "none (optional)"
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

export function InputsView({ scan }: { readonly scan: WorkbookScan }) {
  const styles = useCommonStyles();
  const [pane, { busy }] = usePane();
  const { problems, corps, locations, history } = scan.inputs;
  const unread = !history && locations.some(({ table }) => table === "History");
  const isForSources = (table: TableName) => table === "Sources" || table === "Students";
  const tables = TABLES.filter((table) => !isForSources(table) || hasSourcesTable(scan.inputs) || isNamed(table, scan));
  return (
    <div className={styles.stack}>
      {problems.length === 0 && (
        <Banner intent="success" title="No problems">
          {counted(corps.specialties.length, "AOC")} read.
          {unread && " History is read only when you check every table."}
        </Banner>
      )}
      {problems.some(isUnfilled) && (
        <Banner intent="info" title="Not all filled in yet">
          The checklist has the next step.
        </Banner>
      )}
      <Problems problems={problems.filter((problem) => !isUnfilled(problem))} open />
      <Button disabledFocusable={busy !== undefined} onClick={() => void pane.check()}>
        Check every table
      </Button>
      {corps.entries.length > 0 && <LayOutButton scan={scan} />}
      <h2 className={styles.heading}>Tables</h2>
      <p className={styles.quiet}>
        A table is found by its sheet&apos;s name.
        {pane.excel && " To use a range of your own, select it with its headings and choose Use selection."}
      </p>
      <ul className={styles.list} aria-label="Tables">
        {tables.map((table) => (
          <TableItem key={table} table={table} scan={scan} />
        ))}
      </ul>
      <PipelinesChoice scan={scan} />
    </div>
  );
}
