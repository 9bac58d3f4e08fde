import fc from "fast-check";
import { inProcess } from "../../../src/analysis/engine.ts";
import { JOBS } from "../../../src/jobs/jobs.ts";
import { exportModel } from "../../../src/jobs/next-year/transition.ts";
import { prepareJob } from "../../../src/jobs/run.ts";
import { gridWorkbook } from "../../../src/workbook/csv.ts";
import { counts, expectNear, jsonOf, medical, resultOf, rowIn } from "../../support/engine.js";
import { transitionErrors } from "../../support/errors.js";
import { inventPipelines } from "../../support/invent-pipelines.js";
import { randomFrom, withFutures, withMeans, withZones } from "../../support/invent.js";
import { hiresFrom, sum } from "../../support/ledger.js";
import { FY27, countIn, unevenSpecialists, withRows } from "../../support/overrule.js";
import { gridsOf } from "../../support/tables.js";

const SHORT = { ...FY27, years: 4 };
const CD = { aoc: "CD", grade: "2LT" };
const PA_MAJ = { what: "Promote", aoc: "PA", grade: "MAJ" };
const planOf = (tables, settings) => jsonOf("transition", tables, { ...SHORT, ...settings });

let tables, free;
beforeAll(async () => {
  tables = await unevenSpecialists();
  free = await planOf(tables);
});

/** Rows that can be carried out: at most half of a later pool, no tiny boards, and one row for a class in school. */
function randomRows({ years, classes = [] }, random) {
  const upTo = (most) => Math.floor(random() * (Math.floor(most) + 1));
  return years.flatMap(({ fiscalYear, year: planYear, hires, promotions, awards = [] }) => {
    const one = (list) => (list.length > 0 && random() < 0.7 ? [list[upTo(list.length - 1)]] : []);
    const isInSchool = (source) => classes.some((each) => each.source === source && each.fiscalYear === fiscalYear);
    const hasLead = (source) => classes.some((each) => each.source === source);
    const isFree = ({ source }) =>
      !hasLead(source) || (isInSchool(source) && hires.filter((each) => each.source === source).length > 1);
    const isAlone = (entry) =>
      entry.source || hires.every((each) => each === entry || each.aoc !== entry.aoc || each.grade !== entry.grade);
    const rows = [
      ...one(hires.filter(isFree).filter(isAlone)).map(({ aoc, grade, year, source, count }) => {
        const most = hasLead(source) ? hiresFrom({ hires }, source) : 2 * count + 3;
        return { aoc, grade, year, source, count: upTo(most) };
      }),
      ...one(
        promotions.filter(({ grade, count, rate }) => ["MAJ", "LTC", "COL"].includes(grade) && count / rate >= 3),
      ).map(({ aoc, grade, count, rate, inZone = count }) => {
        const least = Math.ceil(count - inZone - 1e-9);
        const most = count - inZone + ((planYear > 1 ? 0.5 : 1) * count) / rate + 1e-9;
        return { what: "Promote", aoc, grade, count: least + upTo(most - least) };
      }),
      ...one(awards.filter(({ source }) => hasLead(source))).map(({ source, count }) => ({
        what: "Award",
        source,
        count: upTo(2 * count),
      })),
    ];
    return rows.map((row) => ({ ...row, fiscalYear, rule: random() < 0.6 ? "Exactly" : "At most" }));
  });
}

const brokenBy = (json, rows, tolerance) =>
  rows.filter((row) => {
    const over = countIn(json, row) - row.count;
    return (row.rule === "At most" ? over : Math.abs(over)) > tolerance;
  });

