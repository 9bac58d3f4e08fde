import { sum } from "d3-array";
import { runOne, type Engine } from "../../analysis/engine.ts";
import type { TransitionModel } from "../../analysis/transition/model.ts";
import type { Path } from "../../analysis/transition/path.ts";
import { freeModel, overrulesMission, priceOf, type Price } from "../../analysis/transition/price.ts";
import type { Worsening } from "../../analysis/transition/reasons.ts";
import { rampIn } from "../../analysis/transition/smoothing.ts";
import { solveTransition } from "../../analysis/transition/transition.ts";
import { allowedBy, firmHires } from "../../model/commitments.ts";
import { costOf } from "../../model/cost.ts";
import { listed } from "../../model/listed.ts";
import { TOLERANCE } from "../../model/rules.ts";
import type { Commitment } from "../../model/years-ahead.ts";
import { labelOf, missionGridOf } from "../../report/outlook/mission-grid.ts";
import { commitmentLabel, countFor, countedAs } from "../../report/transition/overruled.ts";
import { missionOf, yearName, yearsText, type Planned } from "../../report/transition/planned.ts";
import { officersUnder } from "../../report/transition/spells.ts";
import { figure, joined, money, officersOf, said } from "../../report/words.ts";
import type { Context } from "../job.ts";
import { firstYearsOf } from "../next-year/horizon.ts";

// The price of the numbers that the analyst has set in next year's mission.

/** The paths of the plan without next year's Exactly and At most rows. None if there are no such rows. */
export async function freePaths(engine: Engine, model: TransitionModel): Promise<readonly Path[] | undefined> {
  if (!model.commitments.some(overrulesMission)) return undefined;
  return (await runOne(engine, "Planning the years", solveTransition, freeModel(model))).paths;
}

/** "CD officers", "over their cap", "from FY29 to FY31" */
function wordsFor(planned: Planned, { of, over, years, scenarioName }: Worsening) {
  const who =
    typeof of !== "string" ? officersUnder(planned.model.corps, of) : of === "Total" ? "the corps" : officersOf(of);
  const future = scenarioName !== undefined && planned.paths.length > 1 ? `, if the future is "${scenarioName}"` : "";
  const level =
    typeof of === "string"
      ? "strength"
      : of.kind === "authorization"
        ? "their own positions"
        : `their ${over ? "cap" : "floor"}`;
  return {
    who,
    where: `${over ? "over" : "under"} ${level}`,
    when: `${yearsText(planned, ...years)}${future}`,
  };
}

const upTo = ({ officers, years: [first, last] }: Worsening): string =>
  `${first < last && officers >= 1.5 ? "up to " : ""}${figure(officers, 0)}`;

const NO_LOSS =
  "That costs nothing that matters: no AOC or grade ends up much further from its positions, floors and caps.";

function lossText(planned: Planned, loss: Worsening): string {
  const { who, where, when } = wordsFor(planned, loss);
  if (loss.officers < 0.5) return `leaves less margin for losses, so ${who} would more often be ${where} ${when}`;
  return loss.already
    ? `leaves ${who} ${upTo(loss)} further ${where} ${when}`
    : `puts ${who} ${upTo(loss)} ${where} ${when}`;
}

function gainSentence(planned: Planned, { losses, gain }: Price): string | undefined {
  if (!gain) return undefined;
  const { who, where, when } = wordsFor(planned, gain);
  return `${losses.length > 0 ? "In return, it" : "It"} leaves ${who} ${upTo(gain)} less ${where} ${when}.`;
}

/** Says when the number has set hires so far off that the years after cannot undo it at once. */
function rampSentence(planned: Planned, free: Planned): string | undefined {
  const { model, paths } = planned;
  const [first, second] = paths[0].years.map(({ force }) => force.hires);
  if (model.years < 2) return undefined;
  const steps = rampIn(model, model.scenarios[0], 2);
  const isHeld = (index: number) => {
    const off = second[index] - free.paths[0].years[1].force.hires[index];
    return Math.abs(off) > steps[index] && Math.sign(off) * (first[index] - second[index]) > steps[index] - 1;
  };
  const entries = firmHires(model.corps, model.commitments, 1).flatMap((row) => row.entries);
  return entries.some(isHeld) ? "Part of that is because Hire ramp slows the way back." : undefined;
}

