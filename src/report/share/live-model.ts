import { sort } from "d3-array";
import type { Plan } from "../../analysis/plan/plan.ts";
import { cellName, type Block } from "../../model/address.ts";
import { inListedOrder, zonesOf, type Corps } from "../../model/corps.ts";
import { costOf } from "../../model/cost.ts";
import { entriesFrom, hiresBySource } from "../../model/pipeline.ts";
import { byRates } from "../../model/projection.ts";
import {
  TOLERANCE,
  countOf,
  goalsOf,
  isCorpsWide,
  requiredBy,
  rulesOf,
  selections,
  slackOf,
  type Rule,
} from "../../model/rules.ts";
import type { Cell, Sheet } from "../../workbook/sheet.ts";
import { Page } from "../page.ts";
import { listing, rateIn } from "../plan/decisions.ts";
import { isBroken, ruleName } from "../plan/rules.ts";
import { goalName } from "../plan/tables.ts";
import type { Report, Stamp } from "../report.ts";
import { DOLLARS, FINE, OFFICERS, PERCENT, WHOLE, signed, tidy } from "../table.ts";
import { formulasOf, liveFlowOf, type LiveFlow } from "./live-flow.ts";
import { continuationSection, inventorySection, strengthSection } from "./live-grids.ts";
import {
  FIRST_YEAR,
  NUMBER,
  POOL,
  RATE,
  ROUNDING,
  TRAINED,
  TRAINEES,
  gridKey,
  layoutOf,
  linesOf,
  span,
  type GridRow,
  type Line,
} from "./live-layout.ts";
import { calculated, given, numbers, type LiveModel, type Section } from "./live-section.ts";

const MODEL = "OFM Model";

const ZONE_WORDS = { belowZone: " below the zone", aboveZone: " above the zone" };

const distinct = (rows: readonly GridRow[]): GridRow[] => [...new Map(rows.map((row) => [gridKey(row), row])).values()];

function modelOf(corps: Corps, flow: LiveFlow, { force, objective }: Plan, top: number): LiveModel {
  const { hires, awards, promotions, transfers } = listing(corps, () => true);
  const cost = costOf(corps, force);
  const byAoc = distinct(flow.rows.map(({ aoc, grade }) => ({ aoc, grade })));
  const contents = {
    results: cost === undefined ? 2 : 3,
    decisions: linesOf(corps, [...hires, ...promotions, ...transfers]),
    awards,
    rules: inListedOrder(corps, rulesOf(corps)),
    strength: flow.isSplit
      ? inListedOrder(
          corps,
          sort(byAoc, ({ grade }) => grade),
        )
      : undefined,
    costColumn: flow.rows.some(({ trainingEnds }) => trainingEnds) ? TRAINEES + 1 : TRAINED,
    inventory: flow.rows,
    rates: distinct(flow.rows.map(({ aoc, source, grade }) => ({ aoc, source, grade }))),
  };
  const at = layoutOf(top, contents);
  return { ...contents, corps, force, objective, cost, at, flow, formulas: formulasOf(flow, at) };
}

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
      const achieved = countOf(force, officers);
      return [
        { value: goalName(goal) },
        given(target),
        calculated(at.corpsStrength(officers), achieved),
        calculated(`ROUND(${plannedCell}-${targetCell},9)`, tidy(achieved - target), signed(OFFICERS)),
        given(weight),
        calculated(`${weightCell}*ABS(${missCell})`, weight * Math.abs(achieved - target), FINE),
      ];
    }),
  };
}

const asChoice = (cell: Cell): Cell => ({ ...cell, look: "decision" });

