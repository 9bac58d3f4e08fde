import { sum } from "d3-array";
import type { TransitionModel } from "../../analysis/transition/model.ts";
import { dueIn, entriesOf } from "../../model/commitments.ts";
import { cellAt, goalTarget, isDecided, type NamedPlace, type SourcePlace } from "../../model/corps.ts";
import { entriesFrom } from "../../model/pipeline.ts";
import { selectedBy, type Force } from "../../model/projection.ts";
import { TOLERANCE } from "../../model/rules.ts";
import type { Commitment, CommitmentRule } from "../../model/years-ahead.ts";
import { namedInOrder } from "../plan/decisions.ts";
import { awardsDiffer, sourcesAsListed } from "../transition/classes.ts";
import { missionOf, type Planned } from "../transition/planned.ts";
import { counted, figure } from "../words.ts";

/** One of the mission's decisions, as a row of Commitments names it. An award has only a source. */
export interface Decision extends Partial<NamedPlace> {
  readonly what: "Hire" | "Promote" | "Award";
}

/** A number under `least` or over `most` cannot be carried out, for this reason. */
interface Limit {
  readonly least?: number;
  readonly most?: number;
  readonly reason: string;
}

/** A number of the mission that the analyst may overrule. */
export interface MissionNumber extends Decision {
  readonly count: number;
  /** The number a year in the objective force. */
  readonly longRun: number;
  /** For a board: those eligible in the zone. */
  readonly eligible?: number;
  /** The row of Commitments that holds it. */
  readonly rule?: CommitmentRule;
  readonly limits: readonly Limit[];
}

export interface MissionGrid {
  readonly fiscalYear: number;
  /** Hires, awards and then selections, each in the user's order. */
  readonly numbers: readonly MissionNumber[];
}

/** The shortest name that no other number of the grid has: "CD hires", "OT selections for COL", "HPSP awards". */
export function labelOf({ numbers }: { readonly numbers: readonly Decision[] }, decision: Decision): string {
  const { what, aoc, grade, year, source } = decision;
  if (what === "Award") return `${source} awards`;
  if (what === "Promote") return `${aoc} selections for ${grade}`;
  const inAoc = numbers.filter((each) => each.what === what && each.aoc === aoc);
  const fromSource = inAoc.filter((each) => each.source === source);
  const words = [
    aoc,
    fromSource.some((each) => each.grade !== grade) && grade,
    "hires",
    fromSource.length < inAoc.length && (source === undefined ? "with no source" : `from ${source}`),
    fromSource.some((each) => each.grade === grade && each.year !== year) && `in year ${year}`,
  ];
  return words.filter(Boolean).join(" ");
}

/** Why the typed number cannot be carried out. Nothing if it can. */
export function refusalOf(grid: MissionGrid, number: MissionNumber, typed: string): string | undefined {
  const text = typed.trim();
  const label = labelOf(grid, number);
  if (/^[-−]\s*[\d.]+$/.test(text)) return `${label} cannot be negative. Enter 0 or more.`;
  if (!/^\d+(\.0*)?$/.test(text)) return `Enter ${label} as a whole number, in digits alone.`;
  const count = Number(text);
  const isOutside = ({ least = 0, most = Infinity }: Limit) => count < least - TOLERANCE || count > most + TOLERANCE;
  return number.limits.find(isOutside)?.reason;
}

/** The strictest of the rows. */
function ruleOf(rows: readonly Commitment[]): CommitmentRule | undefined {
  const rules = rows.map(({ rule }): CommitmentRule => rule ?? "At least");
  return (["Exactly", "At most", "At least"] as const).find((rule) => rules.includes(rule));
}

/** Next year's rows that are about this entry point and no other. */
const rowsForEntry = ({ corps, commitments }: TransitionModel, index: number) =>
  dueIn(commitments, 1, "Hire").filter((row) => entriesOf(corps, row).every((entry) => entry === index));

const rowsForAwards = ({ commitments }: TransitionModel, source: number) =>
  dueIn(commitments, 1, "Award").filter((row) => row.source === source);

/** The fewest and the most hires that Exactly and At most rows leave to some entry points. */
function hiresSet(model: TransitionModel, entries: readonly number[]) {
  const rows = entries.map((index) => rowsForEntry(model, index).filter(({ rule }) => rule));
  return {
    least: sum(rows, (own) => own.find(({ rule }) => rule === "Exactly")?.count),
    most: sum(rows, (own) => Math.min(...own.map(({ count }) => count))),
  };
}

