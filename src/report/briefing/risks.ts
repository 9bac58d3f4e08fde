import { greatest, sum } from "d3-array";
import { delayOf } from "../../analysis/transition/earliest.ts";
import { asListed, hasTraining } from "../../model/corps.ts";
import { GOALS, GRADES, gradesIn, type Goal } from "../../model/grades.ts";
import { selectedBy } from "../../model/projection.ts";
import { rulesOf, slackOf } from "../../model/rules.ts";
import { corpsIn } from "../../model/years-ahead.ts";
import { NEAR_YEARS } from "../forecast/findings.ts";
import { dependsOnFuture, shortBy } from "../forecast/shortage.ts";
import { fillingIn } from "../forecast/trained.ts";
import { fanOf } from "../outlook/fan.ts";
import { overOrUnder, standing } from "../plan/fill.ts";
import { tabulate, type Table } from "../table.ts";
import { thinSentence } from "../transition/classes.ts";
import { chance, figure, fy, joined, officersOf, said, share } from "../words.ts";
import { groupIs, weighed, type Basis, type Part } from "./part.ts";

// The shortages that may come, each with what would lessen it. Today's is a fact and no risk, unless it deepens.

export interface Risk {
  readonly goal: Goal;
  /** An index into the corps' AOCs. None for the whole corps. */
  readonly aoc?: number;
  readonly planYear: number;
  /** It comes at expected losses, or only in some authorization scenarios, or only if losses run high. */
  readonly cause: "expected" | "future" | "losses";
  readonly chance: number;
  /** The officers short, when it comes about. */
  readonly short: number;
  /** The shortage that one replication in twenty exceeds. */
  readonly inBadYear: number;
  readonly weight: number;
}

const MOST_RISKS = 3;
const LEAST_CHANCE = 0.1;
/** A shortage is large if a bad year takes it to this many officers, and to this share of the positions. */
const LARGE = { officers: 5, share: 0.02 };
/** A smaller expected shortage, in officers or as a share of the positions, is the plan's rounding. */
const NOTICEABLE = { officers: 1.5, share: 0.01 };

function risksTo({ years, assumed }: Basis, goal: Goal, aoc?: number): Risk[] {
  const shortToday = -overOrUnder(standing(assumed.corps, assumed.onHand, goal, aoc));
  const near = years.slice(0, NEAR_YEARS).map((year, at) => {
    const filling = fillingIn(year, goal, aoc);
    const varies = dependsOnFuture(assumed, at, goal, aoc);
    return { ...filling, varies, short: varies ? shortBy(filling) : filling.positions - filling.expected };
  });
  const mended = near.findIndex(({ positions, expected }) => positions - expected < 0.5);
  return near.flatMap(({ positions, p5, chanceShort, shortfall, varies, short }, at) => {
    const isTodays = shortToday >= 1 && (mended < 0 || at < mended) && short - shortToday < LARGE.officers;
    // The low end of strength may be that of a future with few positions, and no shortage at all.
    const inBadYear = varies ? short : positions - p5;
    if (isTodays || chanceShort < LEAST_CHANCE || inBadYear < Math.max(LARGE.officers, LARGE.share * positions))
      return [];
    const isExpected = short >= Math.max(NOTICEABLE.officers, NOTICEABLE.share * positions);
    const cause = varies ? "future" : isExpected ? "expected" : "losses";
    const weight = weighed(shortfall, positions);
    return { goal, aoc, planYear: at + 1, cause, chance: chanceShort, short, inBadYear, weight };
  });
}

/** Hiring mends these, and promotion the others. */
const isBroad = ({ goal }: Risk): boolean => goal === "Total" || goal === "Company";

/** Two risks are one story if they are of the same AOC, or of the corps and its largest part, or both mere chance. */
function isSameStory(a: Risk, b: Risk): boolean {
  if (a.cause === "losses" && b.cause === "losses") return true;
  return a.aoc === b.aoc && (a.aoc !== undefined || (isBroad(a) && isBroad(b)));
}

/** Each group's worst year, the worst for its size first. */
export function risksOf(basis: Basis, aocs = [undefined, ...asListed(basis.assumed.corps)]): Risk[] {
  const ranked = aocs
    .flatMap((aoc) => GOALS.flatMap((goal) => greatest(risksTo(basis, goal, aoc), ({ weight }) => weight) ?? []))
    .sort((a, b) => b.weight - a.weight);
  const told: Risk[] = [];
  for (const risk of ranked) if (!told.some((other) => isSameStory(other, risk))) told.push(risk);
  return told.slice(0, MOST_RISKS);
}

const codeOf = ({ assumed }: Basis, { aoc }: Risk): string | undefined =>
  aoc === undefined ? undefined : assumed.corps.specialties[aoc].code;

/** "majors are 14 short in FY28" */
function eventOf(basis: Basis, risk: Risk): string {
  const { goal, aoc, cause, short, inBadYear, planYear } = risk;
  const { corps, fiscalYear } = basis.assumed;
  const count = figure(cause === "losses" ? inBadYear : short, 0);
  const unit = aoc !== undefined && goal === "Total" && hasTraining(corps) ? " trained officers" : "";
  return `${groupIs(goal, codeOf(basis, risk))} ${cause === "future" ? "about " : ""}${count}${unit} short in ${fy(fiscalYear + planYear)}`;
}

