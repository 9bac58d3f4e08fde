import type { init, NewFile } from "excelize-wasm";

export type Excelize = Awaited<ReturnType<typeof init>>;
export type File = NewFile;

let location: string | undefined;
let loading: Promise<Excelize> | undefined;

/** Says where the library's WASM file is: a path under Node, a URL in a browser. */
export function locateExcelize(path: string): void {
  location = path;
}

export function loadExcelize(): Promise<Excelize> {
  loading ??= import("excelize-wasm")
    .then((library) => library.init(location ?? "excelize.wasm.gz"))
    .catch((cause: unknown) => {
      loading = undefined;
      throw new Error("The part that writes workbooks could not be loaded. Check your connection and try again.", {
        cause,
      });
    });
  return loading;
}

/** excelize returns its errors. */
export function ok<Result extends { error?: string | null }>(result: Result): Result {
  if (result.error) throw new Error(`The workbook could not be written: ${result.error}`);
  return result;
}
