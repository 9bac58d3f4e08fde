import { Button, ProgressBar, makeStyles, mergeClasses, tokens } from "@fluentui/react-components";
import { Banner, useCommonStyles, usePane } from "./common.tsx";

const useStyles = makeStyles({
  // At the foot of the pane, so that it is in view and moves nothing when it appears.
  dock: {
    position: "sticky",
    bottom: 0,
    marginTop: "auto",
    padding: tokens.spacingHorizontalM,
    backgroundColor: tokens.colorNeutralBackground1,
    boxShadow: tokens.shadow8,
  },
  notice: { maxHeight: "60vh", overflowY: "auto" },
  line: { justifyContent: "space-between", minHeight: "32px" },
});

/** Progress with Cancel, or what went wrong with Retry. */
export function Status() {
  const styles = useStyles();
  const common = useCommonStyles();
  const [pane, { busy, failure, notice }] = usePane();
  const dismiss = <Button onClick={() => pane.dismiss()}>Dismiss</Button>;
  if (!busy && !failure && !notice) return null;
  return (
    <footer className={mergeClasses(common.tight, styles.dock)}>
      {busy && (
        <>
          <div className={mergeClasses(common.row, styles.line)}>
            <span role="status">{busy.label}…</span>
            {busy.cancel && <Button onClick={busy.cancel}>Cancel</Button>}
          </div>
          <ProgressBar aria-label={busy.label} value={busy.total > 1 ? busy.done / busy.total : undefined} />
        </>
      )}
      {failure && (
        <Banner
          intent="error"
          title={failure.title}
          actions={
            <>
              <Button appearance="primary" onClick={failure.retry}>
                Retry
              </Button>
              {dismiss}
            </>
          }
        >
          {failure.message}
        </Banner>
      )}
      {notice && (
        <Banner intent="info" actions={dismiss}>
          <div className={mergeClasses(common.tight, styles.notice)} tabIndex={notice.includes("\n") ? 0 : undefined}>
            {notice.split("\n").map((line) => (
              <p key={line} className={common.text}>
                {line}
              </p>
            ))}
          </div>
        </Banner>
      )}
    </footer>
  );
}
