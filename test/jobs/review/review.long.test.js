import { readFileSync } from "node:fs";
import { copyOf } from "../../../src/workbook/copy.ts";
import { xlsxWrite } from "../../../src/workbook/xlsx/write.ts";
import { ofm, scratchFile } from "../../support/engine.js";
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
    expectCounted(review, rosters);
    expectCausesAddUp(review, then, run("transition"));
  },
  900_000,
);
