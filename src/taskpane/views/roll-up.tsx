import { Button, Checkbox, Link, mergeClasses } from "@fluentui/react-components";
import { useRef, useState } from "react";
import { rollUpFiles } from "../sharing.ts";
import type { WorkbookScan } from "../state.ts";
import { useCommonStyles, usePane } from "./common.tsx";
import { ResultView } from "./result.tsx";

export function RollUpView({ scan }: { readonly scan: WorkbookScan }) {
  const styles = useCommonStyles();
  const [pane, { busy, rolledUp }] = usePane();
  const picker = useRef<HTMLInputElement>(null);
  const [files, setFiles] = useState<readonly File[]>([]);
  const [includeThis, setIncludeThis] = useState(true);
  const hasCorps = scan.inputs.corps.specialties.length > 0;
  const withThis = hasCorps && includeThis;
  const choose = (chosen: readonly File[]) =>
    setFiles([...files.filter(({ name }) => !chosen.some((each) => each.name === name)), ...chosen]);
  return (
    <div className={styles.stack}>
      <div className={mergeClasses(styles.stack, styles.form)}>
        <p className={styles.text}>Each is solved under its own settings, and none is changed.</p>
        {hasCorps && (
          <Checkbox
            label="Include this workbook"
            checked={includeThis}
            onChange={(_, { checked }) => setIncludeThis(checked === true)}
          />
        )}
        {files.length > 0 && (
          <ul className={styles.list} aria-label="Workbooks">
            {files.map((file) => (
              <li key={file.name} className={styles.text}>
                {file.name}{" "}
                <Link
                  aria-label={`Remove ${file.name}`}
                  onClick={() => setFiles(files.filter((each) => each !== file))}
                >
                  Remove
                </Link>
              </li>
            ))}
          </ul>
        )}
        <Button onClick={() => picker.current?.click()}>Add workbooks…</Button>
        <input
          ref={picker}
          type="file"
          accept=".xlsx,.xlsm"
          multiple
          hidden
          onChange={({ target }) => {
            choose([...(target.files ?? [])]);
            target.value = "";
          }}
        />
        <Button
          appearance="primary"
          disabledFocusable={busy !== undefined || files.length === 0}
          onClick={() => void rollUpFiles(pane, files, withThis)}
        >
          Roll up
        </Button>
      </div>
      {rolledUp && <ResultView shown={rolledUp} />}
    </div>
  );
}
