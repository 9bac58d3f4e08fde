import { Button, makeStyles, mergeClasses, tokens } from "@fluentui/react-components";
import { useState } from "react";
import { hasTable } from "../../../input/sheets/locate.ts";
import { JOBS } from "../../../jobs/jobs.ts";
import type { Result } from "../../../jobs/job.ts";
import { problemsFor } from "../../../jobs/problems.ts";
import type { MissionGrid } from "../../../report/outlook/mission-grid.ts";
import type { Outlook } from "../../../report/outlook/outlook.ts";
import { invalidSetting, settingsOn } from "../../settings.ts";
import { isUnfilled, type Shown, type WorkbookScan } from "../../state.ts";
import { Banner, Folded, WIDE, useCommonStyles, usePane } from "../common.tsx";
import { SettingFields } from "../fields.tsx";
import { JobStatus, useResult } from "../job-status.tsx";
import { Details, Headline, NextSteps, Paragraphs, ResultView, Slides, Warnings } from "../result.tsx";
import { GroupView } from "./group.tsx";
import { HeatMap, type Group } from "./heat-map.tsx";
import { MissionView } from "./mission.tsx";

const useStyles = makeStyles({
  parts: {
    gap: tokens.spacingVerticalXL,
    [WIDE]: {
      display: "grid",
      gridTemplateColumns: "minmax(0, 3fr) minmax(0, 2fr)",
      gridTemplateRows: "auto 1fr",
      gridTemplateAreas: '"map mission" "group mission"',
      columnGap: "48px",
      alignItems: "start",
    },
  },
  map: { gridArea: "map" },
  mission: { gridArea: "mission", gap: tokens.spacingVerticalXL },
  group: { gridArea: "group" },
  // In one column, a chosen row's years come before the findings, which are about the whole corps.
  side: { display: "contents", [WIDE]: { display: "flex" } },
  findings: { order: 1 },
  // Once there is a plan, the button shares a line with Settings, so that the answer comes first.
  compact: { display: "flow-root", "& > button": { float: "right" }, "& details > div": { maxWidth: "560px" } },
});

interface ResultProps {
  readonly shown: Shown;
  readonly outlook: Outlook;
  readonly mission: MissionGrid;
  readonly old: boolean;
  readonly accept: (offer: NonNullable<Result["offer"]>) => void;
}

/** One sentence and one picture, and then the mission and the years of whichever AOC is chosen. */
function PlanResult({ shown, outlook, mission, old, accept }: ResultProps) {
  const styles = useStyles();
  const common = useCommonStyles();
  const [, { early }] = usePane();
  const [chosen, choose] = useState<Group>({ goal: "Total" });
  const { goal } = chosen;
  const aoc = outlook.aocs.find((code) => code === chosen.aoc);
  const { findings, verdict, warnings = [] } = shown.result;
  // An amber banner needs its reason beside it.
  const reason = findings.premises || (verdict === "good" ? undefined : (findings.risk ?? warnings.at(0)));
  return (
    <section className={common.stack} aria-label="Plan">
      <Headline shown={shown} old={old} />
      <Paragraphs sentences={[reason]} />
      <div className={mergeClasses(common.stack, styles.parts)}>
        <div className={styles.map}>
          <HeatMap outlook={outlook} chosen={{ goal, aoc }} choose={choose} />
        </div>
        <div className={mergeClasses(common.stack, styles.mission, styles.side)}>
          <div className={common.stack}>
            <MissionView {...(early ?? { mission, price: findings.price })} aoc={aoc} />
            {aoc === undefined && <Paragraphs sentences={[findings.otherDecisions]} />}
          </div>
          <div className={mergeClasses(common.stack, (aoc !== undefined || goal !== "Total") && styles.findings)}>
            <h2 className={common.heading}>What it leads to{aoc !== undefined && ", for the whole corps"}</h2>
            <Paragraphs sentences={[findings.outlook, findings.risk].filter((each) => each !== reason)} />
            <Warnings warnings={warnings.filter((each) => each !== reason)} />
            <NextSteps shown={shown} old={old} accept={accept} />
            <Slides shown={shown} old={old} />
            <Details result={shown.result} tables={[]} />
          </div>
        </div>
        <div className={styles.group}>
          <GroupView outlook={outlook} goal={goal} aoc={aoc} />
        </div>
      </div>
    </section>
  );
}

export function PlanView({ scan }: { readonly scan: WorkbookScan }) {
  const styles = useCommonStyles();
  const { compact } = useStyles();
  const [pane, { busy, drafts }] = usePane();
  const result = useResult("plan", scan);
  const { shown, old } = result;
  const { outlook, mission } = shown?.result ?? {};
  if (problemsFor(JOBS.solve, scan.inputs).some(isUnfilled)) {
    return (
      <Banner intent="info" actions={<Button onClick={() => pane.show("data")}>Go to Data</Button>}>
        The inputs are not all filled in yet. The Data tab has the next step.
      </Banner>
    );
  }
  const invalid = invalidSetting("plan", drafts);
  const keys = settingsOn("plan", scan);
  const isDue = !shown || old || keys.some((key) => key in drafts);
  const accept: ResultProps["accept"] = ({ setting }) => void pane.run("plan", { [setting]: true });
  return (
    <>
      <form
        className={shown ? compact : mergeClasses(styles.stack, styles.form)}
        onSubmit={(event) => {
          event.preventDefault();
          if (!invalid) void pane.run("plan");
        }}
      >
        {!shown && <p className={styles.text}>{JOBS.plan.summary}</p>}
        <Button
          type="submit"
          appearance={isDue ? "primary" : "secondary"}
          size={shown ? "medium" : "large"}
          disabledFocusable={busy !== undefined || invalid !== undefined}
        >
          Plan
        </Button>
        {invalid && <p className={styles.quiet}>Correct {invalid} first.</p>}
        <Folded title="Settings">
          <SettingFields keys={keys} scan={scan} />
        </Folded>
      </form>
      <JobStatus name="plan" scan={scan} result={result} />
      {shown && outlook && mission && <PlanResult {...{ shown, outlook, mission, old, accept }} />}
      {shown && !outlook && <h2 className={styles.unseen}>The long run</h2>}
      {shown && !outlook && <ResultView key={shown.result.headline} shown={shown} old={old} accept={accept} />}
      {shown && !hasTable(scan.inputs, "Actual Inventory") && (
        <Button className={styles.aside} onClick={() => void pane.insertTable("Actual Inventory")}>
          Add the Actual Inventory sheet
        </Button>
      )}
    </>
  );
}
