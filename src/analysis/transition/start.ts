import type { Corps } from "../../model/corps.ts";
import { byState } from "../../model/expected.ts";
import { compileFlow, type Flow } from "../../model/flow.ts";
import { headcountsOf, splitBySource } from "../../model/on-hand.ts";
import { pipelineOf, type Pipeline, type Students } from "../../model/pipeline.ts";
import { stockOf, type Force, type Stock } from "../../model/projection.ts";
import type { Commitment, Separation } from "../../model/years-ahead.ts";
import { withOffPathRates, type OffPathInventory } from "./off-path.ts";

/** What is known of today. */
export interface StartRequest {
  /** By `sourceCellOf`. */
  readonly onHand: Float64Array;
  /** Of the officers on hand. */
  readonly fiscalYear: number;
  readonly students: readonly Students[];
  readonly commitments: readonly Commitment[];
  readonly separations: readonly Separation[];
}

/** Where the years ahead start from. */
export interface Start {
  /** With a rate for every cell that today's officers can pass through. */
  readonly corps: Corps;
  /** With a state for each of today's officers, and an arc for each known loss and each release. */
  readonly flow: Flow;
  readonly onHand: Stock;
  readonly pipeline: Pipeline;
  /** The rows of Students that are past, or further off than their source's lead years. */
  readonly unusedStudents: readonly Students[];
  readonly offPath: readonly OffPathInventory[];
  /** How many officers on hand were given a source as in the steady state. */
  readonly splitBySource: number;
}

/** `steady` is needed only if the corps `needsSplitting`. Its hires also stand in where Current is blank. */
export function startFrom(typed: Corps, request: StartRequest, steady?: Force): Start {
  const { commitments, separations, students, fiscalYear } = request;
  const headcounts = headcountsOf(typed, request.onHand, steady);
  const { corps: filled, offPath } = withOffPathRates(typed, headcounts);
  const datedContinuation = typed.datedContinuation?.map(({ planYear, rates }) => ({
    planYear,
    rates: withOffPathRates({ ...typed, continuation: rates }, headcounts).corps.continuation,
  }));
  const corps = datedContinuation ? { ...filled, datedContinuation } : filled;
  const knownLosses = commitments.flatMap((each) => (each.what === "Lose" ? each : []));
  const flow = compileFlow(corps, { onHand: headcounts, knownLosses, separations });
  const usualHires = corps.entries.map(({ current }, index) => current ?? steady?.hires[index] ?? 0);
  return {
    corps,
    flow,
    onHand: stockOf(flow, byState(flow, headcounts)),
    pipeline: pipelineOf(corps, students, fiscalYear, usualHires),
    unusedStudents: students.filter(
      (row) =>
        row.fiscalYear <= fiscalYear || row.fiscalYear > fiscalYear + (corps.sources?.[row.source].leadYears ?? 0),
    ),
    offPath,
    splitBySource: corps.sources ? splitBySource(typed, request.onHand) : 0,
  };
}
