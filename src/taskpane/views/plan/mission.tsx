import { Button, Link, makeStyles, mergeClasses, tokens } from "@fluentui/react-components";
import { group, sum } from "d3-array";
import { useEffect, useRef, useState, type ReactNode } from "react";
import { FIELD_GRADES } from "../../../report/plan/decisions.ts";
import { GRADES } from "../../../model/grades.ts";
import { labelOf, type MissionGrid, type MissionNumber } from "../../../report/outlook/mission-grid.ts";
import { figure, fy } from "../../../report/words.ts";
import { overrule } from "../../planning.ts";
import { Banner, useCommonStyles, usePane } from "../common.tsx";
import { useShades, useTableStyles } from "../table.tsx";
import { NumberField, type Refusal } from "./number-field.tsx";

/** A table of more than `MOST_ROWS` shows its first, and waits for an AOC to be chosen or for Show all. */
const MOST_ROWS = 20;
const FIRST_ROWS = 12;

const useStyles = makeStyles({
  cell: { verticalAlign: "middle", padding: "2px" },
  name: { fontWeight: tokens.fontWeightRegular, overflowWrap: "anywhere" },
  eligible: { display: "inline-block", minWidth: "2.6em", textAlign: "left", color: tokens.colorNeutralForeground2 },
  refusal: { color: tokens.colorStatusDangerForeground2 },
  price: { scrollMargin: "48px 0 90px" },
});

interface Row {
  readonly name: string;
  readonly numbers: readonly MissionNumber[];
  readonly cells: readonly ReactNode[];
}

interface GridProps {
  readonly title: string;
  readonly headings: readonly string[];
  readonly rows: readonly Row[];
  readonly total?: readonly string[];
  readonly refusal?: Refusal;
}

function Grid({ title, headings, rows, total, refusal }: GridProps) {
  const styles = useStyles();
  const table = useTableStyles();
  const shades = useShades();
  const common = useCommonStyles();
  const [showsAll, showAll] = useState(false);
  const isWhole = showsAll || rows.length <= MOST_ROWS;
  const shown = rows.filter(({ numbers }, at) => isWhole || at < FIRST_ROWS || numbers.some(({ rule }) => rule));
  const classOf = (column: number, more?: string) =>
    mergeClasses(table.cell, styles.cell, column > 0 && table.number, more);
  if (rows.length === 0) return null;
  return (
    <div className={common.tight}>
      <table className={table.table} aria-label={title}>
        <thead>
          <tr>
            {headings.map((heading, column) => (
              <th key={heading} scope="col" className={classOf(column, table.heading)}>
                {heading}
              </th>
            ))}
          </tr>
        </thead>
        {shown.map(({ name, numbers, cells }) => (
          <tbody key={name}>
            <tr>
              <th scope="row" className={classOf(0, styles.name)}>
                {name}
              </th>
              {cells.map((cell, at) => (
                <td key={at} className={classOf(1)}>
                  {cell}
                </td>
              ))}
            </tr>
            {refusal && numbers.includes(refusal.number) && (
              <tr>
                <td colSpan={headings.length} className={classOf(0, styles.refusal)}>
                  <span role="alert">{refusal.reason}</span>
                </td>
              </tr>
            )}
          </tbody>
        ))}
        {total && rows.length > 1 && (
          <tfoot>
            <tr className={shades.total}>
              {[isWhole ? "Total" : `All ${rows.length}`, ...total].map((text, column) => (
                <td key={column} className={classOf(column)}>
                  {text}
                </td>
              ))}
            </tr>
          </tfoot>
        )}
      </table>
      {shown.length < rows.length && (
        <Link className={common.aside} onClick={() => showAll(true)}>
          Show all {rows.length}, or choose an AOC on the map
        </Link>
      )}
    </div>
  );
}

