import { group, sum } from "d3-array";
import type { Worsening, Reason } from "../../analysis/transition/reasons.ts";
import { inListedOrder, named, placeOf } from "../../model/corps.ts";
import { GRADES } from "../../model/grades.ts";
import { listed } from "../../model/listed.ts";
import { boundText, isCorpsWide, type Rule } from "../../model/rules.ts";
import { cellsText } from "../plan/rules.ts";
import { capitalised, figure, joined, officersOf } from "../words.ts";
import { yearsText, type Planned } from "./planned.ts";
import { levelOf, officersUnder } from "./spells.ts";

/** Its size is measured from the long-run number, and so is left out where that is not named. */
function worseningText(planned: Planned, worsening: Worsening, withSize = true): string {
  const { of, over, officers, margin, already, years, scenarioName } = worsening;
  const { corps } = planned.model;
  const when = `${yearsText(planned, ...years)}${scenarioName !== undefined ? `, if the future is "${scenarioName}"` : ""}`;
  const who = typeof of !== "string" ? officersUnder(corps, of) : of === "Total" ? "the corps" : officersOf(of);
  const level = typeof of === "string" ? "strength" : levelOf(of);
  const further = withSize
    ? `be ${officers < 1.5 ? "" : "up to "}${figure(officers, 0)} further`
    : already
      ? "be further"
      : "be";
  const how = margin ? "more often be" : further;
  return `${who} would ${how} ${over ? "over" : "under"} ${level} ${when}`;
}

function ruleText(rule: Rule, { of, indexes }: Reason): string {
  if (rule.firm) {
    const isOwn = rule.officers.some((each) => each.of === of && indexes.includes(each.index));
    return `That ${isOwn ? "keeps to" : "makes room for"} the number set in ${cellsText(rule)}.`;
  }
  if (rule.kind === "commitment") return `${figure(rule.bound)} are already committed.`;
  if (rule.kind === "promotion" && isCorpsWide(rule))
    return `Otherwise the board as a whole, over all AOCs, would be ${rule.sense === "max" ? "over its maximum" : "under its minimum"} opportunity.`;
  const bound = rule.kind === "promotion" || rule.kind === "transfer" ? "" : ` of ${boundText(rule, rule.bound)}`;
  const isShared = isCorpsWide(rule) && !(rule.kind === "award" && of === "awards");
  return `${isShared ? "It is part of keeping" : "It keeps"} to ${rule.label}${bound}.`;
}

function subjectOf({ model: { corps } }: Planned, { of, indexes: [index] }: Reason) {
  if (of === "awards") return { who: corps.sources?.[index].name ?? "" };
  const place =
    of === "separations"
      ? placeOf(index)
      : { hires: corps.entries, promotions: corps.boards, transfers: corps.transfers }[of][index];
  const { aoc, grade, source } = named(corps, place);
  const to = of === "transfers" && corps.specialties[corps.transfers[index].to].code;
  const who = {
    hires: `${aoc} ${grade}${source === undefined ? "" : ` from ${source}`}`,
    promotions: `${aoc} to ${grade}`,
    transfers: `${aoc} into ${to}`,
    separations: officersOf(GRADES[place.grade], aoc),
  }[of];
  return { aoc: place.aoc, who };
}

const VERBS = {
  hires: "hire",
  promotions: "select",
  transfers: "train",
  awards: "award",
  separations: "release",
} as const;

/** Whether it places graduates. Their steady number is then the steady share of a class of this size. */
function isPlacement({ model: { corps, pipeline } }: Planned, { of, indexes: [index] }: Reason): boolean {
  const source = of === "hires" ? corps.entries[index].source : undefined;
  return source !== undefined && pipeline[source].length > 0;
}

const verbOf = (planned: Planned, reason: Reason): string =>
  isPlacement(planned, reason) ? "place" : VERBS[reason.of];

const countText = ({ model }: Planned, count: number): string => figure(count, model.whole ? 0 : 1);

/** Whether known losses add to the shortage that some extra hires are for. */
function followsKnownLosses({ model }: Planned, { of, over, years: [first] }: Worsening): boolean {
  const aoc = typeof of === "string" ? undefined : of.aoc;
  const known = model.commitments.filter(
    (each) => each.what === "Lose" && each.planYear <= first && (aoc ?? each.aoc) === each.aoc,
  );
  return !over && known.length > 0;
}

