import {
  Button,
  FluentProvider,
  makeStyles,
  mergeClasses,
  tokens,
  typographyStyles,
  webDarkTheme,
  webLightTheme,
} from "@fluentui/react-components";
import { Suspense, lazy } from "react";
import { browserVersion, type Host } from "../office.ts";
import type { Pane } from "../pane.ts";
import { Banner, DarkContext, PaneContext, WIDE, useCommonStyles, usePane } from "./common.tsx";
import { FileBar } from "./file.tsx";
import { Status } from "./status.tsx";
import { Welcome } from "./welcome.tsx";

const Workspace = lazy(() => import("./workspace.tsx"));

const useStyles = makeStyles({
  page: { display: "flex", flexDirection: "column", minHeight: "100vh", maxWidth: "1400px", margin: "0 auto" },
  main: { padding: tokens.spacingHorizontalM, [WIDE]: { padding: `${tokens.spacingVerticalL} 32px` } },
  header: { justifyContent: "space-between", alignItems: "flex-start" },
  title: { ...typographyStyles.subtitle2, margin: 0, [WIDE]: typographyStyles.subtitle1 },
});

function Views({ host }: { readonly host: Host }) {
  const styles = useStyles();
  const common = useCommonStyles();
  const [pane, { scan, tab }] = usePane();
  const suggested = scan?.suggestions?.Authorizations ?? scan?.suggestions?.History;
  const starting = scan?.inputs.locations.length === 0 && !tab && suggested === undefined;
  const corpsName = scan?.inputs.settings.corpsName;
  return (
    <main className={mergeClasses(common.stack, styles.main)}>
      <header className={mergeClasses(common.row, styles.header)}>
        <div>
          <h1 className={styles.title}>Objective Force</h1>
          {corpsName && <p className={common.quiet}>{corpsName}</p>}
        </div>
        {!pane.excel && <FileBar />}
      </header>
      {host.kind === "browser" && host.why && (
        <Banner intent="warning" title="This is the browser version, which cannot see a workbook that is open in Excel">
          {host.why}
        </Banner>
      )}
      {starting && <Welcome />}
      <Suspense>{scan && !starting && <Workspace scan={scan} />}</Suspense>
    </main>
  );
}

function CutOff({ why }: { readonly why: string }) {
  const styles = useStyles();
  const common = useCommonStyles();
  const reload = <Button onClick={() => location.reload()}>Reload</Button>;
  return (
    <main className={mergeClasses(common.stack, styles.main)}>
      <h1 className={styles.title}>Objective Force</h1>
      <Banner intent="error" title="The pane cannot reach this workbook" actions={reload}>
        {why}
      </Banner>
      <p className={common.text}>
        Meanwhile you can save the workbook and work on the file in Edge or Chrome, at {browserVersion()}
      </p>
    </main>
  );
}

interface Props {
  readonly host: Host;
  /** Undefined while the page cannot reach Excel. */
  readonly pane?: Pane;
  readonly dark: boolean;
}

export function App({ host, pane, dark }: Props) {
  const styles = useStyles();
  return (
    <FluentProvider theme={dark ? webDarkTheme : webLightTheme} style={{ colorScheme: dark ? "dark" : "light" }}>
      <PaneContext value={pane}>
        <DarkContext value={dark}>
          <div className={styles.page}>
            {host.kind === "cut-off" ? (
              <CutOff why={host.why} />
            ) : (
              <>
                <Views host={host} />
                <Status />
              </>
            )}
          </div>
        </DarkContext>
      </PaneContext>
    </FluentProvider>
  );
}
