import { seemsOpen, writeOutput } from "../files/files.ts";
import { tell } from "./print.ts";

/** Writes a file, and warns if it seems to be open: on a Mac or a shared drive the write succeeds even then. */
export async function save(path: string, content: Uint8Array): Promise<void> {
  await writeOutput(path, content);
  tell(`Wrote ${path}.`);
  if (await seemsOpen(path)) {
    tell(
      `warning: ${path} seems to be open, since its lock file is beside it. Close it without saving and open it again, or the old version will replace this one.`,
    );
  }
}
