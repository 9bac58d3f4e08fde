import { group, least, sum } from "d3-array";
import { listed } from "../../model/listed.ts";
import { ruleKey } from "../../model/rules.ts";
import type { Part } from "../briefing/part.ts";
import type { Findings } from "../report.ts";
import { capitalised, counted, figure, fy, joined, roughly, said } from "../words.ts";
import { answersOf, chanceSentences, firstTrainedIn, lateServiceSentence } from "./answers.ts";
import { optionText } from "./describe.ts";
import {
  changesPositions,
  commonAoc,
  costGap,
  extraCost,
  gapIn,
  isWorse,
  showsOwn,
  unfilledGap,
  type Measured,
  type Measures,
} from "./measures.ts";
import type { Compared, Forecasted, Option } from "./option.ts";

const nameOf = ({ inSentence }: Measured): string => inSentence;

export const lastYearOf = ({ inputs, recommended }: Compared): string =>
  fy(inputs.fiscalYear + recommended.planned.model.years);

/** "fills 35 more position-years and costs $12 million more" */
function against(each: Measured, plan: Measured, compared: Compared): string {
  const filled = unfilledGap(plan, each);
  const own = gapIn(plan.own ?? 0, each.own ?? 0);
  const over = gapIn(each.over, plan.over);
  const cost = extraCost(each, plan);
  // Less than this does not show in the table.
  const isSame = Math.abs(cost) < 50_000;
  const fills = (gap: number) =>
    `fills ${counted(Math.round(Math.abs(gap)), `${gap > 0 ? "more" : "fewer"} position-year`)}`;
  const code = compared.inputs.corps.specialties[commonAoc(compared) ?? 0].code;
  const unfilled =
    own !== 0
      ? `${fills(own)} in ${code}`
      : filled !== 0
        ? `${fills(filled)}${showsOwn([plan]) ? ` outside ${code}` : ""}`
        : "fills about as many positions";
  return listed(
    said(
      !changesPositions(each) && unfilled,
      each.cost === undefined &&
        over !== 0 &&
        `has ${figure(Math.abs(over), 0)} ${over > 0 ? "more" : "fewer"} officer-years over strength`,
      !isSame && `costs ${roughly(Math.abs(cost))} ${cost > 0 ? "more" : "less"}`,
      isSame && each.cost !== undefined && "costs about the same",
    ),
  );
}

function missionSentence(each: Measured, plan: Measured, { inputs }: Compared): string | false {
  const [hires, planned] = [each, plan].map(({ mission }) => Math.round(sum(mission.hires)));
  const year = fy(inputs.fiscalYear + 1);
  return Math.abs(hires - planned) > 1 && `It hires ${figure(hires)} in ${year}, in place of ${figure(planned)}.`;
}

/** The bounds and bands that an option's exact numbers or caps break, and the recommended plan keeps. */
function brokenBy(option: Option, { recommended }: Compared): string | false {
  const breachesOf = ({ planned }: Forecasted) => planned.paths[0].years.flatMap(({ breaches }) => breaches);
  const known = new Set(breachesOf(recommended).map(({ rule }) => ruleKey(rule)));
  const own = breachesOf(option).filter(
    ({ rule, officers }) =>
      officers >= 0.5 && rule.kind !== "authorization" && rule.kind !== "limit" && !known.has(ruleKey(rule)),
  );
  const labels = [...new Set(own.map(({ rule }) => rule.label))];
  return labels.length > 0 && `It breaks ${listed(labels, 3, "other rules")}.`;
}

function worseSentence({ plan, options, current }: Measures): string {
  const all = [plan, ...options, ...(current ? [current] : [])];
  const beaten = group(all, (each) => all.find((other) => isWorse(each, other)));
  const sentences = [...beaten].flatMap(([better, some]) =>
    better
      ? `${capitalised(listed(some.map(nameOf), 6))} ${some.length > 1 ? "do" : "does"} no better than ${nameOf(better)} on any count, and worse on some.`
      : [],
  );
  return sentences.join(" ");
}

/** The one course that is ahead of all the others on a count, beyond any tie. */
function leader(all: readonly Measured[], gap: (a: Measured, b: Measured) => number): Measured | undefined {
  return all.find((each) => all.every((other) => other === each || gap(each, other) < 0));
}

