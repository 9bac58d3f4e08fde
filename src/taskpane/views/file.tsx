import { Button } from "@fluentui/react-components";
import { useRef, useState } from "react";
import { canHoldFiles, pickFile } from "../opened.ts";
import { Banner, useCommonStyles, usePane } from "./common.tsx";

/** Outside Excel: opens a workbook from this machine, reads it again, and saves it back or hands over a copy. */
export function FileBar() {
  const styles = useCommonStyles();
  const [pane, { file, busy }] = usePane();
  const picker = useRef<HTMLInputElement>(null);
  const [asking, setAsking] = useState<"Open" | "Reload">();
  const choose = async () => {
    if (!canHoldFiles()) return picker.current?.click();
    // A policy may forbid the newer dialog, and allow the older.
    const handle = await pickFile().catch(() => picker.current?.click());
    if (handle) await pane.open(handle);
  };
  const go = (what: "Open" | "Reload") => {
    setAsking(undefined);
    // A browser that cannot keep hold of a file has to be shown it again.
    void (what === "Reload" && file?.held ? pane.reload() : choose());
  };
  const guarded = (what: "Open" | "Reload") => () => (file?.unsaved ? setAsking(what) : go(what));
  const button = (label: string, act: () => void) => (
    <Button disabledFocusable={busy !== undefined} onClick={act}>
      {label}
    </Button>
  );
  return (
    <div className={styles.tight}>
      {file && (
        <p className={styles.quiet}>
          {file.name}
          {file.unsaved && `, with changes not yet ${file.held ? "saved" : "downloaded"}`}
        </p>
      )}
      <div className={styles.row}>
        {button("Open a workbook…", guarded("Open"))}
        {file?.held !== undefined && button(file.held ? "Reload" : "Reload…", guarded("Reload"))}
        {file?.held && button("Save to the file", () => void pane.saveBack())}
        {file && button("Download", () => pane.download())}
      </div>
      {asking && file?.unsaved && (
        <Banner intent="warning" actions={<Button onClick={() => go(asking)}>{asking} anyway</Button>}>
          Changes to this workbook will be lost unless you {file.held ? "save or " : ""}download it first.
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
