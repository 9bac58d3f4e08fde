import { Link, mergeClasses } from "@fluentui/react-components";
import { useState } from "react";
import { hasTable } from "../../../input/sheets/locate.ts";
import { JOBS } from "../../../jobs/jobs.ts";
import { problemsFor } from "../../../jobs/problems.ts";
import { isUnfilled, type WorkbookScan } from "../../state.ts";
import { useCommonStyles, usePane } from "../common.tsx";
import { Problems } from "../problems.tsx";
import { ByHand } from "./by-hand.tsx";
import { FromExtracts } from "./from-extracts.tsx";

/** The checklist for a first plan. It starts from rosters if the workbook seems to have any. */
export function Start({ scan }: { readonly scan: WorkbookScan }) {
  const styles = useCommonStyles();
  const [, { refused, results }] = usePane();
  const { problems, corps } = scan.inputs;
  const hasRosters = hasTable(scan.inputs, "History") || scan.suggestions?.History !== undefined;
  const isTemplate = hasTable(scan.inputs, "Accessions");
  const [chosen, choose] = useState<boolean>();
  const unfinished = problems.some(isUnfilled);
  const fromExtracts = !unfinished || (chosen ?? (hasRosters ? corps.entries.length === 0 : !isTemplate));
  const rosterProblems = results.rates?.problems?.filter(({ question, doubt }) => question ?? doubt);
  const others = [...(refused?.problems ?? rosterProblems ?? []), ...problemsFor(JOBS.solve, scan.inputs)].filter(
    (each) => !isUnfilled(each),
  );
  return (
    <section className={mergeClasses(styles.stack, styles.form)} aria-label="A first plan">
      <h2 className={styles.heading}>A first plan</h2>
      {fromExtracts ? <FromExtracts scan={scan} /> : <ByHand scan={scan} />}
      {unfinished && (
        <Problems
          problems={[...new Map(others.map((each) => [each.message, each])).values()]}
          asker={rosterProblems && "rates"}
        />
      )}
      {unfinished && (
        <Link onClick={() => choose(!fromExtracts)}>
          {fromExtracts ? "No rosters? Type the inputs instead" : "Have year-end rosters? Start from those instead"}
        </Link>
      )}
    </section>
  );
}
