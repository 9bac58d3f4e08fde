import type { Highs } from "highs";

let location: string | undefined;
let loading: Promise<Highs> | undefined;

/** Says where the bundled WASM file is. Under Node the package finds its own. */
export function locateSolver(url: string): void {
  location = url;
}

async function load(): Promise<Highs> {
  const { default: loadHighs } = (await import("highs")) as unknown as {
    default: (options: { locateFile?: () => string }) => Promise<Highs>;
  };
  const url = location;
  return loadHighs(url === undefined ? {} : { locateFile: () => url });
}

export function loadSolver(): Promise<Highs> {
  loading ??= load().catch((cause: unknown) => {
    loading = undefined;
    throw new Error(
      "The solver (highs.wasm) could not be loaded. Check your connection and try again. " +
        "If it keeps failing, ask your administrator whether WebAssembly is blocked.",
      { cause },
    );
  });
  return loading;
}
