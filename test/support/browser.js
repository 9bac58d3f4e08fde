import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";
import sirv from "sirv";
import { installExternal, officeFile } from "./excel/runtime.js";
import { LAZY_OPTIMISER } from "./wasm.js";

function installedBrowser() {
  const { PATH = "", PROGRAMFILES = "", LOCALAPPDATA = "", OFM_BROWSER } = process.env;
  const names = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "microsoft-edge"];
  const windows = [PROGRAMFILES, `${PROGRAMFILES} (x86)`, LOCALAPPDATA];
  return [
    OFM_BROWSER,
    ...PATH.split(delimiter).flatMap((folder) => names.map((name) => join(folder, name))),
    ...["Google Chrome", "Microsoft Edge", "Chromium"].map(
      (name) => `/Applications/${name}.app/Contents/MacOS/${name}`,
    ),
    ...windows.flatMap((root) => [
      join(root, "Google/Chrome/Application/chrome.exe"),
      join(root, "Microsoft/Edge/Application/msedge.exe"),
    ]),
    chromium.executablePath(),
  ].find((path) => path && existsSync(path));
}

/** An installed Chrome, Edge or Chromium, or else one that this installs. */
export function ensureBrowser() {
  const run = (command, ...words) => spawnSync(command, words, { stdio: "inherit" });
  if (!installedBrowser() && process.getuid?.() === 0 && existsSync("/usr/bin/apt-get")) {
    run("apt-get", "update", "-qq");
    run("apt-get", "install", "-y", "-qq", "--no-install-recommends", "chromium");
  }
  if (!installedBrowser()) run(process.execPath, "node_modules/playwright-core/cli.js", "install", "chromium");
  const path = installedBrowser();
  if (!path)
    throw new Error(
      "No Chrome, Edge or Chromium could be found or installed. Install one, or set OFM_BROWSER to its path.",
    );
  return path;
}

/** Chromium would draw an address bar for each new context, which costs more than the pane does. */
const UNSEEN = "WebUIOmniboxPopup,WebUIOmniboxAimPopup,WebUIOmniboxFullPopup,PreloadTopChromeWebUI,InitialWebUI";

export const launch = (flags = [`--js-flags=${LAZY_OPTIMISER}`]) =>
  chromium.launch({
    executablePath: ensureBrowser(),
    args: ["--disable-gpu", "--disable-quic", `--disable-features=${UNSEEN},SpareRendererForSitePerProcess`, ...flags],
  });

/** Serves a folder on loopback, under a sub-path if one is given. */
export async function serveFolder(folder, base = "") {
  const files = sirv(folder);
  const server = createServer((request, response) => {
    if (!request.url.startsWith(`${base}/`)) return response.writeHead(404).end();
    request.url = request.url.slice(base.length);
    return files(request, response);
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  return {
    url: `http://127.0.0.1:${server.address().port}${base}/`,
    close: () => server.close().closeAllConnections(),
  };
}

/**
 * Opens the pane at a task pane's width. With a `host` it runs on Microsoft's Office.js, whose CDN is answered from the
 * npm package. No request leaves loopback: any other is refused, and listed in `requests` with the rest.
 */
export async function openPane(
  browser,
  url,
  { host, api, officeBackground, colorScheme = "light", width = 320, height = 800, before } = {},
) {
  const context = await browser.newContext({ viewport: { width, height }, colorScheme, reducedMotion: "reduce" });
  const page = await context.newPage();
  page.setDefaultTimeout(60_000);
  const [requests, errors] = [[], []];
  page.on("pageerror", (error) => errors.push(error.message));
  page.on("console", (message) => /Content.Security.Policy/i.test(message.text()) && errors.push(message.text()));
  context.on("request", (request) => requests.push(request.url()));
  await context.route(
    ({ hostname }) => hostname !== "127.0.0.1",
    (route) => {
      const file = officeFile(route.request().url());
      return host && existsSync(file)
        ? route.fulfill({ contentType: "text/javascript", body: readFileSync(file) })
        : route.abort();
    },
  );
  if (host) {
    await page.exposeFunction("excelExecute", (request, flags) => host.execute(request, flags));
    await page.exposeFunction("excelFile", () => host.file && [...host.file]);
    await page.addInitScript(`(${installExternal})(${officeBackground}, ${JSON.stringify(api)})`);
    host.onChanged = (sheet) => page.evaluate((id) => window.excelChanged(id), sheet.id).catch(() => undefined);
  }
  await before?.(page);
  await page.goto(url);

  const button = (name) => page.getByRole("button", { name, exact: typeof name === "string" });
  const idle = () => page.getByRole("progressbar").waitFor({ state: "detached", timeout: 300_000 });
  const press = async (name) => {
    await idle();
    await button(name).click();
    await idle();
  };
  const tab = (name) => page.getByRole("tab", { name }).click();
  /** Opens a page of a tab, by its title. */
  const choose = async (tabName, title) => {
    await tab(tabName);
    const detail = page.locator("details:not([open]) > summary", { hasText: /^(Write more detail|The long run, and)/ });
    if (await detail.count()) await detail.click();
    const opener = page
      .locator("h2 > button")
      .filter({ has: page.getByText(new RegExp(`^${title.replace(/[()]/g, "\\$&")}( ·.*)?$`)) });
    if ((await opener.getAttribute("aria-expanded")) === "false") await opener.click();
  };
  /** Unfolds the last group of settings on the screen, which is that of the open page. */
  const settings = () =>
    page
      .locator("summary", { hasText: /^Settings$/ })
      .filter({ visible: true })
      .last()
      .click();
  const text = () => page.locator("body").innerText();
  const sees = (words) => page.getByText(words).filter({ visible: true }).first().waitFor();
  return { page, requests, errors, button, press, idle, tab, choose, settings, text, sees };
}
