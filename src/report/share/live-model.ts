import type { Plan } from "../../analysis/plan/plan.ts";
import { cellName, type Block } from "../../model/address.ts";
import {
  ZONES,
  asListed,
  cellAt,
  cellOf,
  inListedOrder,
  rowOf,
  yearsOfService,
  zonesOf,
  type Corps,
} from "../../model/corps.ts";
import { costOf } from "../../model/cost.ts";
import { GRADES, gradesIn } from "../../model/grades.ts";
import { TOLERANCE, countOf, goalsOf, requiredBy, rulesOf, selections, slackOf, type Rule } from "../../model/rules.ts";
import type { Cell, Sheet } from "../../workbook/sheet.ts";
import { Page, type Heading } from "../page.ts";
import { listing, rateIn, totalOf } from "../plan/decisions.ts";
import { isBroken, ruleName } from "../plan/rules.ts";
import { goalName } from "../plan/tables.ts";
import type { Report, Stamp } from "../report.ts";
import { DOLLARS, FINE, OFFICERS, PERCENT, WHOLE, excelFormat, signed, tidy, type NumberFormat } from "../table.ts";
import {
  FIRST_YEAR,
  GRADE,
  NUMBER,
  POOL,
  RATE,
  TOTAL,
  flowOf,
  layoutOf,
  linesOf,
  span,
  type Line,
} from "./live-layout.ts";

const calculated = (formula: string, value: number, format: NumberFormat = OFFICERS): Cell => ({
  formula,
  value,
  format: excelFormat(format),
});
const given = (value: number | undefined, format: NumberFormat = OFFICERS): Cell => ({
  value,
  format: excelFormat(format),
});

const MODEL = "OFM Model";

const ZONE_WORDS = { belowZone: " below the zone", aboveZone: " above the zone" };

interface LiveModel {
  readonly corps: Corps;
  readonly force: Plan["force"];
  readonly objective: number;
  readonly cost: number | undefined;
  readonly decisions: readonly Line[];
  readonly rules: readonly Rule[];
  readonly at: ReturnType<typeof layoutOf>;
  readonly flow: ReturnType<typeof flowOf>;
}

/** Not a `Table`, because its cells are formulas, which point at the positions that `layoutOf` gives. */
interface Section {
  readonly title: string;
  readonly columns: readonly Heading[];
  readonly rows: readonly Cell[][];
}

function modelOf(corps: Corps, { force, objective }: Plan, top: number): LiveModel {
  const decisions = linesOf(
    corps,
    listing(corps, () => true).all.filter((each) => each.kind !== "awards"),
  );
  const cost = costOf(corps, force);
  const rules = inListedOrder(corps, rulesOf(corps));
  const at = layoutOf(corps, top, cost === undefined ? 2 : 3, decisions, rules.length);
  return { corps, force, objective, cost, decisions, rules, at, flow: flowOf(corps, at) };
}

const numbers = (...headings: (string | number)[]): Heading[] =>
  headings.map((heading) => ({ heading, format: OFFICERS }));

function resultSection({ corps, force, objective, cost, rules, at }: LiveModel): Section {
  const goals = goalsOf(corps);
  return {
    title: "Result",
    columns: [{ heading: "Measure" }, ...numbers("Value")],
    rows: [
      [
        { value: "Objective (lower is better)" },
        calculated(`SUM(${span(at.first.goals, goals.length, 5)})`, objective, FINE),
      ],
      [
        { value: "Rules broken" },
        calculated(
          `COUNTIF(${span(at.first.ruled, rules.length, 5)},"BROKEN")`,
          rules.filter((rule) => isBroken(rule, force)).length,
          WHOLE,
        ),
      ],
      ...(cost === undefined ? [] : [[{ value: "Cost each year" }, calculated(at.cost, cost, DOLLARS)]]),
    ],
  };
}

