// Builds the static files and the matching manifest for one hosting address and one cloud.
import { Command, InvalidArgumentError, Option } from "commander";
import { writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { promisify } from "node:util";
import webpack from "webpack";
import configure, { OFFICE_JS } from "../webpack.config.js";
import { manifest } from "./manifest.js";

function hostingUrl(text) {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url?.protocol !== "https:" || url.search || url.hash || url.username) {
    throw new InvalidArgumentError("Give an https:// address with no query, such as https://apps.example.mil/ofm.");
  }
  return url.href.replace(/\/?$/, "/");
}

const { url, cloud, out } = new Command("npm run build:site --")
  .requiredOption("--url <url>", "where the files will be hosted", hostingUrl)
  .addOption(
    new Option("--cloud <cloud>", "whose copy of Office.js to load").choices(Object.keys(OFFICE_JS)).default("public"),
  )
  .option("--out <folder>", "where to write them", "site")
  .parse()
  .opts();

const folder = resolve(out);
const stats = await promisify(webpack)(await configure({ cloud, out: folder }));
if (stats.hasErrors()) throw new Error(stats.toString("errors-only"));
writeFileSync(join(folder, "manifest.xml"), manifest({ url }));
console.log(`Copy ${folder} to ${url}, then deploy its manifest.xml.`);
