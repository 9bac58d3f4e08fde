import { UsageError } from "../workbook.ts";

// The open workbook as a file.

const NO_FILE =
  "This Excel did not hand over the workbook. Save or download the workbook, open it in the browser version of Objective Force, and make the copy there.";

const promisify = <Value>(call: (done: (result: Office.AsyncResult<Value>) => void) => void): Promise<Value> =>
  new Promise((resolve, reject) =>
    call(({ status, value, error }) =>
      status === Office.AsyncResultStatus.Succeeded ? resolve(value) : reject(new Error(error.message)),
    ),
  );

export async function workbookBytes(): Promise<Uint8Array> {
  const file = await promisify<Office.File>((done) =>
    Office.context.document.getFileAsync(Office.FileType.Compressed, done),
  ).catch((cause: unknown) => Promise.reject(new UsageError(NO_FILE, { cause })));
  try {
    const bytes = new Uint8Array(file.size);
    for (let index = 0, filled = 0; index < file.sliceCount; index++) {
      const data = (await promisify<Office.Slice>((done) => file.getSliceAsync(index, done))).data as ArrayLike<number>;
      bytes.set(data, filled);
      filled += data.length;
    }
    return bytes;
  } finally {
    // Office holds at most two such files at a time.
    file.closeAsync();
  }
}

const CHUNK_BYTES = 0x8000;

export function openAsNew(bytes: Uint8Array): Promise<void> {
  let text = "";
  for (let at = 0; at < bytes.length; at += CHUNK_BYTES)
    text += String.fromCharCode(...bytes.subarray(at, at + CHUNK_BYTES));
  return Excel.createWorkbook(btoa(text));
}
