import { placeOf } from "../../src/model/corps.ts";
import { byState } from "../../src/model/expected.ts";
import { arcsOf, compileFlow } from "../../src/model/flow.ts";
import { OUTSIDE } from "../../src/model/states.ts";
import { inputsOf } from "../support/engine.js";
import { inventCorps, withZones } from "../support/invent.js";

const { corps } = inputsOf(withZones(inventCorps({ seed: 1, aocs: 8 })));

test("only aging changes a year of service, only boards a grade, and only transfers an AOC", () => {
  const { states, stages } = compileFlow(corps);
  const changes = stages.map(({ name, arcs }) => {
    const inside = arcs.filter(({ from, to }) => from !== OUTSIDE && to !== OUTSIDE);
    const changed = (key) => inside.some(({ from, to }) => states[from][key] !== states[to][key]);
    return [name, ...["year", "grade", "aoc"].filter(changed)].join(" ");
  });
  expect(changes).toEqual(["age year", "select grade", "transfer aoc", "hire", "continue", "lose", "release"]);
});

test("it has states only where officers can be, which is also wherever some are on hand", () => {
  const hasState = ({ states }, cell) => states.some((state) => state.cell === cell);
  const steady = compileFlow(corps);
  const empty = corps.continuation.findIndex((_, cell) => placeOf(cell).grade === 5);
  const onHand = [{ ...placeOf(empty), count: 1 }];
  expect([hasState(steady, empty), hasState(compileFlow(corps, { onHand }), empty)]).toEqual([false, true]);
  expect(() => byState(steady, onHand)).toThrow("without the officers on hand");
  expect(steady.states.length).toBeLessThan(compileFlow(corps, { everyState: true }).states.length / 2);
});

test("nobody ages past the end of a career", () => {
  const flow = compileFlow(corps, { everyState: true });
  expect(Math.max(...arcsOf(flow, "age").map(({ to }) => flow.states[to].year))).toBe(corps.careerYears);
});
