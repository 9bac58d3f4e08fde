import { reasonSentences } from "../../src/report/transition/reasons.ts";
import { inputsOf, specialist } from "../support/engine.js";

test.each([
  ["min", "under its minimum"],
  ["max", "over its maximum"],
])("a selection that keeps the whole board to its %s says so", (sense, words) => {
  const { corps } = inputsOf(specialist());
  const board = corps.boards.findIndex(({ aoc, grade }) => corps.specialties[aoc].code === "PA" && grade === 3);
  const reason = { of: "promotions", indexes: [board], planned: 40, steady: 37, rule: { kind: "promotion", sense } };
  expect(reasonSentences({ model: { corps, whole: true }, reasons: [reason] })).toEqual([
    `PA to MAJ: select 40, not the long-run 37. Otherwise the board as a whole, over all AOCs, would be ${words} opportunity.`,
  ]);
});