test.each([
  ["the example", () => tables],
  ["the example with zones", () => withZones(tables)],
  ["a corps with sources", () => inventPipelines({ seed: 3, aocs: 3 })],
])("random rows are kept in %s, by its baseline too, and the ledger agrees", async (_, corps) => {
  const steady = await jsonOf("solve", corps());
  const plans = [await planOf(corps()), await planOf(corps(), { fractional: true })];
  const fractionalSteady = await jsonOf("solve", corps(), { fractional: true });
  await fc.assert(
    fc.asyncProperty(fc.nat(), fc.boolean(), async (seed, fractional) => {
      const rows = randomRows(plans[Number(fractional)], randomFrom(seed));
      expect(rows.length).toBeGreaterThan(0);
      const json = await planOf(withRows(corps(), ...rows), { fractional });
      expect(brokenBy(json, rows, 1e-4)).toEqual([]);
      expect(brokenBy(json.baseline, rows, 1e-4)).toEqual([]);
      const errors = transitionErrors(corps(), fractional ? fractionalSteady : steady, json.years, {
        whole: !fractional,
      });
      expectNear([errors.strength, errors.negative, errors.later.arrivals], [0, 0, 0], 0.01);
      expect(errors.mission.arrivals).toBeLessThan(0.5 + 1e-6);
    }),
    { seed: 25, numRuns: Number(process.env.OFM_DAMAGE_RUNS ?? 4), endOnFailure: true },
  );
});

test("a number wins over Hire ramp and an entry point's Max, and the warnings say so", async () => {
  const capped = structuredClone(tables);
  rowIn(capped.Accessions, "CD")[4] = 14;
  const { json, warnings } = await resultOf("transition", withRows(capped, { ...CD, count: 20 }), SHORT);
  expect([countIn(json, CD), countIn(json, { ...CD, fiscalYear: 2029 })]).toEqual([20, 14]);
  expect(warnings).toEqual([
    expect.stringMatching(
      /6 officers over CD's maximum 2LT hires .* in FY28. That rule gives way to .* Commitments!F2/,
    ),
    expect.stringMatching(/^CD hires go from 10 to 20 in FY28, as set in Commitments!F2\. The Hire ramp/),
    "CD hires go from 20 to 14 in FY29, which is faster than the Hire ramp setting allows.",
  ]);
  expect(json.reasons).toContain(
    "CD 2LT: hire 20, not the long-run 10. That keeps to the number set in Commitments!F2.",
  );
});

test("under a cap on hires, the others make room", async () => {
  const most = sum(counts(free.mission.hires)) - 5;
  const row = { ...CD, count: countIn(free, CD) + 4 };
  const json = await planOf(withRows(withMeans(tables, ["Hires", undefined, most]), row));
  expect([countIn(json, CD), sum(counts(json.mission.hires))]).toEqual([row.count, most]);
});

