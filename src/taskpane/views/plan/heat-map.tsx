import { Link, Select, makeStyles, mergeClasses, tokens, typographyStyles } from "@fluentui/react-components";
import { min, range, sort } from "d3-array";
import { useState } from "react";
import type { Goal } from "../../../model/grades.ts";
import type { GroupYear, Outlook } from "../../../report/outlook/outlook.ts";
import { fillLook, fillOf } from "../../../report/plan/fill.ts";
import { CHANCE, WHOLE_PERCENT, show, type Shade } from "../../../report/table.ts";
import { capitalised, fy, officersOf } from "../../../report/words.ts";
import { WIDE, useCommonStyles } from "../common.tsx";
import { Legend, useShades } from "../table.tsx";

/** Today and ten plan years fit across the pane. Any more go in further tables. */
const MOST_YEARS = 11;
const FIRST_AOCS = 10;

const GOALS_IN_ORDER: readonly Goal[] = ["Total", "Company", "MAJ", "LTC", "COL"];

const MEASURES = {
  fill: {
    title: "Fill",
    shades: { broken: "under 90%", attention: "short", ample: "110% or more" },
    text: (year: GroupYear) => show(fillOf(year), WHOLE_PERCENT),
    look: fillLook,
    /** Lower is worse. */
    rank: fillOf,
    firstYear: 0,
    note: "Over 100 need not be a surplus, since AOCs also fill any immaterial and THS positions.",
  },
  chance: {
    title: "Chance of a shortage",
    shades: { broken: "75% or more", attention: "25% or more" },
    text: ({ chanceShort, positions }: GroupYear) => (positions > 0 ? show(chanceShort, CHANCE) : ""),
    look: ({ chanceShort = 0 }: GroupYear): Shade | undefined =>
      chanceShort >= 0.75 ? "broken" : chanceShort >= 0.25 ? "attention" : undefined,
    rank: ({ chanceShort = 0 }: GroupYear) => -chanceShort,
    // Today is known, and has no chance.
    firstYear: 1,
    note: "A shortage is ending the year with fewer officers than positions, by any number.",
  },
};

const useStyles = makeStyles({
  pickers: { display: "grid", gridTemplateColumns: "3fr 2fr", gap: tokens.spacingHorizontalS, maxWidth: "480px" },
  table: {
    ...typographyStyles.caption2,
    width: "100%",
    tableLayout: "fixed",
    borderCollapse: "collapse",
    fontVariantNumeric: "tabular-nums",
    letterSpacing: "-0.3px",
    [WIDE]: { ...typographyStyles.body1, letterSpacing: "normal" },
  },
  label: { width: "48px", padding: 0, textAlign: "left", [WIDE]: { width: "110px" } },
  cell: {
    height: "24px",
    padding: 0,
    textAlign: "center",
    border: `1px solid ${tokens.colorNeutralBackground1}`,
    backgroundColor: tokens.colorNeutralBackground3,
    [WIDE]: { height: "30px" },
  },
  year: { padding: 0, textAlign: "center", fontWeight: tokens.fontWeightSemibold },
  row: { cursor: "pointer" },
  chosen: { outline: `2px solid ${tokens.colorBrandStroke1}`, outlineOffset: "-1px" },
  name: {
    ...typographyStyles.caption1Strong,
    width: "100%",
    minHeight: "24px",
    padding: "0 2px",
    border: "none",
    background: "none",
    color: tokens.colorBrandForegroundLink,
    textAlign: "left",
    overflowWrap: "anywhere",
    cursor: "pointer",
    [WIDE]: typographyStyles.body1Strong,
  },
  grade: {
    ...typographyStyles.caption2,
    paddingLeft: "8px",
    [WIDE]: { ...typographyStyles.caption1, paddingLeft: "16px" },
  },
  // So that a shortage does not show by colour alone.
  broken: { fontWeight: tokens.fontWeightBold, textDecorationLine: "underline" },
  attention: { textDecorationLine: "underline", textDecorationStyle: "dotted" },
});

/** The officers of one grade, or of all, in an AOC. With no AOC, in the whole corps. */
export interface Group {
  readonly goal: Goal;
  readonly aoc?: string;
}

interface Props {
  readonly outlook: Outlook;
  readonly chosen: Group;
  readonly choose: (group: Group) => void;
}

