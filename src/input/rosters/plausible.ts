import { median, pairs, rollup, sum } from "d3-array";
import { placeOf, type Place } from "../../model/corps.ts";
import { GRADES, MAJ } from "../../model/grades.ts";
import { listed } from "../../model/listed.ts";
import { OUTSIDE, UNUSABLE, type Careers, type RosterRecord } from "./records.ts";

// Checks for what no real corps does from one year-end to the next. A sound roster should almost never fail one.

/** The officers of one roster, against those of the roster a year before. */
interface Year {
  readonly fiscalYear: number;
  /** The roster's first row. */
  readonly first: RosterRecord;
  readonly officers: Place[];
  unusable: number;
  /** The officers of the earlier roster that this one lacks. */
  readonly leavers: Place[];
  readonly joiners: Place[];
  stayed: number;
  promoted: number;
  /** Of those who stayed, the ones whose service is not a year longer. */
  outOfStep: number;
}

interface Step extends Year {
  readonly before: readonly Place[];
}

function yearsIn(careers: Careers): Map<number, Year> {
  const years = new Map<number, Year>();
  const counts = { unusable: 0, stayed: 0, promoted: 0, outOfStep: 0 };
  for (const career of careers.values()) {
    for (const first of career) {
      const { fiscalYear } = first;
      if ((years.get(fiscalYear)?.first.row ?? Infinity) > first.row)
        years.set(fiscalYear, { ...counts, fiscalYear, first, officers: [], leavers: [], joiners: [] });
    }
  }
  const places: Place[] = [];
  const placeAt = (cell: number) => {
    places[cell] ??= placeOf(cell);
    return places[cell];
  };
  for (const career of careers.values()) {
    const cellIn = (at: number, fiscalYear: number) =>
      career[at]?.fiscalYear === fiscalYear ? career[at].cell : OUTSIDE;
    career.forEach(({ fiscalYear, cell }, at) => {
      const year = years.get(fiscalYear) as Year;
      if (cell === UNUSABLE) year.unusable++;
      if (cell < 0) return;
      const place = placeAt(cell);
      const earlier = cellIn(at - 1, fiscalYear - 1);
      year.officers.push(place);
      if (cellIn(at + 1, fiscalYear + 1) === OUTSIDE) years.get(fiscalYear + 1)?.leavers.push(place);
      if (earlier === OUTSIDE) year.joiners.push(place);
      if (earlier < 0) return;
      year.stayed++;
      if (place.grade > placeAt(earlier).grade) year.promoted++;
      if (place.year !== placeAt(earlier).year + 1) year.outOfStep++;
    });
  }
  return years;
}

interface Finding {
  /** One sentence for a corps chief. */
  readonly text: string;
  readonly remedy: string;
}

/** `others` are the steps of the other years, which show what is usual for this corps. */
type Check = (step: Step, others: readonly Step[], codes: readonly string[]) => Finding | undefined;

const count = (officers: number): string => officers.toLocaleString("en-US");

const countBy = (places: readonly Place[], key: (place: Place) => number) =>
  rollup(places, ({ length }) => length, key);

/** Where this many are expected, none at all happens about once in 20,000 times. */
const EXPECTED = 10;
/** Fewer officers than this can all leave in a year by chance. */
const ENOUGH = 10;
/** Few corps lose or promote a smaller share of their officers in a year. */
const LEAST_SHARE = 0.04;
/** Apart from chance, a year's losses are within this factor of the usual share, either way. */
const LOSS_FACTOR = 1.8;
/** Hires are set by policy, and so vary more than losses do. */
const HIRE_FACTOR = 3;

// A count of officers varies by chance by about its square root.
const isFarAbove = (actual: number, expected: number, factor: number): boolean =>
  expected > 0 && actual > factor * expected + 3 * Math.sqrt(expected) + 3;

const isFarBelow = (actual: number, expected: number, factor: number): boolean =>
  actual < expected / factor - 2 * Math.sqrt(expected / factor) - 1;

