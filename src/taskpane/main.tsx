import { createRoot } from "react-dom/client";
import { ExcelWorkbook } from "../workbook/excel/workbook.ts";
import { webPool } from "../workers/web.ts";
import { Pane } from "./pane.ts";
import { App } from "./views/app.tsx";

/** Office.js is absent in an ordinary browser, and when its CDN cannot be reached. */
async function runsInExcel(): Promise<boolean> {
  if (typeof Office === "undefined") return false;
  const { host } = await Office.onReady();
  return host === Office.HostType.Excel && Office.context.requirements.isSetSupported("ExcelApi", "1.9");
}

/** On a host that has no theme to give, asking for it throws. */
function officeBackground(): string | undefined {
  try {
    return Office.context.officeTheme.bodyBackgroundColor;
  } catch {
    return undefined;
  }
}

function isDark(): boolean {
  const background = officeBackground();
  const green = /^#?[\da-f]{2}([\da-f]{2})[\da-f]{2}$/i.exec(background ?? "")?.[1];
  return green ? parseInt(green, 16) < 128 : matchMedia("(prefers-color-scheme: dark)").matches;
}

async function start(): Promise<void> {
  const pane = new Pane(webPool(), (await runsInExcel()) ? new ExcelWorkbook() : undefined);
  const root = createRoot(document.getElementById("root") as HTMLElement);
  const render = () => root.render(<App pane={pane} dark={isDark()} />);
  render();
  // Excel has no event for a change of theme.
  addEventListener("focus", render);
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", render);
  addEventListener("beforeunload", (event) => pane.snapshot().file?.unsaved && event.preventDefault());
  await pane.start();
}

if (typeof WebAssembly === "object") void start();
