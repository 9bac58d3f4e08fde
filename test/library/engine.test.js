import { analyse, solve } from "../../src/index.ts";

const FOLDER = "test/data/specialist-corps";

test("progress counts each step's parts up to their total", async () => {
  const steps = [];
  await analyse("sweep", FOLDER, { steps: 3 }, { onProgress: (step) => steps.push(step) });
  expect(steps[0]).toEqual({ label: "Reading the workbook", done: 0, total: 1 });
  const last = steps.at(-1);
  expect(last.total).toBeGreaterThan(1);
  expect(steps.slice(-last.total - 1)).toEqual(
    Array.from({ length: last.total + 1 }, (_, done) => ({ ...last, done })),
  );
});

test("a signal that is already aborted starts nothing", async () => {
  const onProgress = jest.fn();
  await expect(solve(FOLDER, {}, { signal: AbortSignal.abort("enough"), onProgress })).rejects.toBe("enough");
  expect(onProgress).not.toHaveBeenCalled();
});