test("a board may be set outside its band, and the other AOCs' boards break no rule for it", async () => {
  const { json, warnings } = await resultOf("transition", withRows(tables, { ...PA_MAJ, count: 0 }), SHORT);
  expect(countIn(json, PA_MAJ)).toBe(0);
  expect(warnings).toEqual([expect.stringMatching(/under PA's minimum promotion rate to MAJ .* gives way/)]);
});

test.each(["Exactly", "At most"])("%s 0 for a later board does not stop the hiring for it", async (rule) => {
  const settings = { years: 10, fractional: true };
  const row = { ...PA_MAJ, fiscalYear: 2037, count: 0, rule };
  const [before, after] = [await planOf(tables, settings), await planOf(withRows(tables, row), settings)];
  expectNear(countIn(after, row), 0, 1e-6);
  expect(countIn(after, { aoc: "PA" })).toBeGreaterThan(0.9 * countIn(before, { aoc: "PA" }));
});

test("an At most row that the plan is under anyway changes nothing", async () => {
  const rows = [CD, PA_MAJ].map((row) => ({ ...row, count: 500, rule: "At most" }));
  const json = await planOf(withRows(tables, ...rows), { fractional: true });
  expectNear(json.objective, (await planOf(tables, { fractional: true })).objective, 1e-4);
});

test("a number holds in every future", async () => {
  const rows = [2028, 2031].map((fiscalYear) => ({ ...CD, fiscalYear, count: 12 }));
  const json = await planOf(withRows(withFutures(tables, ["Cut", 0.6, 0.1], ["Same", 0.4, 0]), ...rows));
  expect(json.futures.map((future) => rows.map((row) => countIn(future, row)))).toEqual([
    [12, 12],
    [12, 12],
  ]);
});

describe("a number that cannot be carried out is refused at its cell", () => {
  const refusalOf = async (corps, ...rows) => {
    const error = await planOf(withRows(corps, ...rows), { years: 2 }).catch((thrown) => thrown);
    expect(error.name).toBe("InputError");
    return error.message;
  };

  test("more selections than are eligible, next year or later", async () => {
    const { count, rate } = free.mission.promotions.find(({ aoc, grade }) => aoc === "PA" && grade === "MAJ");
    const pool = Math.round(count / rate);
    expect(await refusalOf(tables, { ...PA_MAJ, count: pool + 1 })).toBe(
      `Commitments!F2 asks for ${pool + 1} PA selections for MAJ in FY28, but only ${pool} are eligible. Enter no more than ${pool}, or remove the row.`,
    );
    expect(countIn(await planOf(withRows(tables, { ...PA_MAJ, count: pool })), PA_MAJ)).toBe(pool);
    expect(await refusalOf(tables, { ...CD, count: 9 }, { ...PA_MAJ, fiscalYear: 2029, count: 200 })).toMatch(
      /^Commitments!F3 asks for 200 PA selections for MAJ in FY29, but only [\d.]+ are expected to be eligible[^!]*$/,
    );
  });

  test("fewer than the other zones pick", async () => {
    expect(await refusalOf(withZones(tables, 0.1, 0.1), { ...PA_MAJ, count: 0, rule: "At most" })).toMatch(
      /allows only 0 PA selections for MAJ in FY28, but \d+ are picked below or above the zone.* Enter at least \d+/,
    );
  });

  test("graduates who do not exist, or who would have no place", async () => {
    const from = { grade: "CPT", source: "USUHS" };
    expect(await refusalOf(medical(), { ...from, aoc: "61F", count: 60 })).toMatch(
      /60 61F hires from USUHS in FY28, but only 36 are due from USUHS in that year. Enter no more than 36/,
    );
    const all = medical().Accessions.filter((row) => row.includes("USUHS"));
    expect(await refusalOf(medical(), ...all.map(([aoc]) => ({ ...from, aoc, count: 1 })))).toMatch(
      /36 are due from USUHS in that year, and no other AOC or grade can take the rest.* See also Commitments!F/,
    );
  });

  test("hires that the awards set do not bring", async () => {
    const rows = [
      { aoc: "61H", grade: "MAJ", source: "Direct", count: 6 },
      { what: "Award", source: "Direct", count: 2 },
    ];
    expect(await refusalOf(medical(), ...rows)).toMatch(/^Commitments!F2 asks for 6 .* See also Commitments!F3/);
  });
});

test("the exported model has the rows, and is refused if they cannot be carried out", async () => {
  const exported = async (...rows) => {
    const workbook = gridWorkbook(gridsOf(withRows(tables, ...rows)));
    const request = { workbook, engine: inProcess, settings: SHORT, horizon: 4 };
    return exportModel(await prepareJob(JOBS.transition, request), "lp");
  };
  const text = await exported({ ...CD, count: 12 }, { ...PA_MAJ, count: 35, rule: "At most" });
  expect(text).toMatch(/exactly_min_CD_hires_2LT_1_t1: [^:]*>= \+?12\b/);
  expect(text).toMatch(/exactly_max_CD_hires_2LT_1_t1: [^:]*<= \+?12\b/);
  expect(text).toMatch(/at_most_PA_promotions_MAJ_11_t1: [^:]*<= \+?35\b/);
  await expect(exported({ ...PA_MAJ, count: 500 })).rejects.toThrow(/eligible/);
});
