import { isShift } from "../model/changes.ts";
import {
  hasTraining,
  placeOf,
  type Bounds,
  type Corps,
  type Limit,
  type Place,
  type Positions,
} from "../model/corps.ts";
import type { Inputs } from "./inputs.ts";
import type { TableName } from "./tables.ts";

// Workbooks saved by earlier releases hold hashes of the form below. Its keys, their order and its indexes are frozen.

const GRADES = 6;
const YEARS = 30;

const place = ({ aoc, grade, year }: Place) => ({ aoc, grade, year });
const move = (row: Place & Bounds) => ({ ...place(row), min: row.min, max: row.max });
const positions = ({ code, authorized }: Positions) => ({ code, authorized });
const limit = ({ aoc, band, min, max }: Limit) => ({ aoc, band, min, max });

const byCell = (values?: Float64Array) =>
  values &&
  Array.from(values).flatMap((value, cell) => {
    const { aoc, grade, year } = placeOf(cell);
    return Number.isNaN(value) || year > YEARS ? [] : [(aoc * GRADES + grade) * YEARS + year - 1, value];
  });

function indexedCorps(corps: Corps) {
  const { Total, COL, LTC, MAJ, Company } = corps.weights;
  return {
    specialties: corps.specialties.map(positions),
    immaterial: corps.immaterial.map(positions),
    entries: corps.entries.map((row) => ({ ...move(row), cost: row.cost })),
    boards: corps.boards.map((row) => ({
      ...move(row),
      target: row.target,
      belowZone: row.belowZone,
      aboveZone: row.aboveZone,
    })),
    transfers: corps.transfers.map(({ aoc, to, grade, year, min, max, cost }) => {
      return { aoc, to, grade, year, min, max, cost };
    }),
    limits: corps.limits.map(limit),
    weights: { Total, COL, LTC, MAJ, Company },
    continuation: byCell(corps.continuation),
    costs: corps.costs && Array.from(corps.costs).flatMap((cost, row) => [row, cost]),
    resources: corps.resources?.map(({ resource, min, max, planYear }) => ({ resource, min, max, planYear })),
    heldToShares: corps.fairShareCaps,
  };
}

function indexedFuture({ corps, futureAuthorizations }: Inputs) {
  const codes = [...corps.specialties, ...corps.immaterial].map(({ code }) => code);
  return futureAuthorizations.map((row) => ({
    ...positions(row),
    planYear: row.planYear,
    index: codes.indexOf(row.code),
    future: row.scenario,
  }));
}

function indexedYearsAhead({ corps, authorizationScenarios, commitments }: Inputs): unknown[] {
  const lists: unknown[][] = [
    [...corps.entries, ...corps.boards, ...corps.transfers].map(({ current }) => current),
    (corps.datedLimits ?? []).map((row) => ({ ...limit(row), planYear: row.planYear })),
    authorizationScenarios.map(({ name, chance }) => ({ name, chance })),
    commitments
      .flatMap((each) => (each.what === "Award" ? [] : each))
      .map(({ planYear, what, aoc, grade, index, year, count }) => {
        return { planYear, what, aoc, grade, index, year, count };
      }),
  ];
  return lists.some((list) => list.some((each) => each !== undefined)) ? lists : [];
}

const indexedWhatIfs = ({ whatIfs }: Inputs) =>
  whatIfs.map(({ name, changes }) => ({
    name,
    changes: changes.map((each) => ({
      change: each.change,
      amount: each.amount,
      ...(isShift(each) && { aocs: each.aocs, grades: each.grades }),
    })),
  }));

const indexedHistory = ({ history }: Inputs) =>
  history && [
    history.codes,
    history.movements
      .map(({ fiscalYear, from, to, count }) =>
        JSON.stringify({ fiscalYear, from: from && place(from), to: to && place(to), count }),
      )
      .sort(),
  ];

/** Nothing for inputs that use what those releases did not read, since no result of theirs can be current. */
export function indexedInputs(inputs: Inputs, tables: readonly TableName[]): unknown[] | undefined {
  const { corps, settings } = inputs;
  const limitsWholeCorps = [...corps.limits, ...(corps.datedLimits ?? [])].some(({ aoc }) => aoc === undefined);
  if (corps.careerYears > YEARS || corps.sources || hasTraining(corps) || limitsWholeCorps) return undefined;
  const reads = (table: TableName) => tables.includes(table);
  const rows = reads("What-ifs") ? inputs.whatIfs.flatMap((each) => each.rows) : [];
  if (rows.some(({ Year, From, Cost }) => Year ?? From ?? Cost)) return undefined;
  const stayNear = settings.stayNear && [settings.stayNear, settings.tolerance];
  return [
    reads("Accessions") && [indexedCorps(corps), settings.fractional, stayNear],
    reads("Continuation SD") && byCell(inputs.continuationSd),
    reads("Actual Inventory") && byCell(inputs.actual),
    reads("Future Authorizations") && indexedFuture(inputs),
    reads("Separations") && inputs.separations.map((row) => ({ ...place(row), max: row.max, weight: row.weight })),
    reads("History") && indexedHistory(inputs),
    ...(reads("What-ifs") && inputs.whatIfs.length > 0 ? [indexedWhatIfs(inputs)] : []),
    ...(reads("Future Authorizations") ? indexedYearsAhead(inputs) : []),
  ];
}
