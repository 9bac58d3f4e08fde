import { useMemo } from "react";
import { fingerprint } from "../../input/fingerprint.ts";
import { isError } from "../../input/problems.ts";
import { JOBS, type JobName } from "../../jobs/jobs.ts";
import type { Job } from "../../jobs/job.ts";
import { problemsFor } from "../../jobs/problems.ts";
import { readsRosters, type ResultStatus } from "../../jobs/results.ts";
import type { Shown, WorkbookScan } from "../state.ts";
import { Pictures } from "./chart/pictures.tsx";
import { Banner, useCommonStyles, usePane } from "./common.tsx";
import { Problems } from "./problems.tsx";
import { SheetLinks } from "./result.tsx";

const RUN_WORDS: Readonly<Partial<Record<JobName, readonly [since: string, again: string]>>> = {
  plan: ["the last plan", "Plan"],
  options: ["the last comparison", "Compare"],
};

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
  const [since, again] = RUN_WORDS[name] ?? ["the last run", "Run it"];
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
  if (!shown || readsRosters(job, inputs)) return false;
  const onSheets = shown.written && shown.result.sheets.length > 0;
  return (
    shown.fingerprint !== currentFingerprint ||
    problemsFor(job, inputs).some(isError) ||
    (onSheets && status?.state === "stale")
  );
}

/** A job's result on the pane, if it has run since the pane opened. It is `old` if the inputs have changed since. */
export function useResult(name: JobName, scan: WorkbookScan) {
  const [, { results }] = usePane();
  const job: Job = JOBS[name];
  const shown = results[name];
  const currentFingerprint = useMemo(() => fingerprint(scan.inputs, job.tables), [scan, job]);
  const status = scan.statuses.find((each) => each.job === job);
  return { shown, status, old: isStale(job, scan, currentFingerprint, shown, status) };
}

/** How a job's sheets stand, and the problems in the tables that it reads. */
export function JobStatus({
  name,
  scan,
  result,
}: {
  readonly name: JobName;
  readonly scan: WorkbookScan;
  readonly result: ReturnType<typeof useResult>;
}) {
  const [, { busy, refused }] = usePane();
  const job: Job = JOBS[name];
  const all = [...problemsFor(job, scan.inputs), ...((!result.old && result.shown?.problems) || [])];
  const problems = [...new Map(all.map((each) => [each.message, each])).values()];
  return (
    <>
      {!busy && <FreshnessBanner name={name} {...result} />}
      <Problems
        problems={refused?.job === name ? refused.problems : problems}
        asker={job.tables.includes("History") ? name : undefined}
      />
    </>
  );
}
