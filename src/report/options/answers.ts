import { max, maxIndex, min, sum } from "d3-array";
import { chancesOf, isEnough, obstacleTo, type Obstacle } from "../../analysis/options/confidence.ts";
import { measureOf } from "../../analysis/forecast/replications.ts";
import { isExact, type Confidence, type ExactChange } from "../../model/changes.ts";
import { asListed, hasTraining, type Corps } from "../../model/corps.ts";
import { GRADES, MAJ, gradesIn } from "../../model/grades.ts";
import { listed } from "../../model/listed.ts";
import { selectedBy, type Force } from "../../model/projection.ts";
import { boundText, type Rule } from "../../model/rules.ts";
import { fillingIn } from "../forecast/trained.ts";
import { chance, counted, figure, fy, joined, officersOf, roughly, said, share } from "../words.ts";
import { filledText, pointsText } from "./describe.ts";
import { gapIn, paidBy } from "./measures.ts";
import type { Compared, Forecasted, Option } from "./option.ts";

// What there is to say of a bonus, of extra awards, of an exact number of hires and of a Confidence row. The first
// sentence of each is its answer.

function bonusAnswer(
  option: Option,
  { bonus, perYear, anyway, hiring, breakEven }: Option["bonuses"][number],
): string[] {
  const paid = paidBy(option, bonus);
  const yearly = paid / (option.planned.model.years + 1 - (bonus.from ?? 1));
  const pays = `It pays about ${counted(Math.round(yearly), "officer")} a year, ${roughly(paid * (bonus.cost ?? 0))} in all, and ${share(anyway)} of them would have stayed anyway.`;
  const evenAt =
    breakEven === Infinity
      ? "It would cost more than hiring even if every one of them stayed."
      : breakEven !== undefined && `It breaks even with hiring if it raises retention by ${pointsText(breakEven)}.`;
  if (perYear === undefined) return said("As assumed, the bonus keeps no more officers.", evenAt, pays);
  const price = `${roughly(perYear)} for each year of a trained officer that it adds`;
  if (hiring?.perYear === undefined) {
    const onlyIf =
      hiring &&
      `The bonus is cheaper than hiring only if one hire costs more than ${roughly(perYear * hiring.years)} to recruit and train.`;
    const lacking = "No cost of hiring is entered, so there is nothing to compare with.";
    return [joined(onlyIf, lacking), `The bonus costs ${price}.`, pays];
  }
  const ratio = perYear / hiring.perYear;
  const verdict = ratio < 0.97 ? "is cheaper than" : ratio > 1.03 ? "costs more than" : "costs about as much as";
  return said(`The bonus ${verdict} hiring: ${price}, against ${roughly(hiring.perYear)}.`, evenAt, pays);
}

/** The plan year in which extra awards first give a trained officer. */
export const firstTrainedIn = (
  { entries, sources }: Corps,
  { extra, entries: own }: Option["awards"][number],
): number =>
  (extra.from ?? 1) +
  (sources?.[extra.source].leadYears ?? 0) +
  (min(own, (index) => entries[index].trainingYears ?? 0) ?? 0);

/** Such awards would seem to buy little, so the reader is told. */
export function lateServiceSentence(
  awards: Option["awards"][number],
  { inputs, recommended }: Compared,
): string | false {
  const midCareer = firstTrainedIn(inputs.corps, awards) + (awards.hiring?.years ?? 0) / 2;
  return (
    midCareer > recommended.planned.model.years + 1 && "Most of their service falls after the years compared here."
  );
}

function awardsAnswer(awards: Option["awards"][number], compared: Compared): string[] {
  const { corps, fiscalYear } = compared.inputs;
  const { extra, hiring } = awards;
  const { leadYears = 0, yield: arriving = 1, cost } = corps.sources?.[extra.source] ?? {};
  const arrival = (extra.from ?? 1) + leadYears;
  const trained = firstTrainedIn(corps, awards);
  const training = trained > arrival ? `, who are trainees until ${fy(fiscalYear + trained)}` : "";
  return said(
    `The extra awards ${cost ? `cost ${roughly(cost * extra.amount)}, and ` : ""}bring about ${counted(Math.round(extra.amount * arriving), "officer")} in ${fy(fiscalYear + arrival)}${training}.`,
    hiring?.perYear !== undefined &&
      `Over their careers they cost ${roughly(hiring.perYear)} for each year of a trained officer.`,
    lateServiceSentence(awards, compared),
  );
}

