import { hasTraining, inListedOrder, mostForShare, type Corps } from "../../model/corps.ts";
import { fairShares, type FairShare } from "../../model/fairness.ts";
import { bandWord, type Goal } from "../../model/grades.ts";
import { listed } from "../../model/listed.ts";
import type { Force } from "../../model/projection.ts";
import { boundText, countOf, isCorpsWide, rulesOf, slackOf, type Rule } from "../../model/rules.ts";
import { TENTHS, WHOLE, WHOLE_PERCENT, signed, tabulate, type Table } from "../table.ts";
import { figure, joined } from "../words.ts";
import { totalOf } from "./decisions.ts";
import { fillOf, traineesIn } from "./fill.ts";
import { HALF_AN_OFFICER, goalName, goalResults } from "./tables.ts";
import { spareThsSentence } from "./trainees.ts";

interface Filled extends FairShare {
  readonly code: string;
  /** Trained officers. */
  readonly planned: number;
  readonly trainees: number;
}

function filled(corps: Corps, force: Force): Filled[] {
  return inListedOrder(corps, fairShares(corps)).map((each) => ({
    ...each,
    code: corps.specialties[each.aoc].code,
    planned: countOf(force, each.officers),
    trainees: traineesIn(corps, force, each.goal, each.aoc),
  }));
}

const totals = (corps: Corps, force: Force) => filled(corps, force).filter(({ goal }) => goal === "Total");

const fillIn = ({ own, planned }: Pick<Filled, "own" | "planned">) => fillOf({ officers: planned, positions: own });

export const sharesJson = (corps: Corps, force: Force) =>
  filled(corps, force).map((each) => {
    const { code: aoc, goal, own: authorized, share, planned } = each;
    return { aoc, goal, authorized, share, planned, fill: fillIn(each) };
  });

const BANDS_SHOWN: readonly Goal[] = ["Company", "MAJ", "LTC", "COL"];

export function fillTable(corps: Corps, force: Force): Table {
  const all = filled(corps, force);
  const byBand = new Map(all.map((each) => [`${each.aoc} ${each.goal}`, each]));
  const rows = all.filter(({ goal }) => goal === "Total");
  const spare = ({ planned, own, trainees }: Filled) => Math.max(0, planned - own) + trainees;
  const training = hasTraining(corps);
  const allSpare = totalOf(rows.map(spare));
  return tabulate(rows, {
    title: "Fill and fair shares",
    note: training
      ? "Fill is trained officers over an AOC's own positions. Its fair share adds immaterial and THS positions in proportion to those, leaving out the trainees' positions. Those in immaterial and THS include trainees."
      : "Fill is strength over an AOC's own positions. Its fair share adds immaterial and THS positions in proportion to those.",
    attentionFirst: true,
    row: ({ code, planned, own }) => ({ aoc: code, look: planned < own - HALF_AN_OFFICER ? "broken" : undefined }),
    columns: [
      { key: "code", heading: "AOC" },
      { key: "own", heading: "Own positions", format: WHOLE, detail: true },
      { key: "planned", heading: training ? "Trained" : "Planned", format: WHOLE },
      { key: "fill", heading: "Fill", format: WHOLE_PERCENT, value: fillIn },
      { key: "share", heading: "Fair share", format: WHOLE, detail: true },
      {
        key: "difference",
        heading: "Over or under share",
        format: signed(WHOLE),
        value: ({ planned, share }) => planned - share,
      },
      { key: "immaterial", heading: "In immaterial and THS", format: WHOLE, detail: true, value: spare },
      {
        key: "immaterialPart",
        heading: "Part of immaterial and THS",
        format: WHOLE_PERCENT,
        value: (row) => (allSpare > HALF_AN_OFFICER ? spare(row) / allSpare : undefined),
      },
      BANDS_SHOWN.map((goal) => ({
        key: `fill.${goal}`,
        heading: `${goalName(goal)} fill`,
        format: WHOLE_PERCENT,
        detail: true,
        value: ({ aoc }) => fillIn(byBand.get(`${aoc} ${goal}`) ?? { own: 0, planned: 0 }),
      })),
      training && { key: "trainees", heading: "In training", format: WHOLE },
    ],
  });
}

/** The bands in which an AOC cannot fill its own positions, worst first. */
const shortfalls = (corps: Corps, force: Force) =>
  filled(corps, force)
    .filter(({ own, planned }) => own - planned >= 0.05)
    .sort((a, b) => b.own - b.planned - (a.own - a.planned));

