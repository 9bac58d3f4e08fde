import { isPastBoard, type Stray } from "../analysis/transition/strays.ts";
import { yearReached, type Path, type Prepared, type Transition } from "../analysis/transition/transition.ts";
import { asListed, authorizedIn, cellAt, goalTarget, named, placeOf, rowOf, type Corps } from "../model/corps.ts";
import { costOf } from "../model/cost.ts";
import { isNeed } from "../model/rules.ts";
import { GOALS, GRADES, sumOver } from "../model/grades.ts";
import { corpsIn } from "../model/outlook.ts";
import { strengthOf } from "../model/projection.ts";
import { ruleJson } from "./conflict.ts";
import { cellsJson, countIn, forceJson, listing, strengthJson, totalOf } from "./decisions.ts";
import { PALETTE, Page, columnSeries } from "./page.ts";
import { goalName, missText } from "./plan-tables.ts";
import type { Findings, Report, Stamp } from "./report.ts";
import { aocOf, nameInOfficers } from "./rules.ts";
import {
  OFFICERS,
  TENTHS,
  WHOLE,
  countsFormat,
  detail,
  number,
  show,
  text,
  DOLLARS,
  PERCENT,
  type Table,
  type TableRow,
} from "./table.ts";
import { counted, figure, listed, money } from "./words.ts";

export const TRANSITION = "OFM Transition";

const LISTED_STRAYS = 20;

function strayWarning(corps: Corps, stray: Stray): string {
  const { aoc, grade, year } = named(corps, stray);
  const why = stray.pastBoard ? "past their board and past their last rate" : "where the steady state has nobody";
  const then =
    stray.rate > 0
      ? `They are kept, and continue at the nearest rate, ${show(stray.rate, PERCENT)}`
      : "They are counted today, and leave next year as losses";
  return `Actual Inventory has ${figure(stray.count)} ${aoc} ${grade} in year ${year}, ${why}. ${then}.`;
}

/** Inputs that bear on the plan in a way that is easy to miss. */
function outlookWarnings({ corps, future, years }: Prepared["model"]): string[] {
  const final = corpsIn(corps, future, Infinity);
  const isCut = (aoc: number) =>
    authorizedIn(final.specialties[aoc], "Total") < authorizedIn(corps.specialties[aoc], "Total");
  const floored = new Set(
    corps.limits.filter(({ aoc, min }) => min > 0 && isCut(aoc)).map(({ aoc }) => corps.specialties[aoc].code),
  );
  const beyond = future.find(({ planYear }) => planYear > years);
  return [
    ...(floored.size > 0
      ? [
          `Limits do not follow Future Authorizations: the minimums for ${listed([...floored])} still apply after the cut.`,
        ]
      : []),
    ...(beyond
      ? [
          `Future Authorizations has rows for plan year ${beyond.planYear}, after this plan ends. The plan already steers toward them.`,
        ]
      : []),
  ];
}

function passedSentence({ years }: Path): string {
  const passed = years.flatMap(({ breaches }) => breaches.flatMap(({ rule }) => (isNeed(rule) ? [] : rule.label)));
  return passed.length > 0
    ? ` In some years today's force leaves no way to keep ${listed([...new Set(passed)], 3)}.`
    : "";
}

function findingsOf(
  { model, strays, steadyFeasible }: Prepared,
  { path, baseline, status, objective, bound }: Transition,
): Findings {
  const { corps, onHand } = model;
  const released = totalOf(path.years.map(({ force }) => totalOf(Array.from(force.separations))));
  const pastBoard = totalOf(onHand.filter((count, cell) => count > 0 && isPastBoard(corps, placeOf(cell))));
  const straying = totalOf(strays.map(({ count }) => count));
  const final = path.years[path.years.length - 1].goals;
  const late = GOALS.flatMap((goal, index) =>
    yearReached(path, index) ? [] : [missText(goal, final[index].achieved - final[index].target)],
  );
  const last = Math.max(...GOALS.map((_, index) => yearReached(path, index) ?? 0));
  const nextYear = costOf(corps, path.years[0].force);
  const when =
    late.length === 0
      ? `Every goal is reached by year ${last}.`
      : `After ${counted(model.years, "year")}, ${listed(late, 5)}.`;
  return {
    main: `From today's force, hire ${figure(totalOf(path.years[0].force.hires))} next year, on the way to a steady ${figure(totalOf(model.steady.hires))}${model.future.length > 0 ? " for the future authorizations" : ""}, and release ${figure(released)} in all. ${when}${passedSentence(path)}`,
    baseline: `Summed over the years, the plan is off the goals by ${figure(path.deviation, 0)} weighted officers, against ${figure(baseline.deviation, 0)} for just following the steady-state plan, and outside floors and caps by ${figure(path.breach)}, against ${figure(baseline.breach)}.`,
    cost: nextYear === undefined ? undefined : `Next year costs ${money(nextYear)}, at the costs entered.`,
    strays: `Officers already past their board (${figure(pastBoard)}) stay in grade and are not considered again.${straying > 0 ? ` Those in a cell with no rate (${figure(straying)}) continue at the nearest rate.` : ""}`,
    closest: steadyFeasible
      ? undefined
      : "No steady state meets every rule under the final authorizations, so the plan steers toward the closest one.",
    proof:
      status === "limit"
        ? `Whole hires were found by a limited search. The misses and penalties come to ${figure(objective)} officers, at most ${figure(objective - bound)} above the best possible (the gap).`
        : undefined,
  };
}

