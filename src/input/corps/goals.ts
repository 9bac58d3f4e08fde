import { WHOLE_CORPS, type Corps, type DatedLimit } from "../../model/corps.ts";
import { BANDS, GOALS, type Goal } from "../../model/grades.ts";
import { FISCAL_YEAR, UNDATED, inForce, type Calendar } from "../ahead/calendar.ts";
import { ALL, withDefaults, type Codes } from "../cells/codes.ts";
import { headerOf } from "../cells/header.ts";
import { dataRows } from "../cells/rows.ts";
import { Duplicates } from "../cells/row.ts";
import type { View } from "../cells/view.ts";
import { codeKey, parseBand, textOf } from "../cells/words.ts";

/** In place of an AOC while the rows are read. It sorts after them all. */
const CORPS = Number.MAX_SAFE_INTEGER;

/** A row whose fiscal year has begun is one of today's limits, in place of any earlier one. */
export function readLimits(
  view: View | undefined,
  codes: Codes,
  calendar: Calendar,
): Pick<Corps, "limits" | "datedLimits"> {
  const duplicates = new Duplicates();
  const meansCorps = (text: string) => codeKey(text) === codeKey(WHOLE_CORPS) && !codes.knows(text);
  const layout = calendar.layoutOf(view, {
    required: ["AOC", "Grade"],
    optional: ["Min", "Max"],
    seldom: [FISCAL_YEAR],
  });
  const rows = codes.rowsOf(view, [layout], { knows: (text) => codes.startsRow(text) || meansCorps(text) });
  if (view && rows.length > 0) calendar.keep(view, rows[0].header, rows);
  const read = rows.flatMap((row) => {
    const aoc = meansCorps(textOf(row.value("AOC"))) ? CORPS : codes.readOrAll(row);
    if (aoc === CORPS) row.about.push(WHOLE_CORPS);
    const band = row.band("Grade", BANDS);
    const bounds = row.bounds((key) => row.count(key, key === "Min" ? 0 : Infinity), Infinity);
    const planYear = calendar.isDated(row) ? calendar.planYearOf(row) : UNDATED;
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
  const byPlace = (a: (typeof all)[number], b: typeof a) =>
    a.aoc - b.aoc || BANDS.indexOf(a.band) - BANDS.indexOf(b.band);
  all.sort((a, b) => a.planYear - b.planYear || byPlace(a, b));
  const asLimit = ({ aoc, ...limit }: (typeof all)[number]): DatedLimit => (aoc === CORPS ? limit : { aoc, ...limit });
  const today = inForce(all, ({ aoc, band }) => `${aoc} ${band}`).sort(byPlace);
  const dated = all.filter(({ planYear }) => planYear > 0);
  return {
    limits: today.map(asLimit).map(({ planYear, ...limit }) => limit),
    datedLimits: dated.length > 0 ? dated.map(asLimit) : undefined,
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
