import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { SAVED_KEYS, SETTINGS } from "../src/input/settings/settings.ts";
import { settingsOf } from "../src/jobs/job.ts";
import { JOBS } from "../src/jobs/jobs.ts";

const read = (file) => readFileSync(file, "utf8");
const filesIn = (folder, ending) =>
  readdirSync(folder, { recursive: true })
    .filter((name) => ending.test(name))
    .map((name) => join(folder, name));
const PAGES = [...readdirSync(".").filter((name) => name.endsWith(".md")), ...filesIn("docs", /\.md$/)];

const LINKS = PAGES.flatMap((page) =>
  Array.from(read(page).matchAll(/(?:\]\(|src=")(?!https:)([^)"#]*)(?:#([^)]*))?/g), ([text, path, anchor]) => ({
    where: `${page}: ${text}`,
    file: path ? join(dirname(page), path) : page,
    anchor,
  })),
);

/** As GitHub makes them from the headings. */
const anchorsIn = (file) =>
  Array.from(read(file).matchAll(/^#+ (.*)/gm), ([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );

test("every link and picture in the manual leads somewhere", () => {
  const broken = LINKS.filter(({ file, anchor }) => !existsSync(file) || (anchor && !anchorsIn(file).includes(anchor)));
  expect(broken.map(({ where }) => where)).toEqual([]);
});

test("every page and picture has a link to it", () => {
  const linked = LINKS.map(({ file }) => file);
  expect(filesIn("docs", /\.(md|png)$/).filter((file) => !linked.includes(file))).toEqual([]);
});

test("the pages that the code names are there", () => {
  const code = ["src", "bench", "scripts"].flatMap((folder) => filesIn(folder, /\.(tsx?|js|sh)$/));
  const named = code.flatMap((file) => read(file).match(/docs\/[\w/-]+\.md/g) ?? []);
  expect(named).toContain("docs/mathematics.md");
  expect(named.filter((page) => !existsSync(page))).toEqual([]);
});

test("the words that the guide gives in bold are on the screen", () => {
  const source = filesIn("src", /\.tsx?$/)
    .map(read)
    .join("\n");
  const labels = filesIn("docs/guide", /\.md$/).flatMap((page) =>
    Array.from(read(page).matchAll(/\*\*([^*]+)\*\*/g), ([, label]) => label.replace(/\s+/g, " ")),
  );
  expect(labels).toContain("Insert the example");
  expect(labels.filter((label) => !source.includes(label))).toEqual([]);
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