export function shortTables(corps: Corps, force: Force): Table[] {
  const table = tabulate(shortfalls(corps, force), {
    title: "Who goes short",
    ...(hasTraining(corps) && { note: "In trained officers. Trainees cannot fill these positions yet." }),
    row: ({ code }) => ({ aoc: code }),
    columns: [
      { key: "code", heading: "AOC" },
      { key: "goal", heading: "Grade", value: ({ goal }) => goalName(goal) },
      { key: "own", heading: "Own positions", format: WHOLE },
      { key: "short", heading: "Short by", format: TENTHS, value: ({ own, planned }) => own - planned },
      { key: "fill", heading: "Fill", format: WHOLE_PERCENT, value: fillIn },
      hasTraining(corps) && { key: "trainees", heading: "In training", format: WHOLE },
    ],
  });
  return table.rows.length > 0 ? [table] : [];
}

function corpsShort(corps: Corps, force: Force): string | undefined {
  const [{ target, achieved }] = goalResults(corps, force);
  const short = target - achieved;
  return short >= 1 ? `the corps is ${figure(short)} short of its ${figure(target, 0)} positions` : undefined;
}

/** How short each AOC is in its worst band. Empty if none is short by half an officer. */
export function shortAocsText(corps: Corps, force: Force): string {
  const unit = hasTraining(corps) ? "trained officers " : "";
  const parts = shortfalls(corps, force)
    .filter(({ aoc }, index, all) => all.findIndex((each) => each.aoc === aoc) === index)
    .filter(({ own, planned }) => own - planned >= HALF_AN_OFFICER)
    .map(({ code, goal, own, planned }) => {
      const band = goal === "Total" ? "" : `${bandWord(goal)} `;
      return `${code} is ${figure(own - planned)} ${unit}short of its own ${figure(own, 0)} ${band}positions`;
    });
  return listed(parts, 4, "more AOCs are short");
}

/** How short the closest plan leaves the corps, and then its AOCs. */
export function shortSentence(corps: Corps, force: Force): string | undefined {
  const clauses = [corpsShort(corps, force), shortAocsText(corps, force)].filter(Boolean);
  return clauses.length > 0 ? `In the closest plan, ${clauses.join(". ")}.` : undefined;
}

/** Says so if a cap on the whole corps or on a source leaves immaterial and THS positions empty, although every AOC fills its own. */
export function cappedSentence(corps: Corps, force: Force): string | undefined {
  const rules = rulesOf(corps).filter(({ sense }) => sense === "max");
  // Whole hires may stop a little short of a cap that holds them back.
  const oneHire = ({ kind, officers }: Rule) =>
    1 / (kind === "award" ? (corps.sources?.[officers[0].index].yield ?? 1) : 1);
  const reached = rules.filter((rule) => slackOf(rule, force) < Math.max(oneHire(rule), 0.01 * rule.bound));
  const caps = reached.filter(isCorpsWide).map((rule) => `${rule.label} at ${boundText(rule, rule.bound)}`);
  const short = corpsShort(corps, force);
  if (caps.length === 0 || !short) return undefined;
  // An AOC at its own Max would be under its share with no cap too.
  const atOwnMax = ({ aoc, officers }: Filled) =>
    reached.some((rule) => rule.kind === "limit" && rule.aoc === aoc && rule.officers.length === officers.length);
  const under = totals(corps, force)
    .filter((each) => each.share - each.planned >= HALF_AN_OFFICER && !atOwnMax(each))
    .sort((a, b) => b.share - b.planned - (a.share - a.planned))
    .map(({ code, share, planned }) => `${code} (by ${figure(share - planned, 0)})`);
  const who = under.length > 0 ? ` That leaves ${listed(under, 4, "more AOCs")} under a fair share.` : "";
  return `With ${listed(caps)}, ${short}. The empty ones are immaterial and THS.${who}`;
}

/** Warns of AOCs far over their fair shares, which happens because the goals and the rules come first. */
export function heapWarnings(corps: Corps, force: Force): string[] {
  const isCapped = (aoc: number) =>
    corps.limits.some((each) => each.aoc === aoc && each.band === "Total" && each.max < Infinity);
  const unit = hasTraining(corps) ? " trained" : "";
  const heaps = totals(corps, force)
    .filter(({ aoc, share, planned }) => !corps.fairShareCaps && !isCapped(aoc) && planned > mostForShare(share))
    .sort((a, b) => b.planned - b.share - (a.planned - a.share))
    .map(({ code, share, planned }) => `${code} (${figure(planned, 0)}${unit} for ${figure(share, 0)})`);
  const why =
    "The goals come first, and favour such careers. To share more evenly at some cost to the goals, turn on the setting Hold to fair shares.";
  return heaps.length > 0
    ? [
        joined(
          `Planned at over a fifth more than a fair share: ${listed(heaps, 4, "more AOCs")}.`,
          spareThsSentence(corps, force),
          why,
        ),
      ]
    : [];
}