function goalsSection({ corps, force, at }: LiveModel): Section {
  return {
    title: "Goals",
    columns: [{ heading: "Goal" }, ...numbers("Target", "Planned", "Over or under", "Weight", "Weighted miss")],
    rows: goalsOf(corps).map(({ goal, target, weight, officers }, index) => {
      const row = at.first.goals + index;
      const targetCell = cellName(row, 1);
      const plannedCell = cellName(row, 2);
      const missCell = cellName(row, 3);
      const weightCell = cellName(row, 4);
      const byGrade = gradesIn(goal).map(
        (grade) => `SUMIF(${at.inventoryColumn(GRADE)},"${GRADES[grade]}",${at.inventoryColumn(TOTAL)})`,
      );
      const achieved = countOf(force, officers);
      return [
        { value: goalName(goal) },
        given(target),
        calculated(goal === "Total" ? `SUM(${at.inventoryColumn(TOTAL)})` : byGrade.join("+"), achieved),
        calculated(`ROUND(${plannedCell}-${targetCell},9)`, tidy(achieved - target), signed(OFFICERS)),
        given(weight),
        calculated(`${weightCell}*ABS(${missCell})`, weight * Math.abs(achieved - target), FINE),
      ];
    }),
  };
}

function decisionRow({ corps, force, at, flow }: LiveModel, decision: Line): Cell[] {
  const { kind, index, label, zone } = decision;
  const chosen: Cell = { ...given(force[kind][index]), look: "decision" };
  const price =
    kind === "promotions" ? {} : given((kind === "hires" ? corps.entries : corps.transfers)[index].cost, DOLLARS);
  if (kind === "hires") return [{ value: label }, chosen, {}, {}, price];
  const count = at.decision(zone ?? kind, index, NUMBER);
  const pool = at.decision(zone ?? kind, index, POOL);
  const rate = at.decision(zone ?? kind, index, RATE);
  const rated = (officers: string) =>
    calculated(`IF(${pool}>0,${officers}/${pool},0)`, rateIn(force, decision) ?? 0, PERCENT);
  if (kind === "transfers") {
    const { aoc, grade, year } = corps.transfers[index];
    const poolCell = calculated(flow.afterBoards(aoc, grade, year), force.transferPools[index]);
    return [{ value: label }, chosen, poolCell, rated(count), price];
  }
  const board = corps.boards[index];
  const from = { ...board, grade: board.grade - 1, year: board.year - 1 + (zone ? ZONES[zone] : 0) };
  const poolCell = calculated(at.held(from.aoc, from.grade, from.year), force.inventory[cellAt(from)]);
  if (decision.decided && !zone) {
    const where = zonesOf(board).length > 0 ? " in the zone (the rate counts all zones)" : "";
    return [{ value: label + where }, chosen, poolCell, rated(`(${at.sum(selections(corps, index))})`)];
  }
  return [
    { value: `${label}${zone ? ZONE_WORDS[zone] : ""} (fixed rate)` },
    calculated(`${pool}*${rate}`, force[zone ?? kind][index]),
    poolCell,
    given(board[zone ?? "min"], PERCENT),
  ];
}

function decisionsSection(model: LiveModel): Section {
  const { cost, decisions } = model;
  return {
    title: "Decisions each year",
    columns: [
      { heading: "Decision" },
      ...numbers("Officers", "Pool", "Rate", ...(cost === undefined ? [] : ["Cost of each"])),
    ],
    rows: decisions.map((decision) => decisionRow(model, decision)),
  };
}

/** The formula for what a rule counts. */
function plannedFormula(at: LiveModel["at"], { kind, dollars, officers }: Rule): string {
  if (dollars) return at.cost;
  if (kind !== "resource") return at.sum(officers);
  if (officers.length === 0) return "0";
  return at.total(officers[0].of === "transfers" ? "transfers" : "hires");
}

function rulesSection({ force, rules, at }: LiveModel): Section {
  return {
    title: "Rules",
    columns: [{ heading: "Rule" }, ...numbers("Bound", "Bound in officers", "Planned", "Slack"), { heading: "Status" }],
    rows: rules.map((rule, index) => {
      const row = at.first.ruled + index;
      const bound = cellName(row, 1);
      const required = cellName(row, 2);
      const planned = cellName(row, 3);
      const slack = cellName(row, 4);
      const unit = rule.dollars ?? 1;
      const format = rule.dollars ? DOLLARS : OFFICERS;
      const digits = rule.dollars ? 0 : 6;
      return [
        { value: ruleName(rule) },
        given(unit * rule.bound, rule.pool ? PERCENT : format),
        calculated(rule.pool ? `${bound}*${at.sum(rule.pool)}` : bound, unit * requiredBy(rule, force), format),
        calculated(plannedFormula(at, rule), unit * countOf(force, rule.officers), format),
        calculated(
          `ROUND(${rule.sense === "min" ? `${planned}-${required}` : `${required}-${planned}`},${digits})`,
          Number((unit * slackOf(rule, force)).toFixed(digits)) + 0,
          format,
        ),
        {
          formula: `IF(${slack}<-${(unit * TOLERANCE).toFixed(5)},"BROKEN","Met")`,
          value: isBroken(rule, force) ? "BROKEN" : "Met",
          indent: true,
        },
      ];
    }),
  };
}

