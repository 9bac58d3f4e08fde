import { runOne } from "../../analysis/engine.ts";
import { creditsIn, withRostersSources, withTypedTraining } from "../../analysis/rates/draft-sources.ts";
import { draftCorps } from "../../analysis/rates/draft.ts";
import { estimateRates, type Rates, type RatesRequest } from "../../analysis/rates/rates.ts";
import { InputError, isError, problemText } from "../../input/problems.ts";
import { doubtIn } from "../../input/rosters/doubt.ts";
import { emptySourceCells, type Corps } from "../../model/corps.ts";
import type { History } from "../../model/history.ts";
import { listed } from "../../model/listed.ts";
import type { Report } from "../../report/report.ts";
import { BACKUP_PREFIX } from "../../report/share/contents.ts";
import { draftReport } from "../../report/today/draft.ts";
import { ratesReport, type RatesJson } from "../../report/today/rates.ts";
import { sourcesSentence, type SourcesUse } from "../../report/today/sources.ts";
import { findSheet, UsageError } from "../../workbook/workbook.ts";
import type { Context, Result } from "../job.ts";
import { datingOnAdoption, type Dating } from "../year/moved.ts";
import { adoption } from "./adopt.ts";

/** A workbook may have only rosters so far. Their AOCs then stand in for those of Authorizations. */
function withAocs(corps: Corps, { codes }: History): Corps {
  if (corps.specialties.length > 0) return corps;
  const codeCell = { sheet: "History", row: 0, column: 0 };
  const specialties = codes.map((code, position) => ({ code, position, authorized: [], codeCell, gradeCells: [] }));
  return { ...corps, specialties, continuation: emptySourceCells({ ...corps, specialties }) };
}

/** Likewise the rosters' sources stand in for those of Sources, until it has rows. */
function corpsFor(typed: Corps, history: History): Corps {
  const corps = withAocs(typed, history);
  return history.sources && !corps.sources ? withRostersSources(corps, history) : corps;
}

