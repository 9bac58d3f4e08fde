import { mean, range } from "d3-array";
import jStat from "jstat";
import { fillNormal } from "../../src/analysis/random.ts";

function normals(count, ...key) {
  const draws = new Float64Array(count);
  fillNormal(draws, ...key);
  return draws;
}

const COUNT = 2_000_000;
const draws = normals(COUNT, 1, "test");

test("normal draws fill each band of the curve as they should, out into both tails", () => {
  const edges = [-Infinity, ...range(-42, 43).map((tenth) => tenth / 10), Infinity];
  const seen = new Array(edges.length - 1).fill(0);
  for (const draw of draws) seen[Math.max(0, Math.min(seen.length - 1, Math.floor(draw * 10) + 43))]++;
  const below = (edge) => (Number.isFinite(edge) ? jStat.normal.cdf(edge, 0, 1) : Number(edge > 0));
  const misfits = seen.map((count, band) => {
    const expected = COUNT * (below(edges[band + 1]) - below(edges[band]));
    return (count - expected) ** 2 / expected;
  });
  expect(mean(misfits) * seen.length).toBeLessThan(jStat.chisquare.inv(0.999, seen.length - 1));
});

test.each([1, 2, 3])("a draw says nothing of the one %i later, in sign or in size", (lag) => {
  const together = (of) => mean(draws.subarray(lag), (draw, at) => of(draw) * of(draws[at]));
  expect(Math.abs(together((draw) => draw))).toBeLessThan(4 / Math.sqrt(COUNT));
  expect(Math.abs(together((draw) => (draw * draw - 1) / Math.SQRT2))).toBeLessThan(4 / Math.sqrt(COUNT));
});

test("a key always gives the same draws, and another key others", () => {
  expect(normals(5, 1, "test")).toEqual(draws.slice(0, 5));
  expect(normals(5, 2, "test")).not.toEqual(draws.slice(0, 5));
});
