import { Button, Field, Select, mergeClasses } from "@fluentui/react-components";
import { isLongRun } from "../../../model/changes.ts";
import { tryInLongRun } from "../../options/actions.ts";
import type { WorkbookScan } from "../../state.ts";
import { useCommonStyles, usePane } from "../common.tsx";
import { JobLayout } from "../job.tsx";

/** What one of the saved options does to the objective force. */
export function LongRunView({ scan }: { readonly scan: WorkbookScan }) {
  const styles = useCommonStyles();
  const [pane, { busy, longRunOption }] = usePane();
  const names = scan.inputs.whatIfs.flatMap(({ name, changes }) => (changes.every(isLongRun) ? name : []));
  const chosen = names.find((name) => name === longRunOption) ?? names.at(0);
  return (
    <JobLayout name="what-if" scan={scan}>
      {chosen === undefined ? (
        <p className={styles.text}>First add an option that changes positions, retention or a cap.</p>
      ) : (
        <div className={mergeClasses(styles.stack, styles.form)}>
          <Field label="Option">
            <Select
              className={styles.narrow}
              value={chosen}
              onChange={(_, { value }) => pane.set({ longRunOption: value })}
            >
              {names.map((name) => (
                <option key={name}>{name}</option>
              ))}
            </Select>
          </Field>
          <Button
            appearance="primary"
            disabledFocusable={busy !== undefined}
            onClick={() => void tryInLongRun(pane, chosen)}
          >
            Run
          </Button>
        </div>
      )}
    </JobLayout>
  );
}
