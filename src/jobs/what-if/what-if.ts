import { runEach } from "../../analysis/engine.ts";
import { objectiveWith } from "../../analysis/plan/near.ts";
import type { Plan } from "../../analysis/plan/plan.ts";
import { bestOrClosest, solveOrExplain } from "../../analysis/plan/solve.ts";
import { changed, isLongRun, type InputChange } from "../../model/changes.ts";
import { goalTarget, largestWeight, type Corps } from "../../model/corps.ts";
import { listed } from "../../model/listed.ts";
import { Page } from "../../report/page.ts";
import { totalOf } from "../../report/plan/decisions.ts";
import type { InfeasibleJson, SolveJson } from "../../report/plan/plan.ts";
import { cappedSentence, heapWarnings, shortAocsText } from "../../report/plan/shares.ts";
import { causesFrom, changeText } from "../../report/what-if/causes.ts";
import { compareReport, type CompareJson } from "../../report/what-if/compare.ts";
import { snapshotOf } from "../../report/what-if/snapshot.ts";
import { UsageError } from "../../workbook/workbook.ts";
import { conflictOf } from "../force/solve.ts";
import type { Context, Result } from "../job.ts";
import { TODAY } from "./compare.ts";
import { chosenAocs, chosenSources, solveBase, whatIfNamed } from "./variants.ts";

/** The what-if that is named, or else the one that the settings spell out. */
function chosenWhatIf(context: Context): { name?: string; changes: readonly InputChange[] } {
  const { name, authorizations, retention, grades } = context.settings;
  const scope = { aocs: chosenAocs(context), grades };
  const shifts: InputChange[] = [
    { change: "Authorizations", amount: authorizations, ...scope },
    { change: "Retention", amount: retention, ...scope, sources: chosenSources(context, retention !== 0) },
  ];
  const changes = shifts.filter(({ amount }) => amount !== 0);
  const names = context.inputs.whatIfs.map((each) => each.name);
  if (name === undefined) {
    if (changes.length > 0) return { changes };
    const named = names.length > 0 ? ` Or name a what-if: ${listed(names, 8)}.` : "";
    throw new UsageError(`Give a change to authorizations, to retention, or to both.${named}`);
  }
  if (changes.length > 0 || scope.aocs || grades)
    throw new UsageError("A named what-if has its changes on the What-ifs sheet. Give its name or a change, not both.");
  const found = whatIfNamed(context, name);
  const dated = found.changes.find((each) => !isLongRun(each));
  if (dated)
    throw new UsageError(
      `"${found.name}" has a row for ${dated.change}, which is about the years ahead and not the long run. Compare it in Options.`,
    );
  return { name: found.name, changes: found.changes.filter(isLongRun) };
}

/**
 * How much worse the objective would be with the base plan's hires, in officers. Undefined unless that is less than
 * half of the positions that one hire a year fills.
 */
async function smallCostOfKeepingHires({ engine, settings }: Context, corps: Corps, base: Plan, plan: Plan) {
  if (settings.fractional) return undefined;
  const objectiveIfKept = await engine.run(objectiveWith, { corps, hires: base.force.hires });
  const lost = (objectiveIfKept - plan.objective) / largestWeight(corps);
  return lost < goalTarget(corps, "Total") / totalOf(base.force.hires) / 2 ? lost : undefined;
}

type WhatIfJson = CompareJson & { status: SolveJson["status"]; conflict?: InfeasibleJson["conflict"] };

export async function run(context: Context): Promise<Result<WhatIfJson>> {
  const { engine, inputs, settings, stamp } = context;
  const { name, changes } = chosenWhatIf(context);
  const { base, near } = await solveBase(context);
  const steps = changes.map((_, index) => near(changed(inputs.corps, changes.slice(0, index + 1))));
  const { corps } = steps[steps.length - 1];
  const [intermediate, after] = await Promise.all([
    runEach(engine, "Solving", bestOrClosest, steps.slice(0, -1)),
    solveOrExplain(engine, steps[steps.length - 1]),
  ]);
  const conflict = conflictOf(after, context, corps);
  const what = listed(changes.map(changeText), 6);
  const title = name === undefined ? "What if, in the long run" : `What if, in the long run: ${name}`;
  const short = shortAocsText(corps, after.plan.force);
  const cautions = [
    !base.feasible && "Today's inputs have no plan that meets every rule, so the closest is used.",
    conflict
      ? `No plan then meets every rule. ${conflict.findings.short ?? conflict.findings.closest}`
      : cappedSentence(corps, after.plan.force),
    !conflict && short && `With the change, ${short}.`,
    ...heapWarnings(corps, after.plan.force),
  ];
  const report = compareReport(
    {
      first: snapshotOf(TODAY, inputs.corps, base, settings.fractional),
      second: snapshotOf("With the change", corps, after.plan, settings.fractional),
      causes: causesFrom(
        changes.map(changeText),
        [base, ...intermediate, after.plan].map(({ force }) => totalOf(force.hires)),
      ),
      opening: `With ${what}`,
      opensWithCause: true,
      keeping: conflict ? undefined : await smallCostOfKeepingHires(context, corps, base, after.plan),
      cautions: cautions.flatMap((each) => each || []),
      lists: conflict?.lists,
    },
    new Page(
      "OFM What-if",
      conflict ? `${title}. NO PLAN MEETS EVERY RULE, so the closest is shown` : title,
      `The long run with ${what}, against the long run from today's inputs. Hires move no more than they must. Limits stay as they are.`,
      stamp,
    ),
  );
  return {
    ...report,
    headline: conflict ? "The change breaks a rule" : "The change in the long run",
    json: { status: conflict ? "infeasible" : after.plan.status, conflict: conflict?.json.conflict, ...report.json },
  };
}
