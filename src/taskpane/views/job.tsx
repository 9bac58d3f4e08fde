import { Button, makeStyles, mergeClasses, tokens } from "@fluentui/react-components";
import { useEffect, useRef, type ComponentType, type ReactNode } from "react";
import { SETTINGS } from "../../input/settings/settings.ts";
import { hasTable } from "../../input/sheets/locate.ts";
import { JOBS, type JobName } from "../../jobs/jobs.ts";
import type { Job, Result } from "../../jobs/job.ts";
import { invalidSetting, settingsOn } from "../settings.ts";
import type { WorkbookScan } from "../state.ts";
import { Banner, Folded, WIDE, useCommonStyles, usePane } from "./common.tsx";
import { SettingFields } from "./fields.tsx";
import { JobStatus, useResult } from "./job-status.tsx";
import { ResultView, type ResultProps } from "./result.tsx";

const useStyles = makeStyles({
  columns: {
    [WIDE]: {
      display: "grid",
      gridTemplateColumns: "300px minmax(0, 1fr)",
      gap: tokens.spacingHorizontalXXXL,
      alignItems: "start",
    },
  },
  result: { scrollMarginTop: "48px" },
});

interface Props {
  readonly name: JobName;
  readonly scan: WorkbookScan;
}

interface LayoutProps extends Props {
  readonly accept?: (offer: NonNullable<Result["offer"]>) => void;
  readonly View?: ComponentType<ResultProps>;
  /** The form that runs the job. */
  readonly children: ReactNode;
}

/** A job's form, and its result under it or beside it. */
export function JobLayout({ name, scan, accept, View = ResultView, children }: LayoutProps) {
  const styles = useStyles();
  const common = useCommonStyles();
  const result = useResult(name, scan);
  const { shown, old } = result;
  const resultElement = useRef<HTMLDivElement>(null);
  const lastResult = useRef(shown?.result);
  useEffect(() => {
    // Under a long form, a new result would be out of sight.
    const { top = 0 } = resultElement.current?.getBoundingClientRect() ?? {};
    if (shown?.result !== lastResult.current && top > innerHeight / 2) resultElement.current?.scrollIntoView();
    lastResult.current = shown?.result;
  }, [shown?.result]);
  return (
    <div className={mergeClasses(common.stack, styles.columns)}>
      {children}
      <div ref={resultElement} className={mergeClasses(common.stack, styles.result)}>
        <JobStatus name={name} scan={scan} result={result} />
        {shown && <View key={shown.result.headline} shown={shown} old={old} accept={accept} />}
      </div>
    </div>
  );
}

export function JobView({ name, scan }: Props) {
  const styles = useCommonStyles();
  const [pane, { busy, drafts }] = usePane();
  const { requiredTable }: Job = JOBS[name];
  const keys = settingsOn(name, scan);
  // Saved settings have good defaults, so they are folded away.
  const folded = keys.filter((key) => !SETTINGS[key].perRun);
  const upFront = keys.filter((key) => SETTINGS[key].perRun);
  const invalid = invalidSetting(name, drafts);
  const missing = requiredTable && !hasTable(scan.inputs, requiredTable) ? requiredTable : undefined;
  const ready = !invalid && !missing;
  return (
    <JobLayout name={name} scan={scan} accept={({ setting }) => void pane.run(name, { [setting]: true })}>
      <form
        className={mergeClasses(styles.stack, styles.form)}
        onSubmit={(event) => {
          event.preventDefault();
          if (ready) void pane.run(name);
        }}
      >
        {missing && (
          <Banner intent="info" actions={<Button onClick={() => void pane.insertTable(missing)}>Add the sheet</Button>}>
            This needs the {missing} sheet. Add it and fill it in, or point to your own table on the Data tab.
          </Banner>
        )}
        <SettingFields keys={upFront} scan={scan} />
        <Button type="submit" appearance="primary" disabledFocusable={busy !== undefined || !ready}>
          {name === "save" ? "Save" : "Run"}
        </Button>
        {invalid && <p className={styles.quiet}>Correct {invalid} first.</p>}
        {folded.length > 0 && (
          <Folded title="Settings">
            <SettingFields keys={folded} scan={scan} />
          </Folded>
        )}
      </form>
    </JobLayout>
  );
}
