import { sum } from "d3-array";
import { listed } from "../../model/listed.ts";
import { figuresOf } from "../../workbook/figure.ts";
import type { Sheet } from "../../workbook/sheet.ts";
import type { Part } from "../briefing/part.ts";
import { BLACK, GREY, PALETTE, chartOf, type Charted } from "../chart.ts";
import { FILL_IN_CURRENT } from "../forecast/findings.ts";
import { forecastJson } from "../forecast/json.ts";
import { Page } from "../page.ts";
import { countIn, listing } from "../plan/decisions.ts";
import { sentencesOf, type Findings, type Report, type Stamp } from "../report.ts";
import { DOLLARS, MILLIONS, WHOLE, signed, tabulate, type Table } from "../table.ts";
import { missionJson, transitionJson } from "../transition/transition.ts";
import { counted, figure, fy, joined, officersOf, said, share, titled } from "../words.ts";
import { briefedFindings, lastYearOf, optionsFindings } from "./findings.ts";
import {
  RECOVERED,
  changesPositions,
  commonAoc,
  costPerFilled,
  extraCost,
  measuresOf,
  showsOwn,
  type Measured,
  type Measures,
} from "./measures.ts";
import type { Compared, Forecasted } from "./option.ts";

export const OPTIONS = "OFM Options";

const POSITION_YEAR = "A position-year is one position for one year.";
const RECOVERY = `"Within ${share(RECOVERED)}" means that no grade or AOC is shorter than that.`;

const inOrder = ({ plan, options, current }: Measures): Measured[] => [plan, ...options, ...(current ? [current] : [])];

function comparisonOf(measures: Measures, compared: Compared): Table {
  const { corps, fiscalYear } = compared.inputs;
  const { plan } = measures;
  const all = inOrder(measures);
  const aoc = commonAoc(compared);
  const last = lastYearOf(compared);
  const worstText = ({ worst }: Measured) => {
    if (!worst) return "None";
    const who = officersOf(worst.band, worst.aoc === undefined ? undefined : corps.specialties[worst.aoc].code);
    return `${figure(worst.officers, 0)} ${who} in ${fy(fiscalYear + worst.planYear)}`;
  };
  const recoveryText = ({ recovery, years }: Measured) => {
    if (recovery > years.length) return `Still short in ${last}`;
    return `Within ${share(RECOVERED)} ${recovery > 1 ? `from ${fy(fiscalYear + recovery)}` : "throughout"}`;
  };
  const hasCosts = plan.cost !== undefined;
  return tabulate(all, {
    title: `The options side by side, ${fy(fiscalYear + 1)} to ${last}`,
    note: joined(
      POSITION_YEAR,
      "The figures are averages over the same simulated futures.",
      "A small difference may be only a tie.",
      RECOVERY,
      all.some(changesPositions) && "An option that changes the positions is measured against its own.",
      !measures.current && "Changing nothing is left out, since this year's hires and promotion rates are not entered.",
      !hasCosts && "No costs are entered, so only a bonus is priced.",
    ),
    row: (each) => ({ look: each === plan ? "total" : undefined }),
    columns: [
      { key: "name", heading: "Option" },
      {
        key: "hires",
        heading: `Hires in ${fy(fiscalYear + 1)}`,
        format: WHOLE,
        value: ({ mission }) => sum(mission.hires),
      },
      { key: "unfilled", heading: "Unfilled position-years", format: WHOLE },
      aoc !== undefined &&
        showsOwn(all) && {
          key: "own",
          heading: `Unfilled in ${corps.specialties[aoc].code}`,
          format: WHOLE,
        },
      !hasCosts && { key: "over", heading: "Officer-years over strength", format: WHOLE },
      { key: "worst", heading: "Worst shortage", value: worstText },
      { key: "recovery", heading: "Recovery", value: recoveryText },
      hasCosts && { key: "total", heading: "Cost", format: MILLIONS, detail: true, value: ({ cost }) => cost },
      hasCosts && {
        key: "cost",
        heading: `Extra cost to ${last}`,
        format: signed(MILLIONS),
        value: (each) => (each === plan ? undefined : extraCost(each, plan)),
      },
      all.some(({ changeCost }) => changeCost > 0) && {
        key: "changeCost",
        heading: hasCosts ? "Of that, the bonus" : "Cost of the bonus",
        format: MILLIONS,
        detail: hasCosts,
        value: ({ changeCost }) => changeCost || undefined,
      },
      all.some((each) => !changesPositions(each) && costPerFilled(each, plan)) && {
        key: "costPerFilled",
        heading: "Extra cost per position-year gained",
        format: DOLLARS,
        value: (each) => (changesPositions(each) ? undefined : costPerFilled(each, plan)),
      },
    ],
  });
}

/** Each number of the mission in which the plan and its options differ. */
function missionsOf(measures: Measures, { inputs }: Compared): Table {
  const all = inOrder(measures);
  const differing = listing(inputs.corps).all.filter(
    (each) =>
      each.decided &&
      measures.options.some(
        ({ mission }) => Math.abs(countIn(mission, each) - countIn(measures.plan.mission, each)) >= 0.5,
      ),
  );
  return tabulate(differing, {
    title: `Where the missions for ${fy(inputs.fiscalYear + 1)} differ`,
    note: "Every other number is as in the recommended plan. A difference of one may be only a choice among equally good plans.",
    row: ({ aoc }) => ({ aoc }),
    columns: [
      { key: "label", heading: "Decision" },
      all.map(({ name, mission }, at) => ({
        key: `course${at}`,
        heading: name,
        format: WHOLE,
        value: (each) => countIn(mission, each),
      })),
    ],
  });
}

