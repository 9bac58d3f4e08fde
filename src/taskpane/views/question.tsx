import { Button, Field, Select } from "@fluentui/react-components";
import { useState } from "react";
import { READ_AS } from "../../input/cells/meanings.ts";
import type { Problem, Question } from "../../input/problems.ts";
import { useCommonStyles, usePane } from "./common.tsx";

function WhichColumns({
  table,
  question,
}: Pick<Problem, "table"> & { readonly question: Question & { about: "columns" } }) {
  const styles = useCommonStyles();
  const [pane, { busy }] = usePane();
  const [chosen, setChosen] = useState<Readonly<Record<string, string | undefined>>>({});
  const wanted = question.wanted.filter((key) => key in READ_AS);
  const said = Object.fromEntries(wanted.flatMap((key) => (chosen[key] ? [[chosen[key], key]] : [])));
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
        disabledFocusable={busy !== undefined || Object.keys(said).length < wanted.length}
        onClick={() => void pane.nameColumns(table, said)}
      >
        Use these columns
      </Button>
      <p className={styles.quiet}>The answer is kept on the Column Headings sheet.</p>
    </div>
  );
}

/** Lets a problem be settled here, without a change to the extract. */
export function QuestionView({ problem: { table, question } }: { readonly problem: Problem }) {
  const styles = useCommonStyles();
  const [pane, { busy }] = usePane();
  if (!question) return null;
  if (question.about === "columns") return <WhichColumns table={table} question={question} />;
  return (
    <div className={styles.row} role="group" aria-label="Which day is 03/04?">
      <Button disabledFocusable={busy !== undefined} onClick={() => void pane.settleDates("month-first")}>
        03/04 is March 4
      </Button>
      <Button disabledFocusable={busy !== undefined} onClick={() => void pane.settleDates("day-first")}>
        03/04 is 3 April
      </Button>
    </div>
  );
}
