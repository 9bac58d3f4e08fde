import { counts, expectNear, jsonOf } from "../../support/engine.js";
import { inventCorps, inventoryTable, unevenForce, withColumn, withZones } from "../../support/invent.js";
import { body, sum } from "../../support/ledger.js";

let plain;
beforeAll(async () => {
  const corps = withZones(inventCorps({ seed: 3, aocs: 4, strain: 0.1 }));
  const { inventory } = await jsonOf("solve", corps);
  plain = { ...corps, "Actual Inventory": inventoryTable(unevenForce(inventory, 1)) };
});

/** The corps with each entry point open to each of these sources, which have no credit, lead years, yield or rates. */
function withSources(...names) {
  const copies = names.map((name) => withColumn(plain.Accessions, "Source", () => name));
  return {
    ...plain,
    Sources: [["Source", "Credit", "Lead years", "Yield"], ...names.map((name) => [name])],
    Accessions: [copies[0][0], ...copies.flatMap(body)],
  };
}

const decisionsIn = ({ hires, promotions, transfers }) => counts([...hires, ...promotions, ...transfers]);

test.each([
  ["whole", {}],
  ["fractional", { fractional: true }],
])("one plain source gives the %s plans of none", async (_, settings) => {
  const plansOf = async (tables) => [
    await jsonOf("solve", tables, settings),
    ...(await jsonOf("transition", tables, { ...settings, years: 5 })).years,
  ];
  const [none, one] = [await plansOf(plain), await plansOf(withSources("ROTC"))];
  expectNear(one.flatMap(decisionsIn), none.flatMap(decisionsIn), 1e-4);
  expectNear(
    one.flatMap(({ strength }) => counts(strength)),
    none.flatMap(({ strength }) => counts(strength)),
    1e-4,
  );
  expectNear(
    one.map(({ awards }) => awards[0].count),
    none.map(({ hires }) => sum(counts(hires))),
    1e-4,
  );
});

test("two sources with equal rates give the strength of one", async () => {
  const settings = { fractional: true };
  const [one, two] = [
    await jsonOf("solve", plain, settings),
    await jsonOf("solve", withSources("OCS", "ROTC"), settings),
  ];
  expectNear([two.objective, ...counts(two.strength)], [one.objective, ...counts(one.strength)], 0.01);
});

test.each([[["ROTC"]], [["OCS", "ROTC"]]])("plain sources %j give the forecast of none", async (names) => {
  const settings = { policy: "steady", fractional: true, years: 4, replications: 2_000, sd: 0 };
  const [none, some] = [
    await jsonOf("forecast", plain, settings),
    await jsonOf("forecast", withSources(...names), settings),
  ];
  none.years[3].goals.forEach(({ mean, sd }, at) => {
    const other = some.years[3].goals[at];
    expectNear([other.mean, other.sd], [mean, sd], 0.12 * sd);
  });
});
