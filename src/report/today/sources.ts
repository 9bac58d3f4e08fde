import { group, sum } from "d3-array";
import type { RateEstimate, Rates } from "../../analysis/rates/rates.ts";
import { inListedOrder, named, sourcePlaceOf, yearsOfService } from "../../model/corps.ts";
import type { Corps, NamedPlace, SourcePlace } from "../../model/corps.ts";
import { GRADES } from "../../model/grades.ts";
import { listed } from "../../model/listed.ts";
import type { Charted } from "../chart.ts";
import { PERCENT, WHOLE, YEAR, tabulate, type Table } from "../table.ts";
import { counted } from "../words.ts";

// What the rosters show of each source.

/** How the rosters' sources are used, where that is not simply as Sources lists them. */
export type SourcesUse = "new" | "once drafted" | "not read" | "sheet taken" | "not in the rosters";

export function sourcesSentence(use: SourcesUse, typed: Corps): string {
  const notRead = "The rosters have a column of sources, which is not read. To estimate rates by source,";
  const addSheet = "add a sheet named Sources with the headings Source, Credit, Lead years and Yield, and no rows.";
  const again = typed.entries.length > 0 ? " It replaces Accessions with entry points by source." : "";
  return {
    new: `Sources has no rows, so the sources and their credit are taken from the rosters. Drafting the inputs fills it in.${again}`,
    "once drafted":
      "The rosters have a column of sources. These rates leave it out, but the draft adds a Sources sheet, and gives rates and entry points by source. For a draft without sources, list that column as Not read on a Column Headings sheet.",
    "not read": `${notRead} ${addSheet}`,
    "sheet taken": `${notRead} rename your own Sources sheet, and ${addSheet}`,
    "not in the rosters":
      "The rosters give no sources, so these rates are each AOC's, over all its sources. On adoption a source's own rows in Continuation are kept, and still come before the AOC's. Actual Inventory loses its sources, and sources that share an entry point share its hires as their Current does now. To estimate each source's rates, add a Source column to the rosters.",
  }[use];
}

export const sourceColumn = (shown: boolean) => shown && ({ key: "source", heading: "Source" } as const);

/** "61H HPSP CPT", or "OT CPT" for officers with no source. */
export const whoIn = ({ aoc, source, grade }: NamedPlace): string => [aoc, source, grade].filter(Boolean).join(" ");

const sourcesAsListed = ({ sources = [] }: Corps) =>
  sources.map(({ name, position }, source) => ({ name, position, source })).sort((a, b) => a.position - b.position);

/** The estimates' mean, weighted by the officers behind them. */
function overall(estimates: readonly RateEstimate[]) {
  const officers = sum(estimates, (each) => each.officers);
  return { officers, rate: officers > 0 ? sum(estimates, (each) => each.rate * each.officers) / officers : undefined };
}

/** The ends of obligations that an AOC's own officers were seen to reach, with the rates over all grades. */
export function obligationEndsOf(corps: Corps, { obligationEnds, continuation }: Rates) {
  const byYear = group(continuation, ({ aoc, source, year }) => `${aoc} ${source} ${year}`);
  const ends = sourcesAsListed(corps).flatMap(({ name, source }) =>
    inListedOrder(corps, obligationEnds).flatMap((end) => (end.source === source ? { ...end, name } : [])),
  );
  return ends.flatMap(({ aoc, source, name, year }) => {
    const { officers, rate } = overall(byYear.get(`${aoc} ${source} ${year}`) ?? []);
    const before = overall(byYear.get(`${aoc} ${source} ${year - 1}`) ?? []).rate;
    if (rate === undefined || rate >= (before ?? 1)) return [];
    return { aoc: corps.specialties[aoc].code, source: name, year, before, rate, officers };
  });
}

export function obligationsSentence(corps: Corps, rates: Rates): string | undefined {
  const falls = [...group(obligationEndsOf(corps, rates), ({ source }) => source)].map(([source, own]) => {
    const first = Math.min(...own.map(({ year }) => year));
    const last = Math.max(...own.map(({ year }) => year));
    return first === last
      ? `${source} retention falls in year ${first} of service.`
      : `${source} retention falls between years ${first} and ${last} of service, depending on the AOC.`;
  });
  return falls.join(" ") || undefined;
}

const obligationsTable = (corps: Corps, rates: Rates): Table =>
  tabulate(obligationEndsOf(corps, rates), {
    title: "Where retention falls",
    note: "The year in which each source's obligation seems to end. The rates are over all grades.",
    row: ({ aoc }) => ({ aoc }),
    columns: [
      { key: "source", heading: "Source" },
      { key: "aoc", heading: "AOC" },
      { key: "year", heading: "Year", format: YEAR },
      { key: "before", heading: "Rate the year before", format: PERCENT },
      { key: "rate", heading: "Rate", format: PERCENT },
      { key: "officers", heading: "Officers", format: WHOLE, detail: true },
    ],
  });

