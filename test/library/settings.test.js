import { readFileSync } from "node:fs";
import { analyse } from "../../src/index.ts";
import { SETTINGS, SETTING_KEYS } from "../../src/input/settings/settings.ts";
import { settingsFrom } from "../../src/library/settings.ts";
import { ofm, renamed, specialist } from "../support/engine.js";
import { writeFolder } from "../support/tables.js";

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

test.each([
  { grades: ["O-9"] },
  { grades: [] },
  { grades: "CPT" },
  { retention: "2" },
  { colour: 1 },
  { retention: null },
  { retention: -2, ramp: 1, "hire-ramp": 1 },
])("the settings %j are refused", (settings) =>
  expect(analyse("what-if", FOLDER, settings)).rejects.toMatchObject({ name: "UsageError" }),
);

test("a setting goes by its key or by its flag's name", () => {
  const given = SETTING_KEYS.filter((key) => SETTINGS[key].initial !== undefined);
  const named = (nameOf) => Object.fromEntries(given.map((key) => [nameOf(key), SETTINGS[key].initial]));
  expect(settingsFrom(named((key) => SETTINGS[key].flag))).toEqual(named((key) => key));
  expect(settingsFrom({ "fiscal-year": 2030, plan: "saa", nodes: 5, sd: undefined })).toStrictEqual({
    fiscalYear: 2030,
    simulated: "saa",
    nodes: 5,
  });
});

test("the manual lists every setting's key, flag and default", () => {
  const rows = [
    ...readFileSync("docs/library.md", "utf8").matchAll(/^\| `(\w+)`(?:, `([a-z-]+)`)? +\|([^|]*)\|[^|]*\|$/gm),
  ];
  const shown = (initial) => (initial === undefined ? "" : `\`${JSON.stringify(initial).replaceAll(",", ", ")}\``);
  expect(rows.map(([, key, flag = key, initial]) => [key, flag, initial.trim()])).toEqual(
    SETTING_KEYS.map((key) => [key, SETTINGS[key].flag, shown(SETTINGS[key].initial)]),
  );
});
