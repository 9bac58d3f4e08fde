import { group } from "d3-array";
import { byCode } from "../../model/corps.ts";
import { GRADES } from "../../model/grades.ts";
import type { AuthorizationScenario, FutureAuthorization } from "../../model/years-ahead.ts";
import type { Authorizations } from "../authorizations/authorizations.ts";
import { checkGradeTotals, countsIn, warnOfBlanks } from "../authorizations/by-grade.ts";
import { Codes } from "../cells/codes.ts";
import { headerOf } from "../cells/header.ts";
import type { Layout } from "../cells/headings.ts";
import { dataRows } from "../cells/rows.ts";
import { Duplicates, scaleOf, type Row } from "../cells/row.ts";
import type { View } from "../cells/view.ts";
import { codeKey, textOf } from "../cells/words.ts";
import { DATES, FISCAL_YEAR, dateKeyOf, type Calendar } from "./calendar.ts";

const LAYOUT: Layout = { required: [FISCAL_YEAR, "AOC"], seldom: ["Future", "Chance"], across: "grades" };

const MAX_SCENARIOS = 10;
const LONGEST_NAME = 60;
/** How far the chances may be from summing to 1, so that thirds typed as 33.3% are accepted. */
const CHANCE_TOLERANCE = 0.0015;

const scenarioKey = (row: Row): string => codeKey(textOf(row.value("Future")));

/** A scenario's chance may be given on one of its rows, or on all of them. */
function readScenarios(rows: readonly Row[]): AuthorizationScenario[] {
  const scale = scaleOf(rows, ["Chance"]);
  const byScenario = group(rows, scenarioKey);
  for (const row of byScenario.get("")?.filter((each) => !each.isBlank("Chance")) ?? [])
    row.refuse("Chance", "This row has no Future, so it holds in all of them. Name its future, or clear the Chance.");
  byScenario.delete("");
  const scenarios = [...byScenario.values()].map((scenarioRows) => {
    const name = textOf(scenarioRows[0].value("Future"));
    if (name.length > LONGEST_NAME)
      scenarioRows[0].refuse("Future", `Enter a name of at most ${LONGEST_NAME} characters.`);
    const [first = scenarioRows[0], ...others] = scenarioRows.filter((row) => !row.isBlank("Chance"));
    let chance = first.isBlank("Chance") ? 0 : first.share("Chance", scale);
    if (chance === 0) chance = first.refuse("Chance", `Enter the chance of "${name}", above 0%, or remove its rows.`);
    for (const row of others.filter((each) => (each.share("Chance", scale) ?? chance) !== chance && chance))
      row.refuse("Chance", `An earlier row gives "${name}" another. Make them the same.`, first.cell("Chance"));
    return { name, chance: chance ?? NaN, row: first };
  });
  if (scenarios.length > MAX_SCENARIOS)
    scenarios[MAX_SCENARIOS].row.refuse(
      "Future",
      `There may be at most ${MAX_SCENARIOS} futures. Merge those that are alike.`,
    );
  const all = scenarios.reduce((total, { chance }) => total + chance, 0);
  if (scenarios.length > 0 && Math.abs(all - 1) > CHANCE_TOLERANCE) {
    const remedy = `Make them add up to 100%. For a future in which nothing changes, add a row with only a Fiscal year, its Future and its Chance.`;
    scenarios[0].row.view.error(
      `is one of the futures' chances, which add up to ${Number((100 * all).toFixed(1))}%. ${remedy}`,
      ...scenarios.map(({ row }) => row.cell("Chance")),
    );
  }
  return scenarios
    .map(({ name, chance }) => ({ name, chance: Math.abs(all - 1) < 1e-12 ? chance : chance / all }))
    .sort((a, b) => b.chance - a.chance || byCode(a.name, b.name));
}

/**
 * Rows are sorted by plan year, which is 0 or less for those that have begun, with a scenario's own after those common
 * to all. The likeliest scenario is first.
 */
export function readFutureAuthorizations(
  view: View | undefined,
  { specialties, immaterial }: Authorizations,
  calendar: Calendar,
): { futureAuthorizations: FutureAuthorization[]; authorizationScenarios: AuthorizationScenario[] } {
  const header = view && headerOf(view, [calendar.layoutOf(view, LAYOUT)]);
  if (!header) return { futureAuthorizations: [], authorizationScenarios: [] };
  const listed = [...specialties, ...immaterial];
  const codes = new Codes(listed, listed.length > 0);
  const all = dataRows(view, header, {
    subject: "AOC",
    knows: codes.knows,
    writtenOnce: DATES,
    alternatives: DATES,
    totals: checkGradeTotals,
  });
  calendar.keep(view, header, all);
  const scenarios = readScenarios(all);
  const rows = all.filter((row) => row.isBlank("Future") || ["AOC", ...GRADES].some((key) => !row.isBlank(key)));
  // A scenario in which nothing changes has only a date to check.
  for (const row of all) if (!rows.includes(row) && calendar.isDated(row)) calendar.planYearOf(row);
  const duplicates = new Duplicates();
  warnOfBlanks(rows);
  const authorizations = rows.flatMap((row) => {
    const index = codes.read(row);
    const planYear = calendar.planYearOf(row);
    const authorized = countsIn(row);
    if (index === undefined || planYear === undefined) return [];
    if (duplicates.found(row, [dateKeyOf(row), "AOC"], [planYear, index, scenarioKey(row)])) return [];
    const gradeCells = GRADES.map((grade) => row.cell(grade));
    const name = scenarios.find((each) => codeKey(each.name) === scenarioKey(row))?.name;
    return [{ ...listed[index], planYear, authorized, gradeCells, index, scenario: name }];
  });
  authorizations.sort(
    (a, b) => a.planYear - b.planYear || byCode(a.scenario ?? "", b.scenario ?? "") || a.index - b.index,
  );
  return { futureAuthorizations: authorizations, authorizationScenarios: scenarios };
}
