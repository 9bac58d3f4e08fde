import { Link, mergeClasses } from "@fluentui/react-components";
import { useState } from "react";
import { JOBS } from "../../../jobs/jobs.ts";
import { problemsFor } from "../../../jobs/problems.ts";
import { isStep, type Survey } from "../../state.ts";
import { useCommonStyles, usePane } from "../common.tsx";
import { Problems } from "../problems.tsx";
import { ByHand } from "./by-hand.tsx";
import { FromExtracts } from "./from-extracts.tsx";

/** Leads to a first plan, from rosters if there seem to be any. */
export function Start({ survey }: { readonly survey: Survey }) {
  const styles = useCommonStyles();
  const [, { refused, results }] = usePane();
  const { sources, problems, corps } = survey.inputs;
  const hasRosters = sources.some(({ table }) => table === "History") || survey.suggestions?.History !== undefined;
  const isTemplate = sources.some(({ table }) => table === "Accessions");
  const [chosen, choose] = useState<boolean>();
  const unfinished = problems.some(isStep);
  const fromExtracts = !unfinished || (chosen ?? (hasRosters ? corps.entries.length === 0 : !isTemplate));
  const ofRosters = results.rates?.problems?.filter(({ question, doubt }) => question ?? doubt);
  const others = [...(refused?.problems ?? ofRosters ?? []), ...problemsFor(JOBS.solve, survey.inputs)].filter(
    (each) => !isStep(each),
  );
  return (
    <section className={mergeClasses(styles.stack, styles.form)} aria-label="A first plan">
      <h2 className={styles.heading}>A first plan</h2>
      {fromExtracts ? <FromExtracts survey={survey} /> : <ByHand survey={survey} />}
      {unfinished && (
        <Problems
          problems={[...new Map(others.map((each) => [each.message, each])).values()]}
          asker={ofRosters && "rates"}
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