function gridSection(
  corps: Corps,
  title: string,
  total: string,
  cells: (aoc: number, grade: number) => Cell[],
): Section {
  return {
    title,
    columns: [{ heading: "AOC" }, { heading: "Grade" }, ...numbers(total, ...yearsOfService(corps))],
    rows: asListed(corps).flatMap((aoc) =>
      GRADES.map((name, grade) => [{ value: corps.specialties[aoc].code }, { value: name }, ...cells(aoc, grade)]),
    ),
  };
}

function inventorySection({ corps, force, at, flow }: LiveModel): Section {
  return gridSection(corps, "Inventory by year of service", "Strength", (aoc, grade) => {
    const counts = yearsOfService(corps).map((year) => force.inventory[cellAt({ aoc, grade, year })]);
    return [
      {
        ...calculated(`SUM(${at.held(aoc, grade, 1)}:${at.held(aoc, grade, corps.careerYears)})`, totalOf(counts)),
        look: "total",
      },
      ...counts.map((value, index) => ({
        formula: flow.inventory(aoc, grade, index + 1),
        value,
        format: "#,##0.00;-#,##0.00;",
      })),
    ];
  });
}

function continuationSection({ corps }: LiveModel): Section {
  return gridSection(corps, "Continuation rates", corps.costs ? "Cost a year" : "", (aoc, grade) => [
    given(corps.costs?.[rowOf(aoc, grade)], DOLLARS),
    ...yearsOfService(corps).map((year) => given(corps.continuation[cellOf(aoc, grade, year)] || undefined, PERCENT)),
  ]);
}

function addSection(page: Page, { title, columns, rows }: Section): void {
  page.section(title);
  page.headingRow(columns);
  for (const cells of rows.length > 0 ? rows : [[]]) page.add(cells);
  for (const [label] of rows) page.widen(0, String(label.value).length + 2);
  page.gap();
}

function alertsOf({ rules, at }: LiveModel) {
  const rowsFrom = (row: number, rows: number, columns: number): Block => ({
    row,
    column: 0,
    rows: Math.max(1, rows),
    columns,
  });
  return [
    { block: rowsFrom(at.first.ruled, rules.length, 6), formula: `$${cellName(at.first.ruled, 5)}="BROKEN"` },
    { block: rowsFrom(at.first.status + 1, 1, 2), formula: `$${cellName(at.first.status + 1, 1)}>0` },
  ];
}

function modelSheet(page: Page, model: LiveModel): Sheet {
  // In the order of `layoutOf`, which the formulas rely on.
  const sections = [resultSection, goalsSection, decisionsSection, rulesSection, inventorySection, continuationSection];
  for (const section of sections) addSection(page, section(model));
  for (let index = 1; index < FIRST_YEAR + model.corps.careerYears; index++)
    page.widen(index, index > 5 ? 8 : model.cost === undefined ? 11 : 16);
  return page.finish({ alerts: alertsOf(model) });
}

function modelJson({ objective, cost, decisions, at }: LiveModel) {
  return {
    objective,
    cost,
    decisions: decisions
      .filter(({ decided, zone }) => decided && !zone)
      .map((each) => ({ decision: each.label, cell: at.decision(each.kind, each.index) })),
  };
}

/** The whole model as ordinary formulas, for people who have only Excel. */
export function liveModelReport(corps: Corps, plan: Plan, stamp: Stamp): Report {
  const page = new Page(
    MODEL,
    "The model, in formulas",
    "Type another number in a yellow cell and everything recalculates; a rule that breaks turns red. After changing a hire, check that AOC's promotions against their bands. The sheet has its own copy of the inputs, and no macros.",
    stamp,
  );
  const model = modelOf(corps, plan, page.nextRow);
  return {
    verdict: "good",
    headline: "Live model ready",
    findings: {
      main: `${MODEL} holds the whole model as ordinary formulas. Anyone with Excel can type another number of hires or promotions there and see the effect.`,
    },
    tables: [],
    json: modelJson(model),
    sheets: [modelSheet(page, model)],
  };
}
