import { Link, makeStyles, mergeClasses, tokens, typographyStyles } from "@fluentui/react-components";
import { useState } from "react";
import { asText, type Table, type TableRow } from "../../report/table.ts";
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
  ample: { backgroundColor: tokens.colorBrandBackground2 },
  tile: { whiteSpace: "nowrap", padding: "4px 2px", border: `1px solid ${tokens.colorNeutralBackground1}` },
});

/** Each shade has a mark too, for readers who cannot tell the colours apart. */
const MARKS = { broken: "■", attention: "□", ample: "+", total: "" } as const;
const URGENCY = { broken: 0, attention: 1, total: 2, ample: 3 } as const;

/** Lower comes first. A heat map's row for the whole corps stays at its head. */
function urgency({ look, looks = {} }: TableRow): number {
  const cells = Object.values(looks);
  return cells.includes("total") ? -1 : Math.min(...[look, ...cells].map((each) => URGENCY[each ?? "ample"]));
}

interface Props {
  readonly table: Table;
  readonly aoc?: string;
  readonly untitled?: boolean;
}

/** A long table leads with what needs attention. `aoc` keeps one AOC's rows. */
export function ResultTable({ table, aoc = "", untitled }: Props) {
  const styles = useStyles();
  const common = useCommonStyles();
  const [limit, setLimit] = useState(FIRST_ROWS);
  const { columns, cells } = asText(table);
  const byAoc = table.rows.some((row) => row.aoc !== undefined);
  const kept = aoc && byAoc ? table.rows.filter((row) => row.aoc === aoc || row.toAoc === aoc) : table.rows;
  const rows =
    kept.length > FIRST_ROWS && table.attentionFirst ? [...kept].sort((a, b) => urgency(a) - urgency(b)) : kept;
  const classOf = (column: number, heading?: string) =>
    mergeClasses(styles.cell, heading, columns[column].numeric && styles.number);
  if (rows.length === 0) return null;
  return (
    <div className={common.tight}>
      {!untitled && <h3 className={common.subheading}>{table.title}</h3>}
      {table.note && <p className={common.quiet}>{table.note}</p>}
      {table.shades && (
        <p className={mergeClasses(common.quiet, common.row)}>
          {Object.entries(table.shades).map(([look, meaning]) => (
            <span key={look} className={styles[look as keyof typeof MARKS]}>
              &nbsp;{MARKS[look as keyof typeof MARKS]} {meaning}&nbsp;
            </span>
          ))}
        </p>
      )}
      {rows !== kept && rows.some((row) => [0, 1].includes(urgency(row))) && (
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
                {cells(row).map(({ text, look }, column) => (
                  <td
                    key={column}
                    className={mergeClasses(classOf(column), table.shades && styles.tile, look && styles[look])}
                  >
                    {table.shades && look && MARKS[look]}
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
