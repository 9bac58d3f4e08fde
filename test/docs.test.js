import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { SAVED_KEYS, SETTINGS } from "../src/input/settings/settings.ts";
import { settingsOf } from "../src/jobs/job.ts";
import { JOBS } from "../src/jobs/jobs.ts";

const read = (file) => readFileSync(file, "utf8");
const PAGES = [
  "README.md",
  ...readdirSync("docs")
    .filter((name) => name.endsWith(".md"))
    .map((name) => join("docs", name)),
];

test("every link and picture in the manual leads somewhere", () => {
  const anchorsIn = (file) =>
    [...read(file).matchAll(/^#+ (.*)/gm)].map(([, title]) => title.toLowerCase().replaceAll(" ", "-"));
  const broken = PAGES.flatMap((page) =>
    [...read(page).matchAll(/(?:\]\(|src=")([^)"#]*)(?:#([^)]*))?/g)].flatMap(([link, path, anchor]) => {
      const file = path ? join(dirname(page), path) : page;
      return existsSync(file) && (!anchor || anchorsIn(file).includes(anchor)) ? [] : [`${page}: ${link}`];
    }),
  );
  expect(broken).toEqual([]);
});

test("the manual lists every command, with flags that it has, and every setting", () => {
  const usages = [...read("docs/command-line.md").matchAll(/^ofm ([a-z-]+)(.*)/gm)];
  expect(usages.map(([, command]) => command)).toEqual(expect.arrayContaining(Object.keys(JOBS)));
  const script = `import { program } from "${pathToFileURL(join(process.env.OFM_NODE, "cli/program.js"))}";
    console.log(JSON.stringify(program.commands.map((command) => [command.name(), command.helpInformation()])));`;
  const helps = new Map(JSON.parse(execFileSync(process.execPath, ["--input-type=module", "-e", script])));
  for (const [, command, rest] of usages) {
    const help = helps.get(command);
    expect((rest.match(/--[a-z\d-]+/g) ?? []).filter((flag) => !help.includes(`${flag} `))).toEqual([]);
  }
  const rows = [...read("docs/inputs.md").matchAll(/^\| ([^|]*?) +\| (?:`--(.*?)`|No flag)/gm)];
  const flagOf = (key) =>
    Object.values(JOBS).some((job) => settingsOf(job).includes(key)) ? SETTINGS[key].flag : undefined;
  expect(rows.map(([, label, flag]) => [label, flag])).toEqual(
    SAVED_KEYS.map((key) => [SETTINGS[key].label, flagOf(key)]),
  );
});
