// The paper's Appendices A and C as printed, with a variable for every inventory cell. It is read from the raw tables
// and solved as LP text, so it shares nothing with src/. A37 takes year 4's rate, and A30 is an entry point in year 3.
import loadHighs from "highs";
import { rowsOf } from "./corps.js";
import {
  GOAL_GRADES,
  GRADES,
  authorizedBy,
  body,
  cellsOf,
  chordsFor,
  costOfOfficer,
  sharesOf,
  isImmaterial,
  keyOf,
  sum,
  weightOf,
} from "./ledger.js";

const YEARS = Array.from({ length: 30 }, (_, index) => index + 1);
const term = (factor, name) => `${factor < 0 ? "-" : "+"} ${Math.abs(factor).toPrecision(16)} ${name}`;

/** The years of service in which an AOC's officers are trained. A cell is one variable, so it may not hold trainees too. */
function trainedYears(entries) {
  const endOf = (entry) => entry[2] + (entry.training ?? 0);
  const first = Math.max(1, ...entries.filter(({ training }) => training > 0).map(endOf));
  if (entries.some((entry) => endOf(entry) < first))
    throw new Error("A cell holds both trainees and trained officers.");
  return YEARS.filter((k) => k >= first);
}

/**
 * `scenarios` are rate maps by `keyOf`: one gives Appendix A, several Appendix C. Zones and Resources are added to the
 * paper's rows. With `within`, it minimises among plans whose objective is at most that: their unfairness, plus a
 * ten-thousandth of the distance of promotions from their targets. `hires` fixes those. With `near`, it minimises
 * the distance from those hires instead. Training years and Limits for the Corps are read, except in fair shares.
 * Sources are not, since a board that does not see them is not linear.
 */
