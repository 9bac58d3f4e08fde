import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { solve } from "../../src/index.ts";
import { exampleFile } from "../support/engine.js";

const FOLDER = "test/data/specialist-corps";

/**
 * What a program returns, in a process of its own. That process must end by itself, with no rejection unhandled. If it
 * does not, a worker is still at work, and the limit only keeps the test from hanging.
 */
function resultOfProgram(body) {
  const script = `
    import * as library from "${pathToFileURL(join(process.env.OFM_NODE, "index.js"))}";
    const controller = new AbortController();
    const { signal } = controller;
    console.log(JSON.stringify(await (async () => { ${body} })()));`;
  return JSON.parse(execFileSync(process.execPath, ["--input-type=module", "-e", script], { timeout: 200_000 }));
}

test("with a signal, the result and the errors are those of a run without one", async () => {
  const file = await exampleFile();
  const found = resultOfProgram(`
    const result = await library.solve(${JSON.stringify(file)}, {}, { signal });
    const error = await library.solve(Buffer.from("?"), {}, { signal }).catch((error) => error);
    return [result.json, (await result.workbook()).length > 0, error instanceof library.UsageError];`);
  expect(found).toEqual([(await solve(file)).json, true, true]);
});

test("aborting stops hours of solving, and leaves no worker", () => {
  const found = resultOfProgram(`
    const labels = [];
    const onProgress = ({ label, total }) => {
      labels.push(label);
      if (total === 1000) setTimeout(() => controller.abort(), 300);
    };
    const settings = { scenarios: 100000, iterations: 1000 };
    const error = await library.analyse("saa", "${FOLDER}", settings, { signal, onProgress }).catch((error) => error);
    return [error.name, labels.length > 1];`);
  expect(found).toEqual(["AbortError", true]);
});

test("aborting a roll-up rejects it, and does not just leave a corps out", () => {
  const found = resultOfProgram(`
    const onProgress = ({ done }) => done === 1 && controller.abort("enough");
    return library.rollUp(["${FOLDER}", "${FOLDER}"], { signal, onProgress }).catch((reason) => reason);`);
  expect(found).toBe("enough");
});