/** Over the years, rounding alone moves the cost by up to this share. */
const COST_TIE = 0.002;

function dollarsSentence(planned: Planned, free: Planned): string | undefined {
  const { corps, scenarios, years } = planned.model;
  const spent = ({ paths }: Planned, last: number) =>
    sum(
      paths,
      (path, at) => scenarios[at].chance * sum(path.years.slice(0, last), ({ force }) => costOf(corps, force)),
    );
  const change = (last: number, least: number, when: string) => {
    const more = spent(planned, last) - spent(free, last);
    const dollars = money(Number(Math.abs(more).toPrecision(2)));
    return Math.abs(more) > least && `${dollars} ${more > 0 ? "more" : "less"} ${when} ${yearName(planned, last)}`;
  };
  const changes = said(change(1, 1, "in"), years > 1 && change(years, COST_TIE * spent(free, years), "in all through"));
  return changes.length > 0 ? `It spends ${changes.join(", and ")}.` : undefined;
}

const MOST_TOLD = 3;

/** The mission's other numbers that differ from the free plan's, the furthest first. */
function movesText(planned: Planned, free: Planned, rows: readonly Commitment[]): string | undefined {
  const grid = missionGridOf(planned);
  const before = missionGridOf(free).numbers;
  const set = rows.map((row) => commitmentLabel(planned.model.corps, row));
  const moves = grid.numbers
    .map((number, at) => ({ label: labelOf(grid, number), by: number.count - before[at].count }))
    .filter(({ label, by }) => Math.abs(by) >= 0.5 && !set.includes(label))
    .sort((a, b) => Math.abs(b.by) - Math.abs(a.by))
    .map(({ label, by }) => `${label} ${by > 0 ? "rise" : "fall"} by ${figure(Math.abs(by))}`);
  return moves.length > 0 ? listed(moves, MOST_TOLD, "other numbers move") : undefined;
}

/** What the rows cost or gain, in officers, fiscal years and dollars. `paths` are the free plan's, and both plans have all their years. */
export async function priceNotes(
  { engine, settings }: Context,
  planned: Planned,
  paths: readonly Path[],
): Promise<string> {
  const { model } = planned;
  const { corps } = model;
  const [own, free] = [planned, { ...planned, model: freeModel(model), paths }].map((each) =>
    firstYearsOf(each, settings.years),
  );
  const rows = model.commitments.filter(overrulesMission);
  const changes = rows.flatMap((row) => {
    const was = countFor(corps, row, missionOf(free));
    const { least, most } = allowedBy([row]);
    if (was >= least - TOLERANCE && was <= most + TOLERANCE) return [];
    return `${countedAs(countFor(corps, row, missionOf(own)), commitmentLabel(corps, row))} in place of ${figure(was)}`;
  });
  const moves = movesText(own, free, rows);
  if (changes.length === 0)
    return joined(
      `The plan would keep to your ${rows.length > 1 ? "numbers anyway, so they cost" : "number anyway, so it costs"} nothing.`,
      moves && `Only because rounding fell differently, ${moves}.`,
    );
  const price = await runOne(engine, "Pricing your numbers", priceOf, { model, paths: planned.paths, free: paths });
  return joined(
    `You set ${listed([...new Set(changes)], MOST_TOLD, "other numbers")}.`,
    ...price.losses.map((loss, at) => `${at === 0 ? "That" : "It also"} ${lossText(own, loss)}.`),
    price.losses.length > 0 ? rampSentence(own, free) : NO_LOSS,
    gainSentence(own, price),
    dollarsSentence(own, free),
    moves
      ? `Planned around ${changes.length > 1 ? "them" : "it"}, ${moves}.`
      : "No other hire, award or selection moves.",
  );
}
