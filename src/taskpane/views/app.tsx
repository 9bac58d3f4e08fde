import {
  Button,
  FluentProvider,
  Tab,
  TabList,
  makeStyles,
  mergeClasses,
  tokens,
  typographyStyles,
  webDarkTheme,
  webLightTheme,
} from "@fluentui/react-components";
import { Suspense, lazy, useState, type KeyboardEvent } from "react";
import { isError } from "../../input/problems.ts";
import type { Host } from "../office.ts";
import type { Pane } from "../pane.ts";
import { isStep } from "../state.ts";
import { Banner, PaneContext, useCommonStyles, usePane } from "./common.tsx";
import { FileBar } from "./file.tsx";
import { Status } from "./status.tsx";
import { Welcome } from "./welcome.tsx";

const Analyses = lazy(async () => ({ default: (await import("./analyses.tsx")).Analyses }));
const InputsView = lazy(async () => ({ default: (await import("./inputs.tsx")).InputsView }));
const Start = lazy(async () => ({ default: (await import("./start/start.tsx")).Start }));
const JobView = lazy(async () => ({ default: (await import("./job.tsx")).JobView }));

const useStyles = makeStyles({
  page: { display: "flex", flexDirection: "column", minHeight: "100vh", maxWidth: "640px", margin: "0 auto" },
  main: { padding: tokens.spacingHorizontalM },
  title: { ...typographyStyles.subtitle1, margin: 0 },
  tabs: { marginLeft: `calc(-1 * ${tokens.spacingHorizontalM})` },
});

type View = "plan" | "analyses" | "inputs";

/** Fluent's own arrow keys put focusable elements that are hidden from screen readers into the page. */
function moveAmongTabs({ key, target }: KeyboardEvent): void {
  const tab = target as HTMLElement;
  const next = key === "ArrowRight" ? tab.nextElementSibling : key === "ArrowLeft" ? tab.previousElementSibling : null;
  if (next instanceof HTMLElement) next.focus();
}

function Views({ host }: { readonly host: Host }) {
  const [styles, common] = [useStyles(), useCommonStyles()];
  const [pane, { survey, results }] = usePane();
  const [view, setView] = useState<View>("plan");
  const [begun, begin] = useState(false);
  const errors = survey?.inputs.problems.filter((problem) => isError(problem) && !isStep(problem)).length ?? 0;
  const suggested = survey?.suggestions?.Authorizations ?? survey?.suggestions?.History;
  const starting = survey?.inputs.sources.length === 0 && !begun && suggested === undefined;
  const unfinished = survey?.inputs.problems.some(isStep);
  const reviewing = results.rates?.result.findings.review !== undefined && !results.solve;
  return (
    <main className={mergeClasses(common.stack, styles.main)}>
      <h1 className={styles.title}>Objective Force</h1>
      {host.kind === "browser" && host.why && (
        <Banner intent="warning" title="This is the browser version, which cannot see a workbook that is open in Excel">
          {host.why}
        </Banner>
      )}
      {!pane.excel && <FileBar />}
      {starting && <Welcome onExtracts={() => begin(true)} onOwnTables={() => (begin(true), setView("inputs"))} />}
      {survey && !starting && (
        <Suspense>
          <TabList
            className={styles.tabs}
            selectedValue={view}
            onTabSelect={(_, { value }) => setView(value as View)}
            data-tabster={undefined}
            onKeyDown={moveAmongTabs}
          >
            <Tab value="plan">Plan</Tab>
            <Tab value="analyses">Analyses</Tab>
            <Tab value="inputs">{errors > 0 ? `Inputs (${errors})` : "Inputs"}</Tab>
          </TabList>
          <div role="tabpanel" aria-label="Plan" hidden={view !== "plan"}>
            {view === "plan" && <h2 className={common.unseen}>Plan</h2>}
            <div className={common.stack}>
              {view === "plan" && (unfinished || reviewing) && <Start survey={survey} />}
              {view === "plan" && !unfinished && <JobView name="solve" survey={survey} />}
            </div>
          </div>
          <div role="tabpanel" aria-label="Analyses" hidden={view !== "analyses"}>
            <Analyses survey={survey} />
          </div>
          <div role="tabpanel" aria-label="Inputs" hidden={view !== "inputs"}>
            {view === "inputs" && <InputsView survey={survey} />}
          </div>
        </Suspense>
      )}
    </main>
  );
}

function CutOff({ why }: { readonly why: string }) {
  const [styles, common] = [useStyles(), useCommonStyles()];
  const reload = <Button onClick={() => location.reload()}>Reload</Button>;
  return (
    <main className={mergeClasses(common.stack, styles.main)}>
      <h1 className={styles.title}>Objective Force</h1>
      <Banner intent="error" title="The pane cannot reach this workbook" actions={reload}>
        {why}
      </Banner>
      <p className={common.text}>
        Meanwhile you can save the workbook and work on the file in Edge or Chrome, at{" "}
        {new URL("index.html", location.href).href}
      </p>
    </main>
  );
}

interface Props {
  readonly host: Host;
  /** There is none while the page is cut off from Excel. */
  readonly pane?: Pane;
  readonly dark: boolean;
}

export function App({ host, pane, dark }: Props) {
  const styles = useStyles();
  return (
    <FluentProvider theme={dark ? webDarkTheme : webLightTheme} style={{ colorScheme: dark ? "dark" : "light" }}>
      <PaneContext value={pane}>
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
      </PaneContext>
    </FluentProvider>
  );
}
