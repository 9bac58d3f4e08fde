import {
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
import { useState, type KeyboardEvent } from "react";
import { isError } from "../../input/problems.ts";
import type { Pane } from "../pane.ts";
import { Analyses } from "./analyses.tsx";
import { PaneContext, useCommonStyles, usePane } from "./common.tsx";
import { FileBar } from "./file.tsx";
import { InputsView } from "./inputs.tsx";
import { JobView } from "./job.tsx";
import { Status } from "./status.tsx";
import { Welcome } from "./welcome.tsx";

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

function Views() {
  const [styles, common] = [useStyles(), useCommonStyles()];
  const [pane, { survey }] = usePane();
  const [view, setView] = useState<View>("plan");
  const errors = survey?.inputs.problems.filter(isError).length ?? 0;
  const starting = survey?.inputs.sources.length === 0 && view !== "inputs";
  return (
    <main className={mergeClasses(common.stack, styles.main)}>
      <h1 className={styles.title}>Objective Force</h1>
      {!pane.excel && <FileBar />}
      {starting && <Welcome onOwnTables={() => setView("inputs")} />}
      {survey && !starting && (
        <>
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
            {view === "plan" && <JobView name="solve" survey={survey} />}
          </div>
          <div role="tabpanel" aria-label="Analyses" hidden={view !== "analyses"}>
            <Analyses survey={survey} />
          </div>
          <div role="tabpanel" aria-label="Inputs" hidden={view !== "inputs"}>
            {view === "inputs" && <InputsView survey={survey} />}
          </div>
        </>
      )}
    </main>
  );
}

export function App({ pane, dark }: { readonly pane: Pane; readonly dark: boolean }) {
  const styles = useStyles();
  return (
    <FluentProvider theme={dark ? webDarkTheme : webLightTheme} style={{ colorScheme: dark ? "dark" : "light" }}>
      <PaneContext value={pane}>
        <div className={styles.page}>
          <Views />
          <Status />
        </div>
      </PaneContext>
    </FluentProvider>
  );
}
