// docs/what-ifs.md: a Confidence option is made the plan and followed in simulated forces, which share no code with it.
import { deviation, mean, range } from "d3-array";
import { groupsIn, strengthIn } from "../../test/support/ledger.js";
import { CASES } from "../advice/cases.js";
import { follow, startOf } from "../advice/loop.js";
import { inputsIn, jsonOf, mission } from "../advice/product.js";
import { World, YEAR_SHOCK } from "../advice/world.js";
import { printTable } from "./common.js";

const WORLDS = 100;
/** The last year is drawn this many times in each world, since that needs no new plan. */
const LAST_DRAWS = 20;
const YEARS = 4;
const FISCAL_YEAR = 2027 + YEARS;

const percent = (share) => `${Math.round(100 * share)}%`;

/** The rows of Limits that making the option the plan adds. */
const floorsOf = ({ chosen }, grade) =>
  chosen.edits.flatMap((text) => {
    const [, year, count] = /Limits gains a row: from (FY\d\d), at least ([\d,]+)/.exec(text) ?? [];
    return year ? [["Corps", grade, Number(count.replace(",", "")), undefined, year]] : [];
  });

async function filledIn(world, tables, grade, positions) {
  let last;
  const remembering = async (seen) => {
    const orders = await mission()(seen);
    const { officers, year, shock } = world;
    last = { orders, before: structuredClone({ officers, year, shock }) };
    return orders;
  };
  await follow({ tables }, world, remembering, YEARS);
  return mean(range(LAST_DRAWS), (draw) => {
    const again = new World(tables, [], `${world.seed} ${draw}`);
    Object.assign(again, structuredClone(last.before)).advance(last.orders);
    return Number(strengthIn(again.inventory)(undefined, grade) >= positions);
  });
}

async function rowOf(grade) {
  const start = await startOf(CASES.steady, 1);
  const { tables, settings } = inputsIn({ world: start, tables: CASES.steady.tables });
  const rows = [
    ["Name", "Change", "AOC", "Grade", "Amount", "From"],
    ["Safe", "Confidence", undefined, grade, "80%", FISCAL_YEAR],
  ];
  const json = await jsonOf(
    "options",
    { ...tables, "What-ifs": rows },
    { ...settings, choose: "Safe", sd: 0, yearShock: YEAR_SHOCK },
  );
  const [before, after] = json.options.map(({ forecast }) =>
    forecast.years[YEARS - 1].goals.find(({ goal }) => goal === grade),
  );
  const [headings, ...limits] = tables.Limits;
  const chosen = {
    ...CASES.steady.tables,
    Limits: [[...headings, "Fiscal year"], ...limits, ...floorsOf(json, grade)],
  };
  const filled = [];
  for (const seed of range(WORLDS))
    filled.push(await filledIn(new World(chosen, groupsIn(start.inventory), seed), chosen, grade, after.target));
  const error = Math.round((100 * deviation(filled)) / Math.sqrt(WORLDS));
  return [
    grade,
    percent(1 - before.chanceShort),
    percent(1 - after.chanceShort),
    `${percent(mean(filled))} ± ${error}`,
  ];
}

export async function confidence() {
  const rows = [await rowOf("MAJ"), await rowOf("Company")];
  printTable(["Grade", "Recommended plan", "The option, as stated", "The option, as followed"], rows);
}
