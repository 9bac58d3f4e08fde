// The corps and the worlds that advice is followed in. Every number here is invented, but for the paper's corps.
import { body } from "../../test/support/corps.js";
import { withZones } from "../../test/support/invent.js";
import { readTables } from "../../test/support/tables.js";

const example = readTables("specialist-corps");
const unlimited = Object.fromEntries(Object.entries(example).filter(([name]) => name !== "Limits"));

const isWithin = (year, first, last) => year >= first && year <= last;
const uneven = ({ year }) => (isWithin(year, 6, 9) ? 0.7 : isWithin(year, 13, 16) ? 1.3 : 1);

/** The table with every uncertain loss rate scaled to what the world has shown so far. */
function withLossesSeen(tables, { losses: { seen, predicted } }) {
  const factor = predicted > 0 ? Math.round((100 * seen) / predicted) / 100 : 1;
  const scaled = (rate) => (typeof rate === "number" && rate > 0 ? Math.max(0.01, 1 - (1 - rate) * factor) : rate);
  return {
    ...tables,
    Continuation: [tables.Continuation[0], ...body(tables.Continuation).map((row) => row.map(scaled))],
  };
}

/** A cut of 15% over three years. */
function withCutAhead(tables, { year }) {
  const [headings, ...rows] = tables.Authorizations;
  const positionsIn = (when) =>
    rows.map(([aoc, ...counts]) => [aoc, ...counts.map((count) => Math.round(count * (1 - 0.05 * Math.min(3, when))))]);
  const later = [1, 2, 3].flatMap((ahead) => positionsIn(year + ahead).map((row) => [ahead, ...row]));
  return {
    ...tables,
    Authorizations: [headings, ...positionsIn(year)],
    ...(year < 3 && { "Future Authorizations": [["Plan year", ...headings], ...later] }),
  };
}

/**
 * `worlds` is how many are simulated. `scale` makes the objective force uneven, `truth` is what only the world knows, and
 * `revised` gives the tables as a planner has them in a later year.
 */
export const CASES = {
  steady: { title: "Starts at the objective force", tables: example, worlds: 20, atMost: 0.85, colonelsWithin: 2.5 },
  uneven: { title: "Thin and fat year groups", tables: example, worlds: 20, atMost: 0.85, scale: uneven },
  recruiting: {
    title: "Recruiting delivers 85%",
    tables: example,
    worlds: 20,
    atMost: 0.85,
    truth: { recruiting: { mean: 0.85, sd: 0.06 } },
  },
  losses: {
    title: "Losses are 15% above the table",
    tables: example,
    worlds: 20,
    atMost: 0.85,
    truth: { lossFactor: 1.15 },
    revised: withLossesSeen,
  },
  drawdown: { title: "A cut of 15% in three years", tables: unlimited, worlds: 20, atMost: 1, revised: withCutAhead },
  zones: { title: "Promotion zones", tables: withZones(example), worlds: 20, atMost: 1 },
  medical: { title: "The Medical Corps", tables: readTables("medical-corps"), worlds: 10, atMost: 1 },
  large: { title: "41 AOCs", tables: readTables("invented-41"), worlds: 8, atMost: 1 },
};
