import { Button, makeStyles, mergeClasses, tokens } from "@fluentui/react-components";
import { useEffect, useRef, useState } from "react";
import { JOBS, type JobName } from "../../jobs/jobs.ts";
import type { Survey } from "../state.ts";
import { useCommonStyles, usePane } from "./common.tsx";
import { JobView } from "./job.tsx";

const GROUPS: readonly (readonly [string, readonly JobName[]])[] = [
  ["Where is the force today?", ["year-groups", "forecast", "transition", "rates", "backtest"]],
  ["What if something changes?", ["what-if", "sweep", "sensitivity", "weights", "save", "compare"]],
  ["How sure is the plan?", ["saa", "monte-carlo", "simulate", "experiment"]],
  ["Share it", ["briefing", "model"]],
];

const useStyles = makeStyles({
  choice: { flexDirection: "column", alignItems: "flex-start", textAlign: "left", padding: tokens.spacingHorizontalS },
  summary: { fontWeight: tokens.fontWeightRegular },
  back: { alignSelf: "flex-start" },
  title: { outlineStyle: "none" },
});

export function Analyses({ survey }: { readonly survey: Survey }) {
  const [styles, common] = [useStyles(), useCommonStyles()];
  const [{ name, open }, setChosen] = useState<{ name?: JobName; open: boolean }>({ open: false });
  const [pane, { busy }] = usePane();
  const title = useRef<HTMLHeadingElement>(null);
  useEffect(() => title.current?.focus(), [open]);

  if (name && open) {
    return (
      <div className={common.stack}>
        <Button className={styles.back} size="small" onClick={() => setChosen({ name, open: false })}>
          ‹ All analyses
        </Button>
        <h2 ref={title} tabIndex={-1} className={mergeClasses(common.heading, styles.title)}>
          {JOBS[name].title}
        </h2>
        <JobView name={name} survey={survey} />
      </div>
    );
  }
  const stateOf = (each: JobName) => {
    const standing = survey.standing.find(({ job }) => job === JOBS[each]);
    return !standing ? "" : standing.current ? " · up to date" : " · out of date";
  };
  return (
    <div className={common.stack}>
      {GROUPS.map(([question, names]) => (
        <section key={question} className={common.tight}>
          <h2 className={common.heading}>{question}</h2>
          {names.map((each) => (
            <Button
              key={each}
              className={styles.choice}
              autoFocus={each === name}
              onClick={() => setChosen({ name: each, open: true })}
            >
              <span>
                {JOBS[each].title}
                <span className={styles.summary}>{stateOf(each)}</span>
              </span>
              <span className={common.quiet}>{JOBS[each].summary}</span>
            </Button>
          ))}
        </section>
      ))}
      <Button className={styles.choice} disabledFocusable={busy !== undefined} onClick={() => void pane.mailCopy()}>
        <span>Copy for mailing</span>
        <span className={common.quiet}>The whole workbook, with the rosters taken out.</span>
      </Button>
    </div>
  );
}
