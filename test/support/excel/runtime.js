// Boots Microsoft's own Office.js on an `ExcelHost`.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import vm from "node:vm";

export const officeFile = (url) =>
  join("node_modules/@microsoft/office-js/dist", url.replace(/^.*\/hosted\/|\?.*$/g, ""));

/** Supplies `window.external`. It runs inside the page, and talks to the host through `window.excelExecute`. */
export function installExternal(background, api = "1.9") {
  // From 1.20 on, Excel can undo some of what an add-in does, and Office.js flags the batches that it can.
  const undoing = Number(api.slice(2)) >= 20 ? { ExcelApiUndo: "1.8", RichApiRuntimeFlag: "1.2" } : {};
  const safeArray = (items) => ({ toArray: () => items, dimensions: () => 1 });
  const constant = (value) => () => value;
  const handlers = [];
  let file;
  window.excelChanged = (worksheetId) => {
    const json = JSON.stringify({ worksheetId, address: "A1", changeType: "RangeEdited", source: "Local" });
    const message = safeArray([65536, 10, "Workbook", json, 1, false]);
    for (const handler of handlers) handler(33, safeArray([message]));
  };
  const external = {
    GetHostInfo: constant("Excel$Win32$16.01$en-US$$$disableLogging$0"),
    GetLoggingAllowed: constant(false),
    GetContext: constant({
      GetAppType: constant(1),
      GetSolutionRef: constant("objective-force"),
      GetAppVersionMajor: constant(16),
      GetAppVersionMinor: constant(1),
      GetAppUILocale: constant("en-US"),
      GetAppDataLocale: constant("en-US"),
      GetDocUrl: constant("Book1.xlsx"),
      GetAppCapabilities: constant(0),
      GetActivationMode: constant(1),
      GetControlIntegrationLevel: constant(0),
      GetSupportedMatrix: constant(JSON.stringify({ ExcelApi: api, File: "1.1", CompressedFile: "1.1", ...undoing })),
      // Without a theme the host is like an older Excel, where asking for it throws.
      ...(background !== undefined && {
        GetOfficeThemeInfo: () => JSON.stringify({ bodyBackgroundColor: window.officeBackground ?? background }),
      }),
      GetSettings: constant({ Read: constant(), Write: constant() }),
    }),
    async Execute(method, parameters, done) {
      // The workbook as a file: opening it, a slice of it, and closing it.
      if (method === 77) {
        file = await window.excelFile();
        return done(file ? safeArray([0, safeArray([1, file.length])]) : safeArray([5001]));
      }
      if (method === 80) {
        const slice = file.slice(parameters[1], parameters[1] + parameters[2]);
        return done(safeArray([0, safeArray([safeArray(slice), slice.length])]));
      }
      if (method === 81) return done(safeArray([0]));
      if (method !== 93) throw new Error(`Host method ${method} is not modelled.`);
      // Calls above the declared requirement set must fail.
      window.OfficeExtension.CommonUtility._doApiNotSupportedCheck = true;
      const response = await window.excelExecute(parameters[0][4], parameters[0][6]);
      done(typeof response === "number" ? response : safeArray([0, safeArray([200, [], response])]));
    },
    RegisterEvent(event, _target, handler, done) {
      if (event === 33) handlers.push(handler);
      done(safeArray([0]));
    },
    UnregisterEvent: (_event, _target, done) => done(safeArray([0])),
  };
  Object.defineProperty(window, "external", { value: external });
}

/** In Node. Sets the global `Excel`, and returns a function that attaches it to a host. */
export async function bootOffice(api = "1.9") {
  const source = "https://appsforoffice.microsoft.com/lib/1/hosted/office.js";
  const run = (url) => vm.runInContext(readFileSync(officeFile(url), "utf8"), window);
  const head = {
    appendChild(script) {
      setTimeout(() => {
        run(script.src);
        script.onload?.();
      });
    },
  };
  let host;
  const window = vm.createContext({
    setTimeout: (...parameters) => setTimeout(...parameters).unref(),
    clearTimeout,
    setInterval: (...parameters) => setInterval(...parameters).unref(),
    clearInterval,
    console,
    performance,
    location: new URL("https://localhost:3000/taskpane.html"),
    navigator: { userAgent: "Chrome" },
    history: {},
    addEventListener: () => undefined,
    document: {
      readyState: "complete",
      getElementsByTagName: (tag) => (tag === "script" ? [{ src: source }] : [head]),
      createElement: () => ({ setAttribute: () => undefined }),
      getElementById: () => null,
      addEventListener: () => undefined,
    },
    excelExecute: async (request, flags) => (host ? host.execute(request, flags) : '{"Results":[]}'),
  });
  vm.runInContext(`window = self = top = parent = globalThis; (${installExternal})(undefined, "${api}")`, window);
  run(source);
  await window.Office.onReady();
  globalThis.Excel = window.Excel;
  return (next) => {
    host = next;
    host.onChanged = (sheet) => window.excelChanged(sheet.id);
    return host;
  };
}
