import { Button, Checkbox, Field, Select } from "@fluentui/react-components";
import { useState } from "react";
import { COUNTS, DOES_NOT_COUNT, READ_AS, headingForSheet, headingForValue } from "../../input/cells/meanings.ts";
import type { Problem, Question } from "../../input/problems.ts";
import type { JobName } from "../../jobs/jobs.ts";
import { counted } from "../../report/words.ts";
import { useCommonStyles, usePane } from "./common.tsx";

interface Props<About> {
  readonly question: Question & { about: About };
  /** Saves the meanings, keyed by heading. */
  readonly keep: (meanings: Readonly<Record<string, string>>) => void;
}

const SAVED_NOTE = "The answer is kept on the Column Headings sheet.";

function WhichColumns({ question, keep }: Props<"columns">) {
  const styles = useCommonStyles();
  const [, { busy }] = usePane();
  const [chosen, setChosen] = useState<Readonly<Record<string, string | undefined>>>({});
  const wanted = question.wanted.filter((key) => key in READ_AS);
  const meanings = Object.fromEntries(wanted.flatMap((key) => (chosen[key] ? [[chosen[key], key]] : [])));
  if (wanted.length === 0) return null;
  return (
    <div className={styles.tight} role="group" aria-label="Which column is which?">
      <p className={styles.subheading}>Which column is which?</p>
      {wanted.map((key) => (
        <Field key={key} label={READ_AS[key]}>
          <Select value={chosen[key] ?? ""} onChange={(_, { value }) => setChosen({ ...chosen, [key]: value })}>
            <option value="">Choose a column</option>
            {question.headings.map((heading) => (
              <option key={heading}>{heading}</option>
            ))}
          </Select>
        </Field>
      ))}
      <Button
        disabledFocusable={busy !== undefined || Object.keys(meanings).length < wanted.length}
        onClick={() => keep(meanings)}
      >
        Use these columns
      </Button>
      <p className={styles.quiet}>{SAVED_NOTE}</p>
    </div>
  );
}

function WhoCounts({ question: { heading, values }, keep }: Props<"who counts">) {
  const styles = useCommonStyles();
  const [, { busy }] = usePane();
  const [ticked, setTicked] = useState(values.map(({ counts }) => counts));
  const title = `By ${heading}, which officers count?`;
  const meanings = values.map(({ value }, at) => [
    headingForValue(heading, value),
    ticked[at] ? COUNTS : DOES_NOT_COUNT,
  ]);
  return (
    <div className={styles.tight} role="group" aria-label={title}>
      <p className={styles.subheading}>{title}</p>
      {values.map(({ value, rows }, at) => (
        <Checkbox
          key={value}
          label={`${value} (${counted(rows, "row")})`}
          checked={ticked[at]}
          onChange={() => setTicked(ticked.map((each, index) => each !== (index === at)))}
        />
      ))}
      <Button
        disabledFocusable={busy !== undefined}
        onClick={() => keep(Object.fromEntries(meanings) as Record<string, string>)}
      >
        Count those ticked
      </Button>
      <p className={styles.quiet}>{SAVED_NOTE}</p>
    </div>
  );
}

function WhetherRoster({ question: { sheet, readable }, keep }: Props<"sheet">) {
  const styles = useCommonStyles();
  const [, { busy }] = usePane();
  const button = (label: string, answer: string) => (
    <Button disabledFocusable={busy !== undefined} onClick={() => keep({ [headingForSheet(sheet)]: answer })}>
      {label}
    </Button>
  );
  return (
    <div className={styles.row} role="group" aria-label={`Is ${sheet} one of the rosters?`}>
      {readable && button("Read it as a roster", COUNTS)}
      {button("Leave it out", DOES_NOT_COUNT)}
    </div>
  );
}

/** Lets the user resolve a problem without editing the extract. `asker`, the job that found it, is then run again. */
export function QuestionView({
  problem: { table, question },
  asker,
}: {
  readonly problem: Problem;
  readonly asker?: JobName;
}) {
  const styles = useCommonStyles();
  const [pane, { busy }] = usePane();
  if (!question) return null;
  const keep = (meanings: Readonly<Record<string, string>>) => void pane.saveMeanings(table, meanings, asker);
  if (question.about === "columns") return <WhichColumns question={question} keep={keep} />;
  if (question.about === "sheet") return <WhetherRoster question={question} keep={keep} />;
  if (question.about === "who counts")
    return <WhoCounts key={JSON.stringify(question)} question={question} keep={keep} />;
  return (
    <div className={styles.row} role="group" aria-label="Which day is 03/04?">
      <Button disabledFocusable={busy !== undefined} onClick={() => void pane.saveDateOrder("month-first")}>
        03/04 is March 4
      </Button>
      <Button disabledFocusable={busy !== undefined} onClick={() => void pane.saveDateOrder("day-first")}>
        03/04 is 3 April
      </Button>
    </div>
  );
}
