import { inProcess } from "../../src/analysis/engine.ts";
import { JOBS } from "../../src/jobs/jobs.ts";
import { newMemory } from "../../src/jobs/memory.ts";
import { runJob } from "../../src/jobs/run.ts";
import { gridWorkbook } from "../../src/workbook/csv.ts";
import { FY27, unevenSpecialists, withRows } from "../support/overrule.js";
import { gridsOf } from "../support/tables.js";

const NOW = new Date(2027, 0, 15);

/** The plan, and what happened on the way to it: each task that ran, and when the mission was shown. */
async function planned(tables, around = (engine) => engine, job = JOBS.plan) {
  const steps = [];
  const engine = around({
    ...inProcess,
    run(task, input) {
      steps.push(task.name);
      return inProcess.run(task, input);
    },
  });
  let early;
  const onMission = (mission) => {
    early = mission;
    steps.push("mission");
  };
  const settings = { ...FY27, years: 3, replications: 50 };
  const request = { workbook: gridWorkbook(gridsOf(tables)), engine, settings, horizon: 3, now: NOW, onMission };
  const { result } = await runJob(job, request);
  return { result, early, steps, solves: steps.filter((step) => /^(bestPlan|solveTransition)$/.test(step)) };
}

test("a typed number is solved once, and its mission comes before the forecast and is that of a fresh plan", async () => {
  const tables = await unevenSpecialists();
  const remembering = newMemory();
  const typed = withRows(tables, { fiscalYear: 2028, aoc: "CD", grade: "2LT", count: 14 });
  const first = await planned(tables, remembering);
  const again = await planned(typed, remembering);
  const fresh = await planned(typed);
  expect([first.solves, again.solves]).toEqual([["bestPlan", "solveTransition"], ["solveTransition"]]);
  expect(again.steps.indexOf("mission")).toBeLessThan(again.steps.indexOf("runReplications"));
  expect(again.early).toEqual({ mission: fresh.result.mission, price: fresh.result.findings.price });
  expect(again.result.json).toEqual(fresh.result.json);

  const takenBack = await planned(tables, remembering);
  expect([takenBack.solves, takenBack.result.json]).toEqual([[], first.result.json]);
});

test("nothing is remembered across a change in a rate", async () => {
  const tables = await unevenSpecialists();
  const remembering = newMemory();
  await planned(tables, remembering);
  const Continuation = tables.Continuation.map((row, at) =>
    at === 3 ? row.map((rate) => (typeof rate === "number" ? 0.999 * rate : rate)) : row,
  );
  expect((await planned({ ...tables, Continuation }, remembering)).solves).toEqual(["bestPlan", "solveTransition"]);
});

test("an option with an exact number does not solve the recommended plan again", async () => {
  const rows = [
    ["Name", "Change", "AOC", "Grade", "Amount"],
    ["More dietitians", "Hire", "CD", "2LT", 14],
  ];
  const { solves } = await planned({ ...(await unevenSpecialists()), "What-ifs": rows }, undefined, JOBS.options);
  expect(solves).toEqual(["bestPlan", "solveTransition", "solveTransition"]);
});
