import { Button, makeStyles, mergeClasses, tokens } from "@fluentui/react-components";
import { isError } from "../../input/problems.ts";
import { JOBS, JOB_NAMES, type JobName } from "../../jobs/jobs.ts";
import { TABS } from "../../jobs/job.ts";
import type { Freshness } from "../../jobs/results.ts";
import { counted, sentencesIn } from "../../report/words.ts";
import { isUnfilled, type WorkbookScan } from "../state.ts";
import { useCommonStyles, usePane } from "./common.tsx";
import { INPUTS_VIEW, ROLL_UP_VIEW, type PageName } from "./pages.ts";

const useStyles = makeStyles({
  choice: { flexDirection: "column", alignItems: "flex-start", textAlign: "left", padding: tokens.spacingHorizontalS },
  chosen: { backgroundColor: tokens.colorNeutralBackground1Selected },
  state: { fontWeight: tokens.fontWeightRegular },
});

const FRESHNESS_LABELS: Readonly<Record<Freshness, string>> = {
  current: " · up to date",
  stale: " · out of date",
  incomplete: " · incomplete",
  unknown: " · may be out of date",
  unchecked: "",
};

interface Props {
  readonly scan: WorkbookScan;
  /** The page that is open, or was last. */
  readonly page?: PageName;
  readonly open: (page: PageName) => void;
}

interface ChoiceProps {
  readonly title: string;
  readonly summary: string;
  readonly state?: string;
  readonly chosen?: boolean;
  readonly act: () => void;
}

function Choice({ title, summary, state, chosen, act }: ChoiceProps) {
  const styles = useStyles();
  const common = useCommonStyles();
  return (
    <Button
      className={mergeClasses(styles.choice, chosen && styles.chosen)}
      autoFocus={chosen}
      aria-current={chosen || undefined}
      onClick={act}
    >
      <span>
        {title}
        <span className={styles.state}>{state}</span>
      </span>
      <span className={common.quiet}>{summary}</span>
    </Button>
  );
}

/** The analyst's questions, each with its jobs. A job whose result is up to date shows its finding as its summary. */
export function Questions({ scan, page, open }: Props) {
  const styles = useCommonStyles();
  const [pane] = usePane();
  const linkProps = (name: PageName) => ({ chosen: name === page, act: () => open(name) });
  const jobChoice = (name: JobName) => {
    const { title, summary } = JOBS[name];
    const { state, record } = scan.statuses.find(({ job }) => job === JOBS[name]) ?? {};
    const answer = state === "current" && record ? sentencesIn(record.findings.main)[0] : summary;
    return (
      <Choice key={name} title={title} summary={answer} state={state && FRESHNESS_LABELS[state]} {...linkProps(name)} />
    );
  };
  const errors = scan.inputs.problems.filter((problem) => isError(problem) && !isUnfilled(problem)).length;
  const copy = async () => (await import("../sharing.ts")).mailCopy(pane);
  return (
    <nav className={styles.stack} aria-label="Questions">
      {Object.entries(TABS).map(([question, { title }]) => (
        <div key={question} className={styles.tight}>
          <h2 className={styles.heading}>{title}</h2>
          {JOB_NAMES.filter((name) => JOBS[name].tab === question).map(jobChoice)}
          {question === "brief" && (
            <>
              <Choice
                title="Copy for mailing"
                summary="The inputs and results, with no rosters or other lists of people."
                act={() => void copy()}
              />
              <Choice {...ROLL_UP_VIEW} {...linkProps("roll-up")} />
            </>
          )}
        </div>
      ))}
      <div className={styles.tight}>
        <h2 className={styles.heading}>The workbook</h2>
        <Choice
          {...INPUTS_VIEW}
          state={errors > 0 ? ` · ${counted(errors, "problem")}` : ""}
          {...linkProps("inputs")}
        />
      </div>
    </nav>
  );
}
