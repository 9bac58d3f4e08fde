/** Where the page is running. "cut-off" is inside Excel but unable to reach it, and `why` explains that to the user. */
export type Host =
  | { readonly kind: "excel" }
  | { readonly kind: "browser"; readonly why?: string }
  | { readonly kind: "cut-off"; readonly why: string };

/** `Office.onReady` never settles if one of the files that Office.js goes on to load is blocked. */
const OFFICE_TIMEOUT_MS = 10_000;

/** Detects Excel without Office.js, from the page's address or the objects that Excel injects. */
function showsSignsOfExcel(): boolean {
  const { external, webkit } = window as { external?: object; webkit?: { messageHandlers?: object } };
  return (
    /[?&]_host_Info=/i.test(location.search) ||
    window.name.includes("hostInfo") ||
    "GetHostInfo" in (external ?? {}) ||
    "Agave" in (webkit?.messageHandlers ?? {})
  );
}

function withoutOffice(origin: string, what: string): Host {
  const why = `Microsoft's Office.js, through which the pane reaches Excel, ${what} from ${origin}. Check your connection and reload. If it happens again, ask your administrator to allow all files from that address.`;
  return { kind: showsSignsOfExcel() ? "cut-off" : "browser", why };
}

async function ready(): Promise<Host> {
  const { host } = await Office.onReady();
  if (host !== Office.HostType.Excel) return { kind: "browser" };
  if (Office.context.requirements.isSetSupported("ExcelApi", "1.9")) return { kind: "excel" };
  return { kind: "cut-off", why: "This Excel is too old. Use Microsoft 365, or Excel 2021 or later." };
}

/** Reports the host. Inside Excel it reports a second time if Office.js loads after the timeout. */
export function findHost(found: (host: Host) => void): void {
  const script = document.querySelector<HTMLScriptElement>('script[src$="/office.js"]');
  if (!script) return found({ kind: "browser" });
  const { origin } = new URL(script.src);
  if (typeof Office === "undefined") return found(withoutOffice(origin, "could not be loaded"));
  const partlyLoaded = withoutOffice(origin, "loaded only in part");
  let timedOut = false;
  const timer = setTimeout(() => {
    timedOut = true;
    found(partlyLoaded);
  }, OFFICE_TIMEOUT_MS);
  void ready()
    .catch(() => partlyLoaded)
    .then((host) => {
      clearTimeout(timer);
      // In a browser, a second report would discard any file that the user has opened meanwhile.
      if (!timedOut || partlyLoaded.kind === "cut-off") found(host);
    });
}

/** On a host that has no theme to give, asking for it throws. */
function officeBackground(): string | undefined {
  try {
    return Office.context.officeTheme.bodyBackgroundColor;
  } catch {
    return undefined;
  }
}

export function isDark(): boolean {
  const background = officeBackground();
  const green = /^#?[\da-f]{2}([\da-f]{2})[\da-f]{2}$/i.exec(background ?? "")?.[1];
  return green ? parseInt(green, 16) < 128 : matchMedia("(prefers-color-scheme: dark)").matches;
}

/** In Excel on a Mac or an iPad a download does nothing, and says nothing. */
export function canDownload(): boolean {
  const platform: unknown = typeof Office === "undefined" ? undefined : Office.context?.platform;
  return platform !== "Mac" && platform !== "iOS";
}

export const browserVersion = (): string => new URL("index.html", location.href).href;
