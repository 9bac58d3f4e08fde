import { UsageError } from "../workbook/workbook.ts";

// The open file, outside Excel. Edge and Chrome give a handle, through which it can be read again and overwritten.

interface Pickers {
  showOpenFilePicker?: (options: object) => Promise<FileSystemFileHandle[]>;
}

const WORKBOOKS = [{ description: "Excel workbooks", accept: { "application/octet-stream": [".xlsx", ".xlsm"] } }];

export const supportsFileHandles = (): boolean => "showOpenFilePicker" in window;

/** Undefined if the user cancels. */
export async function pickFile(): Promise<FileSystemFileHandle | undefined> {
  try {
    return (await (window as Pickers).showOpenFilePicker?.({ types: WORKBOOKS }))?.[0];
  } catch (error) {
    if ((error as Error).name === "AbortError") return undefined;
    throw error;
  }
}

/** A file's handle, and its modification time when we last read or wrote it. */
export interface OpenFile {
  readonly handle: FileSystemFileHandle;
  readonly modified: number;
}

export async function saveOver({ handle, modified }: OpenFile, bytes: Uint8Array): Promise<OpenFile> {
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
