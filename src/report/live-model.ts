import type { Plan } from "../analysis/plan/plan.ts";
import { cellName, type Block } from "../model/address.ts";
import { asListed, cellAt, cellOf, isDecided, rowOf, type Corps } from "../model/corps.ts";
import { GRADES, YEARS, YEARS_OF_SERVICE, gradesIn } from "../model/grades.ts";
import { junctionsOf } from "../model/junctions.ts";
import { TOLERANCE, countOf, goalsOf, requiredBy, rulesOf, slackOf, type Quantity } from "../model/rules.ts";
import type { Cell } from "../workbook/sheet.ts";
import { countIn, listing, rateIn, totalOf, type Decision } from "./decisions.ts";
import { Page } from "./page.ts";
import { goalName, inListedOrder, isBroken } from "./plan-tables.ts";
import type { Report, Stamp } from "./report.ts";
import {
  FINE,
  OFFICERS,
  PERCENT,
  WHOLE,
  excelFormat,
  number,
  signed,
  text,
  type Column,
  type NumberFormat,
} from "./table.ts";

export const MODEL = "OFM Model";

/** Every section has its label in column A. The grids have a grade, a total, and then the years. */
const [GRADE, TOTAL, FIRST_YEAR] = [1, 2, 3];
/** In a decision's row. */
const [NUMBER, POOL, RATE] = [1, 2, 3];
/** A section's title and headings, and the blank row after it. */
const FRAME = 3;

const calculated = (formula: string, value: number, format: NumberFormat = OFFICERS): Cell => ({
  formula,
  value,
  format: excelFormat(format),
});
const given = (value: number | undefined, format: NumberFormat = OFFICERS): Cell => ({
  value,
  format: excelFormat(format),
});

/** Where everything stands, worked out first, since formulas point both up and down the sheet. */
function layoutOf(corps: Corps, top: number, decisions: readonly Decision[], rules: number) {
  const gridRows = corps.specialties.length * GRADES.length;
  let next = top + 2;
  const [status, goals, decided, ruled, inventory, rates] = [2, 5, decisions.length, rules, gridRows, gridRows].map(
    (rows) => {
      const first = next;
      next += Math.max(1, rows) + FRAME;
      return first;
    },
  );
  const order = new Map(asListed(corps).map((aoc, position) => [aoc, position]));
  const gridRow = (aoc: number, grade: number) => rowOf(order.get(aoc) ?? 0, grade);
  const rows = new Map(decisions.map(({ kind, index }, row) => [`${kind} ${index}`, decided + row]));
  const decision = (kind: Decision["kind"], index: number, column = NUMBER) =>
    cellName(rows.get(`${kind} ${index}`) ?? 0, column);
  const strength = (aoc: number, grade: number) => cellName(inventory + gridRow(aoc, grade), TOTAL);
  const quantity = ({ of, index }: Quantity): string => {
    if (of === "strength") return strength(Math.floor(index / GRADES.length), index % GRADES.length);
    if (of === "boardPools" || of === "transferPools")
      return decision(of === "boardPools" ? "promotions" : "transfers", index, POOL);
    return decision(of as Decision["kind"], index);
  };
  return {
    first: { status, goals, decided, ruled },
    decision,
    sum: (quantities: readonly Quantity[]) => quantities.map(quantity).join("+"),
    held: (aoc: number, grade: number, year: number) =>
      cellName(inventory + gridRow(aoc, grade), FIRST_YEAR + year - 1),
    rate: (aoc: number, grade: number, year: number) => cellName(rates + gridRow(aoc, grade), FIRST_YEAR + year - 1),
    inventoryColumn: (column: number) => `${cellName(inventory, column)}:${cellName(inventory + gridRows - 1, column)}`,
  };
}