function pathJson(corps: Corps, decisions: ReturnType<typeof listing>, { years }: Path) {
  return years.map(({ force, goals, breaches }, index) => ({
    year: index + 1,
    ...forceJson(corps, decisions, force),
    separations: cellsJson(corps, force.separations),
    losses: force.losses,
    goals: goals.map((goal, at) => ({ goal: GOALS[at], ...goal })),
    breaches: breaches.map(({ rule, officers }) => ({ ...ruleJson(rule), officers })),
  }));
}

export function transitionReport(prepared: Prepared, result: Transition, stamp: Stamp): Report {
  const { model, strays } = prepared;
  const { corps, steady } = model;
  const { path, baseline } = result;
  const forces = path.years.map(({ force }) => force);
  const decisions = listing(corps, (board) => forces.some(({ boardPools }) => boardPools[board] > 1e-9));
  const today = strengthOf(model.onHand);
  const findings = findingsOf(prepared, result);
  const yearColumns = forces.map((_, index) => number(`Year ${index + 1}`, TENTHS));
  const reachedText = (route: Path, goal: number) =>
    yearReached(route, goal) ? `Year ${yearReached(route, goal)}` : "Not reached";

  const reached: Table = {
    title: "When each goal is reached",
    note: "From that year on, strength stays within 1% of its target, or half an officer.",
    columns: [text("Goal"), text("Transition plan"), text("Steady-state plan")],
    rows: GOALS.map((goal, index) => ({
      values: [goalName(goal), reachedText(path, index), reachedText(baseline, index)],
      look: yearReached(path, index) ? undefined : "attention",
    })),
  };
  const overview: Table = {
    title: "Year by year",
    columns: [
      text("Year"),
      number("Hires", countsFormat(forces.flatMap(({ hires }) => hires))),
      detail(number("Losses", TENTHS)),
      number("Released", TENTHS),
      number("Strength", WHOLE),
      number("Target", WHOLE),
      ...(costOf(corps, steady) === undefined ? [] : [detail(number("Cost", DOLLARS))]),
    ],
    rows: path.years.map(({ force, goals }, index) => ({
      values: [
        `Year ${index + 1}`,
        totalOf(force.hires),
        force.losses,
        totalOf(Array.from(force.separations)),
        goals[0].achieved,
        goals[0].target,
        costOf(corps, force),
      ],
    })),
  };
  const breachRows = new Map<string, { aoc?: string; years: string[]; worst: number }>();
  path.years.forEach(({ breaches }, index) =>
    breaches.forEach(({ rule, officers }) => {
      const row = breachRows.get(nameInOfficers(rule)) ?? { aoc: aocOf(corps, rule), years: [], worst: 0 };
      breachRows.set(nameInOfficers(rule), {
        ...row,
        years: [...row.years, `${index + 1}`],
        worst: Math.max(row.worst, officers),
      });
    }),
  );
  const breaches: Table = {
    title: "Rules breached on the way",
    columns: [text("Rule"), number("By up to", OFFICERS), text("In years")],
    rows: [...breachRows]
      .sort(([, a], [, b]) => b.worst - a.worst)
      .map(([label, { aoc, years, worst }]) => ({ aoc, values: [label, worst, years.join(", ")] })),
  };

  const page = new Page(
    TRANSITION,
    "From today's force to the objective force",
    "Strength year by year under the transition plan, beside what happens if the corps just follows the steady-state plan's hires and rates.",
    stamp,
  );
  page.findings(findings);
  const chartRow = page.table(reached).headingRow - 2;
  page.table(overview);
  GOALS.forEach((goal, index) => {
    const now = totalOf(corps.specialties.map((_, aoc) => sumOver(goal, (grade) => today[rowOf(aoc, grade)])));
    const placed = page.table({
      title: `${goalName(goal)} strength`,
      columns: [
        text("Year"),
        number("Authorized", TENTHS),
        number("Just follow the steady-state plan", TENTHS),
        number("Transition plan", TENTHS),
      ],
      rows: [
        { values: ["Today", goalTarget(corps, goal), now, now] },
        ...path.years.map(({ goals }, year) => ({
          values: [
            `Year ${year + 1}`,
            goals[index].target,
            baseline.years[year].goals[index].achieved,
            goals[index].achieved,
          ],
        })),
      ],
    });
    const lines = columnSeries(placed, [1, 2, 3], ["#000000", PALETTE[1], PALETTE[0]]);
    page.chartBeside(
      {
        title: `${goalName(goal)} strength against authorizations`,
        categoryTitle: "Plan year",
        valueTitle: "Officers",
        categories: placed.column(0),
        lines,
      },
      chartRow,
      { height: 250 },
    );
  });

  const decided = new Page(
    "OFM Transition Decisions",
    "Decisions year by year",
    "Officers to hire, promote, transfer and release in each plan year, beside the steady state that the plan is heading for.",
    stamp,
  );
  const releases = model.separations.filter((place) =>
    forces.some(({ separations }) => separations[cellAt(place)] > 1e-6),
  );
  decided.only(
    {
      title: "Decisions",
      columns: [text("Decision"), ...yearColumns, number("Steady state", TENTHS)],
      rows: [
        ...decisions.all.map((decision) => ({
          values: [decision.label, ...[...forces, steady].map((force) => countIn(force, decision))],
        })),
        ...releases.map((place): TableRow => {
          const { aoc, grade, year } = named(corps, place);
          return {
            look: "attention",
            values: [
              `Release ${aoc} ${grade}, year ${year}`,
              ...forces.map(({ separations }) => separations[cellAt(place)]),
              0,
            ],
          };
        }),
      ],
    },
    1,
  );
  const strength = new Page(
    "OFM Transition Strength",
    "Strength year by year",
    "Officers by AOC and grade at the end of each plan year.",
    stamp,
  );
  strength.only(
    {
      title: "Strength",
      columns: [text("AOC"), text("Grade"), number("Today", TENTHS), ...yearColumns, number("Steady state", TENTHS)],
      rows: asListed(corps).flatMap((aoc) =>
        ([...GRADES, "Total"] as const).map((band): TableRow => {
          const counts = [today, ...[...forces, steady].map((force) => force.strength)].map((each) =>
            sumOver(band, (grade) => each[rowOf(aoc, grade)]),
          );
          return {
            values: [corps.specialties[aoc].code, band, ...counts],
            look: band === "Total" ? "total" : undefined,
          };
        }),
      ),
    },
    2,
  );
  const warnings = [
    ...outlookWarnings(model),
    ...strays.slice(0, LISTED_STRAYS).map((stray) => strayWarning(corps, stray)),
    ...(strays.length > LISTED_STRAYS
      ? [`Actual Inventory has ${strays.length - LISTED_STRAYS} more such cells, treated the same way.`]
      : []),
  ];
  const risks = new Page(
    "OFM Transition Risks",
    breaches.title,
    "Rules that today's force makes it impossible, or too costly, to keep on the way. Breaches are in officers.",
    stamp,
  );
  risks.only(breaches);
  if (warnings.length > 0) risks.section("To bear in mind");
  for (const warning of warnings) risks.paragraph(warning);
  return {
    verdict: reached.rows.some(({ look }) => look) || !prepared.steadyFeasible ? "caution" : "good",
    headline: `A plan for ${counted(model.years, "year")}`,
    findings,
    warnings,
    tables: [reached, overview, ...(breaches.rows.length > 0 ? [breaches] : [])],
    json: {
      status: result.status,
      objective: result.objective,
      gap: result.objective - result.bound,
      deviation: path.deviation,
      reached: GOALS.map((goal, index) => ({ goal, year: yearReached(path, index) ?? null })),
      start: strengthJson(corps, today),
      years: pathJson(corps, decisions, path),
      baseline: { deviation: baseline.deviation, years: pathJson(corps, decisions, baseline) },
    },
    sheets: [page, decided, strength, risks].map((each) => each.finish()),
  };
}
