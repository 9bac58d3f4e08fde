import { range } from "d3-array";
import { savingWhatIf } from "../../input/ahead/what-ifs.ts";
import { parseInputs, type Cells } from "../../input/inputs.ts";
import { isError } from "../../input/problems.ts";
import { byYearEntries } from "../../input/sheets/template.ts";
import { isBonus, isLongRun } from "../../model/changes.ts";
import { asListed, cellAt, continuationIn, named, sourcePlaceOf } from "../../model/corps.ts";
import { MAX_PLAN_YEARS } from "../../model/grades.ts";
import type { YearsAhead } from "../../model/option.ts";
import { corpsIn, scenariosIn } from "../../model/years-ahead.ts";
import type { Option } from "../../report/options/option.ts";
import type { Linked } from "../../report/report.ts";
import { counted, figure, fy, said } from "../../report/words.ts";
import { toExcelPrecision } from "../../workbook/numbers.ts";
import { UsageError, sameName, type Change } from "../../workbook/workbook.ts";
import type { Choice, Context } from "../job.ts";
import { backupOf, replacement } from "../today/replace.ts";
import { afterChange, editing, newTable } from "../year/editing.ts";
import { rowEdits } from "./dated-rows.ts";

// The changes to the input sheets that make an option the plan.

interface Step {
  readonly edits: readonly Linked[];
  readonly changes: readonly Change[];
  readonly notes?: readonly string[];
}

/** Beyond this many, a table's changes are counted and not listed. */
const MOST_LISTED = 12;

function brief(edits: readonly Linked[], table: string, noun: string): Linked[] {
  if (edits.length <= MOST_LISTED) return [...edits];
  const rest = edits.slice(MOST_LISTED - 1);
  const text = `${table}: ${counted(rest.length, `more ${noun}`)} in the same way.`;
  return [
    ...edits.slice(0, MOST_LISTED - 1),
    { text, cells: rest.flatMap(({ cells }) => cells).slice(0, MOST_LISTED) },
  ];
}

const isNear = (a: Float64Array, b: Float64Array): boolean =>
  a.length === b.length && a.every((rate, cell) => Math.abs(rate - b[cell]) < 1e-9);

/** The rates are typed over where that changes no others. A cell that several AOCs or sources share needs a new table. */
async function ratesStep(context: Context, cells: Cells, { whatIf, ahead }: Option): Promise<Step[]> {
  const { corps, typedRates, firstYear } = context.inputs;
  const rates = continuationIn(ahead.corps, 1);
  const moved = range(rates.length).filter((cell) => rates[cell] !== corps.continuation[cell]);
  if (!typedRates || moved.length === 0) return [];
  const percent = (rate: number) => `${figure(100 * rate, 2)}%`;
  const edits = moved.map((cell): Linked => {
    const { aoc, grade, year, source } = named(corps, sourcePlaceOf(corps, cell));
    const who = `${aoc} ${grade}${source === undefined ? "" : ` from ${source}`}, year ${year - 1 + firstYear}`;
    const typedAt = typedRates.cells.get(cell);
    const text = `Continuation: ${who}, goes from ${percent(corps.continuation[cell])} to ${percent(rates[cell])}.`;
    return { text, cells: typedAt ? [typedAt] : [] };
  });
  const listed = brief(edits, "Continuation", "rate");
  const typed = moved.flatMap((cell, at) =>
    edits[at].cells.map((ref) => ({ ...ref, value: toExcelPrecision(rates[cell]) })),
  );
  const grids = cells.grids.filter(({ sheet }) => typed.some((entry) => sameName(entry.sheet, sheet)));
  if (grids.length === 1 && isNear(parseInputs(afterChange(cells, { cells: typed })).corps.continuation, rates)) {
    const backup = backupOf(grids[0], "Continuation", context);
    const notes = [`The rates as they were are kept on the hidden sheet ${backup.name}.`];
    return [{ edits: listed, changes: [{ sheets: [backup] }, { cells: typed }], notes }];
  }
  const values = typedRates.values.slice();
  for (const cell of moved) values[cell] = toExcelPrecision(rates[cell]);
  const codes = corps.specialties.map(({ code }) => code);
  const entries = byYearEntries(codes, asListed(corps), values, corps.sources);
  const origin = `Changed ${context.stamp.when} for the option "${whatIf.name}".`;
  const { backups, change, kept } = await replacement(context, "Continuation", entries, origin);
  const notes = [
    `Continuation is written anew, with a row for each AOC. The table as it was is kept on ${kept.join(", ")}.`,
  ];
  return [{ edits: listed, changes: [{ sheets: backups }, change], notes }];
}

