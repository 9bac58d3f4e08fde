import { jsonOf } from "../../support/engine.js";
import { inventCorps } from "../../support/invent.js";
import { audit, sharesOf, strengthIn, sum } from "../../support/ledger.js";
import { readTables } from "../../support/tables.js";

function mostOverShare(tables, plan) {
  const strength = strengthIn(audit(tables, plan).inventory);
  const large = sharesOf(tables).filter(({ share }) => share > 50);
  return Math.max(...large.map(({ aoc, goal, share }) => strength(aoc, goal) / share - 1));
}

test.each([
  ["invented-41", () => readTables("invented-41")],
  ["invented-100", () => readTables("invented-100")],
  ["a generated corps of 8", () => inventCorps({ seed: 11, aocs: 8 })],
  ["a generated corps of 30", () => inventCorps({ seed: 1, aocs: 30 })],
  ["a generated corps of 60", () => inventCorps({ seed: 2, aocs: 60 })],
])(
  "%s meets its goals with nobody a fifth over a share, and one more position moves at most 4 hires",
  async (_, make) => {
    const tables = make();
    const plan = await jsonOf("solve", tables);
    expect(audit(tables, plan)).toMatchObject({ broken: [], objective: expect.closeTo(0, 5) });
    expect(mostOverShare(tables, plan)).toBeLessThan(0.2);
    for (const [row, column] of [
      [2, 3],
      [-1, 4],
    ]) {
      const more = make();
      more.Authorizations.at(row)[column]++;
      const { hires } = await jsonOf("solve", more);
      expect(sum(hires.map(({ count }, at) => Math.abs(count - plan.hires[at].count)))).toBeLessThanOrEqual(4);
    }
  },
);
