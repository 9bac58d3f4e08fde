// Times a forecast of invented-100 from its steady state, in a process of its own so that its memory can be measured.
import { median, sum } from "d3-array";
import { inProcess } from "../dist/node/analysis/engine.js";
import { forecast } from "../dist/node/analysis/forecast/forecast.js";
import { policyBehind } from "../dist/node/analysis/forecast/policy.js";
import { positionsOf } from "../dist/node/analysis/forecast/replications.js";
import { bestPlan } from "../dist/node/analysis/plan/solve.js";
import { startFrom } from "../dist/node/analysis/transition/start.js";
import { parseInputs } from "../dist/node/input/inputs.js";
import { byRates, project } from "../dist/node/model/projection.js";
import { gridsOf, outlineOf, readTables } from "../test/support/tables.js";

const YEARS = 10;
const FUTURES = 1_000;
const tables = readTables("invented-100");
const { corps } = parseInputs({ outline: outlineOf(tables), grids: gridsOf(tables) });
const { force } = await bestPlan({ corps, fractional: false, nodes: 2_000 });
const today = {
  onHand: force.inventory.map(Math.round),
  fiscalYear: 2027,
  students: [],
  commitments: [],
  separations: [],
};
const start = startFrom(corps, today);
const forces = project(start.flow, start.onHand.byState, Array(YEARS).fill(byRates(corps, force)));
const scenarios = [
  { chance: 1, positions: forces.map(() => positionsOf(corps)), policies: [policyBehind(start, forces)] },
];
const request = { ...start, scenarios, recruitingSpread: 0, uncertainty: { seed: 1, sd: 0.005 }, shock: { sd: 0.1 } };

function bareLoop() {
  const officerYears = Math.round(sum(forces, ({ strength }) => sum(strength)));
  let stayed = 0;
  for (let future = 0; future < FUTURES; future++)
    for (let each = 0; each < officerYears; each++) if (Math.random() < 0.9) stayed++;
  return stayed;
}

async function secondsFor(work) {
  const started = performance.now();
  await work();
  return (performance.now() - started) / 1000;
}

const forecasting = (futures) => secondsFor(() => forecast(inProcess, request, futures));
const pair = async () => [await forecasting(FUTURES), await secondsFor(bareLoop)];

// The long run stands between short ones, so that a slow spell on the machine falls on both.
await pair();
const pairs = [await pair(), await pair()];
const megabytes = process.resourceUsage().maxRSS / 1024;
const tenfold = await forecasting(10 * FUTURES);
pairs.push(await pair(), await pair());
const [seconds, bare] = [0, 1].map((side) => median(pairs, (each) => each[side]));
console.log(JSON.stringify({ seconds, bare, megabytes, tenfold }));
