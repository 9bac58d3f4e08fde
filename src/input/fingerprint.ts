import { sha256 } from "@noble/hashes/sha2.js";
import { bytesToHex, utf8ToBytes } from "@noble/hashes/utils.js";
import { isLongRun, isShift } from "../model/changes.ts";
import {
  everySource,
  named,
  ownerOf,
  rowPlaceOf,
  sourceCellOf,
  yearsOfService,
  type Corps,
  type Limit,
  type Place,
  type Positions,
  type SourcePlace,
} from "../model/corps.ts";
import { GRADES } from "../model/grades.ts";
import { indexedInputs } from "./indexed-inputs.ts";
import type { Inputs } from "./inputs.ts";
import { needsSources, type TableName } from "./tables.ts";

// A fingerprint is stored with each result, so the form that is hashed here is a file format. It names AOCs, sources,
// grades and years as the sheets do, and leaves out whatever is blank. A new optional input therefore dates no result.

const hashOf = (values: unknown): string => bytesToHex(sha256(utf8ToBytes(JSON.stringify(values)))).slice(0, 12);

const unlessEmpty = <Row>(rows: readonly Row[] | undefined) => (rows?.length ? rows : undefined);

const positionsRow = ({ code, authorized }: Positions) => ({ aoc: code, positions: authorized });

function limitRow(corps: Corps, limit: Limit) {
  const { band, min, max } = limit;
  return { aoc: ownerOf(corps, limit), band, min, max };
}

const nameOf = ({ sources }: Corps, source?: number) => (source === undefined ? undefined : sources?.[source].name);

function placeRow(corps: Corps, place: SourcePlace) {
  const { aoc, grade, year, source } = named(corps, place);
  return { aoc, grade, year, source };
}

const sourceRows = ({ sources }: Corps) =>
  sources?.map(({ name, credit, leadYears, yield: share, cost, min, max }) => {
    return { name, credit, leadYears, yield: share, cost, min, max };
  });

/** Each AOC, source and grade that has values, with each year and then its value. `blank` stands for an empty cell. */
function byYearRows(corps: Corps, values: Float64Array | undefined, blank: number) {
  if (!values) return undefined;
  const years = yearsOfService(corps);
  const rows = everySource(corps).flatMap((source) =>
    corps.specialties.flatMap(({ code }, aoc) =>
      GRADES.map((name, grade) => {
        const byYear: number[] = [];
        for (const year of years) {
          const value = values[sourceCellOf(corps, { aoc, grade, year, source })];
          if (!Object.is(value, blank)) byYear.push(year, value);
        }
        return { aoc: code, source: nameOf(corps, source), grade: name, byYear };
      }),
    ),
  );
  return unlessEmpty(rows.filter(({ byYear }) => byYear.length > 0));
}

function steadyStateInputs({ corps, settings }: Inputs) {
  const codeOf = (aoc: number) => corps.specialties[aoc].code;
  const move = (row: Place & { min: number; max: number }) => ({ ...placeRow(corps, row), min: row.min, max: row.max });
  const costs = Array.from(corps.costs ?? [], (cost, row) => {
    const { aoc, grade } = rowPlaceOf(row);
    return { aoc: codeOf(aoc), grade: GRADES[grade], cost };
  });
  return {
    authorizations: corps.specialties.map(positionsRow),
    immaterial: unlessEmpty(corps.immaterial.map(positionsRow)),
    accessions: corps.entries.map((row) => ({ ...move(row), cost: row.cost, trainingYears: row.trainingYears })),
    promotions: corps.boards.map((row) => ({
      ...move(row),
      target: row.target,
      belowZone: row.belowZone,
      aboveZone: row.aboveZone,
    })),
    transfers: unlessEmpty(
      corps.transfers.map((row) => ({
        ...move(row),
        to: codeOf(row.to),
        cost: row.cost,
        trainingYears: row.trainingYears,
      })),
    ),
    limits: unlessEmpty(corps.limits.map((row) => limitRow(corps, row))),
    goals: Object.entries(corps.weights).sort(),
    continuation: byYearRows(corps, corps.continuation, 0),
    costs: unlessEmpty(costs),
    resources: unlessEmpty(
      corps.resources?.map(({ resource, min, max, planYear }) => ({ resource, min, max, planYear })),
    ),
    fair: corps.fairShareCaps,
    fractional: settings.fractional || undefined,
    stayNear: settings.stayNear && [settings.stayNear, settings.tolerance],
  };
}

