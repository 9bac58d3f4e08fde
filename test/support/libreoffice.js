import { execFileSync } from "node:child_process";
import { basename, join } from "node:path";
import { pathToFileURL } from "node:url";
import { scratch } from "./tables.js";

const profile = pathToFileURL(scratch()).href;

export function convert(file, format) {
  const folder = scratch();
  execFileSync(
    "soffice",
    [`-env:UserInstallation=${profile}`, "--headless", "--convert-to", format, "--outdir", folder, file],
    { stdio: "pipe" },
  );
  return join(folder, basename(file).replace(/\w+$/, format));
}

const ENTITIES = { lt: "<", gt: ">", amp: "&", quot: '"', apos: "'" };

/** For each page of a PDF, its words and where they stand, in points from the top left. */
export function wordsByPage(pdf) {
  const xml = execFileSync("pdftotext", ["-bbox", pdf, "-"], { encoding: "utf8", maxBuffer: 2 ** 28 });
  const word = /<word xMin="(.*?)" yMin="(.*?)" xMax="(.*?)" yMax="(.*?)">(.*?)<\/word>/g;
  return xml
    .split("<page ")
    .slice(1)
    .map((page) =>
      Array.from(page.matchAll(word), ([, left, top, right, bottom, text]) => ({
        text: text.replace(/&(\w+);/g, (_, name) => ENTITIES[name]).normalize("NFKC"),
        left: Number(left),
        top: Number(top),
        right: Number(right),
        bottom: Number(bottom),
      })),
    );
}