/** What an exact number of hires does to its own AOC, and to the others' hires in that year. */
function hiresAnswer({ subject, from = 1 }: ExactChange, option: Option, { inputs, recommended }: Compared): string[] {
  if (subject.what !== "Hire") return [];
  const { corps, fiscalYear } = inputs;
  const { code } = corps.specialties[subject.aoc];
  const year = fy(fiscalYear + from);
  const hiresIn = ({ planned }: Forecasted, aoc: number) =>
    sum(corps.entries, (entry, at) => (entry.aoc === aoc ? planned.paths[0].years[from - 1].force.hires[at] : 0));
  const moreIn = (aoc: number) => Math.round(hiresIn(option, aoc) - hiresIn(recommended, aoc));
  const moreOrFewer = (more: number) => `${figure(Math.abs(more))} ${more > 0 ? "more" : "fewer"}`;
  const more = moreIn(subject.aoc);
  if (more === 0) return [`${code} hires as many in all in ${year} as under the recommended plan.`];

  const [own, planned] = [option, recommended].map(({ forecast }) =>
    forecast.policies[0].map((each) => fillingIn(each, "Total", subject.aoc)),
  );
  const at = maxIndex(own, ({ expected }, each) => Math.round(Math.abs(expected - planned[each].expected)));
  const officers = counted(Math.round(own[at].expected), hasTraining(corps) ? "trained officer" : "officer");
  const others = asListed(corps)
    .filter((aoc) => aoc !== subject.aoc && moreIn(aoc) !== 0)
    .sort((a, b) => Math.abs(moreIn(b)) - Math.abs(moreIn(a)))
    .map((aoc) => `${corps.specialties[aoc].code} hires ${moreOrFewer(moreIn(aoc))}`);
  return [
    `By hiring ${moreOrFewer(more)} in ${year}, ${code} can expect ${officers} in ${fy(fiscalYear + at + 1)}, against ${figure(planned[at].expected, 0)} under the recommended plan.`,
    `${code} has ${counted(Math.round(own[at].positions), "position")} of its own.`,
    others.length > 0
      ? `In ${year}, ${listed(others, 3, "other AOCs change")}.`
      : `No other AOC's hires change in ${year}.`,
  ];
}

function ruleWords(rule: Rule, { aoc, band }: Confidence): string {
  const bound = boundText(rule, rule.bound);
  if (rule.kind === "promotion" && aoc === undefined)
    return `Boards to ${band} already select at the highest rates allowed.`;
  return `The rule in the way is ${rule.label}, ${bound}.`;
}

function obstacleWords(obstacle: Obstacle | undefined, goal: Confidence): string {
  if (obstacle === "ramp") return "The rule in the way is the limit on how fast hires may rise.";
  if (obstacle === "wait") return "No officer who is recruited now can arrive and be trained in time.";
  return obstacle ? ruleWords(obstacle, goal) : "More would have to be taken from other grades or AOCs that need them.";
}

/** The hires, and the selections into the band, that the option makes beyond the plan's, up to a plan year. */
function takes(goal: Confidence, until: number, option: Option, { inputs, recommended }: Compared): string {
  const { entries, boards } = inputs.corps;
  const { aoc, band } = goal;
  const [grade] = gradesIn(band);
  const more = (count: (force: Force) => number, years: number) => {
    const total = ({ planned }: Pick<Option, "planned">) =>
      sum(planned.paths[0].years.slice(0, years), ({ force }) => count(force));
    return Math.round(total(option) - total(recommended));
  };
  const isOwn = (each: { aoc: number }) => each.aoc === (aoc ?? each.aoc);
  const hired = ({ hires }: Force) => sum(entries, (entry, at) => (isOwn(entry) ? hires[at] : 0));
  const selected = (force: Force) =>
    sum(boards, (board, at) => (isOwn(board) && board.grade === grade ? selectedBy(force, at) : 0));
  const promotions = grade >= MAJ ? more(selected, until) : 0;
  const hires = more(hired, until);
  const parts = said(
    promotions > 0 && `${counted(promotions, "more promotion")} to ${GRADES[grade]}`,
    hires > 1 && counted(hires, "more hire"),
  );
  return parts.join(" and ");
}

