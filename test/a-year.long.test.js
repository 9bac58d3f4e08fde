import { execFileSync } from "node:child_process";
import { readFileSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { CLI } from "./support/engine.js";
import { withNextRoster } from "./support/next-year.js";
import { scratch } from "./support/tables.js";

test("the worked example says what the manual says it does", () => {
  const steps = [...readFileSync("docs/command-line.md", "utf8").matchAll(/^\$ ofm (.*)\n((?:[^$`].*\n)*)/gm)];
  const cwd = scratch();
  const corps = join(cwd, "corps.xlsx");
  const firstReview = steps.findIndex(([, words]) => words.startsWith("review"));
  expect(firstReview).toBeGreaterThan(4);
  for (const [at, [, words, lines]] of steps.entries()) {
    if (at === firstReview) writeFileSync(corps, withNextRoster(readFileSync(corps)));
    const said = execFileSync(process.execPath, [CLI, ...words.split(" ")], { cwd, encoding: "utf8", stdio: "pipe" });
    for (const line of lines.split("\n").filter(Boolean)) expect(said).toContain(line);
  }
  expect(readdirSync(cwd).sort()).toEqual(["chief.pptx", "corps.xlsx", "mail.xlsx", "raw.xlsx"]);
});
