import { deviation, flatRollup, mean, quantile } from "d3-array";
import { randomBinomial } from "d3-random";
import { rowsOf, sourcesOf } from "../../support/corps.js";
import { expectNear, jsonOf, medical, rowIn } from "../../support/engine.js";
import { inventPipelines } from "../../support/invent-pipelines.js";
import { randomFrom } from "../../support/invent.js";
import { authorizedBy, groupsIn, keyOf, onHand, strengthIn, sum } from "../../support/ledger.js";
import { worldOf } from "../../support/world.js";

const CERTAIN = { sd: 0, yearShock: 0, policy: "current", replications: 1_000 };
const WORLDS = 250;

/** One year's hires by entry point under Current: who arrives from each source is drawn, and placed in proportion. */
function arrivalsIn(tables, year, random) {
  const entries = rowsOf(tables, "Accessions");
  const hires = [];
  for (const { source, lead, yield: share } of sourcesOf(tables)) {
    const usual = sum(entries.map((row) => (row.source === source ? row.current : 0)));
    const enrolled = rowIn(tables.Students, source, 2027 + year)?.[2];
    const candidates = enrolled ?? Math.floor(usual / share + random());
    const arrived = randomBinomial.source(random)(candidates, enrolled ? share ** (year / lead) : share)();
    let due = random();
    entries.forEach((row, index) => {
      if (row.source !== source) return;
      due += (arrived * row.current) / usual;
      hires[index] = Math.floor(due);
      due -= hires[index];
    });
  }
  return hires;
}

/** The strength and the trained strength of these officers, as `strengthIn` gives them. */
function strengthsOf(officers) {
  const tally = (some) => {
    const rows = flatRollup(
      some,
      ({ length }) => length,
      ({ aoc }) => aoc,
      ({ grade }) => grade,
    );
    return strengthIn(rows.map(([aoc, grade, count]) => [keyOf(aoc, grade), count]));
  };
  return { all: tally(officers), trained: tally(officers.filter(({ training }) => training === 0)) };
}

/** The strengths of each world after some years under Current. */
function worldsAfter(tables, years) {
  const random = randomFrom(1);
  const start = groupsIn(onHand(tables)).flatMap((group) => Array(group.count).fill(group));
  let hires;
  const current = (row) => row.current;
  const advance = worldOf(
    tables,
    { hired: (_, index) => hires[index], promoted: current, transferred: current },
    random,
  );
  return Array.from({ length: WORLDS }, () => {
    let officers = start;
    for (let year = 1; year <= years; year++) {
      hires = arrivalsIn(tables, year, random);
      officers = advance(officers);
    }
    return strengthsOf(officers);
  });
}

function expectAlike(forecast, counts) {
  const sd = deviation(counts);
  expectNear(forecast.mean, mean(counts), 0.25 * sd + 0.01);
  expectNear([forecast.p5, forecast.p95], [quantile(counts, 0.05), quantile(counts, 0.95)], 0.45 * sd + 1);
}

/** A corps whose scholars often fail to arrive, so that a range that left them out would be far too narrow. */
function withLowYield() {
  const tables = inventPipelines({ seed: 1, aocs: 3 });
  rowIn(tables.Sources, "HPSP").splice(3, 4, 0.5);
  return tables;
}

test.each([
  ["the Medical Corps next year", medical, 1],
  ["a corps with a low yield, after its first awards arrive", withLowYield, 6],
])("means and ranges agree with officers followed one by one, for %s", async (_, make, years) => {
  const tables = make();
  const { goals, strength, aocs } = (await jsonOf("forecast", tables, { ...CERTAIN, years })).years.at(-1);
  const worlds = worldsAfter(tables, years);
  for (const each of goals) {
    const counts = worlds.map(({ all }) => all(undefined, each.goal));
    expectAlike(each, counts);
    expectNear(each.sd / deviation(counts), 1, 0.15);
  }
  for (const each of [...strength, ...aocs]) {
    const band = each.grade ?? "Total";
    const trained = worlds.map((world) => world.trained(each.aoc, band));
    expectAlike(
      each,
      worlds.map(({ all }) => all(each.aoc, band)),
    );
    expectAlike(each.trained, trained);
    const positions = authorizedBy(rowIn(tables.Authorizations, each.aoc), "Total");
    if (!each.grade)
      expectNear(
        each.chanceShort,
        mean(trained, (count) => Number(count < positions)),
        0.1,
      );
  }
});

test("under the recommended plan the means are the transition's, and surgeons are short next year despite their residents", async () => {
  const settings = { years: 5, sd: 0, yearShock: 0 };
  const planned = await jsonOf("transition", medical(), settings);
  const { years } = await jsonOf("forecast", medical(), settings);
  years.forEach(({ strength }, year) =>
    strength.forEach((each, at) => {
      const { count, trained } = planned.years[year].strength[at];
      expectNear([each.mean, each.trained.mean], [count, trained], 0.15 * each.sd + 0.01);
    }),
  );
  const surgeons = years[0].aocs.find(({ aoc }) => aoc === "61J");
  const positions = authorizedBy(rowIn(medical().Authorizations, "61J"), "Total");
  expect([surgeons.trained.p95 < positions, surgeons.p5 > positions, surgeons.chanceShort]).toEqual([true, true, 1]);
});
