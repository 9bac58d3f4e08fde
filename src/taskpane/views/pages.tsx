import { Button, makeStyles, mergeClasses, tokens, typographyStyles } from "@fluentui/react-components";
import { JOBS } from "../../jobs/jobs.ts";
import type { Tab } from "../../jobs/job.ts";
import type { Freshness } from "../../jobs/results.ts";
import { mailCopy } from "../sharing.ts";
import type { PageName, WorkbookScan } from "../state.ts";
import { useCommonStyles, usePane } from "./common.tsx";
import { InputsView } from "./inputs.tsx";
import { JobView } from "./job.tsx";
import { LongRunView } from "./options/long-run.tsx";
import { ReviewView } from "./review.tsx";
import { RollUpView } from "./roll-up.tsx";

const useStyles = makeStyles({
  page: { borderBottom: `1px solid ${tokens.colorNeutralStroke2}`, scrollMarginTop: "48px" },
  opener: {
    display: "grid",
    gridTemplateColumns: "16px minmax(0, 1fr)",
    width: "100%",
    padding: `${tokens.spacingVerticalS} 0`,
    border: "none",
    background: "none",
    color: "inherit",
    font: "inherit",
    textAlign: "left",
    cursor: "pointer",
    ":hover": { backgroundColor: tokens.colorSubtleBackgroundHover },
  },
  title: typographyStyles.body1Strong,
  summary: { gridColumnStart: 2 },
  stale: { ...typographyStyles.caption1, color: tokens.colorStatusWarningForeground1 },
  body: { paddingBottom: tokens.spacingVerticalL },
});

const OTHER_PAGES = {
  inputs: { title: "Input sheets", summary: "Where each table is, and the optional ones that you can add." },
  "mail-copy": {
    title: "Copy for mailing",
    summary: "The inputs and results, with no rosters or other lists of people.",
  },
  "roll-up": {
    title: "All corps together",
    summary: "Strength, fill, mission and cost from several corps' workbooks, on a sheet and on slides.",
  },
};

const STALE_LABELS: Readonly<Partial<Record<Freshness, string>>> = {
  stale: "out of date",
  incomplete: "incomplete",
  unknown: "may be out of date",
};

function PageView({ page, scan }: { readonly page: PageName; readonly scan: WorkbookScan }) {
  const styles = useCommonStyles();
  const [pane, { busy }] = usePane();
  if (page === "inputs") return <InputsView scan={scan} />;
  if (page === "roll-up") return <RollUpView scan={scan} />;
  if (page === "review") return <ReviewView scan={scan} />;
  if (page === "what-if") return <LongRunView scan={scan} />;
  if (page !== "mail-copy") return <JobView name={page} scan={scan} />;
  return (
    <Button
      className={styles.aside}
      appearance="primary"
      disabledFocusable={busy !== undefined}
      onClick={() => void mailCopy(pane)}
    >
      Make the copy
    </Button>
  );
}

interface Props {
  readonly tab: Tab;
  readonly pages: readonly PageName[];
  readonly scan: WorkbookScan;
}

/** A tab's pages, of which one at a time is open. */
export function Pages({ tab, pages, scan }: Props) {
  const styles = useStyles();
  const common = useCommonStyles();
  const [pane, state] = usePane();
  const open = state.pages[tab];
  const item = (page: PageName) => {
    const about = { ...JOBS, ...OTHER_PAGES }[page];
    const status = scan.statuses.find(({ job }) => job === about);
    const stale = status && STALE_LABELS[status.state];
    const isOpen = page === open;
    return (
      <div key={page} className={styles.page}>
        <h2 className={common.text}>
          <button
            type="button"
            className={styles.opener}
            aria-expanded={isOpen}
            onClick={({ currentTarget }) => {
              pane.show(tab, isOpen ? null : page);
              // Closing a long page above this one would leave it out of sight.
              requestAnimationFrame(() => currentTarget.closest("div")?.scrollIntoView({ block: "nearest" }));
            }}
          >
            <span className={styles.title} aria-hidden>
              {isOpen ? "−" : "+"}
            </span>
            <span className={styles.title}>
              {about.title}
              {stale && <span className={styles.stale}> · {stale}</span>}
            </span>
            <span className={mergeClasses(common.quiet, styles.summary)}>{about.summary}</span>
          </button>
        </h2>
        {isOpen && (
          <div className={styles.body}>
            <PageView page={page} scan={scan} />
          </div>
        )}
      </div>
    );
  };
  return <div>{pages.map(item)}</div>;
}
