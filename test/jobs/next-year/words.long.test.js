import { sum } from "d3-array";
import { exampleBytes, resultOf, rowIn, runOn, specialist, valuesOf } from "../../support/engine.js";
import { readTables } from "../../support/tables.js";

const settings = { fiscalYear: 2027, years: 5, replications: 300, seed: 1 };
const start = (name) => ({ ...specialist(), ...readTables(`invented-starts/${name}`) });
const rowsOf = ({ sheets }, name) => valuesOf(sheets.find((sheet) => sheet.name === name));
const textOf = ({ sheets, deck }) => [...sheets.flatMap(valuesOf).flat(), JSON.stringify(deck)].join("\n");

describe("a board with one officer eligible", () => {
  let result;
  beforeAll(async () => {
    result = await resultOf("transition", start("small-board"), settings);
  });

  test("says that it is outside its band, on the mission too", () => {
    const sentence =
      "Only one OT officer is eligible for colonel, and the board selects one, which is over OT's maximum of 60%.";
    expect(result.findings.nearest).toContain(sentence);
    expect(rowsOf(result, "OFM Mission").flat().join("\n")).toContain(sentence);
  });

  test("does not pass the expected path off as a real year", () => {
    expect(result.findings.baseline).toMatch(/^If losses were always exactly as expected, .* Real years miss by more/);
    expect(textOf(result)).not.toMatch(/average year|back to strength/);
  });

  test("says nothing of asking when all who are asked for arrive", () => {
    expect(textOf(result)).not.toMatch(/Ask recruiting/);
  });
});

test("known losses explain the extra hires that replace them, and a margin is called a margin", async () => {
  const { reasons } = (await resultOf("transition", start("known-losses"), { fiscalYear: 2027 })).json;
  expect(reasons.find((each) => each.startsWith("PA 1LT"))).toMatch(/That helps to make up for known losses\./);
  expect(reasons).toContainEqual(
    expect.stringMatching(
      /That leaves a margin, since losses vary\. With \d+, \w+ officers would more often be (over|under) their/,
    ),
  );
});

describe("with a recruiting yield", () => {
  const short = { ...settings, years: 2, recruitingYield: 0.85 };

  test.each(["transition", "briefing"])("%s says how many to ask for, in words and in its table", async (job) => {
    const result = await resultOf(job, start("small-board"), short);
    const { hires } = result.json.mission;
    const arriving = sum(hires, ({ count }) => count);
    const asked = sum(hires, ({ count }) => Math.round(count / 0.85));
    const sentence = `Ask recruiting for ${asked} to get ${arriving}, since it delivers 85% of what is asked.`;
    expect(result.findings.main).toContain(sentence);
    const rows = rowsOf(result, job === "briefing" ? "OFM Briefing" : "OFM Mission");
    const column = rowIn(rows, "AOC").indexOf("Ask recruiting for");
    expect(rowIn(rows, job === "briefing" ? "Corps" : "Total")[column]).toBe(asked);
    expect(JSON.stringify(result.deck ?? result.sheets)).toContain(sentence);
  });

  const withYield = (value) => ({
    ...start("small-board"),
    Settings: [
      ["Setting", "Value"],
      ["Recruiting yield", value],
    ],
  });

  test.each(["85%", 0.85])("Settings may give it as %s", async (value) => {
    expect((await resultOf("transition", withYield(value), { years: 1 })).findings.main).toContain("delivers 85%");
  });

  test("a bare 85 is refused, with the remedy", async () => {
    await expect(resultOf("transition", withYield(85), { years: 1 })).rejects.toThrow(
      /Settings!B2.*such as 85% or 0\.85/,
    );
  });
});

describe("when the corps may grow or be cut", () => {
  test("the briefing's main risk is the shortage under growth, at its full size", async () => {
    const { json, findings, deck } = await resultOf("briefing", start("grow-or-cut"), settings);
    const stories = deck.slides.find(({ title }) => title === "Where each future leads").text.join();
    const underGrowth = Number(/Under "Grow" \(50%\), company-grade .*?(\d+) short in FY30/.exec(stories)[1]);
    expect(json.chances[0]).toMatchObject({ goal: "Company", fiscalYear: 2030, of: "short", dependsOnFuture: true });
    expect(Math.abs(json.chances[0].shortBy - underGrowth)).toBeLessThan(0.15 * underGrowth);
    expect(findings.risk1).toMatch(
      /^Depending on which future comes, company-grade officers are about 1\d\d short in FY30/,
    );
    expect(JSON.stringify(deck)).toContain("Most positions");
    expect(JSON.stringify(deck)).not.toMatch(/No large new shortage|held fixed/);
  });

  test("the forecast finds it too, and gives no green banner", async () => {
    const { findings, verdict } = await resultOf("forecast", start("grow-or-cut"), settings);
    expect(findings.short).toMatch(/is of company-grade officers in FY30\..* about 1\d\d short/);
    expect(findings.main).toContain("Positions are then 1,272 to 1,738, depending on which future comes.");
    expect(verdict).toBe("caution");
  });
});

describe("the forecast", () => {
  const forecast = (more) => resultOf("forecast", start("small-board"), { ...settings, years: 3, ...more });

  test("of a corps that plans again says so, and gives the miss of real years", async () => {
    const result = await forecast({ policy: "replanned" });
    expect(result.findings.main).toMatch(/^If the corps plans again each year/);
    expect(textOf(result)).not.toMatch(/held fixed|Of the spread/);
    const miss = sum(result.json.years, ({ goals }) => sum(goals.slice(1), (goal) => goal.miss)) / 3;
    expect(miss).toBeGreaterThan(10);
    expect(result.findings.miss).toContain(`the grades together are ${Math.round(miss)} officers over or under`);
  });

  test("says where recruiting's spread came from", async () => {
    const blank = await forecast({ policy: "steady" });
    expect(blank.findings.spread).toContain("Hires are taken to arrive exactly as planned, which is an assumption");
    expect(blank.json).toMatchObject({ recruitingShock: 0, recruitingShockAssumed: true });
    const set = await forecast({ policy: "steady", recruitingYield: 0.8, recruitingShock: 0.08 });
    expect(set.findings.spread).toMatch(/\d+% is recruiting\./);
    expect(set.findings.spread).toContain("swing by 10% from year to year, by the Recruiting shock setting");
  });
});

test("a blank Recruiting shock is what the rosters show, even where Year shock is set", async () => {
  const drafted = await runOn(await exampleBytes("extracts"), "rates", { draft: true });
  const { json, findings } = await runOn(drafted.bytes, "forecast", {
    years: 2,
    replications: 20,
    policy: "current",
    yearShock: 0.1,
  });
  expect(json.recruitingShock).toBeGreaterThan(0);
  expect(json.recruitingShock).toBeCloseTo((await runOn(drafted.bytes, "rates")).json.recruitingShock, 6);
  expect(findings.spread).toMatch(
    /Hires are taken to swing by \d+% from year to year, to allow for what History shows/,
  );
});
