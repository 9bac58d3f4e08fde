import { Button } from "@fluentui/react-components";
import { useRef, useState } from "react";
import { Banner, useCommonStyles, usePane } from "./common.tsx";

/** Outside Excel: opens a workbook from this machine, and hands back the solved copy. */
export function FileBar() {
  const styles = useCommonStyles();
  const [pane, { file, busy }] = usePane();
  const picker = useRef<HTMLInputElement>(null);
  const [asking, setAsking] = useState(false);
  const pick = () => {
    setAsking(false);
    picker.current?.click();
  };
  return (
    <div className={styles.tight}>
      {file && (
        <p className={styles.quiet}>
          {file.name}
          {file.unsaved && ", with changes not yet downloaded"}
        </p>
      )}
      <div className={styles.row}>
        <Button disabledFocusable={busy !== undefined} onClick={file?.unsaved ? () => setAsking(true) : pick}>
          Open a workbook…
        </Button>
        {file && (
          <Button disabledFocusable={busy !== undefined} onClick={() => pane.download()}>
            Download
          </Button>
        )}
      </div>
      {asking && file?.unsaved && (
        <Banner intent="warning" actions={<Button onClick={pick}>Open anyway</Button>}>
          Changes to this workbook will be lost unless you download it first.
        </Banner>
      )}
      <input
        ref={picker}
        type="file"
        accept=".xlsx,.xlsm"
        hidden
        onChange={({ target }) => {
          const chosen = target.files?.[0];
          if (chosen) void pane.open(chosen).then(() => (target.value = ""));
        }}
      />
    </div>
  );
}
