import { Link, makeStyles, mergeClasses, tokens, typographyStyles } from "@fluentui/react-components";
import { useState } from "react";
import { brief, type Table, type TableRow } from "../../report/table.ts";
import { useCommonStyles } from "./common.tsx";

/** Rows shown at first, and added by each "Show more". */
const FIRST_ROWS = 12;
const MORE_ROWS = 100;

const useStyles = makeStyles({
  scroller: { overflowX: "auto" },
  table: {
    ...typographyStyles.caption1,
    width: "100%",
    borderCollapse: "collapse",
    fontVariantNumeric: "tabular-nums",
  },
  cell: {
    padding: "4px",
    textAlign: "left",
    verticalAlign: "top",
    borderBottom: `1px solid ${tokens.colorNeutralStroke2}`,
  },
  heading: {
    verticalAlign: "bottom",
    fontWeight: tokens.fontWeightSemibold,
    borderBottomColor: tokens.colorNeutralStrokeAccessible,
  },
  number: { textAlign: "right" },
  total: { fontWeight: tokens.fontWeightSemibold, backgroundColor: tokens.colorNeutralBackground3 },
  attention: { backgroundColor: tokens.colorPaletteYellowBackground1 },
  broken: { backgroundColor: tokens.colorStatusDangerBackground1, color: tokens.colorStatusDangerForeground1 },
});

const urgency = ({ look }: TableRow): number =>
  look === "broken" ? 0 : look === "total" ? 2 : look === "attention" ? 1 : 3;

/** A long table leads with what needs attention. `aoc` keeps one AOC's rows. */
export function ResultTable({ table, aoc }: { readonly table: Table; readonly aoc: string }) {
  const [styles, common] = [useStyles(), useCommonStyles()];
  const [limit, setLimit] = useState(FIRST_ROWS);
  const { columns, cells } = brief(table);
  const byAoc = table.rows.some((row) => row.aoc !== undefined);
  const kept = aoc && byAoc ? table.rows.filter((row) => row.aoc === aoc || row.values[1] === aoc) : table.rows;
  const rows =
    kept.length > FIRST_ROWS && table.attentionFirst ? [...kept].sort((a, b) => urgency(a) - urgency(b)) : kept;
  const classOf = (column: number, heading?: string) =>
    mergeClasses(styles.cell, heading, columns[column].numeric && styles.number);
  if (rows.length === 0) return null;
  return (
    <div className={common.tight}>
      <h3 className={common.subheading}>{table.title}</h3>
      {table.note && <p className={common.quiet}>{table.note}</p>}
      {rows !== kept && rows.some((row) => urgency(row) < 2) && (
        <p className={common.quiet}>Rows that need attention come first.</p>
      )}
      <div className={styles.scroller} tabIndex={0} role="group" aria-label={table.title}>
        <table className={styles.table} aria-label={table.title}>
          <thead>
            <tr>
              {columns.map(({ heading }, column) => (
                <th key={column} scope="col" className={classOf(column, styles.heading)}>
                  {heading}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.slice(0, limit).map((row, index) => (
              <tr key={index} className={row.look && styles[row.look]}>
                {cells(row).map((text, column) => (
                  <td key={column} className={classOf(column)}>
                    {text}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      {rows.length > limit && (
        <Link onClick={() => setLimit(limit + MORE_ROWS)}>
          Show {Math.min(MORE_ROWS, rows.length - limit)} more of {rows.length}
        </Link>
      )}
    </div>
  );
}