/** The numbers that the analyst has set, what they cost, and the way back. */
function Price({ mission, price }: Pick<Props, "mission" | "price">) {
  const styles = useStyles();
  const common = useCommonStyles();
  const [pane, { busy }] = usePane();
  const element = useRef<HTMLDivElement>(null);
  const lastPrice = useRef(price);
  useEffect(() => {
    if (price !== lastPrice.current) element.current?.scrollIntoView({ block: "nearest" });
    lastPrice.current = price;
  }, [price]);
  const overruled = mission.numbers.filter(({ rule }) => rule === "Exactly");
  if (!price && overruled.length === 0) return null;
  return (
    <div ref={element} className={styles.price} role="group" aria-label="Your numbers">
      <Banner intent="info">
        <div className={common.tight}>
          <p className={common.text}>{price}</p>
          {overruled.map((number) => (
            <Button
              key={labelOf(mission, number)}
              className={common.aside}
              size="small"
              disabledFocusable={busy !== undefined}
              onClick={() => void overrule(pane, mission.fiscalYear, [{ ...number, count: undefined }])}
            >
              Take back {labelOf(mission, number)}
            </Button>
          ))}
        </div>
      </Banner>
    </div>
  );
}

interface Props {
  readonly mission: MissionGrid;
  readonly price?: string;
  /** Only this AOC's numbers are shown. */
  readonly aoc?: string;
}

/** Next year's mission, as grids in which any number can be typed over. */
export function MissionView({ mission, price, aoc }: Props) {
  const styles = useStyles();
  const common = useCommonStyles();
  const [refusal, refuse] = useState<Refusal>();
  const numbersFor = (what: MissionNumber["what"]) =>
    mission.numbers.filter((each) => each.what === what && (aoc === undefined || each.aoc === aoc));
  const field = (number: MissionNumber) => (
    <NumberField mission={mission} number={number} isRefused={refusal?.number === number} refuse={refuse} />
  );
  const totalOf = (numbers: readonly MissionNumber[], of: "count" | "longRun") =>
    figure(
      sum(numbers, (each) => each[of]),
      0,
    );
  const listGrid = (title: string, numbers: readonly MissionNumber[], nameOf: (number: MissionNumber) => string) => (
    <Grid
      title={`${title} in ${fy(mission.fiscalYear)}`}
      headings={[title, fy(mission.fiscalYear), "Long run"]}
      rows={numbers.map((number) => ({
        name: nameOf(number),
        numbers: [number],
        cells: [field(number), figure(number.longRun, 0)],
      }))}
      total={[totalOf(numbers, "count"), totalOf(numbers, "longRun")]}
      refusal={refusal}
    />
  );
  const hires = numbersFor("Hire");
  const entryName = ({ aoc: code, source, grade, year }: MissionNumber) => {
    const alike = hires.filter((each) => each.aoc === code && each.source === source);
    const sameGrade = alike.filter((each) => each.grade === grade);
    return [code, source, alike.length > 1 && grade, sameGrade.length > 1 && `year ${year}`].filter(Boolean).join(" ");
  };
  const selections = numbersFor("Promote");
  const grades = FIELD_GRADES.map((grade) => GRADES[grade]);
  const boardCell = (number?: MissionNumber) =>
    number && (
      <>
        {field(number)} <span className={styles.eligible}>of {figure(number.eligible ?? 0, 0)}</span>
      </>
    );
  const inGrade = (numbers: readonly MissionNumber[], grade: string) => numbers.filter((each) => each.grade === grade);
  return (
    <div className={common.stack}>
      <div>
        <h2 className={common.heading}>
          The {fy(mission.fiscalYear)} mission{aoc !== undefined && ` for ${aoc}`}
        </h2>
        <p className={common.quiet}>Type over any number and press Enter. The rest is planned around it.</p>
      </div>
      <Price mission={mission} price={price} />
      {listGrid("Hires", hires, entryName)}
      {listGrid("Awards", numbersFor("Award"), ({ source = "" }) => source)}
      <Grid
        title={`Selections in ${fy(mission.fiscalYear)}, of those eligible`}
        headings={["Select", ...grades.map((grade) => `for ${grade}`)]}
        rows={[...group(selections, ({ aoc: code = "" }) => code)].map(([name, numbers]) => ({
          name,
          numbers,
          cells: grades.map((grade) => boardCell(inGrade(numbers, grade).at(0))),
        }))}
        total={grades.map((grade) => {
          const boards = inGrade(selections, grade);
          return `${totalOf(boards, "count")} of ${figure(
            sum(boards, ({ eligible }) => eligible),
            0,
          )}`;
        })}
        refusal={refusal}
      />
    </div>
  );
}
