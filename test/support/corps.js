// The input tables as the oracles read them, with nothing from src/.

export const GRADES = ["2LT", "1LT", "CPT", "MAJ", "LTC", "COL"];

export const body = (table = []) => table.slice(1);

/**
 * The key of a cell, or of a state within it: the officers of one source with `training` years of it left, counting
 * this one. Trained officers with no source have the cell's own key.
 */
export const keyOf = (aoc, grade, year) => `${aoc}|${grade}|${year}`;
export const stateKey = ({ aoc, grade, year, source = "", training = 0 }) =>
  keyOf(aoc, grade, year) + (source || training ? `|${source}|${training}` : "");

export function stateOf(key) {
  const [aoc, grade, year, source, training = 0] = key.split("|");
  return { aoc, grade, year: Number(year), source: source || undefined, training: Number(training) };
}

const COLUMNS = {
  Accessions: ["AOC", "Grade", "Year", "Min", "Max", "Cost"],
  Promotions: ["AOC", "Grade", "Year", "Min", "Max", "Target", "Below zone", "Above zone"],
  Transfers: ["From", "To", "Grade", "Year", "Min", "Max", "Cost"],
  Commitments: ["Plan year", "What", "AOC", "Grade", "Year", "Number"],
  Sources: ["Source", "Credit", "Lead years", "Yield", "Cost", "Min", "Max"],
};

/**
 * A table's rows, with their cells in the order of `COLUMNS`. If it is typed otherwise, or has sources or training, they
 * are copies that also have `source`, `training` and `current`.
 */
export function rowsOf(tables, name) {
  const [headings = [], ...rows] = tables[name] ?? [];
  const inOrder = COLUMNS[name].every((heading, at) => [heading, undefined].includes(headings[at]));
  if (inOrder && !headings.includes("Source") && !headings.includes("Training years")) return rows;
  return rows.map((row) => {
    const under = (heading) => row[headings.indexOf(heading)];
    const others = { source: under("Source"), training: under("Training years"), current: under("Current") };
    return Object.assign(COLUMNS[name].map(under), others);
  });
}

/** The rows of Promotions, with those for All written out for each AOC that has none of its own. */
export function boardsOf(tables) {
  const rows = rowsOf(tables, "Promotions");
  const own = rows.filter(([aoc]) => aoc !== "All");
  const defaults = rows.filter(([aoc]) => aoc === "All");
  const entered = [
    ...rowsOf(tables, "Accessions").map(([aoc]) => aoc),
    ...rowsOf(tables, "Transfers").map(([, to]) => to),
  ];
  const copies = [...new Set(entered)].flatMap((aoc) =>
    defaults
      .filter(([, grade]) => !own.some((row) => row[0] === aoc && row[1] === grade))
      .map((row) => Object.assign([], row, [aoc])),
  );
  return [...own, ...copies];
}

export const sourcesOf = (tables) =>
  rowsOf(tables, "Sources").map(([source, credit = 0, lead = 0, share = 1, cost = 0, min, max]) => ({
    source,
    credit,
    lead,
    yield: share,
    cost,
    min,
    max,
  }));

/** A function from a source, or none, to its years of credit. */
export function creditsOf(tables) {
  const credits = new Map(sourcesOf(tables).map(({ source, credit }) => [source, credit]));
  return (source) => credits.get(source) ?? 0;
}

/** A wide table's numbers by `stateKey`. */
export function cellsOf(table) {
  const cells = new Map();
  const bySource = table?.[0][1] === "Source";
  for (const row of body(table)) {
    const [aoc, source, grade, ...years] = bySource ? row : row.toSpliced(1, 0, undefined);
    years.forEach((value, index) => {
      if (typeof value === "number") cells.set(stateKey({ aoc, grade, year: index + 1, source }), value);
    });
  }
  return cells;
}

export const careerYearsOf = (tables) => tables.Continuation[0].filter((heading) => Number(heading) > 0).length;

/**
 * A function from a state to its continuation rate. It is read from the first row there is: the AOC and source, All and
 * source, the AOC, All. A row with no source is read at the year of service plus the source's credit.
 */
export function ratesOf(tables, cells = cellsOf(tables.Continuation)) {
  const creditOf = creditsOf(tables);
  const rows = {};
  for (const [key, rate] of cells) {
    const { aoc, grade, year, source = "" } = stateOf(key);
    rows[aoc] ??= {};
    rows[aoc][grade] ??= {};
    rows[aoc][grade][source] ??= [];
    rows[aoc][grade][source][year] = rate;
  }
  const rowFor = (aoc, grade, source) => rows[aoc]?.[grade]?.[source] ?? rows.All?.[grade]?.[source];
  return ({ aoc, grade, year, source = "" }) => {
    const own = rowFor(aoc, grade, source);
    return (own ? own[year] : rowFor(aoc, grade, "")?.[year + creditOf(source)]) ?? 0;
  };
}
