import { readFileSync } from "node:fs";
import { withoutRosters } from "../../../src/jobs/share/mailing.ts";
import { xlsxOutline } from "../../../src/workbook/xlsx/outline.ts";
import { PUBLISHED_HIRES, counts, ofm, runOn, scratchFile, sheetsIn } from "../../support/engine.js";
import { sheetPath, unpacked } from "../../support/package.js";
import { withRosters } from "../../support/rosters.js";

test("the copy has no ID in any part, and every other cell as it was", async () => {
  const whole = await withRosters();
  const { bytes, removed } = withoutRosters(whole);
  expect(removed).toEqual(["FY24", "FY25", "Old 'dump"]);
  const parts = unpacked(bytes);
  expect(JSON.stringify(parts)).not.toMatch(/SECRET|pivot|dump/i);
  expect(sheetsIn(bytes)).toEqual(
    Object.fromEntries(Object.entries(sheetsIn(whole)).filter(([name]) => !removed.includes(name))),
  );
  expect(parts[sheetPath(parts, "Mine")].match(/<f.*?<\/f>/g)).toEqual(["<f>B1+1</f>"]);
  expect(xlsxOutline(bytes).sheets.filter(({ name, ours }) => ours !== name.startsWith("OFM "))).toEqual([]);
  expect(counts((await runOn(bytes, "solve")).json.hires)).toEqual(PUBLISHED_HIRES);
});

test("IDs on a sheet that is no roster stop the copy, and are not quoted", async () => {
  const whole = await withRosters([
    ["Count", 2],
    ["Again", 2],
    ["Named", 2],
    ["Call SECRET0003 back", 3],
  ]);
  expect(() => withoutRosters(whole)).toThrow(
    /^The sheet "Mine" also holds IDs from the rosters\. Remove them, then try again\.$/,
  );
});

test("the command never writes the copy over the rosters", async () => {
  const [file, copy] = [scratchFile("whole.xlsx", await withRosters()), scratchFile("copy.xlsx")];
  expect(ofm("mail-copy", file, "--out", file)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/another name/),
  });
  expect(ofm("mail-copy", file, "--out", copy).status).toBe(0);
  expect([file, copy].map((each) => "FY24" in sheetsIn(readFileSync(each)))).toEqual([true, false]);
});
