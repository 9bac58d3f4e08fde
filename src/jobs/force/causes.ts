import { runEach } from "../../analysis/engine.ts";
import { objectiveWith } from "../../analysis/plan/near.ts";
import type { Plan } from "../../analysis/plan/plan.ts";
import { bestOrClosest } from "../../analysis/plan/solve.ts";
import { matchesFingerprint } from "../../input/fingerprint.ts";
import { parseInputs, type Inputs } from "../../input/inputs.ts";
import { isError } from "../../input/problems.ts";
import { listed } from "../../model/listed.ts";
import { TOLERANCE } from "../../model/rules.ts";
import { totalOf } from "../../report/plan/decisions.ts";
import { recordedPlan, type ResultRecord } from "../../report/record.ts";
import {
  causesFrom,
  hiresMoved,
  sinceLastSolve,
  tieBetween,
  type Cause,
  type Since,
} from "../../report/what-if/causes.ts";
import { inputTables, withKinds, type InputTables } from "../../report/what-if/input-tables.ts";
import { inputFacts } from "../../report/what-if/snapshot.ts";
import { gridWorkbook } from "../../workbook/csv.ts";
import type { Context } from "../job.ts";
import { hiresFor, planRequest } from "./request.ts";
import { solveJob } from "./solve.job.ts";

/** One side of a comparison: a plan's inputs, and its total hires. */
interface ComparedPlan {
  readonly tables: InputTables;
  readonly hires: number;
}

export const currentTables = ({ inputs, settings }: Context): InputTables =>
  inputTables(inputFacts(inputs.corps, settings.fractional));

export async function parseTables(tables: InputTables): Promise<Inputs | undefined> {
  const grids = Object.entries(withKinds(tables)).map(([sheet, rows]) => ({
    sheet,
    rows: rows.map((row) => row.map((value) => value ?? undefined)),
  }));
  const inputs = parseInputs({ outline: await gridWorkbook(grids).outline(), grids });
  return inputs.problems.some(isError) ? undefined : inputs;
}

/**
 * Attributes the change in hires to tables, by applying the changed ones one at a time and solving after each. Tables
 * that are invalid apart, as when an AOC is added, count as one change.
 */
export async function causesBetween(context: Context, first: ComparedPlan, second: ComparedPlan): Promise<Cause[]> {
  const differs = (table: string) => JSON.stringify(first.tables[table]) !== JSON.stringify(second.tables[table]);
  // Only a corps with sources has a Sources table.
  const changed = Object.keys({ ...second.tables, ...first.tables }).filter(differs);
  if (changed.length === 0) return first.hires === second.hires ? [] : [tieBetween(first.hires, second.hires)];
  const groups: string[][] = [[]];
  const requests = [];
  let tables = first.tables;
  for (const table of changed) {
    groups[groups.length - 1].push(table);
    tables = { ...tables, [table]: second.tables[table] ?? first.tables[table].slice(0, 1) };
    const inputs = table === changed.at(-1) ? undefined : await parseTables(tables);
    if (!inputs) continue;
    requests.push({ ...(await planRequest(context, inputs.corps)), fractional: inputs.settings.fractional });
    groups.push([]);
  }
  const intermediate = await runEach(context.engine, "Finding what moved the hires", bestOrClosest, requests);
  return causesFrom(
    groups.map((group) => listed(group, 10)),
    [first.hires, ...intermediate.map(({ force }) => totalOf(force.hires)), second.hires],
  );
}

/** How the plan differs from the last solve's. Undefined if neither the plan nor its inputs have changed. */
export async function sinceLast(
  context: Context,
  last: ResultRecord,
  plan: Plan,
  tables: InputTables,
): Promise<Since | undefined> {
  if (!last.plan) return undefined;
  const { corps } = context.inputs;
  const before = last.plan.hires;
  const after = recordedPlan(corps, plan.force).hires;
  const moved = hiresMoved({ before, after }).length > 0;
  const asRun = { ...context.inputs, settings: context.settings };
  const sameInputs =
    last.fingerprint === context.stamp.fingerprint || matchesFingerprint(last.fingerprint, asRun, solveJob.tables);
  if (sameInputs && !moved) return undefined;
  const totalBefore = totalOf(before.map(({ count }) => count));
  const totalAfter = totalOf(after.map(({ count }) => count));
  const lastTables = last.inputs ?? (sameInputs ? tables : undefined);
  const causes =
    lastTables &&
    (await causesBetween(context, { tables: lastTables, hires: totalBefore }, { tables, hires: totalAfter }));
  const tieLimit = plan.objective + context.settings.tolerance + TOLERANCE;
  const tie =
    moved &&
    !sameInputs &&
    (await context.engine.run(objectiveWith, { corps, hires: hiresFor(corps, before) })) <= tieLimit;
  return sinceLastSolve({ when: last.when, before, after, causes, tie });
}
