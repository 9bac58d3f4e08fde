import { mkdirSync, readFileSync } from "node:fs";

const AXE = readFileSync("node_modules/axe-core/axe.min.js", "utf8");

/** Set to a folder to keep a picture of every view. */
const SCREENSHOTS = process.env.OFM_SCREENSHOTS;

/** The only rules that a theme bears on. */
export const COLOR_RULES = ["color-contrast", "link-in-text-block"];

/** Checks a view with axe, and that it and each of its tables fit the window. */
export async function inspect(page, view, runOnly) {
  if (!(await page.evaluate(() => "axe" in window))) await page.evaluate(AXE);
  const found = await page.evaluate(async (only) => {
    let changed, violations;
    const observer = new MutationObserver(() => (changed = true));
    observer.observe(document.getElementById("root") ?? document.body, {
      subtree: true,
      childList: true,
      attributes: true,
    });
    // If the view changes meanwhile, axe can catch a colour half way through its fade.
    do {
      changed = false;
      const fades = document.getAnimations().filter(({ effect }) => effect.getTiming().iterations === 1);
      await Promise.allSettled(fades.map(({ finished }) => finished));
      ({ violations } = await window.axe.run({ resultTypes: ["violations"], ...(only && { runOnly: only }) }));
    } while (changed && violations.length > 0);
    observer.disconnect();
    return {
      violations: violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`),
      overflow: document.documentElement.scrollWidth - window.innerWidth,
      tooWide: [...document.querySelectorAll("table")]
        .filter((table) => table.offsetWidth > table.parentElement.clientWidth + 1)
        .map((table) => table.ariaLabel),
    };
  }, runOnly);
  expect({ view, ...found }).toEqual({ view, violations: [], overflow: 0, tooWide: [] });
  if (!SCREENSHOTS) return;
  mkdirSync(SCREENSHOTS, { recursive: true });
  await page.evaluate(() => scrollTo(0, 0));
  await page.screenshot({ path: `${SCREENSHOTS}/${view}.png`, fullPage: true });
}