/** With no Sources table, the rosters' sources are used only in a first draft, which then adds the table. */
function sourcesUse({ inputs, outline, settings }: Context): SourcesUse | undefined {
  const { corps, history, locations } = inputs;
  if (corps.sources) return history?.sources ? undefined : "not in the rosters";
  if (history?.sources) return "new";
  if (!history?.bySource) return undefined;
  if (findSheet(outline, "Sources") || locations.some(({ table }) => table === "Sources")) return "sheet taken";
  if (corps.entries.length > 0 || corps.specialties.length === 0) return "not read";
  return settings.draft ? "new" : "once drafted";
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

function withOffer(
  { inputs }: Context,
  report: Report<RatesJson>,
  corps: Corps,
  use?: SourcesUse,
  dating?: Dating,
): Result<RatesJson> {
  const addsSources = use === "new" || use === "once drafted";
  const doubted = report.stamp?.doubt !== undefined;
  const confirm = [
    report.findings.adoption,
    ...(addsSources || use === "not in the rosters" ? [report.findings.sources] : []),
    "The present values are kept on hidden sheets.",
    ...(dating ? [dating.offer] : []),
    ...(doubted ? ["The rosters are in doubt, and every plan made from these rates will say so."] : []),
  ].join(" ");
  if (inputs.corps.specialties.length === 0 || (corps.entries.length > 0 && !addsSources))
    return { ...report, offer: { setting: "adopt", label: "Adopt these rates", confirm } };
  const replaces = inputs.typedRates ?? inputs.actual ?? inputs.continuationSd;
  return {
    ...report,
    findings: { ...report.findings, entries: undefined },
    offer: {
      setting: "draft",
      label: "Draft the inputs",
      confirm: replaces || doubted || corps.entries.length > 0 || dating ? confirm : undefined,
    },
  };
}

async function withAdoption(
  context: Context,
  report: Report<RatesJson>,
  typed: Corps,
  { history, corps }: RatesRequest,
  estimates: Rates,
  dating?: Dating,
): Promise<Result<RatesJson>> {
  const { settings } = context;
  const { changes, kept, filled } = await adoption(context, typed, corps, estimates, history.onHand);
  const practice = settings.keepPractice ? "New entry points are" : "What the corps has been doing is";
  const also = filled.length > 0 ? ` ${practice} filled in on ${listed(filled)}.` : "";
  const hasCopies = kept.some((name) => name.startsWith(BACKUP_PREFIX));
  const unhide = hasCopies ? " To see a hidden sheet, right-click any tab and choose Unhide." : "";
  const previous = kept.length > 0 ? ` The previous values are on ${listed(kept)}.${unhide}` : "";
  const isNew = corps.sources && !typed.sources;
  const rostersSources = isNew && {
    credits: creditsIn(history, typed),
    replacesEntries: context.inputs.corps.entries.length > 0,
  };
  const draft = settings.draft || isNew ? draftReport(typed, corps, rostersSources || undefined) : undefined;
  const adopted = "Continuation, Continuation SD and Actual Inventory now hold the estimates.";
  return {
    ...report,
    headline: draft?.what ? "Inputs drafted" : "Rates adopted",
    findings: {
      main: draft?.what
        ? `The rosters give ${draft.what}, now on ${listed(filled)}. ${adopted}${previous}`
        : `${adopted}${also}${previous} Plan again to use them.`,
      dating: dating?.done,
      review: draft?.what && draft.review,
      ...(draft?.sources ?? (report.findings.sources && { sources: report.findings.sources })),
      ...(report.findings.noSource && { noSource: report.findings.noSource }),
      estimates: report.findings.main,
      thin: report.findings.thin,
      entries: settings.addEntries || draft ? undefined : report.findings.entries,
    },
    tables: draft?.what ? draft.tables : [{ ...report.tables[0], title: "What changed, most first" }],
    afterwards: [...((await dating?.changes()) ?? []), ...changes],
    // Year groups are dated from the roster that is now the inventory.
    keep: {
      fiscalYear: history.fiscalYears.at(-1),
      ...(estimates.yearShock && { yearShock: Number(estimates.yearShock.allowed.toFixed(3)) }),
      rateYears: estimates.steps,
      rosterDoubt: report.stamp?.doubt,
    },
  };
}

export async function run(context: Context): Promise<Result<RatesJson>> {
  const { engine, inputs, settings, stamp } = context;
  const use = sourcesUse(context);
  const asRead = ratesRequest(context, use === "new" ? inputs.history?.bySource : undefined);
  const { history } = asRead;
  checkConsecutive(context, history);
  // Rates by source cannot be adopted without the sources, and entry points that name them.
  const drafts = settings.draft || (settings.adopt && use === "new");
  if (drafts) checkDraftable(context);
  const kept = drafts && use === "new" ? { ...asRead.corps, entries: [] } : asRead.corps;
  const drafted = drafts ? await runOne(engine, "Drafting", draftCorps, { ...asRead, corps: kept }) : kept;
  const corps = kept === asRead.corps ? drafted : withTypedTraining(drafted, inputs.corps.entries);
  const request = { ...asRead, corps };
  const estimates = await runOne(engine, "Estimating rates", estimateRates, request);
  const rosterProblems = inputs.problems.filter(({ table }) => table === "History").map(problemText);
  const report = ratesReport(estimates, {
    corps,
    onHand: history.onHand,
    actual: inputs.actual,
    rosterProblems,
    sources: use && sourcesSentence(use, inputs.corps),
    doubtedYears: inputs.problems.flatMap(({ doubt }) => doubt?.fiscalYear ?? []),
    keepPractice: settings.keepPractice,
    stamp: { ...stamp, doubt: doubtIn(inputs.problems, estimates.firstYear + 1) },
  });
  const dating = await datingOnAdoption(context, history.fiscalYears[history.fiscalYears.length - 1]);
  return settings.adopt || drafts
    ? withAdoption(context, report, { ...kept, sources: inputs.corps.sources }, request, estimates, dating)
    : withOffer(context, report, corps, use, dating);
}

export const tasks = { draftCorps, estimateRates };
