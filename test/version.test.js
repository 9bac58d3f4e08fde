import { readFileSync } from "node:fs";
import { manifest } from "../scripts/manifest.js";
import { VERSION } from "../src/index.ts";

const versionIn = (file) => JSON.parse(readFileSync(file, "utf8")).version;

test("the library, the manifest and the lockfile have package.json's version", () => {
  const version = versionIn("package.json");
  expect([VERSION, versionIn("package-lock.json")]).toEqual([version, version]);
  expect(manifest()).toContain(`<Version>${version}.0</Version>`);
});

test.each(["1.2.0-beta.1", "1.2.0+7", "1.2.100000"])(
  "there is no manifest for %s, which Office would refuse",
  (version) => expect(() => manifest({ version })).toThrow(`Office cannot take the version ${version}.`),
);