function unfilledByYear(measures: Measures, compared: Compared): Charted {
  const all = inOrder(measures);
  const title = "Unfilled positions, by year";
  const table = tabulate([...measures.plan.years.keys()], {
    title,
    columns: [
      { key: "year", heading: "End of", value: (year) => fy(compared.inputs.fiscalYear + year + 1) },
      all.map(({ name, years }, at) => ({
        key: `course${at}`,
        heading: name,
        format: WHOLE,
        value: (year) => years[year].unfilled,
      })),
    ],
  });
  const colorOf = (each: Measured, at: number) => (each.option ? PALETTE[at - 1] : at === 0 ? BLACK : GREY);
  const totals = all.map(({ name, unfilled }) => `${name}, ${figure(unfilled, 0)}`);
  const chart = {
    title,
    description: `The expected number of unfilled positions in each year to ${lastYearOf(compared)}. In all: ${totals.join("; ")}.`,
    categoryTitle: "End of fiscal year",
    valueTitle: "Positions",
    categories: "year",
    lines: all.map((each, at) => ({ key: `course${at}`, color: colorOf(each, at) })),
  };
  return { table, chart };
}

function jsonOf({ plan, options, current }: Measures, { recommended }: Compared) {
  const countsOf = ({ name, unfilled, over, cost, changeCost }: Measured) => ({
    name,
    unfilled,
    over,
    cost: cost ?? null,
    changeCost,
  });
  const entryOf = (each: Measured, { planned, forecast, assumed }: Forecasted) => ({
    ...countsOf(each),
    mission: missionJson(planned),
    transition: transitionJson(planned),
    forecast: { ...forecastJson(forecast, assumed), current: undefined },
    costPerFilled: costPerFilled(each, plan),
    bonuses: each.option?.bonuses.map(({ perYear, hiring, breakEven }) => ({
      costPerYear: perYear ?? null,
      hiringCostPerYear: hiring?.perYear ?? null,
      breakEven: breakEven === Infinity ? null : (breakEven ?? null),
    })),
  });
  return {
    options: [plan, ...options].map((each) => entryOf(each, each.option ?? recommended)),
    current: current && {
      ...countsOf(current),
      forecast: forecastJson(recommended.forecast, recommended.assumed).current,
    },
  };
}

/** The columns that fit beside a chart. The whole table is a backup. */
const BRIEFED = ["name", "hires", "unfilled", "own", "over", "recovery", "cost", "changeCost"];

function partOf(
  measures: Measures,
  compared: Compared,
  { findings, comparison, sheet }: { findings: Findings; comparison: Table; sheet: Sheet },
): Part {
  const shown = comparison.columns.filter(({ detail }) => !detail);
  const notes = [`The numbers are on ${OPTIONS}, which Compare options writes. ${comparison.note}`];
  const { finding, gain, text } = briefedFindings(measures, compared);
  return {
    heading: "Options",
    finding,
    gain,
    text: [...text, `${POSITION_YEAR} ${RECOVERY}`],
    table: { ...comparison, columns: shown.filter(({ key }) => BRIEFED.includes(key)) },
    figures: figuresOf(sheet),
    notes,
    backups: [
      {
        heading: "Options",
        finding: comparison.title,
        text: said(comparison.note),
        table: { ...comparison, columns: shown },
        notes,
      },
      { heading: "Options", finding: "What each option does", text: sentencesOf(findings), notes },
    ],
  };
}

export type OptionsJson = ReturnType<typeof jsonOf>;

export function optionsReport(compared: Compared, stamp: Stamp): Report<OptionsJson> {
  const { recommended, options, others } = compared;
  const measures = measuresOf(compared);
  const findings = optionsFindings(measures, compared);
  const comparison = comparisonOf(measures, compared);
  const missions = missionsOf(measures, compared);
  const { table, chart } = unfilledByYear(measures, compared);
  const page = new Page(
    OPTIONS,
    titled("options", recommended.planned.corpsName),
    `Each option is planned as the recommended plan is, and then followed through the same ${counted(recommended.assumed.replications, "simulated future")}, in which the corps plans again each year.`,
    stamp,
  );
  const { main, worse, ...each } = findings;
  page.paragraph(joined(main, worse));
  page.gap();
  page.table(comparison);
  const draw = page.reserve({ height: 230 });
  if (options.length > 0) {
    page.section("What each option does");
    for (const sentence of said(...Object.values(each))) page.paragraph(sentence);
    page.gap();
    page.table(missions);
  }
  draw(chartOf(page.table(table), chart));
  const sheet = page.finish();
  const needsHiringCost = options.some(({ bonuses }) =>
    bonuses.some(({ hiring }) => hiring && hiring.perYear === undefined),
  );
  return {
    // The chief's choice is open, so no option is shown as all clear.
    verdict: "caution",
    headline: `${["No option", "One option", "Two options", "Three options", "Four options"][options.length]} beside the plan`,
    findings,
    warnings: said(
      needsHiringCost && "To compare a bonus with hiring, enter the cost of one hire under Cost in Accessions.",
      !measures.current && `To compare with changing nothing: ${FILL_IN_CURRENT}`,
      others.length > 0 && `Only four options are compared at a time, which leaves out ${listed(others, 6)}.`,
    ),
    tables: [comparison, ...(options.length > 0 ? [missions] : [])],
    json: jsonOf(measures, compared),
    sheets: [sheet],
    part: options.length > 0 ? partOf(measures, compared, { findings, comparison, sheet }) : undefined,
  };
}
