import { mkdirSync, mkdtempSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import Papa from "papaparse";

/** A corps from test/data as tables: sheet name to rows, with numbers as numbers and blanks as undefined. */
export function readTables(name) {
  const folder = join("test/data", name);
  return Object.fromEntries(
    readdirSync(folder).map((file) => {
      const { data } = Papa.parse(readFileSync(join(folder, file), "utf8"), {
        dynamicTyping: true,
        skipEmptyLines: true,
      });
      return [file.replace(".csv", ""), data.map((row) => row.map((value) => value ?? undefined))];
    }),
  );
}

export const gridsOf = (tables) => Object.entries(tables).map(([sheet, rows]) => ({ sheet, rows }));

export const outlineOf = (tables) => ({
  sheets: Object.keys(tables).map((name) => ({ name, ours: false, protected: false })),
  names: [],
  structureProtected: false,
});

export const scratch = () => mkdtempSync(join(process.env.OFM_SCRATCH ?? tmpdir(), "ofm-"));

export function writeFolder(tables, folder = scratch()) {
  mkdirSync(folder, { recursive: true });
  for (const [sheet, rows] of Object.entries(tables)) writeFileSync(join(folder, `${sheet}.csv`), Papa.unparse(rows));
  return folder;
}
