import { cellAt, named, type Corps } from "./corps.ts";
import type { Commitment, PlaceCommitment } from "./years-ahead.ts";
import type { Policy } from "./projection.ts";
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

/** The policy, raised to meet a plan year's commitments as far as its pools allow. */
export function committed(corps: Corps, policy: Policy, commitments: readonly Commitment[], planYear: number): Policy {
  const hires = [...policy.hires];
  for (const commitment of dueIn(commitments, planYear, "Hire")) {
    const entries = entriesOf(corps, commitment);
    const hired = entries.reduce((total, index) => total + hires[index], 0);
    if (hired >= commitment.count) continue;
    for (const index of entries)
      hires[index] = commitment.count * (hired > 0 ? hires[index] / hired : 1 / entries.length);
  }
  const promotions = dueIn(commitments, planYear, "Promote");
  const awards = dueIn(commitments, planYear, "Award");
  return {
    ...policy,
    hires,
    awards: policy.awards.map((count, index) =>
      Math.max(count, awards.find(({ source }) => source === index)?.count ?? 0),
    ),
    promoted(index, pool, others = 0) {
      const least = promotions.find((each) => each.index === index)?.count ?? 0;
      return Math.max(policy.promoted(index, pool, others), Math.min(pool, least - others));
    },
    knownLosses: dueIn(commitments, planYear, "Lose"),
  };
}

/** A plan year's commitments as constraints: `Σ h[e]`, `p[j] + z[j]`, `L[c]` or `Aw[n]` is at least the Number. */
export function commitmentRules(corps: Corps, commitments: readonly Commitment[], planYear: number): Rule[] {
  const atLeast = ({ count, cell }: Commitment, officers: readonly Quantity[]) =>
    ({ kind: "commitment", officers, sense: "min", bound: count, cells: [cell] }) as const;
  const inPlace = (commitment: PlaceCommitment, noun: string, officers: readonly Quantity[]): Rule => {
    const { aoc, grade, year, source } = named(corps, commitment);
    return {
      ...atLeast(commitment, officers),
      aoc: commitment.aoc,
      label: `${aoc}'s committed ${noun} ${source === undefined ? "" : `from ${source} `}(${grade}, year ${year})`,
      name: ["committed", aoc, noun, grade, year, ...(source === undefined ? [] : [source])],
    };
  };
  const hiresOf = (commitment: PlaceCommitment) =>
    entriesOf(corps, commitment).map((index): Quantity => ({ of: "hires", index }));
  return [
    ...dueIn(commitments, planYear, "Hire").map((each) => inPlace(each, "hires", hiresOf(each))),
    ...dueIn(commitments, planYear, "Promote").map((each) =>
      inPlace(each, "promotions", selections(corps, each.index)),
    ),
    ...dueIn(commitments, planYear, "Lose").map((each, index) => inPlace(each, "losses", [{ of: "left", index }])),
    ...dueIn(commitments, planYear, "Award").map((each): Rule => {
      const name = corps.sources?.[each.source].name ?? "";
      const rule = atLeast(each, [{ of: "awards", index: each.source }]);
      return { ...rule, label: `${name}'s committed awards`, name: ["committed", name, "awards"] };
    }),
  ];
}
