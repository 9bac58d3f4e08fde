import { expectNear, jsonOf, specialist } from "../support/engine.js";

test("no scenario is dropped: about a third break a rule at SD 0.05, and half with whole hires at 0.005", async () => {
  const wide = await jsonOf("monte-carlo", specialist(), { sd: 0.05, scenarios: 300 });
  expectNear(wide.breachShare, 0.35, 0.1);
  expect(wide.breaches[0].share).toBeLessThanOrEqual(wide.breachShare);
  expectNear((await jsonOf("monte-carlo", specialist(), { whole: true, scenarios: 40 })).breachShare, 0.5, 0.2);
});
