import { readFileSync } from "node:fs";
import { UsageError, check, rollUp, solve } from "../../src/index.ts";
import { PUBLISHED_HIRES, counts, ofm, scratchFile, sheetsIn, specialist } from "../support/engine.js";
import { copyOf } from "../../src/workbook/copy.ts";
import { xlsxWrite } from "../../src/workbook/xlsx/write.ts";
import { gridsOf } from "../support/tables.js";

const FOLDER = "test/data/specialist-corps";
const bytesOf = (tables = specialist()) => xlsxWrite({ change: { sheets: gridsOf(tables).map(copyOf) } });

test.each([
  ["a Uint8Array", (bytes) => bytes],
  ["an ArrayBuffer", (bytes) => bytes.slice().buffer],
  ["part of a Buffer", (bytes) => Buffer.concat([Buffer.alloc(7), bytes]).subarray(7)],
])("a workbook may be %s, which the caller is then free to reuse", async (_, wrap) => {
  const input = wrap(bytesOf());
  const result = await solve(input);
  (ArrayBuffer.isView(input) ? input : new Uint8Array(input)).fill(0);
  expect(counts(result.json.hires)).toEqual(PUBLISHED_HIRES);
  expect(Object.keys(sheetsIn(await result.workbook()))).toEqual(
    expect.arrayContaining(["Continuation", "OFM Contents"]),
  );
});

test("bytes have the same problems as their file", async () => {
  const file = "test/data/faults/read-req-auth-pairs.xlsx";
  const problems = await check(readFileSync(file));
  expect(problems).toHaveLength(1);
  expect(problems).toEqual(await check(file));
});

test.each([[new Uint8Array()], [Buffer.from("AOC,CPT")], [undefined], [7], [{ path: FOLDER }]])(
  "%p is refused as an input",
  (input) => expect(solve(input)).rejects.toThrow(UsageError),
);

test("the roll-up is the command's, and names a corps that it cannot read", async () => {
  const bytes = bytesOf();
  const steps = [];
  const rolled = await rollUp([FOLDER, bytes, Buffer.from("?")], { onProgress: ({ label }) => steps.push(label) });
  const { json } = ofm("roll-up", FOLDER, scratchFile("Workbook 2.xlsx", bytes), "--json");
  expect(rolled.json).toEqual({ ...json, failed: [{ name: "Workbook 3", error: expect.stringMatching(/workbook/) }] });
  expect(rolled.feasible).toBe(true);
  expect(rolled.warnings.join()).toContain("Workbook 3");
  expect(steps).toContain("Workbook 2: solving");
  expect(Object.keys(sheetsIn(await rolled.workbook()))).toEqual(["OFM Roll-up"]);
  expect(Buffer.from(rolled.slides()).includes("ppt/slides/slide1.xml")).toBe(true);
});

test.each([[[]], [FOLDER], [["no such file"]]])("a roll-up of %j is refused", (inputs) =>
  expect(rollUp(inputs)).rejects.toThrow(UsageError),
);
