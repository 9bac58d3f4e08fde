import { readFileSync } from "node:fs";

const DEVELOPMENT = "https://localhost:3000/";

const read = (path) => readFileSync(new URL(`../${path}`, import.meta.url), "utf8");

/**
 * Office takes up to four numbers of up to five digits each, and an update must have a higher version. So 1.2.0-beta
 * is refused and not cut short, or 1.2.0 could not replace it.
 */
function officeVersion(version) {
  if (/^\d{1,5}\.\d{1,5}\.\d{1,5}$/.test(version)) return `${version}.0`;
  throw new Error(`Office cannot take the version ${version}. Give package.json three plain numbers, such as 1.2.0.`);
}

/** The add-in's manifest, for files that are hosted at `url`. */
export const manifest = ({ url = DEVELOPMENT, version = JSON.parse(read("package.json")).version } = {}) =>
  read("src/manifest.xml")
    .replace("{version}", officeVersion(version))
    .replaceAll(DEVELOPMENT, () => url.replaceAll("&", "&amp;"));
