import { committed } from "../../model/commitments.ts";
import { flowIn } from "../../model/flow.ts";
import { corpsIn } from "../../model/years-ahead.ts";
import { withArrivals } from "../../model/pipeline.ts";
import { advance, byRates, type Force, type Policy } from "../../model/projection.ts";
import { TOLERANCE, isResource, rulesOf, slackOf, type Rule } from "../../model/rules.ts";
import { within } from "../range.ts";
import { upTo, type TransitionScenario, type TransitionModel } from "./model.ts";
import { givenPicks } from "./whole-year.ts";

const BISECTIONS = 40;
/** The most by which hires or seats are multiplied to reach a Min. */
const MOST_RAISED = 100;

/** Awards need no scaling to meet their own bounds. */
const isScaledFor = (rule: Rule): boolean => isResource(rule) && rule.kind !== "award";

/** The steady policy, with each board kept within its band whatever the other zones pick. */
function steadyIn(model: TransitionModel, scenario: TransitionScenario, planYear: number): Policy {
  const { corps } = model;
  const steady = byRates(corps, scenario.steady);
  return {
    ...steady,
    promoted(index, pool, others = 0) {
      const { min, max } = corps.boards[index];
      return Math.max(0, within(steady.promoted(index, pool), { low: min * pool - others, high: max * pool - others }));
    },
    picks: givenPicks(model, planYear),
  };
}

/** The policy with its transfers (if `seats`) or else its hires and awards multiplied by one factor, each within its own bounds. */
function scaled({ corps }: TransitionModel, policy: Policy, by: number, seats = false): Policy {
  const bounded = (count: number, { min, max }: { min: number; max: number }) =>
    within(by * count, { low: min, high: max });
  return seats
    ? { ...policy, transferred: (index, pool) => pool * bounded(policy.transferred(index, 1), corps.transfers[index]) }
    : {
        ...policy,
        hires: policy.hires.map((count, index) => bounded(count, corps.entries[index])),
        awards: corps.sources?.map((source, index) => bounded(policy.awards[index], source)) ?? [],
      };
}

/** Scales the policy by the factor nearest 1 that meets a resource constraint, or as far as possible if none does. */
function scaledToMeet(model: TransitionModel, policy: Policy, rule: Rule, forceOf: (policy: Policy) => Force): Policy {
  const at = (by: number) => scaled(model, policy, by, rule.resource === "Training seats");
  if (slackOf(rule, forceOf(policy)) >= -TOLERANCE) return policy;
  let bad = 1;
  let good = rule.sense === "max" ? 0 : MOST_RAISED;
  for (let step = 0; step < BISECTIONS; step++) {
    const middle = (bad + good) / 2;
    if (slackOf(rule, forceOf(at(middle))) >= 0) good = middle;
    else bad = middle;
  }
  return at(good);
}

/** The plan years of a corps that just follows the steady plan, under the same commitments, bands and caps. */
export function baselineOf(model: TransitionModel, scenario: TransitionScenario): Force[] {
  const { corps, onHand, pipeline, commitments, years } = model;
  const forces: Force[] = [];
  for (const planYear of upTo(years)) {
    const { byState } = forces.at(-1) ?? onHand;
    const flow = flowIn(model.flow, planYear);
    const forceOf = (policy: Policy) =>
      advance(flow, byState, withArrivals(corps, pipeline, forces, committed(corps, policy, commitments, planYear)));
    const resources = corps.resources ? rulesOf(corpsIn(corps, scenario.rows, planYear)).filter(isScaledFor) : [];
    const steady = scaled(model, steadyIn(model, scenario, planYear), 1);
    forces.push(forceOf(resources.reduce((policy, rule) => scaledToMeet(model, policy, rule, forceOf), steady)));
  }
  return forces;
}
