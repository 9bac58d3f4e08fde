import { cellAt, named, type Corps } from "./corps.ts";
import type { Commitment, PlaceCommitment } from "./years-ahead.ts";
import { hiresBySource, placedWithin } from "./pipeline.ts";
import type { Allowed, HireBounds, Policy } from "./projection.ts";
import { selections, type Quantity, type Rule } from "./rules.ts";

export const dueIn = <What extends Commitment["what"]>(
  commitments: readonly Commitment[],
  planYear: number,
  what: What,
) =>
  commitments.filter((each): each is Commitment & { what: What } => each.planYear === planYear && each.what === what);

/** The entry points whose hires count toward a commitment. */
export const entriesOf = ({ entries }: Corps, { source, ...place }: PlaceCommitment): number[] =>
  [...entries.keys()].filter(
    (index) => cellAt(entries[index]) === cellAt(place) && (source === undefined || entries[index].source === source),
  );

/** Whether it is an Exactly or At most row, which is kept whatever other rule must give way. */
export const isFirm = ({ rule }: Commitment): boolean => rule !== undefined;

/** What some rows about the same officers allow together. */
export const allowedBy = (rows: readonly Commitment[]): Allowed => ({
  least: Math.max(0, ...rows.filter(({ rule }) => rule !== "At most").map(({ count }) => count)),
  most: Math.min(...rows.filter(isFirm).map(({ count }) => count)),
});

/** By board: the selections that a plan year's rows allow, in all zones. */
export function selectionsAllowed({ boards }: Corps, commitments: readonly Commitment[], planYear: number): Allowed[] {
  const rows = dueIn(commitments, planYear, "Promote");
  return boards.map((_, board) => allowedBy(rows.filter(({ index }) => index === board)));
}

/** By source: the awards that a plan year's rows allow. */
export function awardsAllowed(
  { sources = [] }: Corps,
  commitments: readonly Commitment[],
  planYear: number,
): Allowed[] {
  const rows = dueIn(commitments, planYear, "Award");
  return sources.map((_, index) => allowedBy(rows.filter(({ source }) => source === index)));
}

/** What each of a plan year's Exactly and At most rows for hires allows. */
export const firmHires = (corps: Corps, commitments: readonly Commitment[], planYear: number): HireBounds[] =>
  dueIn(commitments, planYear, "Hire")
    .filter(isFirm)
    .map((row) => ({ entries: entriesOf(corps, row), ...allowedBy([row]) }));

/** The entry points whose hires in a plan year an Exactly row sets alone. */
export const exactEntries = (corps: Corps, commitments: readonly Commitment[], planYear: number): number[] =>
  firmHires(corps, commitments, planYear).flatMap(({ entries, least, most }) =>
    entries.length === 1 && least === most ? entries : [],
  );

/** The policy, moved to meet a plan year's commitments as far as its pools allow. */
export function committed(corps: Corps, policy: Policy, commitments: readonly Commitment[], planYear: number): Policy {
  const raised = [...policy.hires];
  for (const commitment of dueIn(commitments, planYear, "Hire").filter((each) => !isFirm(each))) {
    const entries = entriesOf(corps, commitment);
    const hired = entries.reduce((total, index) => total + raised[index], 0);
    if (hired >= commitment.count) continue;
    for (const index of entries)
      raised[index] = commitment.count * (hired > 0 ? raised[index] / hired : 1 / entries.length);
  }
  const firm = { hires: firmHires(corps, commitments, planYear), awards: awardsAllowed(corps, commitments, planYear) };
  const hires = placedWithin(corps, raised, firm.hires);
  const changes = hiresBySource(
    corps,
    hires.map((count, index) => count - raised[index]),
  );
  const selected = selectionsAllowed(corps, commitments, planYear);
  return {
    ...policy,
    hires,
    awards: (corps.sources ?? []).map(({ leadYears, yield: share }, source) => {
      // With no lead years, a source's awards follow its hires.
      const wanted = policy.awards[source] + (leadYears > 0 ? 0 : changes[source] / share);
      return Math.min(firm.awards[source].most, Math.max(wanted, firm.awards[source].least));
    }),
    promoted(index, pool, others = 0) {
      const { least, most } = selected[index];
      const enough = Math.max(policy.promoted(index, pool, others), Math.min(pool, least - others));
      return Math.min(enough, Math.max(0, most - others));
    },
    knownLosses: dueIn(commitments, planYear, "Lose"),
    firm: firm.hires.length > 0 || firm.awards.some(({ most }) => most < Infinity) ? firm : undefined,
  };
}

/** The constraints of one row. `name` has the words that say which officers it is about. */
function sidesOf({ count, cell, rule }: Commitment, about: Pick<Rule, "aoc" | "label" | "name" | "officers">): Rule[] {
  const side = (sense: Rule["sense"], ...words: string[]): Rule => ({
    ...about,
    kind: "commitment",
    name: [...words, ...about.name],
    sense,
    bound: count,
    cells: [cell],
    ...(rule && { firm: true }),
  });
  if (rule === "Exactly") return [side("min", "exactly", "min"), side("max", "exactly", "max")];
  return [rule ? side("max", "at", "most") : side("min", "committed")];
}

/**
 * A plan year's commitments as constraints: `Σ h[e]`, `p[j] + z[j]`, `L[c]` or `Aw[n]` is at least the Number, at most
 * the Number, or both.
 */
export function commitmentRules(corps: Corps, commitments: readonly Commitment[], planYear: number): Rule[] {
  const inPlace = (commitment: PlaceCommitment, noun: string, officers: readonly Quantity[]): Rule[] => {
    const { aoc, grade, year, source } = named(corps, commitment);
    return sidesOf(commitment, {
      officers,
      aoc: commitment.aoc,
      label: `${aoc}'s committed ${noun} ${source === undefined ? "" : `from ${source} `}(${grade}, year ${year})`,
      name: [aoc, noun, grade, year, ...(source === undefined ? [] : [source])],
    });
  };
  const hiresOf = (commitment: PlaceCommitment) =>
    entriesOf(corps, commitment).map((index): Quantity => ({ of: "hires", index }));
  return [
    ...dueIn(commitments, planYear, "Hire").flatMap((each) => inPlace(each, "hires", hiresOf(each))),
    ...dueIn(commitments, planYear, "Promote").flatMap((each) =>
      inPlace(each, "promotions", selections(corps, each.index)),
    ),
    ...dueIn(commitments, planYear, "Lose").flatMap((each, index) => inPlace(each, "losses", [{ of: "left", index }])),
    ...dueIn(commitments, planYear, "Award").flatMap((each) => {
      const name = corps.sources?.[each.source].name ?? "";
      const officers = [{ of: "awards", index: each.source }] as const;
      return sidesOf(each, { officers, label: `${name}'s committed awards`, name: [name, "awards"] });
    }),
  ];
}
