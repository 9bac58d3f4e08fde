import { cellOf, emptyCells } from "../../src/model/corps.ts";
import { inventoryOf } from "../../src/report/record.ts";

const corpsWith = (careerYears) => ({ specialties: [{ code: "OT" }, { code: "PT" }], careerYears });
const planEndingIn = (year) => ({
  aocs: ["PT", "OT"],
  inventory: [{ aoc: "OT", grade: "COL", year: year - 1, counts: [2, 1] }],
});

test.each([25, 30])("a recorded plan whose careers end in year %i fits a corps with 30-year careers", (year) => {
  const expected = emptyCells(2);
  expected[cellOf(0, 5, year - 1)] = 2;
  expected[cellOf(0, 5, year)] = 1;
  expect(inventoryOf(planEndingIn(year), corpsWith(30))).toEqual(expected);
});

test("a recorded plan with officers past the corps' last year of service is not used", () => {
  expect(inventoryOf(planEndingIn(31), corpsWith(30))).toBeUndefined();
  expect(inventoryOf(planEndingIn(26), corpsWith(25))).toBeUndefined();
});
