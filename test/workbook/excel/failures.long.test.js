import { publish } from "../../../src/jobs/run.ts";
import { INCOMPLETE } from "../../../src/workbook/workbook.ts";
import { rowIn, specialist } from "../../support/engine.js";
import { changesOf, contents, host, open, read, useExcel, workbook } from "../../support/excel/in-process.js";
import { inventCorps, inventHistory } from "../../support/invent.js";

useExcel();

/** Fails the write at the start, middle and end of each of its batches in turn, then retries. Niceties may fail. */
async function failAtEachSync(prepare, changes, check) {
  await prepare();
  const before = contents();
  const first = host.syncs;
  await publish(workbook, changes);
  const [after, syncs] = [contents(), host.syncs - first];
  expect(syncs).toBeGreaterThan(6);
  const seen = new Set();
  let failures = 0;
  for (let sync = 1; sync <= syncs; sync++) {
    for (const part of [0, 0.3, 0.6, 1]) {
      await prepare();
      host.failAt = { sync: host.syncs + sync, part };
      const failure = await publish(workbook, changes).catch((error) => error);
      if (failure) expect(failure.message).toMatch(/Excel could not finish/);
      else expect(contents()).toEqual(after);
      failures += failure ? 1 : 0;
      // Many failures leave the same workbook, as when a batch only reads.
      const state = JSON.stringify([host.sheets, host.names, host.customXml], (key, value) =>
        ["id", "addedAt"].includes(key) || (key === "name" && value[0] === "{") ? undefined : value,
      );
      if (seen.has(state)) continue;
      seen.add(state);
      await check(contents(), before, after);
      await publish(workbook, changes);
      expect(contents()).toEqual(after);
    }
  }
  // Arranging the tabs takes two batches, and the view one.
  const niceties = changes.reduce((total, { sheets, order }) => total + (sheets ? 1 : 0) + (order ? 2 : 0), 0);
  expect(failures).toBeGreaterThanOrEqual(4 * (syncs - niceties));
}

test.each(["first solve", "refresh"])(
  "a %s that fails at any point touches no input, mixes nothing quietly, and can be retried",
  async (kind) => {
    const edited = specialist();
    rowIn(edited.Authorizations, "PA")[3] = 500;
    open();
    const earlier = await changesOf("solve");
    open(edited);
    const changes = await changesOf("solve");
    const prepare = async () => open(edited) && kind === "refresh" && publish(workbook, earlier);
    await failAtEachSync(prepare, changes, (now, before, after) => {
      const is = (state, name) => JSON.stringify(now[name]) === JSON.stringify(state[name]);
      for (const name of Object.keys(edited)) expect(now[name]).toEqual(before[name]);
      const unmarked = Object.keys(now).filter(
        (name) => name.startsWith("OFM") && now[name].values.length > 0 && now[name].values[0][0] !== INCOMPLETE,
      );
      expect(unmarked.every((name) => is(before, name)) || unmarked.every((name) => is(after, name))).toBe(true);
      if (is(after, "OFM Summary")) expect(now).toEqual(after);
    });
  },
);

test("adopting rates keeps the previous values through a failure at any point", async () => {
  const tables = inventCorps({ seed: 18, aocs: 1 });
  tables.History = inventHistory(tables, { seed: 1, hires: 10, years: 2 });
  open(tables);
  const changes = await changesOf("rates", { adopt: true });
  await failAtEachSync(
    () => open(tables),
    changes,
    async (now, before, after) => {
      if (JSON.stringify(now.Continuation) === JSON.stringify(before.Continuation)) return;
      expect(now["OFM Old Continuation 1"].values.slice(2)).toEqual(before.Continuation.values);
      if (now.Continuation.values[0][0] !== INCOMPLETE) expect(now.Continuation).toEqual(after.Continuation);
      else expect((await read()).problems[0].message).toMatch(/only partly written/);
    },
  );
});
