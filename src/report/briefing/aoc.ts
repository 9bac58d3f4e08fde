import { least, max, sum } from "d3-array";
import { asListed, hasTraining } from "../../model/corps.ts";
import { GOALS, GRADES, type Goal } from "../../model/grades.ts";
import { listed } from "../../model/listed.ts";
import type { Figure } from "../../workbook/figure.ts";
import { PALETTE } from "../chart.ts";
import { NEAR_YEARS } from "../forecast/findings.ts";
import { delayedIn } from "../forecast/trained.ts";
import { fanOf } from "../outlook/fan.ts";
import { FIELD_GRADES } from "../plan/decisions.ts";
import { fillLook, fillOf, overOrUnder, shortages, traineesIn } from "../plan/fill.ts";
import { CHANCE, WHOLE, WHOLE_PERCENT, tabulate, type Table, type TableRow } from "../table.ts";
import { delaySentence } from "../transition/delays.ts";
import { counted, figure, fy, joined, said } from "../words.ts";
import { hiresChangeSentence, missionTable } from "./mission.ts";
import { GRADE_GOALS, bandName, officersCounted, weighed, type Basis, type Part } from "./part.ts";
import { riskText, risksOf } from "./risks.ts";
import { immaterialSentence } from "./today.ts";

// One AOC's page, for its consultant: year groups, trained fill, mission and outlook.

export interface AocPart extends Part {
  readonly code: string;
}

const NOT_SPARE = "Officers beyond its own positions may fill those that are open to any AOC.";

/** Today, and then the near years. */
const nearYearsOf = ({ outlook }: Basis, goal: Goal, code: string) =>
  outlook.yearsOf(goal, code).slice(0, NEAR_YEARS + 1);

/** The AOC's deepest shortage for its size, in any grade, today or in the near years. */
const troubleOf = (basis: Basis, code: string): number =>
  max(
    GOALS.flatMap((goal) => nearYearsOf(basis, goal, code)).filter(({ positions }) => positions > 0),
    (year) => weighed(-overOrUnder(year), year.positions),
  ) ?? -Infinity;

function gradesTable(basis: Basis, code: string): Table {
  const rows = [...GRADE_GOALS, "Total" as const].map((goal) => {
    const years = nearYearsOf(basis, goal, code);
    return { goal, today: years[0], last: years[years.length - 1] };
  });
  const then = fy(rows[0].last.fiscalYear);
  return tabulate(rows, {
    title: `${code}'s positions, officers and fill by grade, today and in ${then}`,
    row: ({ goal }) => ({ look: goal === "Total" ? "total" : undefined }),
    columns: [
      { key: "grade", heading: "Grade", value: ({ goal }) => bandName(goal) },
      { key: "positions", heading: "Positions", format: WHOLE, value: ({ today }) => today.positions },
      {
        key: "officers",
        heading: basis.outlook.hasTraining ? "Trained" : "On hand",
        format: WHOLE,
        value: ({ today }) => today.officers,
      },
      (["today", "last"] as const).map((when) => ({
        key: when,
        heading: when === "today" ? "Fill today" : `Fill ${then}`,
        format: WHOLE_PERCENT,
        value: (row) => fillOf(row[when]),
        look: (row) => fillLook(row[when]),
      })),
      { key: "chance", heading: `Chance short ${then}`, format: CHANCE, value: ({ last }) => last.chanceShort },
    ],
  });
}

function missionSentences(year: string, { values }: TableRow, change?: string): string {
  const count = (key: string) => Math.round(Number(values[key] ?? 0));
  const selections = FIELD_GRADES.map((grade) => GRADES[grade]).map(
    (grade) => `${count(`selected.${grade}`) || "nobody"} for ${grade}`,
  );
  const hires = count("hires") > 0 ? counted(count("hires"), "officer") : "nobody";
  return joined(
    change ? `In ${year}, ${change}` : `In ${year}, hire ${hires}.`,
    `Select ${listed(selections)}.`,
    count("ask") > 0 && `Ask recruiting for ${count("ask")}.`,
    count("joined") > 0 && `Train ${count("joined")} from other AOCs.`,
    count("released") > 0 && `Release ${count("released")}.`,
  );
}