/** Fill, or the chance of a shortage, by AOC and fiscal year. The chosen AOC's grades are shown under it. */
export function HeatMap({ outlook, chosen, choose }: Props) {
  const styles = useStyles();
  const common = useCommonStyles();
  const shades = useShades();
  const [measureKey, setMeasure] = useState<keyof typeof MEASURES>("fill");
  const [goal, setGoal] = useState<Goal>("Total");
  const [showsAll, showAll] = useState(false);
  const measure = MEASURES[measureKey];
  const rowFor = (group: Group) => ({
    ...group,
    years: outlook.yearsOf(group.goal, group.aoc).slice(measure.firstYear),
  });
  const corps = rowFor({ goal });
  const listed = outlook.aocs.map((aoc) => rowFor({ goal, aoc }));
  const isLong = listed.length > FIRST_AOCS + 2;
  const worstFirst = sort(listed, ({ years }) => min(years, measure.rank) ?? Infinity);
  const shown = isLong ? worstFirst.filter(({ aoc }, at) => showsAll || at < FIRST_AOCS || aoc === chosen.aoc) : listed;
  const gradesOf = (aoc?: string) =>
    GOALS_IN_ORDER.slice(1)
      .map((grade) => rowFor({ goal: grade, aoc }))
      .filter(({ years }) => years.some(({ positions }) => positions > 0));
  const rows = [corps, ...shown].flatMap((row) =>
    row.aoc === chosen.aoc && goal === "Total" ? [row, ...gradesOf(row.aoc)] : row,
  );
  const cellClass = (look?: Shade) =>
    mergeClasses(styles.cell, look && shades[look], (look === "broken" || look === "attention") && styles[look]);
  const title = `${measure.title} of ${officersOf(goal)}, in percent`;
  const rowView = ({ years, ...group }: (typeof rows)[number], first: number) => {
    const isChosen = group.aoc === chosen.aoc && group.goal === chosen.goal;
    const isGrade = group.goal !== goal;
    const name = group.aoc ?? "Corps";
    const grade = group.goal === "Company" ? "2LT to CPT" : group.goal;
    return (
      <tr
        key={JSON.stringify(group)}
        className={mergeClasses(styles.row, isChosen && styles.chosen)}
        onClick={() => choose(group)}
      >
        <th scope="row" className={styles.label}>
          <button
            type="button"
            className={mergeClasses(styles.name, isGrade && styles.grade)}
            aria-label={isGrade ? `${name} ${grade}` : name}
            aria-pressed={isChosen}
          >
            {isGrade ? grade : name}
          </button>
        </th>
        {years.slice(first, first + MOST_YEARS).map((year) => (
          <td key={year.fiscalYear} className={cellClass(measure.look(year))}>
            {measure.text(year).replace("%", "")}
          </td>
        ))}
      </tr>
    );
  };
  const table = (first: number) => (
    <table key={first} className={styles.table} aria-label={`${title}, from ${fy(corps.years[first].fiscalYear)}`}>
      <thead>
        <tr>
          <th scope="col" className={mergeClasses(styles.year, styles.label)}>
            FY
          </th>
          {corps.years.slice(first, first + MOST_YEARS).map(({ fiscalYear }) => (
            <th key={fiscalYear} scope="col" className={styles.year} abbr={fy(fiscalYear)}>
              {fy(fiscalYear).slice(2)}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>{rows.map((row) => rowView(row, first))}</tbody>
    </table>
  );
  return (
    <div className={common.tight}>
      <h2 className={common.unseen}>The years ahead</h2>
      <div className={styles.pickers}>
        <Select
          className={common.narrow}
          size="small"
          aria-label="Show"
          value={measureKey}
          onChange={(_, { value }) => setMeasure(value as typeof measureKey)}
        >
          {Object.entries(MEASURES).map(([key, each]) => (
            <option key={key} value={key}>
              {each.title}
            </option>
          ))}
        </Select>
        <Select
          className={common.narrow}
          size="small"
          aria-label="Grade"
          value={goal}
          onChange={(_, { value }) => {
            setGoal(value as Goal);
            choose({ ...chosen, goal: value as Goal });
          }}
        >
          {GOALS_IN_ORDER.map((each) => (
            <option key={each} value={each}>
              {each === "Total" ? "All grades" : capitalised(officersOf(each))}
            </option>
          ))}
        </Select>
      </div>
      {range(0, corps.years.length, MOST_YEARS).map(table)}
      {isLong && (
        <Link className={common.aside} onClick={() => showAll(!showsAll)}>
          {showsAll
            ? `Show only the ${FIRST_AOCS} worst off`
            : `These are the worst off. Show all ${listed.length} AOCs`}
        </Link>
      )}
      <Legend shades={measure.shades} />
      <p className={common.quiet}>
        In percent. {outlook.hasTraining ? "An AOC's trained officers are" : "An AOC is"} set against its own positions.{" "}
        {measure.note} Choose a row to see more.
      </p>
    </div>
  );
}