/** What bears only on the years ahead, and so dates no steady state. */
function yearsAheadInputs({ corps, futureAuthorizations, authorizationScenarios, commitments }: Inputs) {
  const current = [...corps.entries, ...corps.boards, ...corps.transfers].map((move) => move.current);
  return {
    futureAuthorizations: unlessEmpty(
      futureAuthorizations.map((row) => ({ ...positionsRow(row), planYear: row.planYear, future: row.scenario })),
    ),
    futures: unlessEmpty(authorizationScenarios.map(({ name, chance }) => ({ name, chance }))),
    current: current.some((value) => value !== undefined) ? current : undefined,
    datedLimits: unlessEmpty(corps.datedLimits?.map((row) => ({ ...limitRow(corps, row), planYear: row.planYear }))),
    commitments: unlessEmpty(
      commitments.map((row) => ({
        ...(row.what === "Award" ? { source: nameOf(corps, row.source) } : placeRow(corps, row)),
        planYear: row.planYear,
        what: row.what,
        count: row.count,
        rule: row.rule,
      })),
    ),
  };
}

function historyRows({ history }: Inputs) {
  const at = (place?: Place) => place && [history?.codes[place.aoc], GRADES[place.grade], place.year];
  return history?.movements.map(({ fiscalYear, from, to, count }) => {
    const source = history.sources?.[(from ?? to)?.source ?? -1];
    return [fiscalYear, at(from), at(to), count, ...(source === undefined ? [] : [source])];
  });
}

/** A short hash of the values that an analysis of these tables reads. Sorting or moving a table does not change it. */
export function fingerprint(inputs: Inputs, tables: readonly TableName[]): string {
  const { corps } = inputs;
  const ifRead = <Rows>(table: TableName, rows: () => Rows) => (tables.includes(table) ? rows() : undefined);
  return hashOf({
    ...ifRead("Accessions", () => steadyStateInputs(inputs)),
    ...ifRead("Future Authorizations", () => yearsAheadInputs(inputs)),
    sources: needsSources(tables) ? sourceRows(corps) : undefined,
    students: ifRead("Students", () =>
      unlessEmpty(
        inputs.students.map(({ source, fiscalYear, count }) => ({ source: nameOf(corps, source), fiscalYear, count })),
      ),
    ),
    continuationSd: ifRead("Continuation SD", () => byYearRows(corps, inputs.continuationSd, NaN)),
    actualInventory: ifRead("Actual Inventory", () => byYearRows(corps, inputs.actual, 0)),
    separations: ifRead("Separations", () =>
      unlessEmpty(inputs.separations.map((row) => ({ ...placeRow(corps, row), max: row.max, weight: row.weight }))),
    ),
    history: ifRead("History", () => historyRows(inputs)),
    whatIfs: ifRead("What-ifs", () =>
      unlessEmpty(
        inputs.whatIfs.map(({ name, changes, rows }) => ({
          name,
          changes: changes.map((each, at) => [
            each.change,
            each.amount,
            ...(isShift(each) ? [each.aocs, each.grades, ...(each.sources ?? [])] : []),
            ...(isLongRun(each) && !(rows[at].Year ?? rows[at].From ?? rows[at].Cost) ? [] : [rows[at]]),
          ]),
        })),
      ),
    ),
  });
}

/** Whether a stored fingerprint is that of these inputs, in today's form or in the indexed form of earlier releases. */
export function matchesFingerprint(stored: string, inputs: Inputs, tables: readonly TableName[]): boolean {
  if (stored === fingerprint(inputs, tables)) return true;
  const indexed = indexedInputs(inputs, tables);
  return indexed !== undefined && stored === hashOf(indexed);
}