const usualLoss = (steps: readonly Step[]) => median(steps, ({ leavers, before }) => leavers.length / before.length);

const STILL_LISTED = "The roster may still list those who have left. Export only those serving on its date.";

const nobodyLeaves: Check = ({ fiscalYear, before, leavers, joiners, stayed }, others) => {
  if (leavers.length > 0) return undefined;
  const repeats = joiners.length === 0;
  // If nobody joins either, half as many expected losses are evidence enough.
  if ((usualLoss(others) || LEAST_SHARE) * before.length < (repeats ? EXPECTED / 2 : EXPECTED)) return undefined;
  return repeats
    ? {
        text: `The FY${fiscalYear} roster repeats FY${fiscalYear - 1}: the same ${count(stayed)} officers, and nobody leaves or joins.`,
        remedy: "Export that year again.",
      }
    : {
        text: `Nobody leaves in FY${fiscalYear}, out of ${count(before.length)} officers.`,
        remedy: STILL_LISTED,
      };
};

const tooFewLeave: Check = ({ fiscalYear, before, leavers }, others) => {
  const expected = (usualLoss(others) ?? 0) * before.length;
  if (!isFarBelow(leavers.length, expected, LOSS_FACTOR)) return undefined;
  return {
    text: `In FY${fiscalYear}, losses are only ${count(leavers.length)}, where about ${count(Math.round(expected))} are usual.`,
    remedy: STILL_LISTED,
  };
};

/** Counts the leavers who match a joiner: the same AOC, the same or the next grade, and one more year of service. */
function lookalikes({ leavers, joiners }: Step, among: (place: Place) => boolean = () => true): number {
  const key = (aoc: number, grade: number, year: number) => `${aoc} ${grade} ${year}`;
  const free = rollup(
    joiners,
    ({ length }) => length,
    ({ aoc, grade, year }) => key(aoc, grade, year),
  );
  let matched = 0;
  for (const { aoc, grade, year } of leavers.filter(among)) {
    const twin = [grade, grade + 1].map((each) => key(aoc, each, year + 1)).find((each) => free.get(each));
    if (twin === undefined) continue;
    free.set(twin, (free.get(twin) ?? 0) - 1);
    matched++;
  }
  return matched;
}

/** A corps hires few field-grade officers with this much service behind them. */
const isSenior = ({ grade, year }: Place) => grade >= MAJ && year >= 14;

const idsChange: Check = (step, others) => {
  const matched = lookalikes(step);
  const usual = median(others, (other) => lookalikes(other)) ?? Infinity;
  const unusual = matched >= 2 * usual + 4 * Math.sqrt(usual + 1) + 4 && matched >= step.leavers.length / 4;
  const always = lookalikes(step, isSenior) >= Math.max(ENOUGH / 2, step.leavers.filter(isSenior).length / 2);
  if (!unusual && !always) return undefined;
  return {
    text: `In FY${step.fiscalYear}, ${count(matched)} officers seem to leave and come straight back under new IDs.`,
    remedy: "Give each officer the same ID in every roster.",
  };
};

function countByGrade(places: readonly Place[]): (grade: number) => number {
  const counts = countBy(places, ({ grade }) => grade);
  return (grade) => counts.get(grade) ?? 0;
}

const gradeVanishes: Check = ({ fiscalYear, before, officers, leavers, joiners }) => {
  const earlier = countByGrade(before);
  const now = countByGrade(officers);
  const left = countByGrade(leavers);
  const joined = countByGrade(joiners);
  const allLeft = (grade: number) => left(grade) >= Math.max(ENOUGH / 2, earlier(grade));
  // Last year's lieutenants may all have been promoted, but a grade of any size is filled again.
  const vanished = GRADES.filter((_, grade) => now(grade) === 0 && (allLeft(grade) || earlier(grade) >= EXPECTED));
  // A new class of lieutenants or captains is no surprise.
  const appeared = GRADES.filter((_, grade) => grade >= MAJ && earlier(grade) === 0 && joined(grade) >= ENOUGH / 2);
  if (vanished.length + appeared.length === 0) return undefined;
  const lacking = vanished.length > 0 ? fiscalYear : fiscalYear - 1;
  return {
    text: `The FY${lacking} roster lacks a whole grade: it has no ${listed(vanished.length > 0 ? vanished : appeared, 6)}.`,
    remedy: "Export that year again, with every grade.",
  };
};

