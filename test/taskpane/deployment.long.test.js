import { parse } from "acorn";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { serveFolder } from "../support/browser.js";
import { CLI, exampleBytes, rowIn, scratchFile, sheetsIn } from "../support/engine.js";
import { ExcelHost } from "../support/excel/host.js";
import { usePane } from "../support/pane.js";
import { scratch } from "../support/tables.js";

const open = usePane();

test("a site built for DoD under a sub-path has a manifest that resolves, hashed files and notices, and runs", async () => {
  const [folder, hosted] = [scratch(), "https://apps.example.mil/tools/ofm/"];
  execFileSync(process.execPath, ["scripts/site.js", "--url", hosted.slice(0, -1), "--cloud", "dod", "--out", folder]);
  const manifest = readFileSync(join(folder, "manifest.xml"), "utf8");
  const all = (pattern) => [...manifest.matchAll(pattern)].map(([, found]) => found);
  expect(all(/ id="([^"]+)" DefaultValue/g).sort()).toEqual([...new Set(all(/resid="([^"]+)"/g))].sort());
  const urls = all(/DefaultValue="(http[^"]+)"/g);
  expect(urls).toHaveLength(8);
  expect(urls.filter((url) => !url.startsWith(hosted) || !existsSync(join(folder, url.slice(hosted.length))))).toEqual(
    [],
  );
  expect(readdirSync(folder).filter((name) => /\.(js|wasm)$/.test(name) && !/\.[\da-f]{20}\./.test(name))).toEqual([]);
  expect(readFileSync(join(folder, "THIRD-PARTY-NOTICES.txt"), "utf8")).toMatch(
    /@fluentui\/react-button[^]*fflate \d[^]*highs \d[^]*Permission is hereby granted/,
  );

  const site = await serveFolder(folder, "/tools/ofm");
  const { press, sees, requests } = await open(new ExcelHost(), { url: `${site.url}taskpane.html` });
  await press("Insert the example");
  await press("Plan");
  await sees("128 a year of the long run");
  site.close();
  expect(new Set(requests.map((url) => new URL(url).hostname))).toEqual(
    new Set(["127.0.0.1", "appsforoffice.dod.cdn.office.net"]),
  );
});

test("the first screen is under 300 KB gzipped, without the solver", async () => {
  // The page notes its own files as the screen appears, since more are fetched while the user reads.
  const note = () =>
    new MutationObserver(() => {
      if (document.body?.textContent.includes("Insert the example"))
        window.firstFiles ??= performance.getEntries().flatMap(({ name }) => (name.startsWith("http") ? name : []));
    }).observe(document, { childList: true, subtree: true });
  const { page, sees } = await open(new ExcelHost(), { before: (each) => each.addInitScript(note) });
  await sees("Insert the example");
  const files = (await page.evaluate(() => window.firstFiles))
    .map((url) => new URL(url))
    .filter(({ hostname }) => hostname === "127.0.0.1")
    .map(({ pathname }) => pathname);
  expect(files.reduce((total, file) => total + gzipSync(readFileSync(join("dist/web", file))).length, 0)).toBeLessThan(
    300_000,
  );
  expect(files).toEqual(expect.arrayContaining(["/taskpane.html", expect.stringMatching(/^\/taskpane\..*js$/)]));
  expect(files.filter((file) => /wasm|worker/.test(file))).toEqual([]);
});

test("the content security policy stops the page from reaching another origin", async () => {
  const other = await serveFolder("assets");
  const { page, errors } = await open(new ExcelHost());
  const outcome = await page.evaluate(
    (url) =>
      fetch(url, { mode: "no-cors" }).then(
        () => "reached",
        () => "refused",
      ),
    `${other.url}icon-16.png`,
  );
  other.close();
  expect([outcome, errors.splice(0).length > 0]).toEqual(["refused", true]);
});

