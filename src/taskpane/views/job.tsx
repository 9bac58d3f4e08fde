import { Button } from "@fluentui/react-components";
import { useMemo } from "react";
import { fingerprint } from "../../input/fingerprint.ts";
import { SETTINGS } from "../../input/settings.ts";
import type { Job } from "../../jobs/job.ts";
import { JOBS, type JobName } from "../../jobs/jobs.ts";
import { problemsFor } from "../../jobs/run.ts";
import { draftError, type Shown, type Survey } from "../state.ts";
import { draftOf, isReady } from "../what-if-draft.ts";
import { Banner, CellLink, useCommonStyles, usePane } from "./common.tsx";
import { SettingField } from "./fields.tsx";
import { Problems } from "./problems.tsx";
import { ResultView } from "./result.tsx";
import { WhatIfFields } from "./what-if.tsx";

interface Props {
  readonly name: JobName;
  readonly survey: Survey;
}

/** Says whether the job's sheets, or the result on the pane, can be relied on. */
function Freshness({ name, survey, shown, old }: Props & { readonly shown?: Shown; readonly old: boolean }) {
  const styles = useCommonStyles();
  const job: Job = JOBS[name];
  const standing = survey.standing.find((each) => each.job === job);
  const [since, again] = name === "solve" ? ["the last solve", "Solve"] : ["the last run", "Run it"];
  if (standing && !standing.complete) {
    return (
      <Banner intent="warning" title="The sheets are incomplete">
        Writing them stopped part way.
      </Banner>
    );
  }
  if (!shown && standing && !standing.record) {
    return (
      <Banner intent="warning" title="The sheets may be out of date">
        The workbook has no record of which inputs they came from. {again} again to be sure.
      </Banner>
    );
  }
  if (old || (!shown && standing && !standing.current)) {
    return (
      <Banner intent="warning" title={`The inputs have changed since ${since}`}>
        {again} again to bring the results up to date.
      </Banner>
    );
  }
  if (shown) {
    const unwritten = shown.result.sheets.length === 0 && shown.result.verdict === "no-plan" && standing;
    const when = standing?.record?.when ?? "an earlier run";
    return unwritten ? <p className={styles.quiet}>The result sheets are still those of {when}.</p> : null;
  }
  return standing?.record && job.lead ? (
    <Banner intent="info" title="Up to date">
      {standing.record.findings.main} See <CellLink cell={{ sheet: job.lead, row: 0, column: 0 }}>{job.lead}</CellLink>,
      made {standing.record.when}.
    </Banner>
  ) : null;
}

export function JobView({ name, survey }: Props) {
  const styles = useCommonStyles();
  const [pane, { busy, results, refused, drafts, whatIf }] = usePane();
  const job: Job = JOBS[name];
  const shown = results[name];
  const now = useMemo(() => fingerprint(survey.inputs, job.tables), [survey, job]);
  // History is too long to watch.
  const old = shown !== undefined && job.needs !== "History" && shown.fingerprint !== now;
  // A what-if is built here in place of the flags that the command line takes.
  const built = name !== "what-if" ? undefined : typeof whatIf === "object" ? whatIf : draftOf(survey.inputs, whatIf);
  const keys = job.settings.filter((key) =>
    built ? !SETTINGS[key].passing : !["closest", "adopt", "draft"].includes(key),
  );
  // What belongs to this run is the question itself. Kept settings have good defaults, and fold away.
  const [asked, kept] = [keys.filter((key) => SETTINGS[key].passing), keys.filter((key) => !SETTINGS[key].passing)];
  const invalid = keys.filter((key) => draftError(key, drafts[key]));
  const missing =
    job.needs !== undefined && !survey.inputs.sources.some(({ table }) => table === job.needs) ? job.needs : undefined;
  const ready = invalid.length === 0 && !missing && (!built || isReady(built, survey.inputs));
  const fields = (some: typeof keys) => some.map((key) => <SettingField key={key} name={key} survey={survey} />);
  return (
    <div className={styles.stack}>
      <form
        className={styles.stack}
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
      {!busy && <Freshness name={name} survey={survey} shown={shown} old={old} />}
      <Problems problems={refused?.job === name ? refused.problems : problemsFor(job, survey.inputs)} />
      {shown && <ResultView key={shown.result.headline} name={name} shown={shown} old={old} />}
    </div>
  );
}
