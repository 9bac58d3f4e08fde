import { Button, mergeClasses } from "@fluentui/react-components";
import { useEffect, useMemo, useRef } from "react";
import { fingerprint } from "../../input/fingerprint.ts";
import { isError } from "../../input/problems.ts";
import { SETTINGS } from "../../input/settings/settings.ts";
import { JOBS, type JobName } from "../../jobs/jobs.ts";
import { settingsOf, type Job } from "../../jobs/job.ts";
import { problemsFor } from "../../jobs/problems.ts";
import type { ResultStatus } from "../../jobs/results.ts";
import { draftError, type Shown, type WorkbookScan } from "../state.ts";
import { draftOf, isReady } from "../what-if-draft.ts";
import { Pictures } from "./chart/pictures.tsx";
import { Banner, useCommonStyles, usePane } from "./common.tsx";
import { SettingField } from "./fields.tsx";
import { Problems } from "./problems.tsx";
import { ResultView, SheetLinks } from "./result.tsx";
import { WhatIfFields } from "./what-if.tsx";

interface Props {
  readonly name: JobName;
  readonly scan: WorkbookScan;
}

/**
 * Says whether the job's sheets are up to date. If it has not run since the pane opened, shows its recorded finding.
 */
function FreshnessBanner({
  name,
  status,
  shown,
  old,
}: {
  readonly name: JobName;
  readonly status?: ResultStatus;
  readonly shown?: Shown;
  readonly old: boolean;
}) {
  const styles = useCommonStyles();
  const since = name === "solve" ? "the last solve" : "the last run";
  const again = name === "solve" ? "Solve" : "Run it";
  const { state, record } = status ?? {};
  const figures = useMemo(() => (record?.figure ? [record.figure] : []), [record]);
  if (state === "incomplete") {
    return (
      <Banner intent="warning" title="The sheets are incomplete">
        Writing them stopped part way.
      </Banner>
    );
  }
  if (!shown && state === "unknown") {
    return (
      <Banner intent="warning" title="The sheets may be out of date">
        The workbook has no record of which inputs they came from. {again} again to be sure.
      </Banner>
    );
  }
  if (old || (!shown && state === "stale")) {
    return (
      <Banner intent="warning" title={`The inputs have changed since ${since}`}>
        {again} again to bring the results up to date.
      </Banner>
    );
  }
  if (shown) {
    const unwritten = shown.result.sheets.length === 0 && shown.result.verdict === "no-plan" && status;
    return unwritten ? (
      <p className={styles.quiet}>The result sheets are still those of {record?.when ?? "an earlier run"}.</p>
    ) : null;
  }
  if (!status || !record) return null;
  return (
    <>
      <Banner intent="info" title={state === "current" ? "Up to date" : "From the rosters as they were then"}>
        {record.findings.main} See <SheetLinks sheets={status.job.sheets.slice(0, 1)} />, made {record.when}.
      </Banner>
      <Pictures figures={figures} />
    </>
  );
}

/** Whether the inputs have changed since the result on the pane was made. The rosters are too long to check. */
function isStale(
  job: Job,
  { inputs }: WorkbookScan,
  currentFingerprint: string,
  shown?: Shown,
  status?: ResultStatus,
): boolean {
  if (!shown || job.requiredTable === "History") return false;
  const onSheets = shown.written && shown.result.sheets.length > 0;
  return (
    shown.fingerprint !== currentFingerprint ||
    problemsFor(job, inputs).some(isError) ||
    (onSheets && status?.state === "stale")
  );
}