const isMost = (some: number, all: number): boolean => all >= ENOUGH && some > all / 2;

const tooManyLeave: Check = ({ fiscalYear, before, leavers }, others, codes) => {
  const expected = (usualLoss(others) ?? 1) * before.length;
  const sizes = countBy(before, ({ aoc }) => aoc);
  const aocs = [...countBy(leavers, ({ aoc }) => aoc)].flatMap(([aoc, left]) => {
    const size = sizes.get(aoc) ?? 0;
    return isMost(left, size) ? `${count(left)} of ${count(size)} ${codes[aoc]} officers` : [];
  });
  const outOfLine = isFarAbove(leavers.length, expected, LOSS_FACTOR);
  const ofTheCorps = isMost(leavers.length, before.length) || (aocs.length === 0 && outOfLine);
  if (!ofTheCorps && aocs.length === 0) return undefined;
  const who = ofTheCorps ? `${count(leavers.length)} of ${count(before.length)} officers` : listed(aocs);
  return {
    text: `In FY${fiscalYear}, ${who} seem to leave.`,
    remedy: "If the roster is partial, or its IDs or codes have changed, export it again.",
  };
};

const usualJoiners = (steps: readonly Step[]) => median(steps, ({ joiners }) => joiners.length);

const tooFewJoin: Check = ({ fiscalYear, joiners: { length: joined } }, others) => {
  const usual = usualJoiners(others) ?? 0;
  if (joined === 0 ? usual < EXPECTED : !isFarBelow(joined, usual, HIRE_FACTOR)) return undefined;
  return {
    text: `In FY${fiscalYear}, ${joined === 0 ? "nobody joins" : `gains are only ${count(joined)}`}, where about ${count(Math.round(usual))} a year is usual.`,
    remedy: "If the roster leaves out new officers, export it again with them.",
  };
};

const tooManyJoin: Check = ({ fiscalYear, officers, joiners: { length: joined } }, others) => {
  const usual = usualJoiners(others);
  if (!(usual ? isFarAbove(joined, usual, HIRE_FACTOR) : isMost(joined, officers.length))) return undefined;
  return {
    text: `In FY${fiscalYear}, ${count(joined)} of ${count(officers.length)} officers seem to be new.`,
    remedy: `If the FY${fiscalYear - 1} roster is partial, or this one lists officers who do not count, export it again.`,
  };
};

const serviceOutOfStep: Check = ({ fiscalYear, stayed, outOfStep }) =>
  outOfStep >= Math.max(ENOUGH, stayed / 4)
    ? {
        text: `In FY${fiscalYear}, the service of ${count(outOfStep)} of ${count(stayed)} officers does not grow by one year.`,
        remedy: "Each roster must give service as of its own date, or the date that service counts from.",
      }
    : undefined;

const AS_OF_ITS_DATE = "Each roster must give the rank held on its own date, and not today's.";

const nobodyPromoted: Check = ({ fiscalYear, stayed, promoted }, others) => {
  const usual = median(others, (other) => other.promoted / other.stayed) ?? 0;
  if (promoted > 0 || usual * stayed < EXPECTED) return undefined;
  return { text: `Nobody is promoted in FY${fiscalYear}.`, remedy: AS_OF_ITS_DATE };
};

/** One fault trips several checks, so only the first that a year fails is reported. */
const CHECKS = [
  nobodyLeaves,
  idsChange,
  gradeVanishes,
  tooManyLeave,
  serviceOutOfStep,
  nobodyPromoted,
  tooFewLeave,
  tooManyJoin,
  tooFewJoin,
];

