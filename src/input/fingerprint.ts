import { sha256 } from "@noble/hashes/sha2.js";
import { bytesToHex, utf8ToBytes } from "@noble/hashes/utils.js";
import type { Inputs } from "./inputs.ts";
import type { TableName } from "./tables.ts";

/** Where a value was typed is no part of it, so sorting or moving a table changes nothing. */
const WHEREABOUTS = /^(position|cells|cell|\w+Cells?)$/;

/** These parts of a corps bear only on the years ahead, so they date no steady state. */
const AHEAD = /^(current|datedLimits)$/;

function aheadIn({ corps, futures, commitments }: Inputs): unknown[] {
  const current = [...corps.entries, ...corps.boards, ...corps.transfers].map((move) => move.current);
  const lists: (readonly unknown[])[] = [current, corps.datedLimits ?? [], futures, commitments];
  return lists.some((list) => list.some((each) => each !== undefined)) ? lists : [];
}

const sparse = (values: Float64Array) =>
  Array.from(values).flatMap((value, cell) => (Number.isNaN(value) ? [] : [cell, value]));

/** A short hash of the values that an analysis of these tables reads. */
export function fingerprint(inputs: Inputs, tables: readonly TableName[]): string {
  const { corps, settings } = inputs;
  const reads = (table: TableName) => tables.includes(table);
  const values = [
    reads("Accessions") && [corps, settings.fractional, settings.stayNear && [settings.stayNear, settings.tolerance]],
    reads("Continuation SD") && inputs.continuationSd,
    reads("Actual Inventory") && inputs.actual,
    reads("Future Authorizations") && inputs.future,
    reads("Separations") && inputs.separations,
    reads("History") &&
      inputs.history && [inputs.history.codes, inputs.history.passages.map((each) => JSON.stringify(each)).sort()],
    // Added only if there are any, so that the fingerprints of format 1 still match.
    ...(reads("What-ifs") && inputs.whatIfs.length > 0 ? [inputs.whatIfs] : []),
    ...(reads("Future Authorizations") ? aheadIn(inputs) : []),
  ];
  const text = JSON.stringify(values, (key, value: unknown) =>
    WHEREABOUTS.test(key) || AHEAD.test(key) ? undefined : value instanceof Float64Array ? sparse(value) : value,
  );
  return bytesToHex(sha256(utf8ToBytes(text))).slice(0, 12);
}
