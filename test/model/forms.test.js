import fc from "fast-check";
import { addDecisions, pairedWith, sumsOf } from "../../src/analysis/decisions.ts";
import { placeOf } from "../../src/model/corps.ts";
import { byState } from "../../src/model/expected.ts";
import { headcountsOf } from "../../src/model/on-hand.ts";
import { compileFlow } from "../../src/model/flow.ts";
import { LinearForms, times } from "../../src/model/forms.ts";
import { advance, byNumbers, steadyState } from "../../src/model/projection.ts";
import { Program, valueOf } from "../../src/solver/program.ts";
import { expectNear, inputsOf } from "../support/engine.js";
import { inventCorps, randomFrom, withZones } from "../support/invent.js";
import { sum } from "../support/ledger.js";

const anyCorps = fc.record({ seed: fc.nat(), aocs: fc.integer({ min: 1, max: 9 }) });

function anyDecisions(corps, seed) {
  const random = randomFrom(seed);
  const some = (list) => list.map(() => 10 * random());
  return { hires: some(corps.entries), promotions: some(corps.boards), transfers: some(corps.transfers), awards: [] };
}

test("the linear forms give what year-by-year arithmetic gives, for any decisions", () => {
  fc.assert(
    fc.property(anyCorps, (shape) => {
      const { corps } = inputsOf(withZones(inventCorps(shape), 0.04 * (shape.seed % 2), 0.1 * (shape.seed % 3)));
      const [program, forms, decisions] = [
        new Program(),
        new LinearForms(compileFlow(corps)),
        anyDecisions(corps, shape.seed),
      ];
      const values = [];
      for (const { column, count } of pairedWith(addDecisions(program, forms, corps, { whole: false }), decisions))
        values[column] = count;
      const force = steadyState(corps, byNumbers(decisions));
      for (const kind of ["strength", "boardPools", "transferPools", "belowZone", "aboveZone"]) {
        const rows = forms.rows(Array.from(force[kind], (_, index) => times(1, [{ of: kind, index }])));
        expectNear(
          sumsOf(rows, corps.continuation).map((each) => valueOf(each, values)),
          [...force[kind]],
          1e-9,
        );
        const evaluated = new Float64Array(force[kind].length);
        rows.evaluate(corps.continuation, [Float64Array.from(values)], [evaluated]);
        expectNear([...evaluated], [...force[kind]], 1e-9);
      }
    }),
    { seed: 1, numRuns: 25 },
  );
});

test("a year conserves officers, whatever is on hand and whatever is decided", () => {
  fc.assert(
    fc.property(anyCorps, (shape) => {
      const { corps } = inputsOf(withZones(inventCorps(shape), 0.04 * (shape.seed % 2), 0.1 * (shape.seed % 3)));
      const random = randomFrom(shape.seed);
      const [before, separations] = [20, 1].map((most) =>
        corps.continuation.map((_, cell) => (placeOf(cell).year <= corps.careerYears ? most * random() : 0)),
      );
      const onHand = headcountsOf(corps, before);
      const flow = compileFlow(corps, { onHand, separations: [...separations.keys()].map(placeOf) });
      const after = advance(
        flow,
        byState(flow, onHand),
        byNumbers({ ...anyDecisions(corps, shape.seed), separations }),
      );
      expectNear(sum(before) + sum(after.hires) - after.losses - sum(separations), sum(after.inventory), 1e-7);
    }),
    { seed: 2, numRuns: 25 },
  );
});