export async function solveAppendix(
  tables,
  { whole, scenarios = [cellsOf(tables.Continuation)], within, hires, near },
) {
  const specialties = body(tables.Authorizations).filter(([code]) => !isImmaterial(code));
  const [rows, costs, departures, integers] = [[], [], [], new Set()];
  const moves = [];
  const countAt = (list, aoc, grade, year) =>
    list.find((each) => keyOf(each.aoc, each.grade, each.year) === keyOf(aoc, grade, year)).count;
  scenarios.forEach((rates, s) => {
    const drawn = { Hires: [], Budget: [] };
    const d = (i, band) => (GOAL_GRADES[band] ?? [band]).map((grade) => term(1, `d_${i}_${grade}_${s}`)).join(" ");
    specialties.forEach((specialty, i) => {
      const [aoc] = specialty;
      const entries = rowsOf(tables, "Accessions").filter((row) => row[0] === aoc);
      const inv = (g, k) => `inv_${i}_${g}_${k}_${s}`;
      const boardInto = (g, k) =>
        body(tables.Promotions).find((row) => row[0] === aoc && row[1] === GRADES[g] && row[2] === k);
      GRADES.forEach((grade, g) => {
        rows.push(`${d(i, grade)} ${YEARS.map((k) => term(-1, inv(g, k))).join(" ")} = 0`); // A27
        drawn.Budget.push(term(costOfOfficer(tables, aoc, grade) / 1e6, `d_${i}_${grade}_${s}`));
        for (const k of YEARS) {
          const r = rates.get(keyOf(aoc, grade, k)) ?? 0;
          const [into, out] = [boardInto(g, k), boardInto(g + 1, k)];
          const entry = entries.find((row) => row[1] === grade && row[2] === k);
          const right = [];
          const zoneRate = (to) => boardInto(to, k + 1)?.[6] ?? boardInto(to, k - 1)?.[7] ?? 0;
          if (k > 1) right.push([(1 - (out && g < 2 ? out[3] : zoneRate(g + 1))) * r, inv(g, k - 1)]); // A29, A31, A34, A35, A37
          if (zoneRate(g) > 0) right.push([zoneRate(g), inv(g - 1, k - 1)]);
          if (into && g < 3) right.push([into[3] * r, inv(g - 1, k - 1)]); // A32, A33, A36
          if (out && g >= 2) right.push([-r, `p_${i}_${g + 1}`]); // A39, A41, A43
          if (entry) {
            const a = `a_${i}_${g}_${k}`;
            right.push([r, a]); // A28, A30, A33, A36
            integers.add(a); // A44
            if (entry[4] !== undefined) rows.push(`${a} <= ${entry[4]}`);
            if (hires) rows.push(`${a} = ${countAt(hires, aoc, grade, k)}`);
            if (near) rows.push(`${a} - up_${a} + down_${a} = ${countAt(near, aoc, grade, k)}`);
            moves.push(`+ up_${a} + down_${a}`);
            drawn.Hires.push(`+ ${a}`);
            drawn.Budget.push(term((entry[5] ?? 0) / 1e6, a));
          }
          if (into && g >= 3) {
            const p = `p_${i}_${g}`;
            right.push([1, p]); // A38, A40, A42
            const picked = `${p} ${term(into[6] ?? 0, inv(g - 1, k - 2))} ${term(into[7] ?? 0, inv(g - 1, k))}`;
            rows.push(`${picked} ${term(-into[3], inv(g - 1, k - 1))} >= 0`); // A21 to A23
            rows.push(`${picked} ${term(-into[4], inv(g - 1, k - 1))} <= 0`); // A24 to A26
            const target = Math.min(into[4], Math.max(into[3], into[5]));
            rows.push(`${picked} ${term(-target, inv(g - 1, k - 1))} - above_${p}_${s} + below_${p}_${s} = 0`);
            departures.push(`+ 0.0001 above_${p}_${s} + 0.0001 below_${p}_${s}`);
          }
          rows.push(`${inv(g, k)} ${right.map(([factor, name]) => term(-factor, name)).join(" ")} = 0`);
        }
      });
      for (const [goal, grades] of Object.entries(GOAL_GRADES)) {
        const trained = grades.flatMap((grade) =>
          trainedYears(entries).map((k) => `+ ${inv(GRADES.indexOf(grade), k)}`),
        );
        rows.push(`${trained.join(" ")} >= ${authorizedBy(specialty, goal)}`); // A12, A13, A20
      }
      for (const { goal, share } of within === undefined ? [] : sharesOf(tables).filter((each) => each.aoc === aoc)) {
        const unfair = `unfair_${i}_${goal}`;
        rows.push(`${d(i, goal)} - over_${unfair} + under_${unfair} = ${share}`);
        for (const { slope, offset } of chordsFor(share))
          rows.push(`${unfair} ${term(-slope, `over_${unfair}`)} ${term(-slope, `under_${unfair}`)} >= ${offset}`);
        departures.push(`+ ${unfair}`);
      }
      for (const [, band, min, max] of body(tables.Limits).filter((row) => row[0] === aoc)) {
        if (min !== undefined) rows.push(`${d(i, band)} >= ${min}`); // A8, A9, A14, A15, A17, A19
        if (max !== undefined) rows.push(`${d(i, band)} <= ${max}`); // A7, A10, A11, A16, A18
      }
    });
    for (const [, band, min, max] of body(tables.Limits).filter((row) => row[0] === "Corps")) {
      const strength = specialties.map((_, i) => d(i, band)).join(" ");
      if (min !== undefined) rows.push(`${strength} >= ${min}`);
      if (max !== undefined) rows.push(`${strength} <= ${max}`);
    }
    for (const [resource, min, max] of body(tables.Resources)) {
      const unit = resource === "Budget" ? 1e6 : 1;
      if (min !== undefined) rows.push(`${drawn[resource].join(" ")} >= ${min / unit}`);
      if (max !== undefined) rows.push(`${drawn[resource].join(" ")} <= ${max / unit}`);
    }
    for (const goal of Object.keys(GOAL_GRADES)) {
      const target = sum(body(tables.Authorizations).map((row) => authorizedBy(row, goal)));
      rows.push(`${specialties.map((_, i) => d(i, goal)).join(" ")} - pos_${goal}_${s} + neg_${goal}_${s} = ${target}`); // A2 to A6
      costs.push(
        ...["pos", "neg"].map((side) => term(weightOf(tables, goal) / scenarios.length, `${side}_${goal}_${s}`)),
      ); // A1
    }
  });
  if (within !== undefined) rows.push(`${costs.join(" ")} <= ${within}`);
  const objective = within === undefined ? costs : near ? moves : departures;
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