function rowSteps({ inputs }: Context, cells: Cells, { ahead }: Option): Step[] {
  return rowEdits(inputs, ahead).map(([table, rows]) => {
    const found = inputs.datedTables.find(({ location }) => location.table === table);
    const values = rows.map((row) => row.values);
    const change = found ? editing(cells, found, rows) : newTable(cells, inputs, table, values);
    // New headings come first among the cells, and then each row's.
    const written = (change.cells ?? []).filter(({ row }) => row !== found?.header.row);
    const edits = rows.map(({ row, values: own, text }): Linked => {
      const [first] = written.splice(0, Object.keys(own).length);
      const where = first === undefined ? [] : [{ sheet: first.sheet, row: first.row, column: first.column }];
      return { text: `${table} ${row === undefined ? "gains a row" : "has a row changed"}: ${text}.`, cells: where };
    });
    return { edits: brief(edits, table, "row"), changes: [change] };
  });
}

/** The rules of every year and scenario, in a form that does not depend on how their rows are laid out. */
function digestOf({ corps, futureAuthorizations, authorizationScenarios, commitments }: YearsAhead): string {
  const years = scenariosIn(futureAuthorizations, authorizationScenarios).flatMap(({ rows }) =>
    range(1, MAX_PLAN_YEARS + 1).map((planYear) => {
      const { specialties, immaterial, limits, resources = [] } = corpsIn(corps, rows, planYear);
      return [
        [...specialties, ...immaterial].map(({ authorized }) => authorized.map((count) => count.toFixed(6))),
        limits.map(({ aoc, band, min, max }) => [aoc, band, min, max].join()).sort(),
        resources.map(({ resource, min, max }) => [resource, min, max].join()).sort(),
      ];
    }),
  );
  const rows = commitments.map((row) =>
    [row.planYear, row.what, row.what !== "Award" && cellAt(row), row.source, row.count, row.rule].join(),
  );
  return JSON.stringify([years, rows.sort()]);
}

/** Reads the sheets as they would be, and refuses unless they then say just what the option does. */
function checkChanges({ inputs }: Context, cells: Cells, changes: readonly Change[], { ahead }: Option): void {
  const after = parseInputs(changes.reduce(afterChange, cells));
  const isSame =
    digestOf(after) === digestOf(ahead) && isNear(after.corps.continuation, continuationIn(ahead.corps, 1));
  if (isSame && after.problems.filter(isError).length <= inputs.problems.filter(isError).length) return;
  throw new UsageError("Its changes do not fit the way that your tables are laid out. Enter them by hand.");
}

function notesOn({ whatIf: { changes } }: Option): string[] {
  return said(
    changes.some(isLongRun) && "The long run is solved again with the change, so its hires may move too.",
    changes.some(isBonus) && "The plan will assume the higher retention. Its cost will leave out the bonus itself.",
    changes.some(({ change }) => change === "Confidence") &&
      "The confidence becomes a minimum number of officers. Look at it again when positions change.",
  );
}

export async function choiceOf(context: Context, cells: Cells, option: Option): Promise<Choice> {
  const { inputs, settings } = context;
  const { name } = option.whatIf;
  const refused = (why: string, edits: readonly Linked[] = []): Choice => {
    return { name, edits, notes: [], changes: [], refusal: `"${name}" cannot be made the plan. ${why}` };
  };
  const later = option.ahead.corps.datedContinuation?.find(({ planYear }) => planYear > 1);
  if (later)
    return refused(
      `Its retention changes in ${fy(inputs.fiscalYear + later.planYear)}, and Continuation has one rate for all years. Choose it when that is next year, or have it start next year.`,
    );
  const steps: Step[] = [];
  try {
    steps.push(...(await ratesStep(context, cells, option)));
    steps.push(...rowSteps(context, cells, option));
    if (steps.length === 0) return refused("It changes nothing, so it is the plan already.");
    const removal = savingWhatIf(name, [], inputs.whatIfsPlace);
    const text = `What-ifs loses the rows of "${name}", so that they do not apply twice.`;
    const [{ sheet, row, column }] = removal.cells ?? [];
    steps.push({ edits: [{ text, cells: [{ sheet, row, column }] }], changes: [removal] });
    const changes = steps.flatMap((step) => step.changes).filter((change) => change.cells ?? change.sheets?.length);
    checkChanges(context, cells, changes, option);
    const { marking } = settings;
    return {
      name,
      edits: steps.flatMap(({ edits }) => edits),
      notes: [...notesOn(option), ...steps.flatMap(({ notes = [] }) => notes)],
      changes: changes.map((change) => ({ ...change, sheets: change.sheets?.map((each) => ({ ...each, marking })) })),
    };
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    return refused(
      error.message,
      steps.flatMap(({ edits }) => edits),
    );
  }
}
