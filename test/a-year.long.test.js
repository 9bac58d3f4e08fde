import { execFileSync } from "node:child_process";
import { readFileSync, readdirSync } from "node:fs";
import { CLI } from "./support/engine.js";
import { scratch } from "./support/tables.js";

test("the worked example says what the manual says it does", () => {
  const steps = [...readFileSync("docs/a-year.md", "utf8").matchAll(/^\$ ofm (.*)\n((?:[^$`].*\n)*)/gm)];
  const cwd = scratch();
  expect(steps.length).toBeGreaterThan(10);
  for (const [, words, lines] of steps) {
    const said = execFileSync(process.execPath, [CLI, ...words.split(" ")], { cwd, encoding: "utf8", stdio: "pipe" });
    for (const line of lines.split("\n").filter(Boolean)) expect(said).toContain(line);
  }
  expect(readdirSync(cwd).sort()).toEqual(["chief.pptx", "corps.xlsx", "mail.xlsx", "raw.xlsx"]);
});
