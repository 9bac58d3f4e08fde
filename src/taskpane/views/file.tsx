import { Button } from "@fluentui/react-components";
import { useRef, useState } from "react";
import { supportsFileHandles, pickFile } from "../opened.ts";
import { Banner, useCommonStyles, usePane } from "./common.tsx";

const ACTION_LABELS = { open: "Open", reload: "Reload" };
type Action = keyof typeof ACTION_LABELS;

/** Outside Excel: opens a workbook from this machine, reads it again, and saves it back or hands over a copy. */
export function FileBar() {
  const styles = useCommonStyles();
  const [pane, { file, busy }] = usePane();
  const picker = useRef<HTMLInputElement>(null);
  const [asking, setAsking] = useState<Action>();
  const choose = async () => {
    if (!supportsFileHandles()) return picker.current?.click();
    // A browser policy may block the File System Access dialog but allow the file input.
    const handle = await pickFile().catch(() => picker.current?.click());
    if (handle) await pane.open(handle);
  };
  const perform = (action: Action) => {
    setAsking(undefined);
    // Without a handle, reloading means choosing the file again.
    if (action === "reload" && file?.hasHandle) void pane.reload();
    else void choose();
  };
  const confirmIfUnsaved = (action: Action) => () => (file?.unsaved ? setAsking(action) : perform(action));
  const button = (label: string, act: () => void) => (
    <Button size="small" disabledFocusable={busy !== undefined} onClick={act}>
      {label}
    </Button>
  );
  return (
    <div className={styles.tight}>
      {file && (
        <p className={styles.quiet}>
          {file.name}
          {file.unsaved && `, with changes not yet ${file.hasHandle ? "saved" : "downloaded"}`}
        </p>
      )}
      <div className={styles.row}>
        {button("Open a workbook…", confirmIfUnsaved("open"))}
        {file?.hasHandle !== undefined && button(file.hasHandle ? "Reload" : "Reload…", confirmIfUnsaved("reload"))}
        {file?.hasHandle && button("Save to the file", () => void pane.saveBack())}
        {file && button("Download", () => pane.download())}
      </div>
      {asking && file?.unsaved && (
        <Banner
          intent="warning"
          actions={<Button onClick={() => perform(asking)}>{ACTION_LABELS[asking]} anyway</Button>}
        >
          Changes to this workbook will be lost unless you {file.hasHandle ? "save or " : ""}download it first.
        </Banner>
      )}
      <input
        ref={picker}
        type="file"
        accept=".xlsx,.xlsm"
        hidden
        onChange={({ target }) => {
          const chosen = target.files?.[0];
          if (chosen)
            void pane.open(chosen).then(() => {
              target.value = "";
            });
        }}
      />
    </div>
  );
}
