import { bestPlan } from "../../src/analysis/plan/solve.ts";
import { solveSample } from "../../src/analysis/saa/iteration.ts";
import { builtPool, inputsOf, scratchFile, specialist } from "../support/engine.js";

const { corps } = inputsOf(specialist());
const request = { corps, fractional: true, nodes: 1 };

test("stopping ends running and waiting work, and the pool goes on", async () => {
  const pool = builtPool();
  const engine = pool.engine(() => undefined);
  const { force: start } = await bestPlan(request);
  const long = { corps, start, uncertainty: { seed: 1, sd: 0.1 }, penalty: 10, scenarios: 100_000, purpose: "test" };
  const outcomes = Promise.allSettled([engine.run(solveSample, long), engine.run(solveSample, long)]);
  engine.stop();
  expect((await outcomes).map(({ reason }) => reason.name)).toEqual(["CancelledError", "CancelledError"]);
  await expect(engine.run(bestPlan, request)).rejects.toMatchObject({ name: "CancelledError" });
  expect((await pool.run(bestPlan, request)).status).toBe("optimal");
  pool.close();
});

test("a worker that dies gives a message, and does not strand the work behind it", async () => {
  const pool = builtPool(1, scratchFile("dies.js", "process.exit(1)"));
  const outcomes = await Promise.allSettled([pool.run(bestPlan, request), pool.run(bestPlan, request)]);
  expect(outcomes.map(({ reason }) => reason.message)).toEqual(
    Array(2).fill(expect.stringMatching(/stopped unexpectedly/)),
  );
});
