import { makeStyles, mergeClasses, tokens } from "@fluentui/react-components";
import { asText, type Table } from "../../../report/table.ts";
import { useCommonStyles } from "../common.tsx";
import { ResultTable, useShades, useTableStyles } from "../table.tsx";

/** From this width, every column of the comparison fits beside the list of options. */
const ROOMY = "@media (min-width: 1150px)";
const MOST_COLUMNS = 4;

const useStyles = makeStyles({
  roomy: { display: "none", [ROOMY]: { display: "block" } },
  narrow: { [ROOMY]: { display: "none" } },
  open: { borderBottomStyle: "none", paddingBottom: 0 },
  name: { fontWeight: tokens.fontWeightSemibold, overflowWrap: "anywhere" },
  rest: { color: tokens.colorNeutralForeground2, fontWeight: tokens.fontWeightRegular },
});

/** Each option takes three lines: its name, the numbers that every option has, and the rest in words. */
function StackedTable({ table }: { readonly table: Table }) {
  const styles = useStyles();
  const tables = useTableStyles();
  const shades = useShades();
  const { columns, cells } = asText(table);
  const rows = table.rows.map((row) => ({ look: row.look, texts: cells(row).map(({ text }) => text) }));
  const [, ...measures] = columns.map((column, at) => ({ ...column, at }));
  // The recommended plan has no cost against itself.
  const [, ...options] = rows;
  const aligned = measures
    .filter(({ numeric, at }) => numeric && options.every(({ texts }) => texts[at]))
    .slice(0, MOST_COLUMNS);
  // Its cells say what they are, as in "Within 3% from FY30".
  const recovery = table.columns.filter(({ detail }) => !detail).findIndex(({ key }) => key === "recovery");
  const restOf = (texts: readonly string[]) =>
    measures
      .filter((column) => !aligned.includes(column) && texts[column.at])
      .map(({ heading, at }) => `${at === recovery ? "" : `${heading}: `}${texts[at]}.`)
      .join(" ");
  return (
    <table className={tables.table} aria-label={table.title}>
      <thead>
        <tr>
          {aligned.map(({ heading }) => (
            <th
              key={heading}
              scope="col"
              className={mergeClasses(tables.cell, tables.heading, tables.number)}
              style={{ width: `${100 / aligned.length}%` }}
            >
              {heading}
            </th>
          ))}
        </tr>
      </thead>
      {rows.map(({ look, texts }, index) => (
        <tbody key={index} className={look && shades[look]}>
          <tr>
            <th
              scope="rowgroup"
              colSpan={aligned.length}
              className={mergeClasses(tables.cell, styles.open, styles.name)}
            >
              {texts[0]}
            </th>
          </tr>
          <tr>
            {aligned.map(({ at }) => (
              <td key={at} className={mergeClasses(tables.cell, tables.number, styles.open)}>
                {texts[at]}
              </td>
            ))}
          </tr>
          <tr>
            <td colSpan={aligned.length} className={mergeClasses(tables.cell, styles.rest)}>
              {restOf(texts)}
            </td>
          </tr>
        </tbody>
      ))}
    </table>
  );
}

/** The comparison stays one table at any width, where another table would be cut into parts. */
export function SideBySide({ table }: { readonly table: Table }) {
  const styles = useStyles();
  const common = useCommonStyles();
  return (
    <div className={common.tight}>
      <h3 className={common.subheading}>{table.title}</h3>
      <div className={styles.roomy}>
        <ResultTable table={{ ...table, note: undefined }} untitled />
      </div>
      <div className={styles.narrow}>
        <StackedTable table={table} />
      </div>
      <p className={common.quiet}>{table.note}</p>
    </div>
  );
}
