import { mergeClasses } from "@fluentui/react-components";
import { isError } from "../../../input/problems.ts";
import { JOBS } from "../../../jobs/jobs.ts";
import { problemsFor } from "../../../jobs/problems.ts";
import { comparedIn } from "../../options/actions.ts";
import type { PageName, WorkbookScan } from "../../state.ts";
import { Banner, Folded, useCommonStyles, usePane } from "../common.tsx";
import { useResult } from "../job-status.tsx";
import { JobLayout } from "../job.tsx";
import { Pages } from "../pages.tsx";
import { Problems } from "../problems.tsx";
import { Comparison } from "./comparison.tsx";
import { OptionList } from "./list.tsx";

interface Props {
  readonly scan: WorkbookScan;
  /** The long-run tools. */
  readonly pages: readonly PageName[];
}

export function OptionsView({ scan, pages }: Props) {
  const styles = useCommonStyles();
  const [, state] = usePane();
  const { shown, old } = useResult("options", scan);
  const { inputs } = scan;
  // The builder's choices come from the corps, so it must be sound.
  const errors = problemsFor(JOBS.solve, inputs).filter(isError);
  if (errors.length > 0 && !shown) return <Problems problems={errors} />;
  const shownNames = shown?.result.choices?.map(({ name }) => name);
  const isDue = old || shownNames?.join() !== comparedIn(inputs, state).join();
  const list = (
    <div className={mergeClasses(styles.stack, styles.form)}>
      {errors.length === 0 && <OptionList scan={scan} isDue={isDue} />}
    </div>
  );
  const tools = <Pages tab="options" pages={pages} scan={scan} />;
  if (!inputs.actual) {
    return (
      <>
        <Banner intent="info">
          With no Actual Inventory, an option is compared in the long run only. Add that sheet on the Data tab to set
          options side by side, year by year.
        </Banner>
        {list}
        {tools}
      </>
    );
  }
  return (
    <>
      <JobLayout name="options" scan={scan} View={Comparison}>
        {list}
      </JobLayout>
      <Folded title="The long run, and saved plans">{tools}</Folded>
    </>
  );
}
