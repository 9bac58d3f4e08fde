// Times the built product beside its peers, in one run. Needs `cbc`, GNU `time` and Chromium.
// `npm run bench -- saa pane` runs only the named rows, and `npm run bench -- advice` the closed loop instead.
import { spawnSync } from "node:child_process";
import { rmSync } from "node:fs";
import { cpus } from "node:os";
import { ENGINE } from "./engine.js";
import { GROWTH } from "./growth.js";
import { folder } from "./measure.js";
import { WAITING } from "./waiting.js";

const ROWS = { ...WAITING, ...ENGINE, ...GROWTH };

async function timeRows(names) {
  const unknown = names.find((name) => !Object.hasOwn(ROWS, name));
  if (unknown) throw new Error(`There is no row "${unknown}". Choose from ${Object.keys(ROWS).join(", ")}.`);
  console.log(`${cpus().length} x ${cpus()[0].model}, Node ${process.version}\n`);
  console.log("| Work | Measured | Result | Target |\n|---|---|---|---|");
  for (const name of names) await ROWS[name]();
  console.log(`\nTook ${(performance.now() / 60_000).toFixed(1)} minutes.`);
}

const words = process.argv.slice(2);
try {
  if (words[0] === "advice")
    process.exitCode = spawnSync(process.execPath, ["bench/advice.js", ...words.slice(1)], { stdio: "inherit" }).status;
  else await timeRows(words.length > 0 ? words : Object.keys(ROWS));
} finally {
  rmSync(folder, { recursive: true });
}
