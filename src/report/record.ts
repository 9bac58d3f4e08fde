import { asListed, cellOf, emptyCells, yearsOfService, type Corps, type NamedPlace } from "../model/corps.ts";
import { GRADES, type GradeName } from "../model/grades.ts";
import type { Force } from "../model/projection.ts";
import type { Figure } from "../workbook/figure.ts";
import type { Part } from "./briefing/part.ts";
import { countIn, decisionsJson, listing } from "./plan/decisions.ts";
import type { Findings, Report } from "./report.ts";
import { tidy } from "./table.ts";
import type { WrittenMission } from "./transition/written.ts";
import type { InputTables } from "./what-if/input-tables.ts";

// These types are stored in workbooks. Keys may be added, and none may change its meaning.

type Counted<Where> = Where & { readonly count: number };

/** Officers in a grade, with trainees and from every source, by year of service from `year` on. */
export interface InventoryRow extends Omit<NamedPlace, "source"> {
  readonly counts: readonly number[];
}

export interface RecordedPlan {
  readonly aocs: readonly string[];
  readonly hires: readonly Counted<NamedPlace>[];
  /** Absent for a corps with no sources. */
  readonly awards?: readonly Counted<{ source: string }>[];
  readonly promotions: readonly Counted<NamedPlace>[];
  readonly transfers: readonly Counted<{ from: string; to: string; grade: GradeName; year: number }>[];
  readonly inventory: readonly InventoryRow[];
  /** For a plan that is a mission: what was written on OFM Mission. */
  readonly written?: WrittenMission;
}

/** What a result says, apart from how its sheets word it. It holds nothing about any one officer. */
export interface ResultRecord {
  /** The command that made it. */
  readonly kind: string;
  /** `unknown` is for format 1, whose sheets show only whether there was a plan. */
  readonly state: Report["verdict"] | "unknown";
  readonly fingerprint: string;
  readonly when: string;
  readonly version: string;
  readonly settings: Readonly<Record<string, unknown>>;
  readonly findings: Findings;
  readonly plan?: RecordedPlan;
  /** The plan's inputs, so that the next solve can say which table changed the result. */
  readonly inputs?: InputTables;
  /** The corps' name, the marking and any doubt about the rosters, as they were set. */
  readonly named?: string;
  /** The fiscal year that Plan years counted from in an earlier plan, if the user has yet to say what they mean now. */
  readonly plannedFrom?: number;
  /** Its leading chart, for the pane to show. */
  readonly figure?: Figure;
  /** Its section of the briefing. */
  readonly part?: Part;
  /** A line at the top of its first sheet. Undo restores cells and not records, so the two are matched by this. */
  readonly seal: string;
}

/** `years` has a count for each year of service. The zeros at each end are dropped, and a row of zeros gives none. */
export function inventoryRow(aoc: string, grade: GradeName, years: readonly number[]): InventoryRow[] {
  const counts = years.map(tidy);
  const first = counts.findIndex(Boolean);
  const last = counts.findLastIndex(Boolean);
  return first < 0 ? [] : [{ aoc, grade, year: first + 1, counts: counts.slice(first, last + 1) }];
}

export function recordedPlan(corps: Corps, force: Force): RecordedPlan {
  const yearsOf = (aoc: number, grade: number) =>
    yearsOfService(corps).map((year) => force.inventory[cellOf(aoc, grade, year)]);
  const { awards, ...decisions } = decisionsJson(listing(corps), (each) => ({ count: tidy(countIn(force, each)) }));
  return {
    aocs: asListed(corps).map((aoc) => corps.specialties[aoc].code),
    ...decisions,
    ...(awards.length > 0 && { awards }),
    inventory: corps.specialties.flatMap(({ code }, aoc) =>
      GRADES.flatMap((name, grade) => inventoryRow(code, name, yearsOf(aoc, grade))),
    ),
  };
}

/**
 * A recorded plan's inventory, by `cellOf`. Nothing if the plan does not fit today's corps: it lacks one of the AOCs,
 * or has officers past the last year of service.
 */
export function inventoryOf(
  plan: RecordedPlan,
  { specialties, careerYears }: Pick<Corps, "specialties" | "careerYears">,
): Float64Array | undefined {
  if (specialties.some(({ code }) => !plan.aocs.includes(code))) return undefined;
  const indexes = new Map(specialties.map(({ code }, aoc) => [code, aoc]));
  const inventory = emptyCells(specialties.length);
  for (const { aoc, grade, year, counts } of plan.inventory) {
    const index = indexes.get(aoc);
    if (index === undefined) continue;
    if (year + counts.length - 1 > careerYears) return undefined;
    for (const [later, count] of counts.entries())
      inventory[cellOf(index, GRADES.indexOf(grade), year + later)] = count;
  }
  return inventory;
}

/** Whether stored data has the outline of a record. One that another program has mangled counts as absent. */
export function isRecord(data: unknown): data is ResultRecord {
  const { fingerprint, when, seal, findings, plan, settings, figure, part } = (data ?? {}) as Partial<ResultRecord>;
  const lists = plan ? [plan.aocs, plan.hires, plan.awards ?? [], plan.promotions, plan.transfers, plan.inventory] : [];
  const drawn = figure ? [figure.categories, figure.columns, figure.lines] : [];
  const briefed = part ? [part.text, part.table?.columns, part.table?.rows, part.figures] : [];
  return (
    [fingerprint, when, seal, findings?.main].every((each) => typeof each === "string") &&
    [...lists, ...drawn, ...briefed].every(Array.isArray) &&
    typeof settings === "object"
  );
}
