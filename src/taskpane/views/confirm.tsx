import { Button } from "@fluentui/react-components";
import { useState, type ReactNode } from "react";
import { Banner, useCommonStyles, usePane } from "./common.tsx";

interface Props {
  readonly label: string;
  /** What would be replaced. Without it, the button acts at once. */
  readonly confirm?: ReactNode;
  readonly primary?: boolean;
  readonly act: () => void;
}

/** Excel blocks `window.confirm`, so the question is asked in a banner. */
export function ConfirmedButton({ label, confirm, primary, act }: Props) {
  const styles = useCommonStyles();
  const [, { busy }] = usePane();
  const [asking, setAsking] = useState(false);
  const accept = () => {
    setAsking(false);
    act();
  };
  if (!asking) {
    return (
      <Button
        className={styles.form}
        appearance={primary ? "primary" : "secondary"}
        disabledFocusable={busy !== undefined}
        onClick={confirm ? () => setAsking(true) : accept}
      >
        {label}
        {confirm && "…"}
      </Button>
    );
  }
  const actions = (
    <>
      <Button appearance="primary" disabledFocusable={busy !== undefined} onClick={accept}>
        {label}
      </Button>
      <Button autoFocus onClick={() => setAsking(false)}>
        Not now
      </Button>
    </>
  );
  return (
    <Banner intent="warning" title="This changes your input sheets" actions={actions}>
      {confirm}
    </Banner>
  );
}