test("a host with no WebAssembly gets a plain explanation", async () => {
  const { sees, text } = await open(new ExcelHost(), {
    before: (page) => page.addInitScript("delete window.WebAssembly"),
  });
  await sees("Objective Force cannot run here");
  expect(await text()).toMatch(/Internet Explorer.*\/index\.html$/);
});

test("Office.js may open a frame on its own origin, and nothing else may", async () => {
  const { page, errors, requests } = await open(new ExcelHost());
  const frame = (src) =>
    page.evaluate(
      (url) =>
        new Promise((onload) =>
          document.body.append(Object.assign(document.createElement("iframe"), { src: url, onload: () => onload() })),
        ),
      src,
    );
  const check = "https://appsforoffice.microsoft.com/lib/1/hosted/AgaveErrorUX/index.html";
  await page.route(check, (route) => route.fulfill({ contentType: "text/html", body: "" }));
  await frame(check);
  expect([requests.includes(check), errors]).toEqual([true, []]);
  await frame(new URL("index.html", page.url()).href);
  expect(errors.splice(0).join()).toMatch(/frame-src/);
});

test.each([
  ["wholly", /office\.js$/, "could not be loaded"],
  ["partly", /excel-win32/, "loaded only in part"],
])("inside Excel with Office.js %s blocked, the pane says so and offers no file", async (_, file, cause) => {
  const block = async (page) => {
    await page.clock.install();
    await page.route(file, (route) => route.abort());
  };
  const { page, text, sees, button } = await open(new ExcelHost(), { before: block });
  await page.clock.runFor(11_000);
  await sees("The pane cannot reach this workbook");
  expect(await text()).toMatch(new RegExp(`${cause} from https://appsforoffice.microsoft.com.*administrator`));
  expect(await button(/Open a workbook|Insert/).count()).toBe(0);
  await page.unroute(file);
  await button("Reload").click();
  await sees("Use tables in this workbook");
});

test("every script parses in the WebKit of Safari 15", () => {
  const scripts = readdirSync("dist/web").filter((name) => name.endsWith(".js"));
  const patterns = [];
  const onToken = ({ type, value }) => type.label === "regexp" && patterns.push(value.pattern);
  for (const name of scripts) parse(readFileSync(join("dist/web", name), "utf8"), { ecmaVersion: 2020, onToken });
  expect([patterns.length > 100, patterns.filter((pattern) => /\(\?<[=!]/.test(pattern))]).toEqual([true, []]);
});

describe("ofm serve", () => {
  let server, url;
  beforeAll(async () => {
    server = spawn(process.execPath, [CLI, "serve", "--port", "0"]);
    [url] = /http:\/\/127\.0\.0\.1:\d+\//.exec(await once(server.stdout, "data"));
  });
  afterAll(() => server.kill());

  test.each(["", "taskpane.html"])(
    "at /%s, with Office.js out of reach, a workbook is opened, solved and downloaded",
    async (path) => {
      const [input, output] = [scratchFile("FY27.xlsx", await exampleBytes()), scratchFile("out.xlsx")];
      const { page, press, choose, sees, button, idle } = await open(undefined, { url: url + path });
      await idle();
      expect(await page.getByText("This is the browser version").count()).toBe(path ? 1 : 0);
      await page.locator("input[type=file]").setInputFiles(scratchFile("old.xlsx", "not a workbook"));
      await sees("is not an Excel workbook");
      await page.locator("input[type=file]").setInputFiles(input);
      await sees("FY27.xlsx");
      await press("Plan");
      await choose("Plan", "Year groups");
      await press("Run");
      const [download] = await Promise.all([page.waitForEvent("download"), button("Download").click()]);
      await download.saveAs(output);
      expect(download.suggestedFilename()).toBe("FY27 solved.xlsx");
      const sheets = sheetsIn(output);
      expect(sheets).toMatchObject({ ...sheetsIn(input), "OFM Year Groups": expect.any(Array) });
      expect(rowIn(sheets["OFM Hires"], "Total")[3]).toBe(128);
    },
  );
});
