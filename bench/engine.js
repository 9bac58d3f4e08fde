// The warm engine, beside native CBC on the same exported models or beside itself.
import { mean, sum } from "d3-array";
import { writeFileSync } from "node:fs";
import { inProcess } from "../dist/node/analysis/engine.js";
import { MONTE_CARLO, monteCarlo } from "../dist/node/analysis/monte-carlo.js";
import { exportPlanModel } from "../dist/node/analysis/plan/plan.js";
import { bestPlan } from "../dist/node/analysis/plan/solve.js";
import { exportSampleModel, solveSample } from "../dist/node/analysis/saa/iteration.js";
import { Scenarios } from "../dist/node/analysis/scenarios.js";
import { prepareTransition } from "../dist/node/analysis/transition/prepare.js";
import { exportTransitionModel, solveTransition } from "../dist/node/analysis/transition/transition.js";
import { DEFAULT_SETTINGS } from "../dist/node/input/settings/settings.js";
import { JOBS } from "../dist/node/jobs/jobs.js";
import { runJob } from "../dist/node/jobs/run.js";
import { gridWorkbook } from "../dist/node/workbook/csv.js";
import { cbc } from "../test/support/cbc.js";
import { inventCorps, withCut, withFutures, withZones } from "../test/support/invent.js";
import { gridsOf, readTables } from "../test/support/tables.js";
import {
  MODEL,
  alternating,
  beside,
  corpsOf,
  inTurn,
  inputsOf,
  peer,
  planning,
  ratioOf,
  report,
  sampling,
  timeOf,
  timed,
} from "./measure.js";

async function besideCbc(work, model, objectiveOf, runs, ours = () => timeOf(work)) {
  const objective = objectiveOf(await work());
  writeFileSync(MODEL, await model);
  return alternating(runs, ours, () => peer(objective));
}

/** From the corps' steady state, over ten years. */
async function transitionModel(tables, fractional) {
  const inputs = inputsOf(tables);
  const onHand = (await bestPlan(planning(inputs.corps))).force.inventory;
  const request = { ...DEFAULT_SETTINGS, ...inputs, onHand, plan: planning(inputs.corps, fractional) };
  return (await prepareTransition(inProcess, request)).model;
}

async function transitionRatio(work, models, runs, atMost) {
  const times = await alternating(runs, ...models.map((model) => () => timeOf(() => solveTransition(model))));
  report(work, inTurn(times), 1 / ratioOf(times), "x the time", { atMost });
  return times[1].result;
}

