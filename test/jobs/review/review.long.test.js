import { readFileSync } from "node:fs";
import { copyOf } from "../../../src/workbook/copy.ts";
import { xlsxWrite } from "../../../src/workbook/xlsx/write.ts";
import { exampleBytes, ofm, runOn, scratchFile } from "../../support/engine.js";
import { withNextInventory } from "../../support/next-year.js";
import { EXTRACTS } from "../../support/plan-pane.js";
import { expectCausesAddUp, expectCounted } from "../../support/reviews.js";

const sheetsOf = (tables) => Object.entries(tables).map(([name, rows]) => ({ ...copyOf({ sheet: name, rows }), name }));

test.each(["example", "medical", "large"])(
  "the %s corps is planned, saved, reviewed and adopted on the command line",
  async (corps) => {
    const { extracts, nextRoster } = await EXTRACTS[corps]();
    let file = scratchFile("corps.xlsx", xlsxWrite({ change: { sheets: sheetsOf(extracts) } }));
    const run = (command, ...flags) => {
      const { status, stderr, json } = ofm(command, file, "--json", ...flags);
      expect(status === 0 || stderr).toBe(true);
      return json;
    };
    run("rates", "--draft", "--out", file);
    const then = run("transition");
    run("save", "--name", "Approved", "--out", file);
    const rosters = [...extracts["Roster History"], ...nextRoster.slice(1)];
    const sheets = sheetsOf({ "Roster History": rosters });
    file = scratchFile("later.xlsx", xlsxWrite({ bytes: readFileSync(file), change: { sheets } }));
    const review = run("review", "--adopt", "--out", file);
    // A drafted corps' careers end at 30 years, and the few who serve longer are left out with a warning.
    expectCounted(
      review,
      rosters.filter((row) => !(row[4] > 30)),
    );
    expectCausesAddUp(review, then, run("transition"));
  },
  900_000,
);

test.each(["medical", "transfers"])(
  "the %s example is reviewed from a newer inventory, with no rule changed",
  async (corps) => {
    const run = (bytes, job, settings) => runOn(bytes, job, { years: 6, replications: 99, ...settings });
    const example = await exampleBytes(corps);
    const later = withNextInventory((await run(example, "save", { name: "Approved" })).bytes, 2028);
    const { json } = await run(later, "review");
    expectCausesAddUp(json, (await run(example, "transition")).json, (await run(later, "transition")).json);
    const unmoved = ["Rates", "Positions", "Rules"].map((change) => ({ change, hires: 0 }));
    expect(json.missionChange.causes).toEqual(expect.arrayContaining(unmoved));
  },
  900_000,
);
