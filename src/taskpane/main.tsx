import { createRoot } from "react-dom/client";
import { ExcelWorkbook } from "../workbook/excel/workbook.ts";
import { webPool } from "../workers/web.ts";
import { findHost, isDark, type Host } from "./office.ts";
import { Pane } from "./pane.ts";
import { App } from "./views/app.tsx";

function start(): void {
  const root = createRoot(document.getElementById("root") as HTMLElement);
  let host: Host | undefined;
  let pane: Pane | undefined;
  const render = () => {
    if (host) root.render(<App host={host} pane={pane} dark={isDark()} />);
  };
  findHost((found) => {
    host = found;
    if (host.kind !== "cut-off") pane = new Pane(webPool(), host.kind === "excel" ? new ExcelWorkbook() : undefined);
    render();
    void pane?.start();
  });
  addEventListener("focus", () => {
    // Excel has no event for a change of theme.
    render();
    pane?.catchUp();
  });
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", render);
  addEventListener("beforeunload", (event) => {
    if (pane?.snapshot().file?.unsaved) event.preventDefault();
  });
}

// `unsupported.js` has run by now.
if (!document.getElementById("unsupported")) start();
