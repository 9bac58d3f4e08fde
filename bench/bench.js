// Times the built product beside its peers, in one run. Needs `cbc`, GNU `time` and Chromium.
// `npm run bench -- saa pane` runs only the named rows.
import { rmSync } from "node:fs";
import { cpus } from "node:os";
import { ENGINE } from "./engine.js";
import { GROWTH } from "./growth.js";
import { folder } from "./measure.js";
import { WAITING } from "./waiting.js";

const ROWS = { ...WAITING, ...ENGINE, ...GROWTH };
const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(ROWS);

try {
  const unknown = names.find((name) => !Object.hasOwn(ROWS, name));
  if (unknown) throw new Error(`There is no row "${unknown}". Choose from ${Object.keys(ROWS).join(", ")}.`);
  console.log(`${cpus().length} x ${cpus()[0].model}, Node ${process.version}\n`);
  console.log("| Work | Measured | Result | Target |\n|---|---|---|---|");
  for (const name of names) await ROWS[name]();
  console.log(`\nTook ${(performance.now() / 60_000).toFixed(1)} minutes.`);
} finally {
  rmSync(folder, { recursive: true });
}
