import type { Bounds, Corps } from "../../model/corps.ts";
import { byNumbers, steadyState, type Decisions } from "../../model/projection.ts";
import { LINEARISATION_TOLERANCE, needsReference } from "../../model/reference.ts";
import type { Rule } from "../../model/rules.ts";
import { exportProgram, type ModelFormat } from "../../solver/export.ts";
import { sumAll, plus, sumOf, type Sum } from "../../solver/program.ts";
import { optimise } from "../../solver/search.ts";
import { isSolution, withSession, type Session } from "../../solver/session.ts";
import { decisionsIn, decisionsOf, sumsOf } from "../decisions.ts";
import { NoPlanError, noWholeHires } from "../plan/plan.ts";
import { sideNodes } from "../plan/program.ts";
import { within } from "../range.ts";
import { Scenarios } from "../scenarios.ts";
import { costModel, valuesOf, type CostModel, type CostRequest } from "./cost.ts";
import { Master, addEstimates, isClosed, type Converged, type Point } from "./master.ts";
import { Sample } from "./sample.ts";

export interface SampleRequest extends CostRequest {
  readonly scenarios: number;
  /** Names the sample's random stream. */
  readonly purpose: string;
}

export interface SampleOptimum {
  readonly decisions: Decisions;
  readonly cost: number;
  /** Equal to `cost`, unless whole hires left a gap. */
  readonly bound: number;
}

/** Under `strict`: irreducible sets of rules that cannot all be met in every scenario. */
export interface SampleConflicts {
  readonly conflicts: readonly (readonly Rule[])[];
}

const MAX_CONFLICTS = 5;

/** A deletion filter. After each conflict its rules are dropped, and the rest are searched for another. */
function conflictsOf(master: Master, { terms }: CostModel): SampleConflicts {
  const rules = terms.flatMap(({ rule }, term) => (rule ? [{ rule, term }] : []));
  // A limit whose Min equals its Max is the plainest cause. It is tried last, which makes it the likeliest to be named.
  const isPinned = (limit: Rule) =>
    limit.kind === "limit" &&
    rules.some(({ rule }) => rule !== limit && rule.officers === limit.officers && rule.bound === limit.bound);
  let open = [...rules.filter(({ rule }) => !isPinned(rule)), ...rules.filter(({ rule }) => isPinned(rule))];
  const conflicts: Rule[][] = [];
  while (conflicts.length < MAX_CONFLICTS && !master.isFeasible()) {
    const needed = open.filter(({ term }) => {
      master.suspend(term, true);
      if (!master.isFeasible()) return false;
      master.suspend(term, false);
      return true;
    });
    conflicts.push(needed.map(({ rule }) => rule));
    open.forEach((each) => master.suspend(each.term, needed.includes(each)));
    open = open.filter((each) => !needed.includes(each));
  }
  return { conflicts };
}

const WHOLE_ROUNDS = { searching: 30, rounding: 3 };

/** Takes whole hires from the master, finds their best promotions, and repeats with the cuts that this added. */
function withWholeHires(session: Session, master: Master, estimates: Sum, relaxed: Converged, nodes: number) {
  let best: Point | undefined;
  let { bound } = relaxed;
  for (let round = 0; round < (nodes > 0 || !best ? WHOLE_ROUNDS.searching : WHOLE_ROUNDS.rounding); round++) {
    const whole = optimise(session, estimates, nodes);
    if (!isSolution(whole)) break;
    bound = Math.max(bound, whole.bound);
    if (best && isClosed(best.cost, bound)) break;
    const hires = session.integers.map((column) => Math.round(whole.values[column]));
    session.integers.forEach((column, index) => session.boundColumn(column, hires[index], hires[index]));
    const fitted = master.converge();
    session.restoreBounds(session.integers);
    if (fitted !== "infeasible" && (!best || fitted.cost < best.cost)) best = fitted;
  }
  return best && { ...best, bound: Math.min(bound, best.cost) };
}

/** A linearised program has its pools slightly wrong. This moves a number that is just outside its true band onto it. */
function withinBands(corps: Corps, decisions: Decisions): Decisions {
  if (!needsReference(corps)) return decisions;
  const nearest = (count: number, { min, max }: Bounds, pool: number, others = 0) => {
    const inBand = Math.max(0, within(count, { low: min * pool - others, high: max * pool - others }));
    return Math.abs(inBand - count) < LINEARISATION_TOLERANCE ? inBand : count;
  };
  const force = steadyState(corps, {
    ...byNumbers(decisions),
    promoted: (index, pool, others) => nearest(decisions.promotions[index], corps.boards[index], pool, others),
    transferred: (index, pool) => nearest(decisions.transfers[index], corps.transfers[index], pool),
  });
  return decisionsOf(force);
}

/** One iteration of SAA: the plan with the least mean cost over one sample. A `start` near it saves time. */
export function solveSample(
  request: SampleRequest & { readonly start: Decisions },
): Promise<SampleOptimum | SampleConflicts> {
  const { corps, strict, whole } = request;
  const model = costModel(request);
  const estimates = addEstimates(model);
  const sample = new Sample(model, new Scenarios(corps, request.uncertainty), request.purpose, request.scenarios);
  return withSession(model.program, (session) => {
    session.leaveUnscaled();
    const master = new Master(session, model, estimates, sample, strict);
    master.startFrom(valuesOf(model, request.start));
    const relaxed = master.converge();
    if (relaxed === "infeasible") return conflictsOf(master, model);
    const best = whole ? withWholeHires(session, master, estimates, relaxed, sideNodes(corps)) : relaxed;
    if (best)
      return {
        decisions: withinBands(corps, decisionsIn(model.decisions, best.values)),
        cost: best.cost,
        bound: best.bound,
      };
    if (!strict) throw noWholeHires(corps);
    throw new NoPlanError(
      "No plan with whole hires was found that holds every rule in every scenario. Allow fractional hires, or turn Strict off.",
    );
  });
}

/**
 * The extensive form of the same sample. In each of N scenarios a goal has `row − over + under = level` and a rule has
 * `row − v[i] ≤ level`, and each of those variables costs `weight / N`. Under `strict` there is no `v[i]`.
 */
export function sampleProgram(request: SampleRequest) {
  const { program, terms, rows, spreading } = costModel(request);
  const scenarios = new Scenarios(request.corps, request.uncertainty);
  const costs: Sum[] = [spreading];
  for (let scenario = 0; scenario < request.scenarios; scenario++) {
    sumsOf(rows, scenarios.draw(request.purpose, scenario)).forEach((sum, index) => {
      const { level, weight, rule } = terms[index];
      const name = [...terms[index].name, `s${scenario + 1}`];
      const columns = !rule
        ? program.addDeviation(name, sum, level)
        : request.strict
          ? []
          : [program.addColumn(["breach", ...name])];
      if (rule) program.addRow(name, plus(sum, sumOf(columns, -1)), { upper: level });
      costs.push(sumOf(columns, weight / request.scenarios));
    });
  }
  return { program, objective: sumAll(costs) };
}

export function exportSampleModel(request: SampleRequest & { readonly format: ModelFormat }): Promise<string> {
  const { program, objective } = sampleProgram(request);
  return exportProgram(program, objective, request.format);
}
