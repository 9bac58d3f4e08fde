// The paper's Appendices A and C as printed, with a variable for every inventory cell. It is read from the raw tables
// and solved as LP text, so it shares nothing with src/. A37 takes year 4's rate, and A30 is an entry point in year 3.
import loadHighs from "highs";
import { GOAL_GRADES, GRADES, authorizedBy, body, cellsOf, isImmaterial, keyOf, sum, weightOf } from "./ledger.js";

const YEARS = Array.from({ length: 30 }, (_, index) => index + 1);
const term = (factor, name) => `${factor < 0 ? "-" : "+"} ${Math.abs(factor).toPrecision(16)} ${name}`;

/**
 * `scenarios` are rate maps by `keyOf`: one gives Appendix A, several Appendix C. With `within`, it minimises the
 * distance of promotions from their targets among plans whose objective is at most that.
 */
export async function solveAppendix(tables, { whole, scenarios = [cellsOf(tables.Continuation)], within }) {
  const specialties = body(tables.Authorizations).filter(([code]) => !isImmaterial(code));
  const [rows, costs, departures, integers] = [[], [], [], new Set()];
  scenarios.forEach((rates, s) => {
    const d = (i, band) => (GOAL_GRADES[band] ?? [band]).map((grade) => term(1, `d_${i}_${grade}_${s}`)).join(" ");
    specialties.forEach((specialty, i) => {
      const [aoc] = specialty;
      const inv = (g, k) => `inv_${i}_${g}_${k}_${s}`;
      const boardInto = (g, k) =>
        body(tables.Promotions).find((row) => row[0] === aoc && row[1] === GRADES[g] && row[2] === k);
      GRADES.forEach((grade, g) => {
        rows.push(`${d(i, grade)} ${YEARS.map((k) => term(-1, inv(g, k))).join(" ")} = 0`); // A27
        for (const k of YEARS) {
          const r = rates.get(keyOf(aoc, grade, k)) ?? 0;
          const [into, out] = [boardInto(g, k), boardInto(g + 1, k)];
          const entry = body(tables.Accessions).find((row) => row[0] === aoc && row[1] === grade && row[2] === k);
          const right = [];
          if (k > 1) right.push([out && g < 2 ? (1 - out[3]) * r : r, inv(g, k - 1)]); // A29, A31, A34, A35, A37
          if (into && g < 3) right.push([into[3] * r, inv(g - 1, k - 1)]); // A32, A33, A36
          if (out && g >= 2) right.push([-r, `p_${i}_${g + 1}`]); // A39, A41, A43
          if (entry) {
            const a = `a_${i}_${g}_${k}`;
            right.push([r, a]); // A28, A30, A33, A36
            integers.add(a); // A44
            if (entry[4] !== undefined) rows.push(`${a} <= ${entry[4]}`);
          }
          if (into && g >= 3) {
            const p = `p_${i}_${g}`;
            right.push([1, p]); // A38, A40, A42
            rows.push(`${p} ${term(-into[3], inv(g - 1, k - 1))} >= 0`); // A21 to A23
            rows.push(`${p} ${term(-into[4], inv(g - 1, k - 1))} <= 0`); // A24 to A26
            const target = Math.min(into[4], Math.max(into[3], into[5]));
            rows.push(`${p} ${term(-target, inv(g - 1, k - 1))} - above_${p}_${s} + below_${p}_${s} = 0`);
            departures.push(`+ above_${p}_${s} + below_${p}_${s}`);
          }
          rows.push(`${inv(g, k)} ${right.map(([factor, name]) => term(-factor, name)).join(" ")} = 0`);
        }
      });
      for (const goal of Object.keys(GOAL_GRADES)) rows.push(`${d(i, goal)} >= ${authorizedBy(specialty, goal)}`); // A12, A13, A20
      for (const [, band, min, max] of body(tables.Limits).filter((row) => row[0] === aoc)) {
        if (min !== undefined) rows.push(`${d(i, band)} >= ${min}`); // A8, A9, A14, A15, A17, A19
        if (max !== undefined) rows.push(`${d(i, band)} <= ${max}`); // A7, A10, A11, A16, A18
      }
    });
    for (const goal of Object.keys(GOAL_GRADES)) {
      const target = sum(body(tables.Authorizations).map((row) => authorizedBy(row, goal)));
      rows.push(`${specialties.map((_, i) => d(i, goal)).join(" ")} - pos_${goal}_${s} + neg_${goal}_${s} = ${target}`); // A2 to A6
      costs.push(
        ...["pos", "neg"].map((side) => term(weightOf(tables, goal) / scenarios.length, `${side}_${goal}_${s}`)),
      ); // A1
    }
  });
  if (within !== undefined) rows.push(`${costs.join(" ")} <= ${within}`);
  const objective = within === undefined ? costs : departures;
  const text = [
    "Minimize",
    objective.join(" "),
    "Subject To",
    ...rows,
    ...(whole ? ["Generals", ...integers] : []),
    "End",
  ].join("\n");
  const { Status, ObjectiveValue } = (await loadHighs()).solve(text, { mip_rel_gap: 0 });
  return Status === "Optimal" ? ObjectiveValue : Status;
}
