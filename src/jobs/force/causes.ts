import { matchesFingerprint } from "../../input/fingerprint.ts";
import { runEach } from "../../analysis/engine.ts";
import { objectiveWith } from "../../analysis/plan/near.ts";
import type { Plan } from "../../analysis/plan/plan.ts";
import { bestOrClosest } from "../../analysis/plan/solve.ts";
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

/** A plan's inputs, and its total hires. */
interface End {
  readonly tables: InputTables;
  readonly hires: number;
}

export const tablesNow = ({ inputs, settings }: Context): InputTables =>
  inputTables(inputFacts(inputs.corps, settings.fractional));

async function parsed(tables: InputTables): Promise<Inputs | undefined> {
  const grids = Object.entries(withKinds(tables)).map(([sheet, rows]) => ({
    sheet,
    rows: rows.map((row) => row.map((value) => value ?? undefined)),
  }));
  const inputs = parseInputs({ outline: await gridWorkbook(grids).outline(), grids });
  return inputs.problems.some(isError) ? undefined : inputs;
}

/**
 * Brings in the changed tables one at a time, and solves after each. Tables that make no sense apart, as when an AOC is
 * added, count as one change.
 */
export async function causesBetween(context: Context, first: End, second: End): Promise<Cause[]> {
  const differs = (table: string) => JSON.stringify(first.tables[table]) !== JSON.stringify(second.tables[table]);
  const changed = Object.keys(second.tables).filter(differs);
  if (changed.length === 0) return first.hires === second.hires ? [] : [tieBetween(first.hires, second.hires)];
  const groups: string[][] = [[]];
  const requests = [];
  let tables = first.tables;
  for (const table of changed) {
    groups[groups.length - 1].push(table);
    tables = { ...tables, [table]: second.tables[table] };
    const inputs = table === changed.at(-1) ? undefined : await parsed(tables);
    if (!inputs) continue;
    requests.push({ ...(await planRequest(context, inputs.corps)), fractional: inputs.settings.fractional });
    groups.push([]);
  }
  const between = await runEach(context.engine, "Finding what moved the hires", bestOrClosest, requests);
  return causesFrom(
    groups.map((group) => listed(group, 10)),
    [first.hires, ...between.map(({ force }) => totalOf(force.hires)), second.hires],
  );
}

/** How the plan differs from the last solve's. Nothing if neither it nor its inputs do. */
export async function sinceLast(
  context: Context,
  last: ResultRecord,
  plan: Plan,
  tables: InputTables,
): Promise<Since | undefined> {
  if (!last.plan) return undefined;
  const { corps } = context.inputs;
  const [before, after] = [last.plan.hires, recordedPlan(corps, plan.force).hires];
  const moved = hiresMoved({ before, after }).length > 0;
  const asRun = { ...context.inputs, settings: context.settings };
  const same =
    last.fingerprint === context.stamp.fingerprint || matchesFingerprint(last.fingerprint, asRun, solveJob.tables);
  if (same && !moved) return undefined;
  const [first, second] = [before, after].map((hires) => totalOf(hires.map(({ count }) => count)));
  const then = last.inputs ?? (same ? tables : undefined);
  const causes = then && (await causesBetween(context, { tables: then, hires: first }, { tables, hires: second }));
  const most = plan.objective + context.settings.tolerance + TOLERANCE;
  const tie =
    moved && !same && (await context.engine.run(objectiveWith, { corps, hires: hiresFor(corps, before) })) <= most;
  return sinceLastSolve({ when: last.when, before, after, causes, tie });
}
