import { transformFileSync } from "@swc/core";
import { copyFileSync, existsSync, mkdirSync, readdirSync, statSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { scratch } from "./tables.js";

const changedAt = (file) => statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0;

/** Tests that start `ofm` or a worker run the build. If the source is newer, they run it with its types stripped. */
function nodeFolder() {
  const sources = readdirSync("src", { recursive: true }).filter((file) => /(?<!\.d)\.ts$/.test(file));
  const built = changedAt("dist/node/cli/main.js");
  if (sources.every((file) => changedAt(join("src", file)) < built)) return resolve("dist/node");
  const root = scratch();
  copyFileSync("package.json", join(root, "package.json"));
  symlinkSync(resolve("node_modules"), join(root, "node_modules"), "junction");
  if (existsSync("dist/web")) symlinkSync(resolve("dist/web"), join(root, "web"), "junction");
  for (const file of sources) {
    const { code } = transformFileSync(join("src", file), {
      jsc: { target: "es2022", experimental: { keepImportAttributes: true } },
    });
    const to = join(root, "node", file.replace(/ts$/, "js"));
    mkdirSync(dirname(to), { recursive: true });
    writeFileSync(to, code.replace(/("\.\.?\/[^"]*)\.ts"/g, '$1.js"'));
  }
  return join(root, "node");
}

export default function setup() {
  // The tests make much short-lived garbage, which the default young generation is too small for.
  process.env.NODE_OPTIONS = `${process.env.NODE_OPTIONS ?? ""} --max-semi-space-size=64`;
  process.env.OFM_SCRATCH = scratch();
  process.env.OFM_NODE = nodeFolder();
}
