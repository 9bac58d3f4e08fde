import { least, sum } from "d3-array";
import { listed } from "../../model/listed.ts";
import { ruleKey } from "../../model/rules.ts";
import type { Findings } from "../report.ts";
import { capitalised, counted, figure, fy, joined, money, said } from "../words.ts";
import { answersOf, roughly } from "./answers.ts";
import { optionText } from "./describe.ts";
import { changesPositions, commonAoc, costGap, gapIn, isWorse, type Measured, type Measures } from "./measures.ts";
import type { Compared, Forecasted, Option } from "./option.ts";

const nameOf = ({ inSentence }: Measured): string => inSentence;

export const lastYearOf = ({ inputs, recommended }: Compared): string =>
  fy(inputs.fiscalYear + recommended.planned.model.years);

/** "fills 35 more position-years and costs $12 million more" */
function against(each: Measured, plan: Measured, compared: Compared): string {
  const filled = gapIn(plan.unfilled, each.unfilled);
  const own = gapIn(plan.own ?? 0, each.own ?? 0);
  const over = gapIn(each.over, plan.over);
  const cost = costGap(each, plan);
  const fills = (gap: number) =>
    `fills ${counted(Math.round(Math.abs(gap)), `${gap > 0 ? "more" : "fewer"} position-year`)}`;
  const code = compared.inputs.corps.specialties[commonAoc(compared) ?? 0].code;
  const unfilled = changesPositions(each)
    ? `leaves ${counted(Math.round(each.unfilled), "position-year")} of its own unfilled`
    : own !== 0
      ? `${fills(own)} in ${code}`
      : filled !== 0
        ? `${fills(filled)}${each.own === undefined ? "" : ` outside ${code}`}`
        : "fills about as many positions";
  return listed(
    said(
      unfilled,
      each.cost === undefined &&
        over !== 0 &&
        `has ${figure(Math.abs(over), 0)} ${over > 0 ? "more" : "fewer"} officer-years over strength`,
      cost !== 0 && `costs ${money(Math.abs(cost))} ${cost > 0 ? "more" : "less"}`,
      cost === 0 && each.cost !== undefined && "costs about the same",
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
  const sentences = all.flatMap((each) => {
    const better = all.find((other) => isWorse(each, other));
    return better
      ? `${capitalised(nameOf(each))} does no better than ${nameOf(better)} on any count, and worse on some.`
      : [];
  });
  return sentences.join(" ");
}

/** The one course that is ahead of all the others on a count, beyond any tie. */
function leader(all: readonly Measured[], gap: (a: Measured, b: Measured) => number): Measured | undefined {
  return all.find((each) => all.every((other) => other === each || gap(each, other) < 0));
}

function summary({ plan, options }: Measures, compared: Compared): string {
  const all = [plan, ...options].filter((each) => !changesPositions(each));
  const aoc = commonAoc(compared);
  const unfilledOf = (each: Measured) => each.own ?? each.unfilled;
  const positions = aoc === undefined ? "positions" : `${compared.inputs.corps.specialties[aoc].code} positions`;
  if (all.length < 2) return "Each option changes the positions, so each is measured against its own.";
  const fullest = leader(all, (a, b) => gapIn(unfilledOf(a), unfilledOf(b)));
  const best = least(all, unfilledOf) ?? plan;
  const tied = all.filter((each) => gapIn(unfilledOf(each), unfilledOf(best)) === 0);
  const cheapest = leader(all, costGap);
  const by = `to ${lastYearOf(compared)}`;
  const fills = fullest
    ? `${capitalised(nameOf(fullest))} fills the most ${positions} ${by}`
    : tied.length === all.length
      ? `No option fills clearly more ${positions} ${by} than the recommended plan`
      : `${capitalised(listed(tied.map(nameOf), 5))} fill about as many ${positions} ${by}, and more than the rest`;
  if (!cheapest || plan.cost === undefined) return `${fills}.`;
  return cheapest === fullest ? `${fills}, and costs the least.` : `${fills}, and ${nameOf(cheapest)} costs the least.`;
}

/** Where options add trained officers in different ways, what a year of one costs by each, over whole careers. */
function pricesSentence({ options }: Measures): string | false {
  const priced = options.flatMap(({ inSentence, option }) => {
    const prices = [...(option?.bonuses ?? []), ...(option?.awards ?? []).map(({ hiring }) => hiring)];
    const price = prices.length === 1 ? prices[0]?.perYear : undefined;
    return price === undefined ? [] : `${roughly(price)} by ${inSentence}`;
  });
  return priced.length > 1 && `Over whole careers, one more year of a trained officer costs ${listed(priced)}.`;
}

const NO_OPTIONS =
  "There are no options yet. Add a bonus, a cap, a number of hires or a confidence to compare with the plan.";

export function optionsFindings(measures: Measures, compared: Compared): Findings {
  const { plan, options } = measures;
  if (options.length === 0) return { main: NO_OPTIONS, worse: worseSentence(measures) || undefined };
  const told = options.map((each) => {
    const option = each.option as Option;
    const effect = (subject: string) =>
      `Against the recommended plan to ${lastYearOf(compared)}, ${subject} ${against(each, plan, compared)}.`;
    const answers = answersOf(option, compared).flat();
    const isAlone = options.length === 1;
    const sentences = [...answers, effect(isAlone && answers.length === 0 ? nameOf(each) : "it")];
    const opening = `${each.name}: ${optionText(option.whatIf, compared.inputs).replace(/^./, (first) => first.toLowerCase())}.`;
    const rest = [missionSentence(each, plan, compared), brokenBy(option, compared)];
    return { lead: sentences[0], text: joined(opening, ...sentences.slice(isAlone ? 1 : 0), ...rest) };
  });
  return {
    main: options.length === 1 ? told[0].lead : joined(summary(measures, compared), pricesSentence(measures)),
    ...Object.fromEntries(told.map(({ text }, at) => [`option${at + 1}`, text])),
    worse: worseSentence(measures) || undefined,
  };
}
