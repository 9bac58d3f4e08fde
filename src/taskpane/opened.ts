import { UsageError } from "../workbook/workbook.ts";

// Outside Excel, the file that is open. Edge and Chrome can keep hold of it, to read it again and to save over it.

interface Pickers {
  showOpenFilePicker?: (options: object) => Promise<FileSystemFileHandle[]>;
}

const WORKBOOKS = [{ description: "Excel workbooks", accept: { "application/octet-stream": [".xlsx", ".xlsm"] } }];

export const canHoldFiles = (): boolean => "showOpenFilePicker" in window;

/** Nothing, if the user thinks better of it. */
export async function pickFile(): Promise<FileSystemFileHandle | undefined> {
  try {
    return (await (window as Pickers).showOpenFilePicker?.({ types: WORKBOOKS }))?.[0];
  } catch (error) {
    if ((error as Error).name === "AbortError") return undefined;
    throw error;
  }
}

/** A file that the browser holds, and when it had last been changed as of our reading or writing it. */
export interface Held {
  readonly handle: FileSystemFileHandle;
  readonly modified: number;
}

export async function saveOver({ handle, modified }: Held, bytes: Uint8Array): Promise<Held> {
  if ((await handle.getFile()).lastModified !== modified)
    throw new UsageError(
      "It has been changed since it was opened here, and saving would lose that. Choose Reload and run again, or Download a copy.",
    );
  try {
    const stream = await handle.createWritable();
    await stream.write(bytes as Uint8Array<ArrayBuffer>);
    await stream.close();
  } catch (cause) {
    throw new UsageError(
      "The browser could not write it. Close it in Excel, allow the browser to edit it, and try again.",
      { cause },
    );
  }
  return { handle, modified: (await handle.getFile()).lastModified };
}