/** Says so if the promotions leave the grade below clearly shorter. */
function drainSentence({ band, aoc }: Confidence, option: Option, { recommended }: Compared): string | false {
  const [grade] = gradesIn(band);
  if (grade < MAJ) return false;
  const below = grade === MAJ ? "Company" : GRADES[grade - 1];
  const [before, after] = [recommended, option].map(({ forecast }) =>
    sum(forecast.policies[0], ({ outcomes }) => outcomes[measureOf(below, aoc)].shortfall),
  );
  return gapIn(after, before) > 0 && `The promotions leave fewer ${officersOf(below)} than their positions need.`;
}

function confidenceAnswer(goal: Confidence, option: Option, compared: Compared): string[] {
  const { inputs, recommended } = compared;
  const { aoc, band, from = 1 } = goal;
  const yearOf = (later: number) => fy(inputs.fiscalYear + from + later);
  const who = filledText(goal, inputs.corps);
  const wanted = `${figure(goal.amount)}% confidence`;
  const [years] = option.forecast.policies;
  const chances = chancesOf(goal, years);
  const planned = chancesOf(goal, recommended.forecast.policies[0]);
  const firstMiss = (each: readonly number[]) => each.findIndex((one) => !isEnough(goal, one));
  const dip = firstMiss(chances);
  const slips = dip > 0 && `Even so the chance falls to ${chance(chances[dip])} in ${yearOf(dip)}.`;
  if (firstMiss(planned) !== 0 && dip !== 0) {
    const later = firstMiss(planned);
    const effort = takes(goal, years.length, option, compared) || "only small changes";
    return said(
      `The recommended plan already fills ${who} in ${yearOf(0)} with ${wanted}: the chance is ${chance(planned[0])}.`,
      later > 0 &&
        `It falls to ${chance(planned[later])} in ${yearOf(later)}, and keeping it up to ${yearOf(chances.length - 1)} takes ${effort}.`,
      slips,
    );
  }
  const effort = takes(goal, from, option, compared);
  const drains = drainSentence(goal, option, compared);
  if (dip !== 0) {
    const when = from > 1 ? " by then" : "";
    const { expected, positions } = years[from - 1].outcomes[measureOf(band, aoc)];
    return said(
      `Filling ${who} by ${yearOf(0)} with ${wanted} takes ${effort ? effort + when : "only small changes"}.`,
      `The chance in ${yearOf(0)} is then ${chance(chances[0])}, against ${chance(planned[0])} under the recommended plan.`,
      `It means carrying about ${figure(expected, 0)} officers for ${figure(positions, 0)} positions.`,
      drains,
      slips,
    );
  }
  const first = chances.findIndex((each) => isEnough(goal, each));
  const best = max(chances) ?? 0;
  return said(
    `Filling ${who} by ${yearOf(0)} with ${wanted} cannot be done: the best chance is ${chance(chances[0])}.`,
    obstacleWords(obstacleTo(goal, option.planned.model, option.planned.paths[0], from), goal),
    first < 0
      ? `No year of the plan reaches it, and the nearest is ${yearOf(chances.indexOf(best))}, at ${chance(best)}.`
      : `It can first be had in ${yearOf(first)}.`,
    effort && `Getting that near in ${yearOf(0)} takes ${effort}.`,
    drains,
    `Under the recommended plan the chance in ${yearOf(0)} is ${chance(planned[0])}.`,
  );
}

/** What an option's Confidence rows buy, which the counts of unfilled positions do not show. */
export const chanceSentences = (option: Option, { inputs, recommended }: Compared): string[] =>
  option.whatIf.changes.flatMap((goal) => {
    if (goal.change !== "Confidence") return [];
    const [own, planned] = [option, recommended].map(({ forecast }) => chancesOf(goal, forecast.policies[0])[0]);
    if (isEnough(goal, planned)) return [];
    const year = fy(inputs.fiscalYear + (goal.from ?? 1));
    return `Its chance of filling ${filledText(goal, inputs.corps)} in ${year} is ${chance(own)}, against the plan's ${chance(planned)}.`;
  });

/** For each of an option's changes that answers a question of its own, the sentences that do. */
export const answersOf = (option: Option, compared: Compared): string[][] => [
  ...option.whatIf.changes.flatMap((each) =>
    each.change === "Confidence" ? [confidenceAnswer(each, option, compared)] : [],
  ),
  ...option.whatIf.changes.filter(isExact).map((each) => hiresAnswer(each, option, compared)),
  ...option.bonuses.map((each) => bonusAnswer(option, each)),
  ...option.awards.map((each) => awardsAnswer(each, compared)),
];
