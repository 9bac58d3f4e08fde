import { runOne } from "../analysis/engine.ts";
import { estimateRates } from "../analysis/rates/rates.ts";
import { problemText } from "../input/problems.ts";
import type { Corps } from "../model/corps.ts";
import type { History } from "../model/history.ts";
import { RATES, ratesReport } from "../report/rates.ts";
import { listed } from "../report/words.ts";
import { UsageError } from "../workbook/workbook.ts";
import { adoption } from "./adopt.ts";
import type { Job } from "./job.ts";

/** A workbook may hold nothing but its rosters yet. Their AOCs then stand in for Authorizations. */
function corpsFor(corps: Corps, { codes, onHand }: History): Corps {
  if (corps.specialties.length > 0) return corps;
  const codeCell = { sheet: "History", row: 0, column: 0 };
  const specialties = codes.map((code, position) => ({ code, position, authorized: [], codeCell, gradeCells: [] }));
  return { ...corps, specialties, continuation: new Float64Array(onHand.length) };
}

export const rates: Job = {
  title: "Rates from history",
  summary: "Estimates continuation rates, and today's inventory, from year-end rosters.",
  settings: ["historyYears", "thin", "adopt"],
  tables: ["History", "Promotions"],
  needs: "History",
  lead: RATES,
  async run(context) {
    const { engine, inputs, settings, stamp } = context;
    const history = inputs.history as History;
    if (!history.passages.some(({ from }) => from)) {
      throw new UsageError(
        "History shows no officer of the corps in two year-ends in a row. Add rosters for at least two consecutive fiscal years, with the AOCs of Authorizations.",
      );
    }
    const corps = corpsFor(inputs.corps, history);
    const estimates = await runOne(engine, "Estimating rates", estimateRates, {
      history,
      corps,
      years: settings.historyYears,
      thin: settings.thin,
    });
    const rosterProblems = inputs.problems.filter(({ table }) => table === "History").map(problemText);
    const report = ratesReport(estimates, {
      corps,
      onHand: history.onHand,
      actual: inputs.actual,
      rosterProblems,
      stamp,
    });
    if (!settings.adopt) {
      const confirm = [
        report.findings.adoption,
        "The present values are kept on sheets of their own.",
        ...(estimates.collapses.length > 0 ? ["The rosters look incomplete: see above."] : []),
      ].join(" ");
      return { ...report, offer: { setting: "adopt", label: "Adopt these rates", confirm } };
    }
    const { changes, kept } = await adoption(context, corps, estimates, history.onHand);
    const previous = kept.length > 0 ? ` The previous values are on ${listed(kept)}.` : "";
    return {
      ...report,
      headline: "Rates adopted",
      findings: {
        main: `Continuation, Continuation SD and Actual Inventory now hold the estimates.${previous} Solve again to use them.`,
        estimates: report.findings.main,
        thin: report.findings.thin,
      },
      tables: [{ ...report.tables[0], title: "What changed, most first" }],
      afterwards: changes,
      // Year groups are dated from the roster that is now the inventory.
      keep: { fiscalYear: history.fiscalYears.at(-1) },
    };
  },
};