function summary({ plan, options, current }: Measures, compared: Compared): string {
  const all = [plan, ...options].filter((each) => !changesPositions(each));
  const aoc = showsOwn(all) ? commonAoc(compared) : undefined;
  const gap = (a: Measured, b: Measured) => (aoc === undefined ? unfilledGap(a, b) : gapIn(a.own ?? 0, b.own ?? 0));
  const positions = aoc === undefined ? "positions" : `${compared.inputs.corps.specialties[aoc].code} positions`;
  if (all.length < 2) return "Each option changes the positions, so each is measured against its own.";
  const fullest = leader(all, gap);
  const best = least(all, (each) => (aoc === undefined ? each.unfilled : each.own)) ?? plan;
  const tied = all.filter((each) => gap(each, best) === 0);
  const cheapest = leader(all, costGap);
  const by = `to ${lastYearOf(compared)}`;
  const fills = fullest
    ? `${capitalised(nameOf(fullest))} fills the most ${positions} ${by}`
    : tied.length === all.length
      ? `No option fills clearly more ${positions} ${by} than the recommended plan`
      : `${capitalised(listed(tied.map(nameOf), 5))} tie for the most ${positions} filled ${by}`;
  // Changing nothing is not ranked, but it is in the table.
  const aside = (isAhead?: boolean) => (isAhead ? ", apart from changing nothing" : "");
  const fullness = fills + aside(current && gap(current, best) < 0);
  if (!cheapest || plan.cost === undefined) {
    // Without its price, the fullest option would read as the one to choose.
    const price = fullest && costGap(fullest, plan) > 0 && roughly(extraCost(fullest, plan));
    return price ? `${fullness}, for ${price} more than the recommended plan.` : `${fullness}.`;
  }
  const who = cheapest === fullest ? "" : `${nameOf(cheapest)} `;
  return `${fullness}, and ${who}costs the least${aside(current && extraCost(current, cheapest) < 0)}.`;
}

/** Where options add trained officers in different ways, what a year of one costs by each, over whole careers. */
function pricesSentences({ options }: Measures, { inputs }: Compared): string[] {
  const priced = options.flatMap(({ inSentence, option }) => {
    const prices = [
      ...(option?.bonuses ?? []).map(({ perYear, bonus }) => ({ perYear, first: bonus.from ?? 1 })),
      ...(option?.awards ?? []).map((each) => ({
        perYear: each.hiring?.perYear,
        first: firstTrainedIn(inputs.corps, each),
      })),
    ];
    const [{ perYear, first } = { perYear: undefined, first: 0 }] = prices;
    return prices.length === 1 && perYear !== undefined ? { inSentence, perYear, first } : [];
  });
  if (priced.length < 2) return [];
  priced.sort((a, b) => a.perYear - b.perYear);
  const costs = priced.map(({ inSentence, perYear }) => `${roughly(perYear)} by ${inSentence}`);
  const starts = priced.map(({ inSentence, first }) => `in ${fy(inputs.fiscalYear + first)} by ${inSentence}`);
  return said(
    `Over whole careers, one more year of a trained officer costs ${listed(costs)}.`,
    priced.some(({ first }) => first !== priced[0].first) && `The first such years come ${listed(starts)}.`,
  );
}

const NO_OPTIONS =
  "There are no options yet. Add a bonus, a cap, a number of hires or a confidence to compare with the plan. Each is a row of the What-ifs sheet.";

function effectOf(each: Measured, plan: Measured, compared: Compared, subject = "it"): string {
  const differences = against(each, plan, compared);
  if (!changesPositions(each))
    return `Against the recommended plan to ${lastYearOf(compared)}, ${subject} ${differences}.`;
  const own = `Through ${lastYearOf(compared)}, ${subject} leaves ${counted(Math.round(each.unfilled), "position-year")} of its own unfilled`;
  return differences ? `${own}, and against the recommended plan it ${differences}.` : `${own}.`;
}

/** The option's name, and what it changes. */
const openingOf = ({ whatIf }: Option, { inputs }: Compared): string =>
  `${whatIf.name}: ${optionText(whatIf, inputs).replace(/^./, (first) => first.toLowerCase())}.`;

export function optionsFindings(measures: Measures, compared: Compared): Findings {
  const { plan, options } = measures;
  const worse = worseSentence(measures) || undefined;
  if (options.length === 0) return { main: NO_OPTIONS, worse };
  const isAlone = options.length === 1;
  const told = compared.options.map((option, at) => {
    const each = options[at];
    const answers = answersOf(option, compared).flat();
    const sentences = [
      ...answers,
      effectOf(each, plan, compared, isAlone && answers.length === 0 ? nameOf(each) : "it"),
    ];
    const rest = [missionSentence(each, plan, compared), brokenBy(option, compared)];
    return {
      lead: sentences[0],
      text: joined(openingOf(option, compared), ...sentences.slice(isAlone ? 1 : 0), ...rest),
    };
  });
  return {
    main: isAlone ? told[0].lead : joined(...pricesSentences(measures, compared), summary(measures, compared)),
    ...Object.fromEntries(told.map(({ text }, at) => [`option${at + 1}`, text])),
    worse,
  };
}

/** The same for a slide: a title that its table bears out, and a line on each option. */
export function briefedFindings(measures: Measures, compared: Compared): Pick<Part, "finding" | "text" | "gain"> {
  const { plan, options } = measures;
  const [first] = options;
  const lineOn = (option: Option) =>
    joined(
      openingOf(option, compared),
      ...chanceSentences(option, compared),
      ...new Set(option.awards.map((each) => lateServiceSentence(each, compared))),
    );
  return {
    finding: options.length === 1 ? effectOf(first, plan, compared, nameOf(first)) : summary(measures, compared),
    gain: options.length === 1 ? chanceSentences(compared.options[0], compared).at(0) : undefined,
    text: said(...compared.options.map(lineOn), worseSentence(measures)),
  };
}