/** The model's yearly flow, as formulas. */
function flowOf(corps: Corps, at: ReturnType<typeof layoutOf>) {
  const { boardIn, boardOut, entry, transfersIn, transfersOut } = junctionsOf(corps);
  const terms = (sign: string, kind: Decision["kind"], indexes: number | readonly number[] | undefined) =>
    [indexes ?? []]
      .flat()
      .map((index) => sign + at.decision(kind, index))
      .join("");
  const promotedIn = (cell: number, decided: boolean) => {
    const index = boardIn.get(cell);
    return index !== undefined && isDecided(corps.boards[index]) === decided ? terms("+", "promotions", index) : "";
  };
  const afterBoards = (aoc: number, grade: number, year: number) => {
    const cell = cellOf(aoc, grade, year);
    return (
      (year > 1 ? at.held(aoc, grade, year - 1) : "0") +
      terms("-", "promotions", boardOut.get(cell)) +
      promotedIn(cell, false)
    );
  };
  const inventory = (aoc: number, grade: number, year: number) => {
    const cell = cellOf(aoc, grade, year);
    const moves =
      terms("-", "transfers", transfersOut.get(cell)) +
      terms("+", "transfers", transfersIn.get(cell)) +
      terms("+", "hires", entry.get(cell));
    const inGrade = afterBoards(aoc, grade, year) + moves;
    return `${/[+-]/.test(inGrade) ? `(${inGrade.replace(/^0\+/, "")})` : inGrade}*${at.rate(aoc, grade, year)}${promotedIn(cell, true)}`;
  };
  return { afterBoards, inventory };
}

