import { sum } from "d3-array";
import { asListed, type Corps } from "../../model/corps.ts";
import { namedInOrder, totalOf } from "../plan/decisions.ts";
import { YEAR, tabulate, type Table } from "../table.ts";
import { sourcesAsListed } from "./classes.ts";
import { figure } from "../words.ts";
import { ASK_HEADING, asksOf, countsOf, missionOf, showsAsks, yearName, type Planned } from "./planned.ts";

// Next year's hires.

function hiresOf(planned: Planned) {
  const { corps, scenarios } = planned.model;
  const { hires } = missionOf(planned);
  const [{ steady }] = scenarios;
  const asks = asksOf(planned);
  return corps.entries.map((entry, index) => ({
    ...entry,
    hires: hires[index],
    ask: asks[index],
    steady: steady.hires[index],
  }));
}

/** Nothing if all who are asked for arrive. */
export function askSentences(planned: Planned): string[] {
  if (!showsAsks(planned)) return [];
  const all = hiresOf(planned);
  const recruited = all.filter(({ ask }) => ask !== undefined);
  const asked = figure(sum(recruited, ({ ask }) => ask));
  const arriving = figure(sum(recruited, ({ hires }) => hires));
  const who = recruited.length < all.length ? `the ${arriving} hires who have no source` : arriving;
  return [
    `Ask recruiting for ${asked} to get ${who}, since it delivers ${figure(100 * planned.recruitingYield)}% of what is asked.`,
  ];
}

/** None unless every one of the entry points has a Current. */
function currentOf(entries: Corps["entries"]): number | undefined {
  const current = entries.map((entry) => entry.current);
  return current.every((count) => count !== undefined) ? totalOf(current) : undefined;
}

function steadyNote({ model: { corps, scenarios } }: Planned): string {
  const scenario = scenarios.length > 1 ? `, in "${scenarios[0].name}"` : "";
  const hasCurrent = corps.entries.some(({ current }) => current !== undefined);
  return `Long run is the number a year in the objective force${scenario}.${hasCurrent ? "" : " Current practice is not entered."}`;
}

export function entriesTable(planned: Planned): Table {
  const { corps } = planned.model;
  const format = countsOf(planned);
  const rows = hiresOf(planned);
  return tabulate(namedInOrder(corps, rows), {
    title: `Hires in ${yearName(planned, 1)}${corps.sources ? ", by entry point" : ""}`,
    note: steadyNote(planned),
    row: ({ aoc }) => ({ aoc }),
    columns: [
      { key: "aoc", heading: "AOC", total: "Total" },
      corps.sources !== undefined && { key: "source", heading: "Source" },
      { key: "grade", heading: "Grade" },
      { key: "year", heading: "Year of service", format: YEAR, detail: true },
      { key: "hires", heading: "Hire", format, total: totalOf(rows.map(({ hires }) => hires)) },
      showsAsks(planned) && { key: "ask", heading: ASK_HEADING, format, total: sum(rows, ({ ask }) => ask) },
      { key: "current", heading: "Current", format, total: currentOf(rows) },
      { key: "steady", heading: "Long run", format, total: totalOf(rows.map(({ steady }) => steady)) },
    ],
  });
}

/** A grid of AOC by source. A cell with no entry point is blank. */
function placementTable(planned: Planned): Table {
  const { corps } = planned.model;
  const all = hiresOf(planned);
  type Hires = typeof all;
  const column = (key: string, heading: string, of: (some: Hires) => number | undefined) => ({
    key,
    heading,
    format: countsOf(planned),
    value: ({ own }: { own: Hires }) => of(own),
    total: of(all),
  });
  const hired = (some: Hires) => (some.length > 0 ? totalOf(some.map(({ hires }) => hires)) : undefined);
  const bySource = [...sourcesAsListed(corps), { name: "No source", index: undefined }]
    .map(({ name, index }) =>
      column(`source.${index}`, name, (some) => hired(some.filter(({ source }) => source === index))),
    )
    .filter(({ total }) => total !== undefined);
  const rows = asListed(corps)
    .map((aoc) => ({ aoc: corps.specialties[aoc].code, own: all.filter((entry) => entry.aoc === aoc) }))
    .filter(({ own }) => own.length > 0);
  return tabulate(rows, {
    title: `Hires in ${yearName(planned, 1)}`,
    note: `Where to place the officers from each source. ${steadyNote(planned)}`,
    row: ({ aoc }) => ({ aoc }),
    columns: [
      { key: "aoc", heading: "AOC", total: "Total" },
      bySource,
      column("hires", "All hires", hired),
      showsAsks(planned) && column("ask", ASK_HEADING, (some) => sum(some, ({ ask }) => ask)),
      column("current", "Current", currentOf),
      column("steady", "Long run", (some) => totalOf(some.map(({ steady }) => steady))),
    ],
  });
}

export const hiresTable = (planned: Planned): Table =>
  planned.model.corps.sources ? placementTable(planned) : entriesTable(planned);
