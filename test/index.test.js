import { analyse } from "../src/index.ts";
import { ofm, renamed, specialist } from "./support/engine.js";
import { writeFolder } from "./support/tables.js";

const FOLDER = "test/data/specialist-corps";

test("the library reads a setting as the command line reads its flag", async () => {
  const { json } = await analyse("what-if", FOLDER, { retention: -2, grades: ["O-3"] });
  expect(json.hires.some(({ change }) => change > 0)).toBe(true);
  expect(json).toEqual(ofm("what-if", FOLDER, "--retention", -2, "--grades", "O-3", "--json").json);
});

test("an item of a list may have a comma of its own", async () => {
  const folder = writeFolder(renamed(specialist(), ["OT", "PT", "CD", "PA, all"]));
  const { findings } = await analyse("what-if", folder, { retention: -2, aocs: ["PA, all"] });
  expect(findings[0]).toMatch(/for PA, all, hires go from 128 to 13\d/);
});

test.each([{ grades: ["O-9"] }, { grades: [] }, { grades: "CPT" }, { retention: "2" }, { colour: 1 }])(
  "the settings %j are refused",
  (settings) => expect(analyse("what-if", FOLDER, settings)).rejects.toMatchObject({ name: "UsageError" }),
);
