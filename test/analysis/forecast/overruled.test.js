import { inProcess } from "../../../src/analysis/engine.ts";
import { targetsOf } from "../../../src/analysis/forecast/feedback.ts";
import { Officers, continuationArcs, uniformsFor } from "../../../src/analysis/forecast/officers.ts";
import { policyBehind } from "../../../src/analysis/forecast/policy.ts";
import { JOBS } from "../../../src/jobs/jobs.ts";
import { planYears } from "../../../src/jobs/next-year/transition.ts";
import { prepareJob } from "../../../src/jobs/run.ts";
import { named } from "../../../src/model/corps.ts";
import { arcsOf } from "../../../src/model/flow.ts";
import { gridWorkbook } from "../../../src/workbook/csv.ts";
import { expectNear, jsonOf, medical } from "../../support/engine.js";
import { randomFrom, withMeans } from "../../support/invent.js";
import { sum } from "../../support/ledger.js";
import { FY27, unevenSpecialists, withRows } from "../../support/overrule.js";
import { gridsOf } from "../../support/tables.js";

const SETTINGS = { ...FY27, years: 3 };

/** The mean number that a corps which plans again hires or selects for each row, when losses are half as many again. */
async function replannedCounts(tables, rows, replications) {
  const workbook = gridWorkbook(gridsOf(withRows(tables, ...rows)));
  const request = { workbook, engine: inProcess, settings: SETTINGS, horizon: SETTINGS.years };
  const { model, paths } = await planYears(await prepareJob(JOBS.transition, request));
  const { corps, flow, onHand, commitments, scenarios } = model;
  const forces = paths[0].years.map(({ force }) => force);
  const targets = targetsOf(model, scenarios[0], forces);
  const years = policyBehind(model, forces, commitments).map((year, at) => ({ ...year, target: targets[at] }));
  const random = randomFrom(7);
  const usualLosses = continuationArcs(flow).map(({ from }) => 1 - corps.continuation[flow.states[from].sourceCell]);
  const officers = new Officers(corps, flow);
  const moved = ({ what, aoc, grade, source }) => {
    const [stage, places] = what === "Promote" ? ["select", corps.boards] : ["hire", corps.entries];
    return sum(
      arcsOf(flow, stage).map(({ index }, at) => {
        const place = named(corps, places[index]);
        return place.aoc === aoc && place.grade === grade && place.source === source ? officers.movedIn(stage)[at] : 0;
      }),
    );
  };
  const totals = rows.map(() => 0);
  for (let replication = 0; replication < replications; replication++) {
    officers.start(Int32Array.from(onHand.byState, Math.round));
    years.forEach((year, at) => {
      const uniforms = Float64Array.from({ length: uniformsFor(corps, flow) }, random);
      officers.advance(year, { usualLosses, shock: 1.5, key: Math.floor(2 ** 31 * random()), uniforms, recruiting: 1 });
      rows.forEach((row, index) => {
        if (row.fiscalYear === 2028 + at) totals[index] += moved(row);
      });
    });
  }
  return totals.map((total) => total / replications);
}

let tables;
beforeAll(async () => {
  tables = await unevenSpecialists();
});

test("planning again carries out the numbers set, however short the corps falls and under a cap on hires", async () => {
  const rows = [
    { fiscalYear: 2028, aoc: "CD", grade: "2LT", count: 14 },
    { fiscalYear: 2030, aoc: "CD", grade: "2LT", count: 11 },
    { fiscalYear: 2030, aoc: "PT", grade: "2LT", count: 12, rule: "At most" },
    { fiscalYear: 2028, what: "Promote", aoc: "PA", grade: "MAJ", count: 20 },
    { fiscalYear: 2030, what: "Promote", aoc: "PA", grade: "MAJ", count: 15 },
    { fiscalYear: 2030, what: "Promote", aoc: "PT", grade: "MAJ", count: 3, rule: "At most" },
  ];
  const capped = withMeans(tables, ["Hires", undefined, 135]);
  expectNear(await replannedCounts(capped, rows, 20), [14, 11, 12, 20, 15, 3], 1e-9);
});

test("a number of graduates is placed as set, on average over the classes that arrive", async () => {
  const rows = [2028, 2030].map((fiscalYear) => ({ fiscalYear, aoc: "61F", grade: "CPT", source: "HPSP", count: 25 }));
  expectNear(await replannedCounts(medical(), rows, 100), [25, 25], 0.3);
});

test("the steady policy keeps the numbers too", async () => {
  const settings = { ...SETTINGS, years: 1, policy: "steady", replications: 2_000 };
  const totalUnder = async (...rows) =>
    (await jsonOf("forecast", withRows(tables, ...rows), settings)).years[0].goals[0].mean;
  const row = { aoc: "PA", grade: "1LT" };
  const usual = await totalUnder();
  expectNear(await totalUnder({ ...row, count: 45, rule: "At most" }), usual - 40, 1.5);
  expectNear(await totalUnder({ ...row, count: 105 }), usual + 20, 1.5);
});
