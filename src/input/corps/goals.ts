import { WHOLE_CORPS, type Corps, type DatedLimit } from "../../model/corps.ts";
import { BANDS, GOALS, type Goal } from "../../model/grades.ts";
import { ALL, withDefaults, type Codes } from "../cells/codes.ts";
import { headerOf } from "../cells/header.ts";
import { dataRows } from "../cells/rows.ts";
import { Duplicates } from "../cells/row.ts";
import type { View } from "../cells/view.ts";
import { codeKey, parseBand, textOf } from "../cells/words.ts";

/** In place of an AOC while the rows are read. It sorts after them all. */
const CORPS = Number.MAX_SAFE_INTEGER;

export function readLimits(view: View | undefined, codes: Codes): Pick<Corps, "limits" | "datedLimits"> {
  const duplicates = new Duplicates();
  const meansCorps = (text: string) => codeKey(text) === codeKey(WHOLE_CORPS) && !codes.knows(text);
  const layout = { required: ["AOC", "Grade"], optional: ["Min", "Max"], seldom: ["Plan year"] };
  const rows = codes.rowsOf(view, [layout], { knows: (text) => codes.startsRow(text) || meansCorps(text) });
  const read = rows.flatMap((row) => {
    const aoc = meansCorps(textOf(row.value("AOC"))) ? CORPS : codes.readOrAll(row);
    if (aoc === CORPS) row.about.push(WHOLE_CORPS);
    const band = row.band("Grade", BANDS);
    const bounds = row.bounds((key) => row.count(key, key === "Min" ? 0 : Infinity), Infinity);
    const planYear = row.isBlank("Plan year") ? 0 : row.planYear();
    if (aoc === ALL)
      row.view.warn(
        "is All, so the limit holds for each AOC that has none of its own, and not for their sum. If that is not meant, remove it, or enter Corps to limit the sum.",
        row.cell("AOC"),
      );
    if (aoc === undefined || band === undefined || planYear === undefined) return [];
    return duplicates.found(row, ["AOC", "Grade"], [aoc, band, planYear])
      ? []
      : [[{ aoc, band, ...bounds, planYear }, row] as const];
  });
  const all = withDefaults(read, codes, ({ band, planYear }) => `${band} ${planYear}`);
  all.sort((a, b) => a.planYear - b.planYear || a.aoc - b.aoc || BANDS.indexOf(a.band) - BANDS.indexOf(b.band));
  const limits = all.map(({ aoc, ...limit }): DatedLimit => (aoc === CORPS ? limit : { aoc, ...limit }));
  const dated = limits.filter(({ planYear }) => planYear > 0);
  return {
    limits: limits.flatMap(({ planYear, ...limit }) => (planYear === 0 ? limit : [])),
    datedLimits: dated.length > 0 ? dated : undefined,
  };
}

export function readWeights(view: View | undefined): Corps["weights"] {
  const weights = { Total: 1, COL: 1, LTC: 1, MAJ: 1, Company: 1 };
  const header = view && headerOf(view, [{ required: ["Goal", "Weight"] }]);
  if (!header) return weights;
  const duplicates = new Duplicates();
  const rows = dataRows(view, header, { subject: "Goal", knows: (text) => parseBand(text) !== undefined });
  for (const row of rows) {
    const goal = row.band("Goal", GOALS) as Goal | undefined;
    const weight = row.weight("Weight");
    if (goal && !duplicates.found(row, ["Goal"], [goal])) weights[goal] = weight ?? 1;
  }
  if (GOALS.every((goal) => weights[goal] === 0)) {
    rows[0].refuse("Weight", "Every weight is 0, so any plan would do. Give at least one goal a weight above 0.");
  }
  return weights;
}
