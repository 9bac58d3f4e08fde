import { Link, makeStyles, mergeClasses, tokens, typographyStyles } from "@fluentui/react-components";
import { range } from "d3-array";
import { useEffect, useLayoutEffect, useRef, useState, type RefObject } from "react";
import { asText, type Shade, type Table, type TableRow } from "../../report/table.ts";
import { WIDE, useCommonStyles } from "./common.tsx";

/** Rows shown at first, and added by each "Show more". */
const FIRST_ROWS = 12;
const MORE_ROWS = 100;
/** At most this many text columns are repeated in each part of a table that is cut up. */
const MOST_NAMES = 2;
/** A name this short, such as PA LTC, is kept on one line. */
const SHORT_TEXT = 8;

export const useTableStyles = makeStyles({
  table: {
    ...typographyStyles.caption1,
    width: "100%",
    borderCollapse: "collapse",
    fontVariantNumeric: "tabular-nums",
    [WIDE]: typographyStyles.body1,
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
  number: { textAlign: "right", "&:is(td)": { whiteSpace: "nowrap" } },
  // Text would otherwise run into a number on its left.
  afterNumber: { paddingLeft: "12px" },
  unbroken: { whiteSpace: "nowrap" },
  tile: { whiteSpace: "nowrap", padding: "4px 2px", border: `1px solid ${tokens.colorNeutralBackground1}` },
  // A table that cannot be split any further breaks its words.
  squeezed: { overflowWrap: "anywhere", "& td": { whiteSpace: "normal" } },
});

export const useShades = makeStyles({
  total: { fontWeight: tokens.fontWeightSemibold, backgroundColor: tokens.colorNeutralBackground3 },
  attention: { backgroundColor: tokens.colorPaletteYellowBackground2, color: tokens.colorNeutralForeground1 },
  broken: { backgroundColor: tokens.colorPaletteRedBackground2, color: tokens.colorNeutralForeground1 },
  ample: { backgroundColor: tokens.colorBrandBackground2Hover, color: tokens.colorNeutralForeground1 },
});

/** Each shade has a mark too, for readers who cannot tell the colours apart. */
const MARKS = { broken: "■", attention: "□", ample: "▴", total: "" } as const;
const URGENCY = { broken: 0, attention: 1, total: 2, ample: 3 } as const;

/** Lower comes first. A heat map's row for the whole corps stays at its head. */
function urgency({ look, looks = {} }: TableRow): number {
  const cells = Object.values(looks);
  return cells.includes("total") ? -1 : Math.min(...[look, ...cells].map((each) => URGENCY[each ?? "ample"]));
}

export function Legend({ shades, marked }: { readonly shades: Table["shades"]; readonly marked?: boolean }) {
  const styles = useShades();
  const common = useCommonStyles();
  return (
    <p className={mergeClasses(common.quiet, common.row)}>
      {(Object.entries(shades ?? {}) as [Shade, string][]).map(([look, meaning]) => (
        <span key={look} className={styles[look]}>
          &nbsp;{marked && MARKS[look]} {meaning}&nbsp;
        </span>
      ))}
    </p>
  );
}

/** The fewest parts, up to `most`, that the element's content must be cut into so as not to overflow it. */
function useParts(element: RefObject<HTMLElement | null>, most: number): number {
  const [{ width, parts }, setFit] = useState({ width: 0, parts: 1 });
  useEffect(() => {
    const observer = new ResizeObserver(([{ contentRect }]) =>
      setFit((fit) => (fit.width === contentRect.width ? fit : { width: contentRect.width, parts: 1 })),
    );
    if (element.current) observer.observe(element.current);
    return () => observer.disconnect();
  }, [element]);
  // eslint-disable-next-line react-hooks/exhaustive-deps -- any change of content can overflow, and `most` ends the loop
  useLayoutEffect(() => {
    const { scrollWidth = 0, clientWidth = 0 } = element.current ?? {};
    if (scrollWidth > clientWidth && parts < most) setFit({ width, parts: parts + 1 });
  });
  return Math.min(parts, most);
}

/** A table too wide for the pane is cut into several, one under another. Each repeats the columns that name the rows. */
function SplitTable({ table, rows }: { readonly table: Table; readonly rows: readonly TableRow[] }) {
  const styles = useTableStyles();
  const shades = useShades();
  const common = useCommonStyles();
  const element = useRef<HTMLDivElement>(null);
  const { columns, cells } = asText(table);
  const names = Math.max(
    1,
    Math.min(
      MOST_NAMES,
      columns.findIndex(({ numeric }) => numeric),
    ),
  );
  const others = Math.max(1, columns.length - names);
  const parts = useParts(element, others + 1);
  const size = Math.ceil(others / parts);
  const classOf = (column: number, ...more: (string | false | undefined)[]) =>
    mergeClasses(
      styles.cell,
      columns[column].numeric ? styles.number : column > 0 && columns[column - 1].numeric && styles.afterNumber,
      ...more,
    );
  const part = (first: number) => {
    const shown = [...range(names), ...range(first, Math.min(first + size, columns.length))];
    const rowView = (row: TableRow, index: number) => {
      const all = cells(row);
      return (
        <tr key={index} className={row.look && shades[row.look]}>
          {shown.map((column) => {
            const { text, look } = all[column];
            return (
              <td
                key={column}
                className={classOf(
                  column,
                  text.length <= SHORT_TEXT && styles.unbroken,
                  table.shades && styles.tile,
                  look && shades[look],
                )}
              >
                {table.shades && look && MARKS[look]}
                {text}
              </td>
            );
          })}
        </tr>
      );
    };
    return (
      <table
        key={first}
        className={mergeClasses(styles.table, parts > others && styles.squeezed)}
        aria-label={first > names ? `Continued: ${columns[first].heading}` : table.title}
      >
        <thead>
          <tr>
            {shown.map((column) => (
              <th key={column} scope="col" className={classOf(column, styles.heading)}>
                {columns[column].heading}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>{rows.map(rowView)}</tbody>
      </table>
    );
  };
  return (
    <div ref={element} className={common.stack}>
      {range(names, names + others, size).map(part)}
    </div>
  );
}

interface Props {
  readonly table: Table;
  readonly aoc?: string;
  readonly untitled?: boolean;
}

/** A long table leads with what needs attention. `aoc` keeps one AOC's rows. */
export function ResultTable({ table, aoc = "", untitled }: Props) {
  const common = useCommonStyles();
  const [limit, setLimit] = useState(FIRST_ROWS);
  const byAoc = table.rows.some((row) => row.aoc !== undefined);
  const kept = aoc && byAoc ? table.rows.filter((row) => row.aoc === aoc || row.toAoc === aoc) : table.rows;
  const rows =
    kept.length > FIRST_ROWS && table.attentionFirst ? [...kept].sort((a, b) => urgency(a) - urgency(b)) : kept;
  if (rows.length === 0) return null;
  return (
    <div className={common.tight}>
      {!untitled && <h3 className={common.subheading}>{table.title}</h3>}
      {table.shades && <Legend shades={table.shades} marked />}
      {rows !== kept && rows.some((row) => [0, 1].includes(urgency(row))) && (
        <p className={common.quiet}>Rows that need attention come first.</p>
      )}
      <SplitTable table={table} rows={rows.slice(0, limit)} />
      {rows.length > limit && (
        <Link className={common.aside} onClick={() => setLimit(limit + MORE_ROWS)}>
          Show {Math.min(MORE_ROWS, rows.length - limit)} more of {rows.length}
        </Link>
      )}
      {table.note && <p className={common.quiet}>{table.note}</p>}
    </div>
  );
}
