import { group } from "d3-array";
import { byCode } from "../../model/corps.ts";
import { GRADES } from "../../model/grades.ts";
import type { AuthorizationScenario, FutureAuthorization } from "../../model/years-ahead.ts";
import type { Authorizations } from "../authorizations/authorizations.ts";
import { checkGradeTotals, countsIn, warnOfBlanks } from "../authorizations/by-grade.ts";
import { Codes } from "../cells/codes.ts";
import { headerOf } from "../cells/header.ts";
import { dataRows } from "../cells/rows.ts";
import { Duplicates, scaleOf, type Row } from "../cells/row.ts";
import type { View } from "../cells/view.ts";
import { codeKey, textOf } from "../cells/words.ts";

const MOST_SCENARIOS = 10;
const LONGEST_NAME = 60;
/** Thirds typed as 33.3% pass. */
const ROUNDING = 0.0015;

const keyIn = (row: Row): string => codeKey(textOf(row.value("Future")));

/** A future's chance may stand on one of its rows, or on all. */
function readScenarios(rows: readonly Row[]): AuthorizationScenario[] {
  const scale = scaleOf(rows, ["Chance"]);
  const named = group(rows, keyIn);
  for (const row of named.get("")?.filter((each) => !each.isBlank("Chance")) ?? [])
    row.refuse("Chance", "This row has no Future, so it holds in all of them. Name its future, or clear the Chance.");
  named.delete("");
  const scenarios = [...named.values()].map((own) => {
    const name = textOf(own[0].value("Future"));
    if (name.length > LONGEST_NAME) own[0].refuse("Future", `Enter a name of at most ${LONGEST_NAME} characters.`);
    const [first = own[0], ...others] = own.filter((row) => !row.isBlank("Chance"));
    let chance = first.isBlank("Chance") ? 0 : first.share("Chance", scale);
    if (chance === 0) chance = first.refuse("Chance", `Enter the chance of "${name}", above 0%, or remove its rows.`);
    for (const row of others.filter((each) => (each.share("Chance", scale) ?? chance) !== chance && chance))
      row.refuse("Chance", `An earlier row gives "${name}" another. Make them the same.`, first.cell("Chance"));
    return { name, chance: chance ?? NaN, row: first };
  });
  if (scenarios.length > MOST_SCENARIOS)
    scenarios[MOST_SCENARIOS].row.refuse(
      "Future",
      `There may be at most ${MOST_SCENARIOS} futures. Merge those that are alike.`,
    );
  const all = scenarios.reduce((total, { chance }) => total + chance, 0);
  if (scenarios.length > 0 && Math.abs(all - 1) > ROUNDING) {
    const remedy = `Make them add up to 100%. For a future in which nothing changes, add a row with only a Plan year, its Future and its Chance.`;
    scenarios[0].row.view.error(
      `is one of the futures' chances, which add up to ${Number((100 * all).toFixed(1))}%. ${remedy}`,
      ...scenarios.map(({ row }) => row.cell("Chance")),
    );
  }
  return scenarios
    .map(({ name, chance }) => ({ name, chance: Math.abs(all - 1) < 1e-12 ? chance : chance / all }))
    .sort((a, b) => b.chance - a.chance || byCode(a.name, b.name));
}

/** Rows are in order of plan year, with a future's own after those that hold in all. The likeliest future is first. */
export function readFutureAuthorizations(
  view: View | undefined,
  { specialties, immaterial }: Authorizations,
): { futureAuthorizations: FutureAuthorization[]; authorizationScenarios: AuthorizationScenario[] } {
  const header =
    view && headerOf(view, [{ required: ["Plan year", "AOC"], seldom: ["Future", "Chance"], across: "grades" }]);
  if (!header) return { futureAuthorizations: [], authorizationScenarios: [] };
  const listed = [...specialties, ...immaterial];
  const codes = new Codes(listed, listed.length > 0);
  const all = dataRows(view, header, {
    subject: "AOC",
    knows: codes.knows,
    writtenOnce: ["Plan year"],
    totals: checkGradeTotals,
  });
  const scenarios = readScenarios(all);
  const rows = all.filter((row) => row.isBlank("Future") || ["AOC", ...GRADES].some((key) => !row.isBlank(key)));
  // A future in which nothing changes has only a plan year to check.
  for (const row of all) if (!rows.includes(row) && !row.isBlank("Plan year")) row.planYear();
  const duplicates = new Duplicates();
  warnOfBlanks(rows);
  const authorizations = rows.flatMap((row) => {
    const [index, planYear, authorized] = [codes.read(row), row.planYear(), countsIn(row)];
    if (index === undefined || planYear === undefined) return [];
    if (duplicates.found(row, ["Plan year", "AOC"], [planYear, index, keyIn(row)])) return [];
    const gradeCells = GRADES.map((grade) => row.cell(grade));
    const name = scenarios.find((each) => codeKey(each.name) === keyIn(row))?.name;
    return [{ ...listed[index], planYear, authorized, gradeCells, index, scenario: name }];
  });
  authorizations.sort(
    (a, b) => a.planYear - b.planYear || byCode(a.scenario ?? "", b.scenario ?? "") || a.index - b.index,
  );
  return { futureAuthorizations: authorizations, authorizationScenarios: scenarios };
}
