import { readFileSync } from "node:fs";
import { launch, openPane, serveFolder } from "./browser.js";
import { unpacked } from "./package.js";

/**
 * For a test file: returns a function that opens the built pane on a host. Each test then also checks that the page threw
 * nothing, kept to its content security policy, asked nothing of other origins but Office.js, and used only what the host models.
 */
export function usePane() {
  let browser, site;
  let panes = [];
  beforeAll(async () => ([browser, site] = await Promise.all([launch(), serveFolder("dist/web")])));
  afterAll(async () => {
    await browser.close();
    site.close();
  });
  afterEach(async () => {
    const opened = panes;
    panes = [];
    for (const { page } of opened) await page.context().close();
    for (const { errors, requests, host } of opened) {
      const foreign = requests.filter(
        (url) => !/^(blob:)?http:\/\/127\.0\.0\.1:|^https:\/\/appsforoffice\.[\w.]+\/.*hosted\//.test(url),
      );
      expect({ errors, foreign, unknown: host?.unknown ?? [] }).toEqual({ errors: [], foreign: [], unknown: [] });
    }
  });
  return async (host, { url = `${site.url}taskpane.html`, ...options } = {}) => {
    const pane = { host, ...(await openPane(browser, url, { host, ...options })) };
    panes.push(pane);
    if (!options.before) await pane.page.getByRole("heading", { name: "Objective Force" }).waitFor();
    return pane;
  };
}

/** The file that pressing a button saves. */
export async function downloaded({ page, press }, button) {
  const [download] = await Promise.all([page.waitForEvent("download"), press(button)]);
  return readFileSync(await download.path());
}

export const slidesIn = (bytes) =>
  Object.entries(unpacked(bytes)).flatMap(([path, xml]) => (/slides\/slide\d+\.xml$/.test(path) ? xml : []));
