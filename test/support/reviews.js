// Checks of a review, by counting the rosters' own rows. It uses nothing from src/.
import { sum } from "d3-array";

const GRADES = ["2LT", "1LT", "CPT", "MAJ", "LTC", "COL"];

/** `rows` are a roster sheet's, with the date, ID, AOC and grade first. The last two rosters are counted. */
export function expectCounted({ hires, losses, strength, selections }, rows) {
  const officers = rows.filter((row) => GRADES.includes(row[3]));
  const [before, after] = [...new Set(officers.map(([date]) => date))]
    .slice(-2)
    .map(
      (day) => new Map(officers.flatMap(([date, id, aoc, grade]) => (date === day ? [[id, { id, aoc, grade }]] : []))),
    );
  const expectSame = (reported, people) => {
    const isIn = ({ aoc, grade }, each) => each.aoc === aoc && (grade ?? each.grade) === each.grade;
    expect(people.length).toBeGreaterThan(0);
    expect(reported.map(({ actual }) => actual)).toEqual(
      reported.map((row) => people.filter((each) => isIn(row, each)).length),
    );
    expect(sum(reported, ({ actual }) => actual)).toBe(people.length);
  };
  const [then, now] = [[...before.values()], [...after.values()]];
  expectSame(strength, now);
  expectSame(
    hires,
    now.filter(({ id }) => !before.has(id)),
  );
  expectSame(
    losses,
    then.filter(({ id }) => !after.has(id)),
  );
  const gradeNow = ({ id }) => GRADES.indexOf(after.get(id)?.grade);
  const selected = then.filter((each) => gradeNow(each) > Math.max(2, GRADES.indexOf(each.grade)));
  expectSame(
    selections,
    selected.map((each) => ({ ...each, grade: GRADES[gradeNow(each)] })),
  );
}

export const hiresIn = ({ hires }) => sum(hires, ({ count }) => count);

/** `then` and `now` are the JSON of the transition plans a year apart. */
export function expectCausesAddUp({ missionChange: { planned, now: hires, causes } }, then, now) {
  expect(planned).toBeCloseTo(hiresIn(then.years[1]), 4);
  expect(hires).toBe(hiresIn(now.mission));
  expect(sum(causes, (cause) => cause.hires)).toBeCloseTo(hires - planned, 4);
}
