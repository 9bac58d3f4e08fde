import { makeStyles, mergeClasses, tokens } from "@fluentui/react-components";
import type { ReactNode } from "react";
import { CellLink, useCommonStyles } from "../common.tsx";
import type { TableName } from "../../../input/tables.ts";
import type { WorkbookScan } from "../../state.ts";

export interface Step {
  readonly title: string;
  readonly done: boolean;
  /** The step's outcome if it is done, or else its instructions. */
  readonly text: ReactNode;
  /** Offered once the earlier steps are done, or at once if the step is `independent` of them. */
  readonly actions?: ReactNode;
  readonly independent?: boolean;
}

/** Makes the step of filling in a table. `result` is false until it is done, and `how` is shown meanwhile. */
export type TableStep = (table: TableName, title: string, result: string | false, how: string) => Step;

const useStyles = makeStyles({
  step: { display: "grid", gridTemplateColumns: "24px minmax(0, 1fr)", gap: tokens.spacingHorizontalS },
  mark: {
    width: "22px",
    height: "22px",
    lineHeight: "22px",
    textAlign: "center",
    borderRadius: tokens.borderRadiusCircular,
    border: `1px solid ${tokens.colorNeutralStrokeAccessible}`,
  },
  done: { backgroundColor: tokens.colorStatusSuccessBackground1, color: tokens.colorStatusSuccessForeground1 },
  next: { backgroundColor: tokens.colorBrandBackground, color: tokens.colorNeutralForegroundOnBrand },
});

export function Steps({
  steps,
  label = "Steps to a first plan",
}: {
  readonly steps: readonly Step[];
  readonly label?: string;
}) {
  const styles = useStyles();
  const common = useCommonStyles();
  const next = steps.findIndex(({ done }) => !done);
  return (
    <ol className={common.list} aria-label={label}>
      {steps.map(({ title, done, text, actions, independent }, index) => (
        <li key={title} className={styles.step} aria-current={index === next ? "step" : undefined}>
          <span aria-hidden className={mergeClasses(styles.mark, done && styles.done, index === next && styles.next)}>
            {done ? "✓" : index + 1}
          </span>
          <div className={common.tight}>
            <h3 className={common.subheading}>
              {title}
              {done && <span className={common.unseen}> (done)</span>}
            </h3>
            <p className={common.text}>{text}</p>
            {(independent ?? index === next) && actions}
          </div>
        </li>
      ))}
    </ol>
  );
}

/** The table's name, linked to its sheet if it has one. */
export function TableLink({ table, scan }: { readonly table: TableName; readonly scan: WorkbookScan }) {
  const sheet = scan.inputs.locations.find((location) => location.table === table)?.sheet;
  return sheet === undefined ? table : <CellLink cell={{ sheet, row: 0, column: 0 }}>{sheet}</CellLink>;
}