/** The whole model as ordinary formulas, for people who have only Excel. */
export function liveModelReport(corps: Corps, { force, objective }: Plan, stamp: Stamp): Report {
  const page = new Page(
    MODEL,
    "The model, in formulas",
    "Type another number in a yellow cell and everything recalculates; a rule that breaks turns red. After changing a hire, check that AOC's promotions against their bands. The sheet has its own copy of the inputs, and no macros.",
    stamp,
  );
  const decisions = listing(corps, () => true).all;
  const rules = inListedOrder(corps, rulesOf(corps));
  const at = layoutOf(corps, page.nextRow, decisions, rules.length);
  const flow = flowOf(corps, at);
  const section = (title: string, columns: readonly Column[], rows: readonly Cell[][]) => {
    page.section(title);
    page.headingRow({ columns });
    for (const cells of rows.length > 0 ? rows : [[]]) page.add(cells);
    for (const [label] of rows) page.widen(0, String(label.value).length + 2);
    page.gap();
  };
  const numbers = (...headings: string[]) => headings.map((heading) => number(heading, OFFICERS));
  const column = (first: number, rows: number, index: number) =>
    `${cellName(first, index)}:${cellName(first + Math.max(1, rows) - 1, index)}`;

  const goals = goalsOf(corps);
  section(
    "Result",
    [text("Measure"), ...numbers("Value")],
    [
      [
        { value: "Objective (lower is better)" },
        calculated(`SUM(${column(at.first.goals, goals.length, 5)})`, objective, FINE),
      ],
      [
        { value: "Rules broken" },
        calculated(
          `COUNTIF(${column(at.first.ruled, rules.length, 5)},"BROKEN")`,
          rules.filter((rule) => isBroken(rule, force)).length,
          WHOLE,
        ),
      ],
    ],
  );
  section(
    "Goals",
    [text("Goal"), ...numbers("Target", "Planned", "Over or under", "Weight", "Weighted miss")],
    goals.map(({ goal, target, weight, officers }, index) => {
      const [wanted, planned, miss, weighted] = [1, 2, 3, 4].map((each) => cellName(at.first.goals + index, each));
      const byGrade = gradesIn(goal).map(
        (grade) => `SUMIF(${at.inventoryColumn(GRADE)},"${GRADES[grade]}",${at.inventoryColumn(TOTAL)})`,
      );
      const achieved = countOf(force, officers);
      return [
        { value: goalName(goal) },
        given(target),
        calculated(goal === "Total" ? `SUM(${at.inventoryColumn(TOTAL)})` : byGrade.join("+"), achieved),
        calculated(`ROUND(${planned}-${wanted},9)`, Number((achieved - target).toFixed(9)) + 0, signed(OFFICERS)),
        given(weight),
        calculated(`${weighted}*ABS(${miss})`, weight * Math.abs(achieved - target), FINE),
      ];
    }),
  );
  section(
    "Decisions each year",
    [text("Decision"), ...numbers("Officers", "Pool", "Rate")],
    decisions.map((decision): Cell[] => {
      const { kind, index, label } = decision;
      const chosen: Cell = { ...given(countIn(force, decision)), look: "decision" };
      if (kind === "hires") return [{ value: label }, chosen];
      const [count, pool, rate] = [NUMBER, POOL, RATE].map((each) => at.decision(kind, index, each));
      const { aoc, grade, year, min } = (kind === "promotions" ? corps.boards : corps.transfers)[index];
      const poolCell =
        kind === "promotions"
          ? calculated(at.held(aoc, grade - 1, year - 1), force.boardPools[index])
          : calculated(flow.afterBoards(aoc, grade, year), force.transferPools[index]);
      return decision.decided
        ? [
            { value: label },
            chosen,
            poolCell,
            calculated(`IF(${pool}>0,${count}/${pool},0)`, rateIn(force, decision) ?? 0, PERCENT),
          ]
        : [
            { value: `${label} (fixed rate)` },
            calculated(`${pool}*${rate}`, countIn(force, decision)),
            poolCell,
            given(min, PERCENT),
          ];
    }),
  );
  section(
    "Rules",
    [text("Rule"), ...numbers("Bound", "Bound in officers", "Planned", "Slack"), text("Status")],
    rules.map((rule, index) => {
      const [bound, required, planned, slack] = [1, 2, 3, 4].map((each) => cellName(at.first.ruled + index, each));
      return [
        { value: rule.label },
        given(rule.bound, rule.pool ? PERCENT : OFFICERS),
        calculated(rule.pool ? `${bound}*${at.sum(rule.pool)}` : bound, requiredBy(rule, force)),
        calculated(at.sum(rule.officers), countOf(force, rule.officers)),
        calculated(
          `ROUND(${rule.sense === "min" ? `${planned}-${required}` : `${required}-${planned}`},6)`,
          Number(slackOf(rule, force).toFixed(6)) + 0,
        ),
        {
          formula: `IF(${slack}<-${TOLERANCE.toFixed(5)},"BROKEN","Met")`,
          value: isBroken(rule, force) ? "BROKEN" : "Met",
          indent: true,
        },
      ];
    }),
  );
  const grid = (title: string, total: string, cells: (aoc: number, grade: number) => Cell[]) =>
    section(
      title,
      [text("AOC"), text("Grade"), ...numbers(total), ...YEARS_OF_SERVICE.map((year) => number(year, OFFICERS))],
      asListed(corps).flatMap((aoc) =>
        GRADES.map((name, grade) => [{ value: corps.specialties[aoc].code }, { value: name }, ...cells(aoc, grade)]),
      ),
    );
  grid("Inventory by year of service", "Strength", (aoc, grade) => {
    const counts = YEARS_OF_SERVICE.map((year) => force.inventory[cellAt({ aoc, grade, year })]);
    return [
      { ...calculated(`SUM(${at.held(aoc, grade, 1)}:${at.held(aoc, grade, YEARS)})`, totalOf(counts)), look: "total" },
      ...counts.map((value, index) => ({
        formula: flow.inventory(aoc, grade, index + 1),
        value,
        format: "#,##0.00;-#,##0.00;",
      })),
    ];
  });
  grid("Continuation rates", "", (aoc, grade) => [
    {},
    ...YEARS_OF_SERVICE.map((year) => given(corps.continuation[cellOf(aoc, grade, year)] || undefined, PERCENT)),
  ]);
  for (let index = 1; index < FIRST_YEAR + YEARS; index++) page.widen(index, index <= 5 ? 11 : 8);

  const rowsFrom = (row: number, rows: number, columns: number): Block => ({
    row,
    column: 0,
    rows: Math.max(1, rows),
    columns,
  });
  const alerts = [
    { block: rowsFrom(at.first.ruled, rules.length, 6), formula: `$${cellName(at.first.ruled, 5)}="BROKEN"` },
    { block: rowsFrom(at.first.status + 1, 1, 2), formula: `$${cellName(at.first.status + 1, 1)}>0` },
  ];
  return {
    verdict: "good",
    headline: "Live model ready",
    findings: {
      main: `${MODEL} holds the whole model as ordinary formulas. Anyone with Excel can type another number of hires or promotions there and see the effect.`,
    },
    tables: [],
    json: {
      objective,
      decisions: decisions
        .filter(({ decided }) => decided)
        .map((each) => ({ decision: each.label, cell: at.decision(each.kind, each.index) })),
    },
    sheets: [page.finish({ alerts })],
  };
}
