import { Button, makeStyles, mergeClasses, tokens, typographyStyles } from "@fluentui/react-components";
import { Suspense, lazy, useEffect, useRef, useState, useSyncExternalStore } from "react";
import { isError } from "../../input/problems.ts";
import { JOBS } from "../../jobs/jobs.ts";
import { problemsFor } from "../../jobs/problems.ts";
import { counted } from "../../report/words.ts";
import { isUnfilled, outOfDate, type WorkbookScan } from "../state.ts";
import { Banner, useCommonStyles, usePane } from "./common.tsx";
import { titleOf, type PageName } from "./pages.ts";
import { Questions } from "./questions.tsx";

const PageView = lazy(() => import("./page.tsx"));
const Start = lazy(async () => ({ default: (await import("./start/start.tsx")).Start }));
const Problems = lazy(async () => ({ default: (await import("./problems.tsx")).Problems }));

const useStyles = makeStyles({
  columns: {
    display: "grid",
    gridTemplateColumns: "300px minmax(0, 1fr)",
    gap: tokens.spacingHorizontalXXL,
    alignItems: "start",
  },
  title: { ...typographyStyles.subtitle1, outlineStyle: "none" },
});

const WIDE = matchMedia("(min-width: 900px)");

function watchWidth(changed: () => void) {
  WIDE.addEventListener("change", changed);
  return () => WIDE.removeEventListener("change", changed);
}

export function OpenPage({
  page,
  scan,
  focus,
}: {
  readonly page: PageName;
  readonly scan: WorkbookScan;
  readonly focus: boolean;
}) {
  const styles = useStyles();
  const common = useCommonStyles();
  const title = useRef<HTMLHeadingElement>(null);
  useEffect(() => {
    if (focus) title.current?.focus();
  }, [page, focus]);
  return (
    <>
      <h2 ref={title} tabIndex={-1} className={mergeClasses(common.heading, styles.title)}>
        {titleOf(page)}
      </h2>
      <Suspense>
        <PageView page={page} scan={scan} />
      </Suspense>
    </>
  );
}

/** In a narrow pane, the questions or one page. In a wide window, both. */
export function Workspace({ scan, first }: { readonly scan: WorkbookScan; readonly first?: PageName }) {
  const styles = useStyles();
  const common = useCommonStyles();
  const [pane, { busy, results }] = usePane();
  const wide = useSyncExternalStore(watchWidth, () => WIDE.matches);
  const [{ page, isOpen }, setPlace] = useState({ page: first, isOpen: first !== undefined });
  const open = (next: PageName) => setPlace({ page: next, isOpen: true });
  const close = () => setPlace({ page, isOpen: false });

  const errors = problemsFor(JOBS.solve, scan.inputs).filter(isError);
  const unfinished = errors.some(isUnfilled);
  const reviewing = results.rates?.result.findings.review !== undefined && !results.solve;
  const staleCount = errors.length > 0 ? 0 : outOfDate(scan).length;
  const solved = scan.statuses.some(({ job, state }) => job === JOBS.solve && state === "current");
  const refresh = staleCount > 0 && (
    <Button disabledFocusable={busy !== undefined} onClick={() => void pane.refresh()}>
      Refresh {counted(staleCount, "result that is", "results that are")} out of date
    </Button>
  );
  const start = (unfinished || reviewing) && (
    <Suspense>
      <Start scan={scan} />
    </Suspense>
  );
  const { rosterDoubt } = scan.inputs.settings;
  const questions = (
    <>
      {rosterDoubt && (
        <Banner intent="warning" title="The rates come from doubtful rosters">
          {rosterDoubt} Mend the rosters, and adopt the rates again.
        </Banner>
      )}
      <Questions scan={scan} page={page} open={open} />
    </>
  );

  if (wide) {
    const shown = page ?? "solve";
    return (
      <div className={styles.columns}>
        <div className={common.stack}>
          {refresh}
          {questions}
        </div>
        <div className={common.stack}>
          {shown === "solve" && start}
          {!(shown === "solve" && unfinished) && <OpenPage page={shown} scan={scan} focus={isOpen} />}
        </div>
      </div>
    );
  }
  if (page && isOpen) {
    return (
      <>
        <Button className={common.aside} size="small" onClick={close}>
          ‹ All questions
        </Button>
        {staleCount > 1 && refresh}
        {page === "solve" && unfinished ? start : <OpenPage page={page} scan={scan} focus />}
      </>
    );
  }
  return (
    <>
      {start}
      {!unfinished && (
        <Button
          appearance={solved ? "secondary" : "primary"}
          size="large"
          disabledFocusable={busy !== undefined}
          onClick={() => {
            open("solve");
            void pane.run("solve");
          }}
        >
          Solve
        </Button>
      )}
      {!unfinished && errors.length > 0 && (
        <Suspense>
          <Problems problems={errors} />
        </Suspense>
      )}
      {refresh}
      {questions}
    </>
  );
}