function whyText(planned: Planned, reason: Reason): string {
  const { of, planned: count, steady, rule, rampFrom, worsening } = reason;
  if (rule) return ruleText(rule, reason);
  if (rampFrom !== undefined) return `That is as far as hires may move in a year from today's ${figure(rampFrom)}.`;
  if (!worsening)
    return of === "promotions"
      ? "That keeps opportunity more even from year to year."
      : "That keeps the years after it nearer their long-run numbers.";
  const margin = worsening.margin && typeof worsening.of !== "string" && "That leaves a margin, since losses vary.";
  const otherwise = of === "separations" ? "Without that" : `With ${countText(planned, steady)}`;
  const replaces = of === "hires" && count > steady && followsKnownLosses(planned, worsening);
  return joined(
    replaces ? "That helps to make up for known losses." : margin,
    `${otherwise}, ${worseningText(planned, worsening)}.`,
  );
}

/** The reason for a chief, to follow a sentence on what changes. Nothing unless it is a rule or a harm. */
export function plainReason(planned: Planned, { rule, worsening }: Reason): string | undefined {
  if (rule?.firm) return "That follows from a number that was set by hand.";
  if (rule?.kind === "commitment") return "They are already committed.";
  if (rule?.kind === "promotion" && isCorpsWide(rule)) return "That keeps the whole board within its limits.";
  if (rule) return `That keeps to ${rule.label}.`;
  return worsening && `Otherwise ${worseningText(planned, worsening, false)}.`;
}

function reasonText(planned: Planned, reason: Reason): string {
  const steady = countText(planned, reason.steady);
  const usual = isPlacement(planned, reason) ? `its long-run share of the class, ${steady}` : `the long-run ${steady}`;
  const against = reason.of === "separations" ? "" : `, not ${usual}`;
  return `${subjectOf(planned, reason).who}: ${verbOf(planned, reason)} ${countText(planned, reason.planned)}${against}. ${whyText(planned, reason)}`;
}

/** One sentence for decisions of one kind that differ from the steady numbers in the same way, for the same goal. */
function sharedText(planned: Planned, reasons: readonly Reason[], harms: readonly Worsening[]): string {
  const [{ of, planned: first, steady }] = reasons;
  const each = reasons.map((reason) => {
    const against = of === "separations" ? "" : `, not ${countText(planned, reason.steady)}`;
    return `${subjectOf(planned, reason).who} (${countText(planned, reason.planned)}${against})`;
  });
  const years = [
    Math.min(...harms.map((worsening) => worsening.years[0])),
    Math.max(...harms.map((worsening) => worsening.years[1])),
  ] as const;
  const all = countText(planned, Math.abs(sum(reasons, (reason) => reason.planned - reason.steady)));
  const what = of === "separations" ? all : `${all} ${first > steady ? "more" : "fewer"} than in the long run`;
  const officers = sum(harms, (harm) => harm.officers);
  const worsening = worseningText(planned, {
    ...harms[0],
    officers,
    margin: harms.every((harm) => harm.margin),
    years,
  });
  return `${capitalised(verbOf(planned, reasons[0]))} ${what}, among ${listed(each, Infinity)}. Otherwise ${worsening}.`;
}

/** This many decisions with the same reason share one sentence. */
const ALIKE = 3;

/** Why the mission differs from the steady numbers: for hires, then boards, seats, awards and releases. */
export function reasonSentences(planned: Planned): string[] {
  const placed = planned.reasons.map((reason) => ({ ...reason, aoc: subjectOf(planned, reason).aoc }));
  const kinds = Object.keys(VERBS);
  const inOrder = inListedOrder(planned.model.corps, placed).sort((a, b) => kinds.indexOf(a.of) - kinds.indexOf(b.of));
  const groups = group(inOrder, (reason, index) => {
    const { planned: count, steady, worsening } = reason;
    return typeof worsening?.of === "string"
      ? `${verbOf(planned, reason)} ${count > steady} ${worsening.of} ${worsening.over} ${worsening.scenarioName}`
      : index;
  });
  return [...groups.values()].flatMap((reasons) =>
    reasons.length >= ALIKE
      ? sharedText(
          planned,
          reasons,
          reasons.flatMap(({ worsening }) => worsening ?? []),
        )
      : reasons.map((reason) => reasonText(planned, reason)),
  );
}
