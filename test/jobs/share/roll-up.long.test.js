import { readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { exampleFile, ofm, rowIn, scratchFile, sheetsIn, specialist } from "../../support/engine.js";
import { slidesIn } from "../../support/slides.js";
import { readTables, writeFolder } from "../../support/tables.js";

test("several corps are each as Solve gives them, and summed; a bad workbook is named and hides none", async () => {
  const inputs = [await exampleFile(), "test/data/specialist-corps"];
  const out = scratchFile("all.xlsx");
  const slides = scratchFile("all.pptx");
  const { status, json, stderr } = ofm(
    "roll-up",
    inputs[0],
    scratchFile("broken.xlsx", "no"),
    inputs[1],
    "--json",
    "--out",
    out,
    "--slides",
    slides,
  );
  const [first] = slidesIn(readFileSync(slides));
  expect(first.shapes.find(({ name }) => name === "Warning").text).toMatch(
    /^1 corps is missing from every total.* leave out specialist-corps/,
  );
  expect(first.notes).toContainEqual(expect.stringContaining("broken.xlsx is left out"));
  expect([status, json.failed.map(({ name }) => name)]).toEqual([2, [expect.stringContaining("broken.xlsx")]]);
  expect(stderr).toMatch(/broken\.xlsx is left out/);
  const { hires, goals, cost } = ofm("solve", inputs[0], "--json").json;
  expect(json.corps).toMatchObject([{ name: "Medical Specialist Corps", hires, goals, cost }, { hires }]);
  expect(json.goals.map(({ target }) => target)).toEqual(goals.map(({ target }) => 2 * target));
  expect(rowIn(sheetsIn(out)["OFM Roll-up"], "Total, of those known").slice(1, 3)).toEqual([3_010, 1_532]);
});

test("Excel's lock file is no corps, and one beside the output is pointed out", async () => {
  const file = await exampleFile();
  const beside = (name) => join(dirname(file), name);
  for (const name of ["~$example.xlsx", "~$all.xlsx"]) writeFileSync(beside(name), "owner");
  const { status, json, stderr } = ofm(
    "roll-up",
    beside("~$example.xlsx"),
    file,
    "--json",
    "--out",
    beside("all.xlsx"),
  );
  expect([status, json.corps.length, json.failed]).toEqual([0, 1, []]);
  expect(stderr).toMatch(/warning: .*all\.xlsx seems to be open/);
  expect(ofm("solve", file, "--out", file).stderr).toMatch(/warning: .*example\.xlsx seems to be open/);
  expect(ofm("solve", beside("~$example.xlsx")).stderr).toMatch(/is Excel's lock file/);
});

test("the number to ask recruiting for is shown only if some corps has a yield", () => {
  const tables = { ...specialist(), ...readTables("invented-starts/small-board") };
  const withYield = (share) =>
    writeFolder({
      ...tables,
      Settings: [
        ["Setting", "Value"],
        ["Plan years", 1],
        ["Recruiting yield", share],
      ],
    });
  const out = scratchFile("asked.xlsx");
  const { json } = ofm("roll-up", withYield(0.8), withYield(1), "--json", "--out", out);
  const asked = json.corps.flatMap(({ mission }) => mission.hires).reduce((total, { ask }) => total + ask, 0);
  expect(String(sheetsIn(out)["OFM Roll-up"])).toContain(`To get them, ask recruiting for ${asked}.`);
  expect(ofm("roll-up", withYield(1)).stdout).toMatch(/^(?![^]*recruiting)[^]*mission is to hire/);
});
