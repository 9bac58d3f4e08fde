// The three corps that the Plan tab is tried on, and what a user does there.
import { starterSheets } from "../../src/jobs/start/starters.ts";
import { jsonOf, medical, valuesOf } from "./engine.js";
import { inventHistory, inventoryTable, unevenForce } from "./invent.js";
import { sourcedRosters } from "./sourced-rosters.js";
import { readTables } from "./tables.js";

const starter = async (name) =>
  Object.fromEntries((await starterSheets(name)).map((sheet) => [sheet.name, valuesOf(sheet)]));

async function large() {
  const tables = readTables("invented-41");
  const { inventory } = await jsonOf("solve", tables);
  return { ...tables, "Actual Inventory": inventoryTable(unevenForce(inventory, 1)) };
}

/** Each corps' input sheets, with officers on hand. */
export const INPUTS = { example: () => starter("specialist"), medical: () => starter("medical"), large };

/** The rosters but for the last, and the last as a sheet of its own. */
function splitRosters(Authorizations, rows, top = 1) {
  const [last] = rows.at(-1);
  return {
    extracts: { Authorizations, "Roster History": rows.filter(([date]) => date !== last) },
    nextRoster: [rows[top - 1], ...rows.filter(([date]) => date === last)],
  };
}

/** Each corps' raw extracts, and the roster that arrives a year later. */
export const EXTRACTS = {
  async example() {
    const [document, rosters] = Object.values(await starter("extracts"));
    return splitRosters(document, rosters, 3);
  },
  medical: () => splitRosters(medical().Authorizations, sourcedRosters(medical(), { seed: 1, steps: 5 })),
  large() {
    const tables = readTables("invented-41");
    return splitRosters(tables.Authorizations, inventHistory(tables, { seed: 1, hires: 12, years: 5 }));
  },
};

/** Types over a number of the mission, and waits for the new plan. */
export async function overrule({ page, idle, button }, label, count) {
  await page.getByLabel(label, { exact: true }).fill(String(count));
  await page.keyboard.press("Enter");
  await page.getByRole("progressbar").waitFor();
  await idle();
  await button(`Take back ${label}`).waitFor();
}

/** The numbers in the mission's grids, by their labels. */
export const missionOn = ({ page }) =>
  page
    .locator("input[inputmode=numeric][aria-label]")
    .evaluateAll((fields) => Object.fromEntries(fields.map(({ ariaLabel, value }) => [ariaLabel, Number(value)])));

export const resultSheets = (host) => host.sheets.map(({ name }) => name).filter((name) => name.startsWith("OFM "));