function nobodyEverPromoted(steps: readonly Step[]): Finding | undefined {
  const grades = new Set(steps.at(-1)?.officers.map(({ grade }) => grade));
  const expected = LEAST_SHARE * sum(steps, ({ stayed }) => stayed);
  if (grades.size < 2 || expected < EXPECTED || steps.some(({ promoted }) => promoted > 0)) return undefined;
  const span = `from FY${steps[0].fiscalYear - 1} to FY${steps[steps.length - 1].fiscalYear}`;
  return { text: `Nobody is promoted ${span}.`, remedy: AS_OF_ITS_DATE };
}

function manyUnusable({ fiscalYear, officers, unusable }: Year): Finding | undefined {
  const all = officers.length + unusable;
  if (unusable < Math.max(ENOUGH, all / 10)) return undefined;
  return {
    text: `On the FY${fiscalYear} roster, ${count(unusable)} of ${count(all)} officers cannot be placed, and are not counted.`,
    remedy: "Mend the rows that the other messages name.",
  };
}

const sizeOf = ({ officers, unusable }: Year): number => officers.length + unusable;

/** A corps grows or shrinks by less than this factor in a year, and does not double or halve across a gap. */
const YEARLY_GROWTH = 1.1;
/** A last roster that is more years than this after the one before has probably been misdated. */
const LONGEST_GAP = 5;

/** For two rosters with none between them that can be read. The smaller is the one in doubt. */
function checkGap(earlier: Year, later: Year, isLast: boolean): void {
  const years = later.fiscalYear - earlier.fiscalYear;
  const smaller = sizeOf(later) < sizeOf(earlier) ? later : earlier;
  const larger = smaller === later ? earlier : later;
  const least = sizeOf(larger) / Math.min(2, YEARLY_GROWTH ** years) - 2 * Math.sqrt(sizeOf(larger));
  if (isLast && years > LONGEST_GAP) {
    const text = `The last roster, for FY${later.fiscalYear}, comes ${years} years after the one before.`;
    warn(later, { text, remedy: "If its date is mistyped, correct it." });
  } else if (sizeOf(smaller) < least) {
    warn(smaller, {
      text: `The FY${smaller.fiscalYear} roster is far smaller than that of FY${larger.fiscalYear}: ${count(sizeOf(smaller))} against ${count(sizeOf(larger))} officers.`,
      remedy: "If its date is mistyped, correct it. If it is partial, export it again.",
    });
  }
}

function warn({ fiscalYear, first: { roster, row } }: Year, finding: Finding | undefined): void {
  if (!finding) return;
  const { text, remedy } = finding;
  const cell = roster.view.cell(row, roster.corner.column);
  roster.view.report("warning", `starts a roster that is in doubt. ${text} ${remedy}`, [cell], {
    doubt: { text, fiscalYear },
  });
}

/** Each of `careers` must be in order, with one record a year. */
export function checkPlausible(careers: Careers, codes: readonly string[]): void {
  const byYear = yearsIn(careers);
  const years = [...byYear.values()].sort((a, b) => a.fiscalYear - b.fiscalYear);
  const steps = years.flatMap((year): Step[] => {
    const before = byYear.get(year.fiscalYear - 1)?.officers ?? [];
    return before.length > 0 ? [{ ...year, before }] : [];
  });
  for (const step of steps) {
    const others = steps.filter((other) => other !== step);
    warn(step, CHECKS.map((check) => check(step, others, codes)).find(Boolean));
  }
  for (const [earlier, later] of pairs(years)) {
    const isStep = steps.some(({ fiscalYear }) => fiscalYear === later.fiscalYear);
    if (!isStep) checkGap(earlier, later, later === years.at(-1));
  }
  for (const year of years) warn(year, manyUnusable(year));
  if (steps.length > 0) warn(steps[steps.length - 1], nobodyEverPromoted(steps));
}