export const ENGINE = {
  async solve() {
    const generated = [
      [60, 0],
      [80, 0],
      [100, 0],
      [41, 0.2],
    ].map(([aocs, strain]) => [
      `generated, ${aocs} AOCs${strain ? ", optimum above 0" : ""}`,
      inputsOf(inventCorps({ seed: 1, aocs, strain })).corps,
    ]);
    const ratios = [];
    for (const [name, corps] of [
      ...["invented-41", "invented-100"].map((each) => [each, corpsOf(each)]),
      ...generated,
    ]) {
      const [solving, model] = [() => bestPlan(planning(corps)), exportPlanModel({ ...planning(corps), format: "lp" })];
      for (let run = 0; run < 2; run++) await solving();
      const times = await besideCbc(solving, model, ({ objective }) => objective, 5);
      ratios.push(ratioOf(times));
      report(
        `Solve, ${name}`,
        beside(times),
        ratioOf(times),
        "x CBC's time",
        name.startsWith("invented") ? { atMost: 3 } : {},
      );
    }
    report("Solve, geometric mean", `${ratios.length} corps`, Math.exp(mean(ratios, Math.log)), "x CBC's time", {
      atMost: 3,
    });
  },

  async room() {
    const workbook = gridWorkbook(gridsOf(readTables("invented-100")));
    const running = (job) => () => runJob(job, { workbook, engine: inProcess });
    await timed(running(JOBS.solve), 2);
    const times = await alternating(
      2,
      () => timeOf(running(JOBS.sensitivity)),
      () => timed(running(JOBS.solve), 3),
    );
    report("Room to move, invented-100", beside(times, "one solve"), ratioOf(times), "x its time", { atMost: 25 });
  },

  async saa() {
    for (const [name, scenarios, atLeast, runs] of [
      ["invented-41", 100, 20, 3],
      ["invented-100", 100, 20, 3],
      ["specialist-corps", 1_000, 100, 1],
    ]) {
      const corps = corpsOf(name);
      const request = { ...sampling(corps, scenarios, 0.01), start: (await bestPlan(planning(corps))).force };
      const [solving, model] = [() => solveSample(request), exportSampleModel({ ...request, format: "lp" })];
      await timed(solving, 4);
      const times = await besideCbc(
        solving,
        model,
        ({ cost }) => cost,
        runs,
        () => timed(solving),
      );
      const work = `One SAA iteration, ${name}, ${scenarios} scenarios${runs > 1 ? `, worst of ${runs} runs` : ""}`;
      report(work, beside(times), 1 / Math.max(...times.ratios), "x faster", { atLeast });
    }
  },

  async "monte-carlo"() {
    const example = corpsOf("specialist-corps");
    const request = sampling(example, 100, 0.005);
    const ours = await timed(() => monteCarlo(inProcess, request), 9);
    const scenarios = new Scenarios(example, request.uncertainty);
    const runs = [];
    for (let scenario = 0; scenario < request.scenarios; scenario++) {
      const corps = { ...example, continuation: scenarios.draw(MONTE_CARLO, scenario) };
      writeFileSync(MODEL, await exportPlanModel({ ...planning(corps, true), format: "lp" }));
      runs.push(cbc(MODEL));
    }
    if (Math.abs(mean(runs, ({ objective }) => objective) - ours.result.objective.mean) > 1e-5)
      throw new Error("CBC's mean differs.");
    const times = [ours, { seconds: sum(runs, ({ seconds }) => seconds) }];
    report("Monte Carlo, specialist-corps, 100 scenarios", beside(times), 1 / ratioOf(times), "x faster", {
      atLeast: 10,
    });
  },

  async transition() {
    const [middling, large] = ["invented-41", "invented-100"].map(readTables);
    const model = await transitionModel(withCut(middling, 0.15), true);
    const exported = exportTransitionModel({ ...model, format: "lp" });
    const times = await besideCbc(
      () => solveTransition(model),
      exported,
      ({ objective }) => objective,
      2,
    );
    report("Transition, invented-41, fractional", beside(times), ratioOf(times), "x CBC's time", { atMost: 2 });

    const three = withFutures(middling, ["Likely", 0.5, 0.15], ["Mild", 0.3, 0.05], ["Deep", 0.2, 0.25]);
    await transitionRatio("The same, one future then three", [model, await transitionModel(three, true)], 2, 5);
    const whole = await transitionModel(withCut(middling, 0.15), false);
    await transitionRatio("The same, in whole officers", [whole, await transitionModel(three, false)], 2, 5);

    const cut = withCut(large, 0.15);
    const models = [await transitionModel(cut, true), await transitionModel(cut, false)];
    const { bound, objective } = await transitionRatio("Transition, invented-100, fractional then whole", models, 1, 3);
    report("The same: gap in whole officers", "", 100 * (1 - bound / objective), "%", { atMost: 2 });
  },

  async "whole-transition"() {
    const [middling, large] = ["invented-41", "invented-100"].map((name) => withCut(readTables(name), 0.15));
    const [fractional, whole] = [await transitionModel(middling, true), await transitionModel(middling, false)];
    const solving = () => timeOf(() => solveTransition(whole));
    await solving();
    const times = await besideCbc(
      () => solveTransition(fractional),
      exportTransitionModel({ ...fractional, format: "lp" }),
      ({ objective }) => objective,
      5,
      solving,
    );
    const work = "Transition, invented-41, in whole officers";
    report(work, beside(times, "CBC, fractional,"), ratioOf(times), "x CBC's time", { atMost: 0.5 });
    const zoned = await transitionModel(withZones(middling), false);
    await transitionRatio("The same, without zones then with", [whole, zoned], 5, 1.5);
    await transitionRatio("The same, 41 then 100 AOCs", [whole, await transitionModel(large, false)], 5, 3);
  },
};