function decisionRow({ corps, force, at, flow, formulas }: LiveModel, decision: Line): Cell[] {
  const { kind, index, label, zone } = decision;
  const officers = force[zone ?? kind][index];
  const price =
    kind === "promotions" ? [] : [given((kind === "hires" ? corps.entries : corps.transfers)[index].cost, DOLLARS)];
  if (kind === "hires") return [{ value: label }, asChoice(given(officers)), {}, {}, ...price];
  const [count, pool, rate] = [NUMBER, POOL, RATE].map((column) => at.decision(zone ?? kind, index, column));
  const board = kind === "promotions" ? corps.boards[index] : undefined;
  const inPool = zone ? officers / (board?.[zone] ?? 1) : force[board ? "boardPools" : "transferPools"][index];
  const poolCell = calculated(formulas.pool(zone ?? kind, index), inPool);
  const atRate = calculated(`${pool}*${rate}`, officers);
  if (board && (zone || !decision.decided)) {
    const fixed = `${label}${zone ? ZONE_WORDS[zone] : ""} (fixed rate)`;
    return [{ value: fixed }, atRate, poolCell, given(board[zone ?? "min"], PERCENT)];
  }
  const hasZones = board && zonesOf(board).length > 0;
  if (flow.typesRates) {
    const policy = byRates(corps, force);
    const share = given(board ? policy.promoted(index, 1) : policy.transferred(index, 1), PERCENT);
    return [{ value: hasZones ? `${label} in the zone` : label }, atRate, poolCell, asChoice(share), ...price];
  }
  const counted = board ? `(${at.sum(selections(corps, index))})` : count;
  return [
    { value: hasZones ? `${label} in the zone (the rate counts all zones)` : label },
    asChoice(given(officers)),
    poolCell,
    calculated(`IF(${pool}>0,${counted}/${pool},0)`, rateIn(force, decision) ?? 0, PERCENT),
    ...price,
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

/** Awards follow from hires. Where a source's bounds allow no whole number of hires, the plan has the nearest. */
function awardsSection({ corps, force, cost, awards, at }: LiveModel): Section | undefined {
  const { sources } = corps;
  if (!sources) return undefined;
  const hires = hiresBySource(corps, force.hires);
  const roundings = sources.map((source, index) => hires[index] - source.yield * force.awards[index]);
  const isRounded = roundings.some((rounding) => Math.abs(rounding) > TOLERANCE);
  const priceHeading = cost === undefined ? "" : "Cost of each";
  return {
    title: "Awards each year",
    columns: [
      { heading: "Source" },
      ...numbers(
        "Awards",
        "Hires",
        "Yield",
        ...(isRounded ? [priceHeading, "Hires from rounding"] : priceHeading ? [priceHeading] : []),
      ),
    ],
    rows: awards.map(({ source, index }) => {
      const [hired, share, rounding] = [POOL, RATE, ROUNDING].map((column) => at.decision("awards", index, column));
      const entries = entriesFrom(corps, index).map((entry) => ({ of: "hires", index: entry }) as const);
      return [
        { value: source },
        calculated(`${isRounded ? `(${hired}-${rounding})` : hired}/${share}`, force.awards[index]),
        calculated(at.sum(entries), hires[index]),
        given(sources[index].yield, PERCENT),
        given(sources[index].cost, DOLLARS),
        ...(isRounded ? [given(roundings[index])] : []),
      ];
    }),
  };
}

/** The formula for what a rule counts. */
function plannedFormula(at: LiveModel["at"], rule: Rule): string {
  const { kind, dollars, officers } = rule;
  if (dollars) return at.cost;
  if (kind === "limit" && isCorpsWide(rule)) return at.corpsStrength(officers);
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
  const sections = [
    resultSection,
    goalsSection,
    decisionsSection,
    awardsSection,
    rulesSection,
    strengthSection,
    inventorySection,
    continuationSection,
  ];
  for (const section of sections.flatMap((sectionOf) => sectionOf(model) ?? [])) addSection(page, section);
  for (let index = 1; index < FIRST_YEAR + model.corps.careerYears; index++)
    page.widen(index, index > 5 ? 8 : model.cost === undefined ? 11 : 16);
  return page.finish({ alerts: alertsOf(model) }, { titles: { row: 0, columns: 2 } });
}

function modelJson({ objective, cost, decisions, at, flow }: LiveModel) {
  const typedIn = ({ kind }: Line) => (flow.typesRates && kind !== "hires" ? RATE : NUMBER);
  return {
    objective,
    cost,
    decisions: decisions
      .filter(({ decided, zone }) => decided && !zone)
      .map((each) => ({ decision: each.label, cell: at.decision(each.kind, each.index, typedIn(each)) })),
  };
}

export type ModelJson = ReturnType<typeof modelJson>;

/** The whole model as ordinary formulas, for people who have only Excel. */
export function liveModelReport(corps: Corps, plan: Plan, stamp: Stamp): Report<ModelJson> {
  const flow = liveFlowOf(corps);
  const help = [
    "Type another number in a yellow cell and everything recalculates; a rule that breaks turns red.",
    flow.typesRates
      ? "Promotions and transfers are typed as rates, since all in a pool have the same chance, whatever their source or training. That is not linear, so a linear solver may vary only the hires."
      : "After changing a hire, check that AOC's promotions against their bands.",
    "The sheet has its own copy of the inputs, and no macros.",
  ];
  const page = new Page(MODEL, "The model, in formulas", help.join(" "), stamp);
  const model = modelOf(corps, flow, plan, page.nextRow);
  const choices = flow.typesRates ? "other hires or promotion rates" : "another number of hires or promotions";
  return {
    verdict: "good",
    headline: "Live model ready",
    findings: {
      main: `${MODEL} holds the whole model as ordinary formulas. Anyone with Excel can type ${choices} there and see the effect.`,
    },
    tables: [],
    json: modelJson(model),
    sheets: [modelSheet(page, model)],
  };
}
