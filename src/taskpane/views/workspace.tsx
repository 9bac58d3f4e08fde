import { Link } from "@fluentui/react-components";
import { useEffect } from "react";
import { isError } from "../../input/problems.ts";
import { JOBS, JOB_NAMES } from "../../jobs/jobs.ts";
import type { Tab } from "../../jobs/job.ts";
import { problemsFor } from "../../jobs/problems.ts";
import { counted } from "../../report/words.ts";
import { isUnfilled, outOfDate, type PageName, type WorkbookScan } from "../state.ts";
import { Banner, Folded, useCommonStyles, usePane } from "./common.tsx";
import { DataSummary } from "./inputs.tsx";
import { OptionsView } from "./options/options.tsx";
import { Pages } from "./pages.tsx";
import { PlanView } from "./plan/plan.tsx";
import { PlanQuestions } from "./plan/questions.tsx";
import { Start } from "./start/start.tsx";
import { Tabs, idOfTab } from "./tabs.tsx";

/** A job with its tab's name is that tab's main view, and not one of its pages. */
const jobsOn = (tab: Tab): PageName[] => JOB_NAMES.filter((name) => name !== tab && JOBS[name].tab === tab);

interface Props {
  readonly scan: WorkbookScan;
}

/** Offers to refresh the stale results, unless Plan's own button would refresh them all. */
function Refresh({ scan }: Props) {
  const styles = useCommonStyles();
  const [pane, { busy }] = usePane();
  const stale = outOfDate(scan);
  const isPlans = stale.every(({ job }) => [JOBS.plan, JOBS.solve, JOBS.briefing].includes(job));
  if (isPlans || problemsFor(JOBS.solve, scan.inputs).some(isError)) return null;
  return (
    <Link className={styles.aside} disabledFocusable={busy !== undefined} onClick={() => void pane.refresh()}>
      Refresh {counted(stale.length, "result that is", "results that are")} out of date
    </Link>
  );
}

function TabView({ tab, scan, isStarting }: Props & { readonly tab: Tab; readonly isStarting: boolean }) {
  if (tab === "data")
    return (
      <>
        {isStarting ? <Start scan={scan} /> : <DataSummary scan={scan} />}
        <Pages tab={tab} pages={isStarting ? ["inputs"] : ["inputs", ...jobsOn(tab)]} scan={scan} />
      </>
    );
  if (tab === "plan")
    return (
      <>
        <PlanView scan={scan} />
        <Folded title="Write more detail to sheets">
          <Pages tab={tab} pages={jobsOn(tab)} scan={scan} />
        </Folded>
      </>
    );
  if (tab === "options") return <OptionsView scan={scan} pages={jobsOn(tab)} />;
  const pages: PageName[] = tab === "brief" ? [...jobsOn(tab), "mail-copy", "roll-up"] : jobsOn(tab);
  return <Pages tab={tab} pages={pages} scan={scan} />;
}

/** The five tabs. Until the user chooses one, it is Data while the inputs are being made, and then Plan. */
export default function Workspace({ scan }: Props) {
  const common = useCommonStyles();
  const [pane, { tab: chosen, results }] = usePane();
  const isDrafted = results.rates?.result.findings.review !== undefined && !results.plan;
  const isStarting = problemsFor(JOBS.solve, scan.inputs).some(isUnfilled) || isDrafted;
  const tab = chosen ?? (isStarting ? "data" : "plan");
  useEffect(() => {
    scrollTo(0, 0);
  }, [tab]);
  const { rosterDoubt } = scan.inputs.settings;
  return (
    <>
      <Tabs chosen={tab} choose={(each) => pane.show(each)} />
      <div className={common.stack} role="tabpanel" aria-labelledby={idOfTab(tab)}>
        {rosterDoubt && (
          <Banner intent="warning" title="The rates come from doubtful rosters">
            {rosterDoubt} Mend the rosters, and adopt the rates again.
          </Banner>
        )}
        <PlanQuestions scan={scan} />
        <Refresh scan={scan} />
        <TabView key={tab} tab={tab} scan={scan} isStarting={isStarting} />
      </div>
    </>
  );
}
