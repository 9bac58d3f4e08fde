// Follows one policy in one world for ten years, and scores what happened.
import { mean, pairs, sum } from "d3-array";
import { body } from "../../test/support/corps.js";
import { GOAL_GRADES, authorizedBy, decisionsOf, groupsIn, isImmaterial } from "../../test/support/ledger.js";
import { onHand, settled, strengthIn, trainedOf, weightOf } from "../../test/support/ledger.js";
import { jsonOf } from "./product.js";
import { World, isFieldBoard } from "./world.js";

export const YEARS = 10;
export const GOALS = Object.keys(GOAL_GRADES);
const PENALTY = 10;

const solved = new Map();

/** Solve's plan for these tables, or the closest, and its force. */
async function objectiveOf(given) {
  const tables = { ...given };
  delete tables["Future Authorizations"];
  const key = JSON.stringify(tables);
  if (!solved.has(key)) {
    const json = await jsonOf("solve", tables, { closest: true });
    const plan = json.closest ?? json;
    const inventory = settled(tables, decisionsOf(plan));
    solved.set(key, { plan, inventory, strength: strengthIn(inventory) });
  }
  return solved.get(key);
}

/** The product's own objective for one year-end. */
function scoreOf(tables, inventory) {
  const rows = body(tables.Authorizations);
  const strength = strengthIn(inventory);
  const trained = strengthIn(trainedOf(inventory));
  const over = GOALS.map((goal) => strength(undefined, goal) - sum(rows, (row) => authorizedBy(row, goal)));
  const underFloors = sum(
    rows.filter(([code]) => !isImmaterial(code)),
    (row) => sum(GOALS, (goal) => Math.max(0, authorizedBy(row, goal) - trained(row[0], goal))),
  );
  const outsideLimits = sum(body(tables.Limits), ([aoc, band, min = 0, max = Infinity]) =>
    Math.max(0, min - strength(aoc, band), strength(aoc, band) - max),
  );
  const misses = sum(GOALS, (goal, at) => weightOf(tables, goal) * Math.abs(over[at]));
  const unfilled = sum(over.slice(1), (count) => Math.max(0, -count));
  return { over, unfilled, misses, score: misses + PENALTY * (underFloors + outsideLimits) };
}

/** The world at its start: today's officers, or else the objective force. */
export async function startOf({ tables, scale = () => 1, truth }, seed) {
  const { inventory } = await objectiveOf(tables);
  const groups = groupsIn(tables["Actual Inventory"] ? onHand(tables, inventory) : inventory);
  const scaled = groups.map((each) => ({ ...each, count: Math.max(0, each.count) * scale(each) }));
  return new World(tables, scaled, seed, truth);
}

/** Whether each entry point with no source plans within a quarter, or 2 officers, of those who arrived last year. */
function keepsRamp({ entries, last }, { plan }, { hires, expectedHires = hires }) {
  return entries.every((row, index) => {
    if (!last || row.source) return true;
    const level = Math.max(decisionsOf(plan).hired(row), last.hires[index]);
    return Math.abs(expectedHires[index] - last.hires[index]) <= Math.max(2, 0.25 * level);
  });
}

const swingOf = (values) => mean(pairs(values), ([a, b]) => Math.abs(b - a));

export async function follow({ tables: typed, revised = (tables) => tables }, world, policy, until = YEARS) {
  const boards = world.boards.filter(isFieldBoard);
  const years = [];
  let opportunities = new Map();
  while (world.year < until) {
    const tables = revised(typed, world);
    const { Authorizations } = revised(typed, { ...world, year: world.year + 1 });
    const nextYear = { ...tables, Authorizations };
    const { pools } = world;
    const objective = await objectiveOf(nextYear);
    const orders = await policy({ world, tables, opportunities, objective });
    const keptRamp = keepsRamp(world, objective, orders);
    world.advance(orders);
    const rates = orders.boards.map((zones, index) => sum(zones) / pools[index][1].length);
    opportunities = new Map(
      boards.flatMap(([aoc, grade], index) =>
        Number.isFinite(rates[index]) ? [[`${aoc} ${grade}`, Math.min(1, rates[index])]] : [],
      ),
    );
    years.push({ ...scoreOf(nextYear, world.inventory), orders, opportunities, keptRamp });
  }
  return {
    years,
    score: sum(years, ({ score }) => score),
    keptRamp: years.every(({ keptRamp }) => keptRamp),
    misses: sum(years, ({ misses }) => misses),
    unfilled: sum(years, ({ unfilled }) => unfilled),
    hireSwing: swingOf(years.map(({ orders }) => sum(orders.hires))),
    opportunitySwing:
      100 * mean(boards, ([aoc, grade]) => swingOf(years.map((year) => year.opportunities.get(`${aoc} ${grade}`)))),
    colonelsOver: years.at(-1).over[GOALS.indexOf("COL")],
  };
}
