import { extent, group, groups, sort } from "d3-array";
import { CHARTED } from "../chart.ts";
import { totalOf } from "../plan/decisions.ts";
import { fillOf } from "../plan/fill.ts";
import {
  DOLLARS,
  MILLIONS,
  OFFICERS,
  PERCENT,
  TENTHS,
  WHOLE,
  WHOLE_PERCENT,
  isLong,
  signed,
  tabulate,
  type NumberFormat,
  type Table,
} from "../table.ts";
import { figure } from "../words.ts";
import { aheadLabelOf, changesAhead } from "./ahead-changes.ts";
import { changedInputs, hiresByMove, labelOf, moved, trainedPairs, within, type Pair } from "./pairs.ts";
import { unitOf, type Fact, type Snapshot } from "./snapshot.ts";

// The tables of how two plans differ. They leave out what hardly moves, and the JSON has it all.

export interface Tables {
  /** How the mission moved. */
  readonly ahead: readonly Table[];
  /** The most moved come first. */
  readonly hires: Table;
  /** None is empty. */
  readonly others: readonly Table[];
}

function formatOf({ item, first = 0, second = 0 }: Pair): NumberFormat | undefined {
  const unit = unitOf(item);
  if (unit === "rate") return PERCENT;
  if (unit === "count") return undefined;
  return Math.max(first, second) >= 1e7 ? MILLIONS : DOLLARS;
}

/** None for a corps with no trainees, whose strengths say it all. */
function fillTables(pairs: readonly Pair[], first: Snapshot, second: Snapshot): Table[] {
  if (within(pairs, "Trainees").length === 0) return [];
  const authorized = within(pairs, "Input").filter(({ item }) => item === "Authorized");
  const positions = group(authorized, ({ aoc }) => aoc?.toUpperCase());
  const rows = groups(trainedPairs(pairs), ({ aoc }) => aoc?.toUpperCase()).map(([code, trained]) => {
    const [before, after] = (["first", "second"] as const).map((side) => {
      const total = (own: readonly Pair[] = []) => totalOf(own.map((pair) => pair[side] ?? 0));
      return fillOf({ officers: total(trained), positions: total(positions.get(code)) });
    });
    return { aoc: trained[0].aoc, before, after };
  });
  const table = tabulate(rows, {
    title: "Long-run fill by trained officers",
    note: "Each AOC's trained officers in the long run, against its own positions.",
    row: ({ aoc }) => ({ aoc }),
    columns: [
      { key: "aoc", heading: "AOC" },
      { key: "before", heading: first.name, format: WHOLE_PERCENT },
      { key: "after", heading: second.name, format: WHOLE_PERCENT },
    ],
  });
  return [table];
}

/** So many rows fit on the first page, under the findings. */
const LARGEST_MOVES = 25;

export function largestMoves(table: Table): Table {
  const rows = sort(table.rows, ({ values }) => -Math.abs(Number(values.change))).slice(0, LARGEST_MOVES);
  return { ...table, title: `${table.title}: the largest ${rows.length} of ${table.rows.length}`, rows };
}

/** Too many inputs to print, as one row for each kind. */
function kindsTable(inputs: readonly Pair[]): Table {
  const kinds = groups(inputs, ({ item }) => item).map(([item, pairs]) => {
    const inBoth = pairs.filter(({ first, second }) => first !== undefined && second !== undefined);
    const [least, most] = extent(inBoth, ({ change }) => change);
    return { item, count: figure(pairs.length), least, most, format: formatOf(pairs[0]) };
  });
  return tabulate(kinds, {
    title: "Kinds of input that differ",
    note: "A rate's change is in percentage points.",
    row: ({ format }) => ({ format }),
    columns: [
      { key: "item", heading: "What", value: ({ item, count }) => `${item} (${count})` },
      { key: "least", heading: "Lowest change", format: signed(OFFICERS) },
      { key: "most", heading: "Highest change", format: signed(OFFICERS) },
    ],
  });
}

export function tablesOf(pairs: readonly Pair[], first: Snapshot, second: Snapshot, mission?: Table): Tables {
  const tableOf = (title: string, shown: readonly Pair[], fractions = TENTHS, label = labelOf): Table => {
    const counts = shown.filter((pair) => !formatOf(pair)).flatMap((pair) => [pair.first ?? 0, pair.second ?? 0]);
    const format = counts.every(Number.isInteger) ? WHOLE : fractions;
    return tabulate(shown, {
      title,
      row: (pair) => ({ aoc: pair.aoc, format: formatOf(pair) }),
      columns: [
        { key: "label", heading: "What", value: label },
        { key: "first", heading: first.name, format },
        { key: "second", heading: second.name, format },
        { key: "change", heading: "Change", format: signed(format) },
      ],
    });
  };
  const moves = (title: string, section: Fact["section"]) =>
    tableOf(
      title,
      within(pairs, section).filter((pair) => moved(pair) && pair.item !== "Objective"),
    );
  const hires = hiresByMove(pairs).filter((pair, at) => at < CHARTED || moved(pair));
  const inputs = changedInputs(pairs);
  const everyInput = tableOf("Inputs that differ", inputs, OFFICERS);
  const others = [
    tableOf("Long-run awards a year", within(pairs, "Awards")),
    ...fillTables(pairs, first, second),
    moves("Long-run goals and cost that move", "Result"),
    moves("Long-run promotions a year that move", "Promotions"),
    moves("Long-run transfers a year that move", "Transfers"),
    moves("Long-run strengths that move", "Strength"),
    moves("Long-run trainees that move", "Trainees"),
    tableOf("Inputs that differ for the years ahead", changesAhead(first, second), OFFICERS, aheadLabelOf),
    ...(isLong(everyInput) ? [kindsTable(inputs)] : []),
    everyInput,
  ];
  return {
    ahead: mission?.rows.length ? [mission] : [],
    hires: {
      ...tableOf("Long-run hires a year, most moved first", hires),
      note: hires.length < within(pairs, "Hires").length ? "The others do not move." : undefined,
    },
    others: others.filter(({ rows }) => rows.length > 0),
  };
}