/** Next year's hires from a source are its graduates, or those whom a set number of awards brings. */
function classLimits(model: TransitionModel, index: number): Limit[] {
  const { corps, pipeline, whole } = model;
  const { source } = corps.entries[index];
  if (source === undefined || !corps.sources) return [];
  const { name, leadYears, yield: share } = corps.sources[source];
  const awards = rowsForAwards(model, source).find(({ rule }) => rule === "Exactly")?.count;
  const size = leadYears > 0 ? pipeline[source][0].count : awards === undefined ? undefined : share * awards;
  if (size === undefined) return [];
  const rounding = leadYears === 0 && whole && share < 1 ? 0.5 : 0;
  const otherEntries = entriesFrom(corps, source).filter((entry) => entry !== index);
  const others = hiresSet(model, otherEntries);
  const graduates = `${name} has ${figure(size)} ${size === 1 ? "graduate" : "graduates"} next year`;
  const supply = leadYears > 0 ? graduates : `The ${name} awards that you set bring ${figure(size)} hires`;
  const taken = others.least > 0 ? `, and you have placed ${figure(others.least)} elsewhere` : "";
  const most = size + rounding - others.least;
  const least = size - rounding - others.most;
  const atMost = `Enter ${figure(Math.floor(most + TOLERANCE))} or fewer.`;
  const atLeast = `Enter at least ${figure(Math.ceil(least - TOLERANCE))}.`;
  return [
    { most, reason: `${supply}${taken}. ${atMost}` },
    ...(least > 0 ? [{ least, reason: `${supply}, and no other AOC or grade can take the rest. ${atLeast}` }] : []),
  ];
}

export const SHARED_PLACE =
  "These hires share their AOC, grade and year with a source's. To set them, give them a source in Accessions.";

/** A row of Commitments with no source counts every source's hires in its place, so it cannot set these alone. */
function sharedPlaceLimits({ corps: { entries } }: TransitionModel, index: number): Limit[] {
  const entry = entries[index];
  const isShared =
    entry.source === undefined && entries.some((each) => each !== entry && cellAt(each) === cellAt(entry));
  return isShared ? [{ most: -1, reason: SHARED_PLACE }] : [];
}

/** With no lead years, a source's awards must bring the hires that are set from it. */
function awardLimits(model: TransitionModel, source: number): Limit[] {
  const { corps, whole } = model;
  const entries = entriesFrom(corps, source);
  if (!corps.sources) return [];
  const { name, leadYears, yield: share } = corps.sources[source];
  if (entries.length === 0)
    return [{ most: -1, reason: `No entry point is from ${name}. Add one to Accessions first.` }];
  if (leadYears > 0) return [];
  const hires = hiresSet(model, entries);
  const rounding = whole && share < 1 ? 0.5 : 0;
  const least = Math.ceil((hires.least - rounding) / share - TOLERANCE);
  const most = Math.floor((hires.most + rounding) / share + TOLERANCE);
  const set = `The hires that you set from ${name}`;
  return [
    ...(least > 0 ? [{ least, reason: `${set} need at least ${counted(least, "award")}.` }] : []),
    ...(most < Infinity ? [{ most, reason: `${set} leave room for no more than ${counted(most, "award")}.` }] : []),
  ];
}

function boardLimits(force: Force, index: number, aoc: string, grade: string): Limit[] {
  const pool = force.boardPools[index];
  const others = force.belowZone[index] + force.aboveZone[index];
  const most = pool + others;
  const eligible = `${pool === 1 ? "Only one" : pool > 0 ? `Only ${figure(pool)}` : "No"} ${aoc} ${pool === 1 ? "officer is" : "officers are"} eligible for ${grade}`;
  const picked = `${figure(others)} ${others === 1 ? "is" : "are"} picked below or above the zone`;
  const remedy = most >= 1 ? `Enter ${figure(Math.floor(most + TOLERANCE))} or fewer.` : "Enter 0.";
  return [
    { most, reason: `${eligible}${others > 0 ? ` in the zone, and ${picked}` : ""}. ${remedy}` },
    {
      least: others,
      reason: `${picked}, at the rates in Promotions. Enter at least ${figure(Math.ceil(others - TOLERANCE))}.`,
    },
  ];
}

export function missionGridOf(planned: Planned): MissionGrid {
  const { model } = planned;
  const { corps, scenarios, commitments } = model;
  const force = missionOf(planned);
  const [{ steady }] = scenarios;
  const positions = goalTarget(corps, "Total");
  const slip = { most: positions, reason: `That is more than the corps' ${counted(positions, "position")}.` };
  const inOrder = (places: readonly SourcePlace[]) =>
    namedInOrder(
      corps,
      places.map(({ aoc, grade, year, source }, index) => ({ aoc, grade, year, source, index })),
    );
  const hires = inOrder(corps.entries).map(({ index, ...place }): MissionNumber => ({
    what: "Hire",
    ...place,
    count: force.hires[index],
    longRun: steady.hires[index],
    rule: ruleOf(rowsForEntry(model, index)),
    limits: [...sharedPlaceLimits(model, index), ...classLimits(model, index), slip],
  }));
  const awards = sourcesAsListed(corps)
    .filter(awardsDiffer)
    .map(({ name, index }): MissionNumber => ({
      what: "Award",
      source: name,
      count: force.awards[index],
      longRun: steady.awards[index],
      rule: ruleOf(rowsForAwards(model, index)),
      limits: [...awardLimits(model, index), slip],
    }));
  const selections = inOrder(corps.boards)
    .filter(({ index }) => isDecided(corps.boards[index]))
    .map(({ index, ...place }): MissionNumber => ({
      what: "Promote",
      ...place,
      count: selectedBy(force, index),
      longRun: selectedBy(steady, index),
      eligible: force.boardPools[index],
      rule: ruleOf(dueIn(commitments, 1, "Promote").filter((row) => row.index === index)),
      limits: boardLimits(force, index, place.aoc, place.grade),
    }));
  return { fiscalYear: planned.fiscalYear + 1, numbers: [...hires, ...awards, ...selections] };
}