/** The year group that is furthest under the objective force, if that is by two officers or more. */
function thinnestSentence({ columns, lines: [objective] }: Figure): string | undefined {
  const groups = objective.values.map((wanted, at) => ({
    year: at + 1,
    wanted: Math.round(wanted ?? 0),
    onHand: Math.round(sum(columns, ({ values }) => values[at])),
  }));
  const thinnest = least(groups, ({ onHand, wanted }) => onHand - wanted);
  if (!thinnest || thinnest.wanted - thinnest.onHand < 2) return undefined;
  return `The thinnest year group is in year ${thinnest.year} of service, with ${counted(thinnest.onHand, "officer")} where the long run needs ${thinnest.wanted}.`;
}

/** Beside another chart there is no room for a legend of six grades. */
function allGrades(code: string, yearGroups: Figure): Figure {
  const { categories, columns } = yearGroups;
  const values = categories.map((_, at) => sum(columns, (grade) => grade.values[at]) || null);
  return {
    ...yearGroups,
    title: `${code} today, by year of service`,
    description: "Today's officers in each year of service, against the line of the objective force.",
    categoryTitle: "",
    columns: [{ name: "On hand", color: PALETTE[0], values }],
  };
}

/** Every AOC's part, the worst off first. */
export function aocParts(basis: Basis): AocPart[] {
  const { planned, assumed, outlook, years } = basis;
  const { corps, onHand, fiscalYear } = assumed;
  const missions = missionTable(planned).rows;
  const delayed = delayedIn(years, assumed);
  const parts = asListed(corps).map((aoc, at) => {
    const { code } = corps.specialties[aoc];
    const totals = nearYearsOf(basis, "Total", code);
    const [today] = totals;
    const last = totals[totals.length - 1];
    const officers = counted(Math.round(today.officers), hasTraining(corps) ? "trained officer" : "officer");
    const trainees = Math.round(traineesIn(corps, onHand, "Total", aoc));
    const lacking = shortages(corps, onHand, [aoc]).flatMap(({ band, short }) =>
      band === "Total" ? [] : officersCounted(short, band),
    );
    const yearGroups = outlook.yearGroups(code);
    const delay = delayed.find((each) => each.aoc === aoc);
    const risk = risksOf(basis, [aoc]).at(0);
    const isAmple = fillLook(today) === "ample" && immaterialSentence(corps) !== undefined;
    return {
      code,
      trouble: troubleOf(basis, code),
      heading: code,
      finding: `${code} has ${officers} for ${counted(Math.round(today.positions), "position")} of its own, and can expect ${figure(last.officers, 0)} in ${fy(last.fiscalYear)}.`,
      text: said(
        missionSentences(fy(fiscalYear + 1), missions[at], hiresChangeSentence(planned, aoc)),
        joined(
          lacking.length > 0 && `Today it lacks ${listed(lacking)}.`,
          trainees > 0 && `It has ${counted(trainees, "trainee")}.`,
          thinnestSentence(yearGroups),
        ),
        delay ? delaySentence(assumed, delay) : risk ? riskText(basis, risk) : isAmple && NOT_SPARE,
      ),
      table: gradesTable(basis, code),
      figures: [
        { ...fanOf({ goal: "Total", aoc: code }, years.slice(0, NEAR_YEARS), assumed), categoryTitle: "" },
        allGrades(code, yearGroups),
      ],
      notes: said(
        "The mission is on OFM Mission, fill and chances on OFM Outlook, and each grade on OFM Pivot Data. Briefing, run for this AOC, writes this page with its charts' numbers.",
        immaterialSentence(corps),
        "The year groups count trainees too. The objective force is the one that the same hires and promotions each year would keep up.",
      ),
    };
  });
  return parts.sort((a, b) => b.trouble - a.trouble || 0);
}
