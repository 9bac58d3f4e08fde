import { named, type Corps } from "../model/corps.ts";
import type { Arc } from "../model/flow.ts";
import { times, type LinearForms, type Part } from "../model/forms.ts";
import { entriesFrom } from "../model/pipeline.ts";
import { byRates, type Force } from "../model/projection.ts";
import { plus, sumOf, type Name, type Program, type Row, type Sum } from "../solver/program.ts";
import type { DecisionColumns } from "./decisions.ts";

// Equations that tie a program's variables to each other. They are no rules of the user's, and are never relaxed.
// The symbols in these comments are those of docs/mathematics.md.

/** `lower ≤ parts + own ≤ upper` */
export interface Link {
  readonly name: Name;
  readonly parts: readonly Part[];
  readonly own: Sum;
  readonly bounds: Partial<Row>;
}

/** A link whose `parts` equal its one column. */
export interface MixLink extends Link {
  readonly column: number;
  /** Any arc of the board or transfer. */
  readonly arc: Arc;
  /** The reference's opportunity or share there. */
  readonly rate: number;
}

/**
 * The number who take arc `l` of a board or transfer is `P[l] × p / P`. About the reference's rate `ô` and shares `σ[l]`
 * that is `σ[l] × p + ô × δ[l]`, where `δ[l] = P[l] − σ[l] × P` is how far the pool's mix has moved. `forms.decide` gives
 * the first term. This adds the second, with a free variable for each `δ[l]` but the last, since they sum to zero.
 */
export function addMixLinks(
  program: Program,
  forms: LinearForms,
  corps: Corps,
  planYear = 0,
  mayVary: (arc: Arc) => boolean = () => true,
): MixLink[] {
  const decided = forms.flow.pools.filter(
    ([arc]) => arc.rate === undefined && (arc.kind === "promotions" || arc.kind === "transfers") && mayVary(arc),
  );
  return decided.flatMap((arcs) => {
    const last = arcs[arcs.length - 1];
    const { kind, index } = last;
    const rate = rateIn(corps, forms.reference(planYear), last);
    const { aoc, grade, year } = named(corps, kind === "promotions" ? corps.boards[index] : corps.transfers[index]);
    const into = kind === "promotions" ? [] : ["to", corps.specialties[corps.transfers[index].to].code, `y${year}`];
    const shares = forms.sharesOf(arcs, planYear);
    return arcs.slice(0, -1).map((arc, at): MixLink => {
      const name = ["mix", aoc, ...into, grade, at + 1];
      const column = program.addColumn([...name, ...(planYear > 0 ? [`t${planYear}`] : [])], { lower: -Infinity });
      forms.send(column, arc, planYear, rate);
      forms.send(column, last, planYear, -rate);
      const parts = arcs.flatMap(({ pooled = 0 }, other) =>
        times(Number(other === at) - shares[at], [{ of: "arcPools", index: pooled }], planYear),
      );
      return { name, parts, own: sumOf([column], -1), bounds: { lower: 0, upper: 0 }, column, arc, rate };
    });
  });
}

/** The opportunity or share that a plan gives an arc's board or transfer. */
export function rateIn(corps: Corps, force: Force, { kind, index }: Arc): number {
  const policy = byRates(corps, force);
  return kind === "promotions" ? policy.promoted(index, 1) : policy.transferred(index, 1);
}

export const hiresFrom = (corps: Corps, { hires }: DecisionColumns, source: number): Sum =>
  sumOf(entriesFrom(corps, source).map((entry) => hires[entry]));

/**
 * In the steady state, `Σ h[e] = Yield × Aw[n]` over each source's entry points. Where no whole number of hires comes from
 * the awards that Min and Max allow, as with a class of fixed size, the nearest will do.
 */
export function awardLinks(corps: Corps, columns: DecisionColumns, whole: boolean): Link[] {
  return (corps.sources ?? []).map(({ name, min, max, yield: share }, source) => {
    const least = share * min;
    const most = share * max;
    const hasWhole = Math.ceil(least - 1e-9) <= most + 1e-9;
    const allowance = whole && !hasWhole ? Math.min(least - Math.floor(least), Math.ceil(most) - most) + 1e-9 : 0;
    return {
      name: ["arrive", name],
      parts: [],
      own: plus(hiresFrom(corps, columns, source), sumOf([columns.awards[source]], -share)),
      bounds: { lower: -allowance, upper: allowance },
    };
  });
}
