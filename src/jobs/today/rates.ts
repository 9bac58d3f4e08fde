import { runOne } from "../../analysis/engine.ts";
import { draftCorps } from "../../analysis/rates/draft.ts";
import { estimateRates, type Rates, type RatesRequest } from "../../analysis/rates/rates.ts";
import { InputError, isError, problemText } from "../../input/problems.ts";
import { doubtIn } from "../../input/rosters/doubt.ts";
import type { Corps } from "../../model/corps.ts";
import type { History } from "../../model/history.ts";
import { listed } from "../../model/listed.ts";
import type { Report } from "../../report/report.ts";
import { draftReport } from "../../report/today/draft.ts";
import { ratesReport } from "../../report/today/rates.ts";
import { UsageError } from "../../workbook/workbook.ts";
import type { Context, Result } from "../job.ts";
import { adoption } from "./adopt.ts";

/** A workbook may have only rosters so far. Their AOCs then stand in for those of Authorizations. */
function corpsFor(corps: Corps, { codes, onHand }: History): Corps {
  if (corps.specialties.length > 0) return corps;
  const codeCell = { sheet: "History", row: 0, column: 0 };
  const specialties = codes.map((code, position) => ({ code, position, authorized: [], codeCell, gradeCells: [] }));
  return { ...corps, specialties, continuation: new Float64Array(onHand.length) };
}

export const ratesRequest = ({ inputs, settings }: Context, history = inputs.history as History): RatesRequest => ({
  history,
  corps: corpsFor(inputs.corps, history),
  years: settings.historyYears,
  thin: settings.thin,
});

/** Refuses to draft if these tables have errors: it would use misread positions, or add to unreadable rows. */
function checkDraftable({ inputs: { problems } }: Context): void {
  const tables = ["Authorizations", "Accessions", "Transfers"];
  const errors = problems.filter((each) => isError(each) && !each.unfilled && tables.includes(each.table));
  if (errors.length > 0) throw new InputError(errors);
}

/** Requires two consecutive rosters. The error includes History's warnings, which explain any rows left out. */
function checkConsecutive({ inputs }: Context, history: History): void {
  if (history.movements.some(({ from }) => from)) return;
  const message =
    "History shows no officer of the corps in two year-ends in a row. Add rosters for at least two consecutive fiscal years, with the AOCs of Authorizations.";
  const causes = inputs.problems.filter(({ table }) => table === "History");
  if (causes.length === 0) throw new UsageError(message);
  throw new InputError([{ severity: "error", table: "History", message, cells: [] }, ...causes]);
}

function withOffer({ inputs }: Context, report: Report, corps: Corps): Result {
  const doubted = report.stamp?.doubt !== undefined;
  const confirm = [
    report.findings.adoption,
    "The present values are kept on sheets of their own.",
    ...(doubted ? ["The rosters are in doubt, and every plan made from these rates will say so."] : []),
  ].join(" ");
  if (inputs.corps.specialties.length === 0 || corps.entries.length > 0)
    return { ...report, offer: { setting: "adopt", label: "Adopt these rates", confirm } };
  const replaces = inputs.typedRates ?? inputs.actual ?? inputs.continuationSd;
  return {
    ...report,
    findings: { ...report.findings, entries: undefined },
    offer: { setting: "draft", label: "Draft the inputs", confirm: replaces || doubted ? confirm : undefined },
  };
}

async function withAdoption(
  context: Context,
  report: Report,
  asTyped: RatesRequest,
  corps: Corps,
  estimates: Rates,
): Promise<Result> {
  const { settings } = context;
  const { history } = asTyped;
  const { changes, kept, filled } = await adoption(context, corps, estimates, history.onHand);
  const practice = settings.keepPractice ? "New entry points are" : "What the corps has been doing is";
  const also = filled.length > 0 ? ` ${practice} filled in on ${listed(filled)}.` : "";
  const previous = kept.length > 0 ? ` The previous values are on ${listed(kept)}.` : "";
  const draft = settings.draft ? draftReport(asTyped.corps, corps) : undefined;
  const adopted = "Continuation, Continuation SD and Actual Inventory now hold the estimates.";
  return {
    ...report,
    headline: draft?.what ? "Inputs drafted" : "Rates adopted",
    findings: {
      main: draft?.what
        ? `The rosters give ${draft.what}, now on ${listed(filled)}. ${adopted}${previous}`
        : `${adopted}${also}${previous} Solve again to use them.`,
      review: draft?.what && draft.review,
      estimates: report.findings.main,
      thin: report.findings.thin,
      entries: settings.addEntries || draft ? undefined : report.findings.entries,
    },
    tables: draft?.what ? draft.tables : [{ ...report.tables[0], title: "What changed, most first" }],
    afterwards: changes,
    // Year groups are dated from the roster that is now the inventory.
    keep: {
      fiscalYear: history.fiscalYears.at(-1),
      ...(estimates.yearShock && { yearShock: Number(estimates.yearShock.allowed.toFixed(3)) }),
      rateYears: estimates.steps,
      rosterDoubt: report.stamp?.doubt,
    },
  };
}

export async function run(context: Context): Promise<Result> {
  const { engine, inputs, settings, stamp } = context;
  const asTyped = ratesRequest(context);
  const { history } = asTyped;
  checkConsecutive(context, history);
  if (settings.draft) checkDraftable(context);
  const corps = settings.draft ? await runOne(engine, "Drafting", draftCorps, asTyped) : asTyped.corps;
  const request = { ...asTyped, corps };
  const estimates = await runOne(engine, "Estimating rates", estimateRates, request);
  const rosterProblems = inputs.problems.filter(({ table }) => table === "History").map(problemText);
  const report = ratesReport(estimates, {
    corps,
    onHand: history.onHand,
    actual: inputs.actual,
    rosterProblems,
    doubtedYears: inputs.problems.flatMap(({ doubt }) => doubt?.fiscalYear ?? []),
    keepPractice: settings.keepPractice,
    stamp: { ...stamp, doubt: doubtIn(inputs.problems, estimates.firstYear + 1) },
  });
  return settings.adopt || settings.draft
    ? withAdoption(context, report, asTyped, corps, estimates)
    : withOffer(context, report, corps);
}

export const tasks = { draftCorps, estimateRates };
