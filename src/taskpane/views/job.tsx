import { Button, mergeClasses } from "@fluentui/react-components";
import { useEffect, useMemo, useRef } from "react";
import { fingerprint } from "../../input/fingerprint.ts";
import { isError } from "../../input/problems.ts";
import { SETTINGS } from "../../input/settings/settings.ts";
import { JOBS, type JobName } from "../../jobs/jobs.ts";
import { settingsOf, type Job } from "../../jobs/job.ts";
import { problemsFor } from "../../jobs/problems.ts";
import type { Standing } from "../../jobs/results.ts";
import { draftError, type Shown, type Survey } from "../state.ts";
import { draftOf, isReady } from "../what-if-draft.ts";
import { Pictures } from "./chart/pictures.tsx";
import { Banner, useCommonStyles, usePane } from "./common.tsx";
import { SettingField } from "./fields.tsx";
import { Problems } from "./problems.tsx";
import { ResultView, SheetLinks } from "./result.tsx";
import { WhatIfFields } from "./what-if.tsx";

interface Props {
  readonly name: JobName;
  readonly survey: Survey;
}

/** Says whether the job's sheets can be relied on. With no result from this visit, it shows the last one's. */
function Freshness({
  name,
  standing,
  shown,
  old,
}: {
  readonly name: JobName;
  readonly standing?: Standing;
  readonly shown?: Shown;
  readonly old: boolean;
}) {
  const styles = useCommonStyles();
  const [since, again] = name === "solve" ? ["the last solve", "Solve"] : ["the last run", "Run it"];
  const { state, record } = standing ?? {};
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
    const unwritten = shown.result.sheets.length === 0 && shown.result.verdict === "no-plan" && standing;
    return unwritten ? (
      <p className={styles.quiet}>The result sheets are still those of {record?.when ?? "an earlier run"}.</p>
    ) : null;
  }
  if (!standing || !record) return null;
  return (
    <>
      <Banner intent="info" title={state === "current" ? "Up to date" : "From the rosters as they were then"}>
        {record.findings.main} See <SheetLinks sheets={standing.job.sheets.slice(0, 1)} />, made {record.when}.
      </Banner>
      <Pictures figures={figures} />
    </>
  );
}

/** Whether a result on the pane is no longer what the workbook would give. The rosters are too long to watch. */
function isOld(job: Job, { inputs }: Survey, now: string, shown?: Shown, standing?: Standing): boolean {
  if (!shown || job.needs === "History") return false;
  const onSheets = shown.written && shown.result.sheets.length > 0;
  return (
    shown.fingerprint !== now || problemsFor(job, inputs).some(isError) || (onSheets && standing?.state === "stale")
  );
}

export function JobView({ name, survey }: Props) {
  const styles = useCommonStyles();
  const [pane, { busy, results, refused, drafts, whatIf }] = usePane();
  const job: Job = JOBS[name];
  const shown = results[name];
  const now = useMemo(() => fingerprint(survey.inputs, job.tables), [survey, job]);
  const standing = survey.standing.find((each) => each.job === job);
  const old = isOld(job, survey, now, shown, standing);
  const watched = problemsFor(job, survey.inputs);
  const ofTheRun = old ? [] : (shown?.problems ?? []);
  const problems = [...new Map([...watched, ...ofTheRun].map((each) => [each.message, each])).values()];
  // A what-if is built here in place of the flags that the command line takes.
  const built = name !== "what-if" ? undefined : typeof whatIf === "object" ? whatIf : draftOf(survey.inputs, whatIf);
  const keys = settingsOf(job).filter((key) =>
    built ? !SETTINGS[key].passing : !["closest", "adopt", "draft"].includes(key),
  );
  // What belongs to this run is the question itself. Kept settings have good defaults, and fold away.
  const asked = keys.filter((key) => SETTINGS[key].passing ?? job.asks?.includes(key));
  const kept = keys.filter((key) => !asked.includes(key));
  const invalid = keys.filter((key) => draftError(key, drafts[key]));
  const missing =
    job.needs !== undefined && !survey.inputs.sources.some(({ table }) => table === job.needs) ? job.needs : undefined;
  const ready = invalid.length === 0 && !missing && (!built || isReady(built, survey.inputs));
  const answer = useRef<HTMLDivElement>(null);
  const last = useRef(shown?.result);
  useEffect(() => {
    // Under a long form, a new result would be out of sight.
    const { top = 0 } = answer.current?.getBoundingClientRect() ?? {};
    if (shown?.result !== last.current && top > innerHeight / 2) answer.current?.scrollIntoView();
    last.current = shown?.result;
  }, [shown?.result]);
  const fields = (some: typeof keys) => some.map((key) => <SettingField key={key} name={key} survey={survey} />);
  return (
    <div className={styles.stack}>
      <form
        className={mergeClasses(styles.stack, styles.form)}
        onSubmit={(event) => {
          event.preventDefault();
          if (ready) void (built ? pane.tryWhatIf(built) : pane.run(name));
        }}
      >
        <p className={styles.text}>{job.summary}</p>
        {missing && (
          <Banner intent="info" actions={<Button onClick={() => void pane.insertTable(missing)}>Add the sheet</Button>}>
            This needs the {missing} sheet. Add it and fill it in, or point to your own table under Inputs.
          </Banner>
        )}
        {fields(asked)}
        {built && <WhatIfFields draft={built} inputs={survey.inputs} />}
        <Button type="submit" appearance="primary" size="large" disabledFocusable={busy !== undefined || !ready}>
          {name === "solve" ? "Solve" : name === "save" ? "Save" : "Run"}
        </Button>
        {invalid.length > 0 && <p className={styles.quiet}>Correct {SETTINGS[invalid[0]].label} first.</p>}
        {built?.rows.some(({ Amount }) => !Amount.trim()) && (
          <p className={styles.quiet}>Give each change an amount first.</p>
        )}
        {kept.length > 0 && (
          <details>
            <summary className={styles.summary}>Settings</summary>
            <div className={styles.stack}>{fields(kept)}</div>
          </details>
        )}
      </form>
      {!busy && <Freshness name={name} standing={standing} shown={shown} old={old} />}
      <Problems
        problems={refused?.job === name ? refused.problems : problems}
        asker={job.needs === "History" ? name : undefined}
      />
      {shown && (
        <div ref={answer}>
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