/** "At expected losses, majors are 14 short in FY28, and 31 short in a bad year." */
function riskSentence(basis: Basis, risk: Risk): string {
  const event = eventOf(basis, risk);
  if (risk.cause === "losses") return `If losses run high, ${event}.`;
  if (risk.cause === "future") return `Depending on which future comes, ${event}.`;
  return `At expected losses, ${event}, and ${figure(risk.inBadYear, 0)} short in a bad year.`;
}

const chanceSentence = (risk: Risk): string =>
  risk.cause === "losses"
    ? "The chance of that or worse is 5%."
    : `The chance of a shortage is ${chance(risk.chance)}.`;

function promotionRemedy({ planned }: Basis, { goal, aoc, planYear }: Risk): string {
  const [grade] = gradesIn(goal);
  const { boards } = planned.model.corps;
  const own = [...boards.keys()].filter(
    (at) => boards[at].grade === grade && (aoc ?? boards[at].aoc) === boards[at].aoc,
  );
  const spare = sum(planned.paths[0].years.slice(0, planYear), ({ force }) =>
    sum(own, (at) => Math.max(0, boards[at].max * force.boardPools[at] - selectedBy(force, at))),
  );
  const bonus = `a retention bonus for ${officersOf(GRADES[grade - 1])}`;
  return spare >= LARGE.officers
    ? `Selecting more for ${GRADES[grade]} would lessen it, as would ${bonus}.`
    : `The boards can select few more, but ${bonus} would lessen it.`;
}

function hiringRemedy({ planned, assumed }: Basis, { aoc, planYear }: Risk): string {
  const delay = delayOf(assumed, aoc);
  if (delay && planYear < delay.earliest) {
    const route = aoc === undefined ? "New awards bring nobody" : "No new trainee is ready";
    const who = aoc === undefined ? "can join at once" : "are already trained";
    const hiring = delay.prompt.length > 0 ? `, as would hiring more who ${who}` : "";
    return `${route} before ${fy(assumed.fiscalYear + delay.earliest)}. A retention bonus would lessen it${hiring}.`;
  }
  const { model, paths } = planned;
  const caps = rulesOf(corpsIn(model.corps, model.scenarios[0].rows, planYear)).filter(
    ({ resource, sense }) => sense === "max" && (resource === "Hires" || resource === "Budget"),
  );
  const cap = caps.find((rule) => slackOf(rule, paths[0].years[planYear - 1].force) < Math.max(1, 0.01 * rule.bound));
  const isHired = model.corps.entries.some((entry) => (aoc ?? entry.aoc) === entry.aoc);
  const more = cap ? `Raising ${cap.label}` : isHired ? "Hiring more by then" : "Training more by then";
  return `${more} would lessen it, as would a retention bonus.`;
}

const remedyOf = (basis: Basis, risk: Risk): string =>
  isBroad(risk) ? hiringRemedy(basis, risk) : promotionRemedy(basis, risk);

/** A risk, its chance, and what would lessen it. */
export const riskText = (basis: Basis, risk: Risk): string =>
  joined(riskSentence(basis, risk), chanceSentence(risk), remedyOf(basis, risk));

const risksTable = (basis: Basis, risks: readonly Risk[]): Table =>
  tabulate(risks, {
    title: "The main risks, each with its chance and what would lessen it",
    columns: [
      { key: "risk", heading: "Risk", value: (risk) => joined(riskSentence(basis, risk), chanceSentence(risk)) },
      { key: "remedy", heading: "What would lessen it", value: (risk) => remedyOf(basis, risk) },
    ],
  });

const CONDITIONS = { expected: "", future: ", in some futures", losses: ", if losses run high" };

export interface Risks extends Part {
  /** The rows of its table as paragraphs. None if there is no risk. */
  readonly told: readonly string[];
}

export function risksPart(basis: Basis): Risks {
  const { planned, assumed } = basis;
  const near = basis.years.slice(0, NEAR_YEARS);
  const risks = risksOf(basis);
  const main = risks.at(0);
  const rule = `A risk is a shortage through ${fy(assumed.fiscalYear + near.length)} with a chance of ${share(LEAST_CHANCE)} or more, which a bad year takes to ${LARGE.officers} officers and ${share(LARGE.share)} of the positions.`;
  return {
    heading: "Risks",
    told: risks.map((risk) => riskText(basis, risk)),
    finding: main
      ? `The main risk is that ${eventOf(basis, main)}${CONDITIONS[main.cause]}.`
      : `No large new shortage is in sight through ${fy(assumed.fiscalYear + near.length)}.`,
    text: said(
      !main && rule,
      thinSentence(planned),
      risks.some(({ cause }) => cause === "expected") &&
        "A bad year is the low end of the likely range. One year in twenty is as bad or worse.",
    ),
    table: main && risksTable(basis, risks),
    figures: [fanOf({ goal: main?.goal ?? "Total", aoc: main && codeOf(basis, main) }, near, assumed)],
    notes: said(
      `The ranges and chances are on OFM Outlook, under "Strength by grade" and "Chance of a shortage". Forecast writes an AOC's range.`,
      `${rule} Today's shortage is left out unless it deepens.`,
      "To price a remedy, make it an option: a bonus, an exact number of hires, or a Confidence.",
    ),
  };
}