/** A rate from fewer officers than this would put only noise on the chart. */
const FEWEST_CHARTED = 10;

export function retentionBySource(corps: Corps, { continuation }: Rates): Charted {
  const byYear = group(continuation, ({ source, year }) => `${source} ${year}`);
  const rateOf = (source: number, year: number) => {
    const { officers, rate } = overall(byYear.get(`${source} ${year}`) ?? []);
    return officers >= FEWEST_CHARTED ? rate : undefined;
  };
  const sources = sourcesAsListed(corps).map((each) => ({ ...each, key: `source${each.source}` }));
  const rows = yearsOfService(corps).map((year) => ({ year }));
  const table = tabulate(rows, {
    title: "Retention by source",
    note: `The share who stayed through each year of service, over all AOCs and grades. A blank has fewer than ${FEWEST_CHARTED} officers.`,
    columns: [
      { key: "year", heading: "Year", format: YEAR },
      sources.map(({ key, name, source }) => ({
        key,
        heading: name,
        format: PERCENT,
        value: ({ year }) => rateOf(source, year),
      })),
    ],
  });
  const titles = { title: table.title, categoryTitle: "Year of service", valueTitle: "Share who stay" };
  const lines = sources.map(({ key }) => ({ key }));
  return { table, chart: { ...titles, categories: "year", lines, valueRange: { min: 0, max: 1 } } };
}

/** The cells of the last roster that have officers, with AOCs in the user's order. */
export function officersOnHand(corps: Corps, onHand: Float64Array): (SourcePlace & { count: number })[] {
  const cells = [...onHand.keys()].filter((cell) => onHand[cell] > 0);
  const counts = cells.map((cell) => ({ ...sourcePlaceOf(corps, cell), count: onHand[cell] }));
  return inListedOrder(corps, counts);
}

function lastRosterTable(corps: Corps, onHand: Float64Array): Table {
  const byRow = group(officersOnHand(corps, onHand), ({ aoc, source }) => `${aoc} ${source}`);
  const rows = [...byRow.values()].map((cells) => ({ ...named(corps, cells[0]), cells }));
  return tabulate(rows, {
    title: "The last roster, by source",
    row: ({ aoc }) => ({ aoc }),
    columns: [
      { key: "aoc", heading: "AOC" },
      { key: "source", heading: "Source", value: ({ source }) => source ?? "None given" },
      GRADES.map((key, grade) => ({
        key,
        heading: key,
        format: WHOLE,
        detail: true,
        value: ({ cells }) => sum(cells, (cell) => (cell.grade === grade ? cell.count : 0)),
      })),
      { key: "total", heading: "Total", format: WHOLE, value: ({ cells }) => sum(cells, ({ count }) => count) },
    ],
  });
}

export function sourceTables(corps: Corps, rates: Rates, onHand: Float64Array): Table[] {
  const tables = rates.bySource ? [obligationsTable(corps, rates), lastRosterTable(corps, onHand)] : [];
  return tables.filter(({ rows }) => rows.length > 0);
}

export function noSourceSentence(corps: Corps, { bySource }: Rates, onHand: Float64Array): string | undefined {
  if (!bySource) return undefined;
  const without = sum(officersOnHand(corps, onHand), ({ source, count }) => (source === undefined ? count : 0));
  if (without === 0) return undefined;
  const officers = `${counted(without, "officer")} ${without === 1 ? "has" : "have"}`;
  return `On the last roster, ${officers} no source that could be read, and no source's rates count them.`;
}

/** What a drafted Sources rests on, and what it still needs. `credits` are by source, and absent where not shown. */
export function draftedSourcesFindings({ sources = [] }: Corps, credits: readonly (number | undefined)[]) {
  const credited = sources
    .filter(({ credit }) => credit > 0)
    .map(({ name, credit }) => `${name} has ${counted(credit, "year")}.`);
  const unseen = sources.filter((_, source) => credits[source] === undefined).map(({ name }) => name);
  return {
    credit: [
      "Credit is inferred from the years in which each source's officers are promoted, so check it.",
      ...(credited.length > 0 ? credited : ["No source shows any."]),
      ...(unseen.length > 0 ? [`Too few were promoted to tell for ${listed(unseen)}, so 0 is entered.`] : []),
    ].join(" "),
    needed:
      "Rosters cannot show the rest, so please enter it. On Sources, give each scholarship its Lead years, Yield and Cost. On Accessions and Transfers, give the Training years of each residency or school. On a Students sheet, list those now enrolled. Until then the plan takes every officer to be hired at once, fully trained.",
  };
}
