import { Button, Link, mergeClasses } from "@fluentui/react-components";
import type { Starter } from "../../jobs/start/starters.ts";
import { useCommonStyles, usePane } from "./common.tsx";

export function Welcome() {
  const styles = useCommonStyles();
  const [pane, { busy, file }] = usePane();
  const inserting = (starter: Starter) => ({
    disabledFocusable: busy !== undefined,
    onClick: () => void pane.insertStarter(starter),
  });
  return (
    <div className={mergeClasses(styles.stack, styles.form)}>
      <p className={styles.text}>
        Works out how many officers to hire and promote in each specialty, so that a 30-year force fills its authorized
        positions. Your data stays on this machine.
      </p>
      <div className={styles.tight}>
        <Button appearance="primary" size="large" {...inserting("specialist")}>
          Insert the example
        </Button>
        <p className={styles.quiet}>The Medical Specialist Corps, with fitted continuation rates. Then press Plan.</p>
        <Link className={styles.aside} {...inserting("medical")}>
          Or an invented Medical Corps, with scholarships and residents
        </Link>
      </div>
      <h2 className={styles.heading}>Other ways to start</h2>
      {(pane.excel ?? file) && <Button onClick={() => pane.show("data")}>Start from authorizations and rosters</Button>}
      <Button {...inserting("blank")}>Insert a blank template</Button>
      <Button {...inserting("transfers")}>Insert an invented corps with transfers</Button>
      <Button {...inserting("extracts")}>Insert invented raw extracts</Button>
      {(pane.excel ?? file) && <Button onClick={() => pane.show("data", "inputs")}>Use tables in this workbook</Button>}
      <Button onClick={() => pane.show("brief", "roll-up")}>Roll up several corps</Button>
    </div>
  );
}