export function JobView({ name, scan }: Props) {
  const styles = useCommonStyles();
  const [pane, { busy, results, refused, drafts, whatIf }] = usePane();
  const job: Job = JOBS[name];
  const shown = results[name];
  const currentFingerprint = useMemo(() => fingerprint(scan.inputs, job.tables), [scan, job]);
  const status = scan.statuses.find((each) => each.job === job);
  const old = isStale(job, scan, currentFingerprint, shown, status);
  const inputProblems = problemsFor(job, scan.inputs);
  const runProblems = old ? [] : (shown?.problems ?? []);
  const problems = [...new Map([...inputProblems, ...runProblems].map((each) => [each.message, each])).values()];
  // The what-if editor takes the place of that job's per-run settings.
  const whatIfDraft =
    name !== "what-if" ? undefined : typeof whatIf === "object" ? whatIf : draftOf(scan.inputs, whatIf);
  const offered = settingsOf(job).filter((key) => key !== "sources" || scan.inputs.corps.sources);
  const keys = offered.filter((key) =>
    whatIfDraft ? !SETTINGS[key].perRun : !["closest", "adopt", "draft"].includes(key),
  );
  // Per-run settings are shown up front. Saved settings have good defaults, so they are folded away.
  const upFront = keys.filter((key) => SETTINGS[key].perRun ?? job.asks?.includes(key));
  const folded = keys.filter((key) => !upFront.includes(key));
  const invalid = keys.filter((key) => draftError(key, drafts[key]));
  const missing =
    job.requiredTable !== undefined && !scan.inputs.locations.some(({ table }) => table === job.requiredTable)
      ? job.requiredTable
      : undefined;
  const ready = invalid.length === 0 && !missing && (!whatIfDraft || isReady(whatIfDraft, scan.inputs));
  const resultElement = useRef<HTMLDivElement>(null);
  const lastResult = useRef(shown?.result);
  useEffect(() => {
    // Under a long form, a new result would be out of sight.
    const { top = 0 } = resultElement.current?.getBoundingClientRect() ?? {};
    if (shown?.result !== lastResult.current && top > innerHeight / 2) resultElement.current?.scrollIntoView();
    lastResult.current = shown?.result;
  }, [shown?.result]);
  const fields = (some: typeof keys) => some.map((key) => <SettingField key={key} name={key} scan={scan} />);
  return (
    <div className={styles.stack}>
      <form
        className={mergeClasses(styles.stack, styles.form)}
        onSubmit={(event) => {
          event.preventDefault();
          if (!ready) return;
          if (whatIfDraft) void pane.tryWhatIf(whatIfDraft);
          else void pane.run(name);
        }}
      >
        <p className={styles.text}>{job.summary}</p>
        {missing && (
          <Banner intent="info" actions={<Button onClick={() => void pane.insertTable(missing)}>Add the sheet</Button>}>
            This needs the {missing} sheet. Add it and fill it in, or point to your own table under Inputs.
          </Banner>
        )}
        {fields(upFront)}
        {whatIfDraft && <WhatIfFields draft={whatIfDraft} inputs={scan.inputs} />}
        <Button type="submit" appearance="primary" size="large" disabledFocusable={busy !== undefined || !ready}>
          {name === "solve" ? "Solve" : name === "save" ? "Save" : "Run"}
        </Button>
        {invalid.length > 0 && <p className={styles.quiet}>Correct {SETTINGS[invalid[0]].label} first.</p>}
        {whatIfDraft?.rows.some(({ Amount }) => !Amount.trim()) && (
          <p className={styles.quiet}>Give each change an amount first.</p>
        )}
        {folded.length > 0 && (
          <details>
            <summary className={styles.summary}>Settings</summary>
            <div className={styles.stack}>{fields(folded)}</div>
          </details>
        )}
      </form>
      {!busy && <FreshnessBanner name={name} status={status} shown={shown} old={old} />}
      <Problems
        problems={refused?.job === name ? refused.problems : problems}
        asker={job.requiredTable === "History" ? name : undefined}
      />
      {shown && (
        <div ref={resultElement}>
          <ResultView
            key={shown.result.headline}
            shown={shown}
            old={old}
            accept={({ setting }) => void pane.run(name, { [setting]: true })}
          />
        </div>
      )}
    </div>
  );
}
