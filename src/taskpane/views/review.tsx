import { Field, Select, mergeClasses } from "@fluentui/react-components";
import { useState } from "react";
import { hasTable } from "../../input/sheets/locate.ts";
import { savedPlanNames } from "../../jobs/what-if/saved-plans.ts";
import { listed } from "../../model/listed.ts";
import { adoptAndPlan, planNow } from "../planning.ts";
import type { WorkbookScan } from "../state.ts";
import { useCommonStyles, usePane } from "./common.tsx";
import { ConfirmedButton } from "./confirm.tsx";
import { JobLayout } from "./job.tsx";
import { Steps, type Step } from "./start/steps.tsx";

/** Rolling forward a year: add the roster, see the review, adopt, and plan. */
export function ReviewView({ scan }: { readonly scan: WorkbookScan }) {
  const styles = useCommonStyles();
  const [pane, { results }] = usePane();
  const [chosen, choose] = useState("");
  const saved = savedPlanNames(scan.outline);
  const name = saved.includes(chosen) ? chosen : undefined;
  const review = results.review?.result;
  const hasRosters = hasTable(scan.inputs, "History");
  const steps: Step[] = [
    {
      title: "Save the plan that was approved",
      done: saved.length > 0,
      text: saved.length > 0 ? `Saved: ${listed(saved)}.` : "Do it before the new data goes in.",
      actions: <ConfirmedButton primary label="Go to Save this plan" act={() => pane.show("brief", "save")} />,
    },
    {
      title: hasRosters ? "Add the new roster, and review the year" : "Enter the new year, and review it",
      done: review !== undefined,
      text: hasRosters
        ? "Paste the year-end roster under the others, or on a sheet of its own. Reviewing changes no input."
        : "Bring Actual Inventory up to date, and move Fiscal year on in Settings.",
      independent: saved.length > 0,
      actions: (
        <>
          {saved.length > 1 && (
            <Field label="Saved plan">
              <Select className={styles.narrow} value={name ?? ""} onChange={(_, { value }) => choose(value)}>
                <option value="">The latest</option>
                {saved.map((each) => (
                  <option key={each}>{each}</option>
                ))}
              </Select>
            </Field>
          )}
          <ConfirmedButton primary={!review} label="Review" act={() => void pane.run("review", { name })} />
        </>
      ),
    },
    {
      title: hasRosters ? "Adopt the roster, and plan" : "Plan the new year",
      done: false,
      text: "Commitments and cuts stay in their fiscal years.",
      actions: review?.offer ? (
        <ConfirmedButton primary {...review.offer} act={() => void adoptAndPlan(pane, name)} />
      ) : (
        <ConfirmedButton primary label="Plan" act={() => void planNow(pane)} />
      ),
    },
  ];
  return (
    <JobLayout name="review" scan={scan}>
      <div className={mergeClasses(styles.stack, styles.form)}>
        <Steps steps={steps} label="Steps to a new year" />
      </div>
    </JobLayout>
  );
}
